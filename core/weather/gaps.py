"""Filling gaps in a series."""

import numpy as np

from ..arrays import Bools, Floats
from ..dates import Times, day_label, duration, hour_of

SHORT_GAP_HOURS = 3


def fill_short(values: Floats, times: Times, step_hours: float) -> Floats:
    """Straight lines across each short run of NaN, from values close by in time."""
    known, gap = np.isfinite(values), np.isnan(values)
    if not known.any() or not gap.any():
        return values
    hours = (times - times[0]) / duration(1)
    run = np.cumsum(~gap)
    short = np.bincount(run, gap)[run] * step_hours <= SHORT_GAP_HOURS + 1e-9
    # Beside a night there is a value on one side only.
    after = np.searchsorted(hours[known], hours)
    sides = np.clip([after - 1, after], 0, known.sum() - 1)
    distance = np.abs(hours[known][sides] - hours)
    weight = (distance <= SHORT_GAP_HOURS + 1e-9) / np.maximum(distance, 1e-9)
    between = (weight * values[known][sides]).sum(axis=0) / np.maximum(weight.sum(axis=0), 1e-9)
    return np.where(gap & short & weight.any(axis=0), between, values)


def fill_air(values: Floats, times: Times, step_hours: float) -> Floats:
    """Temperature or wind: across a long gap, each hour of the day runs straight between the days on either side."""
    values = fill_short(values, times, step_hours).copy()
    hours, hour_of_day = (times - times[0]) / duration(1), hour_of(times).astype(np.int64)
    known = np.isfinite(values)
    for hour in np.unique(hour_of_day[~known]):
        same = hour_of_day == hour
        source = known & same if (known & same).any() else known
        values[same & ~known] = np.interp(hours[same & ~known], hours[source], values[source])
    return values


def hours_from(rows: Bools, times: Times, step_hours: float) -> str:
    """'5 hours, the first on 3 May'."""
    hours, first = round(float(rows.sum() * step_hours), 1), day_label(times[int(np.argmax(rows))])
    if rows.sum() == 1:
        return f"{'1 hour' if step_hours == 1 else f'{step_hours * 60:g} minutes'} on {first}"
    return f"{hours:g} hour{'' if hours == 1 else 's'}, the first on {first}"
