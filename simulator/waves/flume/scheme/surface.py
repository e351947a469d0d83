"""The exact surface conditions, in Hamilton's form of the discrete energy, and one time step.

    eta_t = -(sum F)_x
    v_t   = -(g eta + sum w U^2 / 2 + (sum s F W)_x + sum W (w W / 2 - Y))_x

So mass and energy are kept, but for relaxation, breaking and a filter of the shortest waves.
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import HALF, ONE, ZERO, single, subroutine
from simulator.compiled.lanes import WIDTH, load, spread, store
from simulator.waves.flume.levels import Levels
from simulator.waves.flume.scheme.breaking import Breaking, spill
from simulator.waves.flume.scheme.grid import (
    GHOSTS,
    Grid,
    difference,
    four,
    mean,
    mean_of,
    mirror_faces,
    mirror_nodes,
)
from simulator.waves.flume.scheme.potential import Column, Scratch, factorise, set_surface

FILTER = 0.6 / 256  # of the eighth difference is taken off while a crest passes a cell


class Equations(NamedTuple):
    """All that stays the same in time. Pairs of rows are for eta and for v."""

    grid: Grid
    levels: Levels
    breaking: Breaking
    relaxation: np.ndarray  # [2, place], 1/s
    filtering: np.ndarray  # [place], 1/s
    gravity: np.float32


class State(NamedTuple):
    surface: np.ndarray  # [2, place]: eta and v
    psi: np.ndarray  # [4, level, place]: the latest solution, and what `_guess` keeps
    column: Column
    scratch: Scratch
    stages: np.ndarray  # [3, 2, place]
    targets: np.ndarray  # [3, 2, place]: at the start, the middle and the end of the step


@subroutine
def _rates(eq: Equations, state: State, surface: np.ndarray, out: np.ndarray) -> None:
    grid, levels, column, lines = eq.grid, eq.levels, state.column, state.scratch.lines
    flux, on_faces, carried, head = lines[2], lines[3], lines[4], lines[5]
    G, size = state.scratch.rows[6], surface.shape[1]
    for i in range(0, size - 3, WIDTH):
        at = (i + 2,)
        height, gap = load(column.face_height, at), load(grid.gap, at)
        slope, bed = load(column.slope, at), load(grid.bed_slope, at)
        summed_F = squares = sFW = spread(ZERO)
        for m in range(len(levels.s)):
            u, s, weight = load(column.U, (m, i + 2)), levels.s[m], levels.weight[m]
            F = weight * height * u
            store(G, (m, i + 2), F * (s * slope - bed) * gap)
            summed_F, squares = summed_F + F, squares + weight * u * u
            sFW += s * F * mean_of(four(column.W, m, i))
        store(flux, at, summed_F)
        store(on_faces, at, HALF * squares * gap)
        store(carried, at, sFW)
    for i in range(0, size - 3, WIDTH):
        per_area = load(column.per_height, (i + 1,)) * load(grid.per_width, (i + 1,))
        vertical = spread(ZERO)
        for m in range(len(levels.s)):
            w, lifted = load(column.W, (m, i + 1)), mean_of(four(G, m, i)) * per_area
            vertical += w * (lifted - HALF * levels.weight[m] * w)
        store(head, (i + 1,), vertical)
    for i in range(size - 3):
        out[0, i + 1] = -difference(flux, i) * grid.per_width[i + 1]
    for i in range(size - 3):
        summed = (mean(on_faces, i) + difference(carried, i)) * grid.per_width[i + 1]
        head[i + 1] += eq.gravity * surface[0, i + 1] + summed
    mirror_nodes(head)
    for i in range(size - 3):
        out[1, i + 2] = -difference(head, i) * grid.per_gap[i + 2]


@subroutine
def _guess(psi: np.ndarray, n: int) -> None:
    """For stage n. Stages 1 and 2 lie to either side of the middle of the step, by about as much
    as in the step before. Their mean is what extrapolates by half a step."""
    for m in range(psi.shape[1] - 1):
        for i in range(0, psi.shape[2], WIDTH):
            now, aside = load(psi, (0, m, i)), load(psi, (3, m, i))
            if n == 2:
                now, aside = now + single(2) * aside, now
            else:
                aside = HALF * (now - aside) if n == 3 else aside
                latest, before = now - aside if n == 3 else now, load(psi, (1, m, i))
                now = single(3) * (latest - before) + load(psi, (2, m, i))
                now = now - aside if n == 1 else now
                store(psi, (1, m, i), latest)
                store(psi, (2, m, i), before)
            store(psi, (0, m, i), now)
            store(psi, (3, m, i), aside)


@subroutine
def _filter(eq: Equations, surface: np.ndarray, work: np.ndarray, step: np.float32) -> None:
    for row in range(2):
        f = surface[row]
        for i in range(len(f) - 8):
            even = f[i] + f[i + 8] + single(28) * (f[i + 2] + f[i + 6]) + single(70) * f[i + 4]
            work[i + 4] = (
                even - single(8) * (f[i + 1] + f[i + 7]) - single(56) * (f[i + 3] + f[i + 5])
            )
        for i in range(len(f) - 8):
            f[i + 4] -= step * eq.filtering[i + 4] * work[i + 4]


@subroutine
def prepare(eq: Equations, state: State, n: int, renewed: bool) -> None:
    """For the solution under Runge-Kutta's stage n. The preconditioner serves for several steps."""
    set_surface(eq.grid, state.stages[0, 0] if n else state.surface[0], state.column)
    if n == 0 and (renewed or not state.scratch.pivots[0, GHOSTS]):
        factorise(eq.grid, eq.levels, state.column, state.scratch)
    if n:
        _guess(state.psi, n)


@subroutine
def advance(eq: Equations, state: State, n: int, step: np.float32) -> None:
    """Stage n of a classical Runge-Kutta step, once the flow under its surface is solved."""
    surface, stage, rate, summed = state.surface, state.stages[0], state.stages[1], state.stages[2]
    at, to = stage if n else surface, stage if n < 3 else surface
    _rates(eq, state, at, rate)
    ahead, weight = step * (HALF if n < 2 else ONE), step / single(3 if n == 1 or n == 2 else 6)
    kept = ONE if n else ZERO
    for row in range(2):
        change, total, target = rate[row], summed[row], state.targets[(n + 1) // 2, row]
        for i in range(len(change)):
            own = change[i] - eq.relaxation[row, i] * (at[row, i] - target[i])
            total[i] = kept * total[i] + weight * own
            change[i] = surface[row, i] + (ahead * own if n < 3 else total[i])
        for i in range(len(change)):
            to[row, i] = change[i]
    _mirror(to)


@subroutine
def damp(eq: Equations, state: State, step: np.float32) -> None:
    """After each step."""
    _filter(eq, state.surface, state.scratch.lines[1], step)
    _mirror(state.surface)
    spill(eq.grid, eq.breaking, state.surface[0], state.surface[1], step)
    _mirror(state.surface)


@subroutine
def _mirror(surface: np.ndarray) -> None:
    mirror_nodes(surface[0])
    mirror_faces(surface[1])
