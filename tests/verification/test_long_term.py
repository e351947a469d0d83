"""Contours, design waves and the random storm method against published figures and known answers."""

import json

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtr

import simulator
from simulator.metocean import return_values
from simulator.metocean.contours import JointModel, contradictions
from simulator.metocean.design_wave import laws, long_term, short_term
from simulator.metocean.load_model import COLUMN, Conditions, load
from simulator.metocean.random_storm import associated
from simulator.metocean.series import SeaStates
from simulator.metocean.storm_tail import Tail
from simulator.metocean.storms import find_storms
from simulator.metocean.synthetic import synthetic_hindcast
from simulator.metocean.weibull import Weibull
from simulator.waves.water import Water
from tests.helpers import command, data_file, regular, static

ATLANTIC = JointModel(
    Weibull(3.041, 1.484, 0.661), "tz", (0.7, 1.27, 0.131), (0.1334, 0.0264, -0.1906), 10800
)
DNV, KRANEVELD = "DNV-RP-C205", "Kraneveld (1991)"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "years", "hs"),
    [
        ("A", 1, 4.283),
        ("A", 20, 5.172),
        ("ec-benchmark_dataset_D", 1, 7.682),
        ("ec-benchmark_dataset_D", 50, 9.881),
    ],
)
def test_the_standard_fit_gives_the_benchmarks_baselines(name, years, hs, compare):
    found = simulator.site_contour(
        data_file(f"metocean/contours/{name}.txt.gz"), years, fit="standard"
    )
    compare(
        f"Contour {name[-1]}, {years} y, largest Hs (m)", "EC benchmark", found.hs.max(), hs, 0.01
    )
    assert "the data contradict" in found.warnings[0]


@pytest.mark.slow
def test_the_default_contour_follows_the_tail():
    found = simulator.site_contour(data_file("metocean/contours/A.txt.gz"), 20)
    assert found.hs.max() > 7.0994 and not found.warnings
    later = simulator.read_sea_states(data_file("metocean/contours/Ar.txt.gz"))
    assert len(later.peaks("hs", found.hs.max())) == 1  # the storm of February 2010
    assert any("in 1 storm" in text for text in contradictions(found.model, later, 20)) == (
        np.sum(later.columns["hs"] > found.hs.max()) > 5
    )


def test_the_north_atlantic_contour_and_wave(compare):
    hs, tz = ATLANTIC.contour(100, np.radians([0, 45]))
    compare(
        "North Atlantic, 100 y, Hs and Tz", DNV, [*hs, *tz], [17.417, 12.180, 12.764, 18.077], 1e-4
    )
    height = long_term(ATLANTIC, 100, 1, Water(5000))["height, Forristall"]
    compare("North Atlantic, 100 y, wave height (m)", DNV, height, 32.49, 0.001)


def test_the_most_probable_heights_and_crests(compare):
    found = laws(np.array(8.0), np.array(10.017), 3.3, Water(30, 9.81))
    ours = [alpha * 8 * np.log(1157.3) ** (1 / beta) for alpha, beta in found.values()]
    compare(
        "Most probable heights and crests (m)",
        DNV,
        ours,
        [15.024, 13.981, 13.656, 7.512, 8.710, 8.924],
        2e-4,
    )


@pytest.mark.parametrize(
    ("hs", "tp", "height", "crests"),
    [
        (10, 14.7, 18.94, (13.57, 11.80)),
        (11, 15.2, 20.81, (15.35, 13.11)),
        (12, 15.8, 22.66, (17.19, 14.50)),
    ],
)
def test_the_published_design_waves(hs, tp, height, crests, compare):
    for depth, crest in zip((25, 45), crests, strict=True):
        found = short_term(hs, tp, 1, Water(depth))
        compare(
            f"Hs {hs} m, crest in {depth} m",
            "Paulshus (2014)",
            found["crest, Forristall long-crested"],
            crest,
            0.02,
        )
    compare(f"Hs {hs} m, height", "Paulshus (2014)", found["height, Naess"], height, 0.005)
    assert (
        "beyond the breaking limit"
        in command("design-wave", "--hs", hs, "--tp", tp, "--depth", 25).stderr
    )


@pytest.mark.parametrize(
    ("name", "tail", "b", "published", "current"),
    [
        ("shear", Tail(84, 174.3, 0.0544 / 0.774e-3, 0.0544), 7.7, (755, 1046, 1391), 0.30),
        ("moment", Tail(88, 24351, 0.0612 / 6.914e-6, 0.0612), 8.0, (99605, 137230, 182425), 0.34),
    ],
)
def test_the_published_random_storm_loads(name, tail, b, published, current, compare):
    for years, reference in zip((100, 1000, 10000), published, strict=True):
        compare(
            f"Random storm, {name}, {years} y",
            KRANEVELD,
            tail.return_value(years, 25, b),
            reference,
            0.01,
        )
    blocked = associated(
        COLUMN[name], Conditions(26.35 / 2, 15.5, phi=0.92), 1e3 * published[0], "v"
    )
    assert blocked / 0.77 == pytest.approx(current, abs=0.006)


def test_storms_are_split_by_time_and_trough():
    hs = np.ones(200)
    hs[10:15] = 8, 7, 6, 7, 9  # peaks 12 h apart
    hs[40:47] = 8, 7.5, 7, 7, 7, 7.5, 8.1  # 18 h, and shallow
    hs[80:87] = 8, 7, 6, 5.5, 6, 7, 8.1  # 18 h, and deep
    hs[120] = 6  # too low
    time = np.datetime64("2000-01-01", "ms") + np.arange(200) * np.timedelta64(3, "h")
    found = find_storms(SeaStates("test", {"hs": hs}, 10800, time), 5)
    assert [(rows[0], rows[-1]) for rows in found] == [(10, 14), (40, 46), (80, 83), (84, 86)]


@pytest.fixture(scope="module")
def millennia():
    return synthetic_hindcast(2000, 99)


@pytest.mark.slow
def test_the_random_storm_method_finds_a_known_load(millennia, compare):
    # The truth: the load that storms exceed 20 times in the 2000 years, summed wave by wave.
    c, rows = millennia.columns, np.flatnonzero(millennia.columns["hs"] > 7)
    hs, T = c["hs"][rows, None], 0.9 * c["tp"][rows, None]
    angles = (
        np.cos(np.radians(c[f"{n}_direction"] - c["wave_direction"]))[rows, None]
        for n in ("current", "wind")
    )
    a = hs * np.linspace(0.5, 2.2, 120)
    loads = load(
        COLUMN["shear"],
        Conditions(
            a, T, c["current"][rows, None], next(angles), c["wind"][rows, None], next(angles)
        ),
    )
    storm = np.cumsum(np.diff(rows, prepend=-99) > 8)

    def exceedances(f):
        i, r = np.clip(np.sum(loads < f, axis=1), 1, 119), np.arange(len(rows))
        crest = a[r, i - 1] + (f - loads[r, i - 1]) / (loads[r, i] - loads[r, i - 1]) * (
            a[r, i] - a[r, i - 1]
        )
        counts = 10800 / (0.778 * c["tp"][rows]) * np.exp(-8 * (crest / hs[:, 0]) ** 2)
        return np.sum(-np.expm1(-np.bincount(storm, counts))) - 20

    truth = brentq(exceedances, 3e5, 3e6)
    found = [
        simulator.random_storm(synthetic_hindcast(100, seed), constants="kraneveld")
        .loads["shear"]
        .values[0]
        for seed in (1, 2, 3)
    ]
    assert all(low < truth < high for _, low, high in found)
    compare(
        "Random storm, synthetic 100 y shear (N)",
        "2000-year sum",
        np.mean([f.value for f in found]),
        truth,
        0.05,
    )


@pytest.mark.parametrize("name", return_values.METHODS)
@pytest.mark.slow
def test_the_intervals_of_hs_mostly_cover_the_known_value(name, millennia):
    # At a true coverage of 95 %, fewer than 17 of 20 happens once in 60 times.
    season = 0.616 * np.cos(np.linspace(0, np.pi, 400))  # the generator's own marginal law
    level = brentq(lambda u: ndtr((season - u) / 0.9).mean() - 1 / (50 * 2922), 0, 9)
    by_states = 2.3 * (-np.log(ndtr(-level))) ** (1 / 1.45)
    truth = by_states if name == "all states" else np.sort(millennia.peaks("hs", 8))[-40]
    found = [return_values.METHODS[name](synthetic_hindcast(20, seed), 50) for seed in range(20)]
    assert sum(low < truth < high for _, low, high in found) >= 17


def test_storms_without_current_data_are_scaled_and_counted():
    whole = synthetic_hindcast()
    current = np.where(np.arange(len(whole.time)) < 40000, whole.columns["current"], np.nan)
    partial = SeaStates("partial", whole.columns | {"current": current}, 10800, whole.time)
    full, scaled = (
        simulator.random_storm(states, constants="kraneveld") for states in (whole, partial)
    )
    assert any("storms lack current data" in warning for warning in scaled.warnings)
    assert scaled.loads["shear"].values[0].value == pytest.approx(
        full.loads["shear"].values[0].value, rel=0.05
    )


@pytest.mark.slow
def test_nora10_on_the_oc4_jacket(tmp_path, compare):
    path = data_file("metocean/hindcast/NORA_test.txt.gz")
    result = command("storms", path, "--model", "oc4-jacket", "--out", tmp_path, "--json")
    assert "has no current" in result.stderr and "Sensitivity to k" in (
        tmp_path / "storms.html"
    ).read_text("utf-8")
    constants = json.loads(result.stdout)["shear"]["constants"][0]
    run = static("oc4-jacket", regular(21, 13), 13, kinematics="delta", current={"speed": 0.3})
    compare(
        "Fitted load model, off its grid (N)",
        "the solver",
        load(constants, Conditions(10.5, 13, 0.3)),
        run.peak("static/force_x"),
        0.03,
    )
