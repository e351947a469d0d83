"""Slamming, decks, sheltering, axial loads and vortices. Check values are from DNV-RP-C205."""

import json

import numpy as np
import pytest

from simulator import natural_modes, screen_vortices
from simulator.loads import sheltering
from simulator.loads.local import axial, lift, slamming, vortex
from simulator.loads.local.deck import Deck, DeckLoad
from simulator.waves.flow import Kinematics
from tests.direct_sum import RHO, G, wave_number
from tests.helpers import EMBED, STORM, command, frame, pile, regular, simulate, static

DNV = "DNV-RP-C205"
STEEP = EMBED | {"window": {"before": 3, "after": 8}}


def test_the_formulas(compare):
    Ks = vortex.stability(900, 0.005, RHO, 0.8)
    for name, ours, reference in (
        (
            "Wienke, peak (MN)",
            0.46 * 7 * RHO * 3 * 144 * slamming.wienke(np.array(0.0)) / 1e6,
            8.959,
        ),
        (
            "Wienke, Cs",
            slamming.wienke(np.array([1 / 8, 1 / 8 + 1e-9, 13 / 32])),
            [4.573, 2.773, 1.299],
        ),
        ("Cylinder slamming, Cs", slamming.campbell(np.array([0, 0.1, 1])), [5.15, 1.831, 0.809]),
        ("Plunging impact (s)", slamming.SLAM_MODELS["dnv"].duration(3, 14.754), 0.0826),
        ("Wake deficit", sheltering.wake_deficit(np.array(10.0), 0, 1, 1), 0.2673),
        ("Tangential drag share", axial.tangential_share(np.sin(np.pi / 3)), 0.03882),
        ("Lift (N/m)", RHO / 2 * 0.9 * 0.8 * 1.5**2 * lift.correlated_share(0.8, 20), 287.6),
        ("Stability parameter", Ks, 0.0862),
        ("Cross-flow amplitude", vortex.cross_flow_amplitude(3.75, Ks), 0.2563),
    ):
        compare(name, "check value", ours, reference, 5e-4)


@pytest.mark.parametrize("step", [0.2, 0.05, 0.005])
@pytest.mark.parametrize(("model", "area"), [("wienke", 1.095), ("goda", np.pi / 2)])
def test_a_slam_keeps_its_impulse_and_height_at_any_step(model, area, step, compare):
    plain, struck = (
        static(pile(25), STORM, 600, step, embed=STEEP, loads={"slamming": s})
        for s in (None, {"model": model})
    )
    impulse, wave = (struck.totals() - plain.totals()).sum(axis=1) * step, plain.plan.seaway.design
    closed = 0.46 * wave.crest * RHO * 9 * wave.celerity * area
    compare(f"Slam, {model}, step {step} s, impulse (N s)", "closed form", impulse[0], closed, 0.01)
    assert impulse[4] / impulse[0] == pytest.approx(25 + 0.77 * wave.crest, rel=0.005)


@pytest.mark.slow(
    "monopile-25m-16-wienke",
    "monopile-25m-16-dnv",
    "monopile-15mw-18-wienke",
    "monopile-15mw-18-dnv",
)
@pytest.mark.parametrize("model", slamming.SLAM_MODELS)
@pytest.mark.parametrize(("structure", "height"), [("monopile-25m", 16), ("monopile-15mw", 18)])
def test_the_response_to_a_slam_does_not_depend_on_the_step(model, structure, height, compare):
    keys = {"embed": STEEP | {"height": height}, "loads": {"slamming": {"model": model}}}
    default = simulate(structure, STORM, 600, None, 30, **keys)
    halved = simulate(structure, STORM, 600, default.plan.timing.step / 2, 30, **keys)
    ratios = [
        halved.peak(f"dynamic/{name}") / default.peak(f"dynamic/{name}")
        for name in ("force_x", "moment_y")
    ]
    compare(f"Slam, {model}, {structure}, peak ratios", "half the step", ratios, [1, 1], 0.02)


def test_the_shear_under_a_slam_grows_evenly_over_the_struck_length(compare):
    keys = {"embed": STEEP, "loads": {"slamming": {"model": "goda"}}, "members": True}
    run = static(pile(25, cm=0, cd=0, element_length=0.7), STORM, 600, None, **keys)
    wave, z = run.plan.seaway.design, run["members/position"][:, 2]
    closed = np.pi * RHO * 3 * wave.celerity**2 * np.clip(wave.crest - z, 0, 0.46 * wave.crest)
    shear = run["members/peak"][:, 2]
    assert shear == pytest.approx(closed, abs=0.002 * closed.max())
    compare("Slam, goda, largest shear (N)", "closed form", shear.max(), closed.max(), 0.002)


@pytest.mark.parametrize("model", slamming.SLAM_MODELS)
@pytest.mark.parametrize("base", [6.5, 8])
def test_the_peak_of_a_slam_on_a_cone_is_that_of_a_direct_sum(model, base, compare):
    cone = pile(25, cm=0, cd=0) | {"monopile": {"stations": [[-25, base, 0.06], [20, 6, 0.06]]}}
    run = static(cone, STORM, 600, None, embed=STEEP, loads={"slamming": {"model": model}})
    wave, rule = run.plan.seaway.design, slamming.SLAM_MODELS[model]
    extent, V = rule.extent(wave, 0.46), rule.speed * wave.celerity
    R = np.interp(wave.crest - extent * np.arange(0.5, 2000) / 2000, [-25, 20], [base / 2, 3])
    tau = V / R * (np.linspace(-R.max(), -R.min(), 101)[:, None] + R) / wave.celerity
    direct = np.mean(RHO * R * V**2 * rule.coefficient(np.abs(tau)) * (tau >= 0), axis=1).max()
    name = f"Slam, {model}, peak on a cone of {base} m (N)"
    compare(name, "direct sum", run.peak("static/force_x"), extent * direct, 0.003)


@pytest.mark.parametrize("model", slamming.SLAM_MODELS)
@pytest.mark.parametrize("behind", [0.01, 0.11])
def test_the_slams_on_two_legs_reach_their_true_sum(model, behind):
    def struck(*places):
        legs = frame(25, [((x, y, -25), (x, y, 20)) for x, y in places], 2.0, cm=0, cd=0)
        embed = EMBED | {"window": {"before": 1, "after": 1}}
        return static(legs, STORM, 600, None, embed=embed, loads={"slamming": {"model": model}})

    both, one = struck((0, -8), (behind, 8)), struck((0, 0))
    wave, rule = both.plan.seaway.design, slamming.SLAM_MODELS[model]
    # As the second leg is met, the first has been struck for a time behind / celerity.
    coefficients = rule.coefficient(np.array([0, rule.speed * behind]))
    closed = RHO * (rule.speed * wave.celerity) ** 2 * rule.extent(wave, 0.46) * coefficients.sum()
    # The two peaks may fall on one step, which then has all of both.
    most = 2 * one.peak("static/force_x") if behind < 0.02 else closed
    assert 0.998 * closed < both.peak("static/force_x") < 1.002 * most
    assert both["static/force_x"].sum() == pytest.approx(2 * one["static/force_x"].sum(), rel=1e-4)


def test_only_waves_near_breaking_slam():
    def count(waves):
        run = static(pile(25), waves, 600, 0.1, loads={"slamming": True})
        slam = run["static/force_x"] - static(pile(25), waves, 600, 0.1)["static/force_x"]
        return np.count_nonzero(np.diff(np.r_[0, slam > 1e5]) == 1)

    assert [count(regular(H, 12.28, "stream-function")) for H in (14, 16.3)] == [0, 48]
    assert count(STORM | {"hs": 5}) == 0 < count(STORM) < 10


@pytest.mark.parametrize("step", [0.2, 0.01])
def test_water_entry_keeps_its_impulse(step, compare):
    model = frame(30, [((0, -5, 0), (0, 5, 0))], 0.5, cm=0, cd=0)
    force = static(model, regular(10, 12), 12, step, loads={"water_entry": True})["static/force_z"]
    x = np.linspace(0, 1, 10001)
    closed = RHO / 2 * 0.25 * 10 * 5 * 2 * np.pi / 12 * np.trapezoid(slamming.campbell(x), x)
    compare(
        f"Water entry, step {step} s, impulse (N s)",
        "closed form",
        force.sum() * step,
        closed,
        0.01,
    )


class Flood:
    """Water 2 m over the deck's underside, moving at 8 m/s and rising at 3 m/s."""

    def surface(self, steps, xy):
        return np.full((len(xy), len(steps)), 12.0)

    def sample(self, steps, xy, z):
        return Kinematics(z, np.ones_like(z)[:, None] * np.array([[8], [0], [3]]), None)


def test_the_deck_loads(compare):
    force = DeckLoad(Deck((0, 0, 10), (5, 20, 4)), Flood(), 0, RHO)(range(1)).force.ravel()
    compare("Deck, horizontal (N)", DNV, force[0], 3.280e6, 5e-4)
    compare("Deck, upward (N)", DNV, force[2], 2.306e6, 5e-4)
    assert force[4] == pytest.approx(force[0] * 1)


def test_a_deck_is_loaded_only_while_its_air_gap_is_closed():
    model = pile(30, cm=0, cd=0, deck={"centre": [0, 0, 8], "size": [12, 12, 4]})
    run = static(model, regular(15, 12, "stream-function"), 12, 0.05)
    assert run["deck/air_gap"].min() == pytest.approx(8 - run["elevation"].max(), abs=1e-3)
    np.testing.assert_array_equal(run["static/force_x"] > 0, run["deck/air_gap"] < 0)


def test_blockage_and_shielding_slow_the_current(compare):
    def drag(places, diameter, **current):
        model = frame(30, [((x, y, -30), (x, y, 5)) for x, y in places], diameter)
        return static(model, None, 10, current={"speed": 1} | current)["static/force_x"][0]

    square, row = [(x, y) for x in (0, 17) for y in (0, 17)], [(0, 0), (10, 0)]
    compare(
        "Current blockage",
        DNV,
        np.sqrt(drag(square, 3, blockage="auto") / drag(square, 3)),
        0.8696,
        1e-4,
    )
    assert drag(row, 1, shielding=True) / drag(row, 1) == pytest.approx(
        (1 + 0.7327**2) / 2, rel=1e-4
    )


def test_tangential_drag_and_lift_on_a_member():
    axis = np.array([0.5, 0, np.sqrt(0.75)])
    model = frame(30, [((0, 0, -30), 20 * axis - [0, 0, 30])], 0.8)
    run = static(
        model, None, 100, 0.05, current={"speed": 1.5}, loads={"tangential_drag": True, "lift": 0.9}
    )
    assert axis @ run.totals()[:3, 0] == pytest.approx(
        RHO / 2 * 0.03882 * 0.8 * 20 * 1.5**2, rel=1e-3
    )
    across = run["static/force_y"]
    assert across.max() == pytest.approx(287.6 * 20 * 0.75, rel=1e-3)
    assert np.count_nonzero(np.diff(across > 0)) / 200 == pytest.approx(
        0.2 * 1.5 * axis[2] / 0.8, abs=0.006
    )


def test_the_pressure_on_an_end_and_a_taper(compare):
    model = pile(30, cm=0, cd=0) | {"monopile": {"stations": [[-30, 8, 0.05], [-10, 4, 0.05]]}}
    ours = static(model, regular(0.1, 10), 10, 0.1, loads={"end_pressure": True})["static/force_z"][
        0
    ]
    k, z = wave_number(2 * np.pi / 10, 30), np.linspace(-30, -10, 999)
    pressure = RHO * G * 0.05 * np.cosh(k * (z + 30)) / np.cosh(30 * k)
    closed = -pressure[-1] * 4 * np.pi - np.trapezoid(pressure * np.pi * (2 - z / 5) / 10, z)
    compare("Pressure on an end and a taper (N)", "linear theory", ours, closed, 0.002)


@pytest.mark.slow
def test_vortex_screening_uses_each_members_own_frequency():
    case = {
        "model": frame(50, [((0, 0, -50), (0, 0, -20)), ((9, 0, -50), (9, 0, -47))], 0.5),
        "time": {"duration": 10},
    }
    long, short = screen_vortices(case | {"current": {"speed": 1}})
    assert long.frequency == pytest.approx(
        natural_modes(case["model"], 1).frequencies[0], rel=0.005
    )
    assert (long.result, short.result, long.reduced_velocity) == (
        "cross-flow",
        "clear",
        2 / long.frequency,
    )
    found = json.loads(
        command(
            "viv", "uls-jacket", "--set", "wind.speed=30", "--set", "current.speed=1", "--json"
        ).stdout
    )
    assert {row["flow"] for row in found["members"]} == {"wind", "current", "waves"}
    assert len({row["member"] for row in found["members"]}) == 120


def test_a_pile_is_not_sheltered_by_itself_and_hardly_by_a_thin_tube():
    def drag(model, **current):
        return static(model, None, 10, current={"speed": 1} | current)["static/force_x"][0]

    assert drag(pile(30), blockage="auto") == drag(pile(30))
    pair = frame(30, [((x, 0, -30), (x, 0, 5)) for x in (-5, 0)], 6)
    pair["sections"]["thin"] = {"diameter": 0.3, "thickness": 0.02}
    pair["members"][0]["section"] = "thin"
    mean = sheltering.wake_deficit(np.array(5.0), np.linspace(-3, 3, 601), 1, 0.3).mean()
    lost = 1 - drag(pair, shielding=True) / drag(pair)
    assert lost == pytest.approx(6 / 6.3 * (1 - (1 - mean) ** 2), rel=0.06)


def test_the_upward_deck_load_doubles_on_the_diagonal():
    head_on, diagonal = (
        DeckLoad(Deck((0, 0, 10), (5, 20, 4)), Flood(), angle, RHO)(range(1)).force.ravel()[2]
        for angle in (90, 135)
    )
    assert (head_on, diagonal) == pytest.approx((2.306e6, 4.612e6), rel=5e-4)


def test_vortex_screening_takes_the_speed_in_the_crest():
    model, waves = frame(30, [((0, -5, 8), (0, 5, 8))]), regular(16, 12, "stream-function")
    (row,) = screen_vortices({"model": model, "waves": waves, "time": {"duration": 12}})
    run = static(model, waves, 12, 0.05, probes=[[0, 0, 8]])
    assert row.speed == pytest.approx(run["probes/velocity"][:, 0, 0].max(), rel=1e-3)
