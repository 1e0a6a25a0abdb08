"""The files that the guards give to Sunclad. They are made without it, so that no change to it can move them."""

import numpy as np

LATITUDE, LONGITUDE, ZONE = 40.0, 18.0, 1
SITE = f"--lat {LATITUDE} --lon {LONGITUDE}"
SOUTH, EAST, NORTH, WEST, ROOF = OUTDOORS = range(5)
FACES = [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7), (3, 2, 1, 0)]


def corners(west=0, south=0, east=12, north=8, height=6):
    return [(x, y, z) for z in (0, height) for x, y in ((west, south), (east, south), (east, north), (west, north))]


def write_inputs(folder):
    (folder / "site.epw").write_text(_epw())
    (folder / "block.obj").write_text(_obj("Block", corners()))
    (folder / "neighbour.obj").write_text(_obj("Neighbour", corners(-4, -14, 8, -6, 9)))
    readings = [f"2021-07-17 {hour:02}:00,{max(0, 400 - 70 * abs(hour - 12))}" for hour in range(24)]
    (folder / "measured.csv").write_text("\n".join(["time,South wall", *readings]))


def _obj(name, points):
    """With Y up, as the format has it."""
    vertices = [f"v {x} {z} {-y}" for x, y, z in points]
    return "\n".join([f"o {name}", *vertices, *("f " + " ".join(str(at + 1) for at in face) for face in FACES), ""])


def _epw():
    """A sound year of bright and dull days, cold in winter and hot in summer."""
    day, hour = np.divmod(np.arange(8760), 24)
    cos_zenith = np.maximum(_cos_zenith(day, hour + 0.5), 0)
    clearness = np.array([1, 0.9, 0.1, 1, 0.5])[day % 5]
    dni = np.round(1100 * clearness * np.exp(-0.2 / np.maximum(cos_zenith, 1e-3)))
    dhi = np.round((330 - 210 * clearness) * cos_zenith**0.8)
    ghi = np.round(dhi + dni * cos_zenith)
    air = 17 - 11 * np.cos(2 * np.pi * (day - 20) / 365) - 4 * np.cos(2 * np.pi * (hour - 3) / 24)
    dates = (np.datetime64("2021-01-01") + day).tolist()
    rows = [
        f"2021,{date.month},{date.day},{end},60,-,{celsius:.1f},0,50,101325,0,0,0,{g:g},{n:g},{d:g},0,0,0,0,0,2"
        + ",0" * 13
        for date, end, celsius, g, n, d in zip(dates, hour + 1, air, ghi, dni, dhi, strict=True)
    ]
    location = f"LOCATION,Testville,-,-,made,0,{LATITUDE},{LONGITUDE},{ZONE},0"
    return "\n".join([location, "DATA PERIODS,1,1,Data,Friday,1/1,12/31", *rows])


def _cos_zenith(day, clock_hour):
    """By Spencer's (1971) series for the declination and the equation of time."""
    angle = 2 * np.pi * (day + (clock_hour - ZONE - 12) / 24) / 365
    waves = np.array([wave(turns * angle) for turns in (1, 2, 3) for wave in (np.cos, np.sin)])
    declination = 0.006918 + np.dot([-0.399912, 0.070257, -0.006758, 0.000907, -0.002697, 0.00148], waves)
    time_lead = 0.0000075 + np.dot([0.001868, -0.032077, -0.014615, -0.040849, 0, 0], waves)
    hour_angle = np.radians(15 * (clock_hour - ZONE - 12) + LONGITUDE) + time_lead
    latitude = np.radians(LATITUDE)
    return np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(hour_angle)
