"""Places: as people type them, and how far apart they lie."""

import re
import unicodedata
from urllib.parse import unquote

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError
from .series import Site

FAR_KM = 100
_EARTH_RADIUS_KM = 6371
_LONGEST_TEXT = 2000
_EXAMPLE = "Write latitude, then longitude, like 35.52, 35.79 or 35°31'N 35°47'E."
_NUMBER = r"[-+]?\d+(?:\.\d+)?"
# In a map's address the pin comes before the middle of the view.
_IN_ADDRESS = (
    rf"!3d({_NUMBER})!4d({_NUMBER})",
    rf"lat=({_NUMBER})&m?(?:lon|lng)=({_NUMBER})",
    rf"(?:@|geo:|[?&](?:q|ll|query|cp)=)({_NUMBER})[,~][ +]?({_NUMBER})",
    rf"map=[\d.]+/({_NUMBER})/({_NUMBER})",
)


def site_at(latitude: float, longitude: float, utc_offset_hours: float | None = None) -> Site:
    """Without a time zone, the whole hour nearest to the longitude's own."""
    if utc_offset_hours is None:
        utc_offset_hours = round(longitude / 15) if abs(longitude) <= 180 else 0
    return Site(latitude=latitude, longitude=longitude, utc_offset_hours=utc_offset_hours)


def place_label(site: Site) -> str:
    """'Kashan AP (33.90 N, 51.58 E)', or the coordinates alone."""
    north, east = "NS"[site.latitude < 0], "EW"[site.longitude < 0]
    coordinates = f"{abs(site.latitude):.2f} {north}, {abs(site.longitude):.2f} {east}"
    return f"{site.name} ({coordinates})" if site.name else coordinates


def distances_km(latitude: float, longitude: float, latitudes: ArrayLike, longitudes: ArrayLike) -> Floats:
    """Along the great circle, from one point to others."""
    one, other, across = np.radians(latitude), np.radians(latitudes), np.radians(np.subtract(longitudes, longitude))
    cosine = np.sin(one) * np.sin(other) + np.cos(one) * np.cos(other) * np.cos(across)
    return np.asarray(_EARTH_RADIUS_KM * np.arccos(np.clip(cosine, -1, 1)))


def distance_note(file_site: Site, model_site: Site) -> str | None:
    """A warning if the weather comes from more than FAR_KM away."""
    distance_km = distances_km(file_site.latitude, file_site.longitude, model_site.latitude, model_site.longitude)
    if distance_km <= FAR_KM:
        return None
    return (
        f"The weather is for {place_label(file_site)}, {distance_km:,.0f} km from the model's site at "
        f"{place_label(model_site)}. Sun and sky follow the weather file: load one from nearer the site."
    )


def zone_note(site: Site) -> str | None:
    """A warning if the time zone is further from the longitude's own than any country's is."""
    hours = abs((site.utc_offset_hours - site.longitude / 15 + 12) % 24 - 12)
    if hours <= 3.5:
        return None
    return (
        f"The time zone UTC{site.utc_offset_hours:+g} is {hours:.0f} hours off for {place_label(site)}. "
        "Check both: west is negative."
    )


def are_coordinates(text: str) -> bool:
    """Whether the text is meant as coordinates or a map's address, readable or not, and not as a name."""
    text = text[:_LONGEST_TEXT]
    is_address = any(re.search(pattern, unquote(text)) for pattern in (r"://|www\.", *_IN_ADDRESS))
    return is_address or bool(re.search(r"\d", text) and not re.search(r"[^\W\d_]{3}|[^\W\d_NSEWXY]{2}", _plain(text)))


def parse_coordinates(text: str) -> tuple[float, float]:
    """Latitude and longitude from decimal degrees, degrees with minutes and seconds, or a map's web address."""
    shown = text.strip()[:60]
    unreadable = InputError(f'"{shown}" cannot be read as coordinates. {_EXAMPLE}')
    if len(text) > _LONGEST_TEXT:
        raise unreadable
    pinned = next((match for pattern in _IN_ADDRESS if (match := re.search(pattern, unquote(text)))), None)
    halves = list(pinned.groups()) if pinned else _halves(_plain(text))
    angles = [angle for half in halves if (angle := _angle(half))]
    if len(halves) != 2 or len(angles) != 2:
        raise unreadable
    (first, first_axis), (second, second_axis) = angles
    if first_axis and first_axis == second_axis:
        raise InputError(f'"{shown}" gives two {first_axis}s. {_EXAMPLE}')
    swapped = first_axis == "longitude" or second_axis == "latitude"
    site = site_at(second, first) if swapped else site_at(first, second)
    return site.latitude, site.longitude


def _plain(text: str) -> str:
    """Upper case, with one-letter words (Y latitude, X longitude), decimal points, and spaces for units' signs."""
    text = re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", re.sub("[º˚]", "°", text))
    text = unicodedata.normalize("NFKC", text).upper().strip(" \t\r\n.")
    text = re.sub(r"LAT(?:ITUDE)?\b\.?", "Y", re.sub(r"(?:LON(?:G|GITUDE)?|LNG)\b\.?", "X", text))
    text = re.sub(r"(N)ORTH|(S)OUTH|(E)AST|(W)EST", lambda word: word[0][0], text)
    if "." not in text and not re.fullmatch(r"\W*\d+,\d+\W*", text):
        text = re.sub(r"(\d+),(\d+)", r"\1.\2", text)
    text = re.sub(r"(-?[\d.]+) ?°(?=[^°]*$)", r"|\1 ", text) if not re.search("[NSEWXY,;/]", text) else text
    return re.sub(r"DEG(?:REES)?|[^\w.,;/|+-]", " ", text).strip()


def _halves(text: str) -> list[str]:
    if "X" in text and "Y" in text:
        parts = re.split("(?=[XY])", re.sub("[,;/|]", " ", text))
    elif re.search(r"\w *[,;/|]", text):
        parts = re.split("[,;/|]", text)
    elif re.search("[NSEW]", text):
        parts = re.split("(?=[NSEW])" if text[0] in "NSEW" else "(?<=[NSEW])", text)
    else:
        words = text.split()
        middle = len(words) // 2
        parts = [] if len(words) % 2 else [" ".join(words[:middle]), " ".join(words[middle:])]
    return [part.strip() for part in parts if part.strip()]


def _angle(text: str) -> tuple[float, str] | None:
    """Signed degrees, and the axis if the text names it."""
    match = re.fullmatch(r"([XY]?) *([NSEW]?) *([-+]?) *((?:\d+ +){0,2}\d+(?:\.\d+)?) *([NSEW]?)", text)
    if not match or (match[2] and match[5]):
        return None
    parts, side = [float(part) for part in match[4].split()], match[2] or match[5]
    if any(part >= 60 for part in parts[1:]) or (match[3] == "-" and side in ("N", "E")):
        return None
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    letter = side or match[1]
    axis = "" if not letter else "latitude" if letter in "NSY" else "longitude"
    return -degrees if match[3] == "-" or side in ("S", "W") else degrees, axis
