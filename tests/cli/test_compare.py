"""`augviz compare`, and the files in which users give their answers."""

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

import augviz
from augviz.cli.compare import command
from tests.support.command import call, lines


def compare(*arguments, stdin=None):
    return CliRunner().invoke(
        command, list(map(str, arguments)), input=stdin, catch_exceptions=False
    )


def ends(links):
    return ["".join((link["source"], link["target"])) for link in links]


def test_our_own_exports_are_answers(tmp_path):
    table, printed = tmp_path / "x.csv", tmp_path / "x.json"
    call("export", "sample:tour", "-o", table)
    printed.write_text(call("solve", "--json", "sample:tour").stdout)
    result = compare("sample:tour", table, printed, "--json")
    answers = lines(result)[0]["answers"]
    assert result.exit_code == 0
    assert [each["name"] for each in answers] == [
        "optimum",
        "greedy",
        "primal-dual",
        "networkx",
        str(table),
        str(printed),
    ]
    for each in answers[4:]:
        assert (each["feasible"], each["cost"], each["ratio"], each["spare"]) == (
            True,
            12,
            1,
            [],
        )
        assert each["links"] == answers[0]["links"]


@pytest.mark.parametrize(
    "text",
    [
        "A E\nD A\n",
        "from;to;cost\nA;E;9,0\nA;D;\n",
        "from,to,price,cost\nA,E,1,2\nA,D,3,4\n",
        "from,to,kind\nA,B,existing\nA,E,new\nA,D,new\n",
        '[["A", "E"], ["A", "D", 4]]',
    ],
)
def test_an_answer_may_come_in_many_forms(text):
    mine = lines(compare("sample:triangle", "-", "--json", stdin=text))[0]["answers"][
        -1
    ]
    assert (mine["cost"], ends(mine["links"]), ends(mine["spare"])) == (
        13,
        ["AE", "AD"],
        ["AD"],
    )


def test_the_text_tells_differences_spare_links_open_cuts_and_swaps():
    result = compare("sample:triangle", "-", stdin="A E 3\nA D 4\n")
    assert "A–E (9, not 3)" in result.stderr
    assert result.stdout.splitlines()[5].split() == [
        "-",
        "yes",
        "2",
        "13",
        "1.857",
        "1",
    ]
    assert result.stdout.splitlines()[-6:] == [
        (
            "-: Your answer has 2 links, at a cost of 13. That is 6 more than the"
            " optimum, 7. Its ratio is 1.857."
        ),
        "  The two share 1 link.",
        "  Only here:  A–E (9)",
        "  Only there: C–E (3)",
        "  In your answer, A–D is spare: it can go, and no cut opens.",
        "  The best single swap for your answer: replace A–E by C–E. That saves 6.",
    ]
    short = compare("sample:triangle", "-", stdin="from,to\nA,D\n")
    assert short.exit_code == 0
    assert "1 cut is still open: the one that splits off E." in short.stdout
    assert "To mend your answer, add C–E. That costs 3 more." in short.stdout
    empty = lines(compare("sample:triangle", "-", "--json", stdin="from,to\n"))[0][
        "answers"
    ][-1]
    assert (empty["feasible"], empty["links"], len(empty["open_cuts"])) == (
        False,
        [],
        4,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to\nA,D\nA,B\n", "-: Line 3: No candidate joins “A” and “B”."),
        ("from,to\nA,D\nA,Z\n", "-: Line 3: There is no node “Z”."),
        ('{"links": [0, 2]}', "-: Link 1: It must be a pair of nodes"),
        ('{"error": "none"}', "-: The JSON must be a list of links"),
    ],
)
def test_a_bad_answer_is_named_with_its_place(text, message):
    result = compare("sample:triangle", "-", "--json", stdin=text)
    assert result.exit_code == 2
    assert lines(result)[0]["error"].startswith(message)


def test_a_cost_tells_parallel_candidates_apart(tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("from,to,cost\nA,E,5\nA,E,8\n")
    for cell, cost in (("8", 8), ("n/a", 5)):
        result = compare(
            "sample:triangle",
            "-",
            "--links",
            prices,
            "--json",
            stdin=f"from,to,cost\nE,A,{cell}\n",
        )
        assert lines(result)[0]["answers"][-1]["cost"] == cost
        assert ("which of several candidates" in result.stderr) == (cell == "n/a")


def test_reasons_stand_in_for_answers():
    by_node = compare("sample:cut-nodes", "--json")
    assert by_node.exit_code == 0
    assert [sorted(each) for each in lines(by_node)[0]["answers"][1:]] == [
        ["name", "reason"]
    ] * 3
    over_budget = compare("sample:too-many-leaves")
    assert over_budget.exit_code == 1
    assert "Every cut is covered, but it is over the budget" in over_budget.stdout


def test_the_header_option_reaches_the_answer_if_that_is_the_first_table():
    for choice, cost in (("no", 13), ("yes", 4)):
        result = compare(
            "sample:triangle", "-", "--header", choice, "--json", stdin="a e\nA D\n"
        )
        assert lines(result)[0]["answers"][-1]["cost"] == cost


def test_spare_links_that_cannot_all_go_are_told_apart():
    result = compare("sample:triangle", "-", stdin="A E\nA D\nC E\n")
    assert "but not all. With A–E gone, the others are needed." in result.stdout
    together = "but not all. I–H and J–G can go together."
    assert together in compare("sample:cactus").stdout


def test_each_way_in_says_that_the_methods_ignore_the_limits():
    source = "sample:tight-budget"
    assert call("compare", source).stdout.count("method ignores the budget.") == 3
    note = "greedy, primal-dual and networkx ignore the budget."
    assert json.loads(call("compare", source, "--json").stdout)["notes"] == [note]
    assert augviz.compare(augviz.load(source)).notes == (note,)
    limited = augviz.load(source, p=9, max_cost=50)
    told = "greedy ignores the budget and the cost limit"
    assert told in repr(augviz.compare(limited, methods=["greedy"]))
    assert not augviz.compare(limited.with_options(p=None, max_cost=None)).notes


STAR = {
    "graph": {"augviz": 1},
    "nodes": [{"id": node} for node in "oabc"],
    "edges": [{"source": "o", "target": leaf} for leaf in "abc"],
    "candidates": [
        {"source": u, "target": v, "cost": cost}
        for u, v, cost in [("a", "b", 3), ("b", "c", 3), ("a", "c", 3), ("o", "a", 4)]
    ],
}
HOSTILE = "=[1]_50% & $é中\\x.txt"


@pytest.fixture
def star(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("star.json").write_text(json.dumps(STAR))
    Path(HOSTILE).write_text("b c\no a\n")
    return "star.json", HOSTILE


@pytest.mark.slow
def test_the_table_and_the_picks_are_saved(star):
    names = "t.csv", "t.tex", "p.svg"
    result = compare(*star, *(part for name in names for part in ("-o", name)))
    assert result.exit_code == 0 and "The cut LP's value is 4.5." in result.stdout
    assert "After pick 2 (o–a) the optimum is out of reach" in result.stdout
    with open("t.csv", encoding="utf-8-sig") as file:
        rows = {row["answer"]: row for row in csv.DictReader(file)}
    figures = {name: (row["cost"], row["ratio"]) for name, row in rows.items()}
    assert figures["optimum"] == ("6", "1") and figures["cut LP"] == ("4.5", "0.75")
    assert figures[f"'{HOSTILE}"] == ("7", "1.16666666667")
    table = Path("t.tex").read_text(encoding="utf-8")
    assert r"cut LP &  &  & 4.5 & 0.75 &  \\" in table
    assert r"=[1]\_50\% \& \$é" in table
    texts = {text.strip() for text in ElementTree.parse("p.svg").getroot().itertext()}
    assert {"1st: 3", "2nd: 4", "The optimum, cost 6"} <= texts
    assert f"{HOSTILE[:-4]}, cost 7" in texts
    assert "first pick that rules out the optimum" in texts


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-o", "t.csv", "-o", "t.xlsx"], "End its name in .tex or .csv"),
        (["mine.csv", "-o", "mine.csv"], "is also an input"),
        (["-o", "p.svg", "--width", "wide"], "The width must be"),
        (["-o", "t.csv", "-o", "p.svg", "--node"], "the picture is of greedy"),
    ],
)
def test_nothing_is_saved_if_one_file_cannot_be(star, options, cause):
    Path("mine.csv").write_text("b,c\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = compare(star[0], *options)
    assert result.exit_code == 2 and cause in result.stderr
    assert before == {path: path.read_bytes() for path in Path().iterdir()}
