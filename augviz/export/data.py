"""The answer as data: the chosen links as CSV, and the augmented graph as GraphML."""

import csv
import io
import math

import networkx as nx

from augviz.export.figure import printable
from augviz.model import cost_text
from augviz.pipeline import Verdict


def spreadsheet_text(value: object) -> str:
    """Return a cell that a spreadsheet will not run as a formula."""
    text = str(value)
    return "'" + text if isinstance(value, str) and text.lstrip().startswith(tuple("=+-@")) else text


def to_csv(run: Verdict) -> str:
    given, text = run.given, io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["source", "target", "cost", "weight", "source_label", "target_label"])
    for row, link in zip(run.chosen, run.result.links, strict=True):
        names = [
            spreadsheet_text(name)
            for name in (link.source, link.target, *(given.labels[v] for v in given.links.ends[row]))
        ]
        writer.writerow([*names[:2], cost_text(link.cost), link.weight, *names[2:]])
    return "\ufeff" + text.getvalue()  # without this mark, Excel misreads accents


def to_graphml(run: Verdict) -> str:
    given = run.given
    graph = nx.MultiGraph(name=printable(given.name))
    ids = [printable(str(node)) for node in given.nodes]
    if len(set(ids)) < len(ids):  # such as 1 and "1"
        ids = [f"{index}:{name}" for index, name in enumerate(ids)]
    axes = ("lon", "lat") if given.geographic else ("x", "y")
    for name, label, spot in zip(ids, given.labels, given.positions.tolist(), strict=True):
        graph.add_node(
            name, label=printable(label), **({} if math.isnan(spot[0]) else dict(zip(axes, spot, strict=True)))
        )
    for number, (one, other) in enumerate(given.edges.tolist()):
        graph.add_edge(ids[one], ids[other], f"e{number}", added=False)
    for number, (row, link) in enumerate(zip(run.chosen, run.result.links, strict=True)):
        one, other = given.links.ends[row].tolist()
        graph.add_edge(
            ids[one], ids[other], f"link{number}", added=True, cost=cost_text(link.cost), link_weight=link.weight
        )
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue().decode()
