"""Fatigue that is counted as a study runs, against stored histories and the frequency domain."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import trapezoid

import simulator
from simulator.longterm.bins import binned
from simulator.metocean.series import YEAR
from simulator.metocean.synthetic import synthetic_hindcast
from simulator.statistics.counting import Counters, Counting
from simulator.statistics.fatigue import rainflow, sn_curve
from simulator.strength.concentration import Geometry, girth_weld, y_joint
from simulator.waves.linear.spectra import jonswap
from simulator.waves.water import Water, wave_number
from tests.helpers import command, pile, regular
from tests.longterm.known import pile_load, resonant

SITE = {"file": "synthetic-hindcast", "method": "fatigue"}


def run(case, folder, **options):
    return simulator.run(case, folder, **{"jobs": 1, "report": False} | options)


@pytest.mark.parametrize("seed", range(5))
def test_counting_in_blocks_is_rainflow_counting(seed):
    random = np.random.default_rng(seed)
    signals = random.normal(size=(3, 900)).cumsum(axis=1).round(seed % 3).astype(np.float32)
    counting = Counting(Counters(np.array([[0, 1, 2]] * 3), np.eye(3), [[1, 3.5, 1, 3.5]] * 3))
    for start, stop in pairwise([0, 1, 3, *np.unique(random.integers(4, 900, 20)), 900]):
        counting.add(signals[:, start:stop])
    whole = [rainflow(row).equivalent(3.5, 1) ** 3.5 for row in signals]
    assert counting.totals == pytest.approx(whole, rel=1e-5)


def test_bins_keep_the_time_the_damage_and_the_wind():
    states = synthetic_hindcast(5)
    probability, hs, _, heading, wind, *_ = np.array(binned(states, 60, 8).bins).T
    assert len(hs) == 60 and len(set(heading)) == 8
    assert probability.sum() == pytest.approx(1, abs=0.003)
    assert probability @ hs**5 == pytest.approx(np.mean(states.columns["hs"] ** 5))
    assert probability @ wind == pytest.approx(states.mean("wind"), rel=0.001)


@pytest.mark.parametrize("scatter", [None, 8], ids=["hindcast", "along a sector's edge"])
def test_bins_err_a_little_high_against_every_state_of_the_series(scatter):
    states, omega = synthetic_hindcast(5), np.arange(0.2, 3, 0.005)
    if scatter:
        drawn = np.random.default_rng(1).normal(22, scatter, len(states.time))
        states = replace(states, columns=states.columns | {"wave_direction": drawn})
    periods, around = np.geomspace(1.5, 30, 200), np.arange(0, 180, 5)
    spectra = jonswap(omega, 1.0, periods[:, None], 2.0)

    def damage(transfer, m, probability, hs, tp, heading):
        """Narrow-band, at the worst point around a pile, but for a constant."""
        m0, m2 = (spectra @ (transfer * omega**n) ** 2 for n in (0, 1))
        each = probability * hs**m * np.interp(tp, periods, np.sqrt(m2 / m0) * m0 ** (m / 2))
        return max(each @ np.abs(np.cos(np.radians(heading[:, None] - around))) ** m)

    whole = 1 / len(states.time), *(states.columns[n] for n in ("hs", "tp", "wave_direction"))
    for count, most in ((50, 1.2), (100, 1.12)):
        bins = np.array([each[:4] for each in binned(states, count, 8).bins]).T
        transfers = pile_load(omega), *(resonant(omega, w, 0.01) for w in (1.1, 1.6, 2.2))
        ratios = [damage(H, m, *bins) / damage(H, m, *whole) for H in transfers for m in (3, 5)]
        assert min(ratios) > 1 and max(ratios) < most


@pytest.mark.slow
def test_a_linear_pile_agrees_with_the_frequency_domain(tmp_path, compare):
    # The narrow-band damage of every cell of a scatter table, with no bins and no simulation.
    hs, tp = np.arange(0.5, 6), np.arange(6.5, 13)
    counts = np.round(1e4 * np.exp(-hs[:, None] / 1.5 - (tp - 6 - hs[:, None]) ** 2 / 3))
    rows = [["Hs/Tp", *tp], *([h, *row] for h, row in zip(hs, counts, strict=True))]
    (file := tmp_path / "scatter.csv").write_text("\n".join(",".join(map(str, r)) for r in rows))
    case = {
        "model": pile(45, 8.0, cm=2.0, cd=0.0),
        "site": {"file": str(file), "method": "fatigue", "bins": 20},
        "waves": {"gamma": 3.3},
        "kinematics": "linear",
        "analysis": "static",
        "time": {"duration": 1800},
    }
    worst = run(case, tmp_path / "out").lifetime.rows[0]
    omega, modulus, damage = np.arange(0.2, 3, 0.01), np.pi * (8**4 - 7.88**4) / (32 * 8), 0
    within, stress = (np.arange(3) - 1) / 3, (pile_load(omega) / modulus) ** 2
    for (i, j), share in np.ndenumerate(counts / counts.sum() / 9):
        for H, T in ((hs[i] + a, tp[j] + b) for a in within for b in within):
            m0, m2 = (0.01 * jonswap(omega, H, T, 3.3) @ (stress * omega**n) for n in (0, 2))
            cycles = share * 25 * YEAR * np.sqrt(m2 / m0) / (2 * np.pi)
            damage += sn_curve("D", 0.06).narrow_band_damage(np.sqrt(m0), cycles)
    compare("Fatigue of a linear pile at a site", "narrow-band sum", worst.damage, damage, 0.1)
    assert worst.z == -45 and worst.life == pytest.approx(25 / worst.damage)


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    corrosion = {"all": {"z": [-30, 5], "outside": 0.006}}
    case = {
        "model": {"extends": "monopile-25m", "corrosion": corrosion},
        "site": SITE | {"bins": 6, "sectors": 4},
        "time": {"duration": 200},
        "fatigue": {"curve": "E", "scf": 1.2, "years": 30},
        "members": {"histories": ["pile-1", "pile-2"]},
        "keep": "all",
    }
    return case, run(case, tmp_path_factory.mktemp("kept"), report=True)


@pytest.mark.slow
def test_counted_cycles_agree_with_stored_histories(kept, compare):
    counted, stored = kept[1].lifetime, simulator.fatigue(kept[1], 30, "E", scf=1.2)
    rows = {row.member: row for row in counted.rows}
    assert len(stored.members) == 2
    for row in stored.members:
        compare(
            f"Counted damage, {row.member}", "histories", rows[row.member].damage, row.damage, 0.01
        )
    loads = {row.quantity: row.equivalent_load for row in counted.loads}
    assert loads == pytest.approx(stored.equivalent_loads, rel=0.01)


def test_the_table_is_worst_first_with_each_bins_share(kept):
    table = kept[1].table("fatigue")
    assert table["utilisation"].is_monotonic_decreasing
    shares = table.filter(like="share of").to_numpy()
    assert shares.shape[1] == 6 and shares.sum(axis=1) == pytest.approx(1, abs=1e-4)
    assert all(5 < each.wind < 25 for each in kept[1].lifetime.bins)
    assert (kept[1].path / "report.html").read_text("utf-8").count("<img") == 3


@pytest.mark.slow
def test_more_jobs_no_histories_and_another_life(kept, tmp_path):
    case, rows = kept[0] | {"members": False, "keep": "statistics"}, kept[1].lifetime.rows
    first = run(case, tmp_path, jobs=2).lifetime.rows[0]
    assert first.damage == pytest.approx(rows[0].damage, rel=0.002)
    stored = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.h5")}
    longer = simulator.run(case, tmp_path, {"fatigue.years": 60, "fatigue.dff": 3}, report=False)
    assert longer.lifetime.rows[0].utilisation == pytest.approx(6 * first.damage)
    assert stored == {path: path.stat().st_mtime_ns for path in stored}
    printed = json.loads(command("fatigue", tmp_path, "--years", 15, "--json").stdout)
    assert printed["rows"][0]["damage"] == pytest.approx(first.damage / 2)
    assert "needs histories" in command("fatigue", tmp_path, "--curve", "F").stderr


def rows_of(model, folder, **keys):
    case = {"model": model, "waves": regular(9, 8), "analysis": "static", "time": {"duration": 32}}
    return run(case | {"kinematics": "linear", "fatigue": keys or True}, folder).lifetime.rows


def test_zones_and_girth_welds(tmp_path):
    # On curve D, stresses as high as these have a slope of 3.
    model = pile(30, 3.0, cd=0.0)
    model["monopile"]["stations"] = [
        [-30, 3, 0.024],
        [-25, 3, 0.024],
        [-25, 3, 0.016],
        [20, 3, 0.016],
    ]
    plain = {row.member: row for row in rows_of(model, tmp_path / "plain")}
    zones = [{"members": ["*-1"], "scf": 2, "dff": 3}, {"z": [10, 20], "curve": "F"}]
    rows = rows_of(model, tmp_path / "zoned", zones=zones)
    lowest = next(row for row in rows if row.member == "pile-1")
    assert lowest.utilisation == pytest.approx(3 * 2**3 * plain["pile-1"].damage, rel=1e-3)
    assert {row.curve for row in rows if row.member == "pile-2"} == {"D", "F"}
    welded = rows_of(model, tmp_path / "welded", girth_welds=True)[0]
    factor = girth_weld(3, 0.016, 0.024, 0.0016, 0.0008)
    assert welded.damage == pytest.approx(factor**3 * plain["pile-2"].damage, rel=1e-3)
    with pytest.raises(simulator.InputError, match=r"zones.*no structural member is 'pile1'"):
        rows_of(model, tmp_path / "wrong", zones=[{"members": ["pile1"], "scf": 2}])


@pytest.mark.parametrize(
    ("zone", "scf", "z"),
    [([-20.4, -20.3], 2, -20.4), ([-20.4, -20.4], 2, -20.4), ([-40, -20.4], 0.5, -20.399)],
)
def test_a_zone_is_judged_at_its_edges_wherever_the_nodes_lie(zone, scf, z, tmp_path):
    levels, model = [-1.3, 1.3], pile(30, 3.0, cd=0.0)
    case = {"model": model, "waves": regular(9, 8), "analysis": "static", "kinematics": "linear"}
    case |= {"time": {"duration": 3200}, "sweep": {"environment.water_level": levels}}
    worst = run(case | {"fatigue": {"zones": [{"z": zone, "scf": scf}]}}, tmp_path).lifetime.rows[0]
    wall, damage = model["monopile"]["stations"][0][2], 0
    for level in levels:
        depth, above = 30 + level, np.linspace(z, level, 2000)
        k = wave_number(2 * np.pi / 8, Water(depth))
        acceleration = 4.5 * (2 * np.pi / 8) ** 2 * np.cosh(k * (above + 30)) / np.sinh(k * depth)
        moment = 1025 * 2 * np.pi * 3**2 / 4 * trapezoid(acceleration * (above - z), above)
        stress = 2 * moment * 32 * 3 / (np.pi * (3**4 - (3 - 2 * wall) ** 4))
        cycle = rainflow(np.array([0, stress, 0]))
        damage += sn_curve("D", wall, scf=max(scf, 1)).damage(cycle) * 25 * YEAR / 8 / 2
    assert worst.z == pytest.approx(z) and worst.damage == pytest.approx(damage, rel=0.02)


def test_a_sweep_of_methods_is_said_to_be_averaged():
    case = {"model": "monopile-25m", "site": SITE | {"bins": 1, "sectors": 1}}
    for key, values in (("kinematics", ["linear", "wheeler"]), ("heading", [0, 30])):
        said = " ".join(simulator.check(case | {"sweep": {key: values}}).warnings)
        assert ("averaged and not compared" in said) == (key == "kinematics")


@pytest.mark.parametrize(("load", "kind"), [("force_x", 0), ("force_z", 2), ("force_y", 3)])
def test_a_t_joint_has_the_damage_of_its_hot_spot_stress(load, kind, tmp_path):
    # A brace 4 m long along x, on an upright chord, under a sine at its free end.
    time, size = np.arange(0, 40.01, 0.05), 2e5 if kind == 0 else 5e3
    history = np.column_stack([time, -size * np.cos(2 * np.pi * time / 4)])
    np.savetxt(file := tmp_path / "push.csv", history, delimiter=",", header=f"time,{load}")
    model = {
        "water_depth": 10,
        "joints": {"a": [0, 0, -10], "b": [0, 0, 2], "c": [0, 0, 6], "tip": [4, 0, 2]},
        "sections": {
            "c": {"diameter": 1, "thickness": 0.03},
            "b": {"diameter": 0.5, "thickness": 0.015},
        },
        "members": {
            "lower": {"from": "a", "to": "b", "section": "c"},
            "upper": {"from": "b", "to": "c", "section": "c"},
            "brace": {"from": "b", "to": "tip", "section": "b"},
        },
        "supports": {"a": "clamped"},
        "geometric_stiffness": False,
    }
    case = {"model": model, "forces": [{"file": str(file), "joint": "tip"}], "analysis": "static"}
    case |= {"time": {"duration": 40, "step": 0.05}, "fatigue": {"joints": True}}
    (row,) = (row for row in run(case, tmp_path / "out").lifetime.rows if row.place != "section")
    area, modulus = np.pi * (0.5**2 - 0.47**2) / 4, np.pi * (0.5**4 - 0.47**4) / 16
    nominal = 2 * size * (1 / area if kind == 0 else 4 / modulus)
    factors = y_joint(Geometry(0.5, 1 / 0.06, 0.5, np.pi / 2, 32))[kind]
    cycle = rainflow(np.array([0, nominal, 0]))
    each = [
        sn_curve("T", t, scf=f).damage(cycle) for t, f in zip((0.03, 0.015), factors, strict=True)
    ]
    assert row.damage == pytest.approx(max(each) * 25 * YEAR / 4, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"embed": {"height": 5, "period": 9}}, "cannot be used with site.method"),
        ({"fatigue": False}, "cannot be off"),
        ({"site.bins": 3}, "cannot hold the 8 sectors"),
        ({"variants": {"a": {}, "b": {"heading": 10}}}, "parts of one life"),
        ({"fatigue.curve": "Q"}, "no S-N curve"),
        ({"fatigue.zones": [{"z": [300, 400], "scf": 2}]}, "holds no part of its members"),
    ],
)
def test_what_has_no_meaning_is_refused(changes, words):
    with pytest.raises(simulator.InputError, match=words):
        simulator.check({"model": "monopile-25m", "site": SITE | {"bins": 8}}, changes)
