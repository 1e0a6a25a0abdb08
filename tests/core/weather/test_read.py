import json

import numpy as np
import pandas as pd
import pvlib
import pytest
from station import SITE, epw_text, saved, table_text, truth
from sunclad.core import InputError
from sunclad.core.dates import MONTH_DAYS
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.series import Site

JUNE = truth().loc["2019-06"]


def assert_true_to(weather, frame):
    assert np.array_equal(weather.times, frame.index)
    values = np.stack([weather.ghi, weather.dni, weather.dhi, weather.temperature_c, weather.wind_m_s], axis=1)
    assert values == pytest.approx(frame.iloc[:, :5].to_numpy(), abs=1e-6)


@pytest.mark.parametrize(("minutes", "year"), [(60, 2019), (60, 2016), (30, 2019)])
def test_epw_hourly_leap_and_half_hourly(tmp_path, minutes, year):
    frame = truth(minutes, year)
    weather = read_weather(str(saved(tmp_path, epw_text(frame, minutes=minutes), "any.name")))
    assert_true_to(weather, frame)
    assert (weather.notes, weather.span_label, weather.caveat, weather.site.name) == ([], "a year", "", "Testville")
    assert weather.ghi_kwh_m2 == pytest.approx(frame.ghi.sum() * minutes / 60_000)


@pytest.mark.parametrize("late_rows", [-7, 0, 3])
def test_mixed_source_years_shifted_over_new_year_group_by_month_and_day(tmp_path, late_rows):
    frame = truth(year=2021)
    frame[:] = np.roll(frame, late_rows, axis=0)
    frame["year"] = np.array([1988, 1996, 2004, 1975, 1999, 2000, 1981, 1981, 2012, 1990, 1991, 2008])[
        frame.index.month - 1
    ]
    weather = read_weather(saved(tmp_path, epw_text(frame)))
    assert weather.times[0] == frame.index[0] - pd.Timedelta(hours=late_rows)
    assert np.array_equal(weather.ghi, frame.ghi)
    assert np.array_equal(np.bincount(weather.month)[1:], np.array(MONTH_DAYS) * 24)
    assert set(np.bincount(weather.day_of_year)[1:]) == {24}


def test_part_of_a_year_is_labelled(tmp_path):
    weather = read_weather(saved(tmp_path, epw_text(JUNE)))
    assert weather.span_label == "in 30 days"
    assert "1 June to 30 June" in weather.notes[0]


def test_a_year_may_run_from_summer_to_summer(tmp_path):
    frame = pd.concat([truth(year=2019).loc["2019-07":], truth(year=2020).loc[:"2020-06"]])
    weather = read_weather(saved(tmp_path, table_text(frame)), SITE)
    assert_true_to(weather, frame)
    assert weather.notes == []


def test_a_logger_that_leaves_out_the_night_still_covers_a_year(tmp_path):
    frame = truth().query("ghi > 0")
    weather = read_weather(saved(tmp_path, table_text(frame)), SITE)
    assert_true_to(weather, frame)
    assert (weather.span_label, weather.notes) == ("a year", [])


@pytest.mark.parametrize("columns", [("ghi", "dni", "dhi"), ("ghi",)])
@pytest.mark.parametrize("stamp_min", [-30, 0, 30])
def test_a_table_may_stamp_start_middle_or_end(tmp_path, stamp_min, columns):
    frame = JUNE.iloc[5:]
    weather = read_weather(saved(tmp_path, table_text(frame, columns, stamp_min)), SITE)
    assert np.array_equal(weather.times, frame.index)
    assert not any("moved" in note for note in weather.notes)


def test_ghi_alone_is_split_as_pvlib_splits_it(tmp_path):
    frame = truth()
    weather = read_weather(saved(tmp_path, table_text(frame, ["ghi"])), SITE)
    expected = pvlib.irradiance.erbs(frame.ghi, frame.zenith, frame.index)
    assert weather.dhi == pytest.approx(expected.dhi.to_numpy(), abs=3)
    assert weather.dni.sum() == pytest.approx(expected.dni.sum(), rel=0.003)
    assert "Erbs" in weather.notes[0]
    assert "no air temperature" in weather.notes[1]
    assert not weather.has_temperature


@pytest.mark.parametrize("absent", ["ghi", "dni", "dhi"])
def test_a_missing_part_is_derived(tmp_path, absent):
    weather = read_weather(saved(tmp_path, table_text(JUNE, sorted({"ghi", "dni", "dhi"} - {absent}))), SITE)
    high = JUNE.zenith < 85
    assert getattr(weather, absent)[high] == pytest.approx(JUNE[absent][high].to_numpy(), abs=2)


@pytest.mark.parametrize("heading", ["direct", "Direct horizontal"])
def test_a_beam_on_the_horizontal_is_not_taken_for_dni(tmp_path, heading):
    frame = JUNE.assign(**{heading: JUNE.ghi - JUNE.dhi})
    weather = read_weather(saved(tmp_path, table_text(frame, ["ghi", heading, "dhi"])), SITE)
    assert weather.dni.sum() == pytest.approx(JUNE.dni.sum(), rel=0.005)


@pytest.mark.parametrize(
    ("heading", "per_w_m2"),
    [
        ("Globalstrahlung [J/cm²]", 0.18),
        ("Solar radiation (MJ/m2)", 0.0018),
        ("GHI kW/m2", 0.001),
        ("GlobHor Wh/m2", 0.5),
    ],
)
def test_units_in_headings(tmp_path, heading, per_w_m2):
    day = truth(30).loc["2019-06-14":"2019-06-16"]
    columns = {
        "Clearsky GHI": day.ghi * 1.1,
        heading: day.ghi * per_w_m2,
        "Dew point temperature": 1.0,
        "Temp (°F)": day.temperature * 1.8 + 32,
        "Wind direction": 180,
        "Wind (km/h)": 12.6,
    }
    weather = read_weather(saved(tmp_path, table_text(day.assign(**columns), columns, -15)), SITE)
    assert weather.ghi == pytest.approx(day.ghi.to_numpy())
    assert weather.temperature_c == pytest.approx(day.temperature.to_numpy())
    assert weather.wind_m_s == pytest.approx(3.5)


def test_a_table_may_name_its_own_site(tmp_path):
    head = "Station 12, June\nLatitude: 46.0 N\nLongitude,11\n# Time zone = UTC+1\n"
    weather = read_weather(saved(tmp_path, head + table_text(JUNE)), Site(latitude=0, longitude=0, utc_offset_hours=0))
    assert weather.site == SITE
    assert_true_to(weather, JUNE)


def test_nsrdb_in_utc_comes_back_in_local_time(tmp_path):
    head = "Source,City,Latitude,Longitude,Time Zone,Local Time Zone\nNSRDB,Trento,46,11,0,1\n"
    frame = truth().loc["2019-06-01 01:00":"2019-06-11 01:00"]
    text = table_text(frame, stamp_min=-60, dates="%Y,%m,%d,%H,%M").replace('"', "")
    weather = read_weather(saved(tmp_path, head + text.replace("time", "Year,Month,Day,Hour,Minute")))
    assert (weather.site.name, weather.site.utc_offset_hours) == ("Trento", 1)
    assert_true_to(weather, frame)


def test_an_epw_from_a_european_spreadsheet(tmp_path):
    text = epw_text(JUNE).replace(",", ";").replace(".", ",").replace("Testville", "Zürich")
    weather = read_weather(saved(tmp_path, text.replace("\n", ";;\r\n").encode("cp1252")))
    assert_true_to(weather, JUNE)
    assert (weather.site.name, weather.site.latitude) == ("Zürich", 46)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b" \r\n\r\n", "is empty"),
        (np.random.default_rng(0).bytes(5000), "not a text file"),
        (b"PK\x03\x04 and so on", "zip archive"),
        ("Dear colleague,\nthe weather is fine.\n", "no table"),
        (epw_text(JUNE)[:20_000], "cut short"),
        (epw_text(JUNE.iloc[:250]), "cut short"),
        (epw_text(JUNE)[:150], "cut short"),
        (epw_text(JUNE).partition("\n")[2], "LOCATION"),
        (epw_text(JUNE).replace("46.0", "95", 1), "Latitude cannot be 95"),
        (epw_text(JUNE).replace("46.0", "-46.0", 1), "more light than the sun"),
        (epw_text(JUNE).replace("2019,6,30,", "2019,6,31,"), "line 705: there is no 31 June"),
        (table_text(JUNE)[:-14], "cut short"),
        (table_text(JUNE, ["temperature"]), "no column of irradiance"),
        (table_text(JUNE.assign(ghi2=1), ["ghi", "ghi2"]).replace("ghi2", "GHI roof"), "could both be its GHI"),
        (table_text(JUNE.assign(ghi=JUNE.ghi / 1000), ["ghi"]), "too little for daylight"),
        (table_text(JUNE.assign(ghi=JUNE.ghi * 3.6), ["ghi"]), "more light than the sun"),
        (table_text(JUNE.assign(ghi=0), ["ghi"]), "no sunlight"),
        (table_text(JUNE.iloc[::3]), "every 3 hours"),
        (table_text(pd.concat([truth(year=2019), truth(year=2020)]), ["ghi"]), "one year or less"),
        ('{"outputs": {"tmy_hourly": [{"G(h)": 1', "cut short"),
        (json.dumps({"outputs": {"horizon_profile": []}}), "no typical year"),
    ],
    ids=lambda value: value if len(value) < 30 and isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_weather(saved(tmp_path, content, "site.dat"), SITE)
    assert "site.dat" in str(refusal.value)


def test_missing_huge_and_placeless_files(tmp_path):
    with (tmp_path / "huge.epw").open("wb") as file:
        file.truncate(10**9)
    cases = {
        tmp_path / "huge.epw": "1,000 MB, and the limit is",
        tmp_path / "absent.epw": "not found",
        tmp_path: "folder",
        "": "not been chosen",
        saved(tmp_path, "1\n" * 200_000, "long.csv"): "limit is 110,000",
        saved(tmp_path, table_text(JUNE)): "latitude and longitude",
    }
    for path, message in cases.items():
        with pytest.raises(InputError, match=message):
            read_weather(path)
