"""Morison's equation, normal to a member of any inclination. Each term is one pass over the strips."""

import numpy as np

from simulator.compiled import inline, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, Lanes, aligned, load, store
from simulator.loads.immersion import Immersion, Inertia, LoadModel
from simulator.loads.loading import resisted
from simulator.loads.strips import normal_parts
from simulator.loads.wetting import Wetting, settled, wet_weight


def inertia(immersion: Immersion) -> Inertia:
    """rho A Cm a_n. The added mass's reaction to the member's own motion is in the mass matrix."""
    body, a = immersion.body, np.ascontiguousarray(immersion.kinematics.acceleration, single)
    force = aligned((len(a), 2, a.shape[2]), single)
    mass = (body.cm * body.displaced).astype(single)
    _inertia(immersion.wetting, body.strips.single_normals, mass, a, force)
    return Inertia(force)


def add_drag(immersion: Immersion, force: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Add rho Cd D |u_n| u_n / 2 to a force. Returns the `velocity` and `drag` of a `Loading`."""
    body, u = immersion.body, np.ascontiguousarray(immersion.kinematics.velocity, single)
    normal, drag = aligned(force.shape, single), aligned(immersion.wetting.z.shape, single)
    whole = body.drag.astype(single)
    _add_drag(immersion.wetting, body.strips.single_normals, whole, u, force, normal, drag)
    return normal, drag


@inline
def _settled(wetting: Wetting, p: int, n: int, low: tuple, high: tuple) -> tuple:
    """Forces on the sliding points p and p + 1 of a strip, as [axis][point] on its fixed ones."""
    first, second = load(wetting.place, (p, n)), load(wetting.place, (p + 1, n))
    return settled(low[0], high[0], first, second), settled(low[1], high[1], first, second)


@inline
def _times(size: Lanes, vector: tuple) -> tuple:
    return size * vector[0], size * vector[1]


@kernel_in_place
def _inertia(
    wetting: Wetting, normals: np.ndarray, mass: np.ndarray, a: np.ndarray, force: np.ndarray
) -> None:
    for p in range(0, len(force), 2):
        for n in range(0, force.shape[2], WIDTH):
            low = _times(wet_weight(wetting, mass, p, n), normal_parts(normals, a, p, n))
            high = _times(wet_weight(wetting, mass, p + 1, n), normal_parts(normals, a, p + 1, n))
            fixed = _settled(wetting, p, n, low, high)
            for axis in range(2):
                for q in range(2):
                    store(force, (p + q, axis, n), fixed[axis][q])


@kernel_in_place
def _add_drag(
    wetting: Wetting,
    normals: np.ndarray,
    whole: np.ndarray,
    u: np.ndarray,
    force: np.ndarray,
    normal: np.ndarray,
    drag: np.ndarray,
) -> None:
    for p in range(0, len(force), 2):
        for n in range(0, force.shape[2], WIDTH):
            for q in range(p, p + 2):
                u1, u2 = normal_parts(normals, u, q, n)
                store(normal, (q, 0, n), u1)
                store(normal, (q, 1, n), u2)
                store(drag, (q, n), wet_weight(wetting, whole, q, n))
            low, high = resisted(drag, normal, p, n), resisted(drag, normal, p + 1, n)
            fixed = _settled(wetting, p, n, low, high)
            for axis in range(2):
                for q in range(2):
                    store(force, (p + q, axis, n), load(force, (p + q, axis, n)) + fixed[axis][q])


MORISON = LoadModel(inertia)
