import re

import numpy as np
import pytest

import simulator
from simulator.errors import InputError
from tests.helpers import SEA, command, data_file, simulate
from tests.inputs.samples import HYDRODYN, JOINTS, MEMBERS, MONOPILE, SUBDYN, WINDIO

STRUCTURES = {
    "oc3-monopile": "oc3-monopile/*",
    "oc3-tripod": "oc3-tripod/*",
    "oc4-jacket": "oc4-jacket/*",
    "oc4, FAST v8": "older-formats/fast-v8/*",
    "oc4, OpenFAST v3": "older-formats/openfast-v3/*.dat",
    "iea15": "iea15-monopile/*.dat",
    "iea15, windIO": "iea15-monopile/*.yaml",
}


def files(name):
    return sorted(data_file("openfast").glob(STRUCTURES[name]))


@pytest.mark.slow("oc3-tripod", "oc4-jacket", "oc4, FAST v8", "oc4, OpenFAST v3", "iea15, windIO")
@pytest.mark.parametrize("name", STRUCTURES)
def test_every_public_structure_imports_and_runs(name, tmp_path):
    result = command("import", *files(name), "--out", tmp_path / "m.yaml")
    assert result.exit_code == 0 and "left out" in result.stderr
    run = simulate(tmp_path / "m.yaml", SEA | {"hs": 5}, 60, members=True)
    assert 1e5 < run.peak("dynamic/force_x") < 2e7
    assert command("import", *files(name), "--out", tmp_path / "m.yaml").exit_code == 2


@pytest.mark.parametrize(
    ("name", "mass", "frequencies"),
    [
        ("oc3-monopile", 285515.2, [6.0722] * 2),
        ("oc4-jacket", 673882.7, [2.7552, 2.7552, 5.003, 5.4102, 7.6229, 7.6229]),
    ],
)
def test_mass_and_frequencies_are_subdyns(name, mass, frequencies):
    model = simulator.import_model([path for path in files(name) if "SubDyn" in path.name]).model
    dry = simulator.natural_modes(
        model | {"hydrodynamics": {"cm": 1}, "geometric_stiffness": False}, len(frequencies)
    )
    assert dry.mass == pytest.approx(mass, rel=0.005)
    assert dry.frequencies == pytest.approx(frequencies, rel=0.02)


def test_three_releases_give_the_same_jacket():
    new, old, middle = (simulator.import_model(files(n)).model for n in STRUCTURES if "oc4" in n)
    assert new == old == middle
    assert sum("flooded" in member for member in new["members"].values()) == 32
    assert new["marine_growth"] == {"density": 1100, "profile": [[-2, 0.1], [-40, 0.1]]}


def test_the_tables_of_the_150_m_jacket_give_the_bundled_one():
    model = simulator.import_model(sorted(data_file("jacket-150m").glob("*.csv"))).model
    ours = simulator.natural_modes(
        model | {"hydrodynamics": {"cm": "lr"}, "geometric_stiffness": False}
    )
    assert ours.frequencies == pytest.approx(
        simulator.natural_modes("jacket-150m").frequencies, rel=1e-4
    )


def test_what_subdyn_has_beyond_tubes_is_carried_over_or_listed(tmp_path):
    (tmp_path / "s.dat").write_text(SUBDYN)
    (tmp_path / "soil.txt").write_text(
        "! soil\n5e8 Kxx\n5e8 Kyy\n-2e9 Kxty\n2e9 Kytx\n4e10 Ktxtx\n4e10 Ktyty\n9 Mxx"
    )
    model, notes = simulator.import_model([tmp_path / "s.dat"])
    for lost in (
        "hinged joints became rigid ones: J4",
        "cables are left out: M4",
        "inertia at J3",
        "Mxx",
        "J5",
    ):
        assert any(lost in note for note in notes), lost
    assert model["supports"]["J1"]["stiffness"][4][0] == -2e9 and model["damping"] == {
        "ratio": 0.02
    }
    steel = 7850 * np.pi * 25 * (0.05 * 4.95 + (0.05 * 4.95 + 4 * 0.04 * 4.46 + 0.03 * 3.97) / 6)
    assert simulator.natural_modes(model).mass == pytest.approx(steel + 3000)


def test_a_file_cut_anywhere_is_refused_with_a_line(tmp_path):
    (tmp_path / "soil.txt").write_text("")
    lines = SUBDYN.splitlines(keepends=True)
    for count in range(1, len(lines)):
        (tmp_path / "s.dat").write_text("".join(lines[:count]))
        with pytest.raises(InputError, match=r"s\.dat:\d+: "):
            simulator.import_model([tmp_path / "s.dat"])


def test_an_unknown_file_is_refused(tmp_path):
    for text in ("Dear reader,\nthis is a letter.\n", "a,b\n1,2\n3,4\n"):
        (tmp_path / "x.dat").write_text(text)
        result = command("import", tmp_path / "x.dat", "--out", tmp_path / "m.yaml")
        assert (
            result.exit_code == 2
            and "x.dat:1: " in result.stderr
            and not (tmp_path / "m.yaml").exists()
        )


def test_a_windio_jacket(tmp_path):
    (tmp_path / "w.yaml").write_text(WINDIO)
    model = simulator.import_model([tmp_path / "w.yaml"], water_depth=35).model
    assert len(model["members"]) == 3 * (4 + 1 + 8) + 1 and model["joints"]["L0-4"] == [6, 0, 15]
    cross, one, other = (np.array(model["joints"][name]) for name in ("X0-0", "L1-1", "L0-2"))
    assert np.cross(one - cross, other - cross) == pytest.approx(0, abs=1e-5)
    first, second = simulator.natural_modes(model, 2).frequencies
    assert first == pytest.approx(second, rel=1e-4) and model["material"]["shear_modulus"] == 8e10


def test_hydrodyn_gives_coefficients_by_depth_growth_and_flooding(tmp_path):
    for name, text in (("s.dat", SUBDYN), ("h.dat", HYDRODYN), ("soil.txt", "")):
        (tmp_path / name).write_text(text)
    model = simulator.import_model(sorted(tmp_path.glob("*.dat"))).model
    members = [model["hydrodynamics"] | member for member in model["members"].values()]
    levels = [model["joints"][member["to"]][2] for member in members]
    assert levels == [-15, -2, 5, 30] and model["water_depth"] == 20
    # The growth runs from 3/4 to 1/10 of the way down the table.
    assert [member["cm"] for member in members] == [2, [1.85, 1.72], 2, 0]
    assert [member["cd"] for member in members] == [0.6, [0.9, 1.16], 0.6, 0]
    assert ["flooded" in member for member in members] == [True, True, True, False]


def test_a_direction_that_the_soil_file_leaves_out_is_fixed(tmp_path):
    # SubDyn's manual, "SSI Input File".
    (tmp_path / "s.dat").write_text(SUBDYN)
    (tmp_path / "soil.txt").write_text("5e8 Kxx")
    stiffness = simulator.import_model([tmp_path / "s.dat"]).model["supports"]["J1"]["stiffness"]
    assert stiffness[0][0] == 5e8 and min(np.diag(stiffness)[1:]) >= 1e15


def windio(folder, text, **options):
    (folder / "w.yaml").write_text(text)
    return simulator.import_model([folder / "w.yaml"], 35, **options)


def test_a_windio_monopile_steps_and_is_flooded(tmp_path):
    model, notes = windio(tmp_path, MONOPILE)
    pile = [member for name, member in model["members"].items() if "pile" in name]
    assert [model["sections"][member["section"]]["thickness"] for member in pile] == [0.08, 0.05]
    assert all(member["flooded"] and "section_to" not in member for member in pile)
    assert any("flooded" in note for note in notes) and not any("bridges" in note for note in notes)


def test_windio_gives_the_rotor_and_nacelle_in_both_versions(tmp_path):
    top = windio(tmp_path, MONOPILE).model["masses"]["tower-1"]
    # Blades of 18 t from 2 to 62 m, a rotor of 100 t at (-6, 0, 3), and 10 t at the top itself.
    assert (top["mass"], top["offset"]) == (3e5, [-2, 0, 2.9])
    assert top["inertia"][0] == pytest.approx(300 * (62**3 - 2**3) + 1e5 + 2.9e3 + 84.1e3, rel=1e-4)
    older = """\
  blade:
    outer_shape_bem: {reference_axis: {z: {grid: [0, 1], values: [0, 60]}}}
    elastic_properties_mb: {six_x_six: {inertia_matrix: {grid: [0, 1], values: [[300, 0], [300, 0]]}}}
  hub: {diameter: 4, cone_angle: 0.05, elastic_properties_mb: {system_mass: 46e3, system_inertia: [1e5, 0, 0]}}
  nacelle:
    drivetrain: {uptilt: 0.1, distance_tt_hub: 3, overhang: 6}
    elastic_properties_mb: {system_mass: 19e4, yaw_mass: 1e4, system_center_mass: [0, 0, 3]}
"""
    newer = MONOPILE.replace("cone_angle: 0", "cone_angle: 2.864789").replace(
        "uptilt: 0", "uptilt: 5.729578"
    )
    one, two = (
        windio(tmp_path, text).model["masses"]["tower-1"]
        for text in (re.sub(r"(?s)  blade:.*(?=materials)", older, MONOPILE), newer)
    )
    assert (
        one["offset"] == pytest.approx(two["offset"])
        and one["offset"][0] < -2.2 < 2.9 < one["offset"][2]
    )


def test_windio_asks_for_a_mass_that_it_lacks(tmp_path):
    (tmp_path / "w.yaml").write_text(re.sub(r"(?s)  drivetrain:.*(?=materials)", "", MONOPILE))
    arguments = (
        "import",
        tmp_path / "w.yaml",
        "--water-depth",
        35,
        "--force",
        "--out",
        tmp_path / "m.yaml",
    )
    assert re.search("no mass for the nacelle.*--top-mass KG", command(*arguments).stderr)
    bare = simulator.natural_modes(tmp_path / "m.yaml").mass
    assert "--top-mass" not in command(*arguments, "--top-mass", 4e5).stderr
    assert simulator.natural_modes(tmp_path / "m.yaml").mass == pytest.approx(bare + 4e5)


def test_a_windio_gap_is_said_and_a_jacket_has_the_files_steel(tmp_path):
    model, notes = windio(tmp_path, WINDIO.replace(" material: steel,\n", "\n"))
    assert any("2 m above the top of the jacket" in note for note in notes)
    assert model["material"]["density"] == 7800 and not any(
        "material" in s for s in model["sections"].values()
    )
    notes = windio(tmp_path, MONOPILE.replace("[15, 95]", "[6, 95]")).notes
    assert any("9 m below the top of the monopile" in note for note in notes)


def test_tables_on_two_sheets_and_a_name_with_a_line_break(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for title, text in (("Joints", JOINTS), ("Members", MEMBERS)):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.replace("stay", "the\nstay").split(","))
    book.save(tmp_path / "frame.xlsx")
    (tmp_path / "j.csv").write_text(JOINTS)
    (tmp_path / "m.csv").write_text(MEMBERS.replace("stay", '"the\nstay"'))
    model = simulator.import_model([tmp_path / "j.csv", tmp_path / "m.csv"]).model
    assert list(model["members"]) == ["leg", "the stay"]
    assert simulator.import_model([tmp_path / "frame.xlsx"]).model == model
