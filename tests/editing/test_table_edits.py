import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import augviz
from augviz.editing.sortable import sortable_texts
from augviz.editing.table_edits import tables_of, with_tables
from augviz.editing.tables import edge_lines, with_pasted
from augviz.model import cost_text

LINKS = [("A", "C", 4), ("A", "C", 5), ("B", "D", 6)]


@pytest.fixture
def path():
    return replace(augviz.Instance.from_networkx(nx.path_graph("ABCD"), LINKS), name="Path", pinned=(0,), banned=(1,))


def test_a_renamed_node_keeps_its_edges_and_marks_and_a_deleted_one_takes_them_along(path):
    tables = tables_of(path)
    tables["Nodes"][0]["id"] = "Z"
    del tables["Nodes"][3]
    changed, _, warnings = with_tables(path, tables)
    assert (edge_lines(changed), changed.labels, warnings) == ("Z B\nB C\n", ("Z", "B", "C"), [])
    assert (changed.links.rows(), changed.pinned, changed.banned) == ([(0, 2, 4, 1), (0, 2, 5, 1)], (0,), (1,))


@pytest.mark.parametrize(
    ("title", "cell", "warning"),
    [
        ("Candidates", {"cost": None}, "Candidate “A–C”: The cost is empty. The earlier “4” is used."),
        ("Candidates", {"cost": "x"}, "“x” is not a number"),
        ("Candidates", {"cost": "inf"}, "delete its row"),
        ("Candidates", {"weight": ""}, "The weight is empty"),
        ("Candidates", {"to": "Q"}, "There is no node “Q”"),
        ("Edges", {"to": None}, "Edge “A–B”: It needs both ends."),
        ("Edges", {"to": "A"}, "two different nodes"),
        ("Nodes", {"id": ""}, "The id is empty"),
        ("Nodes", {"id": "B"}, "Another node has the id “B”"),
        ("Nodes", {"label": "B"}, "Node “A”: Another node is called “B”."),
        ("Nodes", {"x": 3.0}, "both x and y"),
    ],
)
def test_a_bad_cell_is_reported_keeps_its_value_and_holds_up_no_other(path, title, cell, warning):
    tables = tables_of(path)
    tables["Candidates"][2]["cost"] = "1/3"
    expected = with_tables(path, tables).instance
    tables[title][0] |= cell
    changed, _, warnings = with_tables(path, tables)
    assert augviz.to_json(changed) == augviz.to_json(expected) and changed.links.rows()[2][2] == Fraction(1, 3)
    assert len(warnings) == 1 and warning in warnings[0]


def test_a_new_row_waits_until_it_can_be_used(path):
    tables = tables_of(path)
    tables["Candidates"] += [{"from": "A", "to": "E", "cost": "2"}, {"from": "A", "to": "D"}, {}]
    first = with_tables(path, tables)
    assert (len(first.instance.links), len(first.warnings)) == (3, 2)
    tables = first.tables()
    tables["Edges"].append({"from": "D", "to": "E"})
    second = with_tables(first.instance, tables)
    assert second.instance.links.rows()[3:] == [(0, 4, 2, 1)]
    assert second.waiting["Candidates"] == [{"from": "A", "to": "D"}]
    assert "There was no node “E”, so it has been added." in second.warnings[0]


def test_an_unusable_first_candidate_leaves_the_generated_ones():
    generated = augviz.Instance.from_networkx(nx.path_graph("ABC"))
    tables = tables_of(generated) | {"Candidates": [{"from": "A", "to": "C"}]}
    assert with_tables(generated, tables).instance.candidates is None


def test_names_can_be_swapped_and_a_name_that_is_given_back_is_not_shared(path):
    tables = tables_of(path)
    tables["Nodes"][0]["id"], tables["Nodes"][1]["id"] = "B", "A"
    assert edge_lines(with_tables(path, tables).instance) == "B A\nA C\nC D\n"
    tables["Nodes"][0]["id"] = "C"
    assert with_tables(path, tables).instance.nodes == tuple("ABCD")


@pytest.mark.parametrize("text", ["A X\nX Y", "A X", "A B\nB X\nX Y\nY Z"])
def test_a_pasted_list_with_few_old_names_is_a_new_network(path, text):
    pasted = with_pasted(path, text)
    assert (pasted.name, pasted.candidates, pasted.pinned) == ("Pasted network", None, ())


def test_a_pasted_change_keeps_the_candidates_that_are_left_or_else_generates_some(path):
    longer = with_pasted(path, "E D\nD C\nC B\nB A")
    assert (longer.name, len(longer.links), longer.pinned, longer.banned) == ("Path", 3, (0,), (1,))
    assert "none ends at the 1 new node" in longer.notes[-1]
    assert with_pasted(path, "B C").candidates is None


def test_sortable_texts_are_exact_and_in_the_order_of_the_numbers():
    rng = random.Random(1)
    costs = {base + Fraction(rng.randrange(99), rng.randrange(1, 99)) for base in (0, 9, 10**100) for _ in range(200)}
    costs = sorted(costs | {Fraction(1, 3) + Fraction(1, 10**40), Fraction(1, 3), Fraction(3333, 10**4)})
    texts = sortable_texts(costs)
    assert texts == sorted(set(texts))
    assert all(text.endswith(cost_text(cost)) for text, cost in zip(texts, costs, strict=True))
