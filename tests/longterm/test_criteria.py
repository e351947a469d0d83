"""Return values by direction, of wind and current, and of the crest."""

import json

import numpy as np
import pytest
from scipy.special import ndtr

import simulator
from simulator.longterm.criteria import crest_of
from simulator.longterm.sectors import fit_sectors
from simulator.metocean.contours import JointModel, fit_joint
from simulator.metocean.series import SeaStates
from simulator.metocean.synthetic import synthetic_hindcast
from simulator.metocean.weibull import Weibull
from simulator.waves.water import Water
from tests.helpers import command

ATLANTIC = JointModel(
    Weibull(3.041, 1.484, 0.661), "tz", (0.70, 1.27, 0.131), (0.1334, 0.0264, -0.1906), 10800.0
)


def drawn(scales, count=160_000):
    """Equally likely sectors, each with the North Atlantic's Hs times its scale."""
    random = np.random.default_rng(3)
    sector = random.integers(len(scales), size=count)
    hs = ATLANTIC.hs.exceeded(random.random(count)) * np.take(scales, sector)
    tz = ATLANTIC.given(hs, random.normal(size=count))
    return SeaStates(
        "drawn", {"hs": hs, "tz": tz, "wave_direction": sector * 360 / len(scales)}, 10800
    )


def test_eight_equal_sectors_of_the_north_atlantic():
    # Each has an eighth of the states: 15.497 m in 100 years, and needs that of all directions.
    sectors = fit_sectors(drawn([1] * 8), ATLANTIC, 8)
    assert sectors.return_values(100) == pytest.approx([15.497] * 8, rel=0.03)
    assert sectors.return_values(sectors.design_period(100)) == pytest.approx(
        [17.413] * 8, rel=0.03
    )


def test_unequal_sectors_add_up_and_keep_their_own_tails():
    states = drawn(scales := [1, 0.8, 0.5, 0.8])
    sectors = fit_sectors(states, model := fit_joint(states), 4)
    middle = (sectors.hs > 0.5) & (sectors.hs < 20)
    total = sectors.exceedance.sum(axis=0)[middle]
    assert total == pytest.approx(model.hs.exceedance(sectors.hs[middle]), rel=1e-3)
    truth = ATLANTIC.hs.exceeded(4 / (2922 * 50)) * np.array(scales)
    assert sectors.return_values(50) == pytest.approx(truth, rel=0.08)


@pytest.mark.slow
def test_sectors_that_few_storms_come_into_are_not_lowered_by_chance():
    # The generator's directions are normal, and do not depend on Hs: each sector has its share of
    # the exceedances of all directions at every height, whatever law is given for those.
    edges = 45 * np.arange(-8, 9) - 22.5
    shares = np.diff(ndtr((edges + 20) / 55)).reshape(2, 8).sum(axis=0)
    truth, rates, ratios = ATLANTIC.hs.exceeded(1 / (2922 * 400 * shares)), [], []
    for seed in range(1, 9):
        design = fit_sectors(synthetic_hindcast(30, seed), ATLANTIC, 8).return_values(400)
        rates.append(50 * 2922 * shares @ ATLANTIC.hs.exceedance(design))
        ratios.append(design / truth)
    assert np.mean(ratios, axis=0) == pytest.approx(1, abs=0.06) and np.median(rates) < 2


@pytest.mark.parametrize(("years", "height"), [(100, 20.79), (10_000, 26.85)])
def test_the_crest_and_air_gap_of_the_north_atlantic(years, height):
    # Forristall's long-crested distribution in deep water, summed apart from this code.
    crest = crest_of(ATLANTIC, years, 3.3, Water(1e4), 1.5, 25.0)
    assert crest.long_crested == pytest.approx(height, rel=0.003)
    assert crest.air_gap == pytest.approx(23.5 - max(crest[:2])) and crest.warning is None


def test_a_case_takes_its_headings_wind_and_current_from_the_criteria():
    found = json.loads(command("criteria", "synthetic-hindcast", "--sectors", 4, "--json").stdout)
    for key in ("probability", "share"):
        assert sum(sector[key] for sector in found["sectors"]) == pytest.approx(1)
    case = {
        "model": "monopile-45m",
        "site": {"file": "synthetic-hindcast", "sectors": 4, "states": 1},
        "wind": {"speed": "site"},
        "current": {"speed": "site"},
        "heading": 10,
        "analysis": "static",
        "time": {"duration": 600},
    }
    for made, sector in zip(simulator.Study(case).cases.values(), found["sectors"], strict=True):
        assert made.heading == 10 + sector["heading"]
        assert made.waves.hs == pytest.approx(sector["design_hs"], abs=0.005)
        speeds = [found[name]["value"] for name in ("wind", "current")]
        assert [made.wind.speed, made.current.speed] == pytest.approx(speeds, rel=1e-3)
    assert "Give --depth" in command("criteria", "synthetic-hindcast", "--deck", 20).stderr


@pytest.mark.parametrize("states", [2, 3])
def test_states_that_miss_the_top_of_the_contour_are_warned_of(states):
    site = {"file": "synthetic-hindcast", "states": states}
    study = simulator.check({"model": "monopile-45m", "site": site, "time": {"duration": 100}})
    top = simulator.site_contour("synthetic-hindcast", 50).hs.max()
    reached = max(case.waves.hs for case in study.cases.values()) > top - 0.01
    assert reached == (states == 3) != (f"the top is {top:.2f} m" in " ".join(study.warnings))
