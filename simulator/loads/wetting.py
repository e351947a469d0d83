"""The wet part of each strip, and integration over it.

The Gauss points slide down as the surface cuts a strip, so the load is continuous in time and
as accurate as on a whole strip. The lever rule then moves it to the strip's fixed points, which
keeps its force and moment.
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import HALF, ONE, ZERO, inline, kernel, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, Lanes, aligned, load, store, where
from simulator.loads.strips import Strips
from simulator.structure.mesh import GAUSS
from simulator.waves.probes import WET_MARGIN

LOWER, UPPER = single(GAUSS[0]), single(GAUSS[1])
MARGIN = single(WET_MARGIN)


class Wetting(NamedTuple):
    """Arrays over the first points of the strips: all those that are wet at some step."""

    share: np.ndarray  # [strip, time]: the wet part of its length
    place: np.ndarray  # [point, time]: where it has slid to; 0 and 1 are the strip's fixed points
    z: np.ndarray  # [point, time], m

    def weigh(self, values: np.ndarray) -> np.ndarray:
        """Values [point] of whole strips, for the wet parts [point, time]."""
        return _weigh(self, values.astype(single))

    def settle(self, force: np.ndarray) -> np.ndarray:
        """Move forces [point, 2, time] from the sliding points to the fixed ones, in place."""
        _settle(force, self.place)
        return force


def wet_parts(strips: Strips, surface: np.ndarray, rows: np.ndarray | None = None) -> Wetting:
    """The wetting under a surface [point, time] given at the first strips' ends. Ends may share a
    row of the surface, where `rows` [point] says which each has."""
    rows = np.arange(len(surface)) if rows is None else rows
    points, strip_count = len(rows), len(rows) // 2
    room = aligned((2 * points + strip_count, surface.shape[1]), single)
    wetting = Wetting(room[2 * points :], room[:points], room[points : 2 * points])
    _cut(strips.ends, np.ascontiguousarray(surface, single), rows, wetting)
    return wetting


def reached(strips: Strips, surface: np.ndarray, rows: np.ndarray | None = None) -> int:
    """How many points, from the first, hold all that are wet or under still water."""
    rows = np.arange(len(surface)) if rows is None else rows
    return 2 * (_last_wet(strips.ends, surface, rows) // 2 + 1)


@kernel
def _last_wet(ends: np.ndarray, surface: np.ndarray, rows: np.ndarray) -> int:
    for p in range(len(ends) - 1, -1, -1):
        level, row = ends[p, 2] - WET_MARGIN, rows[p]
        wet = level <= 0
        for n in range(surface.shape[1]):
            wet |= level <= surface[row, n]
        if wet:
            return p
    return -1


@inline
def lever(along: np.float32) -> np.float32:
    """The upper point's share of a force at a fraction of the strip's length."""
    return (along - LOWER) / (UPPER - LOWER)


@kernel_in_place
def _cut(ends: np.ndarray, surface: np.ndarray, rows: np.ndarray, wetting: Wetting) -> None:
    for strip in range(len(wetting.share)):
        a, b = 2 * strip, 2 * strip + 1
        bottom, top = single(ends[a, 2]), single(ends[b, 2])
        for n in range(0, surface.shape[1], WIDTH):
            depth_a = load(surface, (rows[a], n)) - bottom + MARGIN
            depth_b = load(surface, (rows[b], n)) - top + MARGIN
            span = max(abs(depth_a) + abs(depth_b), single(1e-12))
            wet = (max(depth_a, ZERO) + max(depth_b, ZERO)) / span
            start = where(depth_a - depth_b >= ZERO, ZERO, ONE - wet)  # or it wets from its top
            store(wetting.share, (strip, n), wet)
            for p, gauss in ((a, LOWER), (b, UPPER)):
                along = start + wet * gauss
                store(wetting.place, (p, n), lever(along))
                store(wetting.z, (p, n), bottom + along * (top - bottom))


@inline
def wet_weight(wetting: Wetting, values: np.ndarray, p: int, n: int) -> Lanes:
    """What `weigh` gives at a point, from step n on."""
    strip = p // 2
    lower, upper = values[2 * strip], values[2 * strip + 1]
    least = HALF * min(lower, upper)  # a sharp taper must not extrapolate below zero
    there = lower + load(wetting.place, (p, n)) * (upper - lower)
    return load(wetting.share, (strip, n)) * max(there, least)


@kernel
def _weigh(wetting: Wetting, values: np.ndarray) -> np.ndarray:
    weights = np.empty_like(wetting.place)
    for p in range(len(weights)):
        for n in range(0, weights.shape[1], WIDTH):
            store(weights, (p, n), wet_weight(wetting, values, p, n))
    return weights


@inline
def settled(a: Lanes, b: Lanes, first: Lanes, second: Lanes) -> tuple[Lanes, Lanes]:
    """The forces on a strip's fixed points, from a and b at the places `first` and `second`."""
    upper = a * first + b * second
    return a + b - upper, upper


@kernel
def _settle(force: np.ndarray, place: np.ndarray) -> None:
    for strip in range(len(force) // 2):
        first, second = place[2 * strip], place[2 * strip + 1]
        for axis in range(2):
            a, b = force[2 * strip, axis], force[2 * strip + 1, axis]
            for n in range(len(a)):
                a[n], b[n] = settled(a[n], b[n], first[n], second[n])
