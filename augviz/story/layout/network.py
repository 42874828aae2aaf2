"""A network stands at its coordinates. What has none is laid out."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from augviz.candidates import filled_positions, has_positions
from augviz.graph import groups
from augviz.model import FloatArray, Instance
from augviz.story.layout.free import free_layout
from augviz.story.layout.plane import Places, as_points, best_turn

GUIDES = 4  # the placed nodes that one without a position moves with
TRIED_SEAMS = 8
LEAST_SQUEEZE = 0.05  # as at 87° of latitude


@dataclass(frozen=True)
class Projection:
    """Equirectangular: true at the network's middle latitude, and cut beside it."""

    squeeze: float = 1
    seam: float | None = None  # None on the plane

    @classmethod
    def of(cls, instance: Instance) -> "Projection":
        known = instance.positions[~np.isnan(instance.positions[:, 0])]
        if not instance.geographic or not len(known):
            return cls()
        middle = (known[:, 1].min() + known[:, 1].max()) / 2
        return cls(max(LEAST_SQUEEZE, math.cos(math.radians(middle))), _seam(instance))

    def places(self, positions: FloatArray) -> Places:
        across = positions[:, 0]
        if self.seam is not None:
            across = (across - self.seam) % 360
        return across * self.squeeze - 1j * positions[:, 1]

    def jumps(self, line: Places) -> bool:
        """Return whether a line leaves the map at one side and enters at the other."""
        if self.seam is None:
            return False
        return bool((abs(np.diff(line.real)) > 180 * self.squeeze).any())

    def position(self, place: complex) -> tuple[float, float]:
        if self.seam is None:
            return place.real, 0 - place.imag
        longitude = (place.real / self.squeeze + self.seam + 180) % 360 - 180
        return longitude, min(90, max(-90, -place.imag))


def _seam(instance: Instance) -> float:
    """Return the middle of the wide gap in longitude that the fewest edges cross."""
    east = instance.positions[:, 0] % 360
    longitudes = np.sort(east[~np.isnan(east)])
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    widest = np.argsort(-gaps, kind="stable")[:TRIED_SEAMS]
    wide = widest[gaps[widest] >= gaps.max() / 2]

    def crossings(seam: float) -> int:
        ends = (east[instance.edges] - seam) % 360
        return int((abs(ends[:, 0] - ends[:, 1]) > 180).sum())

    return float(min(longitudes[wide] + gaps[wide] / 2, key=crossings))


def network_layout(instance: Instance) -> Places:
    if not has_positions(instance):
        return free_layout(len(instance.nodes), instance.edges)
    places = Projection.of(instance).places(filled_positions(instance))
    is_placed = ~np.isnan(instance.positions[:, 0])
    if is_placed.mean() < 0.5:  # too few for the others to stand by their neighbours
        free = free_layout(len(places), instance.edges)
        places[~is_placed] = _fitted(
            free[~is_placed], free[is_placed], places[is_placed]
        )
    # Nodes at one spot, such as two routers in a city, would hide each other.
    _, spot_of, sharing = np.unique(places, return_inverse=True, return_counts=True)
    apart = 0.012 * max(np.ptp(places.real), np.ptp(places.imag))
    if sharing.max() > 1:
        for crowd in groups(spot_of):
            if (count := len(crowd)) > 1:
                places[crowd] += apart * np.exp(2j * np.pi * np.arange(count) / count)
    return places


def _fitted(loose: Places, drawn: Places, true: Places) -> Places:
    """Return where loose nodes go when a drawing is bent to put some at true places."""

    def likeness(places: Places) -> float:
        return abs(((places - places.mean()).conj() * (true - true.mean())).sum())

    if likeness(drawn.conj()) > likeness(drawn):
        loose, drawn = loose.conj(), drawn.conj()
    factor = best_turn(drawn, true) * true.std() / drawn.std()
    loose, drawn = loose * factor, drawn * factor
    guides = min(GUIDES, len(drawn))
    gaps, nearest = KDTree(as_points(drawn)).query(as_points(loose), guides)
    weights = (gaps + 1e-9 * true.std()) ** -2
    return loose + np.average((true - drawn)[nearest], axis=1, weights=weights)
