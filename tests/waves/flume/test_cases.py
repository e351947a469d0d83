"""The flume in a case: with the other features, and where it refuses."""

import re

import numpy as np
import pytest

import simulator
from simulator import InputError, Study
from simulator.planning.flume import field
from simulator.results.flume_findings import flume_findings
from simulator.study.realisation import realise
from simulator.waves.synthesis import Times
from tests.helpers import frame, pile, plan_of, regular, simulate, static

FLUME = {"kinematics": "fully-nonlinear"}
SEA = {"type": "spectrum", "hs": 5, "tp": 10, "gamma": 3.3}
CASE = {"model": pile(30), "waves": SEA, "time": {"duration": 200}, "analysis": "static"} | FLUME


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"loads": {"model": "fnv"}}, "loads.model: .* twice"),
        ({"embed": {"height": 9, "period": 9}}, "embed: .* already has"),
        ({"loads": {"diffraction": "maccamy-fuchs"}}, "loads.diffraction"),
        ({"current": {"speed": 1, "doppler": True}}, "current.doppler"),
        ({"waves": regular(5, 9, "stokes-5")}, "waves.theory"),
        ({"waves": SEA | {"swell": {"hs": 2, "tp": 15, "direction": 60}}}, "one direction"),
        ({"waves": SEA | {"given_at": "offshore"}, "kinematics": "wheeler"}, "needs the flume"),
        ({"waves": SEA | {"cutoff": 0.3}}, "waves.cutoff: .* below the waves' peak"),
        ({"seabed": {"offshore_depth": 20}}, "less than the model's 30 m"),
        ({"seabed": {"profile": [[-500, 40], [0, 30]], "slope": 0.1}}, "beside a profile"),
        ({"seabed": {"profile": [[0, 30], [-500, 40]]}}, "seabed.profile"),
        ({"probes": [[0, 0, -31]]}, "seabed"),
    ],
)
def test_what_has_no_meaning_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        simulator.check(CASE | keys)


@pytest.mark.parametrize(
    ("rows", "line", "message"),
    [
        ("[-900, 45]|[-400, 0]|[0, 25]", 8, "surface"),
        ("[-900, 45]|[-400, 30]|[0, 27]", 9, "27 m deep .* 25 m"),
    ],
)
def test_a_wrong_profile_is_refused_with_its_line(tmp_path, rows, line, message):
    text = "model: monopile-25m\nwaves: {type: regular, height: 3, period: 9}\n"
    text += "kinematics: fully-nonlinear\ntime: {duration: 20}\nseabed:\n  profile:\n"
    (case := tmp_path / "case.yaml").write_text(
        text + "".join(f"  - {r}\n" for r in rows.split("|"))
    )
    with pytest.raises(InputError, match=rf"case.yaml\D+{line}\b.*{message}"):
        simulator.check(case)


@pytest.mark.slow
def test_too_high_a_sea_is_refused_with_one_that_is_carried():
    def check(hs):
        keys = {"model": pile(10), "waves": SEA | {"hs": hs, "tp": 12}, "seabed": {"slope": 0.1}}
        return simulator.check(CASE | keys)

    with pytest.raises(InputError, match=r"waves.hs: .* cannot carry") as refusal:
        check(9.5)
    most = float(re.search(r"about ([\d.]+) m", str(refusal.value))[1])
    assert 5 < most < 8 and check(most).gains


@pytest.mark.slow
def test_a_study_calibrates_once_and_resumes_without(tmp_path, monkeypatch):
    field.GAINS.clear()
    first = simulator.run(CASE | {"sweep": {"heading": [0, 40]}}, tmp_path, jobs=2)
    assert len(field.GAINS) == 1
    straight, turned = (first.realisation(name) for name in first.variants)
    np.testing.assert_allclose(turned["static/shear"], straight["static/shear"], atol=300)
    assert "The flume" in (tmp_path / "report.html").read_text("utf-8")

    field.GAINS.clear()
    monkeypatch.setattr(field, "calibrate", None)
    more = simulator.run(CASE | {"sweep": {"heading": [0, 40]}, "seeds": 2}, tmp_path, report=False)
    assert len(more.peaks("shear", "static", "heading=0")) == 2
    written = simulator.export(more, ("loads", "sea"), "heading=0", seed=1)
    surface = np.loadtxt(next(path for path in written if path.name == "sea.Elev"), skiprows=1)
    np.testing.assert_allclose(surface[:, 1], straight.elevation, atol=1e-4)


@pytest.mark.slow
def test_a_stored_case_holds_its_gain(tmp_path, monkeypatch):
    """Which is also what a cluster's workers get."""
    stored = simulator.run(CASE, tmp_path, report=False).realisation()
    field.GAINS.clear()
    monkeypatch.setattr(field, "calibrate", None)
    again = realise(Study(stored.case).plan("base"), 1)
    np.testing.assert_array_equal(again.datasets["elevation"].values, stored.elevation)


@pytest.mark.slow
def test_a_frame_in_a_current_is_loaded_as_by_the_stream_function():
    model = frame(30, [((-9, 4, -30), (-5, 2, 12)), ((14, -3, -30), (-2, 6, 12))], 1.5)
    keys = {"current": {"speed": 0.8, "direction": 70}, "heading": 25, "probes": [[9, 20, -4]]}
    ours = static(model, regular(9, 10), 10, 0.05, **keys, **FLUME)
    theirs = static(model, regular(9, 10, "stream-function"), 10, 0.05, **keys)
    names = [f"static/{kind}_{axis}" for kind in ("force", "moment") for axis in "xyz"]
    for name in (*names, "probes/elevation", "probes/velocity", "probes/acceleration"):
        np.testing.assert_allclose(ours[name], theirs[name], atol=0.015 * theirs.peak(name))


@pytest.mark.slow
def test_alone_it_gives_the_waves_of_a_case():
    alone = simulator.run_flume(SEA, 30, 200, seed=3, step=0.1, gauges=[0, -60])
    run = static(pile(30), SEA, 200, 0.1, seed=3, probes=[[-60, 0, -5]], **FLUME)
    np.testing.assert_allclose(alone.elevation[:, 0], run["elevation"], atol=1e-5)
    velocity = alone.kinematics(-60, -5)[0]
    np.testing.assert_allclose(velocity, run["probes/velocity"], atol=1e-5)


def test_the_warnings_on_shallow_and_breaking_seas_offer_it():
    storm = {
        "model": "monopile-25m",
        "waves": SEA | {"hs": 12, "tp": 15.8},
        "time": {"duration": 3600},
    }
    found = [text for text in simulator.check(storm).warnings if re.search("Ursell|break", text)]
    assert len(found) == 2 and all("fully-nonlinear" in text for text in found)
    assert plan_of(pile(30), SEA, 200).waves.flume is None


def components(*rows, **keys):
    listed = [{"amplitude": a, "period": T, "phase": phase} | keys for a, T, phase in rows]
    return {"type": "components", "components": listed}


def test_alone_its_gauges_lie_along_the_waves_from_their_first_point():
    waves = components((0.02, 8, 0), direction=90) | {"given_at": "offshore"}
    run = simulator.run_flume(waves, 20, 8, seabed={"profile": [[22.2, 20]]}, gauges=[0, 22.2])
    phases = 2 * np.pi * run.time[:, None] / 8 + [np.pi / 2, 0]  # a quarter of a wavelength apart
    np.testing.assert_allclose(run.elevation, 0.02 * np.cos(phases), atol=4e-4)
    assert run.kinematics(0, -5)[0][:, 0, 0].max() > 0.01
    for z in (-21, np.nan, [], "low"):
        with pytest.raises(InputError, match=r"below the seabed|finite numbers"):
            run.kinematics(0, z)


def test_alone_it_scales_the_kinematics_for_spreading():
    runs = (simulator.run_flume(regular(1, 12, spreading=n), 20, 6, gain=1) for n in (None, 2))
    plain, spread = (run.kinematics(0, -5)[0] for run in runs)
    np.testing.assert_allclose(spread, np.sqrt(3 / 4) * plain, atol=1e-6)


def test_a_calm_stretch_is_not_calibrated_on():
    plan = plan_of(pile(20), components((1, 8, 0), (1, 8.001, 180)), 16, **FLUME)
    assert plan.waves.flume.gain == 1


def test_it_warns_when_the_grid_damps_the_waves_at_resonance():
    def warned(**keys):
        sea = {"waves": SEA | {"hs": 2, "tp": 13}, "seabed": {"offshore_depth": 70}, "flume": keys}
        model = {"extends": "monopile-25m", "monopile": {"top_mass": {"mass": 4e5}}}
        study = Study(CASE | sea | {"model": model, "analysis": "dynamic"})
        return any("natural frequency" in text and "only" in text for text in study.warnings)

    assert warned() and not warned(cutoff=1.7)


def test_it_tells_when_listed_waves_lose_their_form():
    case = {"waves": {"type": "components", "given_at": "structure"}, "loads": {}}
    run = {"crest_obtained": 9.3, "crest_linear": 7.0, "breakers": 0}
    assert "components" in dict(flume_findings(case, [run | {"correlation": 0.6}]))
    assert not dict(flume_findings(case, [run | {"correlation": 0.97}]))


@pytest.mark.slow
def test_a_lightly_damped_pile_forgets_the_start_or_is_warned():
    model = {"extends": "monopile-25m", "damping": {"ratio": 0.005}}
    ours = simulate(model, regular(5, 12), 24, flume={"gain": 1}, **FLUME)
    theirs = simulate(model, regular(5, 12, "stream-function"), 24)
    assert ours.peak("dynamic/moment_y") == pytest.approx(theirs.peak("dynamic/moment_y"), 0.02)
    for duration, warned in ((100, True), (3600, False)):
        keys = {"model": model, "analysis": "dynamic", "time": {"duration": duration}}
        assert any("resonant variance" in text for text in Study(CASE | keys).warnings) == warned


def test_a_regular_wave_has_the_kc_of_the_stream_function():
    model, wave = pile(25, 2, "dnv", "dnv"), regular(14, 12, "stream-function")
    ours, theirs = (plan_of(model, wave, 12, **keys).body.kc.max() for keys in (FLUME, {}))
    assert ours == pytest.approx(theirs, 0.01)


@pytest.mark.parametrize(
    ("waves", "kind"), [(regular(1, 9), "height"), (components((0.5, 9, 0)), "hs")]
)
def test_a_gain_that_misses_the_waves_is_told_of(waves, kind):
    for gain in (1, 1.1):
        plan = plan_of(pile(20), waves, 18, flume={"gain": gain}, analysis="static", **FLUME)
        found = dict(flume_findings(plan.case_data, [realise(plan, 1).groups["flume"]]))
        assert (kind in found) == (gain != 1)
    high = Study(CASE | {"waves": waves, "flume": {"gain": 4}})
    assert "Give higher waves" in " ".join(high.warnings)


@pytest.mark.slow
def test_an_edited_sea_does_not_take_the_stored_gain(tmp_path):
    case = CASE | {"waves": regular(8, 10), "time": {"duration": 10}}
    variants = {"flat": {}, "sloping": {"seabed": {"slope": 0.2, "offshore_depth": 45}}}
    simulator.run(case | {"variants": {"flat": {}}}, tmp_path, report=False)
    field.GAINS.clear()
    both = simulator.run(case | {"variants": variants}, tmp_path, report=False)
    assert len(set(both.settings["gains"].values())) == 2
    assert np.ptp(both.realisation("sloping").elevation) == pytest.approx(8, 0.01)
    with pytest.raises(InputError, match="holds results of variant 'flat'"):
        simulator.run(case | {"variants": variants}, tmp_path, {"waves.height": 7})


def test_an_impossible_sea_keeps_its_peak_for_the_search_of_a_possible_one():
    band = plan_of(pile(25), SEA | {"tp": 3}, 60, **FLUME).waves.flume.sea.band
    assert band.highest > 1.9 * band.peak


@pytest.mark.slow
def test_every_place_between_the_outermost_columns_has_its_gauges():
    plan = Study(CASE | {"run_up": {"factor": 2.7, "at": [12, 0]}, "flume": {"gain": 1}}).plan(
        "base"
    )
    flow = plan.waves.drawn(1)[0].flow(Times(0.1, range(5)))
    xy = np.outer(np.linspace(0, 12, 50), [1, 0])
    assert np.ptp(flow.surface(range(5), xy)[:, 0]) > 0
