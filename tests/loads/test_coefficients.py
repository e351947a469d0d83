"""Check values of DNV-RP-C205, 6.7 and 6.9."""

import numpy as np
import pytest

from simulator.loads.coefficients import added_mass, steady_drag, wake_amplification
from tests.helpers import SEA, pile, regular, static


def auto(roughness=0.1, **keys):
    return pile(30) | {"hydrodynamics": {"cm": "auto", "cd": "auto", "roughness": roughness} | keys}


def test_the_formulas():
    cds = steady_drag(np.array([0, 1e-3, 0.5]))
    assert cds == pytest.approx([0.65, 0.85, 1.05])
    assert (cds * wake_amplification(np.array(8), cds))[::2] == pytest.approx(
        [0.583, 1.119], abs=1e-3
    )
    assert wake_amplification(np.array(30), cds)[2] == pytest.approx(1.191, abs=1e-3)
    assert added_mass(np.array([1, 8, 99, 99]), cds[[0, 0, 0, 2]]) == pytest.approx(
        [1, 0.78, 0.6, 0.2]
    )


@pytest.mark.parametrize("cds", [0.65, 0.85, 1.05])
def test_the_wake_amplification_is_continuous(cds):
    assert np.abs(np.diff(wake_amplification(np.arange(0, 80, 1e-3), cds))).max() < 2.1e-3


@pytest.mark.parametrize(
    ("D", "cm", "cd"),
    [
        (6.2, [1.80, 1.79, 1.77, 1.75, 1.74], [0.98, 1.02, 1.06, 1.09, 1.12]),
        (8.2, [1.89, 1.88, 1.86, 1.85, 1.84], [0.75, 0.78, 0.81, 0.84, 0.86]),
    ],
)
def test_the_published_coefficients_of_the_thesis(D, cm, cd):
    # Paulshus (2014): the most probable largest wave in 30 minutes, after Naess, and KC = pi H / D.
    hs, tp = np.array([[9.56, 10.29, 10.97, 11.52, 12], [12.76, 13.52, 14.28, 15.04, 15.8]])
    kc, cds = np.pi * 0.658 * hs * np.sqrt(np.log(1800 / (0.9 * tp))) / D, steady_drag(0.0275 / D)
    assert 1 + added_mass(kc, cds) == pytest.approx(cm, abs=0.04)
    assert cds * wake_amplification(kc, cds) == pytest.approx(cd, abs=0.04)


def test_auto_varies_with_depth_and_is_what_loads_the_pile():
    run = static(
        auto(), regular(10, 12), 12, 0.1, kinematics="linear", environment={"gravity": 9.81}
    )
    z = np.linspace(-30, 0, 3001)
    u = 3.3246 * np.cosh(0.03549 * (z + 30)) / np.cosh(0.03549 * 30)
    kc = u * 12 / 6
    assert run["coefficients/kc"].max() == pytest.approx(6.649, rel=1e-3)
    inertia = 1025 * 9 * np.pi * np.trapezoid((2 - 0.044 * (kc - 3)) * u, z) * np.pi / 6
    drag = 1025 * 3 * np.trapezoid(1.05 * (1.4657 + 0.1 * (kc - 12)) * u**2, z)
    assert run["static/force_x"][[0, 90]] == pytest.approx([drag, inertia], rel=1e-3)


def test_in_a_sea_kc_is_of_the_significant_or_the_largest_wave():
    run = static(auto(), SEA, 3600, 0.25, kinematics="linear", probes=[[0, 0, 0]])
    significant = 2 * run["probes/velocity"][:, 0, 0].std() * 12 / 6
    assert run["coefficients/kc"].max() == pytest.approx(significant, rel=0.01)
    largest = static(auto(kc_from="largest-wave"), SEA, 3600, 0.25)["coefficients/kc"].max()
    assert 1.3 * significant < largest < 1.9 * significant


def test_a_strong_current_gives_the_steady_drag():
    assert static(auto(), regular(2, 12), 12, current={"speed": 1})[
        "coefficients/cd"
    ] == pytest.approx(1.05)


@pytest.mark.parametrize("speed", [0.9, 1.0, 1.1, 1.2])
def test_the_drag_is_integrated_on_each_side_of_its_jump(speed):
    keys = {"kinematics": "linear", "environment": {"gravity": 9.81}}
    current = {"speed": speed, "profile": "uniform"}
    run = static(auto(), regular(10, 12), 12, 0.1, current=current, **keys)
    z = np.linspace(-30, 0, 30001)
    u = 3.3246 * np.cosh(0.03549 * (z + 30)) / np.cosh(0.03549 * 30)
    psi = np.where(speed > 0.4 * u, 1, 1.4657 + 0.1 * ((u + speed) * 12 / 6 - 12))
    assert 0 < np.mean(psi == 1) < 1
    drag = 1025 * 3 * np.trapezoid(1.05 * psi * (u + speed) ** 2, z)
    assert run["static/force_x"][0] == pytest.approx(drag, rel=2e-4)
