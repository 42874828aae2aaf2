"""How far each link of a picture bends."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from augviz.story.curves import curve, point_at
from augviz.story.layout import Places

BENDS = (0.3, -0.3, 0.55, -0.55, 0.85, -0.85, 1.15, -1.15, 1.5, -1.5)
MOST_ROUTED_LINKS = 80
MOST_ROUTED_PAIRS = 2_000  # links × nodes
OVERHANG = 400  # the penalty for leaving the pane, by the picture's size
PANE_SHAPE = 1.6  # its usual width over its height
TIE = 1e-9  # in a symmetric picture, rounding must not choose the side
SEGMENTS = 8  # into which a curve is cut to measure distances

# For each bend, the points of a link from 0 to 1.
_SHAPES = np.array(
    [
        [point_at(curve(0, 1, bend), step / SEGMENTS) for step in range(SEGMENTS + 1)]
        for bend in BENDS
    ]
)


def is_routed(links: int, nodes: int) -> bool:
    """Return whether a picture is sparse enough for its links to avoid anything."""
    return links <= MOST_ROUTED_LINKS and links * nodes <= MOST_ROUTED_PAIRS


def link_bends(
    box: Sequence[float], places: Places, links: Sequence[tuple[int, int]]
) -> list[float]:
    """Return the least bends that keep clear of nodes, the rim and earlier links."""
    left, top, right, bottom = box
    size = max(right - left, bottom - top) or 1
    ends = np.array(links)
    starts, chords = places[ends[:, 0]], places[ends[:, 1]] - places[ends[:, 0]]
    lines = starts[:, None, None] + chords[:, None, None] * _SHAPES  # link, bend, point
    middles = lines[:, :, SEGMENTS // 2]

    wanted = abs(chords) < 0.1 * size  # a short link needs a high arch to be seen
    penalties = abs(np.abs(BENDS) - wanted[:, None])
    penalties += OVERHANG * _overhang(middles, box, size) / size
    crowding = _closeness(distances(places, lines[:, :, None]), size)
    for end in ends.T:
        crowding[np.arange(len(ends)), :, end] = 0
    penalties += 1.5 * crowding.sum(axis=2)

    bends = []
    for link, own in enumerate(penalties):
        best = int((own <= own.min() + TIE).argmax())
        bends.append(BENDS[best])
        gaps = distances(middles[link + 1 :], lines[link, best])
        is_hidden = gaps < size / 1e4
        penalties[link + 1 :] += 1.2 * _closeness(gaps, size) + 9 * is_hidden
    return bends


def _overhang(points: Places, box: Sequence[float], size: float) -> NDArray[np.float64]:
    """Return how far points lie outside the room that a pane has for this box."""
    left, top, right, bottom = box
    margin = max(0, (right - left) / PANE_SHAPE - (bottom - top)) / 2 + 0.04 * size
    across = np.maximum(left - points.real, points.real - right)
    down = np.maximum(top - points.imag, points.imag - bottom) - margin
    return np.maximum(np.maximum(across, down), 0)


def _closeness(gaps: NDArray[np.float64], size: float) -> NDArray[np.float64]:
    return np.maximum(0, 1 - gaps / (0.06 * size))


def distances(points: Places, lines: Places) -> NDArray[np.float64]:
    """Return the distances from points to polylines, which lie along the last axis."""
    starts = lines[..., :-1]
    segments = lines[..., 1:] - starts
    offsets = points[..., None] - starts
    along = (offsets / (segments + (segments == 0))).real
    return abs(offsets - along.clip(0, 1) * segments).min(axis=-1)
