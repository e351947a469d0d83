"""A flow that passes from a sea to a steady wave and back."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from simulator.compiled import single
from simulator.waves.flow import Flow, Kinematics, Wave
from simulator.waves.reduced import ReducedWave
from simulator.waves.synthesis import Times
from simulator.waves.theories.steady import SteadyWave
from simulator.waves.water import heading


@dataclass(frozen=True, eq=False)
class Blend:
    """A `Wave`: `steady` with its crest at the origin at `crest_time`, inside `sea`.

    It has full weight within half a period of `centre`, and none beyond a further `taper`
    periods. The window travels with the wave, to points as far as `radius` (m) from the origin.
    After it, the sea is late by `opening` (s).
    """

    sea: Wave
    steady: SteadyWave
    crest_time: float
    centre: float
    taper: float
    opening: float
    radius: float
    kinematics_factor: float = 1.0  # of the steady wave

    @property
    def half_width(self) -> float:
        return (0.5 + self.taper) * self.steady.period

    def weight(self, offset: np.ndarray) -> np.ndarray:
        """The steady wave's weight at times (s) from the centre."""
        beyond = np.abs(offset) / self.steady.period - 0.5
        if self.taper == 0:
            return (beyond <= 0).astype(float)
        return 0.5 + 0.5 * np.cos(np.pi * np.clip(beyond / self.taper, 0, 1))

    def flow(self, times: Times, delay: float = 0.0) -> "BlendedFlow":
        return BlendedFlow(self, times, delay)


class BlendedFlow:
    """Each field is blended at the same relative height in its own water column."""

    def __init__(self, blend: Blend, times: Times, delay: float) -> None:
        self.blend, self.step, self.centre = blend, times.step, blend.centre + delay
        travel = blend.radius / blend.steady.celerity + times.step
        start, end = (self.centre + sign * (blend.half_width + travel) for sign in (-1, 1))
        self.event = times.between(start, end)
        self.steady = ReducedWave(blend.steady, blend.kinematics_factor).flow(
            self.event, blend.crest_time + delay
        )
        if blend.opening:
            self.before: Flow = blend.sea.flow(times.between(-np.inf, end), delay)
            self.after: Flow = blend.sea.flow(times.between(start, np.inf), delay + blend.opening)
        else:
            self.before = self.after = blend.sea.flow(times, delay)

    def _pieces(self, steps: range) -> tuple[range, range, range]:
        """The steps before, in and after the event."""
        first, stop = (
            min(max(n - steps.start, 0), len(steps))
            for n in (self.event.steps.start, self.event.steps.stop)
        )
        return steps[:first], steps[first:stop], steps[stop:]

    def _shares(self, steps: range, xy: np.ndarray) -> list[tuple[Flow, np.ndarray]]:
        """The three flows, each with its weight [point, time] in the event."""
        steady = self.blend.steady
        arrival = self.centre + xy @ heading(steady.direction) / steady.celerity
        offset = Times(self.step, steps).values - arrival[:, None]
        b = self.blend.weight(offset)
        return [
            (self.before, (1 - b) * (offset < 0)),
            (self.steady, b),
            (self.after, (1 - b) * (offset >= 0)),
        ]

    def _mixed(
        self, steps: range, xy: np.ndarray, read: Callable[[Flow, range], np.ndarray]
    ) -> np.ndarray:
        early, event, late = self._pieces(steps)
        pieces = [read(self.before, early)] if early else []
        if event:
            parts = [(read(flow, event), weight) for flow, weight in self._shares(event, xy)]
            pieces.append(np.sum([v * w.astype(v.dtype) for v, w in parts], axis=0))
        if late:
            pieces.append(read(self.after, late))
        return _joined(pieces)

    def elevation(self, steps: range) -> np.ndarray:
        return self._mixed(steps, np.zeros((1, 2)), lambda f, some: f.elevation(some)[None])[0]

    def elevations(self, steps: range, xy: np.ndarray) -> np.ndarray:
        return self._mixed(steps, xy, lambda flow, some: flow.elevations(some, xy))

    def surface(self, steps: range, xy: np.ndarray, slope: np.ndarray | None = None) -> np.ndarray:
        return self._mixed(steps, xy, lambda flow, some: flow.surface(some, xy, slope))

    def sample(
        self,
        steps: range,
        xy: np.ndarray,
        z: np.ndarray,
        gradient: bool = False,
        diameter: np.ndarray | None = None,
    ) -> Kinematics:
        readers = (self.before.sample, self._sample_event, self.after.sample)
        pieces = [
            read(
                some,
                xy,
                np.ascontiguousarray(z[:, some.start - steps.start : some.stop - steps.start]),
                gradient,
                diameter,
            )
            for read, some in zip(readers, self._pieces(steps), strict=True)
            if some
        ]
        return Kinematics(*(_joined(list(field)) for field in _fields(pieces)))

    def _sample_event(
        self,
        steps: range,
        xy: np.ndarray,
        z: np.ndarray,
        gradient: bool,
        diameter: np.ndarray | None,
    ) -> Kinematics:
        h, surface = single(self.blend.steady.water.depth), self.surface(steps, xy)
        relative = (z + h) / np.maximum(surface + h, single(1e-3) * h)
        shares = [
            (flow, w.astype(single)[:, None]) for flow, w in self._shares(steps, xy) if w.any()
        ]
        samples = [
            flow.sample(steps, xy, relative * (flow.surface(steps, xy) + h) - h, gradient, diameter)
            for flow, _ in shares
        ]
        blended = [
            np.sum([value * w for value, (_, w) in zip(field, shares, strict=True)], axis=0)
            for field in _fields(samples)[1:]
        ]
        return Kinematics(surface, *blended)


def _fields(samples: list[Kinematics]) -> list[tuple[np.ndarray, ...]]:
    """Field by field, the arrays that the samples have."""
    return [field for field in zip(*samples, strict=True) if field[0] is not None]


def _joined(pieces: list[np.ndarray]) -> np.ndarray:
    return pieces[0] if len(pieces) == 1 else np.concatenate(pieces, axis=-1)
