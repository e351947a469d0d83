import json

import numpy as np
import pytest

import simulator
from simulator.errors import InputError
from simulator.metocean.summary import summarise
from simulator.metocean.synthetic import synthetic_hindcast
from simulator.metocean.weibull import by_tail
from tests.helpers import command, data_file


@pytest.mark.slow("contours/ec-benchmark_dataset_D.txt.gz-219144-219144-1.5345-10.6687-others2")
@pytest.mark.parametrize(
    ("name", "read", "rows", "mean", "largest", "others"),
    [
        ("contours/A.txt.gz", 82805, 82805, 0.9444, 7.0994, {"tz": (5.3409, 13.1326)}),
        ("contours/Ar.txt.gz", 92515, 92515, 0.9383, 11.7976, {"tz": (5.1671, 12.8898)}),
        (
            "contours/ec-benchmark_dataset_D.txt.gz",
            219144,
            219144,
            1.5345,
            10.6687,
            {"wind": (7.9498, 29.3414)},
        ),
        ("ndbc/46035h1997.txt", 8760, 8169, 2.5193, 15.32, {}),
        ("ndbc/46035h2000.txt", 8781, 6495, 2.5163, 11.39, {}),
        ("ndbc/46035h2005.txt", 8746, 8726, 2.7091, 10.60, {}),
        ("ndbc/46035h2015.txt", 8742, 8742, 2.6727, 11.79, {}),
        ("ndbc/46097.txt", 6490, 2164, 2.1820, 5.7, {}),
        ("ndbc/46042w1996.txt.gz", 8712, 8600, 2.1925, 6.4657, {}),
        ("ndbc/data.txt", 743, 743, 3.4851, 10.4388, {}),
        (
            "hindcast/NORA_test.txt.gz",
            64280,
            64280,
            2.2735,
            13.4,
            {"tp": (8.8429, 21.8), "wind": (8.4459, 27.8)},
        ),
        ("hindcast/NorkystDA_test.csv.gz", 8748, 0, None, None, {"current": (0.1743, 0.63)}),
    ],
)
def test_the_public_series(name, read, rows, mean, largest, others):
    found = json.loads(command("metocean", data_file(f"metocean/{name}"), "--json").stdout)
    ours = [found[key] for key in ("rows_read", "rows", "hs_mean", "hs_max")]
    assert ours == pytest.approx([read, rows, mean, largest], abs=1e-4)
    for column, expected in others.items():
        assert (found["columns"][column]["mean"], found["columns"][column]["max"]) == pytest.approx(
            expected, abs=1e-4
        )


def read(tmp_path, text, **options):
    (tmp_path / "site.csv").write_text(text)
    return simulator.read_sea_states(tmp_path / "site.csv", **options)


def test_codes_units_names_and_directions(tmp_path):
    text = "Date;Time;Welle (cm);Wind (knots);MWD\n"
    text += (
        "13.01.2020;00:00;150,5;10;270\n13.01.2020;01:00;9999;99;999\n13.01.2020;02:00;99;MM;99\n"
    )
    states = read(tmp_path, text, columns={"hs": "Welle"})
    np.testing.assert_allclose(states.columns["hs"], [1.505, np.nan, 0.99])
    np.testing.assert_allclose(states.columns["wind"], [5.1444, np.nan, np.nan], rtol=1e-4)
    np.testing.assert_allclose(
        states.columns["wave_direction"], [0, np.nan, 171]
    )  # from 270 is to the east
    assert states.time[2] == np.datetime64("2020-01-13T02:00")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,hs\n01/02/2020,1.5\n01/03/2020,2.5\n", "day or the month first"),
        ("date,foo\n2020-01-01,1.5\n2020-01-02,2.5\n", "no column can be identified as Hs"),
        ("hs,tp\n1.5,7\n2.5,8\n", "identified as the time"),
        ("date,hs\n2020-01-01,150\n2020-01-02,250\n", "too large for hs in m"),
    ],
)
def test_what_cannot_be_read_is_named(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize("gap", [False, True])
def test_years_are_calendar_years(gap, tmp_path):
    time = np.arange("2020-03-01T00", "2022-01-01T00", dtype="datetime64[h]")
    time = time[~(gap & (time.astype("datetime64[M]") == np.datetime64("2021-07")))]
    peaks = {"2020-12-20T00": 9, "2021-01-01T00": 8}
    found = summarise(
        read(tmp_path, "time,hs\n" + "".join(f"{t},{peaks.get(str(t), 1)}\n" for t in time))
    )
    assert found["annual_maxima"] == {2020: 9, 2021: 8} and found["gaps"] == gap
    spikes, partial = found["warnings"][:2]
    assert "jumps for a single row 2 time(s)" in spikes
    assert "2020 (84%)" in partial and ("2021 (91%)" in partial) == gap


def test_too_short_a_record_gives_no_contour_or_return_value(tmp_path):
    read(tmp_path, "time,hs,tp\n" + "".join(f"2020-01-{d:02},{d / 9},8\n" for d in range(1, 30)))
    for name in ("contour", "metocean"):
        result = command(name, tmp_path / "site.csv", "--return-period", 50)
        assert result.exit_code == 2 and "too short" in result.stderr


@pytest.mark.slow
def test_a_scatter_table_and_parameters_stand_in_for_a_series(tmp_path):
    states = simulator.read_sea_states("synthetic-hindcast")
    counts, hs, tp = np.histogram2d(
        states.columns["hs"], states.columns["tp"], [np.arange(0, 15, 0.5), np.arange(26)]
    )
    rows = [
        ["Hs/Tp", *(tp[:-1] + 0.5)],
        *([h + 0.25, *row] for h, row in zip(hs, counts, strict=False)),
    ]
    (tmp_path / "scatter.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))

    def contour(*arguments):
        return json.loads(command("contour", *arguments, "--return-period", 50, "--json").stdout)

    series, scatter = (
        contour("synthetic-hindcast", "--plot", tmp_path / "c.png"),
        contour(tmp_path / "scatter.csv"),
    )
    assert (scatter["hs"][0], scatter["period"][0]) == pytest.approx(
        (series["hs"][0], series["period"][0]), rel=0.03
    )
    (tmp_path / "fit.yaml").write_text(json.dumps(series["model"]))
    assert contour(tmp_path / "fit.yaml")["period"] == pytest.approx(series["period"])
    assert command("metocean", "synthetic-hindcast", "--plot", tmp_path / "m.png").exit_code == 0


def test_a_case_runs_from_the_site_to_the_governing_load(tmp_path):
    results = simulator.run(
        "site-to-load", tmp_path, {"site.states": 3, "seeds": 1, "embed.window": True}, report=False
    )
    top = list(results.variants.values())[1]
    wave = simulator.design_wave(depth=45, hs=top.case["waves"]["hs"], tp=top.case["waves"]["tp"])
    assert top.case["waves"]["hs"] == pytest.approx(
        simulator.site_contour("synthetic-hindcast", 50).hs.max(), abs=0.006
    )
    event = top.realisations[0].event
    assert (event["height"], event["period"]) == pytest.approx(
        (wave.height, wave.periods[1]), abs=0.01
    )
    assert any("Synthetic data" in warning for warning in results.warnings)


def test_a_calm_that_rounds_to_nothing_leaves_the_tail_fit_alone():
    hs = synthetic_hindcast(2).column("hs")
    assert by_tail(np.r_[hs, 0.005, 0.0]) == by_tail(hs)
