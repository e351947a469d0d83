"""The default step, modes, mesh and lead-in against finer ones."""

import numpy as np
import pytest

from simulator import natural_modes
from tests.helpers import EMBED, SEA, STORM, regular, simulate

WINDOW = {"window": True}
WIND = {"speed": 11.4, "height": 85, "turbulence": {"intensity": 0.16}}
ROTOR = {"type": "producing", "thrust": "nrel-5mw", "diameter": 126}
CASES = {
    "Wheeler sea": ("monopile-25m", STORM, 600, {}),
    "short sea": ("monopile-45m", SEA | {"hs": 2, "tp": 5}, 300, {}),
    "second-order sea": ("monopile-25m", SEA, 600, {"kinematics": "stansberg"}),
    "FNV": ("monopile-45m", SEA, 600, {"loads": {"model": "fnv"}}),
    "Airy wave": ("monopile-25m", regular(12, 12.1), 30, {}),
    "mixed, 95 % of the limit": ("monopile-25m", STORM, 1800, {"embed": EMBED | WINDOW}),
    "forced": ("monopile-25m", STORM, 1800, {"embed": EMBED | WINDOW | {"method": "forced"}}),
    "smooth, capped": ("monopile-25m", STORM, 1800, {"embed": WINDOW | {"method": "smooth"}}),
    "constrained": (
        "monopile-45m",
        STORM,
        600,
        {"embed": EMBED | WINDOW | {"method": "constrained"}},
    ),
    "jacket, mixed": ("oc4-jacket", SEA, 600, {"embed": EMBED | WINDOW | {"height": 24}}),
    "wind": ("monopile-25m", SEA, 600, {"wind": WIND | {"rotor": ROTOR}}),
}


@pytest.mark.slow("jacket, mixed")
@pytest.mark.parametrize("name", CASES)
def test_the_defaults_put_peaks_within_half_a_per_cent(name, compare):
    model, waves, duration, keys = CASES[name]
    default = simulate(model, waves, duration, **keys)
    step, lead_in = default.plan.timing.step, default.plan.case.time.lead_in
    modes = {"modes": 3 * len(default.plan.timing.modes.omega)}
    fine = simulate(model, waves, duration, step / 4, 1.5 * lead_in, solver=modes, **keys)
    halved = simulate(model, waves, duration, step / 2, **keys)
    paths = [
        f"{r}/{q}"
        for r in ("static", "dynamic")
        for q in ("force_x", "moment_y", "top_displacement")
    ]
    for other, source in ((halved, "half the step"), (fine, "step / 4, 3 times the modes")):
        ratios = [default.peak(path) / other.peak(path) for path in paths]
        compare(f"Default resolution, {name}, peak ratios", source, ratios, np.ones(6), 0.005)


@pytest.mark.parametrize(("name", "length"), [("monopile-25m", 0.5), ("oc4-jacket", 0.5)])
def test_the_default_mesh_is_converged(name, length, compare):
    fine = natural_modes({"extends": name, "element_length": length}, 6).frequencies
    ratios = natural_modes(name, 6).frequencies / fine
    compare(
        f"Default mesh, {name}, six frequency ratios", "0.5 m elements", ratios, np.ones(6), 0.005
    )


def test_the_stepper_converges_at_second_order():
    runs = [
        simulate("monopile-25m", regular(6, 9), 18, step, 60, solver={"modes": 4})
        for step in (0.2, 0.1, 0.05)
    ]
    coarse, middle, fine = (r["dynamic/top_displacement"][:: 2**n, 0] for n, r in enumerate(runs))
    assert np.abs(coarse - middle).max() / np.abs(middle - fine).max() == pytest.approx(4, rel=0.1)
