"""The impact of a breaking wave on the members under its crest.

Per length it is rho R V^2 Cs(V t / R), with V the breaker's speed normal to the member.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from simulator.loads.loading import Loading, prescribed
from simulator.loads.local.pulses import with_peak
from simulator.loads.strips import Strips
from simulator.structure.mesh import GAUSS
from simulator.waves.water import Water, heading


def goda(tau: np.ndarray) -> np.ndarray:
    """Goda, Haranaka and Kitahata (1966)."""
    return np.pi * (1 - tau)


def wienke(tau: np.ndarray) -> np.ndarray:
    """Wienke and Oumeraci (2005). The jump at tau = 1/8 belongs to the model."""
    early, p = np.maximum(tau, 1e-14), np.maximum(tau, 1 / 8) - 1 / 32
    first = 2 * np.pi - 2 * np.sqrt(early) * np.arctanh(np.sqrt(1 - early / 4))
    second = np.pi / np.sqrt(6 * p) - (8 * p / 3) ** 0.25 * np.arctanh(
        np.sqrt(1 - p * np.sqrt(6 * p))
    )
    return np.where(tau <= 1 / 8, first, second)


def campbell(penetration: np.ndarray) -> np.ndarray:
    """Cs of a cylinder at a penetration over its diameter (DNV-RP-C205, 8.6.3)."""
    return 5.15 * (1 / (1 + 19 * penetration) + 0.107 * penetration)


class Breaker(NamedTuple):
    time: float  # s, of its crest at the origin
    crest: float
    height: float
    celerity: float


class SlamModel(NamedTuple):
    coefficient: Callable[[np.ndarray], np.ndarray]
    end: float  # of V t / R
    speed: float  # V over the celerity
    extent: Callable[[Breaker, float], float]  # m below the crest, given the curling factor

    def duration(self, radius: float, celerity: float) -> float:
        return self.end * radius / (self.speed * celerity)


SLAM_MODELS = {
    "goda": SlamModel(goda, 1.0, 1.0, lambda wave, curling: curling * wave.crest),
    "wienke": SlamModel(wienke, 13 / 32, 1.0, lambda wave, curling: curling * wave.crest),
    "dnv": SlamModel(
        lambda tau: campbell(tau / 2), 1.2 * 13 / 32, 1.2, lambda wave, _: wave.height / 4
    ),
}


def met_at(strips: Strips, direction: float) -> np.ndarray:
    """[point]: how far (m) past the origin a crest is when it meets the tube's front."""
    return strips.position[:, :2] @ heading(direction) - strips.diameter / 2


class Slamming:
    """A `Source` on the strips' points.

    Each step takes the pulse weighted by the hat function that the stepper interpolates with, so
    its impulse and its time are exact at any step. So is its peak, if it spans a few steps.
    """

    def __init__(
        self,
        strips: Strips,
        water: Water,
        direction: float,
        model: SlamModel,
        curling: float,
        breakers: Sequence[Breaker],
        step: float,
    ) -> None:
        self.strips, self.density, self.model, self.curling = strips, water.density, model, curling
        self.breakers, self.step = breakers, step
        self.across = strips.normals[..., :2] @ heading(direction)
        self.travel = met_at(strips, direction)
        self.tau = np.linspace(0, model.end, 2081)
        width = self.tau[1]
        self.once = np.r_[0, np.cumsum(model.coefficient(self.tau[1:] - width / 2)) * width]
        self.twice = np.r_[0, np.cumsum(self.once[1:] + self.once[:-1]) * width / 2]

    def __call__(self, steps: range) -> Loading:
        force = np.zeros((len(self.travel), len(steps)))
        times = np.arange(steps.start - 3, steps.stop + 3) * self.step
        for wave in self.breakers:
            V = self.model.speed * wave.celerity * np.maximum(np.hypot(*self.across.T), 1e-4)
            start = wave.time + self.travel / wave.celerity
            slack = 2 * np.abs(np.diff(start)[::2]).repeat(2)  # for the ends of the strip
            end = start + 2 * self.model.end * self.strips.diameter / 2 / V
            near = ((start - slack < times[-1]) & (end + slack > times[0])).reshape(-1, 2)
            struck = near.any(axis=1) & (np.ptp(self._zone(wave), axis=0) > 0)
            for strip in np.flatnonzero(struck).tolist():
                own = slice(2 * strip, 2 * strip + 2)
                force[own] += self._on_strip(wave, strip, start[own], V[own][0], times)
        return prescribed(self.across[:, :, None] * force[:, None])

    def _zone(self, wave: Breaker) -> np.ndarray:
        """[from and to, strip]: the fractions of each that are struck."""
        bottom, top = self.strips.ends[:, 2].reshape(-1, 2).T
        zone = np.array([[wave.crest - self.model.extent(wave, self.curling)], [wave.crest]])
        return np.clip((zone - bottom) / np.maximum(top - bottom, 1e-9), 0, 1)

    def _on_strip(
        self, wave: Breaker, strip: int, start: np.ndarray, V: float, times: np.ndarray
    ) -> np.ndarray:
        """[its two points, time]. The crest meets a leaning or tapered tube bit by bit, so the
        struck part is taken in pieces that it passes within a step."""
        (low, high), own, dt = (
            self._zone(wave)[:, strip],
            slice(2 * strip, 2 * strip + 2),
            self.step,
        )
        length, delay = self.strips.length[own].sum(), np.sqrt(3) * np.ptp(start)
        count = int(np.clip(np.ceil(2 * delay * (high - low) / dt), 1, 100))
        s = low + (high - low) * (np.arange(count)[:, None] + GAUSS).ravel() / count
        upper = (s - GAUSS[0]) / (GAUSS[1] - GAUSS[0])
        lever = np.array([1 - upper, upper])
        R, since = self.strips.diameter[own] @ lever / 2, times - (start @ lever)[:, None]
        rate = (V / R)[:, None]
        summed = np.interp(rate * since, self.tau, self.twice)
        summed += self.once[-1] * np.maximum(rate * since - self.model.end, 0)
        # Only a tube that is struck all at once has the peak of the pulse.
        rise = max(np.ptp(self.strips.ends[own, 2]), 0.2 * length)
        at_once = max(1 - delay * self.model.extent(wave, self.curling) / rise / dt, 0)
        Cs, onset = np.diff(summed, 2) / (rate * dt) ** 2, np.abs(since[:, 1:-1] - dt) < 1.5 * dt
        Cs = with_peak(Cs, Cs + at_once * onset * (self.model.coefficient(np.zeros(1)) - Cs))
        size = self.density * R * V * self.model.speed * wave.celerity * length * (high - low)
        return lever * size / len(s) @ Cs
