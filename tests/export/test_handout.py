"""`export --handout` and `--hide-answer`."""

import html
import json
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import pytest

import augviz
from augviz.app.document import digest_of
from augviz.export import beamer, handout
from augviz.formats import from_fragment, sample, to_fragment, to_json
from tests.support.command import call
from tests.support.names import NAMES, awkward_instance


@pytest.fixture
def export(tmp_path):
    def written(source, name, *options):
        if isinstance(source, augviz.Instance):
            (tmp_path / "in.json").write_text(to_json(source), encoding="utf-8")
            source = tmp_path / "in.json"
        result = call("export", source, "-o", tmp_path / name, *options)
        assert result.exit_code == 0, result.stderr
        return (tmp_path / name).read_text(encoding="utf-8")

    return written


def headings(page):
    return re.findall("<h2>(.*?)</h2>", page)


@pytest.mark.slow
def test_a_handout_has_every_step_with_its_heat_maps_legends_and_proof(export):
    page = export("sample:tour", "all.html", "--handout")
    assert (
        ",".join(headings(page))
        == "Input,Contract,Tree,Corners,Metric costs,Kernel,Solve,Result,Proof"
    )
    numbers = [int(number) for number in re.findall(r"<figcaption><b>(\d+)", page)]
    assert numbers == list(range(1, page.count("<svg") + 1))
    for words in (
        "cost 12. Optimal.",
        "Completed costs, up to 1 link",
        "corner: leaf",
        "Lower bound",
    ):
        assert words in page
    frames = export("sample:tour", "all.tex", "--handout")
    assert frames.count(r"\begin{frame}") == len(numbers) + 1
    assert "U+2190" not in frames


@pytest.mark.parametrize(
    "source",
    [["sample:tour", "--engine", "paper"], ["sample:islands"], ["sample:hidden-ring"]],
)
def test_paper_does_not_ask_for_clicks(export, source):
    page = export(source[0], "all.html", "--handout", *source[1:])
    assert not re.search("Click|Point at|the list opens", page)


def test_chosen_stages_keep_the_order_of_the_story_and_the_title_keeps_the_answer(
    export,
):
    page = export(
        "sample:tour", "some.html", "--handout", "--stages", "metric costs, Tree"
    )
    assert headings(page) == ["Tree", "Metric costs"] and "Optimal" not in page
    assert headings(
        export("sample:tour", "proof.html", "--handout", "--stages", "Proof")
    ) == ["Proof"]


def test_names_stay_text_on_the_page(export):
    page = export(awkward_instance(), "names.html", "--handout")
    assert NAMES[0] in html.unescape(page) and not re.search("<(script|img)", page)
    texts = {
        part.text
        for svg in re.findall("(?s)<svg.*?</svg>", page)
        for part in ElementTree.fromstring(svg)
    }
    assert set(NAMES[2:]) <= texts


@pytest.mark.slow
@pytest.mark.parametrize("choice", [["--stages", "Result,Proof"], ["--hide-answer"]])
def test_the_frames_compile_with_awkward_names(export, tmp_path, choice, unavailable):
    if not shutil.which("pdflatex"):
        unavailable("needs pdflatex, with beamer and adjustbox")
    export(awkward_instance(), "names.tex", "--handout", *choice)
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "names.tex",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout[-2000:]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            "tour o.html --handout --stages Tree,Cactus",
            r"no stage .Cactus.*Input, Contract, Tree, .* Result and Proof",
        ),
        ("tour o.html --handout --stages ,", "No stage of this story is chosen"),
        ("tour o.html --stages Tree", "Add --handout"),
        ("tour o.svg --handout", "must end in .html .* or .tex"),
        ("tour o.tex --handout --step 2", "neither --step nor --pyvis"),
        (
            "uncrossed-cut o.tex --handout --partial --stages Proof",
            "no stage Proof.*partial",
        ),
        ("tour o.csv --hide-answer", "--hide-answer is for"),
        ("tour o.html --hide-answer --pyvis", "--hide-answer is for"),
        ("tour o.html --hide-answer --handout --stages Solve", "only the stage Input"),
        ("cut-nodes o.html --hide-answer", "no Beat the solver.*not of nodes"),
        ("too-many-leaves o.json --hide-answer", "no Beat the solver.*has no answer"),
        ("two-more o.html --hide-answer", "no Beat the solver.*by one"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(tmp_path, arguments, words):
    name, file, *options = arguments.split()
    result = call("export", f"sample:{name}", "-o", tmp_path / file, *options)
    assert result.exit_code == 2 and re.search(words, result.stderr), result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("module", "limit", "file", "words"),
    [
        (handout, "MOST_NODES_AND_EDGES", "o.html", "up to 35 nodes .* has 36"),
        (beamer, "MOST_TIKZ_MARKS", "o.tex", "Step 1, .* pdflatex can hold"),
    ],
)
def test_a_network_too_large_for_paper_is_refused(
    tmp_path, monkeypatch, module, limit, file, words
):
    monkeypatch.setattr(module, limit, 35)
    options = "--handout", "--stages", "Input"
    result = call("export", "sample:tour", "-o", tmp_path / file, *options)
    assert result.exit_code == 2 and re.search(words, result.stderr)


@pytest.mark.parametrize("name", ["tour", "cut-nodes"])
def test_a_handout_with_the_answer_hidden_is_the_task_alone(export, name):
    page = export(f"sample:{name}", "task.html", "--handout", "--hide-answer")
    assert headings(page) == ["Input", "The candidates, with their costs"]
    assert page.count("<li>") == len(sample(name).links)
    assert not re.search(r"Optimal|Add \d|chosen link", page)


def test_a_task_on_paper_lists_exact_costs_and_weights_or_says_that_it_cannot(
    export, tmp_path, monkeypatch
):
    links = [("A", "C", "1234.567", 2), ("A", "B", "0.5")]
    instance = replace(
        augviz.Instance.from_networkx(nx.path_graph("ABC"), links), cost_unit="$"
    )
    page = export(instance, "task.html", "--handout", "--hide-answer")
    assert re.findall("<li>(.*?)</li>", page) == [
        "A–C: $1,234.567 (weight 2)",
        "A–B: $0.50",
    ]
    monkeypatch.setattr(handout, "MOST_LISTED_CANDIDATES", 1)
    options = "--handout", "--hide-answer"
    result = call("export", "sample:triangle", "-o", tmp_path / "o.html", *options)
    assert "too many candidates" in result.stderr


def test_the_key_in_the_file_is_optional_and_is_honoured(export, tmp_path):
    assert "hide_answer" not in export("sample:tour", "plain.json")
    assert (
        json.loads(export("sample:tour", "task.json", "--hide-answer"))["graph"][
            "hide_answer"
        ]
        is True
    )
    task = tmp_path / "task.json"
    assert digest_of(augviz.load(task)) == digest_of(sample("tour"))
    assert "Optimal.</title>" not in export(task, "task.html")
    assert "Optimal.</title>" in export(task, "answer.html", "--show-answer")
    assert "hide_answer" not in export(task, "plain.json", "--show-answer")
    task.write_text(
        to_json(replace(sample("tour"), hide_answer=True)).replace(
            'answer": true', 'answer": "yes"'
        )
    )
    with pytest.raises(augviz.InputError, match=r"hide_answer.* true or false"):
        augviz.load(task)


def test_a_link_hides_the_answer_only_if_it_says_so():
    fragment = to_fragment(sample("tour"))
    hidden = [
        from_fragment(fragment + ending).instance.hide_answer
        for ending in ("", ".3", ".3.1", ".task")
    ]
    assert hidden == [False, False, False, True]
