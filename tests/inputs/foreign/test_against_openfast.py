"""Imported decks against OpenFAST 5.0.0's own programs. The tests skip where those are absent."""

import re

import numpy as np
import pytest

import simulator
from simulator.structure.mass import line_mass
from tests.helpers import regular, static
from tests.inputs.foreign import decks
from tests.inputs.foreign.decks import Deck


def dry_modes(folder, count):
    model = simulator.import_model([folder / "sub.dat"]).model
    return simulator.natural_modes(
        model | {"hydrodynamics": {"cm": 1}, "geometric_stiffness": False}, count
    )


def differences(deck, folder, heading=30):
    """Relative to OpenFAST's figures. Those of a history are the largest, relative to its peak."""
    files = deck.write(folder)
    mass, frequencies = decks.subdyn_modes(deck, folder)
    still = decks.hydrodyn_loads(deck, folder, 0)
    loads = decks.hydrodyn_loads(deck, folder, 6, 10, heading) - still
    carried = (still - decks.hydrodyn_loads(deck, folder, 0, acceleration=1))[0, 0]

    dry, model = dry_modes(folder, 4), simulator.import_model(files).model
    model |= {"geometric_stiffness": False}
    wave = regular(6, 10, direction=heading)
    ours = static(model, wave, 10, 0.25, kinematics="linear").totals()[[0, 1, 3, 4], :40]
    mesh = (wet := simulator.natural_modes(model, 1)).structure.mesh
    line = line_mass(mesh, 1025, None)
    # HydroDyn has no growth where it has no member, but has some on each member's end plates.
    z, D = np.array([(each[n][2], each[2 + n]) for each in deck.wetted for n in (0, 1)]).T
    layer = mesh.frame.growth.at(z)[0] * (z > -deck.depth)
    carried -= mesh.frame.growth.density * np.pi * (D / 2 + layer) ** 2 @ layer
    loaded = mesh.frame.coefficient("cm", mesh.member, mesh.middle) > 0
    miss = np.abs(ours - loads).max(axis=1) / np.abs(loads).max(axis=1)
    return {
        "mass": max(abs(each.mass / mass - 1) for each in (dry, wet)),
        "frequencies": np.abs(dry.frequencies / frequencies[:4] - 1).max(),
        "force": miss[:2].max(),
        "moment": miss[2:].max(),
        "water and growth": abs(
            (loaded * line.growth + line.water * (1 - mesh.axis[:, 0] ** 2)) @ mesh.length / carried
            - 1
        ),
    }


@pytest.mark.slow(*range(2, 40))
@pytest.mark.parametrize("seed", range(40))
def test_a_random_deck(seed, tmp_path):
    found = differences(decks.random_deck(seed), tmp_path)
    assert found.pop("mass") < 0.005 and max(found.values()) < 0.02, found


SPRING = np.diag([2e9, 2e9, 8e9, 2e11, 2e11, 1e11])[np.triu_indices(6)]
BEYOND_TUBES = {
    "a rigid link with mass": {
        "members": [(1, 2, 1, 1, "1c", 0), (2, 3, 1, 1, 3, 0)],
        "links": [(4000,)],
    },
    "a solid bar": {"sections": [(2, 0)]},
    "a square beam": {
        "members": [(1, 2, 1, 1, "1r", 0), (2, 3, 1, 1, "1r", 0)],
        "boxes": [(2, 2, 0.04)],
    },
    "a spring to the ground": {
        "joints": [*Deck().joints, (0, 0, -25)],
        "members": [*Deck().members, (4, 1, 1, 1, 5, 1)],
        "supports": [(4, 1, 1, 1, 1, 1, 1, '""')],
        "springs": [SPRING],
    },
}


@pytest.mark.parametrize("name", BEYOND_TUBES)
def test_what_is_no_plain_tube(name, tmp_path):
    (deck := Deck(**BEYOND_TUBES[name])).write(tmp_path)
    (mass, frequencies), ours = decks.subdyn_modes(deck, tmp_path), dry_modes(tmp_path, 2)
    assert ours.mass == pytest.approx(mass, rel=0.005)
    assert ours.frequencies == pytest.approx(frequencies[:2], rel=0.02)


@pytest.mark.slow
def test_a_whole_turbine_sways_as_in_openfast(tmp_path):
    (deck := Deck(divisions=2, strip=2)).write(tmp_path)
    (tmp_path / "sea.dat").write_text(deck.seastate(0))
    for name, text in (files := decks.turbine()).items():
        (tmp_path / name).write_text(text)
    decks.run("openfast", tmp_path, "main.fst", files["main.fst"])
    model = simulator.import_model([tmp_path / "main.fst"]).model
    summary = (tmp_path / "main.ED.sum").read_text()
    top, tower = (
        float(re.search(rf"{name} +\(kg\) +(\S+)", summary)[1])
        for name in ("Tower-top Mass", "Tower Mass")
    )
    ours, pile = simulator.natural_modes(model, 2), dry_modes(tmp_path, 1).mass
    assert model["masses"]["tower-10"]["mass"] == pytest.approx(top, rel=1e-4)
    assert ours.mass - pile - 9e4 - top == pytest.approx(tower, rel=0.005)
    time, *sway = np.loadtxt(tmp_path / "main.out", skiprows=8, usecols=(0, 4, 5)).T
    frequency = np.linspace(0.15, 0.5, 3501)
    waves = np.exp(2j * np.pi * np.outer(frequency, time)) * np.hanning(len(time))
    theirs = sorted(frequency[np.abs(waves @ (each - each.mean())).argmax()] for each in sway)
    assert ours.frequencies == pytest.approx(theirs, rel=0.02)
