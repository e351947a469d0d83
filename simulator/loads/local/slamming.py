"""The impact of a breaking wave on the members under its crest.

Per length it is rho R V^2 Cs(V t / R), with V the breaker's speed normal to the member.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from simulator.loads.loading import Loading, prescribed
from simulator.loads.local.pulses import Pieces, Pulse, raise_sample, with_peak
from simulator.loads.strips import Strips
from simulator.structure.bracing import straight_lines
from simulator.structure.mesh import GAUSS
from simulator.waves.synthesis import overlap
from simulator.waves.water import Water, heading

GLANCING = 0.01  # the sine of a tube's angle to the waves below which its slam is left out
NOTABLE = 0.8  # of the highest sum of the tubes' slams, from which a peak of that sum is restored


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


class _Strike(NamedTuple):
    """A breaker's load on one straight tube."""

    points: np.ndarray
    first: int  # its first step
    force: np.ndarray  # [point, time], N
    peak: np.ndarray  # [time], N: the largest true force on the tube near each step
    pieces: Pieces
    facing: float  # the share of its force that acts along the waves


class Slamming:
    """A `Source` on the strips' points.

    Each step takes the pulse weighted by the hat function that the stepper interpolates with, so
    its impulse and its time are exact at any step. If it spans a few steps, so is the peak on each
    straight tube, and that of their sum is reached.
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
        across = strips.normals[..., :2] @ heading(direction)
        self.travel = strips.position[:, :2] @ heading(direction) - strips.diameter / 2
        self._facing = np.hypot(*across[::2].T)
        self._direction = across / np.maximum(self._facing, GLANCING).repeat(2)[:, None]
        self._line = straight_lines(strips.frame)[strips.member[::2]]
        self.pulse = Pulse(model.coefficient, model.end)
        spans = [self._span(wave, self._struck(self._zone(wave))) for wave in breakers]
        self._spans = np.reshape(spans, (-1, 2))
        self._striking: dict[int, list[_Strike]] = {}  # by breaker

    def __call__(self, steps: range) -> Loading:
        force = np.zeros((len(self.travel), len(steps)))
        near = (self._spans[:, 0] < steps.stop) & (self._spans[:, 1] > steps.start)
        self._striking = {
            n: self._striking[n] if n in self._striking else self._strikes(self.breakers[n])
            for n in np.flatnonzero(near).tolist()
        }
        for points, first, own, *_ in chain(*self._striking.values()):
            place, part = overlap(steps, range(first, first + own.shape[1]))
            force[points, place] += own[:, part]
        return prescribed(self._direction[:, :, None] * force[:, None])

    def _zone(self, wave: Breaker) -> np.ndarray:
        """[from and to, strip]: the fractions of each that are struck."""
        bottom, top = self.strips.ends[:, 2].reshape(-1, 2).T
        zone = np.array([[wave.crest - self.model.extent(wave, self.curling)], [wave.crest]])
        return np.clip((zone - bottom) / np.maximum(top - bottom, 1e-9), 0, 1)

    def _struck(self, zone: np.ndarray) -> np.ndarray:
        return np.flatnonzero((np.ptp(zone, axis=0) > 0) & (self._facing > GLANCING))

    def _span(self, wave: Breaker, struck: np.ndarray) -> tuple[int, int]:
        """The steps from well before the first onset on strips to well after the last pulse."""
        if not len(struck):
            return 0, 0
        met, D = (each.reshape(-1, 2)[struck] for each in (self.travel, self.strips.diameter))
        slack = np.ptp(met, axis=1)  # for the ends of a strip
        # How far (m) the crest travels in twice the time of a pulse.
        pulse = self.model.duration(1, 1) * D.max(axis=1) / self._facing[struck]
        reach = np.min(met.min(axis=1) - slack), np.max(met.max(axis=1) + slack + pulse)
        first, last = np.floor((wave.time + np.array(reach) / wave.celerity) / self.step)
        return int(first) - 3, int(last) + 5

    def _strikes(self, wave: Breaker) -> list[_Strike]:
        struck = self._struck(zone := self._zone(wave))
        strikes = [
            self._strike(wave, struck[self._line[struck] == line], zone)
            for line in np.unique(self._line[struck])
        ]
        if len(strikes) > 1:
            self._restore_common_peaks(wave, strikes)
        return strikes

    def _restore_common_peaks(self, wave: Breaker, strikes: list[_Strike]) -> None:
        """Tubes that are met within a few steps of each other have their highest samples at
        different steps, so their sum falls short of its true peaks."""
        first = min(each.first for each in strikes)
        summed, bound = np.zeros((2, max(each.first + len(each.peak) for each in strikes) - first))
        for each in strikes:
            place = slice(each.first - first, each.first - first + len(each.peak))
            summed[place] += each.facing * each.force.sum(axis=0)
            bound[place] += each.facing * each.peak
        kinks = np.concatenate([each.pieces.kinks for each in strikes])
        nearest = np.rint((wave.time + kinks) / self.step).astype(int) - first
        doubtful = bound[nearest] > NOTABLE * summed.max()
        true = np.array([s.facing * self.pulse.force(s.pieces, kinks[doubtful]) for s in strikes])
        for kink in np.argsort(true.sum(axis=0), kind="stable"):  # the highest last, as others pay
            own, n = true[:, kink], nearest[doubtful][kink]
            if own.sum() <= 1.0001 * summed[n - 1 : n + 3].max():
                continue
            n += summed[n : n + 3].argmax()
            acting = [
                (s, first + n - s.first, f) for s, f in zip(strikes, own, strict=True) if f > 0
            ]
            lacking = np.array([max(f - s.facing * s.force[:, at].sum(), 0) for s, at, f in acting])
            lacking *= (own.sum() - summed[n]) / lacking.sum()
            for (each, at, _), gain in zip(acting, lacking, strict=True):
                added = raise_sample(each.force, at, gain / each.facing)
                summed[each.first - first :][: len(added)] += each.facing * added

    def _strike(self, wave: Breaker, struck: np.ndarray, zone: np.ndarray) -> _Strike:
        first, stop = self._span(wave, struck)
        times = np.arange(first - 3, stop + 3) * self.step - wave.time
        force = np.vstack([self._averaged(wave, n, zone[:, n], times) for n in struck])
        halves = [self._pieces(wave, n, zone[:, n], np.array([0.25, 0.75]))[0] for n in struck]
        peak = self.pulse.peaks(pieces := Pieces(*np.hstack(halves)), times[1:-1], self.step)
        summed = force.sum(axis=0)
        raised = with_peak(summed[None], peak) / np.maximum(summed[2:-2], 1e-9 * summed.max())
        points = (2 * struck[:, None] + np.arange(2)).ravel()
        facing = self._facing[struck].mean()
        return _Strike(points, first, force[:, 2:-2] * raised, peak[2:-2], pieces, facing)

    def _pieces(
        self, wave: Breaker, strip: int, zone: np.ndarray, at: np.ndarray
    ) -> tuple[Pieces, np.ndarray]:
        """Equal parts that stand `at` fractions of a strip's struck length, with times from the
        breaker's; and the shares [its two points, piece] of their loads."""
        own, share = slice(2 * strip, 2 * strip + 2), np.ptp(zone) / len(at)
        upper = (zone[0] + np.ptp(zone) * at - GAUSS[0]) / (GAUSS[1] - GAUSS[0])
        lever, start = np.array([1 - upper, upper]), self.travel[own] / wave.celerity
        R = self.strips.diameter[own] @ lever / 2
        V = self.model.speed * wave.celerity * self._facing[strip]
        size = self.density * R * V**2 * self.strips.length[own].sum() * share
        delay = np.full(len(at), np.sqrt(3) * np.ptp(start) * share)
        return Pieces(start @ lever, V / R, size, delay), lever

    def _averaged(
        self, wave: Breaker, strip: int, zone: np.ndarray, times: np.ndarray
    ) -> np.ndarray:
        """[its two points, time]. The crest meets a leaning or tapered tube bit by bit, so it is
        taken in pieces that pass within a step, or within a hundredth of a long pulse."""
        whole, _ = self._pieces(wave, strip, zone, np.array([0.5]))
        resolved = max(self.step, self.model.end / whole.rate[0] / 100)
        count = int(np.clip(np.ceil(2 * whole.delay[0] / resolved), 1, 100))
        at = (np.arange(count)[:, None] + GAUSS).ravel() / count
        pieces, lever = self._pieces(wave, strip, zone, at)
        return lever @ self.pulse.averaged(pieces, times, self.step)
