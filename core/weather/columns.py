"""Which column of a table holds which quantity, and in what unit."""

import re

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..tables.grid import Table
from ..tables.numbers import numbers
from ..tables.spelling import words_of

# For each quantity, patterns from the surest to the loosest, matched against a heading's words.
_HEADINGS = {
    "GHI": (
        r"\b(ghi|g h|h h m|glob ?hor\w*|allsky sfc sw dwn)\b|global ?hori",
        r"\b(glob\w*|gh|shortwave|sw ?down|swd)\b",
        r"\b(solar|irradia\w*|radiation|radiacion|rayonnement|\w*strahlung|pyranometer|insolation|rad|flux)\b",
        r"\bw m ?2\b",
    ),
    "DNI": (r"\b(dni|gb n|bni|dn)\b|(dire[ck]t|beam) ?norm", r"\b(dire[ck]t\w*|beam|bhi|gb h|gb i)\b"),
    "DHI": (r"\b(dhi|gd h|df|dif|diff ?hor\w*)\b|diffuse ?hori", r"\b(dif+us\w*|diff)\b"),
    "temperature": (
        r"\b(t ?2m|tdry|t ?amb|t ?air|temp air|air ?t(c|emp\w*)|dry ?bulb\w*|lufttemperatur)\b",
        r"^(temperature?|temp)( 2m| c| f| k| deg ?\w)?$",
        r"\b(temp\w*|ta)\b|^t( [cfk])?$",
    ),
    "wind": (r"\b(ws ?10m|wspd|wind ?speed\w*|windgeschw\w*|wind ?vel\w*)\b", r"\b(ws|wind|vent|viento)\b"),
}
_OTHER = (
    r"\b(source|uncert\w*|flag|qc|quality|illum\w*|lux|lx|clear ?sky|clrsky|cs|tilt\w*|poa|plane of|"
    r"inclined|extraterr\w*|etrn?|toa|uv\w*|net|long ?wave|infrared|reflect\w*|zenith|azimuth|angle|elevation|time|"
    r"dew\w*|wet|module|cell|panel|soil|ground|gust|direction|std|units|min|max\w*|minimum|peak|fraction)\b"
)
# Watt-hours on a square metre in one of each unit. Longer names come first.
_ENERGY_WH_M2 = {"kwh": 1000, "mj": 1e6 / 3600, "kj": 1000 / 3600, "j cm": 1e4 / 3600, "wh": 1, "j": 1 / 3600}
_WIND_M_S = {"km ?h|kph": 1 / 3.6, "mph": 0.44704, "kn|kts?|knots": 0.514444}


def find_column(table: Table, quantity: str) -> int | None:
    """Refuses a table in which two columns have an equal claim."""
    words = [re.sub(r"\b\d+ min\b", "", words_of(name)) for name in table.names]
    others = [patterns for name, patterns in _HEADINGS.items() if name != quantity]
    for rank, pattern in enumerate(_HEADINGS[quantity]):
        rivals = "|".join([_OTHER, *(rival for patterns in others for rival in patterns[:rank])])
        found = [
            column for column, text in enumerate(words) if re.search(pattern, text) and not re.search(rivals, text)
        ]
        if len(found) > 1:
            first, second = (table.names[column] for column in found[:2])
            raise InputError(
                f'{table.label} is ambiguous: "{first}" and "{second}" could both be its {quantity}. Keep one.'
            )
        if found:
            return found[0]
    return None


def is_horizontal_beam(heading: str) -> bool:
    words = words_of(heading)
    return bool(re.search(r"hori|\b(bhi|gb h|direct radiation)\b", words)) and not re.search(_HEADINGS["DNI"][0], words)


def energy_wh_m2(heading: str) -> float | None:
    """Watt-hours on a square metre in the heading's unit, if that is one of energy."""
    words = words_of(heading)
    return next(
        (size for unit, size in _ENERGY_WH_M2.items() if re.search(rf"\b{unit}( ?m ?2|2| m| sqm|\b)", words)), None
    )


def irradiance_w_m2(table: Table, column: int, step_hours: float) -> Floats:
    values, name = numbers(table, column), table.names[column]
    energy = energy_wh_m2(name)
    if energy is None and not re.search(r"\bkw( ?m ?2)?\b", words_of(name)):
        return values
    gap_codes = (
        np.isin(np.abs(values), (999, 999.9, 9999)) if (energy or 1000) > 100 else np.isin(values, (-999, -9999, 9999))
    )
    return np.where(gap_codes, np.nan, values * (1000 if energy is None else energy / step_hours))


def temperature_c(table: Table, column: int) -> Floats:
    values, words = numbers(table, column), words_of(table.names[column])
    if re.search(r"\b(f|degf|fahrenheit)\b", words):
        return (values - 32) / 1.8
    return values - 273.15 if np.mean((values > 180) & (values < 340)) > 0.5 else values


def wind_m_s(table: Table, column: int) -> Floats:
    words = words_of(table.names[column])
    return numbers(table, column) * next(
        (size for unit, size in _WIND_M_S.items() if re.search(rf"\b({unit})\b", words)), 1
    )
