"""A made-up weather station whose true values come from pvlib, and the files it might write."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib
from sunclad.core.weather.series import Site

SITE = Site(latitude=46.0, longitude=11.0, utc_offset_hours=1)


@cache
def _year(minutes, year, site):
    step = pd.Timedelta(minutes=minutes)
    middles = pd.date_range(f"{year}-01-01", f"{year + 1}-01-01", freq=step, inclusive="left") + step / 2
    utc = (middles - pd.Timedelta(hours=site.utc_offset_hours)).tz_localize("UTC")
    zenith = pvlib.solarposition.get_solarposition(utc, site.latitude, site.longitude).apparent_zenith.to_numpy()
    cosine = np.maximum(np.cos(np.radians(zenith)), 0)
    clear = np.random.default_rng(1).uniform(0, 1, 367)[middles.dayofyear]
    dni = np.round(1000 * clear * np.exp(-0.14 / np.maximum(cosine, 1e-3)))
    dhi = np.round((300 - 190 * clear) * cosine**0.8)
    warmth = 12 - 10 * np.cos(middles.dayofyear / 58.1) - 5 * np.cos((middles.hour - 3) / 3.82)
    columns = {"ghi": np.round(dhi + dni * cosine, 1), "dni": dni, "dhi": dhi, "temperature": np.round(warmth, 1)}
    return pd.DataFrame({**columns, "wind": 3.5, "zenith": zenith}, index=middles)


def truth(minutes=60, year=2019, site=SITE):
    """A year, indexed by the middle of each interval in standard time."""
    return _year(minutes, year, site).copy()


def table_text(frame, columns=("ghi", "dni", "dhi", "temperature", "wind"), stamp_min=-30, dates="%Y-%m-%d %H:%M"):
    """`stamp_min` is how long after mid-interval each time is written."""
    written = frame[list(columns)].set_axis((frame.index + pd.Timedelta(minutes=stamp_min)).strftime(dates))
    return written.to_csv(index_label="time", lineterminator="\n")


def epw_text(frame, site=SITE, minutes=60):
    head = [
        f"LOCATION,Testville,-,-,made,0,{site.latitude},{site.longitude},{site.utc_offset_hours},0",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
        'COMMENTS 1,"an unclosed quotation',
        "COMMENTS 2,",
        f"DATA PERIODS,1,{60 // minutes},Data,Sunday,1/1,12/31",
    ]
    years = frame.get("year", frame.index.year)
    rows = [
        f"{year},{row.Index.month},{row.Index.day},{row.Index.hour + 1},{row.Index.minute + minutes // 2},?9?9,"
        f"{row.temperature},0,50,99000,0,0,300,{row.ghi},{row.dni},{row.dhi},0,0,0,0,180,{row.wind}" + ",9" * 13
        for year, row in zip(years, frame.itertuples(), strict=True)
    ]
    return "\n".join(head + rows) + "\n"


def saved(folder, content, name="weather.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def perez_walls_kwh_m2(times_utc, site, ghi, dni, dhi, step_hours=1):
    """North, east, south and west, with pvlib's own sun."""
    sun = pvlib.solarposition.get_solarposition(times_utc, site.latitude, site.longitude, site.elevation_m)
    top = pvlib.irradiance.get_extra_radiation(times_utc).to_numpy()
    sky = (
        sun.apparent_zenith.to_numpy(),
        sun.azimuth.to_numpy(),
        np.asarray(dni),
        np.asarray(ghi),
        np.asarray(dhi),
        top,
    )
    walls = [
        pvlib.irradiance.get_total_irradiance(90, azimuth, *sky, albedo=0.2, model="perez")["poa_global"]
        for azimuth in (0, 90, 180, 270)
    ]
    return np.nansum(walls, axis=1) * step_hours / 1000


def walls_kwh_m2(weather):
    utc = (pd.DatetimeIndex(weather.times) - pd.Timedelta(hours=weather.site.utc_offset_hours)).tz_localize("UTC")
    return perez_walls_kwh_m2(utc, weather.site, weather.ghi, weather.dni, weather.dhi, weather.step_hours)
