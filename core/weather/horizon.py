"""The far horizon, from PVGIS, PVsyst, pvlib or a plain table."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..settings import Horizon
from ..tables.grid import Table, parse_table
from ..tables.numbers import holds_numbers
from ..tables.spelling import plain, words_of
from ..tables.stamps import whole_column
from ..tables.text import file_label, read_text
from .compass import compass_deg
from .pvgis import is_json, pvgis_table

Origin = Literal["north", "north, west positive", "south", "equator"]

_MAX_POINTS = 3601
_WIDEST_GAP_DEG = 120
# From the surest heading to the loosest.
_AZIMUTH = (r"compass|bearing", r"^a( deg\w*)?$|\b(az|acimut)|direc[tc]ion|richtung")
_ALTITUDE = (r"^h hor|^h( deg\w*)?$|\b(alt|elev|height|hauteur|hoogte)|hoe?he", r"horizon|angle|winkel")
_STATED_ZERO = re.compile(
    r"(?<![\d.-])0 ?(?:°|deg\w*)? ?(?:=|is) ?(n|s|north|south)\b|\b(n|s|north|south) ?= ?0(?!\.?\d)|from (north|south)"
)
_EAST_IS_NEGATIVE = re.compile(r"-90 ?°? ?= ?e|\be(ast)? ?= ?-90|(anti|counter)-?clockwise")


def read_horizon(path: str | Path) -> Horizon:
    """PVGIS's JSON or CSV, a table of directions and altitudes, or one column of altitudes clockwise from north.

    Call `at` on the result before using it, since PVsyst's azimuths depend on the hemisphere.
    """
    text, label = read_text(path, "horizon"), file_label(path, "horizon")
    if is_json(text):
        table = pvgis_table(text, label, "horizon_profile", "horizon")
    else:
        table = _upright(parse_table(re.sub(r"(?<=\d) ?[°º]", "", text), label))
    if not 4 <= len(table.rows) <= _MAX_POINTS:
        raise InputError(
            f"{label} has {len(table.rows):,} rows, and a horizon needs 4 to {_MAX_POINTS:,}. Check the file."
        )
    azimuth, altitude, heading = _angles(table)
    origin = "north" if heading is None else _origin(azimuth, heading, text, Path(path).suffix)
    azimuth = {"north": azimuth, "north, west positive": -azimuth}.get(origin, azimuth + 180)
    azimuth, first = np.unique(azimuth % 360, return_index=True)
    if np.diff(azimuth, append=azimuth[0] + 360).max() > _WIDEST_GAP_DEG:
        raise InputError(
            f"{label} does not go all the way round. "
            f"Give an altitude at least every {_WIDEST_GAP_DEG} degrees, 0 where it is open."
        )
    return Horizon(
        azimuth_deg=tuple(azimuth.tolist()),
        altitude_deg=tuple(np.maximum(altitude[first], 0).tolist()),
        from_equator=origin == "equator",
    )


def _upright(table: Table) -> Table:
    """One row under the points of the compass becomes a row for each."""
    if len(table.rows) > 1:
        return table
    rows = [list(pair) for pair in zip(table.names, table.rows[0], strict=False) if compass_deg([pair[0]]) is not None]
    return replace(table, names=["direction", "altitude"], rows=rows, lines=table.lines * len(rows)) if rows else table


def _angles(table: Table) -> tuple[Floats, Floats, str | None]:
    """Azimuths, altitudes, and the azimuths' heading where the file gives them as numbers."""
    columns = range(len(table.names))
    filled = [column for column in columns if holds_numbers(table, column)]
    azimuths = _named(table, _AZIMUTH, filled)
    points = next((found for column in columns if (found := compass_deg(table.cells(column))) is not None), None)
    others = [column for column in filled if column not in azimuths]
    is_title = table.separator == " " and not azimuths  # whose words only look like headings
    altitudes = [] if is_title else _named(table, _ALTITUDE, others)
    by_points = points is not None and not azimuths and (len(filled) == 1 or bool(altitudes))
    if not (azimuths or by_points or len(filled) == 1):
        azimuths = [column for column in filled if column not in altitudes][:1] or filled[:1]
    altitudes = [column for column in altitudes or others if column not in azimuths]
    if not altitudes or (len(altitudes) > 1 and len(filled) != 6):  # PVGIS's bare output has six columns
        raise InputError(f"{table.label} holds no horizon. Give two columns, azimuth and altitude, in degrees.")
    altitude = whole_column(table, altitudes[0], -10, 90)
    if azimuths:
        return whole_column(table, azimuths[0], -180, 360), altitude, table.names[azimuths[0]]
    if points is not None:
        return points, altitude, None
    _check_only_altitudes(table, altitudes[0])
    return np.linspace(0, 360, len(table.rows), endpoint=False), altitude, None


def _named(table: Table, patterns: tuple[str, ...], columns: list[int]) -> list[int]:
    found = ([column for column in columns if re.search(each, words_of(table.names[column]))] for each in patterns)
    return next(filter(None, found), [])


def _check_only_altitudes(table: Table, altitudes: int) -> None:
    """A lost row would turn all after it, and words before the altitudes are meant as directions."""
    if table.notes:
        raise InputError(f"{table.label} has a line among its altitudes that is no number. Correct or remove it.")
    if _named(table, _AZIMUTH, list(range(altitudes))) and not any(table.cells(0)):
        raise InputError(f"{table.label} has no values under {table.names[0]}. Add the directions.")
    for column in range(altitudes):
        for row, cell in enumerate(table.cells(column)):
            if cell and compass_deg([cell]) is None:
                raise table.refuse(row, f'"{cell[:30]}" is not a direction. Write it like NE or SSW, or in degrees.')
        if any(cells := table.cells(column)):
            raise table.refuse(cells.index("") if "" in cells else 0, "a direction is missing. Write it like NE.")


def _origin(azimuth: Floats, heading: str, text: str, ending: str) -> Origin:
    """Where azimuth 0 is: as the file says, or else by its maker's habit."""
    remarks = plain(text[:3000] + text[-1000:])
    for words in (plain(heading), remarks):
        if stated := _STATED_ZERO.search(words):
            if (stated[1] or stated[2] or stated[3]).startswith("s"):
                return "south"
            return "north, west positive" if _EAST_IS_NEGATIVE.search(words) else "north"
    if azimuth.min() >= 0:
        return "north"
    is_pvsyst = ending.lower() == ".hor" or re.search(r"pvsyst|meteonorm|azimuth\W+(deg\w*\W+)?height", remarks)
    return "equator" if is_pvsyst and "h_hor" not in remarks else "south"
