"""The exact surface conditions, in Hamilton's form of the discrete energy, and one time step.

    eta_t = -(sum F)_x
    v_t   = -(g eta + sum w U^2 / 2 + (sum s F W)_x + sum W (w W / 2 - Y))_x

So mass and energy are kept, but for relaxation, breaking and a filter of the shortest waves.
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import HALF, ONE, ZERO, single, subroutine
from simulator.compiled.lanes import WIDTH, load_whole, spread, store_whole
from simulator.waves.flume.levels import Levels
from simulator.waves.flume.scheme.breaking import Breaking, spill
from simulator.waves.flume.scheme.grid import (
    GHOSTS,
    Grid,
    about_faces,
    about_nodes,
    difference_of,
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
    tolerances: np.ndarray  # [stage], of the potential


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
    for i in range(0, size, WIDTH):
        at = (i,)
        height, gap = load_whole(column.face_height, at), load_whole(grid.gap, at)
        slope, bed = load_whole(column.slope, at), load_whole(grid.bed_slope, at)
        summed_F = squares = sFW = spread(ZERO)
        for m in range(len(levels.s)):
            u, s, weight = load_whole(column.U, (m, i)), levels.s[m], levels.weight[m]
            F = weight * height * u
            store_whole(G, (m, i), F * (s * slope - bed) * gap)
            summed_F, squares = summed_F + F, squares + weight * u * u
            sFW += s * F * mean_of(about_faces(column.W[m], i))
        store_whole(flux, at, summed_F)
        store_whole(on_faces, at, HALF * squares * gap)
        store_whole(carried, at, sFW)
    for i in range(0, size, WIDTH):
        at = (i,)
        per_width = load_whole(grid.per_width, at)
        per_area, vertical = load_whole(column.per_height, at) * per_width, spread(ZERO)
        for m in range(len(levels.s)):
            w, lifted = load_whole(column.W, (m, i)), mean_of(about_nodes(G[m], i)) * per_area
            vertical += w * (lifted - HALF * levels.weight[m] * w)
        summed = mean_of(about_nodes(on_faces, i)) + difference_of(about_nodes(carried, i))
        store_whole(
            head, at, vertical + eq.gravity * load_whole(surface, (0, i)) + summed * per_width
        )
        store_whole(out, (0, i), -difference_of(about_nodes(flux, i)) * per_width)
    mirror_nodes(head, grid.wall)
    for i in range(0, size, WIDTH):
        store_whole(
            out, (1, i), -difference_of(about_faces(head, i)) * load_whole(grid.per_gap, (i,))
        )


@subroutine
def _guess(psi: np.ndarray, n: int) -> None:
    """For stage n. Stages 1 and 2 lie to either side of the middle of the step, by about as much
    as in the step before. Their mean is what extrapolates by half a step."""
    for m in range(psi.shape[1] - 1):
        for i in range(0, psi.shape[2], WIDTH):
            now, aside = load_whole(psi, (0, m, i)), load_whole(psi, (3, m, i))
            if n == 2:
                now, aside = now + single(2) * aside, now
            else:
                aside = HALF * (now - aside) if n == 3 else aside
                latest, before = now - aside if n == 3 else now, load_whole(psi, (1, m, i))
                now = single(3) * (latest - before) + load_whole(psi, (2, m, i))
                now = now - aside if n == 1 else now
                store_whole(psi, (1, m, i), latest)
                store_whole(psi, (2, m, i), before)
            store_whole(psi, (0, m, i), now)
            store_whole(psi, (3, m, i), aside)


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
        target = state.targets[(n + 1) // 2, row]
        for i in range(0, len(target), WIDTH):
            here = row, i
            astray = load_whole(at, here) - load_whole(target, (i,))
            own = load_whole(rate, here) - load_whole(eq.relaxation, here) * astray
            total = kept * load_whole(summed, here) + weight * own
            store_whole(summed, here, total)
            store_whole(to, here, load_whole(surface, here) + (ahead * own if n < 3 else total))
    _mirror(eq.grid, to)


@subroutine
def damp(eq: Equations, state: State, step: np.float32) -> None:
    """After each step."""
    _filter(eq, state.surface, state.scratch.lines[1], step)
    _mirror(eq.grid, state.surface)
    spill(eq.grid, eq.breaking, state.surface[0], state.surface[1], step)
    _mirror(eq.grid, state.surface)


@subroutine
def _mirror(grid: Grid, surface: np.ndarray) -> None:
    mirror_nodes(surface[0], grid.wall)
    mirror_faces(surface[1], grid.wall)
