"""Places for the new nodes of a stretched network. A longer chain winds more."""

import math

import numpy as np

from augviz.pipeline.long_chains import Chain
from augviz.story.layout.plane import Places

WIDEST = 0.2  # a meander's height, as a share of its length
STRAIGHT_NODES = 4
FULL_HEIGHT_NODES = 25
FORK = 0.2  # the share of its way that a chain leaves to edges from several nodes
SAMPLES_A_BEND = 24


def with_meanders(places: Places, chains: list[Chain]) -> Places:
    """Return the old nodes' places, and then those of the chains' nodes."""
    return np.concatenate([places, *(_meander(places, chain) for chain in chains)])


def _meander(places: Places, chain: Chain) -> Places:
    outer, inner, starts, ends = map(list, zip(*chain.passages, strict=True))
    ways = places[inner] - places[outer]
    start = (places[outer] + ways * starts).mean()
    end = (places[outer] + ways * ends).mean()
    first = FORK * (len(set(outer)) > 1)
    last = 1 - FORK * (len(set(inner)) > 1)
    return start + (end - start) * (first + (last - first) * _curve(len(chain.nodes)))


def _curve(count: int) -> Places:
    """Return points at equal distances along a wave from 0 to 1, without its ends."""
    shares = np.arange(1, count + 1) / (count + 1)
    if count <= STRAIGHT_NODES:
        return shares.astype(np.complex128)
    bends = 2 + int(math.sqrt(count) / 2.5)
    along = np.linspace(0, 1, bends * SAMPLES_A_BEND)
    height = WIDEST * min(1, count / FULL_HEIGHT_NODES) * np.sin(np.pi * along)
    wave = along + 1j * height * np.sin(np.pi * bends * along)
    walked = np.append(0, abs(np.diff(wave)).cumsum())
    return np.interp(shares * walked[-1], walked, wave).astype(np.complex128)
