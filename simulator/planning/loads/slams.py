"""The impact of the embedded wave, or of each wave that is near enough to breaking."""

from functools import cached_property

import numpy as np

from simulator.errors import InputError
from simulator.inputs.keys.case import Case
from simulator.loads.local.slamming import SLAM_MODELS, Breaker, Slamming
from simulator.planning.loads.load import Acting, Load, Run, Setting, need_surface
from simulator.structure.responses.recovery import LoadPoints
from simulator.waves.embedded.methods import METHODS, Event
from simulator.waves.embedded.selection import find_crests
from simulator.waves.flume.waves import Waves, waves_at_origin
from simulator.waves.synthesis import Times
from simulator.waves.theories.breaking import limiting_height
from simulator.waves.theories.stream_function import stream_function_wave
from simulator.waves.water import wave_length


class Slams(Load):
    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        need_surface(setting)
        case, seaway = setting.case, setting.seaway
        assert case.loads.slamming is not None
        self.asked, self.state, self.water = case.loads.slamming, seaway.state, seaway.water
        self.model = SLAM_MODELS[self.asked.model]
        if self.asked.trigger == "embedded" and not case.embed:
            raise InputError(
                "needs an embedded wave. Add embed, or use breaking.",
                "loads",
                "slamming",
                "trigger",
            )
        self.steady_event = bool(case.embed and METHODS[case.embed.method].steady)
        self.impact = self.pulse(seaway.scales.crest)
        # A slam covers only a part of a strip. Within one element, that strip's force and moment
        # still give the section forces at the nodes.
        strips, mesh = setting.body.strips, setting.mesh
        exposed = strips.ends[1::2, 2] > -seaway.scales.crest
        self.strips = strips.only(exposed.repeat(2)).cut_at(mesh.member, mesh.span[:, 0])

    @staticmethod
    def acts(case: Case) -> bool:
        return case.loads.slamming is not None

    @cached_property
    def points(self) -> LoadPoints:
        return self.strips.points(self.setting.mesh)

    def pulse(self, crest: float) -> float:
        """About how long (s) the shortest slam under a crest (m) lasts."""
        strips, period = self.setting.body.strips, self.state.peak_period
        struck = strips.diameter[(strips.position[:, 2] > 0) & (strips.ends[:, 2] < 1.2 * crest)]
        celerity = 1.1 * float(wave_length(period, self.water, self.state.direction)) / period
        return self.model.duration(struck.min(initial=np.inf) / 2, celerity)

    def realise(self, run: Run) -> Acting:
        breakers, (first, last) = self.breakers(run), run.stored.values[[0, -1]]
        struck = np.array([breaker.time for breaker in breakers if first <= breaker.time <= last])
        return Acting(self.source(breakers, run.computed.step), {}, {"slamming": {"time": struck}})

    def source(self, breakers: list[Breaker], step: float) -> Slamming:
        direction, curling = self.setting.body.direction, self.asked.curling
        return Slamming(self.strips, self.water, direction, self.model, curling, breakers, step)

    def breakers(self, run: Run) -> list[Breaker]:
        """Those that can strike during the computed times, which include the lead-in."""
        event, state = run.event, self.state
        if event and self.asked.trigger != "breaking":
            return [self._embedded(event)]
        if run.flume:
            start, end = run.computed.values[[0, -1]] + np.array([-1, 1]) * state.peak_period
            return self._in_flume(waves_at_origin(run.flume, start, end))
        # A crest counts only with a whole trough on either side, so look well beyond both ends.
        reach = 5 * max(state.peak_period, event.period if event else 0)
        start, end = run.computed.values[[0, -1]] + [-reach, reach]
        if steady := state.steady:
            times = steady.period * np.arange(np.ceil(start / steady.period), end / steady.period)
            found = [Breaker(t, steady.crest, steady.height, steady.celerity) for t in times]
            return found if self._breaks(steady.height, steady.length) else []
        step = state.peak_period / 100  # the same whatever the case's step and window
        survey = Times(step, range(int(start / step), int(end / step)))
        found = self.surveyed(survey.values, run.wave.flow(survey).elevation(survey.steps))
        if not (event and self.steady_event):
            return found
        # An embedded wave is known exactly, and its blended troughs would misstate it.
        own = self._embedded(event)
        others = [b for b in found if abs(b.time - event.time) > event.period / 2]
        return sorted(others + [own] * self._breaks(own.height, own.celerity * event.period))

    def _in_flume(self, waves: Waves) -> list[Breaker]:
        """Those that the flume itself breaks at the structure, and any others near their limit."""
        length = wave_length(waves.period, self.water)
        return [
            Breaker(t, a, H, c)
            for t, a, H, _, c, breaks, L in zip(*waves, length, strict=True)
            if breaks or self._breaks(H, L)
        ]

    def surveyed(self, time: np.ndarray, elevation: np.ndarray) -> list[Breaker]:
        at, crest, leading, _, period = find_crests(time, elevation)
        length = wave_length(period, self.water, self.state.direction)
        return [
            Breaker(t, a, H, L / T)
            for t, a, H, L, T in zip(at, crest, crest - leading, length, period, strict=True)
            if self._breaks(H, L)
        ]

    def _breaks(self, height: float, length: float) -> bool:
        return bool(height >= self.asked.threshold * limiting_height(length, self.water.depth))

    def _embedded(self, event: Event) -> Breaker:
        water, direction = self.water, self.state.direction
        if self.steady_event:
            length = stream_function_wave(event.height, event.period, water, direction).length
        else:
            length = float(wave_length(event.period, water, direction))
        return Breaker(event.time, event.crest, event.height, length / event.period)
