"""The staggered grid as the kernels take it, with its fourth-order differences and means.

Every row has GHOSTS mirrored values beyond each wall. Face i is on the left of node i.
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import ZERO, inline, single
from simulator.compiled.lanes import Lanes, load_whole, spread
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
    bed_slope: np.ndarray  # dh/dx at the faces
    inside: np.ndarray  # 1 at the nodes between the walls, and 0 at their ghosts


def at_nodes(values: np.ndarray) -> np.ndarray:
    return np.pad(values, (GHOSTS, GHOSTS + 1), "symmetric").astype(single)


def at_faces(values: np.ndarray, odd: bool = False) -> np.ndarray:
    return np.pad(values, GHOSTS, "reflect", reflect_type="odd" if odd else "even").astype(single)


def grid_of(layout: Layout) -> Grid:
    def differences(f: np.ndarray) -> np.ndarray:
        return (27 * (f[2:-1] - f[1:-2]) - (f[3:] - f[:-3])) / 24

    x, faces = layout.x, layout.faces
    width = differences(np.pad(faces, 1, "reflect", reflect_type="odd"))
    gap = differences(np.r_[2 * faces[0] - x[1::-1], x, 2 * faces[-1] - x[:-3:-1]])
    slope = differences(np.pad(layout.depth, 2, "symmetric")) / gap
    return Grid(
        at_nodes(width),
        at_faces(gap),
        at_nodes(1 / width),
        at_faces(1 / gap),
        at_nodes(layout.depth),
        at_faces(slope, odd=True),
        np.pad(np.ones(len(x), single), (GHOSTS, GHOSTS + 1)),
    )


@inline
def four(f: np.ndarray, m: int, i: int) -> tuple:
    """The lanes of row m that start at i to i + 3. They may run on into the array's spare end."""
    a, b = load_whole(f, (m, i)), load_whole(f, (m, i + 1))
    return a, b, load_whole(f, (m, i + 2)), load_whole(f, (m, i + 3))


@inline
def difference_of(f: tuple) -> Lanes:
    return NEAR * (f[2] - f[1]) - FAR * (f[3] - f[0])


@inline
def mean_of(f: tuple) -> Lanes:
    return MEAN_NEAR * (f[2] + f[1]) - MEAN_FAR * (f[3] + f[0])


@inline
def difference(f: np.ndarray, i: int) -> np.float32:
    """Between f[i + 1] and f[i + 2], per cell: at face i + 2 of nodes, or node i + 1 of faces."""
    return difference_of((f[i], f[i + 1], f[i + 2], f[i + 3]))


@inline
def mean(f: np.ndarray, i: int) -> np.float32:
    """At the same place as `difference`."""
    return mean_of((f[i], f[i + 1], f[i + 2], f[i + 3]))


@inline
def mirror_nodes(f: np.ndarray) -> None:
    wall = len(f) - GHOSTS - 1
    for i in range(GHOSTS):
        f[GHOSTS - 1 - i], f[wall + i] = f[GHOSTS + i], f[wall - 1 - i]
    f[wall + GHOSTS] = f[wall - 1 - GHOSTS]


@inline
def mirror_faces(f: np.ndarray) -> None:
    """Of a velocity, which is zero at the walls."""
    wall = len(f) - GHOSTS - 1
    f[GHOSTS] = f[wall] = 0
    for i in range(1, GHOSTS + 1):
        f[GHOSTS - i], f[wall + i] = -f[GHOSTS + i], -f[wall - i]


@inline
def mixed(matrix: np.ndarray, rows: np.ndarray, m: int, i: int) -> tuple:
    """Rows m to m + 3 of matrix @ rows, from place i on. The matrix is square."""
    a = b = c = d = spread(ZERO)
    for j in range(len(matrix)):
        row = load_whole(rows, (j, i))
        a, b = a + matrix[m, j] * row, b + matrix[m + 1, j] * row
        c, d = c + matrix[m + 2, j] * row, d + matrix[m + 3, j] * row
    return a, b, c, d
