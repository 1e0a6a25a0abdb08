import numpy as np
import pandas as pd
import pytest
from station import SITE, epw_text, saved, table_text, truth
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.series import Site

SYDNEY = Site(latitude=-33.9, longitude=151.2, utc_offset_hours=10)


@pytest.fixture
def june():
    return truth().loc["2019-06"].copy()


@pytest.fixture
def read(tmp_path):
    return lambda text, site=SITE: read_weather(saved(tmp_path, text), site)


@pytest.mark.parametrize("columns", [("ghi", "dni", "dhi"), ("ghi",), ("dni", "dhi")])
@pytest.mark.parametrize(("stamp_min", "said"), [(-450, "7 h later"), (90, "2 h earlier"), (-47, "min later")])
def test_a_wrong_clock_is_found_and_told(read, columns, stamp_min, said):
    frame = truth().iloc[12:]
    weather = read(table_text(frame, columns, stamp_min))
    assert abs(weather.times[0] - frame.index[0]) <= pd.Timedelta(minutes=1 if len(columns) == 3 else 3)
    assert said in weather.notes[0]


@pytest.mark.parametrize(("site", "zone"), [(SITE, "Europe/Rome"), (SYDNEY, "Australia/Sydney")])
@pytest.mark.parametrize("even_rows", [False, True])
def test_daylight_saving_is_undone(read, site, zone, even_rows):
    frame = truth(site=site)
    clock = (
        (frame.index - pd.Timedelta(hours=site.utc_offset_hours)).tz_localize("UTC").tz_convert(zone).tz_localize(None)
    )
    written = frame.set_axis(clock)
    if even_rows:
        written = written[~clock.duplicated()].reindex(frame.index).bfill().ffill()
    weather = read(table_text(written), site)
    assert np.array_equal(weather.times, frame.index)
    assert np.array_equal(weather.ghi, frame.ghi)
    assert ["daylight saving" in note for note in weather.notes] == [True]


@pytest.mark.parametrize("code", [9999, -999, np.nan])
def test_a_short_gap_is_filled(read, june, code):
    gap = (june.index.day == 10) & june.index.hour.isin([8, 9, 10])
    written = june.copy()
    written.loc[gap, ["ghi", "dni", "dhi", "temperature"]] = code
    weather = read(epw_text(written).replace("nan", ""))
    assert weather.ghi[gap] == pytest.approx(june.ghi[gap].to_numpy(), rel=0.04)
    assert weather.temperature_c[gap] == pytest.approx(june.temperature[gap].to_numpy(), abs=0.5)
    assert np.array_equal(weather.ghi[~gap], june.ghi[~gap])
    assert "filled: 3 hours, the first on 10 June" in weather.notes[0]


def test_a_long_gap_stays_dark_and_stands_beside_the_totals(read, june):
    gap = june.index.day.isin([10, 11, 12])
    written = june.copy()
    written.loc[gap, ["ghi", "dni", "dhi", "temperature"]] = -999
    weather = read(epw_text(written))
    assert not weather.ghi[gap].any()
    assert weather.temperature_c[gap] == pytest.approx(june.temperature[gap].to_numpy(), abs=0.3)
    assert "first on 10 June" in weather.notes[0]
    assert weather.caveat == "10% of the sunlight is missing"


def test_absent_rows_are_told(read, june):
    weather = read(table_text(june[~june.index.day.isin([10, 11, 12])]))
    assert "no rows for 72 hours" in weather.notes[0]
    assert weather.span_label == "in 27 days"


def test_blanks_and_sensor_drift_at_night_are_no_fault(read):
    frame = truth()
    written = frame.assign(ghi=frame.ghi.where(frame.zenith < 90), dhi=frame.dhi.where(frame.zenith < 90, -2))
    weather = read(table_text(written))
    assert np.array_equal([weather.ghi, weather.dhi], [frame.ghi, frame.dhi])
    assert weather.notes == []


def test_sun_at_night_is_dropped(read, june):
    weather = read(epw_text(june.assign(dni=june.dni.where(june.index.hour != 1, 500))))
    assert np.array_equal(weather.dni, june.dni)
    assert "at night, 15 kWh/m2" in weather.notes[0]


@pytest.mark.parametrize(("column", "value"), [("ghi", 2500), ("dni", 1600), ("dhi", -60)])
def test_an_impossible_value_is_flagged_and_mended(read, june, column, value):
    written = june.copy()
    written.loc["2019-06-05 12:30", column] = value
    weather = read(epw_text(written))
    assert getattr(weather, column) == pytest.approx(june[column].to_numpy(), abs=1)
    assert "Impossible irradiance" in weather.notes[0]
    assert "1 hour on 5 June" in weather.notes[0]


@pytest.mark.parametrize("code", [0, 9999])
def test_a_column_that_was_never_filled_in(read, june, code):
    weather = read(epw_text(june.assign(dni=code)))
    assert weather.dni.sum() == pytest.approx(june.dni.sum(), rel=0.005)
    assert "no DNI" in weather.notes[0]


def test_parts_that_do_not_add_up_are_flagged(read, june):
    assert any("GHI differs" in note for note in read(epw_text(june.assign(dni=june.dni * 0.6))).notes)


def test_a_year_too_dim_for_any_climate_is_flagged(read):
    frame = truth()
    assert any(
        "top of the atmosphere" in note for note in read(table_text(frame.assign(ghi=frame.ghi / 4), ["ghi"])).notes
    )
