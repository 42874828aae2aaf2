"""Places in the plane, as complex numbers."""

import numpy as np
from numpy.typing import NDArray

from augviz.model import FloatArray, IntArray

Places = NDArray[np.complex128]

SAMPLED_PLACES = 2_000


def as_points(places: Places) -> FloatArray:
    return np.stack([places.real, places.imag], axis=-1)


def extent(places: Places) -> float:
    return float(max(np.ptp(places.real), np.ptp(places.imag)))


def sums(group_of: IntArray, values: Places, count: int) -> Places:
    across = np.bincount(group_of, values.real, count)
    return across + 1j * np.bincount(group_of, values.imag, count)


def lengths(places: Places, edges: IntArray) -> FloatArray:
    return np.abs(places[edges[:, 0]] - places[edges[:, 1]])


def jitter(random: np.random.Generator, count: int) -> Places:
    return random.normal(size=count) + 1j * random.normal(size=count)


def best_turn(places: Places, like: Places) -> complex:
    """Return the rotation that makes one drawing most like another."""
    match = complex(((places - places.mean()).conj() * (like - like.mean())).sum())
    return match / abs(match) if match else 1


def levelled(places: Places) -> Places:
    """Turn a drawing into its smallest box, lying flat, as screens are wide."""
    places = places - places.mean()
    places = places * np.exp(-0.5j * np.angle((places**2).sum()))
    turns = np.exp(1j * np.radians(np.arange(0, 180, 3)))
    turned = turns[:, None] * places[:: 1 + len(places) // SAMPLED_PLACES]
    width, height = np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)
    return places * turns[(height * (width + 0.1 * height)).argmin()]
