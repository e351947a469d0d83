"""The search over sea states, on peaks that are drawn from a known distribution."""

import numpy as np
import pytest
from scipy.integrate import trapezoid

from simulator.longterm import maxima
from simulator.longterm.climate import Climate
from simulator.longterm.prospect import Prospect
from simulator.longterm.search import Search
from simulator.longterm.sums import level_of, level_slopes
from simulator.longterm.surface import Maxima
from simulator.longterm.warp import Warp
from tests.longterm.known import MODEL, Known, pile_load, resonant, rice, searched


def test_the_reference_sum_gives_the_closed_form():
    # Rice's formula for a rigid pile of 8 m in 45 m of water, evaluated apart from this code.
    assert Known(rice(pile_load)).return_value(50) == pytest.approx(275.3e6, rel=0.003)


def test_the_distribution_of_the_largest_is_a_density_with_these_scores():
    z, bend, h = np.linspace(-3, 12, 20_001), 0.13, 1e-5
    density = np.exp(maxima.log_density(z, bend))
    assert trapezoid(density, z) == pytest.approx(1, abs=1e-4)
    differences = [
        maxima.log_density(z - h, bend),
        maxima.log_density(z / np.exp(h), bend) - h,
        maxima.log_density(z, bend * np.exp(h)),
    ] - np.log(density)
    np.testing.assert_allclose(maxima.scores(z, bend), differences / h, rtol=1e-3, atol=1e-3)


def test_the_states_of_the_sum_fill_a_year():
    assert Climate(MODEL, 45.0).counted(50)[1].sum() == pytest.approx(2922, rel=0.002)


def test_the_slopes_of_a_return_value_are_its_derivatives():
    states, counts = Climate(MODEL, 45.0).counted(50)
    given = Maxima(np.log(states.hs), np.full(len(counts), 0.1), np.full(len(counts), 0.15))
    level, high = level_of(given, 50 * counts, 3), states.hs > 11
    slopes = level_slopes(level, given, 50 * counts, 3) @ high
    moved = [
        level_of(given._replace(**{name: value}), 50 * counts, 3) - level
        for sign in (1, -1)
        for name, value in (
            ("location", given.location + sign * 0.02 * high),
            ("scale", given.scale * np.exp(sign * 0.1 * high)),
            ("bend", given.bend * np.exp(sign * 0.2 * high)),
        )
    ]
    assert np.subtract(moved[:3], moved[3:]) / [0.04, 0.2, 0.4] == pytest.approx(slopes, rel=0.03)


def test_a_prospect_foresees_the_spread_of_the_drawn_surfaces():
    search, random = Search(Climate(MODEL, 45.0), 50.0, 3600), np.random.default_rng(1)
    known, nodes = Known(rice(pile_load)), search.nodes
    peaks = {
        n: known.sample(nodes.hs[n], nodes.period[n], 3600, 4, random) for n in search.opening()
    }
    surface, terms, node = search.fit(peaks), search.basis(nodes), nodes.hs.argmax()
    sums = np.array([[terms[node], 0.3 * terms[node - 1], 0.1 * terms[node]]])
    prospect, drawn = (
        Prospect(surface, nodes, terms, sums, 2, np.zeros((1, 0))),
        surface.drawn_weights(8000)[:3],
    )
    foreseen = prospect.gains(np.ones(1))[node]
    prospect.run(node)
    foreseen += prospect.gains(np.ones(1))[node]
    # Two runs of two seeds explain what four noisy observations of the node's parameters would.
    value = sum(weights @ row for weights, row in zip(drawn, sums[0], strict=True))
    covariance = np.cov([*(weights @ terms[node] for weights in drawn), value])
    there = surface.at(nodes.part([node]))
    units = np.diag([there.scale.item(), 1, 1])
    noise = units @ np.linalg.inv(4 * maxima.information(there.bend)[0]) @ units
    across = covariance[:3, 3]
    explained = across @ np.linalg.solve(covariance[:3, :3] + noise, across)
    assert foreseen == pytest.approx(explained, rel=0.08)


@pytest.mark.slow
def test_a_resonance_is_found_far_from_the_top_of_the_contour():
    known = Known(rice(resonant))
    found, _, search = searched(known, 1)
    assert found.low < known.return_value(50) < found.high
    assert search.states.hs[found.shares.argmax()] < 0.4 * MODEL.contour(50, np.zeros(1))[0]


def test_a_warp_has_these_slopes_and_this_inverse():
    warp, levels = Warp(np.array([1.0, 2, 4]), np.log([0.5, 2, 3])), np.array([0.5, 1.5, 3, 5])
    assert warp(levels) == pytest.approx([0.5, 1.25, 3.5, 8.5])
    assert warp.back(warp(levels)) == pytest.approx(levels)
    moved = warp._replace(ln_slopes=warp.ln_slopes + 1e-6 * np.eye(3))(levels[:, None])
    assert (moved - warp(levels)[:, None]) / 1e-6 == pytest.approx(warp.by_slopes(levels), abs=1e-4)


def test_only_peaks_that_need_it_are_warped():
    search, random = Search(Climate(MODEL, 45.0), 50.0, 3600), np.random.default_rng(1)
    for deck in (np.inf, 11.0):
        known, (_, hs, tp) = Known(rice(pile_load), deck=deck), search.nodes
        peaks = {n: known.sample(hs[n], tp[n], 3600, 100, random) for n in search.opening()}
        assert bool(len(search.fit(peaks).warp.knots)) == (deck < np.inf)


@pytest.mark.slow
def test_a_load_that_sets_in_at_a_deck_has_its_return_value(monkeypatch):
    truth = (known := Known(rice(pile_load), deck=11.0)).return_value(50)
    found = searched(known, 1, 0.08)[0]
    assert found.low < truth < found.high
    monkeypatch.setattr(Warp, "straight", lambda *_: Warp())
    assert searched(known, 1, 0.08)[0].high < truth


@pytest.mark.lengthy
@pytest.mark.parametrize("law", [{}, {"crest": 7}, {"deck": 11}], ids=["linear", "drag", "deck"])
def test_the_interval_covers_the_truth(law):
    known = Known(rice(pile_load), **law)
    truth, found = known.return_value(50), [searched(known, seed, 0.06)[0] for seed in range(40)]
    covered = sum(each.low <= truth <= each.high for each in found)
    errors = [each.value / truth - 1 for each in found]
    print(f"covered {covered} of 40; error {np.mean(errors):.3f} +- {np.std(errors):.3f}")
    assert covered >= 34


@pytest.mark.lengthy
def test_just_above_a_jump_the_value_errs_no_more_than_the_warning_says():
    known = Known(rice(pile_load), jump=12.0)
    truth, found = known.return_value(50), [searched(known, seed, 0.06)[0] for seed in range(4)]
    print("value, low and high over the truth:", np.array([each[:3] for each in found]) / truth)
    assert all(2 / 3 < each.value / truth < 1.06 for each in found)
