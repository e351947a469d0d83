"""A stored realisation, computed again from its own case and seed."""

import json

import numpy as np

from simulator.compiled import one_thread
from simulator.errors import InputError, option
from simulator.planning.plan import Plan
from simulator.planning.variants.expansion import read_case
from simulator.results.corrections import corrected_since
from simulator.results.files import write_whole
from simulator.results.hdf5 import Contents, Realisation, image_of
from simulator.results.quantities import QUANTITIES, RESPONSES
from simulator.results.store import Results, Stored, open_results
from simulator.study.realisation import realise

ROUNDING = 1e-3  # of the largest of their kind: what two runs of one realisation may differ by


def plan_of(stored: Realisation) -> Plan:
    with one_thread():
        return Plan(read_case(stored.case)[0]._replace(name=stored.variant))


def changed_peak(stored: Realisation, again: Contents) -> str | None:
    """Which peak of a realisation differs from the stored one, if any does."""
    peaks = json.loads(again.attributes["peaks"])
    for response in (response for response in RESPONSES if response in stored.peaks):
        old = {name: peak for name, (peak, _) in stored.peaks[response].items()}
        for name in sorted(old, key=lambda name: name != "overturning_moment"):
            units, new = QUANTITIES[name].units, peaks[response].get(name, [old[name]])[0]
            largest = max(old[other] for other in old if QUANTITIES[other].units == units)
            if abs(new - old[name]) > ROUNDING * largest + 1e-12:
                return f"its {response} {name} is {new:.4g} {units}, not {old[name]:.4g}"
    return None


def changed_constant(stored: Realisation, again: Contents) -> str | None:
    """The same of the permanent state and the members' envelopes."""
    for path in ("permanent/force_z", "members/peak"):
        if (old := stored.get(path)) is not None:
            new, scale = np.asarray(again.datasets[path].values), np.abs(np.atleast_2d(old)).max(0)
            floor = 1e-6 * np.max(scale[:5]) * (np.arange(len(scale)) < 5)  # of forces that are nil
            if old.shape != new.shape or (np.abs(new - old) > ROUNDING * scale + floor).any():
                return f"its {path} differs"
    return None


def check_same(stored: Realisation, again: Contents, members: bool = False) -> None:
    """Refuse to pass a realisation off as the stored one if its numbers are others."""
    change, station = changed_peak(stored, again), "members/kept"
    if (
        members
        and station in stored
        and not np.array_equal(stored[station], again.datasets[station].values)
    ):
        change = change or "its members have other stations"
    if change:
        why = corrected_since(stored.revision, stored.case)
        raise InputError(
            f"{stored.path}, stored by simulator {stored.attributes()['software_version']}, gives "
            f"other numbers today: {change}. {f'Corrected since then: {why}. ' * bool(why)}Nothing "
            f"was written. Run the case with {option('--force')} or another {option('--out')}, or "
            "use that version."
        )


def restore(stored: Realisation) -> None:
    """Give a file that holds only statistics its histories. The caller holds the folder's lock.

    Its statistics stay as they are, so no table changes.
    """
    if stored.has_histories:
        return
    with one_thread():
        again = realise(plan_of(stored), stored.seed)
    check_same(stored, again, members=True)
    datasets = {
        path: data if "time" in data.dimensions else data._replace(values=stored[path])
        for path, data in again.datasets.items()
        if "time" in data.dimensions or path in stored
    }
    attributes = stored.attributes() | {"revision": stored.revision}
    write_whole(stored.path, image_of(Contents(attributes, datasets, again.groups)))
    stored.has_histories = True


def rebuild(results: Stored, variant: str | None = None, seed: int | None = None) -> Realisation:
    """A realisation with its histories; by default the one with the governing moment."""
    results = open_results(results)
    stored = results.realisation(variant, seed) if seed is not None else governing(results, variant)
    if not stored.has_histories:
        with results.folder.locked():
            restore(stored)
    results.variant(stored.variant).warn_if_corrected()
    return stored


def governing(results: Results, variant: str | None) -> Realisation:
    if variant is None:
        return results.governing("overturning_moment").realisation
    chosen = results.variant(variant)
    return chosen.realisations[int(chosen.peaks("overturning_moment").argmax())]
