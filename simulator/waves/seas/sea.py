"""An Airy wave or irregular sea, to first or second order, with its kinematics."""

from copy import copy
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from simulator.compiled import single
from simulator.waves.bound.long_crested import ConvolvedWaves
from simulator.waves.bound.sharma_dean import PairedWaves
from simulator.waves.bound.short_crested import SpreadWaves
from simulator.waves.expansion import CONSTANT, Expansion, Harmonics
from simulator.waves.flow import Kinematics
from simulator.waves.linear.basis import interpolating_basis
from simulator.waves.linear.components import Components
from simulator.waves.seas.stretching import KINEMATICS, Stretching
from simulator.waves.synthesis import Times
from simulator.waves.water import Water, heading, intrinsic_frequency, wave_number


class Sea:
    """Linear components in water, prepared for the columns at `positions` [point, 2] (m).

    The flow is accurate at those positions and between close ones. Only the `interacting`
    components make bound waves, and `diameters` are those that may diffract. Of a measured
    surface, only the share `flowing` [component] moves the water, and the amplitudes `carried`
    are bound waves, which its linear part leaves out.
    Preparing is the slow part; `with_amplitude` reuses it.
    """

    def __init__(
        self,
        components: Components,
        water: Water,
        kinematics: str = "wheeler",
        positions: ArrayLike = ((0.0, 0.0),),
        interacting: slice = slice(None),
        diameters: ArrayLike = (),
        flowing: np.ndarray | None = None,
        carried: np.ndarray | None = None,
    ) -> None:
        self.flowing, self.carried = flowing, carried
        self.components, self.water, self.interacting = components, water, interacting
        self.stretching = KINEMATICS[kinematics]
        self.hs = components.hs
        xy = np.asarray(positions, float).reshape(-1, 2)
        k = wave_number(components.omega, water, components.direction)
        vectors = k[:, None] * heading(components.direction)
        typical = float(np.average(k, weights=components.variance + 1e-300))
        self.basis = interpolating_basis(vectors, xy, water.depth, typical, diameters, water)
        self.velocity_per_amplitude = water.gravity * k / intrinsic_frequency(k, water)
        self.bound: ConvolvedWaves | SpreadWaves | PairedWaves | None = None
        if self.stretching.second_order:
            band = components.part(interacting)
            if band.repeat is not None and band.long_crested:
                self.bound = ConvolvedWaves(band, water, xy)
            elif band.repeat is not None:
                self.bound = SpreadWaves(band, vectors[interacting], water, xy)
            else:
                self.bound = PairedWaves(band.omega, vectors[interacting], water, xy)

    def with_amplitude(self, amplitude: np.ndarray) -> "Sea":
        """The same frequencies and directions with other complex amplitudes (m)."""
        sea = copy(self)
        sea.components = self.components.with_amplitude(amplitude)
        vars(sea).pop("orders", None)
        return sea

    @cached_property
    def orders(self) -> list[Harmonics]:
        """The linear waves and then, with second-order kinematics, the bound waves."""
        amplitude = self.components.amplitude
        linear = self._free(amplitude)
        if self.flowing is not None:
            linear = linear._replace(
                velocity=linear.velocity * self.flowing, sloping=linear.elevation * self.flowing
            )
        if self.bound is None:
            return [linear]
        return [linear, self.bound.harmonics(amplitude[self.interacting])]

    def _free(self, amplitude: np.ndarray) -> Harmonics:
        omega, repeat = self.components.omega, self.components.repeat
        elevation = self.basis.weights * amplitude
        velocity = elevation * self.velocity_per_amplitude
        return Harmonics(self.basis.nodes, omega, repeat, amplitude, elevation, velocity)

    def flow(self, times: Times, delay: float = 0.0) -> "SeaFlow":
        """The flow over `times`, late by `delay` (s)."""
        orders = [Expansion(order, self.water, times, delay) for order in self.orders]
        if self.flowing is None and self.carried is None:
            return SeaFlow(orders, self.stretching, self.hs)
        amplitude = self.components.amplitude - (0 if self.carried is None else self.carried)
        free = self._free(amplitude * (1 if self.flowing is None else self.flowing))
        return SeaFlow(orders, self.stretching, self.hs, Expansion(free, self.water, times, delay))


class SeaFlow:
    """The `Flow` of a sea. Its acceleration is the local one, stretched as the velocity is."""

    def __init__(
        self,
        orders: list[Expansion],
        stretching: Stretching,
        hs: float,
        free: Expansion | None = None,
    ) -> None:
        self.free = free or orders[0]
        self.orders, self.stretching, self.hs = orders, stretching, hs

    def linear_part(self) -> "SeaFlow":
        """The first-order sea, extrapolated above z = 0."""
        return SeaFlow([self.free], KINEMATICS["extrapolated"], self.hs)

    def elevation(self, steps: range) -> np.ndarray:
        return sum((order.elevation(steps) for order in self.orders), np.zeros(len(steps)))

    def elevations(self, steps: range, xy: np.ndarray) -> np.ndarray:
        return np.sum([order.surface(steps, xy) for order in self.orders], axis=0)

    def surface(self, steps: range, xy: np.ndarray, slope: np.ndarray | None = None) -> np.ndarray:
        if self.stretching.surface_order == 0:
            return np.zeros((len(xy), len(steps)), single)
        surface = self.orders[0].surface(steps, xy, slope)
        if self.stretching.surface_order == 2:
            surface += self.orders[1].surface(steps, xy, slope)
        return surface

    def sample(
        self,
        steps: range,
        xy: np.ndarray,
        z: np.ndarray,
        gradient: bool = False,
        diameter: np.ndarray | None = None,
    ) -> Kinematics:
        surface, linear = self.surface(steps, xy), self.orders[0]
        height = self.stretching.mapping(z, surface, float(linear.water.depth), self.hs)
        flow = linear.field(surface, steps, xy, height, self.stretching.above, gradient, diameter)
        if self.stretching.field_order == 2:
            self.orders[1].add_to(flow, steps, xy, height, CONSTANT)
        return flow
