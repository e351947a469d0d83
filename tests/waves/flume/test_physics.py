"""The flume against linear theory, the stream function, second order and its own energy."""

import numpy as np
import pytest
from scipy import signal
from scipy.optimize import brentq

import simulator
from simulator.waves.flume.layout import Band, Layout
from simulator.waves.flume.scheme.tank import Tank
from simulator.waves.theories.stream_function import highest_wave
from simulator.waves.water import Water
from tests.helpers import harmonic, pile, regular, static
from tests.waves.flume import stress

G, FLUME = 9.80665, {"kinematics": "fully-nonlinear"}
STORM = {"type": "spectrum", "hs": 12, "tp": 15.8, "gamma": 4}
SHOAL = FLUME | {"seabed": {"slope": 0.02, "offshore_depth": 50}}


def linear(period, depth):
    """The wave number and the group velocity."""
    omega = 2 * np.pi / period
    k = brentq(lambda k: G * k * np.tanh(k * depth) - omega**2, 1e-5, 50)
    return k, omega / k * (0.5 + k * depth / np.sinh(min(2 * k * depth, 300)))


def amplitudes(period, depth, gauges, **keys):
    waves = regular(0.01, period, given_at="offshore")
    run = simulator.run_flume(waves, depth, 2 * period, gauges=gauges, step=period / 50, **keys)
    return np.array([harmonic(eta, run.time, 2 * np.pi / period) for eta in run.elevation.T])


@pytest.mark.slow("8-150")
@pytest.mark.parametrize(("period", "depth"), [(16, 10), (10, 25), (8, 150)])
def test_small_waves_have_the_linear_length(compare, period, depth):
    k = linear(period, depth)[0]
    x = np.linspace(-2 * np.pi / k, 2 * np.pi / k, 33)
    ours = np.polyfit(x, np.unwrap(np.angle(amplitudes(period, depth, x))), 1)[0]
    compare(f"flume: wave number at kh = {k * depth:.2g}", "linear theory", ours, k, 0.01)


@pytest.mark.slow("10-25")
@pytest.mark.parametrize(("period", "depth"), [(16, 10), (10, 25)])
def test_small_waves_shoal_and_are_absorbed(compare, period, depth):
    (k, speed), seabed = linear(period, depth), {"slope": 0.04, "offshore_depth": 3 * depth}
    x = np.linspace(-np.pi / k, 0.8 * np.pi / k, 17)
    both = np.exp(1j * np.outer(x, [k, -k]))
    ahead, back = abs(np.linalg.lstsq(both, amplitudes(period, depth, x, seabed=seabed))[0])
    shoaled = 0.005 * np.sqrt(linear(period, 3 * depth)[1] / speed)
    compare(f"flume: shoaling to kh = {k * depth:.2g}", "energy flux", ahead, shoaled, 0.01)
    assert back < 0.03 * ahead


def test_a_closed_flume_keeps_its_energy_and_its_water(compare):
    period, length = 12.0, 2 * np.pi / linear(12.0, 25)[0]
    faces, omega = np.linspace(0, 2 * length, 231), 2 * np.pi / period
    x = (faces[1:] + faces[:-1]) / 2
    depth, band = 25 - 4 * np.sin(np.pi * x / faces[-1]) ** 2, Band(omega, omega, omega)
    layout = Layout(x, faces, depth, 4, period / 160, band, G, (0.0, faces[-1]))
    tank = Tank(layout, eta := 1.5 * np.cos(2 * np.pi * x / length))
    before = tank.energy
    assert before == pytest.approx(G / 2 * np.sum(eta**2) * faces[1], rel=1e-4)
    tank.run(range(100 * 160))
    compare("flume: energy after 100 periods", "conservation", tank.energy, before, 0.001)
    assert abs(tank.elevation.mean()) < 1e-4


@pytest.mark.slow("0.89-0.04")
@pytest.mark.parametrize(("share", "within"), [(0.7, 0.015), (0.89, 0.04)])
def test_a_steady_wave_loads_a_pile_as_the_stream_function_does(compare, share, within):
    height = share * highest_wave(12.28, Water(25.0)).height / 0.98
    ours = static(pile(25), regular(height, 12.28), 24.56, **FLUME)
    theirs = static(pile(25), regular(height, 12.28, "stream-function"), 24.56)
    for name in ("force_x", "moment_y"):
        peaks = (run.peak(f"static/{name}") for run in (ours, theirs))
        compare(f"flume: {name} at {share:.0%} of the limit", "stream function", *peaks, within)


@pytest.mark.slow
def test_a_mild_sea_has_the_bound_waves_of_second_order(compare):
    """Half the sum of a sea and its negative holds the even orders alone. Its difference
    frequencies are not compared, as a linear wave maker adds free long waves to them."""

    def waves(sign):
        rows = zip((0.3, 0.4, 0.25), (11.0, 9.3, 8.1), (0, 70, 200), strict=True)
        listed = [{"amplitude": a, "period": T, "phase": p + 90 * sign} for a, T, p in rows]
        return {"type": "components", "components": listed}

    runs = [
        [static(pile(50, cd=0), waves(sign), 80, 0.1, kinematics=name) for sign in (1, -1)]
        for name in ("fully-nonlinear", "stansberg")
    ]
    above = signal.butter(4, 0.1, "highpass", fs=10, output="sos")
    for path in ("elevation", "static/moment_y"):
        compare(f"flume: {path} of a mild sea", "second order", *(a[path] for a, _ in runs), 0.03)
        sums = [signal.sosfiltfilt(above, a[path] + b[path])[100:-100] / 2 for a, b in runs]
        compare(f"flume: sum frequencies in {path}, rms", "second order", *np.std(sums, 1), 0.1)
        assert np.corrcoef(sums)[0, 1] > 0.95


def ten_largest(run):
    moment, eta = run["static/moment_y"], run["elevation"]
    waves = np.flatnonzero((eta[:-1] > 0) & (eta[1:] <= 0))
    return np.sort(np.maximum.reduceat(moment, waves))[-10:].mean()


@pytest.mark.lengthy
def test_a_storm_reaches_its_hs_and_converges(compare):
    model = pile(25, cm=1.77, cd=1.05)
    runs = [static(model, STORM, 1800, seed=seed, **SHOAL) for seed in (1, 2, 3)]
    hs = 4 * np.std([run["elevation"] for run in runs])
    compare("flume: Hs at the pile in a storm (m)", "asked for", hs, 12, 0.03)
    finer = static(model, STORM, 1800, flume={"refinement": 2}, **SHOAL)
    moments = ten_largest(runs[0]), ten_largest(finer)
    compare("flume: mean of the ten largest moments (N m)", "half the grid", *moments, 0.04)


@pytest.mark.slow(2, 3)
@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_drawn_storm_gives_a_result(number):
    assert stress.outcome(number, 200).startswith("Hs")


def test_a_false_bed_leaves_the_force_of_deep_water(compare):
    run = static(pile(100, cd=0), regular(0.05, 6), 6, flume={"gain": 1}, **FLUME)
    force = 2 * 1025 * np.pi * 3**2 * G * 0.025
    compare("flume: force in deep water", "linear theory", run.peak("static/force_x"), force, 0.01)


def test_a_short_wave_beside_a_long_one_gets_up_a_slope(compare):
    listed = [{"amplitude": 0.02, "period": 12}, {"amplitude": 0.01, "period": 4, "phase": 110}]
    waves, seabed = (
        {"type": "components", "components": listed},
        {"offshore_depth": 40, "slope": 0.1},
    )
    run = simulator.run_flume(waves, 20, 12, seabed=seabed, step=0.1, gain=1)
    ours = harmonic(run.elevation[:, 0], run.time, np.pi / 2)
    compare("flume: a wave of a third of the peak's period", "asked for", abs(ours), 0.01, 0.04)
    assert np.angle(ours, deg=True) == pytest.approx(110, abs=10)


@pytest.mark.slow
@pytest.mark.parametrize(("height", "period", "refinement"), [(8, 7, 1), (3, 6, 2)])
def test_the_solver_leaves_no_noise_in_the_inertia_load(compare, height, period, refinement):
    waves, flume = regular(height, period, "stream-function"), {"refinement": refinement}
    ours = static(pile(25), regular(height, period), 3 * period, None, flume=flume, **FLUME)
    steady = static(pile(25), waves, 3 * period, None).peak("static/force_x")
    name = f"flume: force of a {height} m, {period} s wave at refinement {refinement} (N)"
    compare(name, "stream function", ours.peak("static/force_x"), steady, 0.01)
