"""Frequencies and responses against beam theory, the frequency domain and direct integration."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from simulator import natural_modes
from tests.direct_sum import RHO, G, wave_number
from tests.helpers import EMBED, SEA, STORM, harmonic, pile, regular, simulate

E, STEEL = 210e9, 7850


def section(D, t):
    return np.pi * t * (D - t), np.pi * (D**4 - (D - 2 * t) ** 4) / 64


def along_the_beam(omega, h, top, D, t, beta=0.0):
    """Integrate the continuous Timoshenko pile, with Cm = 2 and a complex modulus, up from a
    clamped base. Gives (x, slope, M, V) at the top for a base moment, a base shear and a wave of
    unit amplitude, as columns."""
    (A, I), k, water = section(D, t), wave_number(omega, h or 1), RHO * np.pi * D**2 / 4
    viscous = 1 - 1j * omega * beta
    EI, kGA = E * I * viscous, 0.53 * 81e9 * A * viscous

    def slopes(z, y, wet):
        x, psi, M, V = y.reshape(4, 3)
        load = np.array(
            [0, 0, -2j * water * G * k * np.cosh(k * (z + h)) / np.cosh(k * h) if wet else 0]
        )
        inertia = omega**2 * (STEEL * A + wet * water) * x
        return np.r_[psi + V / kGA, M / EI, -V - omega**2 * STEEL * I * psi, -load - inertia]

    y = np.eye(4, 3, -2, dtype=complex).ravel() * 1e7
    for span, wet in (((-h, 0), 1), ((0, top), 0)):
        y = solve_ivp(slopes, span, y, args=(wet,), rtol=1e-9, atol=1e-12).y[:, -1]
    return y.reshape(4, 3) / [1e7, 1e7, 1]


def frequency_domain(omega, h, top, D, t, top_mass, beta):
    """Base shear, base moment and top displacement per metre of wave amplitude."""
    x, _, M, V = along_the_beam(omega, h, top, D, t, beta)
    free = np.array([M, V - omega**2 * top_mass * x])
    moment, shear = np.linalg.solve(free[:, :2], -free[:, 2])
    return shear, moment, x @ [moment, shear, 1]


def dry_tube(length, D, t, **keys):
    return pile(1, D, cm=1, top=length - 1, wall=t, **keys)


def test_a_slender_cantilever_has_the_frequencies_of_beam_theory(compare):
    L, (A, I) = 100, section(1, 0.02)
    ours = natural_modes(dry_tube(L, 1, 0.02), 6).frequencies[::2]
    for n, root in enumerate((1.875104, 4.694091, 7.854757)):
        theory = root**2 / (2 * np.pi * L**2) * np.sqrt(E * I / (STEEL * A))
        compare(f"Cantilever, bending mode {n + 1} (Hz)", "Euler-Bernoulli", ours[n], theory, 0.01)


def test_a_stocky_cantilever_has_timoshenkos_frequencies(compare):
    def free_top(f):
        return np.linalg.det(along_the_beam(2 * np.pi * f, 0, 30, 6, 0.06)[2:, :2]).real

    bending = [brentq(free_top, *band) for band in ((3, 10), (20, 45), (50, 85))]
    torsion, axial = (np.sqrt(modulus / STEEL) / 120 for modulus in (81e9, E))  # a rod's
    theory = {0: bending[0], 2: torsion, 3: bending[1], 5: axial, 6: bending[2]}
    ours = natural_modes(dry_tube(30, 6, 0.06), 7).frequencies
    for n, reference in theory.items():
        compare(f"Stocky cantilever, mode {n + 1} (Hz)", "Timoshenko", ours[n], reference, 0.01)


def test_a_heavy_top_softens_a_column_as_the_beam_column_equation_says(compare):
    L, m, EI = 60, 1e5, E * section(1.2, 0.03)[1]
    model = dry_tube(L, 1.2, 0.03, geometric_stiffness=True, material={"density": 1})
    model["monopile"]["top_mass"] = {"mass": m}
    u = L * np.sqrt(m * G / EI)
    stiffness = m * G * u / (L * (np.tan(u) - u))
    ours = 2 * np.pi * natural_modes(model, 1).frequencies[0]
    compare("Column under a weight (rad/s)", "beam-column", ours, np.sqrt(stiffness / m), 0.01)


def test_an_offset_mass_with_inertia_matches_the_two_by_two_solution(compare):
    L, m, e, J, EI = 40, 5e4, 6.0, 4e6, E * section(1, 0.03)[1]
    model = dry_tube(L, 1, 0.03, material={"density": 1})
    model["monopile"]["top_mass"] = {"mass": m, "offset": [0, 0, e], "inertia": [J, J, 0]}
    flexibility = np.array([[L**3 / 3, L**2 / 2], [L**2 / 2, L]]) / EI
    mass = np.array([[m, m * e], [m * e, m * e**2 + J]])
    theory = np.sort(np.linalg.eigvals(flexibility @ mass).real ** -0.5)
    ours = 2 * np.pi * natural_modes(model, 4).frequencies[::2]
    for n in range(2):
        compare(f"Offset top mass, mode {n + 1} (rad/s)", "closed form", ours[n], theory[n], 0.01)


@pytest.mark.parametrize("flooded", [False, True])
def test_added_and_enclosed_water_slow_a_submerged_tube(flooded, compare):
    model = pile(100, 1, cm=1.8, top=-1, wall=0.02)
    model["monopile"]["flooded"] = flooded
    A, I = section(1, 0.02)
    m = STEEL * A + RHO * np.pi / 4 * (0.8 + flooded * 0.96**2)
    theory = 1.875104**2 / (2 * np.pi * 99**2) * np.sqrt(E * I / m)
    name = f"Submerged {'flooded' if flooded else 'sealed'} tube (Hz)"
    compare(name, "Euler-Bernoulli", natural_modes(model, 1).frequencies[0], theory, 0.01)


@pytest.mark.parametrize(("name", "omega", "clamped"), [("25m", 1.556, 2.11), ("45m", 1.278, 2.09)])
def test_the_bundled_monopiles(name, omega, clamped, compare):
    ours = 2 * np.pi * natural_modes(f"monopile-{name}", 1).frequencies[0]
    compare(f"monopile-{name}, calibrated (rad/s)", "Paulshus (2014)", ours, omega, 0.01)
    fixed = {"extends": f"monopile-{name}", "foundation": {"type": "clamped"}}
    ours = 2 * np.pi * natural_modes(fixed, 1).frequencies[0]
    compare(f"monopile-{name}, clamped (rad/s)", "check value", ours, clamped, 0.01)


@pytest.mark.parametrize("ratio", [0.3, 0.7, 0.95, 1.0, 1.05, 1.5, 2.2])
def test_the_steady_response_matches_the_frequency_domain(ratio, compare):
    model = pile(30, 6, cd=0, top=80, damping={"stiffness_proportional": {"structure": 0.03}})
    model["monopile"]["top_mass"] = {"mass": 4e5}
    omega = ratio * 2 * np.pi * natural_modes(model, 1).frequencies[0]
    run = simulate(model, regular(0.2, 2 * np.pi / omega), 8 * np.pi / omega, kinematics="linear")
    exact = frequency_domain(omega, 30, 80, 6, 0.06, 4e5, 0.03)
    histories = {
        "shear": (run["dynamic/force_x"], exact[0]),
        "moment": (run["dynamic/moment_y"], exact[1]),
        "top displacement": (run["dynamic/top_displacement"][:, 0], exact[2]),
        "top acceleration": (run["dynamic/top_acceleration"][:, 0], omega**2 * exact[2]),
    }
    for name, (history, amplitude) in histories.items():
        ours = abs(harmonic(history, run["time"], omega))
        label = f"At {ratio} of resonance, {name}"
        compare(label, "frequency domain", ours, 0.1 * abs(amplitude), 0.02)


def free_decay(tmp_path, model, force, **keys):
    """The top's x after a steady force is let go at t = 0."""
    (tmp_path / "pull.csv").write_text(f"time,force_x\n0,{force}\n0.01,0\n500,0\n")
    run = simulate(model, None, 60, 0.01, 400, forces=[{"file": tmp_path / "pull.csv"}], **keys)
    return run["time"], run["dynamic/top_displacement"][:, 0]


def swings(x):
    """The heights of successive maxima over the minima that follow them."""
    turns = x[1:-1][np.diff(np.sign(np.diff(x))) != 0]
    return np.abs(np.diff(turns))[::2] / 2


def test_drag_damps_a_free_decay_as_the_one_mode_equation_says(tmp_path, compare):
    L, m, D = 40, 3e5, 1.5
    model = pile(
        50, D, cm=1, cd=2, top=-10, wall=0.05, material={"density": 1}, damping={"ratio": 0}
    )
    model["monopile"]["top_mass"] = {"mass": m}
    k = 3 * E * section(D, 0.05)[1] / L**3
    s = np.linspace(0, 1, 2001)
    drag = RHO * D * L * np.trapezoid(((3 * s**2 - s**3) / 2) ** 3, s)
    time, ours = free_decay(tmp_path, model, 0.5 * k)

    def motion(_, y):
        return y[1], -(k * y[0] + drag * abs(y[1]) * y[1]) / m

    theory = swings(solve_ivp(motion, (0, 60), [0.5, 0], t_eval=time, rtol=1e-9, atol=1e-11).y[0])
    assert theory[8] < 0.8 * theory[1]
    compare(
        "Free decay under drag, amplitudes (m)",
        "one-mode equation",
        swings(ours)[1:9],
        theory[1:9],
        0.01,
    )
    undamped = swings(free_decay(tmp_path, model, 0.5 * k, loads={"relative_motion": False})[1])
    assert undamped[8] == pytest.approx(undamped[1], rel=1e-3)  # and so energy is conserved


def test_a_producing_rotor_damps_by_the_slope_of_its_thrust(tmp_path, compare):
    L, m = 90, 3.5e5
    model = dry_tube(L, 5, 0.04, material={"density": 1}, damping={"ratio": 0})
    model["monopile"]["top_mass"] = {"mass": m}
    model["hydrodynamics"]["cd"] = 0
    rotor = {"type": "producing", "thrust": "nrel-5mw"}
    wind = {"speed": 11.4, "profile": "uniform", "cd": 0, "rotor": rotor}
    time, x = free_decay(tmp_path, model, 5e4, wind=wind)
    omega = 2 * np.pi * natural_modes(model, 1).frequencies[0]
    amplitudes = swings(x)
    decrement = np.log(amplitudes[1] / amplitudes[5]) / 4
    ours = 2 * m * omega * decrement / np.hypot(2 * np.pi, decrement)
    compare(
        "Rotor damping in a free decay (N s/m)", "1.275 T / U", ours, 1.275 * 711e3 / 11.4, 0.01
    )
    compare(
        "Deflection under thrust (m)", "T / k", x[time > 50].mean(), 711e3 / (m * omega**2), 0.01
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "waves", "keys"),
    [
        ("oc4-jacket", SEA | {"direction": 30}, {"current": {"speed": 0.5}}),
        ("monopile-25m", STORM, {"loads": {"model": "rainey"}}),  # its damping differs by part
    ],
)
def test_the_modal_stepper_agrees_with_newmark(model, waves, keys, compare):
    embed = EMBED | {"window": {"before": 12, "after": 12}}
    modal, direct = (
        simulate(model, waves, 600, 0.0125, 16, embed=embed, solver={"integrator": name}, **keys)
        for name in ("modal", "newmark")
    )
    for name in ("force_x", "moment_y", "top_displacement"):
        path = f"dynamic/{name}"
        compare(f"{model}, modal, {name}", "Newmark", modal[path], direct[path], 0.01)
