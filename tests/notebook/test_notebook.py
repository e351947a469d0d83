"""What results show of themselves, and the arrays and figures that they lead to."""

import json
import pickle
import re

import numpy as np
import pytest

import simulator
from simulator.cli import GROUPS, main
from simulator.results.hdf5 import Realisation
from tests.helpers import SEA, command

NAME = "<b>&storm"
CASE = {"name": NAME, "model": "monopile-25m", "waves": SEA, "time": {"duration": 200}, "seeds": 5}
VARIANTS = {
    "own": {},
    "short": {"analysis": "static", "time.step": 0.25, "time.duration": 100, "seeds": [2, 9]},
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    case = CASE | {"variants": VARIANTS, "sweep": {"waves.hs": [6, 7.5]}}
    return simulator.run(case, tmp_path_factory.mktemp("study"), jobs=1, report=False)


def test_each_object_has_a_short_text_and_html_with_units(results):
    fit = results.fit("overturning_moment", variant="own, waves.hs=6")
    shown = {
        "MNm": results,
        f"{fit.value / 1e6:.4g} MNm": fit,
        "Base shear (MN)": results.realisation("own, waves.hs=6"),
        "step (s)": simulator.Study(CASE),
        "frequency (Hz)": simulator.natural_modes("monopile-25m"),
    }
    for words, each in shown.items():
        assert words in repr(each) and words in each._repr_html_()
        assert len(repr(each).splitlines()) < 20 and "0x" not in repr(each)
        assert NAME not in each._repr_html_()
    assert pickle.loads(pickle.dumps(fit)) == tuple(fit) and len(fit) == 8


def test_every_key_of_a_realisation_can_be_read(results):
    stored = results.realisation("own, waves.hs=6")
    assert {"time", "dynamic/moment_y", "static/shear", "permanent/force_z"} <= set(stored.keys())
    assert all(np.isfinite(values).all() for values in dict(stored).values())
    assert (stored.units("static/shear"), stored.units("elevation")) == ("N", "m")


def test_the_tree_spans_variants_and_seeds_and_reads_only_what_is_used(results, monkeypatch):
    read, own = [], Realisation.__getitem__
    monkeypatch.setattr(Realisation, "__getitem__", lambda r, p: read.append(p) or own(r, p))
    tree = results.to_xarray()
    repr(tree)
    assert set(read) == {"time"}
    assert tree.sizes["variant"] == 4 and list(tree["seed"]) == [1, 2, 3, 4, 5, 9]
    assert list(tree["waves.hs"]) == [6, 7.5, 6, 7.5]

    name = "short, waves.hs=7.5"
    ours = tree["static/moment_y"].sel(variant=name, seed=9).dropna("time")
    assert read.count("static/moment_y") == 1 and ours.units == "N m"
    stored = results.realisation(name, 9)
    np.testing.assert_array_equal(ours, stored["static/moment_y"])
    np.testing.assert_allclose(ours.time, stored.time, atol=1e-9)
    for path in ("static/shear", "dynamic/top_displacement"):
        np.testing.assert_allclose(tree[path].max("time"), tree[f"peaks/{path}"], rtol=1e-6)
    assert tree["dynamic/shear"].sel(variant=name).isnull().all()


def test_swept_keys_are_columns(results):
    for name in ("summary", "extremes"):
        table = results.table(name)
        assert list(table["waves.hs"]) == [float(v.partition("=")[2]) for v in table.variant]


@pytest.mark.slow
def test_plots_lead_to_the_figures(results):
    stored, modes = results.realisation("own, waves.hs=6"), simulator.natural_modes("monopile-25m")
    figures = results.plot(), results.plot("gumbel", "own, waves.hs=6"), stored.plot(), modes.plot()
    assert all(figure._repr_png_().startswith(b"\x89PNG") for figure in figures)
    np.testing.assert_array_equal(figures[2].axes[0].lines[0].get_ydata(), stored.elevation)
    with pytest.raises(simulator.InputError, match=r"no flume figure\. Use one of: event, gumbel"):
        results.plot("flume")


def test_errors_name_arguments_in_python_and_flags_in_a_command(results, tmp_path):
    changed = CASE | {"variants": {"own, waves.hs=6": {}}}
    with pytest.raises(simulator.InputError, match="force=True") as error:
        simulator.run(changed, results.path)
    assert "--" not in str(error.value).rpartition("holds")[2]
    (file := tmp_path / "case.yaml").write_text(json.dumps(changed))
    assert "--force" in command("run", file, "--out", results.path).stderr
    (table := tmp_path / "site.csv").write_text("a,b\n1,2\n3,4\n")
    with pytest.raises(simulator.InputError, match=re.escape("columns={'hs': 'NAME'}")):
        simulator.read_sea_states(table, interval=3600)


def test_every_command_is_grouped_and_explains_its_options():
    assert sorted(name for names in GROUPS.values() for name in names) == sorted(main.commands)
    for name, each in main.commands.items():
        options = {p.opts[0]: p for p in each.params if p.param_type_name == "option"}
        assert "--json" in options or name == "schema"  # which prints nothing else
        assert all(option.help for option in options.values()), name


def test_commands_that_read_a_model_take_changes():
    def first(*words):
        return json.loads(command("modes", "monopile-25m", "--json", *words).stdout)["damping"][0]

    sets = "--set", "damping.stiffness_proportional=null", "--set", "model.damping.ratio=0.07"
    assert first(*sets) == pytest.approx(0.07) != first()
    assert "valid model" in command("check", "monopile-25m", *sets).stdout
    assert command("modes", "monopile-25m", "--set", "dampng=1").exit_code == 2


@pytest.mark.slow
def test_a_large_study_prints_its_governing_rows(tmp_path):
    heights = f"sweep.waves.hs={list(range(1, 13))}"
    (file := tmp_path / "case.yaml").write_text(json.dumps(CASE | {"seeds": 1}))
    text = command("run", file, "--set", heights, "--out", tmp_path / "out").stdout
    assert "waves.hs=12" in text and "waves.hs=3" not in text and "33 more rows" in text
