"""Spectra, spreading and diffraction. Check values are computed from DNV-RP-C205."""

import numpy as np
import pytest
from scipy.special import h1vp

from simulator.errors import InputError
from simulator.waves.diffraction import maccamy_fuchs
from simulator.waves.linear import spectra
from simulator.waves.linear.components import randomise
from simulator.waves.water import Water
from tests import direct_sum
from tests.direct_sum import RHO, G
from tests.helpers import EMBED, SEA, data_file, pile, plan_of, regular, static
from tests.verification.test_static_loads import summed

DNV, WATER = "DNV-RP-C205", Water(30, 9.81)


def test_the_spectra(compare):
    def at(period):
        return np.array(2 * np.pi / period)

    both = spectra.ochi_hubble(at(14), 3, 14, 3) + spectra.ochi_hubble(at(14), 2, 7, 1)
    for name, ours, reference in (
        ("TMA factor", spectra.finite_depth_factor(at(12), WATER), 0.40965),
        ("Ochi-Hubble", both, 3.3365),
        ("Torsethaugen, wind sea", 2 * np.pi * spectra.torsethaugen(at(8), 4, 8, 9.81), 13.628),
        ("Torsethaugen, swell", 2 * np.pi * spectra.torsethaugen(at(14), 4, 14, 9.81), 26.541),
        ("Tp from Tz (s)", spectra.peak_period(8, 9.332, 3.3), 12),
    ):
        compare(name, DNV, ours, reference, 2e-4)


@pytest.mark.filterwarnings("ignore:overflow encountered in sinh")  # in its TMA
@pytest.mark.parametrize("name", ["pierson_moskowitz", "jonswap", "tma"])
def test_spectra_agree_with_wavespectra(name, compare):
    from wavespectra.construct import frequency

    f, own = (
        np.linspace(0.02, 2, 4000),
        {"jonswap": {"gamma": 3.3}, "tma": {"gamma": 3.3, "dep": 30}},
    )
    theirs = getattr(frequency, name)(f, fp=1 / 12, hs=8, **own.get(name, {})).values
    ours = spectra.SPECTRA[name.replace("_", "-")](spectra.Shape(8, 12, 3.3, 1, WATER))(
        2 * np.pi * f
    )
    compare(f"Spectrum {name}", "wavespectra", 2 * np.pi * ours, theirs, 0.005)


def hs_and_echo(eta):
    correlation = np.fft.irfft(np.abs(np.fft.rfft(eta[:-1])) ** 2)
    return 4 * eta.std(), np.abs(correlation[150:-150]).max() / correlation[0]


@pytest.mark.parametrize(("name", "hm0"), [("46042w1996.txt.gz", 3.731), ("data.txt", 0.947)])
def test_a_buoys_first_spectrum(name, hm0, compare):
    waves = {"type": "spectrum", "file": data_file(f"metocean/ndbc/{name}")}
    hs, echo = hs_and_echo(static(pile(60), waves, 10800, 0.5)["elevation"])
    compare(f"Sea from {name}, Hs (m)", "its Hm0", hs, hm0, 0.02)
    assert echo < 0.1


def test_a_chosen_hour_of_a_buoy_file():
    waves = {
        "type": "spectrum",
        "file": data_file("metocean/ndbc/46042w1996.txt.gz"),
        "time": "1996-03-13 10:00",
    }
    assert plan_of(pile(60), waves, 3600).state.hs == pytest.approx(6.466, abs=1e-3)
    with pytest.raises(InputError, match="no spectrum within an hour"):
        plan_of(pile(60), waves | {"time": "1999-01-01"}, 3600)


def test_a_coarse_table_is_resampled_and_a_faulty_one_refused(tmp_path):
    f, path = np.linspace(1 / 30, 0.5, 32), tmp_path / "s.txt"
    table, waves = (
        np.c_[f, 2 * np.pi * spectra.pierson_moskowitz(2 * np.pi * f, 1.5, 16)],
        {"type": "spectrum", "file": path},
    )
    np.savetxt(path, table)
    hs, echo = hs_and_echo(static(pile(60), waves, 10800, 0.25)["elevation"])
    assert hs == pytest.approx(1.5, rel=0.02) and echo < 0.15
    for column, message in ((0, "does not rise"), (1, "negative")):
        np.savetxt(path, table * (1 - 2 * np.outer(np.arange(32) == 4, np.arange(2) == column)))
        with pytest.raises(InputError, match=rf"s\.txt:5: .*{message}"):
            plan_of(pile(60), waves, 600)


def velocities(waves):
    return static(pile(60), waves, 10800, 0.5, kinematics="linear", probes=[[0, 0, -3]])[
        "probes/velocity"
    ][:, 0]


@pytest.mark.parametrize(
    ("spreading", "factor"), [(2, 0.8660), ({"type": "cos-2s", "exponent": 5}, 0.8591)]
)
def test_spreading_lowers_the_in_line_flow_and_the_design_wave(spreading, factor, compare):
    spread, plain = velocities(SEA | {"spreading": spreading}), velocities(SEA)
    compare(
        "Spread sea, in-line variance ratio",
        DNV,
        spread[:, 0].var() / plain[:, 0].var(),
        factor**2,
        0.005,
    )
    for waves, keys in (
        (regular(16, 12, "stream-function"), {}),
        (SEA, {"embed": EMBED | {"method": "constrained", "window": {"before": 2, "after": 2}}}),
    ):
        reduced, full = (
            static(pile(40, cd=0), w, 600, 0.1, **keys)
            for w in (waves | {"spreading": spreading}, waves)
        )
        assert reduced.peak("static/force_x") / full.peak("static/force_x") == pytest.approx(
            factor, abs=1e-4
        )


def test_narrow_spreading_tends_to_the_long_crested_sea():
    plain = static("oc4-jacket", SEA, 300, 0.25)["static/force_x"]
    errors = [
        np.abs(
            static("oc4-jacket", SEA | {"spreading": n}, 300, 0.25)["static/force_x"] - plain
        ).max()
        / plain.max()
        for n in (10, 100, 10_000)
    ]
    assert errors[0] > 5 * errors[1] > 10 * errors[2] and errors[2] < 0.002


def test_swell_keeps_its_own_direction_and_height():
    crossing = velocities(
        SEA | {"hs": 4, "tp": 7, "cutoff": 2, "swell": {"hs": 3, "tp": 16, "direction": 90}}
    )
    alone = (
        velocities(SEA | {"hs": 4, "tp": 7, "cutoff": 2})[:, 0],
        velocities({"type": "spectrum", "hs": 3, "tp": 16, "cutoff": 2})[:, 0],
    )
    assert crossing.std(axis=0)[:2] == pytest.approx(np.std(alone, axis=1), rel=0.02)


@pytest.mark.slow("stansberg")
@pytest.mark.parametrize("kinematics", ["wheeler", "stansberg"])
def test_a_jacket_in_a_spread_sea(kinematics, compare):
    model = {"extends": "oc4-jacket", "geometric_stiffness": False}
    run = static(model, SEA | {"spreading": 2, "direction": 20}, 100, 0.25, kinematics=kinematics)
    reference = summed(run, kinematics, 2, 1, 40, spacing=0.3)
    compare(
        f"Jacket, spread sea, {kinematics}, forces",
        "direct sum",
        run.totals()[:3, ::40],
        reference[:3],
        0.005,
    )


def hankel_force(amplitude, omega, time):
    """MacCamy and Fuchs on a pile of 10 m in 30 m of water."""
    k = direct_sum.wave_number(omega, 30)
    force = 4 * RHO * G * amplitude * np.tanh(30 * k) / (k**2 * h1vp(1, 5 * k))
    return (np.exp(-1j * np.outer(time, omega)) @ force).real


@pytest.mark.parametrize("x", [0.05, 0.3, 1, 2])
def test_diffraction_of_a_regular_wave(x, compare):
    omega = np.sqrt(G * x / 5 * np.tanh(6 * x))
    run = static(
        pile(30, 10, cd=0),
        regular(0.5, 2 * np.pi / omega),
        2 * np.pi / omega,
        kinematics="linear",
        loads={"diffraction": "maccamy-fuchs"},
    )
    compare(
        f"Diffraction, kD/2 = {x}",
        "Hankel functions",
        run["static/force_x"],
        hankel_force(0.25, np.array([omega]), run["time"]),
        0.01,
    )


def test_diffraction_of_a_sea(compare):
    run = static(
        pile(30, 10, cd=0),
        SEA | {"hs": 2, "tp": 5},
        200,
        0.25,
        kinematics="linear",
        loads={"diffraction": "maccamy-fuchs"},
    )
    sea = randomise(run.plan.seaway.state.components, 1)
    compare(
        "Diffraction, irregular sea",
        "Hankel functions",
        run["static/force_x"],
        hankel_force(sea.amplitude, sea.omega, run["time"]),
        0.01,
    )
    factor = maccamy_fuchs(np.array([0.3, 1]))
    assert (*2 * np.abs(factor), *np.angle(factor, deg=True)) == pytest.approx(
        [2.0642, 1.3716, 4.04, 20.50], abs=0.005
    )


def test_diffraction_follows_the_local_diameter_under_stretching():
    def force(stations):
        model = pile(30, cd=0) | {"monopile": {"stations": [[z, D, 0.05] for z, D in stations]}}
        return static(
            model, SEA | {"hs": 3, "tp": 6}, 100, 0.25, loads={"diffraction": "maccamy-fuchs"}
        )["static/force_x"]

    stepped = force([(-30, 10), (-5, 10), (-5, 6), (20, 6)])
    parts = force([(-30, 10), (-5, 10)]) + force([(-30, 6), (20, 6)]) - force([(-30, 6), (-5, 6)])
    np.testing.assert_allclose(stepped, parts, atol=0.002 * parts.max())
