"""Damaged and stale files, a lost cluster, and machines that are not as expected."""

import os
import subprocess
import sys
from contextlib import ExitStack

import h5py
import pytest

import simulator
from simulator import compiled
from tests.helpers import command

CASE = {
    "model": "monopile-25m",
    "loads": {"diffraction": "maccamy-fuchs"},
    "waves": {"type": "spectrum", "hs": 4, "tp": 9},
    "time": {"duration": 60},
    "seeds": 5,
}


@pytest.fixture
def results(tmp_path):
    return simulator.run(CASE, tmp_path / "out", report=False)


def again(results, **options):
    said = []
    simulator.run(
        CASE, results.path, report=False, starting=lambda w, n: said.extend([n, *w]), **options
    )
    return said


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], env=os.environ | environment, capture_output=True
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage", [lambda t: t[:-40], lambda t: t[:9], lambda t: "", lambda t: t.replace("1.35", '"x"')]
)
def test_damaged_settings_are_refused_by_name(damage, results):
    simulator.refit(results, load_factor=1.35)
    settings, table = results.path / "study.json", (results.path / "extremes.csv").read_text()
    settings.write_text(damage(settings.read_text()))
    for name in ("report", "extremes", "fatigue", "export"):
        done = command(name, results.path)
        assert done.exit_code == 2 and "study.json is damaged" in done.stderr
    assert (results.path / "extremes.csv").read_text() == table
    settings.unlink()
    assert "study.json is missing" in command("report", results.path).stderr
    assert again(results) == [0]


@pytest.mark.parametrize("force", [False, True])
@pytest.mark.parametrize("part", ["tail", "half", "all", "values"])
def test_a_damaged_realisation_is_named_and_made_again(part, force, results):
    stored = results.realisation(seed=2)
    whole = stored.path.read_bytes()
    first = whole.index(stored["dynamic/moment_y"].tobytes())
    span = {
        "tail": slice(-400, None),
        "half": slice(len(whole) // 2, None),
        "all": slice(None),
        "values": slice(first, first + 80),
    }[part]
    damaged = bytearray(whole)
    damaged[span] = bytes(len(whole[span]))
    stored.path.write_bytes(damaged)
    with pytest.raises(simulator.InputError, match=r"seed-0002\.h5 is damaged"):
        stored.verify()
    said = again(results, force=force)
    assert said == ([5] if force else [1, f"{stored.path} was damaged, and is made again."])
    assert stored.path.read_bytes() == whole


def test_a_file_that_is_open_elsewhere_is_said_to_be_in_use(results):
    path = results.realisation().path
    hold = (
        f"import h5py, sys; f = h5py.File({str(path)!r}, 'r+'); print(flush=True); sys.stdin.read()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", hold], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        for attempt in (simulator.open_results, lambda _: again(results)):
            with pytest.raises(simulator.InputError, match="is in use by another program"):
                attempt(results.path)
    with h5py.File(path):
        assert again(results) == [0]


@pytest.mark.slow
def test_nothing_stale_passes_for_current(results):
    simulator.write_report(results)
    exported = simulator.export(results, ("histories", "sea"))
    (mine := exported[0].with_name("notes.txt")).write_text("mine")

    def stop(done, _):
        if done >= 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulator.run(CASE | {"seeds": 40}, results.path, progress=stop, jobs=1)
    assert not list(results.path.glob("*.csv")) + list(results.path.glob("*.html"))
    assert "of 40 realisations are missing" in command("report", results.path).stderr
    again(results, force=True)
    assert mine.exists() and not any(path.exists() for path in exported)


def test_names_come_back_from_a_table_as_they_were(tmp_path):
    names = ["-30", "=1+1", "'-60", "'tis"]
    results = simulator.run(
        CASE | {"seeds": 1, "variants": {key: {} for key in names}}, tmp_path, report=False
    )
    assert list(results.table().variant.unique()) == names
    assert "\n'-30," in (tmp_path / "summary.csv").read_text()


@pytest.mark.parametrize("text", ["", "\n\n", "# to do\n"])
def test_an_empty_case_is_said_to_be_empty(text, tmp_path):
    (tmp_path / "case.yaml").write_text(text)
    assert "case.yaml is empty" in command("run", tmp_path / "case.yaml").stderr


@pytest.mark.slow
def test_a_name_prints_whatever_the_terminal_can_encode(tmp_path):
    sets = ("--set", "variants={海上: {}}", "--set", "time.duration=200")
    done = python("-m", "simulator", "check", "uls-monopile", *sets, PYTHONIOENCODING="cp1252")
    assert done.returncode == 0 and rb"\u6d77\u4e0a" in done.stdout


@pytest.mark.slow
def test_a_damaged_kernel_cache_is_compiled_again(tmp_path):
    script = "from simulator.statistics.fatigue import rainflow; print(rainflow([0, 2, 0]).ranges)"
    assert python("-c", script, NUMBA_CACHE_DIR=str(tmp_path)).stdout == b"[2. 2.]\n"
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert python("-c", script, NUMBA_CACHE_DIR=str(tmp_path)).stdout == b"[2. 2.]\n"
    assert index.stat().st_size > 0


def test_a_kernel_runs_with_no_folder_to_keep_it_in():
    scope = {}
    exec("def twice(x): return 2 * x", scope)  # Numba finds no place for this either
    assert compiled.kernel(scope["twice"])(2) == 4


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["scheduler", "worker"])
def test_a_cluster_that_cannot_work_ends_the_run_with_one_line(fault, tmp_path):
    from distributed import Client

    (tmp_path / "simulator.py").write_text("raise ImportError('No module named simulator')")
    contact, hidden = tmp_path / "scheduler.json", os.environ | {"PYTHONPATH": str(tmp_path)}
    options = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*line, **keys):
            process = stack.enter_context(subprocess.Popen([sys.executable, "-m", *line], **keys))
            stack.callback(process.kill)
            return process

        def dask(*line):
            return start(
                "dask",
                *line,
                *options,
                "--scheduler-file",
                contact,
                env=hidden,
                cwd=tmp_path,
                stderr=subprocess.DEVNULL,
            )

        scheduler = dask("scheduler", "--port", "0")
        if fault == "worker":
            dask("worker", "--nthreads", "1", "--no-nanny")
        with Client(scheduler_file=contact, timeout=60) as client:
            address = client.scheduler.address
        line = "run", "embedding-study", "--out", tmp_path / "out", "--scheduler", address
        run = start("simulator", *line, stderr=subprocess.PIPE, text=True)
        while run.stderr.readline().startswith("warning"):
            pass
        if fault == "scheduler":
            scheduler.kill()
        assert run.wait(60) == 1
        (said,) = (line for line in run.stderr if "realisations (" not in line)
    assert ("was lost" if fault == "scheduler" else "cannot import simulator") in said
