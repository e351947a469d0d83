"""Damaged input gives a finite result or a refusal, and nothing else.

The damage is seeded. FUZZ_ROUNDS=5000 searches further than the default.
"""

import json
import os
import random
import re
from functools import partial

import numpy as np
import pytest

import simulator
from simulator.inputs.data.records import read_force_history, read_wave_record
from simulator.inputs.data.spectral_files import read_spectrum
from simulator.metocean.summary import summarise
from simulator.planning.variants.expansion import read_case
from tests.helpers import Simulated
from tests.inputs.data.test_doubtful_columns import READ
from tests.inputs.data.test_doubtful_columns import SCATTER as LAYOUTS
from tests.inputs.foreign.decks import Deck, random_deck, turbine
from tests.inputs.samples import CASE, HYDRODYN, JOINTS, MEMBERS, MONOPILE, SUBDYN, WINDIO, sesam

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 150))
NUMBERS = ["0", "-1", "1", "2", "0.001", "1e-9", "1e9", "-1e9", "1e300", "99", "400", "0.5"]
WORDS = [*NUMBERS, "nan", "inf", "1e999", "9" * 25, "1,5", "²", "", '""', "a"]
WORDS += ["null", "true", "[]", "{}", "*a", "&a", "<<"]
MARKS = list("\n\t ,;:.-#\"'[]{}()!%|?@\0\x85é")

RECORD = "Gauge 3\ntime (s);eta (cm)\n" + "".join(
    f"{n},5;{40 * np.sin(n):.0f}\n" for n in range(12)
)
FORCES = "date,force_x (kN),moment_y\n" + "".join(
    f"31 Jan 2024 10:00:0{n},{n}.5,-2e3\n" for n in range(4)
)
BUOY = "#YY MM DD hh mm WDIR WSPD WVHT DPD\n#yr mo dy hr mn degT m/s m sec\n" + "".join(
    f"2015 01 02 {n:02} 50 270 9.{n} 2.{n}0 99.00\n" for n in range(5)
)
HINDCAST = "time,Hs (m),Tp\n" + "".join(f"2020-03-1{n}T06:00Z,1.{n},8.{n}\n" for n in range(5))
SCATTER = "Hs/Tz,4.5,5.5,6.5\n0.5,30,20,5\n1.5,10,25,10\n2.5,,4,6\n"
SPECTRA = "YY MM DD hh .05 .06 .07 .08 .09\n96 01 01 00 .1 2.5 4.0 1.5 .3\n96 01 01 01 .2 2.0 3.0 1.0 .1\n"
RANGES = "Hs (ft)/Tp;4-6;6-8;>8;Total\n0-3;30%;20;5;55\n3-6;10;25;-;35\n6-9;;4;6;10\nTotal;40;49;11;100\n"
POINTS = "valid_time,latitude,longitude,swh,pp1d,u10,v10,swh_qc\nUTC,degrees_north,degrees_east,m,s,kn,kn,\n"
POINTS += "".join(f"2020-03-0{n // 2 + 1} 06:00,55,{n % 2},1.{n},8,-3,4,1\n" for n in range(8))
BY_ROWS = "parameter;unit;date;time;value\n" + "".join(
    f"{name};14-03-2021;0{n}:00;{n + 5},5\n" for n in range(4) for name in ("Hm0;dm", "Tm02;s")
)
WAVERIDER = (
    "10\n113\n5\n2\n"
    + "0\n" * 8
    + "".join(f"{n / 50},{int(n in (5, 6))},270,20,0,2\n" for n in range(1, 21))
)
REALTIME = "#YY MM DD hh mm Sep_Freq < spec_1 (freq_1) ... >\n" + "".join(
    f"2021 03 14 0{n} 00 9.999 0.1 (0.05) 2.5 (0.06) 4.0 (0.07) 1.5 (0.08) 0.3 (0.09)\n"
    for n in range(3)
)
PILE = random_deck(4)
TURBINE = turbine() | {
    "sub.dat": Deck().subdyn(),
    "hydro.dat": Deck().hydrodyn(),
    "sea.dat": Deck().seastate(),
}


def damaged(text, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        lines, at = text.split("\n"), rng.randrange(len(text) + 1)
        row, word = rng.randrange(len(lines)), rng.choice([*re.finditer(r"[\w.+-]+|$", text)])
        text = rng.choice(
            [
                *[text[: word.start()] + rng.choice(WORDS) + text[word.end() :]] * 4,
                text[:at] + rng.choice(MARKS) + text[at + rng.randrange(2) :],
                text[:at] + text[at + rng.randrange(1, 20) :],
                text[:at],
                "\n".join(lines[:row] + lines[row + 1 :]),
                "\n".join([*lines[:row], rng.choice(lines), *lines[row:]]),
            ]
        )
    return text


def beside(name, text, path):
    path.with_name(name).write_text(text)
    path.with_name("soil.txt").write_text("5e8 Kxx\n5e8 Kyy\n4e10 Ktxtx\n4e10 Ktyty")
    return simulator.import_model([path, path.with_name(name)]).model


def lone(path):
    path.with_name("soil.txt").write_text("")
    return simulator.import_model([path], 35).model


def in_turbine(name, path):
    """The deck, with this text as one of its files."""
    files = (
        TURBINE
        | (turbine("CompElast=2") if "beam" in name else {})
        | {name: path.read_text("utf-8")}
    )
    for each, text in files.items():
        path.with_name(each).write_text(text, "utf-8")
    return simulator.import_model([path.with_name("main.fst")]).model


def series(path):
    return summarise(simulator.read_sea_states(path, point=(1, 55)))


READERS = {
    "headings": (READ["swell in a heading above"][0], series),
    "limits": (LAYOUTS["upper limits below"][0], series),
    "ranges": (RANGES, series),
    "points": (POINTS, series),
    "a row for each value": (BY_ROWS, series),
    "Waverider": (WAVERIDER, read_spectrum),
    "realtime spectra": (REALTIME, series),
    "Sesam": (sesam(), lone),
    "windIO turbine": (MONOPILE, lone),
    "SubDyn v5": (PILE.subdyn(), lambda path: beside("h.dat", PILE.hydrodyn(), path)),
    "HydroDyn v5": (PILE.hydrodyn(), lambda path: beside("s.dat", PILE.subdyn(), path)),
    **{name: (text, partial(in_turbine, name)) for name, text in turbine().items()},
    "case": (CASE, lambda path: [v.case.data() for v in read_case(path)]),
    "record": (RECORD, read_wave_record),
    "forces": (FORCES, lambda path: read_force_history(path, {})),
    "buoy": (BUOY, lambda path: summarise(simulator.read_sea_states(path))),
    "hindcast": (HINDCAST, lambda path: summarise(simulator.read_sea_states(path))),
    "scatter": (SCATTER, lambda path: summarise(simulator.read_sea_states(path))),
    "buoy spectra": (SPECTRA, lambda path: read_spectrum(path, "1996-01-01 01:00")),
    "spectrum": ("f (Hz),S\n0.05,0\n0.08,4.5\n0.1,2\n0.2,0.1\n", read_spectrum),
    "SubDyn": (SUBDYN, lone),
    "HydroDyn": (HYDRODYN, lambda path: beside("s.dat", SUBDYN, path)),
    "windIO": (WINDIO, lone),
    "joints": (JOINTS, lambda path: beside("m.csv", MEMBERS, path)),
    "members": (MEMBERS, lambda path: beside("j.csv", JOINTS, path)),
    "margin": (
        "log(R^2 / 3) - sqrt(S) * pi",
        lambda path: simulator.reliability_index(path.read_text(), {"R": (9, 1), "S": (2, 1)}),
    ),
}
SLOWER = dict.fromkeys([*TURBINE, "SubDyn v5", "HydroDyn v5", "ranges", "windIO turbine"], 6)
SLOWER |= dict.fromkeys(["Sesam", "points", "HydroDyn"], 2)


def survives(read, path, text):
    """Whether it gave a result. Anything but that or a refusal fails the test."""
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    try:
        json.dumps(read(path), allow_nan=False, default=np.ndarray.tolist)
    except (simulator.InputError, simulator.ConvergenceError):
        return False
    except Exception as error:
        error.add_note(f"The input is in {path}")
        raise
    return True


@pytest.mark.slow("limits", "case", "scatter")
@pytest.mark.parametrize("name", READERS)
def test_a_damaged_file(name, tmp_path):
    (text, read), rng, path = READERS[name], random.Random(name), tmp_path / "input"
    assert survives(read, path, text)
    rounds = ROUNDS // SLOWER.get(name, 1)
    outcomes = {survives(read, path, damaged(text, rng)) for _ in range(rounds)}
    assert outcomes == {True, name == "aero.dat"}  # which the import can do without


def peaks(path):
    study = simulator.Study(path)
    name, size = next(iter(study.sizes.items()))
    if size.seconds > 0.5:  # valid, but too long for a test
        return None
    run = Simulated(study.plan(name), 1)
    return [run.peak(key) for key, values in run.items() if values.dtype.kind == "f"]


@pytest.mark.slow
def test_absurd_numbers_in_a_case(tmp_path):
    rng, numbers = random.Random(1), [*re.finditer(r"(?<=[ \[])-?\d[\d.e]*", CASE)]
    assert survives(peaks, tmp_path / "input", CASE)
    texts = [CASE[: at.start()] + new + CASE[at.end() :] for at in numbers for new in NUMBERS]
    chosen = rng.sample(texts, min(ROUNDS // 3, len(texts)))
    assert {survives(peaks, tmp_path / "input", text) for text in chosen} == {True, False}
