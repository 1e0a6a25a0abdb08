"""From a meter's intervals to the load in each row of a weather."""

import numpy as np

from ...arrays import Floats
from ...dates import day_label, duration, hour_of
from ...errors import InputError
from ...geometry.groups import means
from ...tables import Series
from ...tables.timeline import Timeline
from ...weather.align import align
from ...weather.series import Weather
from .bills import MOST_MISSING


def only_rises(values: Floats) -> bool:
    """Like a meter's readings, which fall only when the meter is changed."""
    steps = np.diff(values[np.isfinite(values)])
    return bool(len(steps) > 2 and (steps < 0).sum() <= len(steps) // 2000 and (steps > 0).mean() > 0.1)


def use_between(readings: Floats, timeline: Timeline) -> Floats:
    """The energy from each reading to the next, where that is one step later."""
    steps = np.diff(readings)
    follows = np.diff(timeline.times) < duration(1.5 * timeline.step_hours)
    return np.append(np.where(follows & (steps >= 0), steps, np.nan), np.nan)


def load_by_row_kw(label: str, series: Series, weather: Weather, notes: list[str]) -> Floats:
    """Hours that the series lacks take its mean for their time of day."""
    ((name, known_kw),) = series.columns.items()
    load_kw, hour = align(series, name, weather), weather.hour.astype(np.int64)
    missing, known = np.isnan(load_kw), np.isfinite(known_kw)
    if missing.mean() <= MOST_MISSING:
        if missing.any():
            load_kw[missing] = means(hour[~missing], load_kw[~missing], np.ones((~missing).sum()), 24)[hour[missing]]
            notes.append(f"{missing.sum() * weather.step_hours:g} missing hours take the mean for their time of day.")
        return load_kw
    if weather.is_full_year or known.sum() * series.step_hours < (1 - MOST_MISSING) * 24 * weather.days:
        raise InputError(
            f"{label} covers only {1 - missing.mean():.0%} of the weather's hours. "
            "Give a file for the whole period, or enter a yearly figure."
        )
    span = f"{day_label(series.times[0])} to {day_label(series.times[-1])}"
    notes.append(f"It covers other days than the weather, {span}, so its mean day was used.")
    ahead = 0 if series.utc_offset_hours is None else weather.site.utc_offset_hours - series.utc_offset_hours
    own_hour = (hour_of(series.times[known]) + ahead) % 24
    hours = np.unique(own_hour.astype(np.int64))
    mean_day = means(own_hour.astype(np.int64), known_kw[known], np.ones(known.sum()), 24)[hours]
    return np.where(missing, np.interp(hour, hours, mean_day, period=24), load_kw)
