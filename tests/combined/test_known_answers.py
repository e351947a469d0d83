"""Cases in which two features meet, with answers from an independent audit or a closed form."""

from functools import partial

import numpy as np
import pytest

import simulator
from simulator.loads.local.slamming import SLAM_MODELS
from simulator.metocean.synthetic import synthetic_hindcast
from simulator.report.plots.member_plots import envelope_plot
from tests.direct_sum import RHO, G
from tests.helpers import (
    EMBED,
    STORM,
    command,
    data_file,
    frame,
    pile,
    plan_of,
    regular,
    simulate,
    static,
)

AUDIT = "independent audit"
STREAM = partial(regular, theory="stream-function")


def sea(hs, tp, **keys):
    return {"type": "spectrum", "hs": hs, "tp": tp} | keys


@pytest.fixture
def run(tmp_path):
    def into_a_new_folder(model, waves, duration, **keys):
        case = {"model": model, "waves": waves, "time": {"duration": duration}} | keys
        out = tmp_path / str(len(list(tmp_path.iterdir())))
        return simulator.run(case, out, report=False, jobs=1)

    return into_a_new_folder


def warned(model, waves, duration, **keys):
    case = {"model": model, "waves": waves, "time": {"duration": duration}} | keys
    return " ".join(simulator.check(case).warnings)


def test_fnv_without_drag_is_the_same_under_all_kinematics(compare):
    model = pile(45, cd=0, top=25, wall=0.3, geometric_stiffness=True)
    for kinematics in ("wheeler", "linear", "second-order", "wheeler-second-order", "stansberg"):
        found = static(model, sea(10, 13), 1800, 0.1, kinematics=kinematics, loads={"model": "fnv"})
        compare(f"FNV, {kinematics} (N m)", AUDIT, found.peak("static/moment_y"), 277.8e6, 0.001)


def test_the_design_wave_is_that_of_both_systems_in_either_order(compare):
    wind = {"hs": 6, "tp": 10, "direction": 0, "spreading": 3}
    swell = {"hs": 8, "tp": 15, "direction": 70}
    embed = {"height": "design", "period": "design", "window": True}
    one, other = (
        static(pile(50), {"type": "spectrum", "swell": b} | a, 600, embed=embed)
        for a, b in ((wind, swell), (swell, wind))
    )
    compare("Design wave of a sea with swell (m)", AUDIT, one.event["height"], 19, 0.03)
    np.testing.assert_array_equal(one.totals(), other.totals())
    assert one.plan.seaway.design.direction == 70


@pytest.mark.parametrize(
    "more",
    [
        {"deck": {"centre": [0, 0, 40], "size": [10, 10, 3]}},
        {
            "foundation": {
                "type": "p-y",
                "behaviour": "nonlinear",
                "length": 50,
                "layers": [
                    {"type": "sand", "thickness": 60, "unit_weight": 1e4, "friction_angle": 38}
                ],
            }
        },
    ],
    ids=["deck", "nonlinear soil"],
)
def test_storms_takes_a_model_with_other_load_points(more, compare):
    model = {"extends": "monopile-45m"} | more
    study = simulator.random_storm(synthetic_hindcast(), model, return_periods=[50], sectors=1)
    moment = study.loads["moment"].values[0].value
    compare(f"Random storm moment with a {next(iter(more))} (N m)", AUDIT, moment, 350.5e6, 0.02)


@pytest.mark.slow
def test_a_slam_is_found_however_short_the_window(compare):
    embed = {"height": 22, "period": 14, "on_breaking": "cap", "window": {"before": 3, "after": 30}}
    loads = {"slamming": {"trigger": "breaking"}}
    found = simulate("monopile-15mw", sea(6, 13, fade=True), 600, embed=embed, loads=loads)
    compare("Slam in a window (N m)", AUDIT, found.peak("dynamic/moment_y"), 1031e6, 0.01)


@pytest.mark.parametrize("model", SLAM_MODELS)
def test_the_static_peak_of_a_slam_does_not_depend_on_the_step(model, compare):
    keys = {
        "embed": EMBED | {"window": {"before": 1, "after": 1}},
        "loads": {"slamming": {"model": model}},
    }
    for step in (None, 0.001):
        found = static(pile(25, cm=0, cd=0), STORM, 600, step, **keys)
        wave, slam = found.plan.seaway.design, SLAM_MODELS[model]
        Cs, extent = {
            "goda": (np.pi, 0.46 * wave.crest),
            "wienke": (2 * np.pi, 0.46 * wave.crest),
            "dnv": (5.15, 4),
        }[model]
        closed = RHO * 3 * (slam.speed * wave.celerity) ** 2 * Cs * extent
        compare(
            f"Slam, {model}, static peak (N)",
            "closed form",
            found.peak("static/force_x"),
            closed,
            0.001,
        )
    coarse = {"time": {"duration": 600, "step": 0.1}}
    assert "static peak is a mean over the step" in warned(pile(25), STORM, 600, **keys | coarse)


@pytest.mark.slow
def test_water_entry_sets_the_step_and_the_modes(run, compare, monkeypatch):
    # The reference has no water pressure in its check, which adds 2 % here.
    monkeypatch.setattr("simulator.strength.hydrostatic.head", lambda z, *_: 0 * z)
    ends = {"a": -40, "b": 1, "c": 15}
    model = {
        "water_depth": 40,
        "joints": {f"{n}{y}": [0, y, z] for y in (-8, 8) for n, z in ends.items()},
        "sections": {
            "leg": {"diameter": 3, "thickness": 0.08},
            "brace": {"diameter": 0.8, "thickness": 0.02},
        },
        "members": {
            f"{a}{b}{y}": {"from": f"{a}{y}", "to": f"{b}{y}", "section": "leg"}
            for y in (-8, 8)
            for a, b in ("ab", "bc")
        }
        | {"brace": {"from": "b-8", "to": "b8", "section": "brace"}},
        "supports": {"a-8": "clamped", "a8": "clamped"},
    }
    results = run(model, STREAM(16, 11), 11, loads={"water_entry": True}, members=True)
    ours = results.table("members").set_index("member").utilisation["brace"]
    compare("Water entry, a brace's utilisation", AUDIT, ours, 0.177, 0.02)


def column(mass, held_at=(9.5, 19.5, 29.5)):
    """40 m, held along x at points of its height, and along y only at its ends."""
    z = [-0.5, *held_at, 39.5]
    joints = {f"c{i}": [0, 0, height] for i, height in enumerate(z)}
    top, tube = f"c{len(z) - 1}", {"section": "column"}
    anchors = {f"s{i}": [15, 0, z[i]] for i in range(1, len(z) - 1)} | {
        "p": [30, 0, 39.5],
        "q": [0, 30, 39.5],
    }
    members = {f"c{i}": {"from": f"c{i}", "to": f"c{i + 1}"} | tube for i in range(len(z) - 1)}
    members |= {s: {"from": s, "to": f"c{s[1:]}", "section": "strut"} for s in anchors if s[1:]}
    members |= {anchor: {"from": anchor, "to": top} | tube for anchor in "pq"}
    return {
        "water_depth": 0.5,
        "joints": joints | anchors,
        "sections": {
            "column": {"diameter": 0.6, "thickness": 0.015},
            "strut": {"diameter": 0.2, "thickness": 0.008},
        },
        "members": members,
        "supports": dict.fromkeys(["c0", *anchors], "clamped"),
        "masses": {top: {"mass": mass}},
    }


def test_a_column_that_is_held_in_one_plane_buckles_in_the_other(run, compare):
    keys = {"current": {"speed": 0.1}, "analysis": "static", "members": {"permanent_factor": 1.3}}
    heavy, light = (run(column(mass), None, 2, **keys) for mass in (430e3, 0))
    assert heavy.table("members").set_index("member").status["c0"] == "fails"
    stored = heavy.realisation()
    euler = np.pi**3 * 210e9 * (0.6**4 - 0.57**4) / 64 / stored["members/buckling_length"][0] ** 2
    load = -1.3 * stored["members/permanent"][0, 0]
    compare("Column held in one plane, load over buckling load", AUDIT, load / euler, 1.12, 0.03)
    # Between clamped at both ends and at one, whatever load is to compress it.
    assert 20 < light.realisation()["members/buckling_length"][0] < 28
    rows = simulator.screen_vortices(
        {"model": column(0), "wind": {"speed": 20}, "time": {"duration": 2}}
    )
    assert next(row.frequency for row in rows if row.member == "c1") < 3  # 27 Hz over 10 m


@pytest.mark.parametrize("by_force", [False, True])
def test_a_frame_that_sways_has_the_lengths_of_the_alignment_chart(by_force, tmp_path, compare):
    # Four clamped columns under beams of the same size. With G = 0 and 1, K = 1.156.
    corners = [(5, 5), (-5, 5), (-5, -5), (5, -5)]
    model = frame(1, [((x, y, -1), (x, y, 9)) for x, y in corners], 0.2) | {
        "material": {"density": 1}
    }
    model["members"] |= {
        f"beam{i}": {"from": f"b{i}", "to": f"b{(i + 1) % 4}", "section": "s"} for i in range(4)
    }
    (tmp_path / "f.csv").write_text("time,force_z\n0,-1e5\n2,-1e5\n")
    forces = [{"file": tmp_path / "f.csv", "joint": f"b{i}"} for i in range(4)] * by_force
    model["masses"] = {f"b{i}": {"mass": 1e4 * (not by_force)} for i in range(4)}
    found = static(model, None, 2, current={"speed": 0.1}, members=True, forces=forces)
    compare(
        "Sway frame, K", "alignment chart", found["members/buckling_length"][0] / 10, 1.156, 0.005
    )


@pytest.mark.slow
def test_fatigue_over_two_water_levels_is_the_mean_of_each(run, compare):
    def damage(*levels):
        keys = {
            "members": {"histories": ["pile-2", "pile-3"]},
            "sweep": {"environment.water_level": levels},
        }
        return simulator.fatigue(run("monopile-45m", sea(2, 8), 200, **keys)).members[0].damage

    compare("Fatigue over two water levels", AUDIT, both := damage(-2, 0), 73.9, 0.01)
    assert both == pytest.approx((damage(-2) + damage(0)) / 2, rel=1e-6)


def test_a_sweep_shares_out_its_variants_probability(run):
    variants = {"calm": {"waves.hs": 1, "probability": 0.8}, "rough": {"probability": 0.2}}
    keys = {"variants": variants, "sweep": {"heading": [0, 180]}, "analysis": "static"}
    weights = simulator.fatigue(run(pile(25), sea(2, 8), 60, **keys)).weights
    assert list(weights.values()) == [0.4, 0.4, 0.1, 0.1]
    variants["rough"]["probability"] = 0.3
    with pytest.raises(simulator.InputError, match=r"add up to 1\.1"):
        warned(pile(25), sea(2, 8), 60, **keys)
    assert "will refuse" in warned(pile(25), sea(2, 8), 60, probability=1, keep="statistics")


def test_keys_of_a_sweep_move_together():
    rows = {"waves.hs, waves.tp, probability": [[2, 7, 0.75], [4, 9, 0.25]], "heading": [0, 90]}
    case = {
        "model": pile(25),
        "waves": {"type": "spectrum"},
        "time": {"duration": 60},
        "sweep": rows,
    }
    cases = simulator.check(case).cases
    assert next(iter(cases)) == "waves.hs=2, waves.tp=7, probability=0.75, heading=0"
    found = [(c.waves.hs, c.waves.tp, c.probability, c.heading) for c in cases.values()]
    assert found == [(2, 7, 0.375, 0), (2, 7, 0.375, 90), (4, 9, 0.125, 0), (4, 9, 0.125, 90)]
    assert [c.waves.tp for c in simulator.check(case, {"waves.tp": 8}).cases.values()] == [8] * 4
    for sweep, cause in (
        ({"waves.hs, waves.tp": [[2, 7], [4]]}, r"\[1\]: must be a list of 2 values"),
        (rows | {"waves.tp": [5, 6]}, "moves waves.tp twice"),
    ):
        with pytest.raises(simulator.InputError, match=cause):
            simulator.check(case | {"sweep": sweep})


def test_heading_turns_everything_and_a_current_that_stays_is_warned_of(run, compare):
    keys = {"current": {"speed": 1, "profile": "power-law"}, "analysis": "static"}
    results = run("oc4-jacket", STREAM(20, 13.5), 13.5, sweep={"heading": [0, 180]}, **keys)
    shears = [variant.value("shear") for variant in results.variants.values()]
    compare("Jacket at headings of 0 and 180 degrees (N)", AUDIT, shears, [9.93e6] * 2, 0.002)
    assert not results.warnings
    for turn in (
        {"sweep": {"waves.direction": [0, 180]}},
        {"variants": {"one": {"waves.direction": 90}}},
    ):
        assert "current: this direction stays at 0 degrees" in warned(
            pile(50), regular(2, 9), 9, **keys | turn
        )


def clay_jacket(behaviour, strength=(30e3, 180e3)):
    layer = {"type": "clay", "thickness": 60, "unit_weight": 8000, "strength": strength}
    soil = {"type": "p-y", "length": 40, "load": {"force": 4e6, "moment": 272e6}, "layers": [layer]}
    return {"extends": "oc4-jacket", "foundation": soil | {"behaviour": behaviour}}


@pytest.mark.slow
def test_linear_soil_follows_the_loads_direction(run, tmp_path, compare):
    (tmp_path / "f.csv").write_text("time,force_x,force_y\n0,2828427,2828427\n1,2828427,2828427\n")
    keys = {"forces": [{"file": tmp_path / "f.csv", "joint": "TP"}], "analysis": "static"}
    linear, true = (run(clay_jacket(kind), None, 0.1, **keys) for kind in ("linear", "nonlinear"))
    moved = true.peaks("top_displacement")[0]
    compare("Jacket in clay, diagonal load, top (m)", AUDIT, moved, 2.55, 0.01)
    assert linear.peaks("top_displacement")[0] > 1.5  # 0.70 m, linearised along the axes
    assert "times as far on the soil's curves" in " ".join(linear.warnings)
    assert "failure" not in " ".join(linear.warnings + true.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("behaviour", ["linear", "nonlinear"])
def test_soil_near_failure_is_warned_of(behaviour, run):
    layer = {"type": "clay", "thickness": 30, "unit_weight": 7000, "strength": 40e3}
    soil = {"type": "p-y", "length": 19, "layers": [layer], "behaviour": behaviour}
    results = run(pile(25, foundation=soil), regular(11, 12), 12, analysis="static")
    assert "the soil is near failure" in " ".join(results.warnings)


def test_the_soil_warning_names_the_worst_variant(run):
    model = {"extends": "monopile-15mw", "foundation": {"load": {"force": 1e6, "moment": 20e6}}}
    results = run(model, regular(6, 12), 12, analysis="static", sweep={"waves.height": [6, 10, 8]})
    assert "but 'waves.height=10' reaches" in " ".join(results.warnings)


def decay(found):
    """The damping ratio from the first swings of a free vibration."""
    x = found["dynamic/top_displacement"][:, 0]
    tops = x[1:-1][(x[1:-1] > x[:-2]) & (x[1:-1] >= x[2:])]
    return np.log(tops[0] / tops[1]) / (2 * np.pi)


def test_linear_and_nonlinear_soil_damp_alike_at_the_soils_load(tmp_path, compare):
    (tmp_path / "f.csv").write_text("time,force_x\n0,1.4e6\n0.05,0\n20,0\n")
    layer = {"type": "clay", "thickness": 60, "unit_weight": 7000, "strength": [30e3, 150e3]}
    soil = {
        "type": "p-y",
        "length": 45,
        "loading": "static",
        "layers": [layer],
        "load": {"force": 1.4e6, "moment": 150e6},
    }
    linear, nonlinear = (
        decay(
            simulate(
                {
                    "extends": "monopile-25m",
                    "foundation": soil | {"behaviour": kind},
                    "hydrodynamics": {"cd": 0},
                },
                *(None, 14, 0.05, 80),
                forces=[{"file": tmp_path / "f.csv"}],
            )
        )
        for kind in ("linear", "nonlinear")
    )
    compare("Damping in nonlinear soil", "linear soil", nonlinear, linear, 0.1)


@pytest.mark.slow
def test_a_producing_rotor_damps_as_at_a_fixed_pitch_and_speed(run, compare):
    rotor = {"type": "producing", "thrust": "nrel-5mw"}
    wind = {"speed": 11.4, "height": 85, "rotor": rotor}
    load = plan_of("monopile-25m", None, 10, wind=wind).loads.by_name["wind"].load
    # rho A U (2 Ct - lambda Ct') / 2, from Ct = 0.6993, 0.7415 and 0.7782 at 6.5, 7 and 7.5.
    closed = 1.225 * np.pi * 63**2 * 11.4 / 2 * (2 * 0.7415 - 7 * (0.7782 - 0.6993))
    compare(
        "Rotor damping (N s/m)", "thrust coefficients", 2 * 11.4 * load.resistance[0], closed, 0.03
    )

    def damage(**own):
        keys = {
            "wind": wind | {"rotor": rotor | own},
            "members": {"histories": ["pile-1"]},
            "seeds": 2,
        }
        return simulator.fatigue(run("monopile-25m", sea(2, 6.5), 1200, **keys)).members[0].damage

    compare("Fatigue under a producing rotor", AUDIT, damage(), 0.90, 0.03)
    compare("The same with 2 T / U", AUDIT, damage(damping=124.7e3), 0.38, 0.03)


@pytest.mark.parametrize("height", [3, 30])
def test_the_uplift_does_not_depend_on_the_decks_height(height, compare):
    model = pile(50, 8, 0, 0, 20, deck={"centre": [0, 0, 16], "size": [60, 40, height]})
    ours = static(model, STREAM(25, 14), 14).peak("static/force_z")
    compare(f"Uplift on a deck {height} m high (N)", "DNV-RP-C205, 8.3.5", ours, 2.75e6, 0.02)


def test_linear_crests_under_a_deck_are_warned_of():
    model = pile(50, deck={"centre": [0, 0, 14], "size": [20, 20, 6]})
    for kinematics, expected in (
        ("wheeler", 1),
        ("second-order-extrapolated", 1),
        ("stansberg", 0),
    ):
        text = warned(model, sea(13, 14), 300, kinematics=kinematics, analysis="static")
        assert text.count("too low for an air gap") == expected


def test_the_moment_with_the_permanent_one_is_printed_and_stored(run, compare):
    results = run("monopile-15mw", STREAM(14, 12), 24, load_factor=1.35)
    total = results.peaks("total_overturning_moment")[0]
    compare("Moment with the permanent one (N m)", AUDIT, total, 267.3e6, 0.001)
    assert results.realisation()["dynamic/total_overturning_moment"].max() == pytest.approx(total)
    assert "total_overturning_moment" in set(results.table().quantity)
    assert "267.3" in simulator.write_report(results).read_text("utf-8")


def test_scaling_to_a_duration_is_warned_of_where_it_misleads(run):
    scaled = {"extremes": {"duration": 10800}, "analysis": "static"}
    assert "fixed amplitudes" in warned(pile(50), sea(10, 14), 600, **scaled)
    assert "scaled" not in warned(pile(50), sea(10, 14, amplitudes="random"), 600, **scaled)
    results = run(pile(25), STORM, 200, embed=EMBED | {"window": True}, seeds=5, analysis="static")
    assert "has no meaning" in command("extremes", results.path, "--duration", 10800).stderr


def test_an_embedded_wave_below_the_one_it_replaced_is_warned_of(run):
    for height, expected in ((12, True), (19, False)):
        embed = {"height": height, "period": 12}
        results = run(pile(50), sea(10, 14), 1800, embed=embed, seeds=[4], analysis="static")
        assert ("12.0 m for 17.2 m" in " ".join(results.warnings)) == expected


def test_an_embedded_wave_with_the_seas_kc_is_warned_of(compare):
    keys = {"embed": {"height": 21, "period": 13.5, "window": True}, "analysis": "static"}
    model = {"extends": "monopile-45m", "hydrodynamics": {"cm": "auto", "cd": "auto"}}
    assert "Set it to largest-wave" in warned(model, sea(11, 14), 600, **keys)
    model["hydrodynamics"]["kc_from"] = "largest-wave"
    assert "largest-wave" not in warned(model, sea(11, 14), 600, **keys)
    ours = simulate(model, sea(11, 14), 600, **keys).peak("static/moment_y")
    compare("Embedded wave with its own KC (N m)", AUDIT, ours, 363e6, 0.005)


@pytest.mark.parametrize("count", [1, 8])
def test_lift_does_not_depend_on_the_stations(count, compare):
    stations = [[z, 1, 0.03] for z in (*np.linspace(-30, 0, count + 1), 10)]
    model = pile(30) | {"monopile": {"stations": stations}}
    found = static(model, None, 60, 0.05, current={"speed": 1.5}, loads={"lift": 0.3})
    compare(f"Lift on {count} members (N)", AUDIT, found.peak("static/force_y"), 3.28e3, 0.002)


def test_a_level_tube_is_buoyed_by_its_immersed_segment(compare):
    def weight(level):
        model = frame(30, [((0, -5, 0), (0, 5, 0))])
        found = static(model, None, 1, current={"speed": 0.1}, environment={"water_level": level})
        return float(found["permanent/force_z"])

    levels = np.array([-0.25, -0.001, 0, 0.25, 0.6])
    angle = 2 * np.arccos(np.clip(-levels / 0.5, -1, 1))
    closed = RHO * G * 10 * 0.5**2 / 2 * (angle - np.sin(angle))
    ours = [weight(level) - weight(-1) for level in levels]
    compare("Buoyancy of a level tube by water level (N)", "closed form", ours, closed, 1e-6)


def test_marine_growth_has_inertia_about_the_axis(compare):
    model = pile(30, 2, 1, 0, 0, wall=0.02, marine_growth={"profile": [[-30, 0.15], [0, 0.15]]})
    modes = simulator.natural_modes(model, 10)
    twisting = np.abs(modes.shapes[:, :, 5]).max(axis=1).argmax()
    compare("Torsion with marine growth (Hz)", AUDIT, modes.frequencies[twisting], 16.51, 0.002)


def test_the_froya_coherence_is_a_square(compare):
    wind = {"speed": 30, "turbulence": {"spectrum": "froya", "coherence": "froya"}}
    found = [static("monopile-25m", None, 3600, 0.25, wind=wind, seed=n) for n in range(1, 9)]
    ours = np.mean([each["static/force_x"].std() for each in found])
    compare("Deviation of the wind load, Frøya (N)", AUDIT, ours, 41.1e3, 0.03)


def test_a_piles_envelopes_are_drawn_in_order_of_height(run):
    lines = (
        envelope_plot(run("monopile-25m", regular(10, 12), 12, members=True).variant())
        .axes[2]
        .lines
    )
    assert lines and all((np.diff(line.get_ydata()) > -1e-9).all() for line in lines)


def test_listed_components_are_exported_on_one_frequency_grid(run):
    def exported(*components):
        waves = {"type": "components", "components": [{"amplitude": 1} | c for c in components]}
        results = run(pile(25), waves, 600, analysis="static")
        return results.realisation(), simulator.export(results, "sea")[-1]

    stored, path = exported(
        {"period": 9.3}, {"period": 7.1, "phase": 40}, {"period": 9.3, "phase": 9}
    )
    repeat = float(path.read_text().partition("\n")[0].rpartition("=")[2])
    omega, height, _, phase = np.loadtxt(path, skiprows=2).T
    assert omega * repeat / (2 * np.pi) == pytest.approx([71, 93])
    eta = np.cos(np.outer(stored.time, omega) + np.radians(phase)) @ height / 2
    np.testing.assert_allclose(eta, stored.elevation, atol=1e-5)
    with pytest.warns(simulator.ResultWarning, match="one direction for each period"):
        assert exported({"period": 9}, {"period": 9, "direction": 90})[1].name == "sea.Elev"


@pytest.mark.slow("mixed-0.033")
@pytest.mark.parametrize(("method", "published"), [("forced", 0.046), ("mixed", 0.033)])
def test_the_scatter_of_embedded_moments_is_the_published_one_at_six_per_cent(
    method, published, run, compare
):
    embed = {
        "method": method,
        "height": 18.1,
        "period": 12.28,
        "on_breaking": "cap",
        "window": {"before": 7, "after": 15},
    }
    model = {"extends": "monopile-25m", "damping": {"ratio": 0.06}}
    results = run(model, STORM | {"tp": 14.8}, 1800, embed=embed, seeds=40, keep="statistics")
    peaks = results.peaks("overturning_moment")
    compare(
        f"Scatter of the moment, {method}, 6 % damping",
        "Paulshus (2014)",
        peaks.std(ddof=1) / peaks.mean(),
        published,
        0.03,
    )


def test_fnv_takes_a_records_free_waves_up_to_a_sound_cutoff(tmp_path):
    keys, source = {"loads": {"model": "fnv"}}, sea(8, 12, cutoff=1.2)
    linear, bound = (
        static(pile(60, cd=0), source, 900, 0.125, kinematics=k, **keys)
        for k in ("wheeler", "stansberg")
    )
    noise = 0.01 * np.random.default_rng(1).normal(size=len(bound["time"]))
    np.savetxt(tmp_path / "r.txt", np.c_[bound["time"], bound["elevation"] + noise][::2])
    record = {"type": "record", "file": tmp_path / "r.txt"}
    for kinematics in ("wheeler", "stansberg"):
        replay = static(pile(60, cd=0), record, None, 0.125, kinematics=kinematics, **keys)
        assert replay.peak("static/moment_y") == pytest.approx(
            linear.peak("static/moment_y"), rel=0.02
        )
    assert "With no cut-off given" in warned(pile(60), record, None, **keys)
    assert "lowers the record's highest crest" in warned(pile(60), record | {"cutoff": 0.7}, None)


def test_fnv_on_a_measured_focused_group(compare):
    record = {
        "type": "record",
        "file": data_file("tank/focused-group/23003_gauges_5-7.csv"),
        "columns": ["time", "wp6"],
    }
    model, keys = (
        pile(0.7, 0.22, top=0.5, wall=0.01),
        {"loads": {"model": "fnv"}, "environment": {"water_density": 1000}},
    )
    ours = static(model, record, None, **keys).peak("static/force_x")
    compare("FNV on a focused group, uncut (N)", "Sriram et al., digitised", ours, 84.9, 0.3)
    assert "cut-off" in warned(model, record, None, **keys)


def test_embedding_and_messages_scale_down_to_a_tank():
    def embedded(scale):
        embed = {"height": 16 * scale, "period": 12 * scale**0.5, "window": True}
        model = pile(30 * scale, 6 * scale, top=30 * scale, wall=0.06 * scale)
        return static(
            model, sea(8 * scale, 12 * scale**0.5, gamma=3), 200 * scale**0.5, embed=embed
        )

    full, tank = embedded(1), embedded(1 / 64)
    np.testing.assert_allclose(tank["time"] * 8, full["time"])
    assert tank.peak("static/force_x") * 64**3 == pytest.approx(
        full.peak("static/force_x"), rel=1e-4
    )
    refusal = command("wave", "--height", 0.3, "--period", 1.5, "--depth", 0.39).stderr
    assert "The limit is 0.260 m" in refusal


def test_blockage_and_shielding_count_once_and_follow_the_real_current():
    model = frame(30, [((x, y, -30), (x, y, 5)) for x in (0, 17) for y in (0, 17)], 3)
    model["members"][0]["cd"] = 0.5

    def drag(**current):
        return static(model, None, 10, current={"speed": 1, "shielding": True} | current).totals()[
            0, 0
        ]

    assert drag(blockage="auto") == drag()
    assert drag(speed=-1) == pytest.approx(drag(direction=180)) != pytest.approx(-drag(), rel=0.01)
    assert "is left out" in warned(
        model, None, 10, current={"speed": 1, "shielding": True, "blockage": "auto"}
    )


def test_a_level_stub_takes_only_the_pressure_gradient_along_it(compare):
    model = frame(30, [((0, 0, -30), (0, 0, -10))], cm=0, cd=0)
    model["joints"]["tip"] = [4, 0, -10]
    model["members"]["stub"] = {"from": "b0", "to": "tip", "section": "s"}
    found = static(
        model, regular(0.2, 10), 10, 0.1, loads={"end_pressure": True}, probes=[[2, 0, -10]]
    )
    closed = RHO * np.pi / 4 * 4 * found["probes/acceleration"][:, 0, 0]
    compare(
        "Pressure along a level stub (N)", "Froude-Krylov", found["static/force_x"], closed, 0.01
    )


def test_the_daf_is_given_without_the_mean_wind_too(run):
    # A large mean load, from a wind so fast that it hardly damps.
    wind = {
        "speed": 150,
        "cd": 0,
        "profile": "uniform",
        "rotor": {"type": "parked", "drag_area": 100},
    }
    calm, windy = (run("monopile-25m", sea(4, 8), 300, **keys) for keys in ({}, {"wind": wind}))
    wind_only = run("monopile-25m", None, 10, wind=wind, analysis="static")
    row = windy.table().set_index("quantity").loc["overturning_moment"]
    stored, mean = windy.realisation(), wind_only.realisation()["static/moment_y"][0]
    static_peak, dynamic_peak = (
        np.abs(stored[f"{r}/moment_y"] - mean).max() for r in ("static", "dynamic")
    )
    assert static_peak == pytest.approx(calm.peaks("moment_y", "static")[0], rel=1e-3)
    assert row.daf_without_mean == pytest.approx(dynamic_peak / static_peak, rel=1e-4)
    assert row.daf < 1.3 < 1.6 < windy.daf("moment_y", without_mean=True)[0]


@pytest.mark.slow
def test_a_new_load_factor_spares_displacements_and_says_that_checks_keep_theirs(run):
    results = run("monopile-25m", sea(6, 11), 60, seeds=5, members=True)
    done = command("extremes", results.path, "--load-factor", 1.35)
    assert (
        "still hold the load factor of 1 " in done.stderr
        and "at a load factor of 1 " in done.stdout
    )
    assert "still hold the load factor" in (results.path / "report.html").read_text("utf-8")
    table = results.table("extremes").set_index("quantity")
    ratios = (table.factored_value / table.value).groupby("quantity").max()
    assert ratios[["shear", "top_displacement", "top_acceleration"]].tolist() == pytest.approx(
        [1.35, 1, 1]
    )


def test_a_contour_that_leaves_out_the_largest_storm_says_so():
    found = simulator.site_contour(data_file("metocean/hindcast/NORA_test.txt.gz"), 50).warnings
    assert "17 states" in found[0] and "The largest storm is among them: Hs 13.4 m" in found[0]
