"""A table of values in time, such as demand or measured irradiance, and its match with a weather's rows."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints
from ..dates import COMMON_YEAR, LEAP_YEAR, Times, day_of, duration, hour_of, midnights, month_of
from ..errors import InputError
from ..weather.series import Weather
from .grid import parse_table
from .numbers import holds_numbers, numbers
from .text import file_label, read_text
from .timeline import absent_note, find_timeline

_GAP_CODES = (-9999, -9999.9, -999, -999.9, -9900, -7999, -6999)
_HIGH_GAP_CODES = (9999, 9999.9, 99999, 999999)
_LEAST_COVER = 0.75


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
        name: _without_gap_codes(numbers(table, column))[timeline.rows]
        for column, name in enumerate(table.names)
        if column not in timeline.columns and holds_numbers(table, column)
    }
    if not columns:
        raise InputError(
            f"{table.label} has times but no column of numbers. Add the values, without units in the cells."
        )
    notes = [*table.notes, *timeline.notes, *absent_note(timeline.times, timeline.step_hours)]
    if timeline.guessed:
        notes.append(f"Each time was taken as the start of its {timeline.step_hours * 60:g} minutes.")
    notes = [f"{Path(path).name}: {note}" for note in notes]
    return Series(timeline.times, timeline.step_hours, columns, notes, timeline.utc_offset_hours)


def align(series: Series, column: str, weather: Weather) -> Floats:
    """The column's mean over each weather row, by date and hour in any year; NaN where too little of it is known."""
    zone = weather.site.utc_offset_hours if series.utc_offset_hours is None else series.utc_offset_hours
    on_leap_day = (month_of(series.times) == 2) & (day_of(series.times) == 29)
    year, days = (LEAP_YEAR, 366) if on_leap_day.any() else (COMMON_YEAR, 365)
    length = days * 1440
    values = series.columns[column]
    known = np.isfinite(values)
    ahead = round((weather.site.utc_offset_hours - zone) * 60)
    minutes = (_minutes(series.times[known], series.step_hours, year) + ahead) % length
    count = np.bincount(minutes.ravel(), minlength=length)
    total = np.bincount(minutes.ravel(), np.repeat(values[known], minutes.shape[1]), minlength=length)

    # A series with no 29 February serves it with the day before.
    borrowed = (weather.month == 2) & (weather.day == 29) & (year == COMMON_YEAR)
    wanted = _minutes(weather.times - borrowed * duration(24), weather.step_hours, year) % length
    cover = (count[wanted] > 0).sum(axis=1)
    mean = (total / np.maximum(count, 1))[wanted].sum(axis=1) / np.maximum(cover, 1)
    return np.where(cover >= _LEAST_COVER * wanted.shape[1], mean, np.nan)


def _minutes(times: Times, step_hours: float, year: int) -> Ints:
    """(rows, minutes in a step): the minutes of that year which each interval covers."""
    month = month_of(times)
    days = midnights(year, np.stack([month, month, day_of(times)], axis=1)) - np.datetime64(f"{year}-01-01")
    start = np.round(days / np.timedelta64(1, "m") + (hour_of(times) - step_hours / 2) * 60).astype(np.int64)
    return np.asarray(start[:, None] + np.arange(round(step_hours * 60)))


def _without_gap_codes(values: Floats) -> Floats:
    """9999 can be a real demand in watts, so it marks a gap only where it towers over the rest."""
    high = np.isin(values, _HIGH_GAP_CODES)
    usual = np.nanmax(values[~high], initial=0)
    return np.where(np.isin(values, _GAP_CODES) | (high & (values > 3 * usual)), np.nan, values)
