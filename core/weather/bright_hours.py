"""When a file's GHI really happened, from the brightest values of each month and hour."""

import numpy as np

from ..arrays import Floats, Ints
from ..dates import Times, duration, hour_of, month_of
from .record import Record

_LEAST_DAYS = 20  # of a month: with fewer, its bright values are a matter of luck
_BRIGHT_QUANTILE = 0.9
_CLEAR_SKY_POWER = 1.15  # a clear day's GHI goes with this power of cos(zenith)
_HIGH_SUN = 0.4  # of noon's light: below it, hills and morning mist would pass for a late sun
_LEAST_NOON_W_M2 = 100
_ONE_MONTH_SLACK_MIN = 35  # how far clouds can mislead a single month
_SHIFTS_MIN = np.arange(-150, 151)


def bright_shift_min(record: Record, expected_min: float) -> float | None:
    """The shift at which clear days fit the GHI, if there are days enough to tell it from the one expected."""
    times = record.times + duration(expected_min / 60)
    month = np.where(np.isfinite(record.ghi), month_of(times), 0)
    misfits = [_misfit(record, times, np.flatnonzero(month == number)) for number in range(1, 13)]
    telling = [misfit for misfit in misfits if misfit is not None]
    if not telling:
        return None
    off = float(_SHIFTS_MIN[np.argmin(np.sum(telling, axis=0))])
    is_clear = _ONE_MONTH_SLACK_MIN / np.sqrt(len(telling)) < abs(off) < _SHIFTS_MIN[-1]
    return expected_min + off if is_clear else None


def _misfit(record: Record, times: Times, rows: Ints) -> Floats | None:
    """For each shift, how far a month's bright day is from a clear day scaled to it."""
    minute = np.round(hour_of(times[rows]) * 60)
    by_time = [rows[minute == each] for each in np.unique(minute)[:: max(1, round(0.5 / record.step_hours))]]
    by_time = [each for each in by_time if len(each) >= _LEAST_DAYS]
    bright = np.array([np.quantile(record.ghi[each], _BRIGHT_QUANTILE) for each in by_time])
    high = bright > _HIGH_SUN * bright.max(initial=0)
    if high.sum() < 4 or bright.max() < _LEAST_NOON_W_M2:
        return None
    middles = times[[each[len(each) // 2] for each in by_time]][high]
    clear = record.site.sun_at(middles + _SHIFTS_MIN.astype("timedelta64[m]")[:, None]).cos_zenith ** _CLEAR_SKY_POWER
    scale = clear @ bright[high] / np.maximum((clear**2).sum(axis=1), 1e-9)
    return np.asarray(np.abs(bright[high] - scale[:, None] * clear).sum(axis=1))
