import json
from dataclasses import replace

import networkx as nx
import pytest

import augviz
from augviz.app.editor import paste, whole_drawing
from augviz.app.editor.sheet import from_sheet, to_sheet
from augviz.formats import SAMPLES


@pytest.mark.parametrize(
    "source", [*(f"sample:{name}" for name in SAMPLES), "topohub:topozoo/Geant2012"]
)
def test_a_sheet_holds_the_whole_instance(source):
    instance = augviz.load(source)
    assert augviz.to_json(
        from_sheet(json.loads(json.dumps(to_sheet(instance))))
    ) == augviz.to_json(instance)


def test_the_paste_box_uses_labels_and_loses_nothing():
    geant = augviz.load("topohub:topozoo/Geant2012")
    lonely = replace(
        geant, edges=geant.edges[(geant.edges != geant.labels.index("MT")).all(axis=1)]
    )
    assert paste.edge_lines(lonely).startswith("NL BE\n")
    pasted = paste.with_pasted(lonely, paste.edge_lines(lonely))
    assert sorted(pasted.labels) == sorted(lonely.labels) and set(pasted.nodes) == set(
        lonely.nodes
    )
    assert (
        augviz.solve(pasted.with_options(k=2)).cost
        == augviz.solve(lonely.with_options(k=2)).cost
    )


def test_tidying_keeps_the_answer_of_a_map_and_of_a_graph_without_coordinates():
    for instance in (
        augviz.load("topohub:topozoo/Geant2012"),
        augviz.Instance.from_networkx(nx.star_graph(5)),
    ):
        assert (
            augviz.solve(whole_drawing.tidied(instance)).cost
            == augviz.solve(instance).cost
        )


def test_added_pairs_are_priced_on_the_scale_of_the_listed_ones():
    path = nx.path_graph(4)
    nx.set_node_attributes(path, {node: (node, 0) for node in path}, "pos")
    offered = whole_drawing.all_pairs_by_distance(
        augviz.Instance.from_networkx(path, [(0, 2, 500)])
    )
    assert offered.links.rows() == [(0, 2, 500, 1), (0, 3, 750, 1), (1, 3, 500, 1)]


def test_offering_all_pairs_keeps_the_listed_costs_and_bans():
    instance = replace(augviz.load("sample:triangle"), banned=(1,))
    offered = whole_drawing.all_pairs_by_distance(instance)
    assert offered.links.rows()[
        : len(instance.links)
    ] == instance.links.rows() and offered.banned == (1,)
    assert (
        len(
            {
                frozenset(ends)
                for ends in [*offered.links.ends.tolist(), *offered.edges.tolist()]
            }
        )
        == 10
    )


def test_all_pairs_can_be_offered_on_a_generated_network():
    offered = whole_drawing.all_pairs_by_distance(augviz.generate("cactus", 24, 3))
    assert augviz.solve(offered).status == "optimal"
