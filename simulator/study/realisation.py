"""One realisation: a pure function of a plan and a seed."""

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from simulator.loads.local.water_entry import MARGIN
from simulator.planning.loads.load import Run
from simulator.planning.plan import Plan
from simulator.results.corrections import REVISION
from simulator.results.hdf5 import Contents, Dataset
from simulator.results.quantities import QUANTITIES, RESPONSES
from simulator.solver.damage import Damage
from simulator.solver.envelopes import Envelopes
from simulator.solver.outputs import Outputs
from simulator.solver.response import Block, Histories
from simulator.structure.responses.recovery import TOTALS
from simulator.study.datasets.damage import damage_datasets
from simulator.study.datasets.flume import flume_datasets
from simulator.study.datasets.members import member_datasets
from simulator.study.datasets.outputs import output_datasets
from simulator.study.peaks import find_peaks, severities
from simulator.waves.embedded.methods import Event
from simulator.waves.flow import Flow
from simulator.waves.probes import probe
from simulator.waves.seas.sea import Sea
from simulator.waves.synthesis import Times

FLUME_SHARE = 0.9  # of a realisation's time
Tick = Callable[[float], None]  # takes the share of the realisation that was just done


def realise(
    plan: Plan,
    seed: int,
    tick: Tick = lambda _: None,
    watch: Callable[[Block], None] = lambda _: None,
) -> Contents:
    """Simulate, and gather all that the realisation's file holds."""
    contents, around_event = _simulate(plan, seed, tick, watch)
    peaks = find_peaks(contents, plan, slice(None))
    if plan.steady_response is not None:
        peaks |= find_peaks(contents, plan, slice(None), "varying_")
    if around_event:
        peaks |= find_peaks(contents, plan, around_event, "event_")
    if plan.structure.soil:
        contents.groups["soil"] = _soil_loads(contents, plan)
    contents.attributes["peaks"] = json.dumps(peaks)
    return contents


def _simulate(
    plan: Plan, seed: int, tick: Tick, watch: Callable[[Block], None]
) -> tuple[Contents, slice | None]:
    """All that needs the flow, and which of the stored times lie around an embedded wave."""
    timing, waves_share = plan.timing, FLUME_SHARE * bool(plan.waves.flume)
    with plan.variant.tree.blamed():
        wave, background, event, flume = plan.waves.drawn(
            seed, lambda done: tick(waves_share * done)
        )
    step, lead_in, window = timing.step, timing.lead_steps, plan.seaway.window
    record = Times(step, timing.steps)
    near = record.between(event.time - window.before, event.time + window.after) if event else None
    stored = near if near and plan.case.embed and plan.case.embed.window else record

    histories = Histories(plan.solver, stored.steps, lead_in, step)
    span = histories.span
    flow = wave.flow(Times(step, range(span.start - MARGIN, span.stop + MARGIN)))
    run = Run(seed, wave, flow, Times(step, span), stored, event, flume)
    water = _flow(plan, flow, stored)  # first, while the histories take no memory yet
    acting = [load.realise(run) for load in plan.loads]
    source, envelopes = (
        plan.loads.combined([a.source for a in acting]),
        _envelopes(plan, stored.steps),
    )
    damage = plan.damage_gauge and Damage(plan.damage_gauge, stored.steps, timing.dynamic)
    outputs = Outputs(plan.output_gauge, histories) if plan.output_gauge else None
    for block in plan.solver.blocks(source, stored.steps, lead_in):
        if damage:
            damage.add(block)
        histories.add(block)
        watch(block)
        for each in envelopes:
            each.add(block)
        if outputs:
            outputs.add(block)
        tick((1 - waves_share) * len(block.steps) / len(span))

    contents = Contents(_attributes(plan, seed))
    contents.datasets = _coordinates(stored) | water | _responses(histories)
    contents.datasets |= _constants(plan)
    if gauge := plan.member_gauge:
        kept = plan.kept_stations
        contents.datasets |= member_datasets(plan.structure, gauge, envelopes, kept, step)
    if damage:
        totals = [contents.datasets[f"{plan.case.analysis}/{name}"].values for name in TOTALS]
        contents.datasets |= damage_datasets(plan.structure.frame, damage, totals)
    if outputs:
        contents.datasets |= output_datasets(list(plan.case.outputs or ()), outputs)
    for _, datasets, groups in acting:
        contents.datasets |= datasets
        contents.groups |= groups
    if flume and plan.waves.flume:
        surveyed, contents.groups["flume"] = flume_datasets(plan.waves.flume, flume, seed)
        contents.datasets |= surveyed
    if event and near:
        contents.groups["embedded"] = _event_attributes(plan, event)
        elevation = background.flow(stored).elevation(stored.steps).astype(np.float32)
        contents.datasets["embedded/background_elevation"] = Dataset(elevation, "m", ("time",))
        return contents, stored.place(near.steps)
    return contents, None


def _envelopes(plan: Plan, stored: range) -> list[Envelopes]:
    if (gauge := plan.member_gauge) is None:
        return []
    found = [Envelopes(gauge, stored, plan.timing.dynamic, plan.kept_stations)]
    if plan.timing.dynamic and plan.structure.frame.is_pile:  # for the DAF against height
        found += [
            Envelopes(gauge, stored, on, plan.kept_stations[:0], False) for on in (False, True)
        ]
    return found


def drawn_sea(plan: Plan, seed: int) -> Sea | None:
    """The seed's sea before any embedding; None for a steady wave."""
    return plan.waves.drawn_sea(seed)


def _attributes(plan: Plan, seed: int) -> dict[str, Any]:
    seaway = plan.seaway
    return {
        "revision": REVISION,
        "variant": plan.variant.name,
        "seed": seed,
        "case": plan.stored_case(seed),
        "natural_frequencies": plan.timing.modes.omega / (2 * np.pi),
        "peak_period": seaway.state.peak_period,
        "direction": seaway.state.direction,
        "hs_after_cutoff": seaway.state.components.hs,
    }


def _coordinates(stored: Times) -> dict[str, Dataset]:
    return {
        "time": Dataset(stored.values, "s", ("time",)),
        "axis": Dataset(np.arange(3), "1", ("axis",)),
    }


def _flow(plan: Plan, flow: Flow, stored: Times) -> dict[str, Dataset]:
    datasets = {"elevation": Dataset(flow.elevation(stored.steps), "m", ("time",))}
    if len(plan.probes):
        velocity, acceleration = probe(flow, stored.steps, plan.probes, plan.seaway.current)
        by_time = ("time", "probes/probe", "axis")
        elevation = flow.elevations(stored.steps, plan.probes[:, :2]).T
        datasets |= {
            "probes/probe": Dataset(np.arange(len(plan.probes)), "1", ("probes/probe",)),
            "probes/elevation": Dataset(elevation, "m", by_time[:2]),
            "probes/position": Dataset(np.array(plan.case.probes), "m", by_time[1:]),
            "probes/velocity": Dataset(velocity, "m/s", by_time),
            "probes/acceleration": Dataset(acceleration, "m/s^2", by_time),
        }
    return datasets


def _responses(histories: Histories) -> dict[str, Dataset]:
    datasets = {}
    for response, rows in zip(RESPONSES, (histories.static, histories.dynamic), strict=True):
        if rows is None:
            continue
        for name, row in zip(TOTALS, rows, strict=False):
            datasets[f"{response}/{name}"] = Dataset(row, QUANTITIES[name].units, ("time",))
        for name, first in (("top_displacement", 6), ("top_acceleration", 9)):
            if first < len(rows):
                vector, units = rows[first : first + 3].T, QUANTITIES[name].units
                datasets[f"{response}/{name}"] = Dataset(vector, units, ("time", "axis"))
    return datasets


def _constants(plan: Plan) -> dict[str, Dataset]:
    datasets = {
        f"permanent/{name}": Dataset(total, QUANTITIES[name].units)
        for name, total in zip(TOTALS, plan.permanent_totals, strict=True)
    }
    strips, frame = plan.body.strips, plan.structure.frame
    if any(not isinstance(value, float | int) for m in frame.members for value in (m.cm, m.cd)):
        point = ("coefficients/point",)
        datasets |= {
            point[0]: Dataset(np.arange(len(strips.s)), "1", point),
            "coefficients/z": Dataset(strips.position[:, 2] + strips.water_level, "m", point),
            "coefficients/diameter": Dataset(strips.diameter, "m", point),
            "coefficients/cm": Dataset(plan.body.cm, "1", point),
            "coefficients/cd": Dataset(plan.body.cd, "1", point),
            "coefficients/kc": Dataset(plan.body.kc, "1", point),
        }
    return datasets


def _event_attributes(plan: Plan, event: Event) -> dict[str, Any]:
    assert plan.waves.embedding is not None
    own = {key: value for key, value in event._asdict().items() if key != "replaced"}
    replaced = event.replaced._asdict() if event.replaced else {}
    return (
        own
        | {"method": plan.waves.embedding.method}
        | {f"replaced_{k}": v for k, v in replaced.items()}
    )


def _soil_loads(contents: Contents, plan: Plan) -> dict[str, Any]:
    """The six totals at the instants of the largest moment, shear, thrust, uplift and torsion."""
    totals = np.array([contents.datasets[f"{plan.case.analysis}/{name}"].values for name in TOTALS])
    return {"loads": totals[:, severities(totals).argmax(axis=1)].T}
