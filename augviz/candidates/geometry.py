"""Positions and distances, on the plane or on the globe."""

import math
from fractions import Fraction

import numpy as np

from augviz.graph.multigraphs import adjacency
from augviz.model import FloatArray, Instance, IntArray

EARTH_RADIUS_KM = 6371.0088
METRE = Fraction(1, 1000)
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def has_positions(instance: Instance) -> bool:
    """Return whether enough nodes have positions to place the others by."""
    known = instance.positions.compress(~np.isnan(instance.positions[:, 0]), axis=0)
    return bool(np.count_nonzero(known != known[:1]))


def points(instance: Instance) -> FloatArray:
    """Return a point for every node, on the plane or on the unit sphere.

    On the sphere the date line is no seam.

    A node without a position goes to the middle of its placed neighbours, and a little
    aside.
    """
    found = instance.positions.copy()
    if instance.geographic:
        angles = np.radians(found)
        cosines, sines = np.cos(angles), np.sin(angles)
        found = np.empty((len(found), 3))
        found[:, 0] = cosines[:, 1] * cosines[:, 0]
        found[:, 1] = cosines[:, 1] * sines[:, 0]
        found[:, 2] = sines[:, 1]
    placed = ~np.isnan(found[:, 0])
    if np.count_nonzero(placed) == len(placed):
        return found
    aside = float(np.ptp(found[placed], axis=0).max()) / (4 * math.sqrt(len(found)))
    centre = found[placed].mean(axis=0)
    neighbours = adjacency(len(found), instance.edges)
    waiting = np.flatnonzero(~placed)
    found[waiting] = 0
    wave = np.flatnonzero(placed)
    while len(wave):
        near = np.unique(neighbours[wave].indices)
        wave = near[~placed[near]]
        rows = neighbours[wave]
        found[wave] = (rows @ found) / (rows @ placed)[:, None] + aside * _directions(
            wave, found.shape[1]
        )
        placed[wave] = True
    lost = np.flatnonzero(~placed)
    radii = aside * np.sqrt(1 + np.arange(len(lost)))
    found[lost] = centre + radii[:, None] * _directions(lost, found.shape[1])
    if instance.geographic:
        found /= np.linalg.norm(found, axis=1, keepdims=True)
    return found


def filled_positions(instance: Instance) -> FloatArray:
    """Return the instance's positions, with the missing ones placed as in `points`."""
    found = points(instance)
    if instance.geographic:
        found = np.degrees(
            np.column_stack(
                [
                    np.arctan2(found[:, 1], found[:, 0]),
                    np.arcsin(found[:, 2].clip(-1, 1)),
                ]
            )
        )
    return np.where(np.isnan(instance.positions), found, instance.positions)


def length_unit(instance: Instance, spots: FloatArray) -> Fraction:
    """Return a metre in kilometres, or on the plane the seventh digit of its extent."""
    if instance.geographic:
        return METRE
    return Fraction(10) ** (
        math.floor(math.log10(float(np.ptp(spots, axis=0).max()))) - 6
    )


def in_units(instance: Instance, chords: FloatArray, spots: FloatArray) -> IntArray:
    """Return straight distances between `points` as multiples of `length_unit`."""
    if instance.geographic:
        lengths = 2000 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))
    else:
        lengths = chords * float(1 / length_unit(instance, spots))
    return np.rint(lengths).astype(np.int64)


def _directions(nodes: IntArray, dimensions: int) -> FloatArray:
    angle = nodes * GOLDEN_ANGLE
    axes = [np.cos(angle), np.sin(angle), np.sin(2.3 * angle)]
    return np.column_stack(axes[:dimensions])
