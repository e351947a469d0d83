"""A potential flow as a few waves of fixed wave number whose amplitudes vary in time.

    eta = Re sum_m N_m(t) exp(i K_m.x)
    phi = Im sum_m U_m(t) / |K_m| cosh |K_m|(z+h) / cosh |K_m|h exp(i K_m.x)

Linear seas, bound waves and steady waves all take this form, so one kernel evaluates them all.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simulator.compiled import LOG2_E, ONE, ZERO, exp2, inline, kernel, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, Lanes, aligned, highest, load, load_whole, spread, store
from simulator.compiled.products import product
from simulator.waves.diffraction import maccamy_fuchs
from simulator.waves.flow import Kinematics
from simulator.waves.series import Series
from simulator.waves.synthesis import Times, synthesise
from simulator.waves.water import Water


class Harmonics(NamedTuple):
    """The spectra of N_m and U_m: each is a sum over j of [m, j] exp(-i omega_j t)."""

    nodes: np.ndarray  # [m, 2], rad/m
    omega: np.ndarray  # [j], rad/s
    repeat: float | None  # s, if the frequencies lie on a grid
    origin: np.ndarray  # [j], m: the elevation at the origin, free of interpolation
    elevation: np.ndarray  # [m, j], m
    velocity: np.ndarray  # [m, j], m/s
    sloping: np.ndarray | None = None  # [m, j], m: the elevation that slopes count, if not all


class Above(NamedTuple):
    """How a field goes on above `ceiling` (m): constant, or with its gradient there if `slope`."""

    ceiling: np.float32
    slope: np.float32


ANALYTIC = Above(single(1e9), ZERO)
CONSTANT = Above(ZERO, ZERO)
EXTRAPOLATED = Above(ZERO, ONE)


class Expansion:
    """Harmonics turned into time series, each when first needed."""

    def __init__(self, harmonics: Harmonics, water: Water, times: Times, delay: float) -> None:
        self.harmonics, self.water, self.times, self.delay = harmonics, water, times, delay
        self.nodes = np.ascontiguousarray(harmonics.nodes, float)
        k = np.maximum(np.hypot(*self.nodes.T), 1e-12)
        bed = np.exp(-2 * k * water.depth) * (k * water.depth < 20)
        self._terms = np.column_stack([k, self.nodes / k[:, None], bed, k * LOG2_E]).astype(single)
        self._scale = 1 / (1 + bed)

    def _series(self, spectra: np.ndarray) -> Series:
        return Series(spectra, self.harmonics.omega, self.harmonics.repeat, self.times, self.delay)

    @cached_property
    def _origin(self) -> np.ndarray:
        _, omega, repeat, origin, *_ = self.harmonics
        return synthesise(origin, omega, repeat, self.times, self.delay).real.copy()

    @cached_property
    def _elevation(self) -> Series:
        return self._series(self.harmonics.elevation)

    @cached_property
    def _sloping(self) -> Series:
        sloping = self.harmonics.sloping
        return self._elevation if sloping is None else self._series(sloping)

    @cached_property
    def _velocity(self) -> Series:
        return self._series(self.harmonics.velocity)

    @cached_property
    def _acceleration(self) -> Series:
        # The rate of change seen drifting with the water, which is what the pressure follows.
        intrinsic = self.harmonics.omega - (self.nodes @ np.array(self.water.drift))[:, None]
        return self._series(-1j * intrinsic * self.harmonics.velocity)

    def elevation(self, steps: range) -> np.ndarray:
        """The surface at the origin [time]."""
        return self._origin[self.times.place(steps)]

    def elevations(self, steps: range, xy: np.ndarray) -> np.ndarray:
        return self.surface(steps, xy)

    def surface(self, steps: range, xy: np.ndarray, slope: np.ndarray | None = None) -> np.ndarray:
        """The surface [point, time], or its slope along a unit vector."""
        if slope is None and not xy.any():
            found = np.empty((len(xy), len(steps)), single)
            found[:] = self.elevation(steps).astype(single)
            return found
        # Conjugate, so that real pairs multiply out.
        phase = _phases(np.ascontiguousarray(xy, float), -self.nodes, np.ones(len(self.nodes)))
        if slope is not None:
            phase *= -1j * (self.nodes @ slope)
        series, first = (self._elevation if slope is None else self._sloping).at(steps)
        rows = series.reshape(2 * len(self.nodes), -1)
        return product(phase.view(single), rows, slice(first, first + len(steps)))

    def field(
        self,
        surface: np.ndarray,
        steps: range,
        xy: np.ndarray,
        z: np.ndarray,
        above: Above,
        gradient: bool = False,
        diameter: np.ndarray | None = None,
    ) -> Kinematics:
        """This field's velocity, local acceleration and gradient at z [point, time]."""
        flow = _under(surface, gradient, aligned)
        self._evaluate(flow, steps, xy, z, above, diameter, False)
        return flow

    def add_to(
        self,
        flow: Kinematics,
        steps: range,
        xy: np.ndarray,
        z: np.ndarray,
        above: Above,
        diameter: np.ndarray | None = None,
    ) -> None:
        """As `field`, added to a flow."""
        self._evaluate(flow, steps, xy, z, above, diameter, True)

    def _evaluate(
        self,
        flow: Kinematics,
        steps: range,
        xy: np.ndarray,
        z: np.ndarray,
        above: Above,
        diameter: np.ndarray | None,
        adding: bool,
    ) -> None:
        phase = felt = _phases(np.ascontiguousarray(xy, float), self.nodes, self._scale)
        if diameter is not None:
            felt = phase.copy()
            felt *= maccamy_fuchs(np.outer(diameter / 2, np.hypot(*self.nodes.T)))
        (U, first), (U_t, _) = self._velocity.at(steps), self._acceleration.at(steps)
        assert z.shape == (len(xy), len(steps))
        where = _Where(self._terms, np.ascontiguousarray(z, single), above, first, adding)

        _add_motion(where, phase, felt, U, U_t, flow.velocity, flow.acceleration)
        if flow.gradient is not None:
            _add_gradient(where, phase, U, flow.gradient)


def still(surface: np.ndarray, gradient: bool) -> Kinematics:
    """Water at rest up to `surface` [point, time], for expansions to add to."""
    return _under(surface, gradient, np.zeros)


def _under(surface: np.ndarray, gradient: bool, make: Callable[..., np.ndarray]) -> Kinematics:
    points, count = surface.shape
    velocity, acceleration = make((2, points, 3, count), single)
    gradients = make((points, 5, count), single) if gradient else None
    return Kinematics(surface, velocity, acceleration, gradients)


@kernel
def _phases(xy: np.ndarray, nodes: np.ndarray, scale: np.ndarray) -> np.ndarray:
    """scale exp(i K.x) as [point, m], from Taylor's series for a quarter of the angle."""
    phases, (cos, sin) = np.empty((len(xy), len(nodes)), np.complex64), np.empty((2, len(xy)))
    x, y = xy[:, 0].copy(), xy[:, 1].copy()
    for m in range(len(nodes)):
        kx, ky = nodes[m, 0] / (2 * np.pi), nodes[m, 1] / (2 * np.pi)
        for p in range(len(xy)):
            turns = kx * x[p] + ky * y[p]
            a = (turns - np.floor(turns + 0.5)) * np.pi / 2
            b = a * a
            s = a * (1 - b / 6 * (1 - b / 20 * (1 - b / 42 * (1 - b / 72))))
            c = 1 - b / 2 * (1 - b / 12 * (1 - b / 30 * (1 - b / 56 * (1 - b / 90))))
            c, s = c * c - s * s, 2 * c * s
            cos[p], sin[p] = c * c - s * s, 2 * c * s
        for p in range(len(xy)):
            phases[p, m] = complex(scale[m] * cos[p], scale[m] * sin[p])
    return phases


class _Where(NamedTuple):
    terms: np.ndarray  # [m]: k, its direction's x and y, exp(-2kh), and k / ln 2
    z: np.ndarray
    above: Above
    first: int  # the place of the first step in the series
    adding: bool  # to what the flow holds


@inline
def _hyperbolic(terms: np.ndarray, m: int, z: Lanes) -> tuple[Lanes, Lanes]:
    """2 exp(-kh) times cosh k(z+h) and sinh k(z+h)."""
    rising = exp2(terms[m, 4] * z)
    falling = terms[m, 3] / rising
    return rising + falling, rising - falling


@inline
def _profiles(terms: np.ndarray, m: int, z: Lanes, above: Above) -> tuple[Lanes, Lanes]:
    """Those, continued as `above` says."""
    height = min(z, above.ceiling)
    cosh, sinh = _hyperbolic(terms, m, height)
    if not above.slope:
        return cosh, sinh
    beyond = terms[m, 0] * (above.slope * (z - height))
    return cosh + beyond * sinh, sinh + beyond * cosh


@inline
def _turned(phase: np.complex64, series: np.ndarray, m: int, n: int) -> tuple[Lanes, Lanes]:
    """An amplitude times exp(i K.x) / (1 + exp(-2kh))."""
    real, imag = load_whole(series, (m, 0, n)), load_whole(series, (m, 1, n))
    return real * phase.real - imag * phase.imag, real * phase.imag + imag * phase.real


@inline
def _put(field: np.ndarray, p: int, n: int, parts: tuple, adding: bool) -> None:
    for i in range(len(parts)):
        store(field, (p, i, n), parts[i] + load(field, (p, i, n)) if adding else parts[i])


@kernel_in_place
def _add_motion(
    where: _Where,
    phase: np.ndarray,
    felt: np.ndarray,
    U: np.ndarray,
    U_t: np.ndarray,
    velocity: np.ndarray,
    acceleration: np.ndarray,
) -> None:
    terms, heights, above, first, adding = where
    in_line = len(terms) > 0  # then the direction can be put in after the sum
    for m in range(len(terms)):
        in_line &= max(abs(terms[m, 1] - terms[0, 1]), abs(terms[m, 2] - terms[0, 2])) <= 2e-7
    for p in range(len(heights)):
        for n in range(0, heights.shape[1], WIDTH):
            z = load(heights, (p, n))
            u = v = w = u_t = v_t = w_t = spread(ZERO)
            if in_line and not (above.slope and highest(z) > above.ceiling):  # as most points are
                height = min(z, above.ceiling)
                for m in range(len(terms)):
                    cosh, sinh = _hyperbolic(terms, m, height)
                    along, up = _turned(phase[p, m], U, m, first + n)
                    along_t, up_t = _turned(felt[p, m], U_t, m, first + n)
                    u, u_t = u + cosh * along, u_t + cosh * along_t
                    w, w_t = w + sinh * up, w_t + sinh * up_t
                x, y = spread(terms[0, 1]), spread(terms[0, 2])
                u, v, u_t, v_t = x * u, y * u, x * u_t, y * u_t
            else:
                for m in range(len(terms)):
                    cosh, sinh = _profiles(terms, m, z, above)
                    along, up = _turned(phase[p, m], U, m, first + n)
                    along_t, up_t = _turned(felt[p, m], U_t, m, first + n)
                    x, y = terms[m, 1] * cosh, terms[m, 2] * cosh
                    u, u_t = u + x * along, u_t + x * along_t
                    v, v_t = v + y * along, v_t + y * along_t
                    w, w_t = w + sinh * up, w_t + sinh * up_t
            _put(velocity, p, n, (u, v, w), adding)
            _put(acceleration, p, n, (u_t, v_t, w_t), adding)


@kernel_in_place
def _add_gradient(where: _Where, phase: np.ndarray, U: np.ndarray, gradient: np.ndarray) -> None:
    terms, heights, above, first, adding = where
    for p in range(len(heights)):
        for n in range(0, heights.shape[1], WIDTH):
            z = load(heights, (p, n))
            xx = xy = xz = yy = yz = spread(ZERO)
            for m in range(len(terms)):
                k, x, y = terms[m, 0], terms[m, 1], terms[m, 2]
                cosh, sinh = _profiles(terms, m, z, above)
                along, up = _turned(phase[p, m], U, m, first + n)
                stretch, shear = -k * cosh * up, k * sinh * along
                xx, xy, yy = xx + x * x * stretch, xy + x * y * stretch, yy + y * y * stretch
                xz, yz = xz + x * shear, yz + y * shear
            _put(gradient, p, n, (xx, xy, xz, yy, yz), adding)
