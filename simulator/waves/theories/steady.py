"""A periodic wave of permanent form, whichever theory gave its Fourier coefficients."""

from dataclasses import dataclass

import numpy as np

from simulator.waves.expansion import ANALYTIC, Expansion, Harmonics
from simulator.waves.flow import Kinematics, convective_acceleration
from simulator.waves.synthesis import Times
from simulator.waves.water import Water, heading


@dataclass(frozen=True, eq=False)
class SteadyWave:
    """With theta = k x - omega t and j from 1, so that the crest is at the origin at t = 0:

        eta = sum elevation[j] cos(j theta)
        u = sum velocity[j] cosh jk(z+h) / cosh jkh cos(j theta)

    The period (s) is the one seen at a fixed point. The water's drift is not in u.
    """

    period: float
    wave_number: float
    elevation: np.ndarray
    velocity: np.ndarray
    water: Water
    direction: float = 0.0

    @property
    def length(self) -> float:
        return 2 * np.pi / self.wave_number

    @property
    def celerity(self) -> float:
        return self.length / self.period

    @property
    def crest(self) -> float:
        return float(self.profile(0.0))

    @property
    def trough(self) -> float:
        """The lowest elevation (m), which is negative."""
        return float(self.profile(np.pi))

    @property
    def height(self) -> float:
        return self.crest - self.trough

    @property
    def orders(self) -> np.ndarray:
        return np.arange(1, len(self.elevation) + 1)

    def profile(self, theta: np.ndarray | float) -> np.ndarray:
        """The elevation (m) at phases in radians."""
        return np.cos(np.multiply.outer(theta, self.orders)) @ self.elevation

    def flow(self, times: Times, delay: float = 0.0) -> "SteadyFlow":
        """The flow over `times`, with the crest at the origin at t = `delay` (s)."""
        nodes = np.outer(self.orders * self.wave_number, heading(self.direction))
        omega = self.orders * 2 * np.pi / self.period
        eta = self.elevation.astype(complex)
        harmonics = Harmonics(nodes, omega, None, eta, np.diag(eta), np.diag(self.velocity))
        return SteadyFlow(harmonics, self.water, times, delay)


class SteadyFlow(Expansion):
    """The `Flow` of a steady wave: valid up to its own surface, with the total acceleration."""

    def sample(
        self,
        steps: range,
        xy: np.ndarray,
        z: np.ndarray,
        gradient: bool = False,
        diameter: np.ndarray | None = None,
    ) -> Kinematics:
        # The series diverges far above the crest, where nothing is wet.
        crest = np.float32(self.harmonics.origin.real.sum())
        above = ANALYTIC._replace(ceiling=crest)
        flow = self.field(self.surface(steps, xy), steps, xy, z, above, gradient=True)
        assert flow.gradient is not None
        if gradient:
            return flow
        total = flow.acceleration + convective_acceleration(flow.velocity, flow.gradient)
        return Kinematics(flow.surface, flow.velocity, total)
