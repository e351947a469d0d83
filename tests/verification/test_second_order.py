"""Bound waves against the double sum, closed forms and the distribution of crests."""

import numpy as np
import pytest

from simulator.waves.bound.sharma_dean import transfer
from simulator.waves.embedded.selection import find_crests
from simulator.waves.linear.components import listed_components, randomise, spectral_components
from simulator.waves.linear.spectra import Spectrum, default_cutoff, jonswap
from simulator.waves.probes import probe
from simulator.waves.seas.sea import Sea
from simulator.waves.synthesis import Times
from simulator.waves.water import Water, wave_number
from tests import direct_sum
from tests.helpers import SEA, harmonic, pile, static


def jonswap_sea(hs, tp, duration, direction=0.0):
    spectrum = Spectrum(
        lambda omega: jonswap(omega, hs, tp, 3.3), default_cutoff(hs, 9.80665), True
    )
    return spectral_components(spectrum, duration, direction)


@pytest.mark.slow
@pytest.mark.parametrize("depth", [15, 30, 200])
def test_the_fast_sum_equals_the_double_sum(depth, compare):
    components, times = randomise(jonswap_sea(6, 11, 1500, 20), 3), Times(37.7, range(10))
    points = np.array([[0, 0, 0], [0, 0, -4], [9, -6, -1], [-9, 5, -0.8 * depth]])
    first, both = (
        Sea(components, Water(depth), kinematics, points[:, :2]).flow(times)
        for kinematics in ("linear", "second-order")
    )
    second = direct_sum.bound(direct_sum.linear(components.amplitude, components.omega, 20, depth))
    eta = np.array([second.eta(points, t) for t in times.values]).T
    motion = np.array([second.motion(points, t) for t in times.values])
    ours = np.array(probe(both, times.steps, points)) - probe(first, times.steps, points)
    name, source = f"Bound waves, {depth} m", "double sum"
    origin = both.elevation(times.steps) - first.elevation(times.steps)
    compare(f"{name}, elevation", source, origin, eta[0], 1e-4)
    away = both.orders[1].surface(times.steps, points[:, :2])
    compare(f"{name}, elevation off the origin", source, away, eta, 1e-4)
    compare(f"{name}, velocity", source, ours[0], motion[:, 0], 1e-4)
    compare(f"{name}, acceleration", source, ours[1], motion[:, 1], 1e-4)


def kernels(first, second, sign, water):
    k1, k2 = (wave_number(omega, water) * np.array([1.0, 0]) for omega in (first, second))
    return transfer(k1, k2, sign, water)[1:]


@pytest.mark.parametrize(
    ("pair", "E", "P"),
    [
        ((0.5, 0.5, 1), 0.0613896, 0.5376435),
        ((0.7, 0.5, 1), 0.052349, 0.316152),
        ((0.7, 0.5, -1), -0.034771, -1.50133),
    ],
)
def test_the_transfer_functions(pair, E, P, compare):
    ours = kernels(*pair, Water(25, 9.81))
    compare(f"Transfer function E {pair}", "check value", ours[0], E, 1e-4)
    compare(f"Transfer function P {pair}", "check value", ours[1], P, 1e-4)


@pytest.mark.parametrize("sign", [1, -1])
def test_deep_water_gives_the_closed_form(sign, compare):
    closed = (0.5**2 + sign * 0.6**2) / (4 * 9.81)
    ours = kernels(0.5, 0.6, sign, Water(5000, 9.81))[0]
    compare(f"Deep-water E, sign {sign:+}", "DNV-RP-C205", ours, closed, 1e-6)


def test_one_component_gives_stokes_second_order(compare):
    times = Times(0.1, range(121))
    flow = Sea(listed_components(5, 12), Water(30, 9.81), "second-order").flow(times)
    u = probe(flow, times.steps, [0, 0, 0])[0][:, 0, 0]
    for name, history, closed in (("eta2", flow.elevation(times.steps), 1.0811), ("u2", u, 0.5577)):
        ours = harmonic(history, times.values, 4 * np.pi / 12).real
        compare(f"One component, {name}", "Stokes", ours, closed, 2e-4)


def test_nothing_blows_up_from_15_to_200_metres():
    shares = []
    for depth in (15, 18, 22, 26, 30, 40, 60, 100, 200):
        one, two = (
            static(pile(depth), SEA | {"hs": 5}, 900, 0.25, kinematics=k)
            for k in ("extrapolated", "stansberg")
        )
        shares.append(np.std(two["elevation"] - one["elevation"]) / np.std(one["elevation"]))
        assert 0.8 < two.peak("static/force_x") / one.peak("static/force_x") < 2.5
    assert shares[0] < 0.5
    assert np.all(np.diff(shares[:7]) < 0)


@pytest.mark.slow
def test_crests_follow_forristalls_distribution(compare):
    hs, depth, water = 8, 60, Water(60)
    template = jonswap_sea(hs, 12, 10800)
    sea, times = Sea(template, water, "second-order"), Times(0.25, range(43200))
    crests = np.concatenate(
        [
            find_crests(times.values, flow.elevation(times.steps)).crest
            for seed in range(60)
            for flow in [sea.with_amplitude(randomise(template, seed, True).amplitude).flow(times)]
        ]
    )
    T1 = 10.017  # of this spectrum, by DNV-RP-C205's fit
    S1 = 2 * np.pi * hs / (water.gravity * T1**2)
    Ur = hs / (float(wave_number(2 * np.pi / T1, water)) ** 2 * depth**3)
    alpha, beta = 0.3536 + 0.2892 * S1 + 0.1060 * Ur, 2 - 2.1597 * S1 + 0.0968 * Ur**2
    level, ours = alpha * hs * np.log(1000) ** (1 / beta), np.quantile(crests, 0.999)
    compare("Crest exceeded once in 1000 (m)", "Forristall (2000)", ours, level, 0.05)
    assert ours > 1.07 * hs * np.sqrt(np.log(1000) / 8)  # a linear sea would not pass
