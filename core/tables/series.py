"""A table of values in time, such as demand or measured irradiance."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..dates import Times
from ..errors import InputError
from .grid import parse_table
from .numbers import holds_numbers, numbers
from .text import file_label, read_text
from .timeline import Timeline, absent_note, find_timeline

_GAP_CODES = (-9999, -9999.9, -999, -999.9, -9900, -7999, -6999)
_HIGH_GAP_CODES = (9999, 9999.9, 99999, 999999)


@dataclass(frozen=True, eq=False)
class Series:
    times: Times  # mid-interval, ascending
    step_hours: float
    columns: dict[str, Floats]  # by heading; NaN where a value is missing
    notes: list[str] = field(default_factory=list)
    utc_offset_hours: float | None = None  # None: the site's standard time


def read_series(path: str | Path, what: str) -> Series:
    """Every column of numbers in a table with times or a whole year of rows. `what` names the file in messages."""
    table = parse_table(read_text(path, what), file_label(path, what))
    timeline = find_timeline(table)
    columns = {
        name: without_gap_codes(numbers(table, column))[timeline.rows]
        for column, name in enumerate(table.names)
        if column not in timeline.columns and holds_numbers(table, column)
    }
    if not columns:
        raise InputError(
            f"{table.label} has times but no column of numbers. Add the values, without units in the cells."
        )
    notes = [f"{Path(path).name}: {note}" for note in (*table.notes, *timeline_notes(timeline))]
    return Series(timeline.times, timeline.step_hours, columns, notes, timeline.utc_offset_hours)


def timeline_notes(timeline: Timeline) -> list[str]:
    notes = [*timeline.notes, *absent_note(timeline.times, timeline.step_hours)]
    if timeline.guessed:
        notes.append(f"Each time was taken as the start of its {timeline.step_hours * 60:g} minutes.")
    return notes


def without_gap_codes(values: Floats) -> Floats:
    """9999 can be a real demand in watts, so it marks a gap only where it towers over the rest."""
    high = np.isin(values, _HIGH_GAP_CODES)
    usual = np.nanmax(values[~high], initial=0)
    return np.where(np.isin(values, _GAP_CODES) | (high & (values > 3 * usual)), np.nan, values)
