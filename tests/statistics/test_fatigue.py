import json

import numpy as np
import pytest
import rainflow as peer

import simulator
from simulator.statistics.fatigue import CURVES, Cycles, SNCurve, rainflow, sn_curve
from tests.helpers import command, pile, regular


def tally(ranges, counts):
    return {r: counts[ranges == r].sum() for r in np.unique(ranges)}


def test_the_example_of_astm_e1049():
    cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    assert tally(*cycles) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert cycles.equivalent(4, 1) == pytest.approx(9.587, abs=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_counting_agrees_with_the_rainflow_package(seed):
    history = np.random.default_rng(seed).integers(-3, 4, 3000).cumsum()
    assert tally(*rainflow(history)) == dict(peer.count_cycles(history))


def test_curve_d_with_the_thickness_effect():
    assert 1 / sn_curve("D", 0.05).damage(Cycles(np.array([100e6]), np.ones(1))) == pytest.approx(
        9.625e5, rel=1e-3
    )


@pytest.mark.parametrize("name", CURVES)
def test_each_curve_has_its_knee_where_the_standard_says(name):
    for seawater, knee in ((False, 1e7), (True, 1.8e6 if name == "T" else 1e6)):
        (m1, m2), (a1, a2), _ = sn_curve(name, 0.01, seawater)
        assert (a1 - np.log10(knee)) / m1 == pytest.approx((a2 - np.log10(knee)) / m2, abs=0.002)


def test_the_narrow_band_estimate():
    assert SNCurve((3, 3), (0, 0), 1).narrow_band_damage(1, 1) == pytest.approx(30.08, abs=0.01)
    ranges = 2 * 15e6 * np.sqrt(-2 * np.log((np.arange(200_000) + 0.5) / 200_000))
    curve = sn_curve("D", 0.02)
    assert curve.narrow_band_damage(15e6, len(ranges)) == pytest.approx(
        curve.damage(Cycles(ranges, np.ones(len(ranges)))), rel=1e-3
    )


@pytest.mark.slow
def test_damage_is_weighted_over_the_sea_states(tmp_path):
    states = {"a": {"probability": 0.1}, "b": {"probability": 0.01, "waves.height": 8}}
    case = {
        "model": pile(30, cd=0),
        "waves": regular(4, 10),
        "kinematics": "linear",
        "analysis": "static",
    }
    case |= {
        "time": {"duration": 2000, "step": 0.25},
        "members": {"histories": ["pile-1"]},
        "variants": states,
    }
    results = simulator.run(case, tmp_path, report=False)
    found = json.loads(command("fatigue", tmp_path, "--years", 20, "--json").stdout)
    ranges = 2 * np.array([results.peaks("moment_y", variant=name)[0] for name in "ab"])
    counts = np.array([0.1, 0.01]) * 20 * 365.25 * 8640
    assert found["equivalent_loads"]["moment_y"] == pytest.approx(
        (counts @ ranges**4 / 1e7) ** 0.25, rel=0.002
    )
    stress = ranges / (np.pi * (6**4 - 5.88**4) / 192) / 1e6 * (60 / 25) ** 0.2
    lives = np.maximum(10**12.164 / stress**3, 10**15.606 / stress**5)
    assert (found["members"][0]["z"], found["members"][0]["damage"]) == pytest.approx(
        (-30, np.sum(counts / lives)), rel=0.005
    )


def test_the_reliability_index_of_a_stated_margin():
    found = json.loads(command("reliability", "R - 2*S^1", "R=400:30", "S=100:20", "--json").stdout)
    assert (found["beta"], found["shares"]["S"]) == pytest.approx((4, 0.64))
    assert found["failure_probability"] == pytest.approx(3.167e-5, rel=1e-3)
    assert command("reliability", "open('x')", "R=1:1").exit_code == 2
