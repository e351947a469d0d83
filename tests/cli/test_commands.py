import json
import subprocess
import sys

import pytest

import simulator
from tests.helpers import command


@pytest.mark.slow(
    "oc4-jacket-piled", "design-jacket", "design-monopile", "fatigue-jacket", "wave-models"
)
@pytest.mark.parametrize("name", simulator.examples())
def test_every_bundled_file_is_valid_and_says_what_it_is(name):
    assert command("check", name, *["--no-trial"] * (name != "uls-monopile")).exit_code == 0
    assert simulator.examples()[name].path.read_text("utf-8").startswith("# ")


def test_the_main_job_in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = command("run", "uls-monopile", "--set", "time.duration=600", "--set", "seeds=5")
    assert result.exit_code == 0 and "5 of 5 realisations" in result.stderr
    results = simulator.open_results("results/uls-monopile")
    assert f"{results.fit('overturning_moment').value / 1e6:.1f}" in result.stdout
    (results.path / "report.html").unlink()
    assert command("report", results.path).exit_code == 0
    assert "Gumbel plots" in (results.path / "report.html").read_text("utf-8")


def test_a_name_with_a_dot_has_its_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    short = {"time.duration": 60, "seeds": 1}
    assert simulator.run("dlc-6.1c", changes=short, report=False).path.name == "dlc-6.1c"


@pytest.mark.slow
def test_one_seed_shows_its_peaks(tmp_path):
    sets = ("--set", "time.duration=200", "--set", "seeds=1")
    result = command("run", "uls-jacket", *sets, "--out", tmp_path)
    assert result.exit_code == 0 and "the largest peak of 1 seed" in result.stdout


def test_modes_checks_the_rotor_bands_and_draws(tmp_path):
    result = command(
        "modes", "monopile-45m", "--rpm", 6.9, 12.1, "--json", "--plot", tmp_path / "m.png"
    )
    found = json.loads(result.stdout)
    assert found["frequencies"] == sorted(found["frequencies"]) and found["mass"] > 1e6
    assert (found["bands"]["1P"][1], found["bands"]["3P"][0]) == pytest.approx(
        (0.22, 0.31), abs=0.002
    )
    assert found["in_band"][:3] == [["1P"], ["1P"], []] and "inside the 1P band" in result.stderr
    assert (tmp_path / "m.png").read_bytes().startswith(b"\x89PNG")


def test_wave_reports_and_draws(tmp_path):
    size = ("--height", 16, "--period", 12.28, "--depth", 25)
    found = json.loads(command("wave", *size, "--json", "--plot", tmp_path / "w.svg").stdout)
    ours = [
        found[key] for key in ("length", "crest", "trough", "limiting_height", "breaking_ratio")
    ]
    assert ours == pytest.approx([193.44, 12.002, -3.998, 16.8, 0.951], rel=2e-3)
    assert found["suitable_theory"] == "stream-function" and (tmp_path / "w.svg").exists()
    assert "Use stream-function" in command("wave", *size, "--theory", "airy").stderr


def test_examples_lists_and_copies_without_overwriting(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "oc4-jacket" in command("examples").stdout
    assert [command("examples", "uls-monopile").exit_code for _ in range(2)] == [0, 2]
    assert command("check", "uls-monopile.yaml").exit_code == 0


def test_help_imports_nothing_heavy():
    code = "import sys, simulator.cli; print({'numpy', 'numba', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_model_file_is_warned_about_and_is_no_case(tmp_path):
    (path := tmp_path / "pile.yaml").write_text("extends: monopile-25m\nmaterial: {density: 7.85}")
    assert "pile.yaml:2: material.density: 7.85 kg/m3" in command("modes", path).stderr
    (tmp_path / "case.yaml").write_text(
        "{model: pile.yaml, current: {speed: 1}, time: {duration: 9}}"
    )
    assert "pile.yaml:2: material.density" in command("modes", tmp_path / "case.yaml").stderr
    path.write_text("{water_depth:20}")
    assert "Put a space after the colon" in command("modes", path).stderr
    path.write_text("water_depth: 20")
    assert "this is a model, and a case is needed" in command("run", path).stderr
