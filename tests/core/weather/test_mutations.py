"""Damaged files either read as sound weather or are refused with InputError."""

import json
import random
import re

import numpy as np
import pytest
from station import SITE, epw_text, saved, table_text, truth
from sunclad.core import InputError
from sunclad.core.tables import read_series
from sunclad.core.weather.align import align
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.horizon import read_horizon
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.site import parse_coordinates

ROUNDS = 100
DAYS = truth().loc["2019-06-14":"2019-06-15"]
YEAR = clear_sky(SITE)
JUNK = [
    "",
    "nan",
    "inf",
    "-1",
    "0",
    "1e308",
    "9" * 30,
    "9999",
    "-999",
    "24:00",
    "1,5",
    '"',
    ";",
    "\n",
    "é",
    "²",
    "[]",
    "Feb",
    "31",
]


def body(columns, dates, stamp_min=-30):
    return table_text(DAYS, columns, stamp_min, dates).partition("\n")[2].replace('"', "")


def weather(path):
    found = read_weather(path, SITE)
    light = np.stack([found.ghi, found.dni, found.dhi])
    assert light.min() >= 0 and light.max() < 2500
    assert np.isfinite([found.temperature_c, found.wind_m_s, found.sun.altitude_deg]).all()
    assert (np.diff(found.times) > np.timedelta64(0)).all()


def series(path):
    found = read_series(path, "demand")
    assert not np.isinf(align(found, next(iter(found.columns)), YEAR)).any()


def coordinates(path):
    latitude, longitude = parse_coordinates(path.read_text("utf-8", "replace"))
    assert abs(latitude) <= 90 and abs(longitude) <= 180


PARTS = ["ghi", "dni", "dhi"]
HOURS = [
    {"time(UTC)": f"{row.Index:%Y%m%d:%H}00", "G(h)": row.ghi, "Gb(n)": row.dni, "Gd(h)": row.dhi}
    for row in DAYS.itertuples()
]
SAMPLES = {
    "epw": (weather, epw_text(DAYS)),
    "tmy3": (weather, '123456,"A",B,1,46,11,0\nDate,Time,GHI,DNI,DHI\n' + body(PARTS, "%m/%d/%Y,%H:%M")),
    "nsrdb": (
        weather,
        "Latitude,Longitude,Time Zone\n46,11,1\nYear,Month,Day,Hour,GHI\n" + body(["ghi"], "%Y,%m,%d,%H"),
    ),
    "pvgis": (
        weather,
        json.dumps(
            {"inputs": {"location": {"latitude": 46, "longitude": 11}}, "outputs": {"tmy_hourly": HOURS}}, indent=1
        ),
    ),
    "wea": (
        weather,
        "place A\nlatitude 46\nlongitude -11\ntime_zone -15\n" + body(["dni", "dhi"], "%m %d %H.5").replace(",", " "),
    ),
    "table": (weather, table_text(DAYS, dates="%Y-%m-%dT%H:%M+01:00")),
    "monthly": (weather, "month,GHI,Tmin,Tmax\n" + "".join(f"{month},50,3,12\n" for month in range(1, 13))),
    "demand": (series, "Datum;kW\n" + body(["ghi"], "%d %b %y %I:%M %p").replace(",", ";").replace(".", ",")),
    "horizon": (read_horizon, "A,H_hor\n" + "".join(f"{azimuth},5.5\n" for azimuth in range(-180, 181, 30))),
    "coordinates": (coordinates, "35°31'12.5\"N, 35°47'24\"E"),
}


def mutated(text, chance):
    for _ in range(chance.randint(1, 3)):
        kind = chance.randrange(5)
        pieces = text.splitlines(keepends=True) if kind < 2 else re.split(r"([^\w.])", text)
        pieces = pieces or [""]
        at = int(len(pieces) * chance.random() ** chance.choice([1, 3]))  # headers get more than their share
        if kind == 0:
            del pieces[at : at + chance.choice([1, 5, 1000])]
        elif kind == 1:
            pieces.insert(at, chance.choice(pieces))
        elif kind == 2:
            pieces = [chance.choice(JUNK) if piece == pieces[at] else piece for piece in pieces]
        else:
            pieces[at] = chance.choice(JUNK)
        text = "".join(pieces)
    content = bytearray(text.encode())
    if content and chance.random() < 0.2:
        content[chance.randrange(len(content))] = chance.randrange(256)
    return bytes(content[: chance.randrange(len(content) + 1)] if chance.random() < 0.1 else content)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES)
def test_mutations_raise_nothing_but_input_error(tmp_path, name):
    check, text = SAMPLES[name]
    check(saved(tmp_path, text))
    refused = 0
    for seed in range(ROUNDS):
        try:
            check(saved(tmp_path, mutated(text, random.Random(seed))))
        except InputError:
            refused += 1
    assert 0 < refused < ROUNDS
