from functools import cache

import numpy as np
import pandas as pd
import pvlib
import pytest
from station import perez_walls_kwh_m2, saved, table_text, walls_kwh_m2
from sunclad.core.weather.horizon import read_horizon
from sunclad.core.weather.monthly import year_from_monthly
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.series import Site
from sunclad.core.weather.site import site_at

# North, east, south and west by pvlib's Perez with the sun where the irradiance closes best, and what must be noted.
EPW_FILES = {
    "denver_tmy3": ((431, 1057, 1368, 965), []),
    "chicago_tmy3": ((425, 850, 1076, 826), []),
    "kashan_tmyx": ((484, 1112, 1415, 1094), []),
    "santiago_tmyx": ((1224, 1008, 474, 1054), []),
    "barrow_arctic_tmy3": ((326, 515, 726, 528), []),
    "zug_excel_mangled": ((383, 707, 859, 704), []),
    "pvgis_45N_8E": ((401, 872, 1252, 911), []),
    "zurich_2016_leap_missing": ((353, 705, 922, 697), ["25 min earlier", "count as dark", "wind speed"]),
    "guilford_30min": ((452, 1018, 1308, 1022), ["minutes mark the start"]),
}
# Their beam belongs to another sun. North, the mean of east and west, and south, with the sun where the GHI fits.
TWO_CLOCKS = {
    "mannheim_non_utf8": (369, 735, 923),
    "madrid_swec": (415, 940, 1167),
    "wichita_falls_tmy": (445, 990, 1227),
}
read = cache(read_weather)


@pytest.mark.parametrize("name", EPW_FILES)
def test_epw_files_give_their_walls_and_notes(data, name):
    weather = read(data(f"weather/{name}.epw"))
    walls, phrases = EPW_FILES[name]
    assert walls_kwh_m2(weather) == pytest.approx(walls, rel=0.02)
    assert len(weather.notes) == len(phrases)
    assert all(phrase in note for phrase, note in zip(phrases, weather.notes, strict=True))
    assert weather.span_label == "a year"


@pytest.mark.parametrize("name", TWO_CLOCKS)
def test_files_with_two_clocks_favour_neither_east_nor_west(data, name):
    weather = read(data(f"weather/{name}.epw"))
    north, east, south, west = walls_kwh_m2(weather)
    assert (north, (east + west) / 2, south) == pytest.approx(TWO_CLOCKS[name], rel=0.06)
    assert 0.85 < east / west < 1.18
    assert ["worked out anew" in note for note in weather.notes] == [True]


@pytest.mark.parametrize(
    "name", [name for name, (_, phrases) in EPW_FILES.items() if not phrases and "pvgis" not in name]
)
def test_clean_files_keep_every_value(data, name):
    path = data(f"weather/{name}.epw")
    weather = read(path)
    expected = np.loadtxt(path, delimiter=",", skiprows=8, usecols=(13, 14, 15, 6, 21), encoding="latin-1").T
    assert np.array_equal([weather.ghi, weather.dni, weather.dhi, weather.temperature_c, weather.wind_m_s], expected)
    assert np.array_equal(weather.hour, np.arange(8760) % 24 + 0.5)


@pytest.mark.parametrize(
    ("name", "twin", "tolerance"),
    [
        ("pvgis_tmy_45N_8E.csv", "pvgis_45N_8E.epw", 0.005),
        ("pvgis_tmy_45N_8E.json", "pvgis_45N_8E.epw", 0.005),
        ("chicago.wea", "chicago_tmy3.epw", 0.01),
    ],
)
def test_other_forms_of_a_year_agree_with_its_epw(data, name, twin, tolerance):
    weather, epw = read(data(f"weather/{name}")), read(data(f"weather/{twin}"))
    assert walls_kwh_m2(weather) == pytest.approx(walls_kwh_m2(epw), rel=tolerance)
    assert weather.hour == pytest.approx(epw.hour, abs=1 / 60)
    assert weather.notes == []
    assert weather.has_temperature == (not name.endswith(".wea"))


@pytest.mark.parametrize(
    ("name", "reader", "to_middle"),
    [("greensboro_tmy3.csv", pvlib.iotools.read_tmy3, "-30min"), ("phoenix_nsrdb_sam.csv", None, "0min")],
)
def test_tmy3_and_nsrdb_agree_with_pvlib(data, name, reader, to_middle):
    path = data(f"weather/{name}")
    if reader:
        frame, _ = reader(path)
    else:
        frame = pd.read_csv(path, skiprows=2).rename(columns=str.lower).rename(columns={"temperature": "temp_air"})
        frame.index = pd.DatetimeIndex(pd.to_datetime(frame.iloc[:, :5])).tz_localize("Etc/GMT+7")
    weather = read(path)
    expected = perez_walls_kwh_m2(frame.index + pd.Timedelta(to_middle), weather.site, frame.ghi, frame.dni, frame.dhi)
    assert walls_kwh_m2(weather) == pytest.approx(expected, rel=0.01)
    assert np.array_equal(weather.temperature_c, frame.temp_air)
    assert (weather.site.latitude, weather.site.elevation_m) == ((36.1, 273) if reader else (33.45, 358))
    assert weather.notes == []


def test_a_file_in_utc_takes_the_time_zone_of_a_site_near_by(data):
    path = data("weather/pvgis_tmy_45N_8E.csv")
    near, far = read(path, site_at(45.1, 8, 2)), read(path, site_at(35, 50, 3.5))
    assert (near.site.utc_offset_hours, far.site.utc_offset_hours, far.site.latitude) == (2, 1, 45)
    assert near.sun.altitude_deg == pytest.approx(far.sun.altitude_deg)


@pytest.mark.parametrize("name", ["denver_tmy3", "santiago_tmyx", "barrow_arctic_tmy3", "pvgis_45N_8E"])
def test_the_time_is_found_from_real_ghi_alone(data, tmp_path, name):
    full = read(data(f"weather/{name}.epw"))
    stamps = np.datetime64("2021-01-01T00:00") + np.arange(8760) * np.timedelta64(1, "h")
    text = "time,GHI\n" + "".join(f"{stamp},{ghi}\n" for stamp, ghi in zip(stamps, full.ghi, strict=True))
    assert abs(read_weather(saved(tmp_path, text), full.site).times[0] - full.times[0]) <= np.timedelta64(4, "m")


@pytest.mark.parametrize("columns", [["ghi"], ["ghi", "dni", "dhi"]])
@pytest.mark.parametrize("days", [7, 31])
def test_parts_of_a_sound_year_are_not_moved(data, tmp_path, days, columns):
    full = read(data("weather/chicago_tmy3.epw"))
    frame = pd.DataFrame({"ghi": full.ghi, "dni": full.dni, "dhi": full.dhi}, index=full.times)
    for first in range(0, 330 * 24, 44 * 24):
        part = frame.iloc[first : first + days * 24]
        assert read_weather(saved(tmp_path, table_text(part, columns)), full.site).times[0] == full.times[first]


def test_a_logger_with_gaps_and_no_beam(data):
    site = Site(latitude=47.874, longitude=11.728, utc_offset_hours=1, elevation_m=690)
    path = data("published/holzkirchen_measured.csv")
    weather, measured = read(path, site), pd.read_csv(path)
    assert len(weather.times) == len(measured)
    assert weather.span_label == "in 41 days"
    sums = measured[["north90", "east90", "south90", "west90"]].sum() / 6000
    assert walls_kwh_m2(weather) == pytest.approx(sums.to_numpy(), rel=0.07)


@pytest.mark.parametrize("name", ["denver_tmy3", "chicago_tmy3", "kashan_tmyx", "santiago_tmyx", "barrow_arctic_tmy3"])
def test_monthly_figures_alone_give_the_walls_within_8_percent(data, name):
    full = read(data(f"weather/{name}.epw"))
    made = year_from_monthly(full.site, np.bincount(full.month - 1, full.ghi) / 1000)
    assert walls_kwh_m2(made) == pytest.approx(EPW_FILES[name][0], rel=0.08)


def test_pvgis_horizon_is_turned_to_count_from_north(data):
    horizon = read_horizon(data("weather/pvgis_horizon_zinal.json"))
    altitude = dict(zip(horizon.azimuth_deg, horizon.altitude_deg, strict=True))
    assert (len(altitude), altitude[0], altitude[90], altitude[180]) == (48, 8.8, 26.7, 9.9)
