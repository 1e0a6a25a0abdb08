"""Calendar arithmetic on arrays."""

import numpy as np
from numpy.typing import NDArray

from .arrays import Bools, Floats, Ints

Times = NDArray[np.datetime64]

MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
COMMON_YEAR, LEAP_YEAR = 2021, 2020  # the calendars of typical years, which have no date of their own


def duration(hours: float) -> np.timedelta64:
    return np.timedelta64(round(hours * 3600), "s")


def year_rows(step_hours: float = 1, year: int = COMMON_YEAR) -> Times:
    """The middle of each interval of a year."""
    start, end = np.datetime64(f"{year}-01-01", "s"), np.datetime64(f"{year + 1}-01-01", "s")
    return np.arange(start + duration(step_hours / 2), end, duration(step_hours))


def dates_exist(dates: Ints) -> Bools:
    """For rows of (year, month, day). 29 February always does, since a typical year's own number means little."""
    month, day = dates[:, 1], dates[:, 2]
    longest = np.take(MONTH_DAYS, month - 1, mode="clip") + (month == 2)
    return np.asarray((month >= 1) & (month <= 12) & (day >= 1) & (day <= longest))


def midnights(year: int | Ints, dates: Ints) -> Times:
    """The start of the days in rows of (any year, month, day), in the given year or years."""
    months = ((year - 1970) * 12 + dates[:, 1] - 1).astype("datetime64[M]")
    return np.asarray(months.astype("datetime64[s]") + (dates[:, 2] - 1) * duration(24))


def month_of(times: Times) -> Ints:
    return times.astype("datetime64[M]").astype(np.int64) % 12 + 1


def day_of(times: Times) -> Ints:
    return np.asarray((times.astype("datetime64[D]") - times.astype("datetime64[M]")).astype(np.int64) + 1)


def hour_of(times: Times) -> Floats:
    return np.asarray((times - times.astype("datetime64[D]")) / np.timedelta64(1, "h"))


def date_label(month: int, day: int) -> str:
    return f"{day} {MONTH_NAMES[month - 1]}"


def day_label(time: np.datetime64) -> str:
    """'21 June'."""
    date = time.astype("datetime64[D]").item()
    return date_label(date.month, date.day)
