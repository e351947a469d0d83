"""PISA's curves and scour against check values and another program, and nonlinear soil in time."""

from pathlib import Path

import numpy as np
import pytest

from simulator.soil import pisa
from simulator.soil.api_curves import Sand, Soil
from simulator.soil.place import MOVED
from simulator.soil.scour import Scour, sumer_depth
from tests.helpers import STORM, pile, simulate, static

NAMES = "lateral load", "moment", "base shear", "base moment"


def test_the_four_reactions(compare):
    soils = {
        "sand": (pisa.dunkirk_sand(8, 8, 32, 1e5, 1e8, 0.75), (1854.8, 3689.4, 2412.4, 5316.3)),
        "clay": (pisa.cowden_clay(8, 8, 32, 1e5, 1e8), (1515.1, 1549.8, 2137.8, 6480.1)),
    }
    for soil, (curves, references) in soils.items():
        p = curves.lateral(0.01)
        ours = p, curves.moment(0.001, p), curves.base_shear(0.01), curves.base_moment(0.001)
        for name, value, reference in zip(NAMES, ours, references, strict=True):
            compare(f"PISA {soil}, {name} (kN, m)", "check value", value / 1e3, reference, 1e-4)


def test_every_curve_rises_and_softens_even_outside_the_calibration():
    rng = np.random.default_rng(2)
    for D, slenderness, down, R in rng.uniform([1, 1, 0, 0], [14, 30, 1, 1], (300, 4)):
        L = D * slenderness
        for found in (
            pisa.dunkirk_sand(down * L, D, L, 1e5, 1e8, R),
            pisa.cowden_clay(down * L, D, L, 1e5, 1e8),
        ):
            for curve in found.curves:
                y = curve(1e3 * MOVED)
                assert y.min() > 0 and np.all(np.diff(y) > -1e-9), (curve, R, slenderness)
                assert np.all(np.diff(y / MOVED) < 1e-9 * y[0] / MOVED[0])


def test_scour(compare):
    layers = (Sand(40, 1e4, 35),)
    _, X, stress, _ = Soil(layers, scour=Scour(local="api")).beside(8, 2)
    compare("Overburden under a scour hole (kPa)", "check value", stress / 1e3, 66.7, 0.001)
    compare("Sumer's scour in waves, over D", "check value", sumer_depth(1, 20), 0.446, 0.001)
    assert X == 5 and sumer_depth(2) == 2.6 and sumer_depth(2, 5) == 0
    assert Soil(layers, scour=Scour(general=3)).beside(8, 2)[1:3] == pytest.approx((5, 5e4))


def test_scour_never_raises_the_effective_stress():
    rng = np.random.default_rng(3)
    for weights in rng.uniform(3e3, 12e3, (50, 4)):
        layers = tuple(Sand(rng.uniform(2, 20), weight, 35) for weight in weights)
        general, D = rng.uniform([0, 1], [3, 10])
        soils = [Soil(layers, scour=Scour(general, hole * D)) for hole in (0, 0.05, 0.5, 1.5)]
        stresses = [[soil.beside(X, D)[2] for X in range(70)] for soil in soils]
        assert np.diff(stresses, axis=0).max() < 1e-6 and np.diff(stresses).min() > -1e-6


SOILS = {
    "sand": {"friction_angle": 36, "relative_density": 0.75, "shear_modulus": [20e6, 200e6]},
    "clay": {"strength": [80e3, 250e3], "shear_modulus": [40e6, 300e6]},
}


def layer(soil):
    return {"type": f"pisa-{soil}", "thickness": 40, "unit_weight": 1e4} | SOILS[soil]


@pytest.mark.slow("linear")
@pytest.mark.parametrize("behaviour", ["linear", "nonlinear"])
def test_pile_heads_agree_with_openpile(behaviour, tmp_path, compare):
    # openpile divides the area by its shear factor, 0.567. Ours multiplies it, by 0.5 at this G.
    material = {"density": 100, "shear_modulus": 210e9 / 2.6 / 0.567 / 0.5}
    worst = {}
    for line in Path(__file__).with_name("openpile-heads.csv").read_text().splitlines()[4:]:
        soil, *numbers = line.split(",")
        D, t, L, height, F, *theirs = map(float, numbers)
        (push := tmp_path / f"{line}.csv").write_text(f"time,force_x\n0,0\n10,{F * 1e6}\n")
        foundation = {"type": "p-y", "layers": [layer(soil)], "behaviour": behaviour}
        foundation["load"] = {"force": F * 1e6, "moment": F * height * 1e6}
        model = pile(10, D, 0, 0, height - 10, -10 - L, t, foundation=foundation, material=material)
        model["monopile"]["flooded"] = True
        run = static(model, None, 10, 2, forces=[{"file": push}], outputs={"head": {"z": -10}})
        ours = run["outputs/displacement"][-1, 0, 0], np.radians(run["outputs/rotation"][-1, 0, 1])
        for name, a, b in zip(("deflection (m)", "rotation (rad)"), ours, theirs, strict=True):
            worst[soil, name] = max(worst.get((soil, name), (0,)), (abs(a / b - 1), a, b))
    for (soil, name), (_, ours, theirs) in worst.items():
        compare(f"PISA {soil}, {behaviour}, worst head {name}", "openpile", ours, theirs, 0.03)


@pytest.mark.slow
@pytest.mark.parametrize("soil", ["API sand", "sand", "clay"])
def test_nonlinear_soil_on_the_modes_gives_the_whole_meshs_response(soil, compare):
    layers = {"layers": [layer(soil) | {"thickness": 50}]} if soil in SOILS else {}
    model = {"extends": "monopile-15mw", "foundation": {"behaviour": "nonlinear"} | layers}
    ours, whole = (
        simulate(model, STORM | {"direction": 20}, 60, 0.025, 20, solver={"integrator": integrator})
        for integrator in ("modal", "newmark")  # at a longer step, the second has a period error
    )
    for path in ("dynamic/force_x", "dynamic/moment_y", "dynamic/top_displacement"):
        name = f"Nonlinear {'PISA ' * bool(layers)}{soil}, {path[8:]}"
        compare(name, "Newmark on the whole mesh", ours[path], whole[path], 0.005)
