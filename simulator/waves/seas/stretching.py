"""The ways to carry a sea's kinematics, which theory gives below z = 0, up to the surface."""

from collections import ChainMap
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from simulator.compiled import ONE, ZERO, kernel, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, aligned, load, store
from simulator.waves.expansion import CONSTANT, EXTRAPOLATED, Above

DELTA = single(0.3)

# (z, surface, depth, hs) to the height at which the field is read; arrays are [point, time].
Mapping = Callable[[np.ndarray, np.ndarray, float, float], np.ndarray]


def unstretched(z: np.ndarray, eta: np.ndarray, depth: float, hs: float) -> np.ndarray:
    return z


def wheeler(z: np.ndarray, eta: np.ndarray, depth: float, hs: float) -> np.ndarray:
    """Wheeler (1970): the water column, whatever its height, maps onto -h to 0."""
    z, eta = np.ascontiguousarray(z, single), np.ascontiguousarray(eta, single)
    _wheeler(z, eta, single(depth), stretched := aligned(z.shape, single))
    return stretched


@kernel_in_place
def _wheeler(z: np.ndarray, eta: np.ndarray, h: np.float32, stretched: np.ndarray) -> None:
    for p in range(z.shape[0]):
        for n in range(0, z.shape[1], WIDTH):
            surface = load(eta, (p, n))
            column = max(ONE + surface * (ONE / h), single(1e-3))
            store(stretched, (p, n), max((load(z, (p, n)) - surface) / column, -h))


@kernel
def delta(z: np.ndarray, eta: np.ndarray, depth: float, hs: float) -> np.ndarray:
    """Rodenbusch and Forristall (1986): under crests, -Ds to eta maps onto -Ds to 0.3 eta."""
    Ds = single(max(min(hs / 2, depth), 1e-9))
    stretched = np.empty_like(z)
    for p in range(z.shape[0]):
        for n in range(z.shape[1]):
            crest = max(eta[p, n], ZERO)
            squeezed = (z[p, n] + Ds) * (DELTA * crest + Ds) / (crest + Ds) - Ds
            stretched[p, n] = min(z[p, n], squeezed) if z[p, n] > -Ds else z[p, n]
    return stretched


class Stretching(NamedTuple):
    """One `kinematics` of a case."""

    surface_order: int  # members are loaded up to 0, eta1 or eta1 + eta2
    field_order: int  # u1, or u1 + u2; u2 is always constant above z = 0
    above: Above = CONSTANT  # how u1 goes on above z = 0
    mapping: Mapping = unstretched

    @property
    def second_order(self) -> bool:
        return 2 in (self.surface_order, self.field_order)

    @property
    def amplifies(self) -> bool:
        """Whether short waves count for more in a crest than they do at still water."""
        return self.second_order or bool(self.surface_order and self.mapping is not wheeler)


KINEMATICS: dict[str, Stretching] = {
    "linear": Stretching(0, 1),
    "second-order": Stretching(0, 2),
    "constant": Stretching(1, 1),
    "wheeler": Stretching(1, 1, mapping=wheeler),
    "extrapolated": Stretching(1, 1, EXTRAPOLATED),
    "delta": Stretching(1, 1, EXTRAPOLATED, delta),
    "second-order-extrapolated": Stretching(1, 2, EXTRAPOLATED),
    "wheeler-second-order": Stretching(2, 1, mapping=wheeler),
    "stansberg": Stretching(2, 2, EXTRAPOLATED),
}

# A case can also have the flume's, which is of every order and needs no stretching.
FULLY_NONLINEAR = "fully-nonlinear"
ALL_KINEMATICS = ChainMap({FULLY_NONLINEAR: Stretching(3, 3)}, KINEMATICS)
