import csv
import json
import re

import h5py
import numpy as np
import pytest
import xarray

import simulator
from simulator.errors import ConvergenceError, IncompleteError, InputError
from simulator.results.folder import Folder
from simulator.study import executors as running
from tests.helpers import EMBED, STORM, command

CASE = {
    "name": "<script>alert(1)</script> $x",
    "model": {"extends": "monopile-25m", "hydrodynamics": {"cm": "auto"}},
    "waves": STORM,
    "embed": EMBED,
    "time": {"duration": 400, "step": 0.1},
    "probes": [[0, 0, -5], [3, 0, 2]],
    "seeds": 5,
    "variants": {"=1+1": {}, "../x": {"waves.direction": 30, "load_factor": 1.35}},
}
SMALL = {
    "model": "monopile-25m",
    "waves": STORM,
    "time": {"duration": 200, "step": 0.2},
    "seeds": 2,
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return simulator.run(CASE, tmp_path_factory.mktemp("study") / "out", jobs=2)


def rows(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def files(folder):
    return {p: p.stat().st_mtime_ns for p in folder.rglob("*.h5")}


def test_the_layout_of_a_file(results):
    with h5py.File(results.realisation("=1+1", 3).path) as file:
        assert (file.attrs["format_version"], file.attrs["variant"], file.attrs["seed"]) == (
            1,
            "=1+1",
            3,
        )
        assert file["time"][[0, -1]] == pytest.approx([0, 400])
        assert file["dynamic/top_acceleration"].shape == (4001, 3)
        assert file["probes/velocity"].shape == (4001, 2, 3)
        assert {"time", "height", "period", "capped"} <= set(file["embedded"].attrs)
        assert file["permanent/force_z"][()] < 0 < file["static/force_x"][:].max()
        nodes = []
        file.visititems(lambda _, node: nodes.append(node))
        for dataset in (node for node in nodes if isinstance(node, h5py.Dataset)):
            assert dataset.attrs["units"] and np.isfinite(dataset[()]).all()


def test_xarray_opens_a_file(results):
    stored = results.realisation("../x")
    with xarray.open_datatree(stored.path, engine="h5netcdf") as tree:
        assert tree["probes/velocity"].dims == ("time", "probe", "axis")
        assert tree["dynamic/moment_y"].sel(time=10.0) == stored["dynamic/moment_y"][100]


def test_the_tables_follow_from_the_histories(results):
    summary = [r for r in rows(results.path / "summary.csv") if r["variant"] == "../x"]
    peaks = []
    for row in (r for r in summary if r["quantity"] == "moment_y"):
        stored = results.realisation("../x", int(row["seed"]))
        static, dynamic = (np.abs(stored[f"{r}/moment_y"]) for r in ("static", "dynamic"))
        assert (float(row["static_peak"]), float(row["dynamic_peak"])) == (
            static.max(),
            dynamic.max(),
        )
        assert float(row["daf"]) == pytest.approx(dynamic.max() / static.max())
        since = stored.time - stored.event["time"]
        assert float(row["event_dynamic_peak"]) == dynamic[(since > -15.01) & (since < 45.01)].max()
        peaks.append(float(dynamic.max()))
    (fit,) = (
        r
        for r in rows(results.path / "extremes.csv")
        if (r["variant"], r["quantity"], r["response"]) == ("../x", "moment_y", "dynamic")
    )
    value = np.mean(peaks) + 1.30455 * np.std(peaks, ddof=1)
    assert float(fit["low"]) < float(fit["value"]) == pytest.approx(value) and value < float(
        fit["high"]
    )
    assert float(fit["factored_value"]) == pytest.approx(1.35 * value)
    assert (fit["governing"], int(fit["worst_seed"])) == ("True", 1 + np.argmax(peaks))
    assert {r["daf"] for r in summary if r["quantity"] == "force_z"} == {""}


def test_names_stay_text_and_inside_the_folder(results):
    page = (results.path / "report.html").read_text("utf-8")
    page = page.partition('<script type="application/json"')[0]  # tests/report runs the scripts
    assert "<script" not in page and "&lt;script&gt;" in page
    assert "//" not in re.sub(r'src="data:[^"]*"', "", page)
    assert page.count("data:image/png") >= 6
    assert {r["variant"] for r in rows(results.path / "summary.csv")} == {"'=1+1", "../x"}
    assert [p.name for p in results.path.parent.iterdir()] == ["out"]


def test_the_stored_case_runs_again_to_the_same_numbers_in_one_job(results, tmp_path):
    stored = results.realisation("../x", 4)
    (tmp_path / "again.yaml").write_text(stored.attributes()["case"])
    again = simulator.run(
        tmp_path / "again.yaml", tmp_path / "out", jobs=1, report=False
    ).realisation()
    assert again.seed == 4
    np.testing.assert_array_equal(again["dynamic/moment_y"], stored["dynamic/moment_y"])


def test_a_rerun_skips_and_more_seeds_or_variants_extend(tmp_path):
    simulator.run(SMALL, tmp_path, report=False)
    assert rows(tmp_path / "extremes.csv") == []
    before = files(tmp_path)
    more = SMALL | {"seeds": 5, "load_factor": 2, "variants": {"base": {}, "b": {"waves.hs": 5}}}
    results = simulator.run(more, tmp_path, report=False)
    assert before.items() < files(tmp_path).items() and len(files(tmp_path)) == 10
    assert results.variant("base").load_factor == 2 and results.fit("shear", variant="b").seeds == 5


def test_a_changed_case_is_refused_and_force_spares_other_files(tmp_path):
    first = simulator.run(SMALL, tmp_path, report=False).realisation()
    mine = [tmp_path / "notes.txt", first.path.with_name("seed-0001 copy.h5"), tmp_path / "mine.h5"]
    for path in mine:
        path.write_bytes(first.path.read_bytes())
    before = files(tmp_path)
    with pytest.raises(
        InputError, match=r"waves\.hs is 12\.0, where this case has 9\.0.*force=True"
    ):
        simulator.run(SMALL, tmp_path, {"waves.hs": 9})
    assert files(tmp_path) == before
    results = simulator.run(SMALL, tmp_path, {"waves.hs": 9, "seeds": 1}, force=True, report=False)
    assert results.variant().seeds == [1] and all(path.exists() for path in mine)


def test_a_users_report_is_never_overwritten(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(InputError, match="not written by simulator"):
        simulator.run(SMALL, tmp_path, force=True)
    assert [p.name for p in tmp_path.iterdir()] == ["report.html"]


def test_a_changed_record_is_noticed(tmp_path):
    t, path = np.arange(100) / 2, tmp_path / "record.txt"
    case = {"model": "monopile-25m", "waves": {"type": "record", "file": path}}
    np.savetxt(path, np.c_[t, np.sin(t)])
    simulator.run(case, tmp_path / "out", report=False)
    np.savetxt(path, np.c_[t, 2 * np.sin(t)])
    with pytest.raises(InputError, match=r"waves\.sha256"):
        simulator.run(case, tmp_path / "out")


def test_two_runs_cannot_share_a_folder(tmp_path):
    with Folder(tmp_path).locked(), pytest.raises(InputError, match="another run is writing"):
        simulator.run(SMALL, tmp_path)


def test_one_failure_is_reported_and_the_rest_finish(tmp_path, monkeypatch):
    def failing(plan, seed, tick, realise=running.realise):
        if seed == 2:
            raise ConvergenceError("it diverged")
        return realise(plan, seed, tick)

    with (
        monkeypatch.context() as patch,
        pytest.raises(IncompleteError, match="seed 2: it diverged"),
    ):
        patch.setattr(running, "realise", failing)
        simulator.run(SMALL | {"seeds": 3}, tmp_path, report=False)
    assert simulator.open_results(tmp_path).variant().seeds == [1, 3]
    assert simulator.run(SMALL | {"seeds": 3}, tmp_path, report=False).variant().seeds == [1, 2, 3]


def test_a_newer_format_is_refused(tmp_path):
    with h5py.File(simulator.run(SMALL, tmp_path, report=False).realisation().path, "r+") as file:
        file.attrs["format_version"] = 99
    with pytest.raises(InputError, match=r"format 99.*newer simulator"):
        simulator.open_results(tmp_path)


@pytest.mark.slow
def test_extremes_refits_without_running(tmp_path):
    results = simulator.run(SMALL | {"seeds": 6, "analysis": "static"}, tmp_path, report=False)
    before = files(tmp_path)
    assert (
        command("extremes", tmp_path, "--distribution", "mean", "--load-factor", 1.1).exit_code == 0
    )
    (row,) = (r for r in rows(tmp_path / "extremes.csv") if r["quantity"] == "shear")
    assert float(row["factored_value"]) == pytest.approx(1.1 * results.peaks("shear").mean())
    refused = command("extremes", tmp_path, "--distribution", "gev")
    assert refused.exit_code == 2 and "at least 20 seeds, not 6" in refused.stderr
    assert (
        json.loads((tmp_path / "study.json").read_text())["variants"]["base"]["load_factor"] == 1.1
    )
    assert files(tmp_path) == before
