"""What the benchmark measures. A job returns CPU seconds unless it names another unit."""

import io
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import h5py
import numpy as np

import simulator
from simulator.metocean.synthetic import synthetic_hindcast
from simulator.study.realisation import realise
from tests import direct_sum
from tests.benchmarks import hindcast, hydrodyn

SEA = {"type": "spectrum", "hs": 12, "tp": 15.8, "gamma": 4}
MONOPILE = {"model": "monopile-25m", "waves": SEA, "time": {"duration": 10800, "step": 0.1}}
SECOND = MONOPILE | {"model": "monopile-45m", "kinematics": "second-order-extrapolated"}
JACKET = MONOPILE | {"model": "oc4-jacket", "waves": SEA | {"hs": 9.4, "tp": 13.7, "direction": 30}}
FLUME = MONOPILE | {"kinematics": "fully-nonlinear", "seabed": {"offshore_depth": 50}}
PISA = {"type": "pisa-sand", "thickness": 50, "unit_weight": 1e4, "friction_angle": 36}
PISA |= {"relative_density": 0.75, "shear_modulus": [20e6, 200e6]}
WINDOW = {"method": "mixed", "height": 16, "period": 12.28, "window": True}
ALL_STATES = {"file": "synthetic-hindcast", "method": "all-states", "precision": 0.05}
HALF_HOUR = {"time": {"duration": 1800, "step": 0.1}}
ANODE = {"shape": "bar", "length": 2.5, "width": 0.25, "height": 0.25, "mass": 400}
FITTINGS = {
    "anodes": ANODE | {"members": "pile-1", "levels": [-22, -6], "count": 16},
    "j-tube": {"shape": "tube", "diameter": 0.4, "from": [0, 3.4, -23], "to": [0, 3.4, 16]},
}
FITTED = {"extends": "monopile-25m", "fittings": FITTINGS}


class Job(NamedTuple):
    measure: Callable[[], float]
    target: str = ""
    unit: str = ""
    memory: bool = True
    baseline: Callable[[], float] | None = None
    rival: str = ""  # what the baseline times


def cpu():
    return time.process_time() + sum(os.times()[2:4])


def study(case, seeds, clock=cpu, **options):
    with tempfile.TemporaryDirectory() as folder:
        start = clock()
        simulator.run(case, folder, {"seeds": seeds}, **{"jobs": 1, "report": False} | options)
        return clock() - start


def realisation(case, more, repeats=5):
    """What one more seed adds to a run: sea, stepping, HDF5 and statistics."""
    study(case, 1)
    return statistics.median(
        (study(case, 1 + more) - study(case, 1)) / more for _ in range(repeats)
    )


def tenfold(case):
    long = case | {"time": {"duration": 108000, "step": 0.1}}
    return statistics.median(realisation(long, 3, 1) / realisation(case, 30, 1) for _ in range(7))


def command(*arguments, repeats=5, **environment):
    def once():
        start = cpu()
        subprocess.run(
            [sys.executable, "-m", "simulator", *map(str, arguments)],
            check=True,
            capture_output=True,
            env=os.environ | environment,
        )
        return cpu() - start

    return statistics.median(once() for _ in range(repeats))


def windows():
    """The whole command, with its report."""
    sets = ("--set", "seeds=200", "--set", "embed.window=true", "--jobs", 1)
    study(MONOPILE | {"embed": WINDOW}, 1)
    with tempfile.TemporaryDirectory() as folder:
        run = partial(command, "run", "uls-monopile", *sets, repeats=1)
        return statistics.median(run("--out", f"{folder}/{n}") for n in range(3))


def compiling():
    with tempfile.TemporaryDirectory() as folder:
        run = partial(
            command,
            "run",
            "uls-monopile",
            "--set",
            "seeds=1",
            "--force",
            "--out",
            folder,
            repeats=1,
        )
        first = run(NUMBA_CACHE_DIR=f"{folder}/cache")
        return first - run(NUMBA_CACHE_DIR=f"{folder}/cache")


def direct(case, steps):
    """The kinematics alone, summed in NumPy over components and points, scaled up to 3 hours."""
    plan = simulator.Study(case).plan("base")
    sea, points = plan.seaway.state.components, plan.body.strips.position
    waves = direct_sum.linear(sea.amplitude, sea.omega, sea.direction, plan.seaway.water.depth)
    start = cpu()
    for t in np.arange(steps) * 0.1:
        direct_sum.stretched(waves, None, "wheeler", points, t)
    return (cpu() - start) * 108000 / steps


def direct_second_order(case, every=20):
    """As `direct`, for the pairs of every 20th component, scaled up to all pairs."""
    plan = simulator.Study(case).plan("base")
    sea, points = (
        plan.seaway.state.components.part(slice(None, None, every)),
        plan.body.strips.position,
    )
    first = direct_sum.linear(sea.amplitude, sea.omega, sea.direction, plan.seaway.water.depth)
    second, start = direct_sum.bound(first), cpu()
    for t in np.arange(20) * 0.1:
        second.motion(np.minimum(points, 0), t)
    return (cpu() - start) * 108000 / 20 * every**2


def compression(measure):
    """Of a realisation's histories under HDF5's shuffle and lightest gzip: CPU seconds, or size."""
    datasets = realise(simulator.Study(MONOPILE).plan("base"), 1).datasets.values()
    arrays, start = [data.values for data in datasets if "time" in data.dimensions], cpu()
    for _ in range(10):
        with h5py.File(image := io.BytesIO(), "w") as file:
            for n, array in enumerate(arrays):
                file.create_dataset(str(n), data=array, shuffle=True, compression=1)
    size = image.getbuffer().nbytes / sum(array.nbytes for array in arrays)
    return size if measure == "size" else (cpu() - start) / 10


def lattice(side=6, bays=12):
    """A made-up jacket of about 2,000 members: a grid of legs with horizontals and diagonals."""
    places = [(i, j, k) for i in range(side) for j in range(side) for k in range(bays + 1)]
    joints = {str(p): [9.0 * p[0] - 22.5, 9.0 * p[1] - 22.5, 7.5 * p[2] - 70] for p in places}
    members = {}
    for i, j, k in places:
        for step in ((0, 0, 1), (1, 0, 0), (0, 1, 0), (1, 0, 1), (0, 1, 1)):
            if (other := str((i + step[0], j + step[1], k + step[2]))) in joints:
                section = "leg" if step == (0, 0, 1) else "brace"
                members[len(members)] = {"from": str((i, j, k)), "to": other, "section": section}
    return {
        "water_depth": 70,
        "sections": {
            "leg": {"diameter": 1.5, "thickness": 0.04},
            "brace": {"diameter": 0.7, "thickness": 0.02},
        },
        "joints": joints,
        "members": members,
        "supports": {str(p): "clamped" for p in places if p[2] == 0},
        "masses": {str(p): {"mass": 4e5} for p in places if p[2] == bays},
    }


def against(case, more, **changes):
    """The cost of a realisation with changes, over that without, taking turns."""
    return statistics.median(
        realisation(case | changes, more, 1) / realisation(case, more, 1) for _ in range(3)
    )


def nonlinear_soil(**keys):
    def model(behaviour):
        return {"extends": "monopile-15mw", "foundation": {"behaviour": behaviour} | keys}

    return against(MONOPILE | {"model": model("linear")}, 8, model=model("nonlinear"))


def per_member():
    """A whole run of one seed with its set-up, against what one more seed of the OC4 jacket adds."""
    model, small = lattice(), realisation(JACKET | {"members": True}, 1)
    return (
        study(JACKET | {"model": model, "members": True}, 1) / len(model["members"]) / (small / 120)
    )


def hindcast_command(name, years, *options):
    """On a synthetic hindcast that is saved as text."""
    states = synthetic_hindcast(years)
    columns = [
        np.datetime_as_string(states.time, "h"),
        *(states.columns[n].round(3) for n in ("hs", "tp", "wind", "wave_direction")),
    ]
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(
            f"{folder}/site.csv",
            np.column_stack(columns),
            "%s",
            ",",
            header="time,hs,tp,wind,direction",
        )
        return command(name, f"{folder}/site.csv", *(o.format(folder) for o in options), repeats=3)


def many(count):
    """The peak memory (MB) of a run of ten-minute realisations that keeps only statistics."""
    study(MONOPILE | {"time": {"duration": 600, "step": 0.1}, "keep": "statistics"}, count)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10


def bundled(name, what="time"):
    """A bundled study with its report: its CPU seconds, or the MB that it writes."""
    study(MONOPILE | {"time": {"duration": 60}, "fatigue": {"joints": True}}, 1)
    with tempfile.TemporaryDirectory() as folder:
        start = cpu()
        files = simulator.run(name, folder, jobs=1).path.rglob("*")
        return cpu() - start if what == "time" else sum(f.stat().st_size for f in files) / 1e6


def two_jobs():
    study(JACKET, 1)
    timed = partial(study, JACKET, 24, time.monotonic)
    return statistics.median(timed() / timed(jobs=2) for _ in range(3))


def estimate(case, seeds):
    """The time that `check` foresees, over that of the whole command."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "case.yaml")).write_text(json.dumps(case | {"seeds": seeds}))
        words = [sys.executable, "-m", "simulator", "check", file, "--json"]
        foreseen = json.loads(subprocess.run(words, check=True, capture_output=True).stdout)
        taken = command("run", file, "--out", f"{folder}/out", "--jobs", 1, repeats=1)
    return foreseen["seconds"] / taken


def usual_estimate(case, seeds):
    return statistics.median(estimate(case, seeds) for _ in range(3))


def beside_hydrodyn(twin, more):
    timed = partial(hydrodyn.seconds, twin) if hydrodyn.installed() else None
    return Job(partial(realisation, twin.case, more), baseline=timed, rival="HydroDyn's driver")


DIRECT = "a direct sum in NumPy"
JOBS = {
    "monopile-25m, Wheeler": Job(
        partial(realisation, MONOPILE, 20),
        "0.04",
        baseline=partial(direct, MONOPILE, 400),
        rival=DIRECT,
    ),
    "monopile-45m, second order": Job(
        partial(realisation, SECOND, 10),
        "0.07",
        baseline=partial(direct_second_order, SECOND),
        rival=DIRECT,
    ),
    "oc4-jacket, Wheeler, oblique": Job(
        partial(realisation, JACKET, 4), "0.45", baseline=partial(direct, JACKET, 20), rival=DIRECT
    ),
    "a seed of uls-jacket": Job(partial(realisation, "uls-jacket", 4), "0.7"),
    "monopile-25m, fully nonlinear": Job(partial(realisation, FLUME, 1, 3), "5"),
    "OC3 pile in HydroDyn's sea": beside_hydrodyn(hydrodyn.PILE, 20),
    "OC4 jacket in HydroDyn's sea": beside_hydrodyn(hydrodyn.JACKET, 4),
    "ten times the duration, Wheeler": Job(partial(tenfold, MONOPILE), "12", "times"),
    "ten times the duration, second order": Job(partial(tenfold, SECOND), "12", "times"),
    "200 windowed embeddings": Job(windows, "5", memory=False),
    "oc4-jacket, with members and joints": Job(
        partial(against, JACKET, 8, members=True), "2.5", "times"
    ),
    "monopile-15mw, nonlinear soil": Job(nonlinear_soil, "10", "times"),
    "monopile-15mw, nonlinear PISA sand": Job(partial(nonlinear_soil, layers=[PISA]), "", "times"),
    "2,000 members with checks, per member": Job(per_member, "2", "times oc4-jacket"),
    "contour of 220,000 rows, drawn": Job(
        partial(hindcast_command, "contour", 75, "--return-period=50", "--plot={}/c.png"),
        "3",
        memory=False,
    ),
    "storms of 22 years on oc4-jacket": Job(
        partial(hindcast_command, "storms", 22, "--model=oc4-jacket", "--out={}"),
        "20",
        memory=False,
    ),
    "all sea states of monopile-25m, to 5 %": Job(partial(bundled, "all-states-monopile"), "40"),
    "fatigue of oc4-jacket with joints, 50 bins": Job(partial(bundled, "fatigue-jacket"), "40"),
    "the same, on disk": Job(partial(bundled, "fatigue-jacket", "size"), "50", "MB", memory=False),
    "monopile-25m, with diffraction": Job(
        partial(against, MONOPILE, 20, loads={"diffraction": "maccamy-fuchs"}), "1.2", "times"
    ),
    "monopile-25m, with spreading": Job(
        partial(against, MONOPILE, 10, waves=SEA | {"spreading": 2}), "2", "times"
    ),
    "oc4-jacket, with spreading": Job(
        partial(against, JACKET, 1, waves=JACKET["waves"] | {"spreading": 2}), "4", "times"
    ),
    "monopile-25m, with anodes, a J-tube and run-up": Job(
        partial(against, MONOPILE, 10, model=FITTED, run_up={"factor": 2.71}), unit="times"
    ),
    "oc4-jacket, with buoyancy in the wave zone": Job(
        partial(against, JACKET | HALF_HOUR, 2, loads={"buoyancy": True}), unit="times"
    ),
    "500 realisations, statistics only": Job(partial(many, 500), "", "MB", memory=False),
    "5,000 realisations, statistics only": Job(partial(many, 5000), "1000", "MB", memory=False),
    **{
        f"40 years at a point of 2 GB: {layout}": Job(
            partial(hindcast.peak_memory, layout), "300", "MB", memory=False
        )
        for layout in hindcast.LAYOUTS
    },
    "two jobs against one": Job(two_jobs, "1.7 or more", "times as fast"),
    "gzip, if it were used": Job(partial(compression, "time"), memory=False),
    "gzip, size": Job(partial(compression, "size"), unit="times", memory=False),
    "--help": Job(partial(command, "--help"), "0.15", memory=False),
    "check uls-monopile, with no trial": Job(
        partial(command, "check", "uls-monopile", "--no-trial"), "0.7", memory=False
    ),
    "check uls-monopile": Job(partial(command, "check", "uls-monopile"), memory=False),
    **{
        f"check's estimate, {name}": Job(
            partial(usual_estimate, *given), "0.67 to 1.5", "times", False
        )
        for name, given in {
            "100 seeds of a pile": (SECOND, 100),
            "5 of a jacket with members": (JACKET | {"members": True}, 5),
            "2 half-hours in the flume": (FLUME | HALF_HOUR, 2),
            "all sea states": ({"model": "monopile-25m", "site": ALL_STATES}, 1),
        }.items()
    },
    "compiling, once": Job(compiling, "15", memory=False),
}
