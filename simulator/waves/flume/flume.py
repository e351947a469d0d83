"""A numerical wave flume: long-crested potential flow with the exact surface conditions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from simulator.compiled import single
from simulator.errors import InputError
from simulator.waves.flume.flow import IN_TIME, FlumeFlow, stencil
from simulator.waves.flume.incident import Incident
from simulator.waves.flume.layout import Layout
from simulator.waves.flume.scheme.grid import GHOSTS
from simulator.waves.flume.scheme.tank import VELOCITIES, Readings, Tank, Targets
from simulator.waves.synthesis import Times, synthesise

RAMP, SETTLING = 2.0, 6.0  # peak periods over which the waves start, and after the slowest arrive
SETTLED = 10.0  # peak periods more, for a structure to forget the start
SAMPLES = 12  # of the targets, in the shortest period
MAX_READINGS = 500_000_000  # values


class Survey(NamedTuple):
    """Along the free part of the flume, over the counted time."""

    x: np.ndarray
    level: np.ndarray  # m: the mean
    hs: np.ndarray  # m: four standard deviations
    breaking: np.ndarray  # the share of the time


def _gauges(layout: Layout, places: ArrayLike) -> np.ndarray:
    places, (start, end) = np.r_[0.0, np.ravel(places)], layout.free
    if places.min() < start or places.max() > end:
        raise InputError(f"the flume is free only from x = {start:.4g} to {end:.4g} m.")
    return np.unique(stencil(layout, places).nodes)


def check_readings(layout: Layout, places: ArrayLike, duration: float) -> int:
    """How many values the gauges keep over a duration (s)."""
    rows = VELOCITIES + 2 * (layout.levels + 1)
    count = len(_gauges(layout, places)) * rows * int(duration / layout.step + len(IN_TIME) + 2)
    if count > MAX_READINGS:
        raise InputError(
            f"the flume would keep {count:,} values, and the limit is {MAX_READINGS:,}. Use fewer "
            "probes, or more seeds of a shorter duration."
        )
    return count


@dataclass(frozen=True, eq=False)
class Flume:
    """A `Wave`. Its flow is known at the `places` (m along the waves) and at 0."""

    layout: Layout
    incident: Incident
    places: ArrayLike = ()
    direction: float = 0.0

    @cached_property
    def gauges(self) -> np.ndarray:
        return _gauges(self.layout, self.places)

    @cached_property
    def run_up(self) -> float:
        """The time (s) from still water until the waves have settled all along the flume."""
        layout = self.layout
        return layout.travel_time(layout.free[1]) + (RAMP + SETTLING) * 2 * np.pi / layout.band.peak

    def flow(self, times: Times, delay: float = 0.0) -> FlumeFlow:
        start, end = times.values[[0, -1]] - delay
        return self.run(start, end).flow(times, delay)

    def run(
        self,
        start: float,
        end: float,
        counted: tuple[float, float] | None = None,
        tick: Callable[[float], None] = lambda _: None,
        since: float | None = None,
    ) -> "FlumeRun":
        """From `start` to `end` (s), of which the survey takes the `counted` part. `tick` gets the
        share of the work that was just done.

        With `since` (s), the waves begin a fixed time before that, so that they do not depend on
        the start. The water is still until then.
        """
        layout, dt = self.layout, self.layout.step
        check_readings(layout, self.places, end - start)
        begin = start if since is None else since - SETTLED * 2 * np.pi / layout.band.peak
        kept = range(
            int(np.floor(start / dt)) + IN_TIME[0] - 1, int(np.ceil(end / dt)) + IN_TIME[-1] + 1
        )
        values = np.zeros(
            (len(self.gauges), VELOCITIES + 2 * (layout.levels + 1), len(kept)), single
        )
        first, stop = (round(t / dt) for t in counted or (start, end))
        tank, maker = Tank(layout), _Maker(self, begin - self.run_up)
        sums = np.zeros((3, tank.state.surface.shape[1]))
        readings = Readings(
            self.gauges, values, int(kept.start), (first, max(stop, first + 1)), sums
        )
        steps = range(int(maker.start // dt), kept.stop)
        for n in range(0, len(steps), maker.chunk):
            targets = maker.targets(chunk := steps[n : n + maker.chunk])
            for part in (chunk[m : m + 2048] for m in range(0, len(chunk), 2048)):
                tank.run(part, targets, readings)
                tick(len(part) / len(steps))
        return FlumeRun(self, readings)


class FlumeRun(NamedTuple):
    """A `Wave` over the time that a flume has been run for."""

    flume: Flume
    readings: Readings
    delay: float = 0.0  # s

    def flow(self, times: Times, delay: float = 0.0) -> FlumeFlow:
        layout, direction = self.flume.layout, self.flume.direction
        return FlumeFlow(layout, self.readings, direction, times, delay + self.delay)

    def crest_at_zero(self) -> "FlumeRun":
        """A regular wave, delayed so that a crest is at the origin when t = 0."""
        near = Times(2 * np.pi / self.flume.layout.band.peak / 4000, range(-2000, 2000))
        return self._replace(
            delay=self.delay - near.values[self.flow(near).elevation(near.steps).argmax()]
        )

    @property
    def survey(self) -> Survey:
        layout, (first, stop) = self.flume.layout, self.readings.counted
        free = (layout.x >= layout.free[0]) & (layout.x <= layout.free[1])
        level, square, breaking = self.readings.sums[:, GHOSTS + np.flatnonzero(free)] / (
            stop - first
        )
        return Survey(
            layout.x[free], level, 4 * np.sqrt(np.maximum(square - level**2, 0)), breaking
        )


class _Maker:
    """The targets of the relaxation zones, a chunk of steps at a time."""

    def __init__(self, flume: Flume, start: float) -> None:
        self.layout, self.incident, self.start = layout, incident, _ = (
            flume.layout,
            flume.incident,
            start,
        )
        driven = layout.x < layout.free[0] + 2 * np.diff(layout.faces)
        if incident.steady and not np.ptp(layout.depth):  # or its own mass flux would come back
            driven |= layout.x > layout.free[1] - np.diff(layout.faces)
        self.nodes = np.flatnonzero(driven)
        places = enumerate([layout.x[driven], layout.faces[:-1][driven]])
        spectra = [layout.fading(x)[:, None] * incident.spectra(x, bool(row)) for row, x in places]
        self.spectra = np.array(spectra, np.complex64)
        self.stride = max(int(2 * np.pi / incident.omega.max() / SAMPLES / layout.step), 1)
        self.chunk = 2048 * self.stride * max(len(incident.omega) // 2048, 1)

    def targets(self, steps: range) -> Targets:
        layout, incident, stride = self.layout, self.incident, self.stride
        times = Times(
            stride * layout.step, range(steps.start // stride - 1, steps.stop // stride + 4)
        )
        values = synthesise(self.spectra, incident.omega, incident.repeat, times).real
        risen = np.clip((times.values - self.start) * layout.band.peak / (2 * np.pi * RAMP), 0, 1)
        values = (
            (values * np.sin(np.pi / 2 * risen) ** 2).transpose(2, 0, 1).astype(single, order="C")
        )
        # A linear trough can be deeper than the water.
        values[:, 0] = np.maximum(values[:, 0], -0.7 * layout.depth[self.nodes])
        return Targets(self.nodes + GHOSTS, values, times.steps.start * stride, stride)
