"""Hours, half hours and quarter hours that utilities number through each day."""

import numpy as np

from ..arrays import Floats, Ints
from ..dates import midnights

CHANGEOVER_MONTHS = (3, 4, 9, 10, 11)


def interval_ends(dates: Ints, numbers: Floats) -> Floats | None:
    """The clock hour at which each ends; None unless they count from 1 to 24, 48 or 96.

    The day on which clocks change has one hour more or less, taken to be the one from 2:00 to 3:00.
    """
    if not np.isin(numbers, np.arange(1, 101)).all():
        return None
    day = np.unique(dates @ (10_000, 100, 1), return_inverse=True)[1]
    last = np.zeros(day.max() + 1)
    np.maximum.at(last, day, numbers)
    usual = next((count for count in (24, 48, 96) if np.median(np.abs(last - count)) <= count / 24), None)
    if usual is None:
        return None
    hours, day_hours = numbers * 24 / usual, last[day] * 24 / usual
    is_sunday = (midnights(dates[:, 0], dates).astype("datetime64[D]").astype(np.int64) + 3) % 7 == 6
    is_short = (day_hours == 23) & is_sunday & np.isin(dates[:, 1], CHANGEOVER_MONTHS)
    hours = hours - ((day_hours == 25) & (hours > 3)) + (is_short & (hours > 2))
    return np.asarray(hours) if hours.max() <= 24 else None
