"""The part of the world that a scene carries, in most detail near its nodes."""

import math

import numpy as np
from scipy.spatial import KDTree

from augviz.candidates import has_positions
from augviz.candidates.geometry import EARTH_RADIUS_KM
from augviz.model import FloatArray, Instance
from augviz.story.basemap.lines import clipped_line, clipped_ring, path_data
from augviz.story.basemap.outlines import FINEST, world
from augviz.story.format import Basemap
from augviz.story.layout import Places, Projection

KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)
# Across a smaller network, the outlines would put streets in the sea.
LEAST_OUTLINED_KM = 60
MOST_POINTS = 5_000
GRAIN = 0.25  # the unit of the outlines, in the scene's

# In shares of the network's longer side:
FINE, COARSE = 1 / 3000, 1 / 250  # the tolerances at a node and far from all
FAR = 0.35
MARGIN = 0.4  # for panning
# What a pane may show, as a multiple of the network's other side.
WIDEST_PANE, TALLEST_PANE = 4.4, 1.6


def basemap(instance: Instance, layout: Places, side: float) -> Basemap | None:
    """Return the map for a layout, once that starts at 0 and is `side` long.

    There is none on the plane, nor if the places of most nodes are guesses.
    """
    unplaced = np.flatnonzero(np.isnan(instance.positions[:, 0]))
    is_placed = has_positions(instance) and 2 * len(unplaced) <= len(layout)
    if not instance.geographic or not is_placed:
        return None
    corner = complex(layout.real.min(), layout.imag.min())
    extent = max(np.ptp(layout.real), np.ptp(layout.imag))
    if not extent:  # longitudes that differ by a full turn
        return None
    ground = map_under(Projection.of(instance), layout, corner, side / extent, GRAIN)
    return ground | {"unplaced": unplaced.tolist()}


def map_under(
    projection: Projection, layout: Places, corner: complex, scale: float, grain: float
) -> Basemap:
    """Return the map for a scene in which a place is at (place − corner) × scale."""
    extent = max(np.ptp(layout.real), np.ptp(layout.imag))
    land: list[Places] = []
    borders: list[Places] = []
    tolerance = max(FINEST, FINE * extent)
    if extent * KM_A_DEGREE >= LEAST_OUTLINED_KM:
        land, borders, tolerance = _outlines(projection, layout, extent)
    return {
        "land": path_data((ring - corner) * scale / grain for ring in land),
        "borders": path_data((line - corner) * scale / grain for line in borders),
        "grain": grain,
        "tolerance": float(tolerance * scale),
        "seams": [
            float((x - corner.real) * scale) for x in (0, 360 * projection.squeeze)
        ],
        "equator": float(-corner.imag * scale),
        "degree": float(scale),
        "unplaced": [],
    }


def _window(projection: Projection, layout: Places, extent: float) -> list[float]:
    """Return the box that a pane of any shape may show, within the world."""
    width, height = np.ptp(layout.real), np.ptp(layout.imag)
    across = max(MARGIN * extent, (WIDEST_PANE * height - width) / 2)
    down = max(MARGIN * extent, (TALLEST_PANE * width - height) / 2)
    return [
        max(0, layout.real.min() - across),
        max(-90, layout.imag.min() - down),
        min(360 * projection.squeeze, layout.real.max() + across),
        min(90, layout.imag.max() + down),
    ]


def _outlines(
    projection: Projection, layout: Places, extent: float
) -> tuple[list[Places], list[Places], float]:
    """Return the rings round land, the borders, and their tolerance near the nodes."""
    assert projection.seam is not None
    outlines = world()
    window = left, top, right, bottom = _window(projection, layout, extent)
    fine = max(FINEST, FINE * extent)
    rows = np.flatnonzero(outlines.significance >= fine)
    # A line may lie across a seam, so the world is laid out several times, side by
    # side.
    east = (
        outlines.points[rows].real - projection.seam % 360 + 360 * np.arange(3)[:, None]
    )
    places = (east * projection.squeeze - 1j * outlines.points[rows].imag).ravel()
    significance = np.tile(outlines.significance[rows], len(east))
    line_of = np.tile(outlines.line_of[rows], len(east))

    inside = (
        (left <= places.real)
        & (places.real <= right)
        & (top <= places.imag)
        & (places.imag <= bottom)
    )
    tolerances = np.full(len(places), max(fine, COARSE * extent))
    tolerances[inside] = np.interp(
        _gaps(places[inside], layout), [0, FAR * extent], [fine, tolerances[0]]
    )
    merit = significance / tolerances
    least = 1.0
    if inside.sum() > MOST_POINTS:
        least = max(least, np.partition(merit[inside], -MOST_POINTS)[-MOST_POINTS])
    kept = merit >= least
    places, line_of = places[kept], line_of[kept]

    starts = np.flatnonzero(np.diff(line_of, prepend=-1))
    ends = np.append(starts[1:], len(places))
    touches = np.ones(len(starts), dtype=bool)
    for along, low, high in ((places.real, left, right), (places.imag, top, bottom)):
        touches &= (np.minimum.reduceat(along, starts) < high) & (
            np.maximum.reduceat(along, starts) > low
        )
    land, borders = [], []
    for start, end in zip(starts[touches], ends[touches], strict=True):
        if line_of[start] < outlines.ring_count:
            land += clipped_ring(places[start:end], window)
        else:
            borders += clipped_line(places[start:end], window)
    return land, borders, fine * least


def _gaps(places: Places, nodes: Places) -> FloatArray:
    """Return about how far each place is from the nearest node."""
    tree = KDTree(np.column_stack([nodes.real, nodes.imag]))
    return tree.query(np.column_stack([places.real, places.imag]), eps=1)[0]
