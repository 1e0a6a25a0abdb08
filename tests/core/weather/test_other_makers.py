"""Horizons and weather as other programs write them."""

import numpy as np
import pytest
from station import SITE, epw_text, saved, truth
from sunclad.core import InputError
from sunclad.core.weather.horizon import read_horizon
from sunclad.core.weather.read import read_weather

JUNE = truth().iloc[24 * 160 : 24 * 170]
SIGNED = "-180 2\n-90 5\n0 25\n90 8\n"


def north_east_south_west(path, latitude=45):
    horizon = read_horizon(path).at(latitude)
    return np.interp([0, 90, 180, 270], horizon.azimuth_deg, horizon.altitude_deg).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "horizon_azimuth,horizon_elevation\n0,2\n90,5\n180,25\n270,8\n",
        ",horizon_elevation,horizon_azimuth\n0,2,0\n1,5,90\n2,25,180\n3,8,270\n",
        "Direction,Angle\nS,25\nW,8\nN,2\nE,5\n",
        "South 25°\nSouth-West 9°\nWest 8°\nNorth 2°\nEast 5°\n",
        "Richtung;Höhe\nSüd;25\nWest;8\nNord;2\nNNO;3,5\nO;5\n",
        "S;25\nSO;9\nO;8\nN;2\nE;5\n",
        "Zuid,25\nWest,8\nNoord,2\nOost,5\n",
        "sur,25\noeste,8\nnoroeste,1\nnorte,2\neste,5\n",
        "E,S,W,N\n5,25,8,2\n",
        "Point,Distance (km),Altitude\nS,1,25\nW,3,8\nN,9,2\nE,4,5\n",
        "Azimuth (0 = south),Altitude\n0,25\n90,8\n180,2\n270,5\n",
        "Azimuth (North=0),Altitude\n-90,8\n0,2\n90,5\n180,25\n",
        "Compass Heading (0-360),Southerly Azimuth,Elevation\n0,-180,2\n90,-90,5\n180,0,25\n270,90,8\n",
    ],
    ids=range(13),
)
@pytest.mark.parametrize("latitude", [45, -33])
def test_horizons_that_name_their_directions(tmp_path, text, latitude):
    assert north_east_south_west(saved(tmp_path, text), latitude) == [2, 5, 25, 8]


@pytest.mark.parametrize(("name", "title"), [("hill.HOR", ""), ("hill.csv", "Horizon from PVsyst\n")])
def test_pvsyst_counts_from_the_equator_with_east_negative(tmp_path, name, title):
    path = saved(tmp_path, title + SIGNED, name)
    assert north_east_south_west(path, 45) == [2, 5, 25, 8]
    assert north_east_south_west(path, -33) == [25, 5, 2, 8]


def test_pvgis_counts_from_south_everywhere(tmp_path):
    assert north_east_south_west(saved(tmp_path, "A H_hor\n" + SIGNED, "hill.hor"), -33) == [2, 5, 25, 8]


def test_an_unknown_direction_is_not_passed_over(tmp_path):
    with pytest.raises(InputError, match='line 3: "Hill" is not a direction'):
        read_horizon(saved(tmp_path, "S,25\nW,8\nHill,2\nE,5\n"))


FIGURES = f"{SITE.latitude},{SITE.longitude},{SITE.utc_offset_hours},120"


@pytest.mark.parametrize("before", ["Town,-,XXX,Own,000000", "Town, Old,-,XXX,Own,000000", "Town, Old,-,XXX,Own,-"])
@pytest.mark.parametrize("after", ["", ",Cfb", ",4,1,2,3", ",,,"])
def test_an_epws_site_among_extra_fields(tmp_path, before, after):
    text = f"LOCATION,{before},{FIGURES}{after}\n" + epw_text(JUNE.iloc[:24]).split("\n", 1)[1]
    site = read_weather(saved(tmp_path, text)).site
    assert f"{site.latitude},{site.longitude},{site.utc_offset_hours},{site.elevation_m:g}" == FIGURES


@pytest.mark.parametrize("station", ["0,Town,NA", "12,Town, Old,NA", ",Town,", "KXYZ,Town,NA", "7234560,Town,NA"])
def test_a_tmy3_file_keeps_its_site_whatever_its_number(tmp_path, station):
    head = (
        f"{station},{SITE.utc_offset_hours},{SITE.latitude},{SITE.longitude},120\nDate (MM/DD/YYYY),Time (HH:MM),GHI\n"
    )
    rows = "".join(f"{t:%m/%d/%Y},{t.hour + 1:02}:00,{ghi:.0f}\n" for t, ghi in JUNE.ghi.items())
    site = read_weather(saved(tmp_path, head + rows), SITE.model_copy(update={"latitude": 10})).site
    assert (site.latitude, site.longitude, site.elevation_m) == (SITE.latitude, SITE.longitude, 120)


@pytest.mark.parametrize(
    ("clock", "unit", "per_w_m2"), [("LST", "Wh/m^2", 1), ("UTC", "MJ/hr", 0.0036), ("UTC", "kW-hr/m^2", 0.001)]
)
def test_nasa_power(tmp_path, clock, unit, per_w_m2):
    lines = [
        "-BEGIN HEADER-",
        "NASA/POWER Source Native Resolution Hourly Data",
        f"Dates (month/day/year): 06/10/2021 through 06/19/2021 in {clock}",
        f"Location: latitude  {SITE.latitude}   longitude {SITE.longitude}",
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 221.5 meters",
        *(f"{code}     Shortwave Irradiance ({unit})" for code in ("CLRSKY_SFC_SW_DWN", "ALLSKY_SFC_SW_DWN")),
        f"ALLSKY_SFC_SW_DIFF    Shortwave Diffuse Irradiance ({unit})",
        "-END HEADER-",
        "YEAR,MO,DY,HR,CLRSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DIFF,T2MDEW,T2M,WS2M,WS10M",
    ]
    times = JUNE.index - np.timedelta64(round(SITE.utc_offset_hours) if clock == "UTC" else 0, "h")
    for t, ghi, dhi in zip(times, JUNE.ghi * per_w_m2, JUNE.dhi * per_w_m2, strict=True):
        lines.append(f"{t.year},{t.month},{t.day},{t.hour},9,{ghi:.5f},{dhi:.5f},3,21.5,1,4")
    weather = read_weather(saved(tmp_path, "\n".join(lines)))
    assert (weather.site.latitude, weather.site.elevation_m) == (SITE.latitude, 221.5)
    assert (weather.hour[0], weather.temperature_c[0], weather.wind_m_s[0]) == (0.5, 21.5, 4)
    np.testing.assert_allclose(weather.ghi, JUNE.ghi, atol=0.1)
    assert weather.dni.sum() == pytest.approx(JUNE.dni.sum(), rel=0.02)
