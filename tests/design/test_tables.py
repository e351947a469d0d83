"""The tables of a design: one basis, equilibrium, and a verdict that never passes the unchecked."""

import numpy as np
import pytest

import simulator
from simulator.inputs.keys.case import Extremes
from simulator.report.check_wording import verdict_sentence
from simulator.results.tables import write_tables
from simulator.solver.joint_envelopes import JointEnvelopes
from tests.direct_sum import RHO, G, wave_number
from tests.helpers import SEA, frame, pile, plan_of, regular

SAND = {"type": "sand", "thickness": 60, "unit_weight": 1e4, "friction_angle": 35}
FORCES = ["force_x", "force_y", "force_z"]


def run(out, model, waves=None, duration=10, **keys):
    case = {"model": model, "waves": waves or regular(6, 10), "time": {"duration": duration}}
    return simulator.run(case | {"members": True} | keys, out, jobs=1, report=False)


def pushed(folder, model, joints, **keys):
    """Statically, by forces (x, y, z) on joints."""
    forces = []
    for joint, force in joints.items():
        row = ",".join(map(str, force))
        (file := folder / f"{joint}.csv").write_text(f"time,{','.join(FORCES)}\n0,{row}\n10,{row}")
        forces.append({"file": file, "joint": joint})
    return run(folder / "out", model, regular(1e-6, 10), forces=forces, analysis="static", **keys)


def gumbel(peaks, quantile=0.9):
    scale = np.std(peaks, ddof=1) * 6**0.5 / np.pi
    return np.mean(peaks) - scale * (np.euler_gamma + np.log(-np.log(quantile)))


@pytest.fixture(scope="module")
def large_pile(tmp_path_factory):
    """Its rotor leans against the waves, which come obliquely."""
    keys = {"seeds": 5, "load_factor": 1.35, "members": {"permanent_factor": 1.1}, "heading": 150}
    return run(tmp_path_factory.mktemp("pile"), "monopile-15mw", SEA, 120, **keys)


def test_the_mudline_row_and_the_reactions_equal_the_headline(large_pile, compare):
    extremes = large_pile.table("extremes").query("response == 'dynamic'")
    headline = extremes.set_index("quantity").factored_value
    (_, row), *others = large_pile.table("sections").query("mudline").iterrows()
    reactions = large_pile.table("reactions").set_index("extreme")
    assert not others and set(reactions.support) == {"mudline"}
    for column, quantity in (
        ("shear", "shear"),
        ("moment", "total_overturning_moment"),
        ("varying_moment", "overturning_moment"),
    ):
        compare(f"Mudline row, {column}", "the headline", row[column], headline[quantity], 2e-4)
    assert row.moment != pytest.approx(row.varying_moment, rel=0.002)
    assert reactions.value[["shear", "moment"]].tolist() == pytest.approx([row.shear, row.moment])
    assert reactions.value["compression"] == pytest.approx(-row.axial_min)
    assert np.hypot(*reactions.loc["moment", ["moment_x", "moment_y"]]) == pytest.approx(row.moment)


def test_every_table_has_the_headlines_statistic_and_follows_a_refit(large_pile):
    stored = large_pile.variant().realisations
    own = stored[0]["members/name"] == "pile-3"
    peaks = [each["members/peak"][own, -1].max() for each in stored]
    for quantile in (0.5, 0.9):
        results = simulator.open_results(large_pile.path)
        results.variant().extremes = Extremes(quantile=quantile)
        write_tables(results)
        row = results.table("members").set_index("member").loc["pile-3"]
        assert row.utilisation == pytest.approx(gumbel(peaks, quantile))
        assert row.largest_utilisation == pytest.approx(max(peaks))
        for name in ("members", "sections", "reactions"):
            table = results.table(name)
            assert table.statistic.str.startswith(f"the {quantile} quantile of a Gumbel").all()
            assert {*table.load_factor, *table.permanent_factor} == {1.35, 1.1}


def test_every_member_of_the_large_pile_has_a_valid_check(large_pile):
    members = large_pile.table("members")
    assert members.check.str.startswith("DNV-RP-C202").all() and members.utilisation.gt(0).all()
    assert set(members.status) <= {"holds", "fails"}


@pytest.mark.slow
def test_the_deep_jacket_fails_by_hoop_buckling(tmp_path, compare):
    results = simulator.run("jacket-150m-regular", tmp_path, jobs=1, report=False)
    members = results.table("members").set_index("member")
    assert set(members.query("status == 'fails'").check) == {"ISO 19902 hoop buckling"}
    # A long tube of 2 m by 20 mm, 129 m down under a wave of 30 m.
    k = 2 * np.pi / simulator.describe_wave(30, 16.98158, 150, "airy")[1].length
    p = 1025 * 9.80665 * (129 + 15 * np.cosh(21 * k) / np.cosh(150 * k))
    hoop = 1.25 * p * 50 / (2 * 0.44 * 210e9 / 100**2)
    ours = members.utilisation["horizontal-AB1-A"]
    compare("Hoop utilisation in jacket-150m", "closed form", ours, hoop, 1e-4)
    assert simulator.verdict(results).result == "fails"


def test_a_sealed_pile_that_fails_by_the_waters_pressure_says_so(tmp_path, compare):
    keys = {"environment": {"water_level": 2}, "members": {"permanent_factor": 1.1}}
    model = pile(25, 6, wall=0.055, corrosion={"wet": {"z": [-25, 0], "outside": 0.003}})
    model["monopile"]["stations"][1][0] = 110  # long enough for its ends not to keep it round
    results = run(tmp_path / "sealed", model, regular(11, 12), 12, analysis="static", **keys)
    p = 1.1 * RHO * G * (27 + 5.5 / np.cosh(27 * wave_number(2 * np.pi / 12, 27)))
    s = 5.994 / 0.052
    hoop, row = 1.25 * p * s / 2 / (2 * 0.44 * 210e9 / s**2), results.table("members").iloc[0]
    name = "Hoop utilisation of a corroded pile at high water"
    compare(name, "closed form", row.pressure_utilisation, hoop, 1e-4)
    (said,) = (text for text in results.findings if "pressure alone" in text)
    assert all(s in said for s in (f"{hoop:.2f}", f"{p / 1e3:.0f} kPa", "135 m", "flooded: true"))
    for name, remedy in {"flooded": True, "ring_spacing": 10}.items():
        mended = model | {"monopile": model["monopile"] | {name: remedy}}
        results = run(tmp_path / name, mended, regular(11, 12), 12, analysis="static", **keys)
        assert simulator.verdict(results).result == "passes" and not results.findings


def test_sections_of_a_cantilever(tmp_path):
    model = pile(20, 4, top=20, wall=0.05, material={"shear_modulus": 1e15})
    model["monopile"]["flooded"] = True
    table = pushed(tmp_path, model, {"top": (3e5, 4e5, -1e6)}, load_factor=1.5).table("sections")
    x, EI = table.z + 20, 210e9 * np.pi * (4**4 - 3.9**4) / 64
    assert table.z.is_monotonic_decreasing and table.mudline.iloc[-1]
    np.testing.assert_allclose(table.moment, 7.5e5 * (40 - x), atol=300)
    np.testing.assert_allclose(table.deflection, 5e5 * x**2 * (120 - x) / (6 * EI), atol=2e-5)
    slope = np.degrees(5e5 * x * (80 - x) / (2 * EI))
    np.testing.assert_allclose(table.rotation, slope, atol=1e-5)
    weight = 7850 * 9.80665 * np.pi * 0.05 * 3.95 * (20 - table.z)
    np.testing.assert_allclose(table.axial_min[x > 20], -1.5e6 - weight[x > 20], rtol=1e-4)


@pytest.mark.parametrize("behaviour", ["linear", "nonlinear"])
def test_the_soil_reaction_is_the_slope_of_the_shear_and_friction_the_capacity(behaviour, tmp_path):
    soil = {"type": "p-y", "layers": [SAND], "behaviour": behaviour, "resistance_factor": 1.5}
    model = pile(10, 2, top=2, bottom=-30, wall=0.04, foundation=soil, element_length=0.25)
    results = pushed(tmp_path, model, {"top": (1e6, 0, 4e6)})
    top = results.table("sections").query("-12.1 < z <= -10")
    carried = -np.trapezoid(top.soil_reaction, top.z)
    assert carried == pytest.approx(top.shear.iloc[0] - top.shear.iloc[-1], rel=0.01)
    shaft = 0.8 * np.tan(np.radians(30)) * 1e4 * 20**2 / 2 * np.pi * 2
    row = results.table("reactions").set_index("extreme").loc["tension"]
    assert row.capacity == pytest.approx(shaft / 1.5, rel=1e-3)
    assert row.utilisation == pytest.approx(row.force_z / row.capacity) and row.status == "fails"


@pytest.mark.slow
def test_a_jackets_reactions_balance_its_totals_and_its_piles_hold_its_legs(tmp_path, compare):
    results = run(
        tmp_path, "oc4-jacket-piled", SEA | {"direction": 30}, 60, seeds=5, load_factor=1.3
    )
    table, variant = results.table("reactions"), results.variant()
    assert set(table.support) == {"A0", "B0", "C0", "D0"}
    shear, moment = (table[table.extreme == f"total {name}"] for name in ("shear", "moment"))
    ours = np.hypot(*shear[FORCES[:2]].sum())
    compare("Reactions, summed shear (N)", "the headline", ours, variant.factored("shear"), 2e-4)
    turning = np.cross(moment[["x", "y", "z"]] + np.array([0, 0, 50]), moment[FORCES])
    ours = np.hypot(*(turning[:, :2] + moment[["moment_x", "moment_y"]]).sum())
    headline = variant.factored("total_overturning_moment")
    compare("Reactions, summed moment (N m)", "the headline", ours, headline, 1e-3)
    pressed = table.query("extreme == 'compression'")
    np.testing.assert_allclose(-pressed.force_z, pressed.value, rtol=1e-5)
    stored = results.realisation()
    assert stored["members/buckling_length"][stored["members/name"] == "leg-A3"].max() < 12


def test_what_has_no_valid_check_has_no_utilisation_and_never_passes(tmp_path):
    sound = run(tmp_path / "a", pile(20, 4))
    assert simulator.verdict(sound).result == "passes"
    eaten = {"corrosion": {"splash": {"z": [-2, 2], "outside": 0.055}}}
    results = run(tmp_path / "b", pile(20, 4, **eaten))
    row = results.table("members").iloc[0]
    assert np.isnan([row.utilisation, row.largest_utilisation]).all()
    assert (row.status, row.check) == ("outside ISO 19902", "none: wall under 6 mm")
    assert "the structure is not shown to pass" in verdict_sentence(results)
    assert simulator.verdict(run(tmp_path / "c", pile(20, 4), members=None)) is None


def test_soil_outside_pisas_range_is_flagged_and_never_passes(tmp_path):
    layer = SAND | {"type": "pisa-sand", "relative_density": 0.75, "shear_modulus": 1e8}
    model = pile(20, 4, bottom=-40, foundation={"type": "p-y", "layers": [layer]})
    results, fault = run(tmp_path, model), "the diameter in m is 4, outside 5 to 10"
    assert fault in " ".join(results.warnings) and fault in simulator.check(model).warnings[0]
    result, parts, doubts = simulator.verdict(results)
    assert result == "is not shown to pass" and fault in doubts[0] and not parts["members"].failing


def joint(*ends, **keys):
    """Braces of 0.6 m at 45 degrees on an upright chord of 1.2 m, far above the water."""
    model = frame(1, [((0, 0, 10), (0, 0, 20))]) | {"material": {"density": 0}} | keys
    model["joints"] |= {"tip": [0, 0, 30]} | {
        f"e{i}": [x, 0, 20 + z] for i, (x, z) in enumerate(ends)
    }
    model["sections"] = {
        "s": {"diameter": 1.2, "thickness": 0.04},
        "b": {"diameter": 0.6, "thickness": 0.02},
    }
    model["members"] |= {"up": {"from": "b0", "to": "tip", "section": "s"}}
    model["members"] |= {
        f"brace {i}": {"from": "b0", "to": f"e{i}", "section": "b"} for i in range(len(ends))
    }
    return model


@pytest.mark.parametrize(
    ("ends", "pulls", "shares"),
    [
        ([(4, 4)], [1], (0, 0, 1)),
        ([(4, 4), (4, -4)], [1, -1], (1, 0, 0)),
        ([(4, 4), (4, -4)], [1, -0.5], (0.5, 0, 0.5)),
        ([(4, 4), (-4, -4)], [1, 1], (0, 1, 0)),
        ([(4, 4), (4, -4), (-4, -4)], [1, -0.5, 0.2], (0.5, 0.2, 0.3)),
    ],
)
def test_a_joint_is_classified_by_its_load_path(ends, pulls, shares, tmp_path):
    forces = {
        f"e{i}": 1e4 * pull * np.array([x, 0, z]) / np.hypot(x, z)
        for i, ((x, z), pull) in enumerate(zip(ends, pulls, strict=True))
    }
    model = joint(*ends, tubular_joints={"b0": {"gap": 0.12}})
    row = pushed(tmp_path, model, forces, load_factor=1.5).table("joints").iloc[0]
    assert [row.k_share, row.x_share, row.y_share] == pytest.approx(shares, abs=1e-4)
    # NORSOK's Qu in tension. The chord is all but unloaded.
    Qu = [34 * 0.5**1.2 * (1 + 0.2 * 0.72**3), 6.4 * 15**0.15, 15]
    resistance = np.dot(Qu, shares) * 355e6 * 0.04**2 / (1.15 * 0.5**0.5)
    assert row.utilisation == pytest.approx(1.5e4 / resistance, rel=0.002)


def test_a_joint_that_is_half_k_and_half_y_on_a_loaded_chord(compare):
    model = joint((4, 4), (4, -4), tubular_joints={"b0": {"gap": 0.12}})
    braces = plan_of(
        model, regular(1, 10), 10, members=True, analysis="static"
    ).member_gauge.joints.braces
    forces = np.zeros((braces.station.max() + 1, 6, 1), np.float32)
    (own, *chord), other = braces.station[0], braces.station[1, 0]
    A, Z = np.pi * 0.04 * 1.16, np.pi * (1.2**4 - 1.12**4) / (32 * 1.2)
    forces[chord, 0], forces[chord, 5] = -100e6 * A, 50e6 * Z  # which presses the side towards +x
    forces[own, [0, 4, 5], 0], forces[other, 0] = (-4e6, 0.3e6, 0.5e6), 2e6
    found = JointEnvelopes(braces, 0 * forces[:, :, 0], np.ones(2, np.float32))
    found.add(forces, 0)
    compare("NORSOK N-004, half K and half Y", "check value", found.state[0, 0], 0.6976, 0.001)


@pytest.mark.parametrize(
    ("detail", "message"),
    [
        ({"gap": 75}, r"b0\.gap: 75 m is over 5 times"),
        ({"can": {"thickness": 0.05, "length": 2400}}, r"b0\.can\.length: 2400 m is over 50 times"),
        ({}, "nothing that can move has any mass"),
    ],
)
def test_details_in_mm_and_dynamics_without_mass_are_refused(detail, message):
    with pytest.raises(simulator.InputError, match=message):
        plan_of(joint((4, 4), tubular_joints={"b0": detail}), regular(1, 10), 10)


def test_a_joint_that_is_not_simple_is_unchecked(tmp_path):
    results = pushed(tmp_path, joint((4, 4), (4, 3)), {"e0": (1e4, 0, 0)})
    table = results.table("joints")
    assert set(table.status) == {"unchecked"} and table.utilisation.isna().all()
    assert set(table.note) == {"it overlaps another brace"}
    assert simulator.verdict(results).result == "is not shown to pass"
