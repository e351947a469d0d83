"""Section forces and reactions against statics, equilibrium and direct integration."""

import numpy as np
import pytest

from simulator.solver.envelopes import Envelopes
from simulator.strength import iso19902
from simulator.study.realisation import realise
from tests.direct_sum import RHO, G, wave_number
from tests.helpers import EMBED, SEA, pile, regular, simulate, static

BRACES = ["brace-AB3-A8", "brace-BC3-B8", "brace-DA4-D8"]


def test_a_pile_carries_the_wave_load_above_each_height(compare):
    run = static(pile(30, cd=0), regular(6, 10), 10, 0.1, kinematics="linear", members=True)
    k, z = wave_number(2 * np.pi / 10, 30), np.minimum(run["members/position"][:, 2], 0)
    force, top, s = RHO * G * 2 * 9 * np.pi * 3 / np.cosh(30 * k), 30 * k, k * (z + 30)
    shear = force * (np.sinh(top) - np.sinh(s))
    moment = force * (-z * np.sinh(top) - (np.cosh(top) - np.cosh(s)) / k)
    compare("Moment against height (N m)", "closed form", run["members/peak"][:, 4], moment, 0.005)
    compare("Shear against height (N)", "closed form", run["members/peak"][:, 2], shear, 0.01)


@pytest.mark.parametrize("elements", [2, 6, 60])
def test_a_tubes_own_weight_is_in_its_sections_on_every_mesh(elements):
    model = pile(40, 3, wall=0.1, top=-10, material={"density": 7860}, element_length=30 / elements)
    site = {"gravity": 9.81, "water_density": 0}
    axial = static(model, regular(1, 10), 10, environment=site, members=True)["members/permanent"][
        :, 0
    ]
    assert axial[[0, elements // 2, -1]] == pytest.approx([-2107.47e3, -1053.73e3, 0], abs=20)


def test_a_clamped_brace_has_its_fixed_end_moments(compare):
    model = {
        "water_depth": 30,
        "joints": {"a": [0, -6, -10], "b": [0, 6, -10]},
        "sections": {"s": {"diameter": 0.5, "thickness": 0.02}},
        "members": {"brace": {"from": "a", "to": "b", "section": "s"}},
        "supports": {"a": "clamped", "b": "clamped"},
        "element_length": 3,
    }
    run = static(model, None, 10, current={"speed": 2}, members={"histories": ["brace"]})
    w = RHO / 2 * 1.05 * 0.5 * 4
    moments = np.abs(run["members/history"][0, :, 5])
    compare("Clamped brace, end moment (N m)", "w L^2 / 12", moments[0], w * 12, 0.005)
    compare("Clamped brace, middle moment (N m)", "w L^2 / 24", moments[2], w * 6, 0.02)


@pytest.mark.slow("oc4-jacket")
@pytest.mark.parametrize("model", ["oc4-jacket", "monopile-25m", "monopile-15mw"])
def test_the_reactions_balance_the_applied_and_inertia_loads(model, compare):
    wind = {"speed": 30, "direction": 80, "rotor": {"type": "parked", "drag_area": 100}}
    run = simulate(model, SEA | {"direction": 30}, 100, members=True, wind=wind)
    arms = run["reactions/position"] + [0, 0, run.plan.seaway.water.depth]

    def summed(reactions):
        force, moment = reactions[..., :3], reactions[..., 3:]
        return np.concatenate([force.sum(-2), (moment + np.cross(arms, force)).sum(-2)], -1)

    ours, totals = summed(run["reactions/history"]).T, run.totals("dynamic")
    compare(f"{model}, reactions, forces", "totals", ours[:3], totals[:3], 0.002)
    compare(f"{model}, reactions, moments", "totals", ours[3:], totals[3:], 0.002)
    assert summed(run["reactions/permanent"])[2] == pytest.approx(run["permanent/force_z"])


@pytest.mark.slow
def test_the_members_at_a_joint_are_in_equilibrium():
    ends = {"brace-AB3-A7": -1, "brace-AB3-B7": -1, "brace-AB3-A8": 0, "brace-AB3-B8": 0}
    run = simulate("oc4-jacket", SEA, 60, members={"histories": list(ends)})
    frame, names = run.plan.structure.frame, run["members/name"][run["members/kept"]]
    forces = []
    for name, end in ends.items():
        index = [member.name for member in frame.members].index(name)
        axes = np.vstack([frame.axes[index], frame.normals[index]])
        forces.append((2 * end + 1) * run["members/history"][:, names == name][:, end, :3] @ axes)
    assert np.abs(sum(forces)).max() < 1e-4 * np.abs(forces).max()


@pytest.mark.slow
def test_braces_in_the_splash_zone_agree_with_newmark(compare):
    keys = {
        "embed": EMBED | {"window": {"before": 8, "after": 8}},
        "members": {"histories": BRACES},
    }
    modal, direct = (
        simulate(
            "oc4-jacket",
            SEA | {"direction": 30},
            600,
            0.0125,
            12,
            solver={"integrator": name},
            **keys,
        )
        for name in ("modal", "newmark")
    )
    for brace in BRACES:
        own = modal["members/name"][modal["members/kept"]] == brace
        for name, parts in (("axial force", [0]), ("bending", [4, 5])):
            ours, theirs = (run["members/history"][:, own][..., parts] for run in (modal, direct))
            compare(f"{brace}, {name}", "Newmark", ours, theirs, 0.02)


@pytest.mark.slow
def test_an_envelope_is_the_extreme_of_the_history_with_its_simultaneous_forces():
    run = simulate("oc4-jacket", SEA, 100, members={"histories": BRACES[:1]}, load_factor=1.35)
    station = run["members/kept"][0]
    total = run["members/history"][:, 0] + run["members/permanent"][station]
    for extreme, size in ((0, total[:, 0]), (1, -total[:, 0]), (4, np.hypot(*total[:, 4:].T))):
        assert run["members/peak"][station, extreme] == pytest.approx(size.max())
        assert run["members/peak_time"][station, extreme] == pytest.approx(
            run["time"][size.argmax()]
        )
        assert run["members/peak_forces"][station, extreme] == pytest.approx(total[size.argmax()])
    N, Vy, Vz, T, My, Mz = (total + 0.35 * run["members/history"][:, 0]).T
    sections = run.plan.member_gauge.sections
    ratios = [
        iso19902.utilisation(*f, tuple(sections.capacities[station]), tuple(sections.wet[station]))
        for f in zip(N, np.hypot(Vy, Vz), abs(T), np.hypot(My, Mz), strict=True)
    ]
    assert run["members/peak"][station, 6] == pytest.approx(max(ratios), rel=1e-5)


@pytest.mark.slow
def test_no_record_is_lost_in_a_block_that_is_passed_over():
    plan = simulate("oc4-jacket", SEA, 300, members=True, load_factor=1.35).plan
    gauge, stored, parts = plan.member_gauge, plan.timing.steps, []

    def watch(block):
        """New envelopes have no record, so they measure every step."""
        (alone := Envelopes(gauge, stored, True, np.zeros(0, int))).add(block)
        parts.append(alone.peak)

    peak = realise(plan, 1, watch=watch).datasets["members/peak"].values
    assert len(parts) > 6
    np.testing.assert_allclose(peak[:, :6], np.max(parts, axis=0)[:, :6], rtol=1e-6)
    checked = gauge.in_range
    np.testing.assert_allclose(peak[checked, 6], np.max(parts, axis=0)[checked, 6], rtol=1e-6)


def test_the_tubular_checks(compare):
    D, t, fy = np.array([[1.0], [0.02], [355e6]])
    strength = iso19902.strength(D, t, fy, np.array([205e9]), np.array([15.0]))
    compare("ISO 19902, fc (MPa)", "check value", strength.fc[0] / 1e6, 322.6, 5e-4)
    compare("ISO 19902, fb (MPa)", "check value", strength.fb[0] / 1e6, 418.0, 5e-4)
    per = iso19902.capacities(D, t, fy, strength)[0]

    def ratio(axial, per):
        return iso19902.utilisation(*np.float32([axial, 0, 0, 2e6]), tuple(per))

    compare("ISO 19902, section", "check value", ratio(-5e6, per), 0.6096, 2e-4)
    without_section = per * np.float32([1, 0, 1, 1, 1, 1, 1])
    compare("ISO 19902, beam-column", "check value", ratio(-5e6, without_section), 0.6092, 2e-4)
    assert ratio(-1.01 / per[3], per) == iso19902.BUCKLED


def test_the_stress_is_von_mises_with_the_hoop_stress():
    sigma, tau, hoop = 100 + 80 - 30, 15, -60  # the ends' pressure adds half the hoop stress
    ours = iso19902.von_mises(*np.float32([200, 0, 120, 320]), tuple(np.float32([0.5, 0.25, hoop])))
    assert ours == pytest.approx(np.sqrt(sigma**2 - sigma * hoop + hoop**2 + 3 * tau**2))


def test_the_stress_in_a_sealed_pile_holds_the_pressure_on_its_end(compare):
    model = pile(100, 2, top=10, wall=0.04)
    model["monopile"]["top_mass"] = {"mass": 1.2e6}
    run = static(model, None, 10, current={"speed": 1e-3}, members=True)
    area = np.pi * 1.96 * 0.04
    axial, hoop = -(1.2e6 / area + 7850 * 110) * G, -RHO * G * 100 * 1.96 / 0.08
    stress = np.sqrt(axial**2 - axial * hoop + hoop**2)
    compare("Sealed pile, von Mises (Pa)", "statics", run["members/peak"][0, 5], stress, 0.02)
