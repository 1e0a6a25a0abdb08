"""A table's values matched to a weather's rows."""

import numpy as np

from ..arrays import Floats, Ints
from ..dates import COMMON_YEAR, LEAP_YEAR, Times, day_of, duration, hour_of, midnights, month_of
from ..tables import Series
from .series import Weather

_LEAST_COVER = 0.75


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
