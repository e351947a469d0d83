"""Loads on a fixed structure against direct sums, closed forms and computed check values."""

from functools import partial

import numpy as np
import pytest

from simulator.waves.linear.components import randomise
from simulator.waves.seas.stretching import KINEMATICS
from tests import direct_sum
from tests.direct_sum import RHO, G
from tests.helpers import SEA, harmonic, pile, regular, static

DIRECT = "direct sum"
G981 = {"environment": {"gravity": 9.81}}


def summed(run, kinematics, cm, cd, every, current=None, spacing=0.05):
    plan = run.plan
    sea, h = plan.seaway.state.components, plan.seaway.water.depth
    sea = randomise(sea, 1) if plan.seaway.state.seeded else sea
    first = direct_sum.linear(sea.amplitude, sea.omega, sea.direction, h)
    second = direct_sum.bound(first) if KINEMATICS[kinematics].second_order else None
    flow, frame = partial(direct_sum.stretched, first, second, kinematics), plan.structure.frame
    tubes = [
        (*ends, m.section.diameter, m.section_to.diameter)
        for ends, m in zip(frame.ends, frame.members, strict=True)
        if m.cm
    ]
    totals = partial(direct_sum.morison_totals, tubes, flow, h, cm, cd)
    return np.array([totals(t, current, spacing) for t in run["time"][::every]]).T


@pytest.mark.slow("stansberg")
@pytest.mark.parametrize("kinematics", KINEMATICS)
def test_a_tapered_pile_in_an_irregular_sea(kinematics, compare):
    model = pile(30) | {"monopile": {"stations": [[-30, 8, 0.06], [-4, 8, 0.06], [20, 5, 0.05]]}}
    run = static(model, SEA, 80, 0.25, kinematics=kinematics)
    reference = summed(run, kinematics, 2, 1, 7, spacing=0.1)
    for name, row in (("shear", 0), ("moment", 4)):
        compare(
            f"Tapered pile, {kinematics}, {name}",
            DIRECT,
            run.totals()[row, ::7],
            reference[row],
            0.005,
        )


@pytest.mark.parametrize("kinematics", ["linear", "wheeler", "constant"])
def test_a_jacket_in_an_oblique_sea_with_a_sheared_cross_current(kinematics, compare):
    model = {"extends": "oc4-jacket", "geometric_stiffness": False}
    current = {"speed": 1.0, "direction": 90, "profile": "power-law"}
    run = static(model, SEA | {"direction": 25}, 100, 0.25, kinematics=kinematics, current=current)
    reference = summed(run, kinematics, 2, 1, 17, lambda s: np.outer(s ** (1 / 7), [0, 1, 0]), 0.2)
    for name, rows in (("forces", slice(3)), ("moments", slice(3, 6))):
        compare(
            f"Jacket, {kinematics}, {name}",
            DIRECT,
            run.totals()[rows, ::17],
            reference[rows],
            0.005,
        )


def test_crossing_components_on_a_jacket_to_second_order(compare):
    rows = [(3, 11.3, 10, 0), (2, 8.1, 100, 40), (1, 5.7, -60, -75)]
    keys = ("amplitude", "period", "phase", "direction")
    waves = {"type": "components", "components": [dict(zip(keys, r, strict=True)) for r in rows]}
    model = {"extends": "oc4-jacket", "geometric_stiffness": False}
    run = static(model, waves, 30, 0.25, kinematics="stansberg")
    reference = summed(run, "stansberg", 2, 1, 5, spacing=0.2)
    compare(
        "Jacket, crossing waves, stansberg, forces",
        DIRECT,
        run.totals()[:3, ::5],
        reference[:3],
        0.005,
    )


# One component of H = 18.1 m and T = 12.28 s in 25 m: peaks in MN and MNm, by direct sums.
@pytest.mark.parametrize(
    ("keys", "cd", "force", "moment"),
    [
        ({"kinematics": "linear"}, 1.05, 3.390, 45.83),
        ({"kinematics": "second-order"}, 1.05, 5.614, 80.90),
        ({"kinematics": "constant"}, 1.05, 4.654, 85.50),
        ({"kinematics": "wheeler"}, 1.05, 4.270, 75.92),
        ({"kinematics": "second-order-extrapolated"}, 1.05, 9.027, 185.0),
        ({"kinematics": "wheeler-second-order"}, 1.05, 4.528, 90.90),
        ({"kinematics": "extrapolated"}, 1.05, 4.879, 93.68),
        ({"kinematics": "stansberg"}, 1.05, 10.877, 258.4),
        ({"kinematics": "delta"}, 1.05, 4.522, 82.50),
        ({"loads": {"model": "fnv"}}, 0, 4.126, 77.51),
    ],
)
def test_the_peaks_of_each_model_in_one_high_wave(keys, cd, force, moment, compare):
    run = static(pile(25, 6, 1.77, cd), regular(18.1, 12.28), 12.28, 0.02, **keys)
    name = f"H 18.1 m, {keys.get('kinematics', 'fnv')}"
    compare(f"{name}, shear (MN)", "check value", run.peak("static/force_x") / 1e6, force, 0.005)
    compare(
        f"{name}, moment (MNm)", "check value", run.peak("static/moment_y") / 1e6, moment, 0.005
    )


@pytest.mark.parametrize(
    ("height", "depth", "tube", "expected"),
    [
        (16, 25, (6, 1.77, 1.05), (193.440, 12.002, 5.184, 130.15)),
        (18.1, 45, (8, 1.87, 0.81), (222.214, 11.324, 7.968, 258.07)),
    ],
)
def test_stream_function_waves(height, depth, tube, expected, compare):
    run = static(pile(depth, *tube), regular(height, 12.28, "stream-function"), 12.28)
    ours = {
        "length (m)": run.plan.seaway.state.steady.length,
        "crest (m)": run["elevation"][0],
        "shear (MN)": run.peak("static/force_x") / 1e6,
        "moment (MNm)": run.peak("static/moment_y") / 1e6,
    }
    for (name, value), reference in zip(ours.items(), expected, strict=True):
        compare(f"Stream function, H {height} m, {name}", "check value", value, reference, 0.003)


@pytest.mark.parametrize(
    ("period", "force", "moment"), [(12.28, 4.22, 74.59), (14.05, 4.09, 71.55)]
)
def test_the_thesis_regular_waves(period, force, moment, compare):
    # Its table 9.10 was sampled at 0.5 s, which loses up to 2 % of a peak. Its third row,
    # 3.88 MN and 68 MNm at 15.82 s, is 3 % below ours, which sampling does not explain.
    run = static(pile(25, 6, 1.77, 1.05), regular(18.1, period), period)
    name, source = f"Airy, Wheeler, T {period} s", "Paulshus (2014)"
    compare(f"{name}, shear (MN)", source, run.peak("static/force_x") / 1e6, force, 0.02)
    compare(f"{name}, moment (MNm)", source, run.peak("static/moment_y") / 1e6, moment, 0.02)


def sines(run, period):
    """F_n of F = -sum F_n sin(n omega t)."""
    force, time = run["static/force_x"], run["time"]
    return [-harmonic(force, time, n * 2 * np.pi / period).imag for n in (1, 2, 3)]


@pytest.mark.parametrize(
    ("model", "theory", "third"),
    [("fnv", "airy", 2), ("fnv-finite-depth", "stokes-5", 2), ("rainey", "stokes-5", 9 / 8)],
)
def test_the_harmonics_in_deep_water_match_the_closed_forms(model, theory, third, compare):
    a, k, A = 0.5, (2 * np.pi / 10) ** 2 / G, np.pi * 9
    run = static(pile(200, cd=0), regular(2 * a, 10, theory), 10, 0.05, loads={"model": model})
    for n, (ours, factor) in enumerate(zip(sines(run, 10), (2, 1.25, third), strict=True)):
        closed = factor * RHO * G * A * a * (k * a) ** n
        compare(f"{model}, deep water, harmonic {n + 1} (N)", "closed form", ours, closed, 0.005)


@pytest.mark.parametrize(
    ("model", "theory", "expected"),
    [
        ("fnv-finite-depth", "stokes-5", (2159, 702, 226, 2410)),
        ("fnv-finite-depth", "stream-function", (2157, 703, 227)),
        ("rainey", "stokes-5", (2120, 677, 185, 2366)),
    ],
)
def test_the_harmonics_in_finite_depth(model, theory, expected, compare):
    run = static(pile(30, cd=0), regular(10, 12, theory), 12, 0.02, loads={"model": model}, **G981)
    ours = [*sines(run, 12), run["static/force_x"].max()]
    for name, value, reference in zip(("F1", "F2", "F3", "peak"), ours, expected, strict=False):
        compare(f"{model}, {theory}, {name} (kN)", "check value", value / 1e3, reference, 0.005)
