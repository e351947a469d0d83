"""Damaged NetCDF files, workbooks and .outb files give a finite result or a refusal."""

import io
import random
import zipfile
from functools import partial

import pytest

import simulator
from simulator.inputs.data.records import read_force_history
from simulator.metocean.summary import summarise
from tests.inputs.data import test_netcdf as netcdf
from tests.inputs.samples import outb
from tests.inputs.tables.test_workbook import SERIES, book
from tests.inputs.test_fuzz import ROUNDS, WORDS, damaged, survives

ATTRIBUTES = (
    "units calendar scale_factor add_offset missing_value valid_range valid_min standard_name "
    "ancillary_variables flag_values flag_meanings _Unsigned instance_dimension sample_dimension"
)
VALUES = [
    *WORDS,
    0,
    -1,
    1e300,
    float("nan"),
    [1, 2],
    [1.5, 2, 3],
    "swh",
    "time",
    "days since 1-1-1",
]


def flipped(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 8])):
        at = rng.randrange(min(len(data), rng.choice([64, 1500, len(data)])))
        data[at : at + 1] = rng.choice(
            [b"\0", b"\x7f", b"\xff", b"", rng.randbytes(1), rng.randbytes(1)]
        )
    return bytes(data[: rng.randrange(len(data))] if rng.random() < 0.1 else data)


def one_part_damaged(data, rng):
    """Within a sound archive, which would otherwise fail its checksum first."""
    made, archive = io.BytesIO(), zipfile.ZipFile(io.BytesIO(data))
    chosen = rng.choice([*archive.namelist(), *["xl/worksheets/sheet2.xml"] * 20])
    with zipfile.ZipFile(made, "w") as copy:
        for name in archive.namelist():
            text = archive.read(name).decode()
            copy.writestr(name, damaged(text, rng) if name == chosen else text)
    return made.getvalue()


def series(path):
    return summarise(simulator.read_sea_states(path, point=netcdf.HERE))


def forces(path):
    return read_force_history(path, {"force_x": "YawBrFxp"})


def grid(form, path):
    return netcdf.write(path, netcdf.era5(), form).read_bytes()


def workbook(path):
    return book(path, Waves=SERIES).read_bytes()


FILES = {
    **{f"{form}.nc": (partial(grid, form), flipped, series) for form in netcdf.FORMATS},
    "archive.xlsx": (workbook, flipped, series),
    "parts.xlsx": (workbook, one_part_damaged, series),
    **{f"{n}.outb": (lambda _, n=n: outb(n), flipped, forces) for n in (1, 2, 3, 4)},
}


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file(name, tmp_path):
    (make, damage, read), rng, path = FILES[name], random.Random(name), tmp_path / name
    assert survives(read, path, data := make(path))
    assert False in {survives(read, path, damage(data, rng)) for _ in range(ROUNDS // 3)}


@pytest.mark.slow
def test_absurd_attributes_and_values_in_a_sound_netcdf_file(tmp_path):
    rng, outcomes = random.Random(1), set()
    for _ in range(ROUNDS // 2):
        variables = netcdf.era5()
        for name in rng.choices(list(variables), k=2):
            dimensions, values, attributes = variables[name]
            if rng.random() < 0.3:
                values = values * rng.choice([0, -1, 1e-9, 1e9, float("nan")])
                attributes = {"units": attributes["units"]}
            variables[name] = dimensions, values, attributes
        path = netcdf.write(tmp_path / "e.nc", variables, rng.choice(netcdf.FORMATS[::3]))
        with netcdf.netCDF4.Dataset(path, "a") as file:
            file[rng.choice(list(variables))].setncatts(
                {rng.choice(ATTRIBUTES.split()): rng.choice(VALUES)}
            )
        outcomes.add(survives(series, path, path.read_bytes()))
    assert outcomes == {True, False}
