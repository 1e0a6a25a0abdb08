"""Choosing rows of a weather by date and hour."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from .arrays import Bools
from .dates import MONTH_DAYS, MONTH_NAMES, date_label
from .errors import InputError
from .validated import Validated
from .weather.series import Weather


class Period(Validated):
    """Whole days from `start` to `end`, both (month, day) and both included. It may run across New Year."""

    start: tuple[int, int] = Field(default=(1, 1), title="First day")
    end: tuple[int, int] = Field(default=(12, 31), title="Last day")

    @model_validator(mode="after")
    def _dates_exist(self) -> Self:
        _check_date(*self.start)
        _check_date(*self.end)
        return self

    @classmethod
    def month(cls, month: int) -> Self:
        _check_date(month, 1)
        return cls(start=(month, 1), end=(month, _last_day(month)))

    def rows(self, weather: Weather) -> Bools:
        date = weather.month * 100 + weather.day
        first, last = (month * 100 + day for month, day in (self.start, self.end))
        return (date >= first) & (date <= last) if first <= last else (date >= first) | (date <= last)

    @property
    def label(self) -> str:
        if (self.start, self.end) == ((1, 1), (12, 31)):
            return "Whole year"
        if self.start == self.end:
            return date_label(*self.start)
        month = self.start[0]
        if (self.start, self.end) == ((month, 1), (month, _last_day(month))):
            return MONTH_NAMES[month - 1]
        return f"{date_label(*self.start)} to {date_label(*self.end)}"


def row_at(weather: Weather, month: int, day: int, hour: float, solar_time: bool = False) -> int:
    """The row of that date nearest to the hour (0 to 24); of two equally near, the one that begins then."""
    if not 0 <= hour <= 24:
        raise InputError(f"The hour cannot be {hour:g}. Enter a number from 0 to 24.")
    rows = np.flatnonzero(Period(start=(month, day), end=(month, day)).rows(weather))
    if not len(rows):
        first, last = (date_label(weather.month[row], weather.day[row]) for row in (0, -1))
        cure = "Choose another day." if weather.is_full_year else f"It runs from {first} to {last}."
        raise InputError(f"The weather has no rows on {date_label(month, day)}. {cure}")
    hours = (weather.sun.solar_hour if solar_time else weather.hour)[rows]
    return int(rows[np.argmin(np.abs(hours - hour - 1e-6))])


def _last_day(month: int) -> int:
    return 29 if month == 2 else MONTH_DAYS[month - 1]


def _check_date(month: int, day: int) -> None:
    if not 1 <= month <= 12:
        raise InputError(f"The month cannot be {month}. Enter a number from 1 to 12.")
    if not 1 <= day <= _last_day(month):
        raise InputError(f"{MONTH_NAMES[month - 1]} has no day {day}. Enter a day from 1 to {_last_day(month)}.")
