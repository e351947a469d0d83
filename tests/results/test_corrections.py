"""A folder that version 0.1.0 wrote, which is never regenerated, beside today's corrections."""

import json
import zipfile
from pathlib import Path

import pytest

import simulator
from tests.helpers import command

TABLES = ("summary.csv", "extremes.csv", "members.csv")


@pytest.fixture
def folder(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("release-0.1.0.zip")) as archive:
        archive.extractall(tmp_path)
    return tmp_path


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.h5")}


def extended(folder, variant):
    case = json.loads((folder / "case.json").read_text())
    case["variants"][variant]["seeds"] = 6
    return simulator.run(case, folder, report=False)


def test_it_opens_whole_and_gives_the_same_tables(folder):
    import pandas

    before = [pandas.read_csv(folder / name) for name in TABLES]
    done = command("report", folder)
    for name, table in zip(TABLES, before, strict=True):
        pandas.testing.assert_frame_equal(pandas.read_csv(folder / name), table, rtol=1e-12)
    assert "'rotor' and 2 more was stored by an earlier version" in done.stderr
    assert "multiply displacements" in done.stderr
    assert "multiply displacements" not in command("extremes", folder).stderr


@pytest.mark.slow
def test_a_variant_that_no_correction_changes_is_extended(folder):
    assert extended(folder, "plain").variant("plain").seeds == [1, 2, 3, 4, 5, 6]
    # A correction bears on decks, but running the stored seed again shows that this one is dry.
    results = extended(folder, "dry deck")
    assert not results.variant("dry deck").corrected and results.variant("rotor").corrected


@pytest.mark.parametrize(
    ("variant", "cause"), [("rotor", "rotor's damping"), ("members", "members' checks")]
)
def test_corrected_seeds_never_join_stored_ones(variant, cause, folder):
    before = files(folder)
    with pytest.raises(simulator.InputError, match=f"other numbers today.*{cause}.*force=True"):
        extended(folder, variant)
    assert files(folder) == before


@pytest.mark.parametrize("name", ["rebuild", "export"])
def test_histories_are_made_again_only_if_they_are_the_stored_ones(name, folder):
    before, peaks = files(folder), simulator.open_results(folder).realisation("members").peaks
    done = command(name, folder, "--variant", "rotor")
    assert done.exit_code == 2 and "rotor's damping" in done.stderr and files(folder) == before
    assert command(name, folder, "--variant", "plain").stderr.count("earlier version") == 0
    done = command(name, folder, "--variant", "members")
    assert done.exit_code == 0 and "members' checks. These are the stored ones" in done.stderr
    rebuilt = simulator.open_results(folder).realisation("members")
    assert rebuilt.has_histories and rebuilt.peaks == peaks and rebuilt.revision == 0
