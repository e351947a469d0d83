"""What a report says and draws, against the stored numbers."""

import html
import json
import re
import zipfile

import numpy as np
import pytest

import simulator
from simulator.loads.hydrodynamic import LOAD_MODELS
from simulator.loads.local.slamming import SLAM_MODELS
from simulator.report import page as report_page
from simulator.report.basis import conditions, methods
from simulator.report.exhibits import design_exhibits, event_exhibit
from simulator.report.figures import COLOURS, draw_ratios, panels
from simulator.report.first_screen import design_summary, without_folder
from simulator.report.plots.heading_plots import heading_plot
from simulator.report.scene import scene_of
from simulator.report.text_table import number
from simulator.waves.embedded.methods import METHODS
from simulator.waves.seas.stretching import ALL_KINEMATICS
from simulator.waves.theories.regular import THEORIES
from tests import helpers
from tests.combined.cases import case_of
from tests.combined.observed import on_disk
from tests.combined.test_drawn_cases import drawn
from tests.helpers import ROOT, regular
from tests.report.conftest import LEG


def source(results):
    return (results.path / "report.html").read_text("utf-8")


def text(results, start="<body>", end="<footer>"):
    part = source(results).partition(start)[2].partition(end)[0]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", part)).split())


def view(results):
    return json.loads(re.search(r'id="scene">(.*?)</script>', source(results))[1])


def test_the_first_screen_has_the_loads_their_intervals_and_the_worst_utilisation(pile):
    first = text(pile, end="</header>")
    for quantity in ("shear", "overturning_moment"):
        value, low, high = (number(x, 1e6) for x in pile.fit(quantity)[:3])
        assert re.search(f"{value} MNm? 95 % interval {low} to {high}", first)
    assert f"Worst utilisation {pile.table('members').utilisation.max():.3f}" in first
    assert f"the structure {simulator.verdict(pile).result}." in first
    assert all(without_folder(warning) in text(pile) for warning in pile.warnings)
    assert len(source(pile)) < 10e6 and "Permission is hereby granted" in source(pile)


def test_it_says_when_the_background_sea_governs(pile, tmp_path):
    peaks = (pile.peaks("overturning_moment", r) for r in ("dynamic", "event_dynamic"))
    count = np.sum(np.greater(*peaks))
    assert count and f"the overturning moment in {count} of 5 seeds" in text(pile, end="</header>")
    case = pile.realisation().case | {"members": None, "analysis": "static"}
    high = simulator.run(case, tmp_path, {"waves.hs": 3, "embed.height": 14}, report=False)
    assert "background" not in " ".join(design_summary(high).notes)


def test_the_design_basis_gives_the_conditions_with_the_heading(pile):
    basis = text(pile, 'id="basis"', 'id="results"')
    hertz = pile.realisation().attributes()["natural_frequencies"]
    for expected in (
        "Hs = 12 m, Tp = 15.8 s, gamma = 4, towards 30°",
        "H = 9 m and T = 12.28 s",
        "0.6 m/s towards 40°",
        "Still water is at z = 1.5 m",
        "clamped 25.8 m below the mudline",
        "multiplied by 1.35",
        "Wheeler (1970)",
        f"fore-aft 1 {number(hertz[0])}",
    ):
        assert expected in basis
    page = source(pile).partition("<script")[0]
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))


def test_a_site_is_named_with_its_span_and_its_return_period(tmp_path):
    case = {
        "model": "monopile-45m",
        "site": {"file": "synthetic-hindcast", "return_period": 20, "states": 2},
        "analysis": "static",
        "time": {"duration": 60},
        "keep": "statistics",
    }
    results, states = simulator.run(case, tmp_path), simulator.read_sea_states("synthetic-hindcast")
    first, last = (str(time)[:10] for time in states.time[[0, -1]])
    assert "the 20-year contour of synthetic-hindcast" in text(results, end="</header>")
    assert f"from {first} to {last}" in text(results) and "simulator rebuild" in text(results)
    assert view(results)["replay"] is None


def test_every_built_in_method_has_a_source():
    assert methods.THEORIES.keys() == THEORIES.keys()
    assert methods.KINEMATICS.keys() == ALL_KINEMATICS.keys()
    assert methods.EMBEDDINGS.keys() == METHODS.keys()
    assert methods.LOAD_MODELS.keys() == LOAD_MODELS.keys()
    assert methods.SLAMS.keys() == SLAM_MODELS.keys()


def test_the_view_has_the_tables_utilisations_and_the_stored_motion(frame, pile):
    data, table = view(frame), frame.table("members")
    ratios = dict(zip(np.take(data["names"], data["members"]), data["ratios"], strict=True))
    # A member of the tower is coloured by height, so its last element need not be its worst.
    worst = table.groupby("member").utilisation.max()
    assert ratios["prop a"] == pytest.approx(worst["prop a"], abs=2e-5)
    own = [
        r for r, m in zip(data["ratios"], data["members"], strict=True) if data["names"][m] == LEG
    ]
    assert max(own) == pytest.approx(worst[LEG], abs=2e-5)

    data, (_, stored, time) = view(pile), pile.governing("overturning_moment")
    replay, top = data["replay"], np.argmax(np.array(data["nodes"])[:, 2])
    moment = dict(replay["panels"][2]["curves"])["dynamic"]
    assert np.abs(moment).max() == pytest.approx(pile.peaks("overturning_moment").max() / 1e6, 1e-4)
    drawn = np.array(replay["bent"][top]) @ replay["top"][np.abs(moment).argmax()]
    true = stored["dynamic/top_displacement"][np.abs(stored.time - time).argmin()]
    assert drawn[:2] == pytest.approx(true[:2], abs=1e-3)


def test_the_sketched_surface_is_that_of_a_linear_wave_at_a_probe(tmp_path):
    case = {"model": helpers.pile(30), "waves": regular(4, 8), "probes": [[0, 25, -5]]}
    case |= {"heading": 90, "analysis": "static", "time": {"duration": 8}}
    results = simulator.run(case, tmp_path, report=False)
    stored = results.realisation()
    event = scene_of(results, stored, 1.0).event
    sketched = event.surface(stored.time - 25 / event.celerity)
    assert sketched == pytest.approx(stored["probes/elevation"][:, 0], abs=0.01)


def test_headings_are_drawn_where_the_waves_travel_to(frame):
    angles, shears = heading_plot(frame).axes[0].lines[0].get_data()
    assert np.degrees(angles) == pytest.approx([0, 90, 180, 270, 360])
    assert shears[:4] * 1e6 == pytest.approx([v.value("shear") for v in frame.variants.values()])


def test_a_pile_has_curves_against_height_and_no_legend_is_over_a_panel(pile):
    exhibits = {each.title: each.figure for each in (*design_exhibits(pile), event_exhibit(pile))}
    for title in ("Design values by height", "Envelopes"):
        for panel in exhibits[title].axes:
            levels = {line.get_label(): line.get_ydata()[0] for line in panel.lines}
            assert (levels["still water"], levels["mudline"]) == (1.5, -25)
    panels = [panel for figure in exhibits.values() for panel in figure.axes]
    assert not any(panel.get_legend() or panel.name == "3d" for panel in panels)


def test_a_curve_of_utilisation_turns_red_where_it_passes_one():
    _, (panel,) = panels(1, 1, 2)
    draw_ratios(panel, np.array([0.5, 1.5, 0.0]), np.array([0.0, 10, 40]))
    heights = {
        line.get_color(): z[np.isfinite(z)] for line in panel.lines for z in [line.get_ydata()]
    }
    assert heights[COLOURS["fails"]] == pytest.approx([5, 10, 20])
    assert heights[COLOURS["utilisation"]] == pytest.approx([0, 5, 20, 40])


def test_each_support_has_its_largest_reactions_and_a_frame_has_a_still_picture(frame):
    largest = frame.table("reactions").groupby(["support", "extreme"]).value.max()
    row = text(frame, "loads on the supports", "</table>").partition(" foot ")[2].split()[:5]
    extremes = "compression", "tension", "shear", "moment", "torsion"
    assert np.array(row, float) == pytest.approx(
        [largest["foot", extreme] / 1e6 for extreme in extremes], rel=1e-3, abs=1e-4
    )
    assert '<img alt="Utilisation of the frame"' in source(frame)


def test_fatigue_that_passes_does_not_hide_a_member_that_fails(tmp_path):
    case = {"model": "monopile-25m", "waves": regular(2, 10), "analysis": "static"}
    case |= {"time": {"duration": 20}, "members": True, "probability": 1e-3, "fatigue": {"dff": 2}}
    results = simulator.run(case, tmp_path, {"members": {"load_factor": 100}})
    assert all(row.status == "holds" for row in results.lifetime.rows)
    assert 'class="verdict fails"' in source(results) and "The worst members" in text(results)
    assert "a design fatigue factor of 2" in text(results, 'id="basis"', 'id="results"')


@pytest.mark.slow
def test_long_tables_stand_at_the_end_and_longer_ones_only_in_the_files(tmp_path, monkeypatch):
    case = {"model": helpers.pile(30), "waves": regular(2, 8), "analysis": "static"}
    case |= {"time": {"duration": 8, "step": 1}, "sweep": {"heading": list(range(25))}}
    monkeypatch.setattr(report_page, "MOST_ROWS", 50)
    results = simulator.run(case, tmp_path, jobs=1)
    assert "heading (°) from 0 to 24" in text(results, 'id="basis"', 'id="results"')
    assert text(results, 'id="long-1"', 'id="input"').count("heading=") == 25
    assert "Its 75 rows are too many" in text(results) and "long-2" not in source(results)


def test_a_flume_that_is_as_deep_offshore_is_called_level():
    case = {"model": {"water_depth": 25}, "seabed": {"slope": 0.02, "offshore_depth": 25}}
    assert conditions.seabed(case) == "Level."
    case["seabed"]["offshore_depth"] = 40
    assert conditions.seabed(case) == "A slope of 1 in 50, from 40 m of water."


@pytest.mark.lengthy(*range(1503, 1560))
@pytest.mark.parametrize("draw", range(1501, 1560))
def test_a_drawn_case_has_a_whole_report(draw):
    case = case_of(drawn()[draw], draw)
    case["time"] |= {"step": 0.1, "lead_in": 2.0}
    case["solver"] |= {"modes": 12}
    with on_disk(case) as (written, out):
        try:
            results = simulator.run(written, out, jobs=1, report=False)
        except (simulator.InputError, simulator.IncompleteError) as error:
            pytest.skip(f"the case is refused: {error}")
        simulator.write_report(results)
        assert view(results)["nodes"] and not re.search(r"\b(nan|inf)\b", text(results))


@pytest.mark.slow
def test_a_folder_of_the_first_release_has_a_whole_report(tmp_path):
    with zipfile.ZipFile(ROOT / "tests" / "results" / "release-0.1.0.zip") as archive:
        archive.extractall(tmp_path)
    simulator.write_report(results := simulator.open_results(tmp_path))
    assert "stored by an earlier version" in text(results, end="</header>")
    assert "from results of version 0.1.0" in text(results) and view(results)["nodes"]


@pytest.mark.parametrize("start", ["/home/a b/", "C:\\Users\\a\\", "cases/", ""])
def test_a_warning_loses_only_its_folder(start):
    rest = "storm.yaml:5: waves.file: a/b.csv:3: it is over 2 m/s."
    assert without_folder(start + rest) == rest
