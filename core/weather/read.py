"""Weather files."""

from pathlib import Path

import numpy as np

from ..dates import year_rows
from ..errors import InputError
from ..tables import read_text
from .series import Site, Weather


def read_weather(path: str | Path, site: Site | None = None) -> Weather:
    """An hourly EPW file."""
    lines = read_text(path, "weather").strip().split("\n")
    if not lines[0].startswith("LOCATION") or len(lines) != 8768:
        raise InputError(f"The weather file {Path(path).name} is not an hourly EPW file. Choose another.")
    head = lines[0].split(",")
    latitude, longitude, zone, elevation = map(float, head[6:10])
    site = Site(latitude=latitude, longitude=longitude, utc_offset_hours=zone, elevation_m=elevation, name=head[1])
    ghi, dni, dhi, temperature, wind = np.loadtxt(lines[8:], delimiter=",", usecols=(13, 14, 15, 6, 21)).T.copy()
    return Weather(site, year_rows(), 1.0, ghi, dni, dhi, temperature, wind, Path(path).name)
