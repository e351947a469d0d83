"""The staggered grid as the kernels take it, with its fourth-order differences and means.

Every row has GHOSTS mirrored values before the first wall, and beyond the second as many more as
fill its last lanes. Face i is on the left of node i.
"""

from math import prod
from typing import Any, NamedTuple

import numpy as np

from simulator.compiled import ZERO, inline, single
from simulator.compiled.lanes import WIDTH, Lanes, aligned, load_whole, padded, slid, spread
from simulator.waves.flume.layout import Layout

GHOSTS = 4
NEAR, FAR = single(27 / 24), single(1 / 24)
MEAN_NEAR, MEAN_FAR = single(9 / 16), single(1 / 16)


class Grid(NamedTuple):
    width: np.ndarray  # m, of each node's cell
    gap: np.ndarray  # m, across each face
    per_width: np.ndarray
    per_gap: np.ndarray
    depth: np.ndarray  # at the nodes
    face_depth: np.ndarray
    bed_slope: np.ndarray  # dh/dx at the faces
    inside: np.ndarray  # 1 at the nodes between the walls, and 0 at their ghosts
    wall: int  # the face of the second wall


def zeros(*shape: int) -> np.ndarray:
    """Rows that start on cache lines, with spare lanes before and after them for the stencils."""
    memory = aligned((prod(shape) + 2 * WIDTH,), single)
    memory[:] = 0
    return memory[WIDTH:-WIDTH].reshape(shape)


def _row(values: np.ndarray, faces: int, mode: Any, **how: Any) -> np.ndarray:
    row = zeros(padded(faces + 2 * GHOSTS))
    row[:] = np.pad(values, (GHOSTS, len(row) - len(values) - GHOSTS), mode, **how)
    return row


def at_nodes(values: np.ndarray) -> np.ndarray:
    return _row(values, len(values) + 1, "symmetric")


def at_faces(values: np.ndarray, odd: bool = False) -> np.ndarray:
    return _row(values, len(values), "reflect", reflect_type="odd" if odd else "even")


def grid_of(layout: Layout) -> Grid:
    def differences(f: np.ndarray) -> np.ndarray:
        return (27 * (f[2:-1] - f[1:-2]) - (f[3:] - f[:-3])) / 24

    x, faces = layout.x, layout.faces
    width = differences(np.pad(faces, 1, "reflect", reflect_type="odd"))
    gap = differences(np.r_[2 * faces[0] - x[1::-1], x, 2 * faces[-1] - x[:-3:-1]])
    depth = np.pad(layout.depth, 2, "symmetric")
    slope = differences(depth) / gap
    return Grid(
        at_nodes(width),
        at_faces(gap),
        at_nodes(1 / width),
        at_faces(1 / gap),
        at_nodes(layout.depth),
        at_faces((9 * (depth[2:-1] + depth[1:-2]) - (depth[3:] + depth[:-3])) / 16),
        at_faces(slope, odd=True),
        _row(np.ones(len(x)), len(faces), "constant"),
        GHOSTS + len(x),
    )


@inline
def _around(f: np.ndarray, i: int) -> tuple:
    """The lanes that start at i - 2 to i + 2. At a row's ends they take in what lies beside it,
    which reaches only the outermost ghosts."""
    a, b, c = load_whole(f, (i - WIDTH,)), load_whole(f, (i,)), load_whole(f, (i + WIDTH,))
    return slid(a, b, 14), slid(a, b, 15), b, slid(b, c, 1), slid(b, c, 2)


@inline
def about_faces(f: np.ndarray, i: int) -> tuple:
    """Of a row at the nodes, the four values around each of the faces from i on."""
    return _around(f, i)[:4]


@inline
def about_nodes(f: np.ndarray, i: int) -> tuple:
    """Of a row at the faces, the four values around each of the nodes from i on."""
    return _around(f, i)[1:]


@inline
def difference_of(f: tuple) -> Lanes:
    return NEAR * (f[2] - f[1]) - FAR * (f[3] - f[0])


@inline
def mean_of(f: tuple) -> Lanes:
    return MEAN_NEAR * (f[2] + f[1]) - MEAN_FAR * (f[3] + f[0])


@inline
def mean(f: np.ndarray, i: int) -> np.float32:
    """Between f[i + 1] and f[i + 2]: at face i + 2 of nodes, or node i + 1 of faces."""
    return mean_of((f[i], f[i + 1], f[i + 2], f[i + 3]))


@inline
def mirror_nodes(f: np.ndarray, wall: int) -> None:
    for i in range(GHOSTS):
        f[GHOSTS - 1 - i] = f[GHOSTS + i]
    for i in range(len(f) - wall):
        f[wall + i] = f[wall - 1 - i]


@inline
def mirror_faces(f: np.ndarray, wall: int) -> None:
    """Of a velocity, which is zero at the walls."""
    f[GHOSTS] = f[wall] = 0
    for i in range(1, GHOSTS + 1):
        f[GHOSTS - i] = -f[GHOSTS + i]
    for i in range(1, len(f) - wall):
        f[wall + i] = -f[wall - i]


@inline
def mixed(matrix: np.ndarray, rows: np.ndarray, m: int, i: int) -> tuple:
    """Rows m to m + 3 of matrix @ rows, from place i on. The matrix is square."""
    a = b = c = d = spread(ZERO)
    for j in range(len(matrix)):
        row = load_whole(rows, (j, i))
        a, b = a + matrix[m, j] * row, b + matrix[m + 1, j] * row
        c, d = c + matrix[m + 2, j] * row, d + matrix[m + 3, j] * row
    return a, b, c, d
