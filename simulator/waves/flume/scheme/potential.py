"""The flow under a given surface: the potential of least kinetic energy, by conjugate gradients.

With psi the potential less its surface value, H = h + eta and zx the slope of a level:

    W = psi_s / H        U = v + psi_x - zx W        K = sum w H (U^2 + W^2) / 2
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import ONE, ZERO, single, subroutine
from simulator.compiled.lanes import WIDTH, load_whole, spread, store_whole, total
from simulator.compiled.sweeps import backwards, forwards
from simulator.waves.flume.levels import Levels
from simulator.waves.flume.scheme.grid import (
    GHOSTS,
    Grid,
    about_faces,
    about_nodes,
    difference_of,
    mean_of,
    mirror_nodes,
    mixed,
)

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
    for i in range(0, len(eta), WIDTH):
        at, near = (i,), about_faces(eta, i)
        H = load_whole(grid.depth, at) + near[2]
        store_whole(column.height, at, H)
        store_whole(column.per_height, at, ONE / H)
        store_whole(column.face_height, at, load_whole(grid.face_depth, at) + mean_of(near))
        rise = difference_of(near) * load_whole(grid.per_gap, at)
        store_whole(column.slope, at, rise + load_whole(grid.bed_slope, at))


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
            rising, per_height = mixed(levels.slope, psi, m, i), load_whole(per_H, (i,))
            for j in range(4):
                store_whole(W, (m + j + 1, i), rising[j] * per_height)
    energy = spread(ZERO)
    for i in range(0, len(v), WIDTH):
        at = (i,)
        along, per_gap, inside = (
            load_whole(v, at),
            load_whole(grid.per_gap, at),
            load_whole(grid.inside, at),
        )
        slope, bed = load_whole(column.slope, at), load_whole(grid.bed_slope, at)
        uu = ww = spread(ZERO)
        for m in range(len(levels.s)):
            near, zx = about_faces(W[m], i), levels.s[m] * slope - bed
            u = along + difference_of(about_faces(psi[m], i)) * per_gap - zx * mean_of(near)
            store_whole(U, (m, i), u)
            uu, ww = uu + levels.weight[m] * u * u, ww + levels.weight[m] * near[2] * near[2]
        on_face = load_whole(Hf, at) * load_whole(grid.gap, at) * uu
        energy += inside * (on_face + load_whole(H, at) * load_whole(grid.width, at) * ww)
    return total(energy)


@subroutine
def _gradient(
    grid: Grid, levels: Levels, column: Column, scratch: Scratch, out: np.ndarray
) -> None:
    """Of the kinetic energy with respect to psi: -F_x + Y_s, with F = w H U and Y = w W - F zx / H."""
    Y, F, G, size = scratch.rows[0], scratch.rows[1], scratch.rows[6], out.shape[1]
    for i in range(0, size, WIDTH):
        height, gap = load_whole(column.face_height, (i,)), load_whole(grid.gap, (i,))
        slope, bed = load_whole(column.slope, (i,)), load_whole(grid.bed_slope, (i,))
        for m in range(len(levels.s)):
            f = levels.weight[m] * height * load_whole(column.U, (m, i))
            store_whole(F, (m, i), f)
            store_whole(G, (m, i), f * (levels.s[m] * slope - bed) * gap)
    for i in range(0, size, WIDTH):
        width, per_H = load_whole(grid.width, (i,)), load_whole(column.per_height, (i,))
        for m in range(len(levels.s)):
            rising = levels.weight[m] * load_whole(column.W, (m, i)) * width
            store_whole(Y, (m, i), rising - mean_of(about_nodes(G[m], i)) * per_H)
        for m in range(0, len(levels.slope), 4):
            vertical = mixed(levels.slope_t, Y[1:], m, i)
            for j in range(4):  # a row that pads the levels is never read but times zero
                store_whole(out, (m + j, i), vertical[j] - difference_of(about_nodes(F[m + j], i)))


@subroutine
def factorise(grid: Grid, levels: Levels, column: Column, scratch: Scratch) -> None:
    """Without the slopes, each vertical mode has -(H psi_x)_x + lambda psi / H, a tridiagonal."""
    pivots, couplings, link = scratch.pivots, scratch.couplings, scratch.lines[1]
    wall = grid.wall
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
        for i in range(0, r.shape[1], WIDTH):
            own = mixed(levels.shapes_t, r, m, i)
            a = forwards(own[0], load_whole(k, (m, i - 1)), a)
            b = forwards(own[1], load_whole(k, (m + 1, i - 1)), b)
            c = forwards(own[2], load_whole(k, (m + 2, i - 1)), c)
            d = forwards(own[3], load_whole(k, (m + 3, i - 1)), d)
            found = a, b, c, d
            for j in range(4):
                scaled = found[j] * load_whole(scratch.pivots, (m + j, i))  # zero at the ghosts
                store_whole(q, (m + j + 1, i), scaled)
                rz += scaled * found[j]
    return total(rz)


@subroutine
def _substitute(
    levels: Levels, scratch: Scratch, wall: int, beta: np.float32, p: np.ndarray
) -> None:
    """The second half, which gives the direction p = z + beta p."""
    q, k, size = scratch.rows[0, 1:], scratch.couplings, p.shape[1]
    for m in range(len(k)):
        z = spread(ZERO)
        for i in range(size - WIDTH, -1, -WIDTH):
            z = backwards(load_whole(q, (m, i)), load_whole(k, (m, i)), z)
            store_whole(q, (m, i), z)
    for m in range(0, len(k), 4):
        for i in range(0, size, WIDTH):
            found = mixed(levels.shapes, q, m, i)
            for j in range(4):
                store_whole(p, (m + j, i), found[j] + beta * load_whole(p, (m + j, i)))
    for m in range(len(k)):
        mirror_nodes(p[m], wall)


@subroutine
def solve(
    grid: Grid,
    levels: Levels,
    column: Column,
    scratch: Scratch,
    v: np.ndarray,
    psi: np.ndarray,
    tolerance: np.float32,
) -> int:
    """Improve psi in place and fill the column's velocities, until their last correction is within
    the tolerance in the energy's norm. Gives the iterations, or -1."""
    r, p, Up, Wp = scratch.rows[2], scratch.rows[3], scratch.rows[4], scratch.rows[5]
    energy = velocities(grid, levels, column, psi, v, (column.U, column.W))
    count, size, before = len(levels.s) - 1, len(v), ZERO
    for iteration in range(MOST_ITERATIONS):
        _gradient(grid, levels, column, scratch, r)
        rz = _eliminate(levels, scratch, r)
        if rz <= single(1e-30):
            return iteration
        beta, before = rz / before if iteration else ZERO, rz
        _substitute(levels, scratch, grid.wall, beta, p)
        alpha = rz / velocities(grid, levels, column, p, scratch.lines[0], (Up, Wp))
        for field, change in ((psi, p), (column.U, Up), (column.W, Wp)):
            for m in range(count + 1):
                for i in range(0, size, WIDTH):
                    store_whole(
                        field,
                        (m, i),
                        load_whole(field, (m, i)) - alpha * load_whole(change, (m, i)),
                    )
        if not alpha > ZERO:
            return -1
        if alpha * rz <= tolerance * tolerance * energy:
            return iteration + 1
    return -1
