"""The site that a file names above its table."""

import re

from ..errors import InputError
from ..tables.grid import Table
from ..tables.numbers import lone_number
from ..tables.spelling import plain
from .series import Site
from .site import distance_note, site_at

_KEYS = {
    "latitude": r"lat|latitude|breitengrad",
    "longitude": r"lon|long|lng|longitude|langengrad",
    "elevation": r"elev|elevation|site elevation|altitude",
    "zone": r"tz|time ?zone|utc offset",
    "local_zone": r"local time zone",
    "offset": r"irradiance time offset",
}


def table_site(table: Table, given: Site | None) -> Site:
    """The table's own site, else the given one, whose time zone also serves a table from near by that names none."""
    if station := tmy3_station(table):
        zone, latitude, longitude, elevation = map(lone_number, station[3:7])
        return site_from(table.label, latitude, longitude, zone, elevation, station[1])
    figures = stated_figures(table)
    if not {"latitude", "longitude"} & figures.keys():
        if given is None:
            raise InputError(
                f"{table.label} does not say where it is from. Enter the site's latitude and longitude, "
                'or add lines like "Latitude: 35.52" and "Longitude: 35.79" above the table.'
            )
        return given
    zone = figures.get("local_zone", figures.get("zone"))
    site = site_from(
        table.label, figures.get("latitude"), figures.get("longitude"), zone, figures.get("elevation"), _city(table)
    )
    if zone is None and given and not distance_note(site, given):
        return site.model_copy(update={"utc_offset_hours": given.utc_offset_hours})
    return site


def tmy3_station(table: Table) -> list[str] | None:
    """Number, name, state, zone, latitude, longitude and elevation."""
    has_tmy3_headings = plain(table.names[0]).startswith("date (mm/dd/yyyy)")
    for row in (row for row in table.preamble[:60] if len(row) >= 7):
        # Converters write any number, or none, and a comma in the name moves the figures on.
        for at in range(3, min(len(row) - 3, 6)):
            zone, latitude, longitude = map(lone_number, row[at : at + 3])
            fits = row[0].strip().isdigit() and could_be_site(latitude, longitude, zone)
            if (fits or has_tmy3_headings) and None not in (zone, latitude, longitude):
                return None if "latitude" in stated_figures(table) else [*row[:3], *row[at : at + 4]]
        if re.fullmatch(r"\d{6}", row[0].strip()):
            return row
    return None


def could_be_site(latitude: float | None, longitude: float | None, zone: float | None) -> bool:
    """Whether the zone is within four hours of the longitude's own, as every real one is."""
    if latitude is None or longitude is None or zone is None:
        return False
    return abs(latitude) <= 90 and abs(zone) <= 14 and abs((zone - longitude / 15 + 12) % 24 - 12) <= 4


def stated_figures(table: Table) -> dict[str, float]:
    """Figures named as in 'Latitude: 45.0', in the next cell, or in the cell below, as NSRDB and SAM have them."""
    rows = [[cell.strip() for cell in row] for row in table.preamble[:60]]
    figures: dict[str, float] = {}
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        for column, cell in enumerate(row):
            name, _, inline = re.sub(r"\(.*?\)", "", plain(cell[:100])).replace("=", ":").partition(":")
            key = next(
                (key for key, pattern in _KEYS.items() if re.fullmatch(pattern, name.replace("_", " ").strip("# "))),
                None,
            )
            if key is None:
                continue
            if (
                inline
                and table.separator == ","
                and "." not in inline
                and "".join(row[column + 1 : column + 2]).isdigit()
            ):
                inline += f",{row[column + 1]}"  # a decimal comma taken for a separator
            for text in (inline, *row[column + 1 : column + 2], *below[column : column + 1]):
                if (value := _signed(text)) is not None:
                    figures.setdefault(key, value)
                    break
    return figures


def site_from(
    label: str,
    latitude: float | None,
    longitude: float | None,
    zone: float | None,
    elevation: float | None,
    name: str = "",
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


def _city(table: Table) -> str:
    for row, below in zip(table.preamble[:60], table.preamble[1:], strict=False):
        for name, value in zip(row, below, strict=False):
            if name.strip().lower() == "city":
                return value
    return ""


def _signed(text: str) -> float | None:
    """'45.0', '33.4 S' or 'UTC-7'."""
    match = re.fullmatch(r"(?:utc|gmt)?\s*([-+]?[\d.,]+)\s*°?\s*([nsewm]?)", plain(text[:40]))
    value = lone_number(match[1]) if match else None
    return -abs(value) if match and value and match[2] in ("s", "w") else value
