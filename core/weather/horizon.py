"""The far horizon, from PVGIS or a plain table."""

import re
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..settings import Horizon
from ..tables.grid import Table, parse_table
from ..tables.numbers import holds_numbers
from ..tables.stamps import whole_column
from ..tables.text import file_label, read_text
from .columns import words_of
from .pvgis import is_json, pvgis_table

_MAX_POINTS = 3601
_WIDEST_GAP_DEG = 120


def read_horizon(path: str | Path) -> Horizon:
    """PVGIS's JSON or CSV, a table of azimuth and altitude, or one column of altitudes clockwise from north.

    Azimuths count from south, west positive, where any is negative, as in PVGIS; otherwise clockwise from north.
    """
    text, label = read_text(path, "horizon"), file_label(path, "horizon")
    table = pvgis_table(text, label, "horizon_profile", "horizon") if is_json(text) else parse_table(text, label)
    if not 4 <= len(table.rows) <= _MAX_POINTS:
        raise InputError(
            f"{label} has {len(table.rows):,} rows, and a horizon needs 4 to {_MAX_POINTS:,}. Check the file."
        )
    azimuth, altitude = _angles(table)
    azimuth, first = np.unique(azimuth % 360, return_index=True)
    if np.diff(azimuth, append=azimuth[0] + 360).max() > _WIDEST_GAP_DEG:
        raise InputError(
            f"{label} does not go all the way round. "
            f"Give an altitude at least every {_WIDEST_GAP_DEG} degrees, 0 where it is open."
        )
    return Horizon(azimuth_deg=tuple(azimuth.tolist()), altitude_deg=tuple(np.maximum(altitude[first], 0).tolist()))


def _angles(table: Table) -> tuple[Floats, Floats]:
    filled = [column for column in range(len(table.names)) if holds_numbers(table, column)]
    if len(filled) == 1:
        return np.linspace(0, 360, len(table.rows), endpoint=False), whole_column(table, filled[0], -10, 90)

    def named(pattern: str) -> list[int]:
        return [column for column in filled if re.match(pattern, words_of(table.names[column]))]

    azimuths = named(r"a$|a deg|az|bearing|direction") or filled[:1]
    altitudes = named(r"h hor|h$|alt|elev|height|horizon") or [column for column in filled if column not in azimuths]
    if not altitudes or (len(altitudes) > 1 and len(filled) != 6):  # PVGIS's bare output has six columns
        raise InputError(f"{table.label} holds no horizon. Give two columns, azimuth and altitude, in degrees.")
    azimuth = whole_column(table, azimuths[0], -180, 360)
    return azimuth + (180 if azimuth.min() < 0 else 0), whole_column(table, altitudes[0], -10, 90)
