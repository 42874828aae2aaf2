"""Which straight edges of a drawing cross."""

import math

import numpy as np
import shapely

from augviz.model import BoolArray, IntArray
from augviz.story.layout.plane import Places

SAMPLED_EDGES = 50
COUNTED_PAIRS = 1_000_000


def cross(start: Places, stop: Places, starts: Places, stops: Places) -> BoolArray:
    """Return whether segments cross. Those that share an end do not."""

    def parts(one: Places, other: Places, first: Places, second: Places) -> BoolArray:
        line = np.conj(other - one)
        sides = (line * (first - one)).imag * (line * (second - one)).imag
        return np.asarray(sides < 0) & (first != other) & (second != other)

    return parts(start, stop, starts, stops) & parts(starts, stops, start, stop)


def boxes(points: Places) -> np.ndarray:
    """Return a shape with the bounding box of each row of points."""
    sides = [side(axis, 0) for side in (np.min, np.max) for axis in _axes(points.T)]
    return np.asarray(shapely.linestrings(np.column_stack(sides).reshape(-1, 2, 2)))


def search_work(places: Places, edges: IntArray) -> int:
    """Estimate how many pairs of edges a search for crossings has to look at."""
    shapes = boxes(places[edges])
    stride = 1 + len(edges) // SAMPLED_EDGES
    return int(stride * shapely.STRtree(shapes[::stride]).query(shapes).shape[1])


def near_pairs(places: Places, edges: IntArray) -> IntArray:
    """Return the four ends of each two edges whose bounding boxes meet."""
    shapes = boxes(places[edges])
    one, other = shapely.STRtree(shapes).query(shapes)
    return np.column_stack([edges[one[one < other]], edges[other[one < other]]])


def crossing_count(places: Places, edges: IntArray) -> int:
    return int(cross(*places[near_pairs(places, edges).T]).sum())


def counted_crossings(places: Places, edges: IntArray) -> float:
    """Return the number of crossings, or infinity if they are too many to count."""
    if search_work(places, edges) > COUNTED_PAIRS:
        return math.inf
    return crossing_count(places, edges)


def _axes(points: Places) -> list[np.ndarray]:
    return [np.ascontiguousarray(points.real), np.ascontiguousarray(points.imag)]
