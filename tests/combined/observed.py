"""What a case gives, through the public functions, in the original case's axes and units."""

import tempfile
import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np

import simulator
from simulator.results.design.joints import joint_rows
from simulator.results.design.reactions import reaction_rows
from simulator.results.design.sections import section_rows
from simulator.structure.responses.recovery import TOTALS
from tests.combined.changes import View, walk

NOISE = 1e-28  # the damage of ranges under about 1 Pa, which are the rounding of a steady stress
MEMBER_POWERS = {
    "tension": 3,
    "compression": 3,
    "shear": 3,
    "torsion": 4,
    "bending": 4,
    "stress": 1,
    "utilisation": 0,
}


@contextmanager
def on_disk(case):
    """The case with its tables in files, and a folder for its results."""
    with tempfile.TemporaryDirectory() as folder:

        def saved(path, value):
            if not path.endswith(".file"):
                return value
            file, table = Path(folder, f"{path[1:]}.csv"), np.transpose(list(value.values()))
            np.savetxt(file, table, "%.17g", ",", header=",".join(value), comments="")
            return file

        yield walk(case, saved), Path(folder, "out")


def run(case, out):
    return simulator.run(case, out, jobs=1, report=False)


def observe(case, view=None, exports=False):
    """Arrays by name. Those of one name before the colon are of one kind and unit."""
    with on_disk(case) as (written, out):
        return read(run(written, out), view, exports)


def read(results, view=None, exports=False):
    view, stored = view or View(), results.realisation()
    found = _histories(stored, view) | _peaks(stored, view)
    if "members" in stored.case:
        found |= _members(stored, view) | _tables(results, view)
    if "outputs" in stored.case:
        found |= _outputs(stored, view)
    if "embed" not in stored.case and not _steady(stored):
        found |= _fatigue(results, view)
    if "fatigue" in stored.case and view.scale == 1:
        found |= _counted(results.lifetime)
    return found | (_exported(results, view) if exports else {})


def _six(kind, name, values, view):
    """Forces and moments [..., 6]."""
    R, L = view.axes, view.scale
    return {
        f"force {kind}: {name}": values[..., :3] @ R / L**3,
        f"moment {kind}: {name}": values[..., 3:] @ R * np.linalg.det(R) / L**4,
    }


def _histories(stored, view):
    L, found = view.scale, {}
    for response in {"static", stored.case["analysis"]}:
        totals = np.column_stack([stored[f"{response}/{name}"] for name in TOTALS])
        found |= _six("history", response, totals, view)
        found[f"top history: {response}"] = stored[f"{response}/top_displacement"] @ view.axes / L
    permanent = np.array([stored[f"permanent/{name}"] for name in TOTALS])
    found["permanent: totals"] = np.concatenate(
        list(_six("", "", permanent, view).values())
    ) / np.repeat([1, 30], 3)
    found["surface: origin"] = stored.elevation / L
    if len(stored.case["probes"]) > 1:
        found["flow: velocity"] = stored["probes/velocity"][:, :2] @ view.axes / L**0.5
    if "run_up" in stored:
        found["run-up: height"] = stored["run_up/height"] / L
    if "deck/force_z" in stored:
        found["force history: deck"] = stored["deck/force_z"] / L**3
    if "fittings" in stored:
        upward = stored["fittings/peak_force"][np.argsort(stored["fittings/name"]), 2]
        found["force history: fittings"] = upward / L**3
    if "reactions" in stored:
        places = stored["reactions/position"] @ view.axes
        found |= _six(
            "history", "reactions", stored["reactions/history"][:, places[:, 0].argsort()], view
        )
    return found


def _steady(stored):
    """Where nothing varies, the response varies only by what the lead-in has left of the start."""
    shear = stored["static/shear"]
    return np.ptp(shear) < 1e-5 * shear.max()


def _peaks(stored, view):
    powers = {
        "shear": 3,
        "overturning_moment": 4,
        "total_overturning_moment": 4,
        "top_displacement": 1,
    }
    steady = _steady(stored)
    return {
        f"peak {name}{' ' + response if response.endswith('dynamic') else ''}: {response}": peaks[
            name
        ][0]
        / view.scale**power
        for response, peaks in stored.peaks.items()
        for name, power in powers.items()
        if name in peaks and not (steady and response.startswith("varying"))
    }


def _whole(name):
    """The member that a name is a part of. An extension is named after a joint that may change."""
    return name.rstrip("+") if not name.endswith(" pile") or name[0] in "ABC" else "pile"


def _members(stored, view):
    names, peaks = np.array(list(map(_whole, stored["members/name"]))), stored["members/peak"]
    kinds = {3: "force", 4: "moment", 1: "stress", 0: "utilisation"}
    places, found = stored["members/position"], {}
    checked = stored["members/in_range"]  # whose limits are in absolute units
    for name in set(names):
        own = np.flatnonzero(names == name)
        reach = np.linalg.norm(places[own] - (places[own].max(0) + places[own].min(0)) / 2, axis=1)
        ends = own[reach > reach.max() * (1 - 1e-6)]
        for column, (extreme, power) in enumerate(MEMBER_POWERS.items()):
            for where, some in (("along", own), ("at the ends of", ends)):
                key = f"member {kinds[power]}: {extreme} {where} {name}"
                if power or checked[own].all():
                    found[key] = peaks[some, column].max() / view.scale**power
    return found


def _tables(results, view):
    """The largest design value of each part, as the tables give it."""
    found = {}

    def add(name, value, power):
        found[name] = max(found.get(name, 0), abs(value) / view.scale**power)

    for row in joint_rows(results):
        if row.utilisation is not None:
            add(f"member joint: {_whole(row.brace)} at {row.joint}", row.utilisation, 0)
    for row in reaction_rows(results):
        support = row.support if row.support[0] in "ABC" else "pile"
        turning = "moment" in row.extreme or row.extreme == "torsion"
        kind = "moment" if turning else "force"
        add(f"member {kind}: {row.extreme} on {support}", row.value, 3 + turning)
        if row.capacity:
            add(f"member capacity: {row.extreme} of {support}", row.capacity, 3)
    for row in section_rows(results):
        add("member moment: section", row.moment, 4)
        add("member deflection: section", row.deflection, 1)
        add("member rotation: section", row.rotation, 0)
        add("soil reaction: section", row.soil_reaction, 2)
    return found


def _outputs(stored, view):
    held = stored.group("outputs")
    order = held["name"].argsort()
    found = _six("history", "outputs", held["forces"][:, order], view)
    return found | {"top history: outputs": held["displacement"][:, order] @ view.axes / view.scale}


def _fatigue(results, view):
    """Damage as the stress that it goes with, so that one tolerance serves. S-N curves do not scale."""
    found = simulator.fatigue(results, years=25 * view.scale**0.5, curve="B1")
    damage = {}
    for row in found.members if view.scale == 1 else ():
        key = f"fatigue: {_whole(row.member)}"
        damage[key] = max(damage.get(key, NOISE**0.2), row.damage**0.2)
    return damage


def _counted(lifetime):
    """As `_fatigue`. A split member has one more girth weld, so those are told apart by their count."""
    welds, damage = len({row.member for row in lifetime.rows}) * lifetime.keys.girth_welds, {}
    for row in lifetime.rows:
        place = f"among {welds}" if row.place == "section" else "at a joint"
        key = f"fatigue counted: {_whole(row.member)} {place}"
        damage[key] = max(damage.get(key, NOISE**0.2), row.damage**0.2)
    return damage


def _exported(results, view):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", simulator.ResultWarning)
        span = {"end": results.realisation().time[3]}
        paths = {path.name: path for path in simulator.export(results, ("loads", "sea"), **span)}
    x, y, z, instant, *loads = np.loadtxt(
        paths["governing-loads.csv"], delimiter=",", skiprows=1, usecols=range(2, 12)
    ).T
    stored, force = results.realisation(), np.transpose(loads[:3])
    arms = np.c_[x, y, z + stored.case["model"]["water_depth"]]
    summed = np.r_[force.sum(0), (np.cross(arms, force) + np.transpose(loads[3:])).sum(0)]
    at = np.abs(stored.time - instant[0]).argmin()
    totals = np.array([stored[f"{stored.case['analysis']}/{name}"][at] for name in TOTALS])
    found = _six("history", "exported less stored", summed - totals, view)
    if "sea.Comp" in paths and stored.case.get("waves", {}).get("type") == "spectrum":
        _, height, heading, phase = np.loadtxt(paths["sea.Comp"], skiprows=2).T
        pointing = np.c_[np.cos(np.radians(heading)), np.sin(np.radians(heading)), 0 * heading]
        found["sea: components"] = (
            (height * np.cos(np.radians(phase)))[:, None] * pointing @ view.axes / view.scale
        )
    return found


def differences(ours, theirs, tolerance):
    """Where two sets of results differ by more than tolerance(name) of the largest of a kind."""
    largest = {}
    for name, values in ours.items():
        kind = name.partition(":")[0]
        largest[kind] = max(largest.get(kind, 0), np.abs(values).max())
    found = []
    for name in ours.keys() & theirs.keys():
        if (allowed := tolerance(name)) is None:
            continue
        if np.shape(ours[name]) != np.shape(theirs[name]):
            found.append((np.inf, f"{name} has another shape"))
            continue
        change = np.abs(ours[name] - theirs[name]).max()
        if "less stored" in name:
            change = max(np.abs(each[name]).max() for each in (ours, theirs))
        share = change / (largest[name.partition(":")[0]] + 1e-7)
        if not share <= allowed:
            found.append((share, f"{name} changes by {share:.2%}"))
    return [text for _, text in sorted(found, reverse=True)]
