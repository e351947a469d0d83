"""The manual's examples run, and its references name every key and column."""

import re

import pytest

import simulator
from simulator.cli import main
from simulator.inputs.keys.case import Case
from simulator.inputs.keys.model import Model
from simulator.results.design.joints import JointRow
from simulator.results.design.outputs import OutputRow
from simulator.results.design.reactions import ReactionRow
from simulator.results.design.sections import SectionRow
from simulator.results.members import MemberRow
from simulator.results.tables import ExtremeRow, PeakRow
from tests.helpers import BLOCK, ROOT, dotted_keys, run_examples
from tests.manual.pages import NOTEBOOK, WORKED

PAGES = sorted((ROOT / "docs").glob("*.md"))


def words(page):
    return set(re.findall(r"[\w.-]+", (ROOT / "docs" / page).read_text("utf-8")))


def keys(kind):
    return {key.rpartition(".")[2] for key in dotted_keys(kind) if not key.startswith("model.")}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.slow(
    "cases.md",
    "design.md",
    "fatigue.md",
    "flume.md",
    "large-studies.md",
    "members.md",
    "models.md",
    "sites.md",
    "tutorial.md",
)
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch, registries):
    monkeypatch.chdir(tmp_path)
    run_examples(page.read_text("utf-8"))


def test_the_links_lead_somewhere():
    for page in [*PAGES, *WORKED, NOTEBOOK]:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            linked = page.parent / target if target else page
            assert linked.exists(), (page.name, target)
            assert not anchor or anchor in anchors(linked), (page.name, target, anchor)


def test_the_references_are_complete():
    assert keys(Model) - words("models.md") == set()
    assert keys(Case) - words("cases.md") == set()
    assert {*PeakRow._fields, *ExtremeRow._fields} - words("results.md") == set()
    assert {*MemberRow._fields, *JointRow._fields} - words("members.md") == set()
    handed_on = {*SectionRow._fields, *ReactionRow._fields, *OutputRow._fields}
    assert {name.removeprefix("largest_") for name in handed_on} - words("design.md") == set()
    assert {*main.commands, *simulator.examples()} - words("commands.md") == set()
