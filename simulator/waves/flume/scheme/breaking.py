"""Spilling breakers, as a diffusion of the surface where it is steeper than a threshold.

    nu = max(|eta_x| - THRESHOLD, 0) H sqrt(g H),  smoothed over SPREAD h

The lengths are physical, so the result converges with the grid. One set of constants serves all.
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import HALF, ONE, ZERO, single, subroutine
from simulator.compiled.lanes import WIDTH, highest, load_whole, spread, store_whole
from simulator.waves.flume.layout import Layout
from simulator.waves.flume.scheme.grid import (
    GHOSTS,
    Grid,
    about_faces,
    at_faces,
    difference_of,
    mean,
    zeros,
)

THRESHOLD = single(0.5)
SPREAD = single(0.12)
DEEPEST = 0.6  # k h of the peak, at which h is capped: a breaker does not feel a deeper bed
REACH = 12  # smoothing lengths, beyond which nu is left at zero


class Breaking(NamedTuple):
    depth: np.ndarray  # at the faces, capped
    reach: int  # cells
    gravity: np.float32
    excess: np.ndarray  # of the slope over the threshold, at the faces
    lines: np.ndarray  # [4, place]


def breaking_of(layout: Layout) -> Breaking:
    depth = np.minimum(layout.depth, DEEPEST / layout.wave_number)
    reach = int(np.max(REACH * SPREAD * depth / np.diff(layout.faces))) + 2
    depth = at_faces(np.interp(layout.faces, layout.x, depth))
    lines = np.zeros((4, len(depth)), single)
    return Breaking(depth, reach, single(layout.gravity), zeros(len(depth)), lines)


@subroutine
def _diffuse(f: np.ndarray, size: np.ndarray, link: np.ndarray, work: np.ndarray) -> None:
    """Implicitly, and keeping the sum of size f. link[i] joins i to i + 1; the ends are closed."""
    count, left, carried = len(f), ZERO, ZERO
    for i in range(count):
        right = link[i] if i < count - 1 else ZERO
        pivot = ONE / (size[i] + right + left * (ONE - (work[i - 1] if i else ZERO)))
        f[i] = carried = (size[i] * f[i] + left * carried) * pivot
        work[i], left = right * pivot, right
    for i in range(count - 2, -1, -1):
        f[i] += work[i] * f[i + 1]


@subroutine
def spill(grid: Grid, breaking: Breaking, eta: np.ndarray, v: np.ndarray, step: np.float32) -> None:
    excess, wall, most = breaking.excess, grid.wall, spread(ZERO)
    for i in range(0, len(eta), WIDTH):
        slope = difference_of(about_faces(eta, i)) * load_whole(grid.per_gap, (i,))
        beyond = max(abs(slope) - THRESHOLD, ZERO) * load_whole(grid.inside, (i,))
        store_whole(excess, (i,), beyond)
        most = max(most, beyond)
    first, steep = GHOSTS + 1, highest(most) > ZERO
    while steep and first < wall:
        if excess[first] > ZERO:
            last = ahead = first
            while ahead < min(last + 2 * breaking.reach, wall - 1):
                ahead += 1
                last = ahead if excess[ahead] > ZERO else last
            span = max(first - breaking.reach, GHOSTS + 1), min(last + breaking.reach, wall)
            _spill_one(grid, breaking, eta, v, step, span)
            first = ahead
        first += 1


@subroutine
def _spill_one(
    grid: Grid,
    breaking: Breaking,
    eta: np.ndarray,
    v: np.ndarray,
    step: np.float32,
    span: tuple[int, int],
) -> None:
    """Over the faces of a span, and the nodes beside them."""
    (a, b), nu, link, work = span, breaking.lines[0], breaking.lines[1], breaking.lines[2]
    for i in range(a, b):
        H = max(breaking.depth[i] + mean(eta, i - 2), single(0.1) * breaking.depth[i])
        nu[i] = breaking.excess[i] * H * np.sqrt(breaking.gravity * H)
        link[i] = (SPREAD * breaking.depth[i]) ** 2 * grid.per_width[i]
    _diffuse(nu[a:b], grid.gap[a:b], link[a:b], work)
    for i in range(a, b):
        link[i] = step * nu[i] * grid.per_gap[i]
    _diffuse(eta[a - 1 : b], grid.width[a - 1 : b], link[a:b], work)
    for i in range(a, b - 1):
        link[i] = step * HALF * (nu[i] + nu[i + 1]) * grid.per_width[i]
    _diffuse(v[a:b], grid.gap[a:b], link[a:b], work)
