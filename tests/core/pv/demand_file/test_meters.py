import contextlib

import numpy as np
import pytest
from designs import clear_year, part_of
from sunclad.core import InputError
from sunclad.core.pv.demand import read_demand

YEAR_KWH = 365 * sum(1.5 + hour for hour in range(24))


def meter(heading="Time,Load (kW)", minutes=60, scale=1.0, days=365):
    """A load of 1.5 kW plus the hour of the day."""
    times = np.datetime64("2023-01-01T00:00") + np.arange(0, days * 1440, minutes)
    return [heading, *(f"{time:%Y-%m-%d %H:%M},{(1.5 + time.hour) * scale:.4f}" for time in times.tolist())]


@pytest.fixture
def read(tmp_path):
    def read_lines(lines, encoding="utf-8", weather=None):
        (tmp_path / "use.csv").write_bytes("\n".join(lines).encode(encoding))
        return read_demand(tmp_path / "use.csv", weather or clear_year())

    return read_lines


@pytest.mark.parametrize(
    ("heading", "minutes", "scale"),
    [
        ("Time,Load (kW)", 15, 1),
        ("Time,kwh", 15, 0.25),
        ("Time,power_W", 30, 1000),
        ("Time,Energy [Wh]", 30, 500),
        ("Time,Use", 60, 1),
    ],
)
def test_units_come_from_the_heading(read, heading, minutes, scale):
    demand = read(meter(heading, minutes, scale))
    assert demand.yearly_kwh == pytest.approx(YEAR_KWH)
    np.testing.assert_allclose(demand.hourly_kwh[:24], 1.5 + np.arange(24))


def test_spreadsheet_forms_read_like_a_clean_file(read):
    german = ["Zähler 7", "", *(line.replace(",", ";").replace(".", ",") for line in meter("Zeit,Verbrauch kWh")), ""]
    bare = [line.split(",")[1] for line in meter()[1:]]
    wide = [line + (",21.5" if number else ",Temperature") for number, line in enumerate(meter("Time,Demand"))]
    for lines, encoding in ((german, "utf-16"), (german, "cp1252"), (bare, "utf-8-sig"), (wide, "utf-8")):
        np.testing.assert_allclose(read(lines, encoding).hourly_kwh, np.tile(1.5 + np.arange(24), 365))


def test_daily_rows_give_no_hours(read):
    demand = read(meter("Date,kWh", 1440))
    assert (demand.yearly_kwh, demand.hourly_kwh) == (pytest.approx(1.5 * 365), None)


def test_gaps_are_filled_and_noted(read):
    lines = meter()
    demand = read(lines[:1000] + lines[1100:])
    assert demand.yearly_kwh == pytest.approx(YEAR_KWH)
    assert "100 missing hours" in demand.notes[-1]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (lambda: meter("Time,Value", 15), "kW or kWh"),
        (lambda: meter(days=31), "covers only 8%"),
        (lambda: meter(scale=-1), "negative"),
        (lambda: ["kWh", *map(str, np.cumsum(np.arange(8760) % 7))], "meter readings"),
        (lambda: [line + (",3.5" if n else ",Shop load kW") for n, line in enumerate(meter())], "several columns"),
    ],
)
def test_an_ambiguous_file_is_refused_by_name(read, lines, message):
    with pytest.raises(InputError, match=f"use.csv .*{message}"):
        read(lines())


def test_damaged_files_raise_only_input_error(read):
    rng, weather, demands = np.random.default_rng(0), part_of(clear_year(), (1, 1), (1, 2)), []
    for _ in range(150):
        text = np.array(list("\n".join(meter(days=2))))
        text[rng.integers(len(text), size=2)] = rng.choice(list("09-e.,;\n x"), 2)
        with contextlib.suppress(InputError):
            demands.append(read(["".join(text)], weather=weather))
    assert demands
    assert all(np.isfinite(demand.by_row_kwh(weather)).all() for demand in demands)
