"""What each site counts for: from a table, from attributes, and in saved files."""

from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.app.document import digest_of
from augviz.app.editor import carry_over
from augviz.app.editor.sheet import from_sheet, to_sheet

HOMES = {"A": 1200, "B": 0, "C": Fraction(5, 2)}


@pytest.fixture
def load(tmp_path):
    def with_table(text, **options):
        (tmp_path / "lines.csv").write_text("From,To\nA,B\nB,C\n")
        (tmp_path / "sites.csv").write_text(text)
        options = {"site_weight": "homes"} | options
        files = tmp_path / "lines.csv", tmp_path / "sites.csv"
        return augviz.load(files[0], nodes=files[1], **options)

    return with_table


@pytest.mark.parametrize(
    "text",
    [
        "Site,Homes\nA,1200\nB,0\nC,2.5\n",
        "Homes;Site;Staff;Racks\n2,5;C;1;1\n1.200;A;2;2\n0;B;3;3\n",
        'id,lon,lat,homes\nA,1,50,"1,200"\nB,2,51,0\nC,3,50,2.5\n',
    ],
)
def test_a_column_gives_the_weights(load, text):
    instance = load(text)
    assert instance.site_weights.of == HOMES and instance.terminals is None
    assert from_sheet(to_sheet(instance)).site_weights == instance.site_weights
    assert digest_of(instance) != digest_of(replace(instance, site_weights=None))
    assert augviz.protect(instance, 0).exposure == 5  # both failures cut off C


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1\nB,\nC,2", "Line 3: The “Homes” value is missing"),
        ("A,1\nB,TBD\nC,2", "Line 3: The “Homes” value “TBD” is not a number"),
        ("A,1\nB,2\nC,-2", "Line 4: The “Homes” value “-2” is negative"),
        ("A,1\nC,2", "no “Homes” value for “B”"),
        ("A,1\nB,1\nC,2\nD,4", "Line 5: .*“D”"),
    ],
)
def test_a_bad_cell_is_named_with_its_place(load, rows, message):
    with pytest.raises(augviz.InputError, match=f"sites.csv.*{message}"):
        load(f"Site,Homes\n{rows}\n")


def test_a_wrong_name_lists_the_right_ones_and_a_question_offers_the_column(load):
    with pytest.raises(augviz.InputError, match=r"“homes”\. They have .*“Users”"):
        load("id,x,y,Users\nA,0,0,1\n")
    table = "Site,Homes\nA,1200\nB,0\nC,2.5\n"
    with pytest.raises(augviz.InputError) as asked:
        load(table, site_weight=None)
    options = asked.value.remedies[0].options
    assert load(table, site_weight=None, **options).site_weights.of == HOMES


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf])
def test_an_attribute_gives_the_weights(write, tmp_path):
    graph, file = nx.path_graph("ABC"), tmp_path / "net"
    nx.set_node_attributes(graph, {"A": 1200.0, "B": 0.0, "C": 2.5}, "Homes")
    write(graph, file)
    read = augviz.load(file, site_weight="homes")
    assert list(read.site_weights.of.values()) == list(HOMES.values())
    given = augviz.Instance.from_networkx(graph, site_weight="Homes")
    assert given.site_weights.of == HOMES
    graph.nodes["B"]["Homes"] = "many"
    with pytest.raises(augviz.InputError, match=r"Node “B”.*“many” is not a number"):
        augviz.Instance.from_networkx(graph, site_weight="Homes")


def test_the_weights_go_with_a_new_reading_of_the_network(load):
    old = load("Site,Homes\nA,1200\nB,0\nC,2.5\n")
    again = augviz.Instance.from_networkx(nx.path_graph("CA"))
    new, _ = carry_over.carried(old, again, carry_over.stated_parts(old))
    assert new.site_weights.of == {"A": 1200, "C": 2.5}


def test_a_node_that_is_drawn_later_counts_for_nothing(load):
    sheet = to_sheet(load("Site,Homes\nA,1200\nB,0\nC,2.5\n"))
    sheet["nodes"][2] = {"label": "D", "x": 0, "y": 0}
    result = augviz.protect(from_sheet(sheet), 0)
    assert result.exposure == 0 and "0 is counted for 1 site: D" in result.notes[-1]
