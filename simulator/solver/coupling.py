"""What the points' velocity adds to their drag, in the step of the modes.

A load comes with time along its rows, but a step needs all points at one time. So a `tile`
[step, field, point] holds some steps of it, transposed. `shapes` are [mode, axis, point].
"""

import numpy as np

from simulator.compiled import ZERO, inline, single, subroutine
from simulator.compiled.lanes import (
    WIDTH,
    aligned,
    load,
    load_whole,
    padded,
    spread,
    store,
    total,
)
from simulator.compiled.squares import transpose
from simulator.loads.loading import Loading
from simulator.solver.integrator import motion_load

U1, U2, DRAG, DAMPING = range(4)  # the fields


def empty_tile(loading: Loading) -> np.ndarray:
    fields = DAMPING + (loading.damping is not None)
    return aligned((WIDTH, fields, padded(len(loading.force))), single)


@subroutine
def fill(
    tile: np.ndarray, velocity: np.ndarray, drag: np.ndarray, damping: np.ndarray, n: int
) -> None:
    """With the steps from n on."""
    for p in range(0, tile.shape[2], WIDTH):
        for axis in range(2):
            transpose(velocity, (p, axis, n), tile, (0, axis, p))
        for field in range(DRAG, tile.shape[1]):
            transpose(drag if field == DRAG else damping, (p, n), tile, (0, field, p))


@inline
def couple(tile: np.ndarray, i: int, shapes: np.ndarray, rates: np.ndarray) -> None:
    """Put what the motion adds to the load in the place of the flow's velocity."""
    for p in range(0, tile.shape[2], WIDTH):
        v1 = v2 = spread(ZERO)
        for m in range(len(rates)):
            v1 += rates[m] * load_whole(shapes, (m, 0, p))
            v2 += rates[m] * load_whole(shapes, (m, 1, p))
        u1, u2 = load_whole(tile, (i, U1, p)), load_whole(tile, (i, U2, p))
        damping = load_whole(tile, (i, DAMPING, p)) if tile.shape[1] > DAMPING else spread(ZERO)
        f1, f2 = motion_load(u1, u2, v1, v2, load_whole(tile, (i, DRAG, p)), damping)
        store(tile, (i, U1, p), f1)
        store(tile, (i, U2, p), f2)


@inline
def modal_loads(tile: np.ndarray, i: int, shapes: np.ndarray, loads: np.ndarray) -> None:
    """Of what `couple` left, three modes at a time."""
    last = len(loads) - 1
    for j in range(0, len(loads), 3):
        k, l = min(j + 1, last), min(j + 2, last)
        a = b = c = d = e = f = spread(ZERO)
        for p in range(0, tile.shape[2], WIDTH):
            f1, f2 = load_whole(tile, (i, U1, p)), load_whole(tile, (i, U2, p))
            a, b = a + f1 * load_whole(shapes, (j, 0, p)), b + f2 * load_whole(shapes, (j, 1, p))
            c, d = c + f1 * load_whole(shapes, (k, 0, p)), d + f2 * load_whole(shapes, (k, 1, p))
            e, f = e + f1 * load_whole(shapes, (l, 0, p)), f + f2 * load_whole(shapes, (l, 1, p))
        loads[j], loads[k], loads[l] = total(a + b), total(c + d), total(e + f)


@subroutine
def drain(tile: np.ndarray, force: np.ndarray, n: int, coupled: np.ndarray) -> None:
    """Add what `couple` left to the force, from step n on."""
    for first in range(0, len(force), WIDTH):
        for axis in range(2):
            transpose(tile, (0, axis, first), coupled, (first, axis, n))
            for p in range(first, min(first + WIDTH, len(force))):
                store(
                    coupled, (p, axis, n), load(force, (p, axis, n)) + load(coupled, (p, axis, n))
                )
