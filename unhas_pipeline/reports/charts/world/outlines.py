"""The countries that lie in a view, cut to it."""

import math
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

FILE = Path(__file__).with_name("countries.npz")
UNITS_PER_DEGREE = 100

Ring = NDArray[np.float64]
"""Rows of longitude and latitude around a piece of land, or the other way around a hole in it."""


def outlines(west: float, south: float, east: float, north: float) -> Iterator[Ring]:
    """The rings in a view. Its longitudes may go on past 180°, and then so do theirs."""
    points, bounds, lows, highs = _world()
    for turn in range(math.floor(west / 360) - 1, math.ceil(east / 360) + 2):
        shift = np.array([360.0 * turn, 0])
        in_view = ((lows + shift < (east, north)) & (highs + shift > (west, south))).all(axis=1)
        for n in np.flatnonzero(in_view):
            ring = points[bounds[n] : bounds[n + 1]] + shift
            for axis, limit, side in ((0, west, 1), (0, east, -1), (1, south, 1), (1, north, -1)):
                ring = _cut(ring, side * (ring[:, axis] - limit))
            if len(ring) > 2:
                yield ring


@cache
def _world() -> tuple[Ring, list[int], Ring, Ring]:
    """Load all points, where each ring begins and ends among them, and each ring's two corners."""
    with np.load(FILE) as stored:
        points, starts = np.cumsum(stored["steps"], axis=1).T / UNITS_PER_DEGREE, stored["starts"]
    corners = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return points, [*starts, len(points)], *corners


def _cut(ring: Ring, depth: NDArray[np.float64]) -> Ring:
    """The part of a ring whose depth inside an edge is not negative (Sutherland and Hodgman)."""
    following, next_depth = np.roll(ring, -1, axis=0), np.roll(depth, -1)
    crosses = (depth >= 0) != (next_depth >= 0)
    share = np.divide(depth, depth - next_depth, out=np.zeros_like(depth), where=crosses)
    crossings = ring + share[:, None] * (following - ring)
    return np.stack([ring, crossings], axis=1)[np.stack([depth >= 0, crosses], axis=1)]
