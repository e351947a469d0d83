"""API curves against check values, and piles against the beam on an elastic foundation."""

import numpy as np
import pytest

from simulator import Study, natural_modes
from simulator.errors import ConvergenceError, InputError
from simulator.soil.api_curves import Clay, Sand
from tests.helpers import SEA, frame, pile, plan_of, regular, simulate, static

SAND = {"type": "sand", "thickness": 60, "unit_weight": 1e4, "friction_angle": 35}
CLAY = {"type": "clay", "thickness": 60, "unit_weight": 8e3, "strength": [3e4, 9e4]}
FAR = np.array(9.0)


def test_the_curves(compare):
    sand, clay, soft = (
        Sand(9, 1e4, 35, 21.005e6),
        Clay(9, 8e3, (5e4, 5e4)),
        Clay(9, 8e3, (3e4, 3e4)),
    )
    rows = [
        *zip(
            ("sand C1", "sand C2", "sand C3"),
            sand.coefficients(),
            (2.970, 3.419, 53.79),
            strict=True,
        ),
        ("sand, static (N/m)", sand.p_y(0.01, 5, 5e4, 6, 0, False), 1028.1e3),
        ("sand, cyclic (N/m)", sand.p_y(0.01, 5, 5e4, 6, 0, True), 920.4e3),
        ("clay at y50 (N/m)", clay.p_y(0.05, 5, 4e4, 2, 0, False), 505e3 / 2),
        ("clay, cyclic residual (N/m)", clay.p_y(FAR, 5, 4e4, 2, 0, True), 124e3),
        ("clay at the mudline (N/m)", soft.p_y(FAR, 0, 0, 0.812, 0, False), 73.08e3),
        ("clay at depth (N/m)", soft.p_y(FAR, 30, 2.4e5, 0.812, 0, False), 219.24e3),
        ("clay t-z (Pa)", clay.t_z(0.02, 2e5, 2, 0), 5e4),
        ("sand t-z (Pa)", sand.t_z(1.27e-3, 1e5, 2, 0), 4e4 * np.tan(np.pi / 6)),
        ("sand tip (Pa)", sand.bearing(3e5, 0), 9.6e6),
    ]
    for name, ours, reference in rows:
        compare(f"API {name}", "check value", ours, reference, 0.002)


def pushed(tmp_path, model, force, **keys):
    """Statically, up to `force` at the top."""
    (tmp_path / "push.csv").write_text(f"time,force_x\n0,0\n10,{force}\n")
    return static(model, None, 10, 0.5, forces=[{"file": tmp_path / "push.csv"}], **keys)


def in_soil(layer, diameter=1.0, **keys):
    foundation = {"type": "p-y", "layers": [layer], "loading": "static"} | keys
    return pile(10, diameter, top=-8, bottom=-60, wall=0.025, foundation=foundation)


def test_a_pile_matches_the_beam_on_an_elastic_foundation(tmp_path, compare):
    # Clay whose limit is 9 su D at every depth has one initial stiffness throughout (Hetenyi 1946).
    layers = [
        CLAY | {"thickness": 1e-3, "strength": 600},
        CLAY | {"strength": 600, "unit_weight": 3e4},
    ]
    model = in_soil(None, 0.3, layers=layers) | {"material": {"density": 10}}
    run = pushed(tmp_path, model, 100, members=True)
    k = 0.5 * 0.1 ** (1 / 3) * 9 * 600 * 0.3 / (0.1 * 2.5 * 0.01 * 0.3)
    EI = 210e9 * np.pi * (0.3**4 - 0.25**4) / 64
    b, F, M = (k / (4 * EI)) ** 0.25, 100, 200
    y, slope = 2 * b * (F + b * M) / k, 2 * b**2 * (F + 2 * b * M) / k
    top = y + 2 * slope + F * 8 / (3 * EI)
    compare(
        "Pile on springs, deflection (m)",
        "Hetenyi",
        run["static/top_displacement"][-1, 0],
        top,
        0.02,
    )
    x = b * np.maximum(-10 - run["members/position"][:, 2], 0)
    moment = np.abs(np.exp(-x) * (F / b * np.sin(x) + M * (np.cos(x) + np.sin(x))))
    compare(
        "Pile on springs, moments (N m)",
        "Hetenyi",
        run["members/peak"][x > 0, 4],
        moment[x > 0],
        0.02,
    )


def test_the_springs_of_a_fixity_beam_equal_that_beam(compare):
    EI, l = 210e9 * np.pi * (1 - 0.95**4) / 64, 17.5
    K = np.diag([12 * EI / l**3] * 2 + [1e10] + [4 * EI / l] * 2 + [1e9])
    K[0, 4] = K[4, 0] = -6 * EI / l**2
    K[1, 3] = K[3, 1] = 6 * EI / l**2
    ours, beam = (
        natural_modes(pile(20, 1, wall=0.025, foundation=foundation), 2).frequencies
        for foundation in (
            {"type": "springs", "stiffness": K},
            {"type": "apparent-fixity", "length": l},
        )
    )
    compare("Coupled springs (Hz)", "apparent fixity", ours, beam, 0.005)


def test_a_dashpot_damps_a_rigid_pile():
    rigid = {"young_modulus": 1e16, "shear_modulus": 4e15}
    springs = {
        "type": "springs",
        "stiffness": [1e7, 1e7, *[1e16] * 4],
        "damping": [1e5, 1e5, 0, 0, 0, 0],
    }
    modes = natural_modes(
        pile(20, cm=1, material=rigid, foundation=springs, damping={"ratio": 0}), 1
    )
    assert modes.damping[0] == pytest.approx(1e5 / (2 * np.sqrt(1e7 * modes.mass)), rel=1e-3)


@pytest.mark.parametrize("layer", [SAND, CLAY], ids=["sand", "clay"])
def test_soil_linearised_at_a_load_gives_the_nonlinear_deflection_there(layer, tmp_path, compare):
    settings = ({"behaviour": "nonlinear"}, {"load": {"force": 8e5, "moment": 16e5}}, {})
    runs = [
        pushed(tmp_path, in_soil(layer, **keys), 8e5, members={"histories": ["pile-1"]})
        for keys in settings
    ]
    nonlinear, secant, initial = (run["static/top_displacement"][-1, 0] for run in runs)
    assert nonlinear > 1.2 * initial
    compare(
        f"Nonlinear {layer['type']}, deflection (m)", "secant solution", nonlinear, secant, 0.002
    )
    moments = [run["members/history"][-1, :, 5] for run in runs]
    compare(f"Nonlinear {layer['type']}, moments (N m)", "secant solution", *moments[:2], 0.002)


@pytest.mark.slow
def test_nonlinear_soil_in_time_is_linear_in_a_small_sea_and_softer_in_a_storm():
    def top(hs, behaviour):
        soil = {"behaviour": behaviour, "load": {"force": 0, "moment": 0}}
        model = {"extends": "monopile-15mw", "foundation": soil}
        sea = SEA | {"hs": hs, "cutoff": 1.3}
        return simulate(model, sea, 60, 0.05, 30, solver={"integrator": "newmark"})[
            "dynamic/top_displacement"
        ][:, 0]

    small, large = ([top(hs, how) for how in ("linear", "nonlinear")] for hs in (0.1, 12))
    np.testing.assert_allclose(small[1], small[0], atol=0.01 * small[0].max())
    assert np.abs(large[1] - large[0]).max() > 0.02 * large[0].max()


@pytest.mark.parametrize("detuning", [0.99, 1.01])
def test_a_resonance_in_nonlinear_soil_is_right_at_the_default_step(detuning, compare):
    soil = {"behaviour": "nonlinear"}
    model = {"extends": "monopile-15mw", "foundation": soil, "damping": {"ratio": 0.01}}
    period = detuning * 2 * np.pi / plan_of(model, SEA, 600).timing.modes.omega[0]
    ours, fine = (
        simulate(model, regular(0.2, period), 2 * period, step).peak("dynamic/moment_y")
        for step in (None, 0.0125)
    )
    name = f"Nonlinear soil, {detuning} of resonance (N m)"
    compare(name, "an eighth of the step", ours, fine, 0.003)


def test_nonlinear_clay_warns_of_its_harmonics():
    def warned(layer, **time):
        soil = {"type": "p-y", "length": 40, "layers": [layer], "behaviour": "nonlinear"}
        model = {"extends": "monopile-25m", "foundation": soil}
        case = {"model": model, "waves": SEA, "time": {"duration": 600} | time}
        return "clay that yields" in str(Study(case).warnings)

    assert warned(CLAY) and not warned(CLAY, step=0.01) and not warned(SAND)


def test_newmark_warns_of_its_period_error():
    def warned(step, integrator):
        case = {"model": "monopile-25m", "waves": SEA, "time": {"duration": 600, "step": step}}
        return "lengthens" in str(Study(case | {"solver": {"integrator": integrator}}).warnings)

    assert warned(0.1, "newmark") and not warned(0.01, "newmark") and not warned(0.1, "modal")


@pytest.mark.slow
def test_jacket_piles_carry_the_weight_on_their_shafts_and_tips():
    foundation = {
        "type": "p-y",
        "length": 45,
        "layers": [SAND],
        "load": {"force": 5e6, "moment": 2e8},
    }
    run = simulate({"extends": "oc4-jacket", "foundation": foundation}, SEA, 30, members=True)
    axial = run["members/permanent"][run["members/name"] == "A0 pile", 0]
    z = run["members/position"][run["members/name"] == "A0 pile", 2]
    shed = 7850 * 9.80665 * np.pi * 0.06 * (2.082 - 0.06) * np.diff(z) - np.diff(axial)
    assert np.all(shed > 0) and axial[-1] == pytest.approx(run["permanent/force_z"] / 4, rel=0.03)
    assert 0.8 * 1.96 < run.plan.timing.modes.omega[0] < 0.98 * 1.96  # clamped


def test_soil_that_cannot_carry_the_load_says_so(tmp_path):
    with pytest.raises(InputError, match=r"foundation: the soil cannot carry foundation\.load"):
        natural_modes(in_soil(CLAY, load={"force": 3e7}))
    with pytest.raises(InputError, match="cannot carry the weight"):
        natural_modes(in_soil(CLAY | {"strength": 600}))
    with pytest.raises(ConvergenceError, match="the soil cannot carry the load"):
        pushed(tmp_path, in_soil(CLAY, behaviour="nonlinear"), 3e7)


def test_a_tip_does_not_gain_from_a_longer_neighbour():
    def tip(neighbour):
        model = frame(30, [((0, 0, -40), (0, 0, 5)), ((20, 0, -30 - neighbour), (20, 0, 5))], 2)
        model["foundation"] = {"type": "p-y", "layers": [SAND], "load": {"force": 1e4}}
        return static(model, SEA, 60).plan.structure.soil.curves.secant[-2]

    np.testing.assert_allclose(tip(55), tip(10))
