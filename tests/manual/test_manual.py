"""The worked examples print what they show, and the reference pages match the program."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pytest

import simulator
from tests.helpers import SEA
from tests.manual import pages, signatures
from tests.manual.sketches import SKETCHES

README, TURBINE, JACKET = pages.WORKED


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def text(name):
    return (pages.DOCS / name).read_text("utf-8")


def test_a_shown_line_must_have_been_printed():
    printed = ["Base shear (MN)   4.003  12 seeds"]
    assert pages.untrue(["...", "Base shear (MN) 4.01 12 seeds"], printed) == []
    for line in ("Base shear (MN) 4.10 12 seeds", "Base shear (kN) 4.003 12 seeds"):
        assert pages.untrue([line], printed) == [line]


def test_the_first_run_is_small_and_inside_the_range_of_its_methods():
    assert pages.untrue_lines(README, pages.follow(README)) == []
    results = simulator.open_results("results/first-run")
    assert results.warnings == [] and results.realisation().event["height"] > 0
    assert sum(path.stat().st_size for path in results.path.rglob("*")) < 100e6


@pytest.mark.lengthy
@pytest.mark.parametrize("page", [TURBINE, JACKET], ids=lambda page: page.stem)
def test_a_worked_example_prints_and_draws_what_it_shows(page):
    assert pages.untrue_lines(page, pages.follow(page)) == []
    shown = re.findall(r"figures/(\S+\.png)", page.read_text("utf-8"))
    assert {path.name for path in Path().glob("*.png")} == set(shown)


def forms(cell, kind):
    return [output.data for output in cell.outputs if output.output_type == kind]


@pytest.mark.slow
def test_the_notebook_runs_and_shows_progress_warnings_and_tables():
    stored, fresh = pages.read_notebook(), pages.executed(pages.read_notebook())
    cells = [p for p in zip(stored.cells, fresh.cells, strict=True) if p[0].cell_type == "code"]
    for pair in cells:
        [shown], [printed] = (forms(cell, "execute_result") for cell in pair)
        assert set(shown) == set(printed)
        lines = (form["text/plain"].splitlines() for form in (shown, printed))
        assert pages.untrue(*lines) == []

    results = simulator.open_results("results/embedding")
    run = next(cell for _, cell in cells if "results = simulator.run" in cell.source)
    [progress], [table] = forms(run, "display_data"), forms(run, "execute_result")
    assert '<progress value="1.000"></progress> 36 of 36 realisations' in progress["text/html"]
    assert results.warnings and progress["text/html"].count("<li>") == len(results.warnings)
    assert all(warning in progress["text/plain"] for warning in results.warnings)
    assert "<table>" in table["text/html"] and "MNm" in table["text/html"]
    assert any("image/png" in forms(cell, "execute_result")[0] for _, cell in cells)


@pytest.mark.slow
def test_a_cell_shows_its_warnings_before_the_run_and_its_progress_during_it():
    case = {"model": "monopile-25m", "waves": SEA, "time": {"duration": 10800}, "seeds": 8}
    source = (
        f"import simulator\nsimulator.run({case | {'keep': 'statistics'}}, 'out', report=False)"
    )
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    drawn = []

    class Watching(pages.NotebookClient):
        def process_message(self, message, *place):
            if "display_data" in message["msg_type"]:
                drawn.append(message["content"]["data"]["text/html"])
            return super().process_message(message, *place)

    Watching(notebook, timeout=600).execute()
    shares = [float(re.search(r'value="([\d.]+)"', html)[1]) for html in drawn]
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)
    assert any(0 < share < 1 for share in shares) and "<li>" in drawn[0]


def test_the_api_reference_has_every_call_with_its_arguments():
    listed = re.findall(r"^\| `([^`]+)`", text("api.md").partition("\n## ")[2], re.MULTILINE)
    assert sorted(listed) == sorted(signatures.calls().values())


def test_the_advice_quotes_the_measured_tables():
    quoted = [row for row in text("choosing.md").splitlines() if re.search(r"\d (%|N) \|$", row)]
    assert len(quoted) > 10 and set(quoted) <= set(text("validation.md").splitlines())


def test_every_cited_year_has_its_reference():
    entries = re.findall(r"^- (.*?) \((\d{4})\)", text("references.md"), re.MULTILINE)
    cited = r"([A-Z][a-zé]+)(?:'s)?(?: et al\.)?\s\(?((?:19|20)\d\d)\)"
    for page in pages.DOCS.glob("*.md"):
        for name, year in re.findall(cited, page.read_text("utf-8")):
            assert any(name in who and year == when for who, when in entries), (page.name, name)


@pytest.mark.parametrize("sketch", SKETCHES)
def test_a_sketch_can_be_drawn(sketch):
    lines = [line.get_xydata() for panel in sketch().axes for line in panel.lines]
    assert lines and all(len(line) > 1 and np.isfinite(line).all() for line in lines)
