import numpy as np
import pytest

from simulator.errors import InputError
from simulator.waves.embedded.constrained import condition
from simulator.waves.embedded.selection import select_wave
from tests.helpers import EMBED, SEA, STORM, Simulated, pile, plan_of, regular, simulate, static

JACKET = {"extends": "oc4-jacket", "geometric_stiffness": False}
METHODS = ("forced", "smooth", "mixed", "constrained")
SETTINGS = {
    "pile": (pile(25), SEA, {}),
    "pile, second order": (pile(45), SEA, {"kinematics": "stansberg"}),
    "pile, rainey": (pile(45), SEA, {"loads": {"model": "rainey"}}),
    "jacket, current": (
        JACKET,
        SEA | {"direction": 40},
        {"current": {"speed": 1, "doppler": True}},
    ),
}


def around(run, reach):
    return np.abs(run["time"] - run.event["time"]) <= reach + 1e-9


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("method", METHODS)
def test_around_its_crest_the_load_is_the_regular_waves(method, setting):
    model, sea, keys = SETTINGS[setting]
    run = static(model, sea, 600, 0.05, embed=EMBED | {"method": method, "window": True}, **keys)
    height, period = run.event["height"], run.event["period"]
    wave = regular(
        height, period, "stream-function", direction=sea.get("direction", 0), on_breaking="cap"
    )
    alone = static(model, wave, period, 0.05, **keys).totals()
    after = around(run, 0.3 * period) & (run["time"] >= run.event["time"] - 1e-9)
    for rows in (slice(3), slice(3, 6)):
        ours, reference = run.totals()[rows, after], alone[rows, : after.sum()]
        assert np.abs(ours - reference).max() < 1e-3 * np.abs(reference).max()
    assert run["elevation"][around(run, 0)] == pytest.approx(run.event["crest"])


@pytest.mark.slow("constrained-jacket")
@pytest.mark.parametrize("model", [pile(50), JACKET], ids=["pile", "jacket"])
@pytest.mark.parametrize("method", METHODS)
def test_the_load_is_continuous_through_a_blend(method, model):
    embed = EMBED | {"method": method, "period": 15, "window": {"before": 20, "after": 20}}
    runs = [static(model, SEA, 600, step, embed=embed) for step in (0.02, 0.005)]
    coarse, fine = (np.abs(np.diff(run["static/force_x"])).max() for run in runs)
    if method != "forced":
        assert coarse / fine == pytest.approx(4, rel=0.03)
    elif model is not JACKET:
        assert coarse / fine < 2  # the acceleration jumps


def test_smooth_leaves_the_rest_of_the_sea_unchanged():
    plain, run = (
        static(pile(45), SEA, 900, 0.1),
        static(pile(45), SEA, 900, 0.1, embed={"method": "smooth"}),
    )
    away = ~around(run, 0.75 * run.event["period"])
    np.testing.assert_array_equal(run["elevation"][away], plain["elevation"][away])
    for path in ("static/force_x", "static/moment_y"):  # on finer strips
        np.testing.assert_allclose(run[path][away], plain[path][away], atol=2e-4 * plain.peak(path))
    assert run.event["height"] == pytest.approx(run.event["replaced_height"])


@pytest.mark.parametrize("method", ["mixed", "forced"])
def test_the_later_sea_is_delayed_by_the_opening(method):
    plain = static(pile(45), SEA, 900, 0.02)
    run = static(pile(45), SEA, 900, 0.1, embed=EMBED | {"method": method, "period": 17})
    t, event = run["time"], run.event
    delay = 17 - event.get("replaced_period", 0)
    assert delay > 1
    if method == "mixed":
        assert event["time"] == pytest.approx(event["replaced_time"] + delay / 2, abs=0.05)
    expected = np.interp(t - delay * (t > event["time"]), plain["time"], plain["elevation"])
    away = ~around(run, 17)
    np.testing.assert_allclose(run["elevation"][away], expected[away], atol=2e-3)


def test_each_rule_selects_its_wave():
    # Half-waves of 5 s: the tallest fall is at 102.5 s, and the highest crest at 152.5 s.
    sizes = np.ones(60)
    sizes[[0, 20, 21, 29, 30, 31]] = 9, 3, 5, 1, 4, 2
    t = np.arange(0, 300, 0.05) + 0.01
    eta = sizes[(t // 5).astype(int)] * np.sin(np.pi * t / 5)
    expected = {
        "height": (102.5, 8),
        "crest-mean-trough": (152.5, 5.5),
        "crest-deepest-trough": (152.5, 6),
    }
    for rule, (time, height) in expected.items():
        assert select_wave(t, eta, rule)[:3] == pytest.approx((time, height, 10), abs=0.02)


def test_conditioning_matches_a_hand_calculation():
    ours = condition(
        np.array([1, -0.5j]), np.array([1, 0.25]), np.array([0.5, 1]), np.zeros(1), np.array([3, 0])
    )
    assert ours == pytest.approx([2.6 + 0.5j, 0.4 - 0.25j])


@pytest.mark.parametrize("kinematics", ["wheeler", "second-order-extrapolated"])
@pytest.mark.parametrize("model", [pile(40), JACKET], ids=["pile", "jacket"])
def test_newwave_hits_the_requested_total_crest(kinematics, model):
    embed = {"method": "newwave", "crest": 10, "time": 200, "window": True}
    run = static(model, SEA, 600, 0.1, kinematics=kinematics, embed=embed)
    assert run["elevation"].max() == pytest.approx(10, rel=1e-4)
    assert run["time"][run["elevation"].argmax()] == pytest.approx(200)


def test_a_selected_wave_beyond_breaking_is_capped():
    event = static(pile(25), STORM, 1800, 0.1, embed={"method": "smooth", "window": True}).event
    assert event["capped"] and event["height"] < 18.5 < event["replaced_height"]


@pytest.mark.slow("mixed-oc4-jacket", "forced-oc4-jacket")
@pytest.mark.parametrize("model", ["monopile-25m", "oc4-jacket"])
@pytest.mark.parametrize("method", ["mixed", "forced"])
def test_a_windows_peak_is_the_full_runs(model, method):
    embed = EMBED | {"method": method}
    plans = [plan_of(model, STORM, 900, 0.1, embed=embed | {"window": w}) for w in (False, True)]
    for seed in (1, 2):
        full, window = (Simulated(plan, seed) for plan in plans)
        same = np.isin(full["time"], window["time"])
        assert same.sum() == len(window["time"]) == 601
        for path in ("dynamic/force_x", "dynamic/moment_y"):
            np.testing.assert_allclose(
                window[path], full[path][same], atol=0.005 * window.peak(path)
            )


@pytest.mark.parametrize(
    ("duration", "embed", "message"),
    [
        (100, {}, "time.duration: is too short"),
        (600, {"method": "constrained", "time": 597}, "embed.time: .* does not fit"),
        (600, {"method": "forced", "time": 900}, "embed.time: .* does not fit"),
    ],
)
def test_an_event_that_does_not_fit_is_refused(duration, embed, message):
    with pytest.raises(InputError, match=message):
        simulate(pile(30), SEA, duration, embed=EMBED | embed)
