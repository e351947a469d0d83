"""Motion and section forces at named places, and what stands in for dynamics."""

import numpy as np
import pytest

import simulator
from simulator import InputError
from tests.helpers import SEA, pile, plan_of, regular, simulate, static

WAVE = regular(14, 12, "stream-function", direction=30)


def alike(ours, theirs, share=2e-4):
    np.testing.assert_allclose(ours, theirs, atol=share * np.abs(theirs).max())


@pytest.mark.slow
def test_outputs_of_a_jacket_agree_with_its_totals_and_members():
    places = [{"z": -50}, {"joint": "top"}, {"joint": "T0"}, {"z": 20.15}, {"joint": "A0"}]
    places += [{"z": -30}, {"joint": "T2", "member": "tower-2"}, {"joint": "TP"}, {"z": 16.15}]
    outputs = {f"at {n}": place for n, place in enumerate(places)}
    keys = {"outputs": outputs, "members": {"histories": ["tower-2"]}}
    run = simulate("oc4-jacket", SEA | {"direction": 30}, 40, 0.1, 10, **keys)
    forces, totals = run["outputs/forces"].transpose(1, 0, 2), run.totals("dynamic").T
    alike(forces[0][:, :3], totals[:, :3])
    alike(forces[0][:, 3:], totals[:, 3:])
    for name in ("displacement", "acceleration"):
        alike(run[f"outputs/{name}"][:, 1], run[f"dynamic/top_{name}"])
    alike(forces[2], forces[3])
    alike(forces[6], run["members/history"][:, -1][:, [1, 2, 0, 4, 5, 3]])
    alike(forces[7][:, :3], forces[8][:, :3])
    alike(run["outputs/permanent"][0, 2], run["permanent/force_z"], 1e-3)
    np.testing.assert_allclose(run["outputs/position"][5], [0, 0, -30], atol=1e-9)


def test_forces_between_nodes_match_the_closed_form(tmp_path, compare):
    # Inertia above a level, by linear theory: rho g Cm A a (sinh kh - sinh k(h + z)) / cosh kh.
    case = {"model": pile(30, cd=0), "waves": regular(2, 10), "time": {"duration": 10}}
    case |= {"kinematics": "linear", "analysis": "static", "load_factor": 1.2}
    results = simulator.run(case | {"outputs": {"=deep": {"z": -17.3}}}, tmp_path, report=False)
    k = 2 * np.pi / simulator.describe_wave(2, 10, 30, "airy")[1].length
    shear = 1025 * 9.80665 * 18 * np.pi * (np.sinh(30 * k) - np.sinh(12.7 * k)) / np.cosh(30 * k)
    row = results.table("outputs").set_index("quantity").loc["shear"]
    compare("Shear at a height (N)", "closed form", row.value, shear, 0.005)
    assert row.output == "=deep" and row.factored_value == pytest.approx(1.2 * row.value)
    assert "output_1_moment_y" in simulator.export(results)[0].read_text()[:2000]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"outputs": {"a": {"z": 100}}}, r"outputs\.a\.z: cuts no member.*88\.15"),
        ({"outputs": {"a": {"z": 18}}}, "within a rigid link"),
        ({"outputs": {"a": {"joint": "T9"}}}, r"outputs\.a\.joint: there is no joint 'T9'"),
        ({"outputs": {"a": {"joint": "T0", "member": "leg-A1"}}}, "does not end at joint"),
        ({"outputs": {"a": {"z": 0, "joint": "T0"}}}, "either a joint or a height"),
        ({"amplification": {"daf": 1.1}, "analysis": "dynamic"}, "count twice"),
        ({"amplification": {"daf": 0.9}}, "at least 1"),
        ({"amplification": {"daf": 1.1, "from": "x"}}, "just one of"),
        ({"amplification": {"from": "nowhere"}}, r"amplification\.from: .*holds no results"),
        ({"amplification": {"loads": {"Z": 1}}}, r"amplification\.loads\.Z: there is no joint"),
    ],
)
def test_bad_places_and_amplifications_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        plan_of("oc4-jacket", regular(5, 10), 10, **{"analysis": "static"} | keys)


@pytest.mark.slow
def test_a_daf_and_inertial_loads_raise_the_totals_as_asked():
    def run(amplification):
        model = {"extends": "oc4-jacket", "geometric_stiffness": False}
        outputs = {"bed": {"z": -50}, "tower": {"joint": "T0"}}
        return static(model, WAVE, 12, amplification=amplification, outputs=outputs)

    plain = run(None).totals()
    alike(run({"daf": 1.2}).totals(), 1.2 * plain)
    swaying = run({"daf": 1.1, "moment_daf": 1.4})
    alike(swaying.totals()[:2], 1.1 * plain[:2])
    alike(swaying.totals()[3:5], 1.4 * plain[3:5])
    alike(swaying["outputs/forces"][:, 0].T, swaying.totals())
    assert swaying["outputs/forces"][plain[4].argmax(), 1, 4] > 0.1 * plain[4].max()
    added = run({"loads": {"TP": 4e5, "top": 1e5}}).totals() - plain
    turned = np.array([0.75**0.5, 0.5])
    alike(added[:2].mean(axis=1), 5e5 * turned)
    alike(added[4].mean(), (4e5 * 68.15 + 1e5 * 138.15) * turned[0])


def test_inertial_loads_from_a_dynamic_run_give_its_forces_by_height(tmp_path, compare):
    case = {"model": "monopile-25m", "waves": regular(3, 6), "time": {"duration": 12}}
    case |= {"kinematics": "linear", "members": True}
    dynamic = simulator.run(case, tmp_path / "dynamic", jobs=1, report=False)
    case |= {"analysis": "static", "amplification": {"from": tmp_path / "dynamic"}}
    results = simulator.run(case, tmp_path / "static", jobs=1, report=False)
    assert results.variant().case["amplification"]["moment_daf"] > 1.3
    ours, theirs = (each.table("sections").moment for each in (results, dynamic))
    compare("Moments under inertial loads (N m)", "the dynamic run", ours, theirs, 0.05)
    assert "another model" in " ".join(simulator.check(case | {"model": "monopile-45m"}).warnings)
    with pytest.raises(InputError, match="holds no dynamic run"):
        simulator.check(case | {"amplification": {"from": tmp_path / "static"}})
