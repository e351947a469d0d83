"""Studies over all sea states."""

import json
import shutil

import numpy as np
import pytest

import simulator
from simulator.results.quantities import HEADLINE, RESPONSES
from tests.helpers import command, pile
from tests.longterm import sampling
from tests.longterm.known import FITTED, Known, rice

RIGID = {
    "model": pile(45, 8.0, cm=2.0, cd=0.0),
    "kinematics": "linear",
    "analysis": "static",
    "waves": {"gamma": 3.3},
}
QUICK = RIGID | {"time": {"duration": 600, "step": 0.2}, "load_factor": 1.35}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    file = tmp_path_factory.mktemp("site") / "fitted.json"
    file.write_text(json.dumps(FITTED))
    return {"file": str(file), "method": "all-states"}


@pytest.fixture(scope="module")
def quick(site, tmp_path_factory):
    case = QUICK | {"site": site | {"precision": 0.2}}
    return case, simulator.run(case, tmp_path_factory.mktemp("quick"), jobs=1)


def table(folder):
    return (folder / "long-term.csv").read_text()


@pytest.mark.slow
def test_the_table_and_the_report(quick):
    results = quick[1]
    assert table(results.path).startswith("quantity,response,return_period,value,low,high,")
    (found,) = results.long_term
    row = found.row("overturning_moment")
    assert row.low < 275.3e6 < row.high and row.factored_value == 1.35 * row.value
    assert found.row("overturning_moment", years=1).value < row.value and row.record_low is None
    assert 0.3 < row.contour_quantile < 0.995
    assert (results.path / "report.html").read_text("utf-8").count("<img") == 3
    assert "fits no quantile" in command("extremes", results.path).stderr


@pytest.mark.slow
def test_a_stopped_study_goes_on_to_the_same_numbers_with_more_jobs(quick, tmp_path):
    def stop(done, _):
        if done > 70:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulator.run(quick[0], tmp_path, jobs=2, progress=stop)
    assert "has not reached its precision" in command("report", tmp_path).stderr
    stored = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.h5")}
    simulator.run(quick[0], tmp_path, jobs=2, report=False)
    assert table(tmp_path) == table(quick[1].path)
    assert stored == {path: path.stat().st_mtime_ns for path in stored}


@pytest.mark.slow
def test_a_narrow_interval_does_not_end_the_search_early(quick, tmp_path):
    shutil.copytree(quick[1].path, out := tmp_path / "out")
    (found,) = simulator.run(
        quick[0], out, {"site.precision": 0.11}, jobs=1, report=False
    ).long_term
    assert sum(run[2] for run in found.runs) >= 0.8 * 6**0.5 / 0.11**2


@pytest.mark.slow
def test_peaks_that_no_law_fits_give_no_number(quick, tmp_path, monkeypatch):
    shutil.copytree(quick[1].path, out := tmp_path / "out")
    monkeypatch.setattr("simulator.longterm.search.Search.fit", lambda *_: np.linalg.inv([[0]]))
    with pytest.raises(simulator.ConvergenceError, match="no distribution fits the peaks"):
        simulator.run(quick[0], out, jobs=1)


@pytest.mark.slow
def test_a_precision_out_of_reach_gives_no_number(quick, tmp_path):
    shutil.copytree(quick[1].path, out := tmp_path / "out")
    with pytest.raises(simulator.ConvergenceError, match=r"out of reach.*would take about"):
        changes = {"site.precision": 0.01, "site.max_realisations": 100}
        simulator.run(quick[0], out, changes, jobs=1)
    assert not (out / "long-term.csv").exists() and not (out / "report.html").exists()
    with pytest.raises(simulator.InputError, match=r"gamma is 3\.3"):
        simulator.run(quick[0], out, {"waves.gamma": 2}, jobs=1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"embed": {"height": 10, "period": 12}}, "embed: cannot be used with site.method"),
        ({"waves.hs": 5}, "would be lost"),
        ({"sweep": {"waves.hs": [4, 5]}}, "comes from the site"),
        ({"fatigue": True}, "needs the common sea states"),
        ({"site.bins": 5}, "belongs to the method fatigue"),
        ({"wind.speed": "site"}, "has no wind"),
    ],
)
def test_what_has_no_meaning_is_refused(site, changes, words):
    with pytest.raises(simulator.InputError, match=words):
        simulator.check(QUICK | {"site": site}, changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"probability": 0.5}, "does not weigh them"),
        ({"time.duration": 100}, "too few waves"),
        ({"waves.swell": {"hs": 2, "tp": 15}}, "counts twice"),
    ],
)
def test_what_may_be_meant_otherwise_is_warned_of(site, changes, words):
    plain, changed = (simulator.check(QUICK | {"site": site}, c).warnings for c in ({}, changes))
    assert words in " ".join(changed) and words not in " ".join(plain)
    assert "simulator fatigue" not in " ".join(changed)


@pytest.mark.parametrize("method", ["all-states", "fatigue"])
@pytest.mark.parametrize("columns", [["hs"], ["hs", "wind"]])
def test_a_climate_without_periods_is_refused(method, columns, tmp_path):
    states = simulator.read_sea_states("synthetic-hindcast")
    rows = [np.datetime_as_string(states.time[:3000]), *(states.columns[c][:3000] for c in columns)]
    header = ",".join(["time", *columns])
    np.savetxt(file := tmp_path / "site.csv", np.transpose(rows), "%s", ",", header=header)
    with pytest.raises(simulator.InputError, match=r"has no (tp|wave periods)"):
        simulator.check(QUICK | {"site": {"file": str(file), "method": method}})


@pytest.mark.lengthy
def test_a_cluster_gives_the_same_numbers(quick, tmp_path):
    from distributed import LocalCluster

    options = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    fatigue = quick[0] | {"site": {"file": "synthetic-hindcast", "method": "fatigue", "bins": 8}}
    with LocalCluster(host="127.0.0.1", **options) as cluster:
        for name, case in (("all", quick[0]), ("there", fatigue)):
            simulator.run(case, tmp_path / name, scheduler=cluster.scheduler_address, report=False)
    simulator.run(fatigue, tmp_path / "here", jobs=1, report=False)
    assert table(tmp_path / "all") == table(quick[1].path)
    assert len({(tmp_path / name / "fatigue.csv").read_text() for name in ("here", "there")}) == 1


@pytest.mark.lengthy
def test_a_rigid_pile_gives_the_closed_form(site, tmp_path, compare):
    (found,) = simulator.run(RIGID | {"site": site}, tmp_path, report=False).long_term
    for quantity, truth in (("shear", 10.37e6), ("overturning_moment", 275.3e6)):
        row = found.row(quantity)
        print(row[:6], sum(run[2] for run in found.runs))
        compare(f"All sea states, 50-year {quantity}", "Rice's formula", row.value, truth, 0.03)
        assert row.low < truth < row.high


@pytest.mark.lengthy
def test_a_resonant_pile_is_governed_by_a_sea_that_the_contours_top_misses(site, tmp_path):
    model = pile(45, 8.0, cd=0.0, top=90.0, damping={"ratio": 0.02})
    model["monopile"]["top_mass"] = {"mass": 2.6e6}
    case = RIGID | {"model": model, "analysis": "dynamic"}
    (found,) = simulator.run(
        case | {"site": site | {"precision": 0.06}}, tmp_path / "all"
    ).long_term
    row = found.row("overturning_moment")
    changes = {
        "site": site | {"method": "contour", "states": 3},
        "time.duration": 10800,
        "seeds": 20,
    }
    contour = simulator.run(case | {"keep": "statistics"}, tmp_path / "top", changes, report=False)
    top = contour.governing("overturning_moment").variant.value("overturning_moment")
    # Rice's formula, with the transfer function of one periodic record of a broad sea.
    broad = {
        "waves": {"type": "spectrum", "hs": 1, "tp": 25, "gamma": 1},
        "time": {"duration": 3600},
    }
    record = simulator.run(case | broad, tmp_path / "broad", report=False).realisation()
    window = np.hanning(len(record.time))
    moment, surface = (np.fft.rfft(window * record[n]) for n in ("dynamic/moment_y", "elevation"))
    omega = 2 * np.pi * np.fft.rfftfreq(len(window), record.time[1])
    powers = (np.convolve(np.abs(x) ** 2, np.ones(5), "same") for x in (moment, surface))
    transfer = np.sqrt(np.divide(*powers)) * (omega > 0.17) * (omega < 4)
    truth = Known(rice(lambda w: np.interp(w, omega, transfer))).return_value(50)
    print(row, f"contour {top:.4g}, Rice {truth:.4g}", sum(run[2] for run in found.runs))
    assert row.hs < 6 and top < 0.9 * truth
    assert row.value == pytest.approx(truth, rel=0.06)


@pytest.mark.lengthy
def test_the_flume_runs_over_all_states(site, tmp_path):
    case = {"model": "monopile-45m", "kinematics": "fully-nonlinear", "analysis": "static"}
    case |= {"site": site | {"precision": 0.5}, "time": {"duration": 300}}
    (found,) = simulator.run(case, tmp_path, jobs=1, report=False).long_term
    print(found.row("overturning_moment"), found.warnings, found.runs)
    first = table(tmp_path)
    simulator.run(case, tmp_path, jobs=1, report=False)
    assert table(tmp_path) == first and found.row("shear").share_extrapolated < 0.25


@pytest.mark.lengthy
def test_drag_and_dynamics_agree_with_importance_sampling(site, tmp_path):
    (found,) = simulator.run({"model": "monopile-25m", "site": site}, tmp_path).long_term
    draws = list(sampling.sampled("monopile-25m", 25.0, 8000))
    for key in ((quantity, response) for quantity in HEADLINE for response in RESPONSES):
        assert found.row(*key).value == pytest.approx(sampling.return_value(draws, *key), rel=0.04)


@pytest.mark.lengthy
def test_a_deck_that_rare_crests_reach_agrees_with_importance_sampling(site, tmp_path):
    model = pile(45, 3.0, top=20.0, wall=0.08)
    model |= {"deck": {"centre": [0, 0, 10.5], "size": [30, 30, 8]}}
    case = {"model": model, "analysis": "static", "time": {"step": 0.1}}
    (found,) = simulator.run(case | {"site": site | {"precision": 0.1}}, tmp_path).long_term
    assert "warped scale" in str(found.warnings)
    time = {"duration": 10800, "step": 0.1}
    # No crest of a sea under 4 m comes near the deck.
    draws = list(sampling.sampled(model, 45.0, 6000, least_hs=4, analysis="static", time=time))
    again = [
        [draws[i] for i in own] for own in np.random.default_rng(1).integers(6000, size=(200, 6000))
    ]
    for quantity in HEADLINE[:2]:
        row, reference = found.row(quantity), sampling.return_value(draws, quantity, "static")
        # The reference is about as unsure as the value, so the two errors are combined.
        unsure = 1.96 * np.std([sampling.return_value(own, quantity, "static") for own in again])
        print(f"{quantity}: {row[3:6]} against {reference:.4g} +- {unsure:.2g}")
        assert abs(row.value - reference) < np.hypot(unsure, (row.high - row.low) / 2)
