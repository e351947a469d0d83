"""The flow under a given surface: the potential of least kinetic energy, by conjugate gradients.

With psi the potential less its surface value, H = h + eta and zx the slope of a level:

    W = psi_s / H        U = v + psi_x - zx W        K = sum w H (U^2 + W^2) / 2
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import ONE, ZERO, single, subroutine
from simulator.compiled.lanes import WIDTH, load, spread, store, total
from simulator.compiled.sweeps import backwards, forwards
from simulator.waves.flume.levels import Levels
from simulator.waves.flume.scheme.grid import (
    GHOSTS,
    Grid,
    difference,
    difference_of,
    four,
    mean,
    mean_of,
    mirror_nodes,
    mixed,
)

TOLERANCE = single(3e-3)  # of the last correction to the velocities, in the energy's norm
MOST_ITERATIONS = 40


class Column(NamedTuple):
    """The water under the present surface. Its velocities are [level, place]."""

    height: np.ndarray  # H at the nodes
    per_height: np.ndarray
    face_height: np.ndarray
    slope: np.ndarray  # dH/dx at the faces
    U: np.ndarray  # at the faces
    W: np.ndarray  # at the nodes


class Scratch(NamedTuple):
    pivots: np.ndarray  # [mode, node], of the preconditioner
    couplings: np.ndarray
    rows: np.ndarray  # [7, level, place]
    lines: np.ndarray  # [8, place]; the first stays zero


@subroutine
def set_surface(grid: Grid, eta: np.ndarray, column: Column) -> None:
    H, per_H, Hf, slope = column.height, column.per_height, column.face_height, column.slope
    for i in range(len(eta)):
        H[i] = grid.depth[i] + eta[i]
        per_H[i] = ONE / H[i]
    for i in range(len(eta) - 3):
        Hf[i + 2] = mean(H, i)
        slope[i + 2] = difference(eta, i) * grid.per_gap[i + 2] + grid.bed_slope[i + 2]


@subroutine
def velocities(
    grid: Grid,
    levels: Levels,
    column: Column,
    psi: np.ndarray,
    v: np.ndarray,
    out: tuple[np.ndarray, np.ndarray],
) -> np.float32:
    """Fill U and W, and give twice their kinetic energy over the density."""
    (U, W), H, per_H, Hf = out, column.height, column.per_height, column.face_height
    for m in range(0, len(levels.slope), 4):
        for i in range(0, len(v), WIDTH):
            rising, per_height = mixed(levels.slope, psi, m, i), load(per_H, (i,))
            for j in range(4):
                store(W, (m + j + 1, i), rising[j] * per_height)
    energy = spread(ZERO)
    for i in range(0, len(v) - 3, WIDTH):
        at = (i + 2,)
        along, per_gap, inside = load(v, at), load(grid.per_gap, at), load(grid.inside, at)
        slope, bed = load(column.slope, at), load(grid.bed_slope, at)
        uu = ww = spread(ZERO)
        for m in range(len(levels.s)):
            near, zx = four(W, m, i), levels.s[m] * slope - bed
            u = along + difference_of(four(psi, m, i)) * per_gap - zx * mean_of(near)
            store(U, (m, i + 2), u)
            uu, ww = uu + levels.weight[m] * u * u, ww + levels.weight[m] * near[2] * near[2]
        on_face = load(Hf, at) * load(grid.gap, at) * uu
        energy += inside * (on_face + load(H, at) * load(grid.width, at) * ww)
    return total(energy)


@subroutine
def _gradient(
    grid: Grid, levels: Levels, column: Column, scratch: Scratch, out: np.ndarray
) -> None:
    """Of the kinetic energy with respect to psi: -F_x + Y_s, with F = w H U and Y = w W - F zx / H."""
    Y, F, G, size = scratch.rows[0], scratch.rows[1], scratch.rows[6], out.shape[1]
    for i in range(0, size, WIDTH):
        height, gap = load(column.face_height, (i,)), load(grid.gap, (i,))
        slope, bed = load(column.slope, (i,)), load(grid.bed_slope, (i,))
        for m in range(len(levels.s)):
            f = levels.weight[m] * height * load(column.U, (m, i))
            store(F, (m, i), f)
            store(G, (m, i), f * (levels.s[m] * slope - bed) * gap)
    for i in range(0, size - 3, WIDTH):
        width, per_H = load(grid.width, (i + 1,)), load(column.per_height, (i + 1,))
        for m in range(len(levels.s)):
            rising = levels.weight[m] * load(column.W, (m, i + 1)) * width
            store(Y, (m, i + 1), rising - mean_of(four(G, m, i)) * per_H)
    for m in range(0, len(levels.slope), 4):
        for i in range(0, size - 3, WIDTH):
            vertical = mixed(levels.slope_t, Y[1:], m, i + 1)
            for j in range(4):  # a row that pads the levels is never read but times zero
                store(out, (m + j, i + 1), vertical[j] - difference_of(four(F, m + j, i)))


@subroutine
def factorise(grid: Grid, levels: Levels, column: Column, scratch: Scratch) -> None:
    """Without the slopes, each vertical mode has -(H psi_x)_x + lambda psi / H, a tridiagonal."""
    pivots, couplings, link = scratch.pivots, scratch.couplings, scratch.lines[1]
    wall = len(link) - GHOSTS - 1
    for i in range(len(link)):
        link[i] = single(1.1) * column.face_height[i] * grid.per_gap[i]  # nearer to fourth order
    link[GHOSTS] = link[wall] = 0
    for j in range(wall - GHOSTS):
        i = j + GHOSTS
        own, vertical = link[i] + link[i + 1], grid.width[i] * column.per_height[i]
        for m in range(len(pivots)):
            pivot = ONE / (own + levels.eigenvalues[m] * vertical - link[i] * couplings[m, i - 1])
            pivots[m, i], couplings[m, i] = pivot, link[i + 1] * pivot


@subroutine
def _eliminate(levels: Levels, scratch: Scratch, r: np.ndarray) -> np.float32:
    """The first half of z = M^-1 r, with the preconditioner M. It already gives r z."""
    q, k, rz = scratch.rows[0], scratch.couplings, spread(ZERO)
    for m in range(0, len(k), 4):
        a = b = c = d = spread(ZERO)
        for i in range(1, r.shape[1], WIDTH):
            own = mixed(levels.shapes_t, r, m, i)
            a = forwards(own[0], load(k, (m, i - 1)), a)
            b = forwards(own[1], load(k, (m + 1, i - 1)), b)
            c = forwards(own[2], load(k, (m + 2, i - 1)), c)
            d = forwards(own[3], load(k, (m + 3, i - 1)), d)
            found = a, b, c, d
            for j in range(4):
                scaled = found[j] * load(scratch.pivots, (m + j, i))  # zero at the ghosts
                store(q, (m + j + 1, i), scaled)
                rz += scaled * found[j]
    return total(rz)


@subroutine
def _substitute(levels: Levels, scratch: Scratch, beta: np.float32, p: np.ndarray) -> None:
    """The second half, which gives the direction p = z + beta p."""
    q, k, size = scratch.rows[0, 1:], scratch.couplings, p.shape[1]
    for m in range(len(k)):
        z = spread(ZERO)
        for i in range(1 + (size - 2) // WIDTH * WIDTH, 0, -WIDTH):
            z = backwards(load(q, (m, i)), load(k, (m, i)), z)
            store(q, (m, i), z)
    for m in range(0, len(k), 4):
        for i in range(1, size, WIDTH):
            found = mixed(levels.shapes, q, m, i)
            for j in range(4):
                store(p, (m + j, i), found[j] + beta * load(p, (m + j, i)))
    for m in range(len(k)):
        mirror_nodes(p[m])


@subroutine
def solve(
    grid: Grid, levels: Levels, column: Column, scratch: Scratch, v: np.ndarray, psi: np.ndarray
) -> int:
    """Improve psi in place and fill the column's velocities. Gives the iterations, or -1."""
    r, p, Up, Wp = scratch.rows[2], scratch.rows[3], scratch.rows[4], scratch.rows[5]
    energy = velocities(grid, levels, column, psi, v, (column.U, column.W))
    count, size, before = len(levels.s) - 1, len(v), ZERO
    for iteration in range(MOST_ITERATIONS):
        _gradient(grid, levels, column, scratch, r)
        rz = _eliminate(levels, scratch, r)
        if rz <= single(1e-30):
            return iteration
        beta, before = rz / before if iteration else ZERO, rz
        _substitute(levels, scratch, beta, p)
        alpha = rz / velocities(grid, levels, column, p, scratch.lines[0], (Up, Wp))
        for field, change in ((psi, p), (column.U, Up), (column.W, Wp)):
            for m in range(count + 1):
                for i in range(0, size, WIDTH):
                    store(field, (m, i), load(field, (m, i)) - alpha * load(change, (m, i)))
        if not alpha > ZERO:
            return -1
        if alpha * rz <= TOLERANCE * TOLERANCE * energy:
            return iteration + 1
    return -1
