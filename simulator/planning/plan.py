"""All that the realisations of one variant share, checked before any of them runs."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from simulator.errors import under
from simulator.inputs.keys.case import Case, Time
from simulator.inputs.keys.flume import Flume
from simulator.loads.coefficients import Coefficients
from simulator.loads.immersion import WettedStrips
from simulator.moved import released_attribute
from simulator.planning import resolution
from simulator.planning.body import body_of, coefficients_of, loaded_structure
from simulator.planning.damage import damage_gauge, station_details
from simulator.planning.loads.load import Setting
from simulator.planning.loads.registry import Loads, loads_of
from simulator.planning.seaway import Seaway, seaway_of
from simulator.planning.stations import kept_stations, output_cuts, pressing_wave
from simulator.planning.timing import Timing, timing_of
from simulator.planning.variants.expansion import Variant
from simulator.planning.wave_field import WaveField, wave_field
from simulator.solver.damage import DamageGauge
from simulator.solver.envelopes import MemberGauge
from simulator.solver.integrator import Integrator
from simulator.solver.newmark import NewmarkIntegrator
from simulator.solver.outputs import OutputGauge
from simulator.solver.response import Solver
from simulator.solver.soil_modes import modal_integrator
from simulator.structure.assembly import Structure
from simulator.structure.eigen import Modes
from simulator.structure.responses.recovery import permanent_totals

INTEGRATORS: dict[str, Callable[..., Integrator]] = {
    "modal": modal_integrator,
    "newmark": NewmarkIntegrator,
}


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Plan:
    """A variant made ready. Each part is built by a function from the parts before it."""

    variant: Variant  # as it was given
    seaway: Seaway
    coefficients: Coefficients
    structure: Structure
    body: WettedStrips
    loads: Loads
    timing: Timing
    waves: WaveField
    kept_stations: np.ndarray  # those whose histories are stored
    case: Case  # with every default filled in, as the results store it

    def __init__(self, variant: Variant) -> None:
        with variant.tree.blamed():
            vars(self).update(zip(self.__dataclass_fields__, _parts(variant), strict=True))

    if not TYPE_CHECKING:
        __getattr__ = released_attribute

    @cached_property
    def probes(self) -> np.ndarray:
        return _probes(self.case)

    @property
    def stepped_modes(self) -> Modes:
        """Those that the step can follow. The others respond statically."""
        solver, soil = self.case.solver, self.structure.frame.soil
        if solver.modes or solver.integrator != "modal" or (soil and soil.nonlinear):
            return self.timing.modes
        return resolution.below(self.timing.modes, np.pi / self.timing.step)

    @cached_property
    def solver(self) -> Solver:
        integrator, points = None, self.loads.points
        if self.timing.dynamic:
            kind = INTEGRATORS[self.case.solver.integrator]
            integrator = kind(self.structure, self.stepped_modes, points.rows, self.timing.step)
        return Solver(self.structure, points, integrator)

    @cached_property
    def member_gauge(self) -> MemberGauge | None:
        if (members := self.case.members) is None:
            return None
        factors = members.permanent_factor, members.load_factor or 1.0
        pressing = [push for load in self.loads for push in load.pressing()]
        return MemberGauge(
            self.solver, self.structure, factors, pressing, pressing_wave(self.seaway)
        )

    @cached_property
    def output_gauge(self) -> OutputGauge | None:
        cuts = output_cuts(self.case.outputs or {}, self.structure, len(self.timing.steps))
        return OutputGauge(self.solver, self.structure, cuts) if cuts else None

    @cached_property
    def damage_gauge(self) -> DamageGauge | None:
        keys = self.case.fatigue
        return damage_gauge(keys, self.solver, self.structure) if keys else None

    def prepare(self) -> None:
        """Build now the costly parts that all realisations share."""
        _ = self.solver, self.member_gauge, self.output_gauge, self.damage_gauge

    @cached_property
    def permanent_totals(self) -> np.ndarray:
        return permanent_totals(self.structure)

    @cached_property
    def steady_response(self) -> np.ndarray | None:
        """[9]: the static totals and displacement under the mean wind and the mean given forces."""
        mean = self.loads.mean()
        return None if mean is None else self.solver.static_totals(mean)[:, 0]

    @cached_property
    def case_data(self) -> dict[str, Any]:
        """With a flume's gain, which this calibrates if need be."""
        data = self.case.model_copy(update={"seeds": ()}).data()
        if self.waves.flume:
            with self.variant.tree.blamed():
                data["flume"]["gain"] = self.waves.flume.gain
        return data

    def stored_case(self, seed: int) -> str:
        """JSON that runs this one realisation again."""
        return json.dumps(self.case_data | {"seeds": [seed]})


def _parts(given: Variant) -> tuple[Any, ...]:
    case = given.case.turned()
    variant = given._replace(case=case)
    seaway = seaway_of(variant)
    coefficients = coefficients_of(case, seaway)
    structure = loaded_structure(variant, seaway, coefficients)
    body = body_of(case, seaway, coefficients)
    loads = loads_of(Setting(variant, seaway, structure, body))
    timing = timing_of(case, seaway.state, structure, loads)
    xy = np.vstack([np.zeros((1, 2)), body.strips.ends[:, :2], loads.columns])
    diameters = () if body.diffracting is None else body.diffracting
    waves = wave_field(case, seaway, xy, _probes(case), diameters, timing.step, timing.lead_in)
    with under("members"):
        steps, members = len(timing.steps), case.members
        kept = kept_stations(members, structure, steps) if members else np.zeros(0, int)
    if case.fatigue:
        station_details(case.fatigue, structure)  # which refuses a zone of unknown members
    output_cuts(case.outputs or {}, structure, steps)  # which refuses a place that is not there
    resolved = _resolved(given.case, seaway, structure, loads, timing)
    return given, seaway, coefficients, structure, body, loads, timing, waves, kept, resolved


def _probes(case: Case) -> np.ndarray:
    """[probe, 3], with z above still water."""
    return np.reshape(case.probes, (-1, 3)) - np.array([0, 0, case.environment.water_level])


def _resolved(
    case: Case, seaway: Seaway, structure: Structure, loads: Loads, timing: Timing
) -> Case:
    """The case with what planning has found out, but not turned by its heading."""
    time = Time(duration=seaway.state.duration, step=timing.step, lead_in=timing.lead_in)
    known: dict[str, object] = {"time": time}
    if (waves := seaway.state.waves) and case.waves:
        directed = {k: v for k, v in case.waves if k in ("direction", "swell", "components")}
        known["waves"] = waves.model_copy(update=directed)
    if seaway.state.flume:
        known |= {"seabed": seaway.state.seabed, "flume": case.flume or Flume()}
    if case.embed and case.embed.window:
        known["embed"] = case.embed.model_copy(update={"window": seaway.window})
    if (soil := structure.frame.soil) and soil.nonlinear and not timing.dynamic:
        # It has no effect, but version 0.1.0 stored it so, and its folders can be extended.
        known["solver"] = case.solver.model_copy(update={"integrator": "newmark"})
    if members := case.members:
        factor = members.load_factor or case.load_factor
        known["members"] = members.model_copy(update={"load_factor": factor})
    for load in loads:
        known |= load.resolved
    return case.model_copy(update=known)
