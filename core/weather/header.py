"""The site that a file names above its table."""

import re

from ..errors import InputError
from ..tables.numbers import lone_number
from ..tables.spelling import plain
from .series import Site
from .site import site_at

_KEYS = {
    "latitude": r"lat|latitude|breitengrad",
    "longitude": r"lon|long|lng|longitude|langengrad",
    "elevation": r"elev|elevation|site elevation|altitude",
    "zone": r"tz|time ?zone|utc offset",
    "local_zone": r"local time zone",
    "offset": r"irradiance time offset",
}


def stated_figures(preamble: list[list[str]], separator: str) -> dict[str, float]:
    """Figures named as in 'Latitude: 45.0', in the next cell, or in the cell below, as NSRDB and SAM have them."""
    rows = [[cell.strip() for cell in row] for row in preamble[:60]]
    figures: dict[str, float] = {}
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        for column, cell in enumerate(row):
            name, _, inline = re.sub(r"\(.*?\)", "", plain(cell[:100])).replace("=", ":").partition(":")
            key = next((key for key, pattern in _KEYS.items() if re.fullmatch(pattern, name.replace("_", " ").strip("# "))), None)
            if key is None:
                continue
            if inline and separator == "," and "." not in inline and "".join(row[column + 1 : column + 2]).isdigit():
                inline += f",{row[column + 1]}"  # a decimal comma taken for a separator
            for text in (inline, *row[column + 1 : column + 2], *below[column : column + 1]):
                if (value := _signed(text)) is not None:
                    figures.setdefault(key, value)
                    break
    return figures


def site_from(
    label: str, latitude: float | None, longitude: float | None, zone: float | None, elevation: float | None, name: str = ""
) -> Site:
    """With no zone, the longitude's own; with no believable elevation, sea level."""
    if latitude is None or longitude is None:
        raise InputError(f"{label} has no readable latitude and longitude at its top. Download it again.")
    name = " ".join(name.strip('" ').split())[:80]
    try:
        place = site_at(latitude, longitude - 360 if 180 < longitude <= 360 else longitude, zone)
    except InputError as error:
        raise InputError(f"{label} names an impossible site. {error}") from None
    height = elevation if elevation is not None and -500 <= elevation <= 9000 else 0.0
    return place.model_copy(update={"elevation_m": height, "name": "" if name.lower() in ("-", "unknown") else name})


def _signed(text: str) -> float | None:
    """'45.0', '33.4 S' or 'UTC-7'."""
    match = re.fullmatch(r"(?:utc|gmt)?\s*([-+]?[\d.,]+)\s*°?\s*([nsewm]?)", plain(text[:40]))
    value = lone_number(match[1]) if match else None
    return -abs(value) if match and value and match[2] in ("s", "w") else value
