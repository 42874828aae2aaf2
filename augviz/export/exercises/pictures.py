"""A task's network, and its tree or cactus in the same places. Both print in grey."""

from collections.abc import Collection
from itertools import pairwise

from augviz.export.shapes import Figure, Label, Shape
from augviz.lessons.exercises.drawing import COST_RADIUS, NODE_RADIUS, edge_curves
from augviz.lessons.exercises.search import Task
from augviz.paper.corners import corner_nodes
from augviz.pipeline.identity import members_of
from augviz.story.curves import Curve, point_at

RIM = 26 + 26j
NAME_SIZE = 14
LETTER_ROOM = 4  # by which each further letter widens a class's mark


def class_names(task: Task) -> list[str]:
    """Return each class as its letters: "BCE"."""
    labels = task.instance.labels
    classes = members_of(task.trace.structure)
    return ["".join(labels[node] for node in sorted(nodes)) for nodes in classes]


def network_figure(task: Task, chosen: Collection[int]) -> Figure:
    drawing, links = task.drawing, task.instance.links
    points = [point_at(link, step / 8) for link in drawing.links for step in range(9)]
    figure, shift = _frame(drawing.places + points)
    figure.shapes += [_line(edge, shift, "ink", 2.6) for edge in drawing.edges]
    for row, link in enumerate(drawing.links):
        if row in chosen:
            figure.shapes.append(_line(link, shift, "link", 5))
        else:
            figure.shapes.append(_line(link, shift, "link", 1.2, dash=(5, 4)))
    for row, spot in enumerate(drawing.cost_spots):
        spot += shift
        gap = Shape("circle", (spot,), fill="paper", radius=COST_RADIUS + 1)
        figure.shapes.append(gap)
        figure.labels.append(Label(spot, str(links.cost(row)), "link", True, NAME_SIZE))
    for place, name in zip(drawing.places, task.instance.labels, strict=True):
        _add_node(figure, place + shift, name, is_corner=False)
    return figure


def structure_figure(task: Task) -> Figure:
    structure, points = task.trace.structure, task.drawing.places
    places = [
        sum(points[node] for node in nodes) / len(nodes)
        for nodes in members_of(structure)
    ]
    edges: list[tuple[int, int]] = []
    for ring in structure.circuits:
        edges += pairwise(ring if structure.is_tree else [*ring, ring[0]])
    figure, shift = _frame(points)
    figure.shapes += [
        _line(edge, shift, "ink", 2) for edge in edge_curves(places, edges)
    ]
    corners = corner_nodes(structure).tolist()
    for node, name in enumerate(class_names(task)):
        _add_node(figure, places[node] + shift, name, node in corners)
    return figure


def _frame(points: list[complex]) -> tuple[Figure, complex]:
    """Return a figure that holds the points, and the shift that puts them into it."""
    xs, ys = [round(at.real) for at in points], [round(at.imag) for at in points]
    low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))
    return Figure(high - low + 2 * RIM), RIM - low


def _line(
    path: Curve, shift: complex, colour: str, width: float, dash: tuple[int, ...] = ()
) -> Shape:
    points = tuple(point + shift for point in path)
    return Shape("curve", points, colour, width=width, dash=dash)


def _add_node(figure: Figure, place: complex, name: str, is_corner: bool) -> None:
    radius = NODE_RADIUS + LETTER_ROOM * (len(name) - 1)
    mark = Shape("circle", (place,), "ink", "paper", radius=radius)
    if is_corner:
        corners = tuple(place + 1.4 * radius * way for way in (1, 1j, -1, -1j))
        mark = Shape("polygon", corners, "ink", "side")
    figure.shapes.append(mark)
    figure.labels.append(Label(place, name, size=NAME_SIZE, halo=False))
