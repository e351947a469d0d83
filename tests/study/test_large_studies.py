"""Kills, full disks, a cluster, and what is kept."""

import errno
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
import pytest

import simulator
from simulator.errors import InputError
from simulator.results.files import CHUNK, LARGE, write_whole
from simulator.results.image import Image
from tests.helpers import EMBED, STORM, command

SEEDS = 16


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    (folder / "push.csv").write_text("time,force_x\n0,0\n4000,1e5\n")
    text = f"extends: uls-monopile\ntime: {{duration: 3600}}\nseeds: {SEEDS}\nforces: [{{file: push.csv}}]\n"
    (folder / "case.yaml").write_text(text)
    return folder / "case.yaml"


def numbers(folder):
    results = simulator.open_results(folder)
    assert results.variant().seeds == list(range(1, SEEDS + 1))
    return np.array([r["dynamic/moment_y"] for r in results.variant().realisations])


@pytest.fixture(scope="module")
def serial(case, tmp_path_factory):
    return numbers(
        simulator.run(case, tmp_path_factory.mktemp("serial"), jobs=1, report=False).path
    )


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def stored(folder):
    return list(folder.rglob("*.h5"))


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_stopped_study_goes_on_to_the_same_numbers(how, case, serial, tmp_path):
    start = "import signal; signal.signal(2, signal.default_int_handler); import simulator.__main__"
    arguments = [sys.executable, "-c", start, "run", case, "--out", tmp_path, "--jobs", "2"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        wait_for(lambda: len(stored(tmp_path)) >= 2)
        process.send_signal(getattr(signal, how))
        said = process.stderr.read()
    assert len(stored(tmp_path)) < SEEDS and "Traceback" not in said
    assert how == "SIGKILL" or "goes on from there" in said
    simulator.run(case, tmp_path, jobs=2, report=False)
    np.testing.assert_array_equal(numbers(tmp_path), serial)
    assert not list(tmp_path.rglob("*part"))


@pytest.mark.slow
def test_a_full_disk_loses_nothing_that_was_finished(case, serial, tmp_path, monkeypatch):
    def filling(descriptor, sync=os.fsync):
        if len(stored(tmp_path)) == 3:
            os.truncate(descriptor, 100)
            raise OSError(errno.ENOSPC, "No space left on device")
        return sync(descriptor)

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", filling)
        result = command("run", case, "--out", tmp_path)
    assert result.exit_code == 1 and "No space left" in result.stderr and len(stored(tmp_path)) == 3
    simulator.run(case, tmp_path, report=False)
    np.testing.assert_array_equal(numbers(tmp_path), serial)


@pytest.mark.parametrize("size", [LARGE, 2 * CHUNK + 1234])
@pytest.mark.parametrize("refused", [False, True])
def test_a_large_file_is_the_same_where_direct_writing_is_refused(
    size, refused, tmp_path, monkeypatch
):
    def refusing(name, flags, mode=0o777, opened=os.open):
        if flags & getattr(os, "O_DIRECT", 0):
            raise OSError(errno.EINVAL, "Invalid argument")
        return opened(name, flags, mode)

    if refused:
        monkeypatch.setattr(os, "open", refusing)
    data, image = np.random.default_rng(1).bytes(size), Image()
    image.write(data[: size // 3] + b"covered")
    image.lay(size // 3, np.frombuffer(data[size // 3 :], np.uint8))
    write_whole(tmp_path / "in pieces", image)
    write_whole(tmp_path / "anywhere", data)
    assert [file.read_bytes() == data for file in tmp_path.iterdir()] == [True, True]


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_numbers(case, serial, tmp_path):
    from distributed import Client

    out, contact = tmp_path / "out", tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments):
            options = [
                "--host",
                "127.0.0.1",
                "--no-dashboard",
                "--dashboard-address",
                "127.0.0.1:0",
            ]
            line = [sys.executable, "-m", "dask", *arguments, *options, "--scheduler-file", contact]
            process = stack.enter_context(
                subprocess.Popen(line, cwd=tmp_path, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with Client(scheduler_file=contact, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address

        def progress(done, _):
            if done >= 4:
                workers[0].kill()

        simulator.run(case, out, scheduler=address, report=False, progress=progress)
        assert workers[0].poll() is not None
    np.testing.assert_array_equal(numbers(out), serial)
    assert simulator.open_results(out).realisation().case["forces"][0]["file"] == str(
        case.with_name("push.csv")
    )


def test_a_worker_needs_no_file_of_ours(case, serial, tmp_path):
    from simulator.study.executors import remote_outcome

    file = case.with_name("push.csv")
    text = simulator.Study(case).plan("base").stored_case(0).replace(str(file), "elsewhere.csv")
    image = remote_outcome(
        simulator.__version__, "base", text, {"elsewhere.csv": file.read_bytes()}, 2
    )
    (tmp_path / "one.h5").write_bytes(image)
    np.testing.assert_array_equal(
        simulator.Realisation(tmp_path / "one.h5")["dynamic/moment_y"], serial[1]
    )


@pytest.mark.slow
def test_what_is_kept_and_rebuilding(case, serial, tmp_path):
    results = simulator.run(case, tmp_path, {"keep": "statistics"})
    assert max(path.stat().st_size for path in stored(tmp_path)) < 60_000
    np.testing.assert_array_equal(results.peaks("moment_y"), np.abs(serial).max(axis=1))
    with pytest.raises(InputError, match="only statistics"):
        results.realisation()["dynamic/moment_y"]
    np.testing.assert_array_equal(simulator.rebuild(results, seed=3)["dynamic/moment_y"], serial[2])
    results = simulator.run(case, tmp_path, {"keep": "governing"}, report=False)
    assert results.governing("shear").realisation.has_histories
    assert sum(r.has_histories for r in results.variant().realisations) <= 4
    simulator.run(case, tmp_path, report=False)
    np.testing.assert_array_equal(numbers(tmp_path), serial)
    disk = sum(path.stat().st_size for path in stored(tmp_path))
    assert simulator.Study(case).cost()[2] == pytest.approx(disk, rel=0.05)


@pytest.fixture(scope="module")
def jacket(tmp_path_factory):
    case = {
        "model": "oc4-jacket",
        "waves": STORM | {"direction": 20},
        "embed": EMBED,
        "time": {"duration": 200, "step": 0.1},
    }
    return simulator.run(case, tmp_path_factory.mktemp("jacket"), report=False)


@pytest.mark.slow
@pytest.mark.parametrize("response", ["static", "dynamic"])
def test_exported_nodal_loads_add_up_to_the_totals(jacket, response):
    governing, history = simulator.export(jacket.path, ("loads",), response=response)
    nodes = np.loadtxt(governing, delimiter=",", skiprows=1, usecols=range(2, 12))
    rows, one = np.loadtxt(history, delimiter=",", skiprows=1), jacket.realisation()
    rows = np.vstack(
        [
            rows[~np.isclose(rows[:, 0], nodes[0, 3])],
            np.c_[nodes[:, 3], np.arange(len(nodes)), nodes[:, 4:]],
        ]
    )
    force, arms = rows[:, 2:5], nodes[rows[:, 1].astype(int), :3] + [0, 0, 50]
    steps, which = np.unique(np.rint(rows[:, 0] / 0.1).astype(int), return_inverse=True)
    assert len(steps) == 401
    for name, column in (
        ("force_x", force[:, 0]),
        ("moment_y", rows[:, 6] + np.cross(arms, force)[:, 1]),
    ):
        total = one[f"{response}/{name}"]
        np.testing.assert_allclose(
            np.bincount(which, column), total[steps], atol=1e-3 * total.max()
        )


def test_an_exported_sea_reads_back(jacket, tmp_path):
    assert command("export", jacket.path, "--what", "sea", "--what", "histories").exit_code == 0
    folder, one = jacket.path / "export" / "base" / "seed-0001", jacket.realisation()
    case = {
        "model": "monopile-45m",
        "waves": {"type": "record", "file": folder / "sea.Elev"},
        "analysis": "static",
    }
    again = simulator.run(case | {"time": {"step": 0.05}}, tmp_path, report=False).realisation()
    np.testing.assert_allclose(
        again.elevation[::2], one.elevation - one.elevation.mean(), atol=1e-6
    )
    omega, height, heading, phase = np.loadtxt(folder / "sea.Comp", skiprows=2).T
    openfast = np.cos(np.outer(one.time, omega) + np.radians(phase)) @ height / 2
    np.testing.assert_allclose(openfast, one["embedded/background_elevation"], atol=1e-5)
    table = np.genfromtxt(folder / "histories.csv", delimiter=",", names=True)
    assert set(heading) == {20} and table["dynamic_moment_y"] == pytest.approx(
        one["dynamic/moment_y"]
    )


def test_tables_and_trees(jacket):
    assert jacket.table().query("quantity == 'shear'")["daf"].item() == pytest.approx(
        jacket.daf("shear")[0]
    )
    assert jacket.realisation().to_xarray()["static/force_x"].sizes == {"time": 2001}


def test_a_trial_sets_the_pace_of_a_long_study_only(monkeypatch):
    case = {"model": "monopile-25m", "waves": {"type": "spectrum", "hs": 6, "tp": 11}}
    case["time"] = {"duration": 600}
    short, long = (simulator.Study(case | {"seeds": seeds}) for seeds in (1, 5000))
    monkeypatch.setattr("simulator.study.study.WORTH_A_TRIAL", short.cost()[0] + 1)
    ticks = iter(range(10**6))  # a machine on which every block takes a second
    monkeypatch.setattr("simulator.study.trial.perf_counter", lambda: next(ticks))
    short.try_pace()
    long.try_pace()
    plan = long.plan("base")
    blocks = (len(plan.timing.steps) + plan.timing.lead_steps) / plan.solver.block
    assert short.pace == 1
    assert long.cost()[0] / 5000 == pytest.approx(blocks + 1, abs=1.1)
