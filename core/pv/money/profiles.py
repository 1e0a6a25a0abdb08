"""When a home, an office or a shop uses its electricity. The shapes are built from daily habits, not measured."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...weather.series import Weather
from ..demand import Demand

_RAMP_HOURS = 1.5  # people do not all start at once
_FULL_SEASONS_DEG = 50
_MIDWINTER_DAY = 10

Habit = tuple[float, float, float]  # from, until, and the load that it adds to a standing load of 1


@dataclass(frozen=True)
class _Week:
    weekday: tuple[Habit, ...]
    saturday: tuple[Habit, ...]
    sunday: tuple[Habit, ...]
    winter_rise: float  # share above the mean in midwinter, far from the equator


_DAY_AT_HOME = ((8, 23, 1.8), (11, 14, 0.9), (17.5, 22, 1.3))
_SHOP_DAY = ((8, 19.5, 1.7),)
_WEEKS = {
    "home": _Week(((6.5, 23, 1.5), (6.5, 8.5, 0.4), (12, 14, 0.4), (17.5, 22, 1.6)), _DAY_AT_HOME, _DAY_AT_HOME, 0.18),
    "office": _Week(((7.5, 18, 3.5), (8.5, 16, 2.5)), (), (), 0.1),
    "shop": _Week(_SHOP_DAY, _SHOP_DAY, (), 0.06),
}


def shaped_kwh(demand: Demand, weather: Weather, profile: str) -> Floats:
    """The demand in each row of the weather. Its total stays, and so does each month's where those are known."""
    even, shape = demand.by_row_kwh(weather), _shape(_WEEKS[profile], weather)
    span = weather.month * (demand.monthly_kwh is not None)
    return np.asarray(shape * np.bincount(span, even)[span] / np.bincount(span, shape)[span])


def _shape(week: _Week, weather: Weather) -> Floats:
    weekday = (weather.times.astype("datetime64[D]").astype(np.int64) + 3) % 7  # from Monday
    days = [_day(habits, weather.hour) for habits in (week.weekday, week.saturday, week.sunday)]
    winter = np.cos(2 * np.pi * (weather.day_of_year - _MIDWINTER_DAY) / 365)
    seasons = week.winter_rise * np.clip(weather.site.latitude / _FULL_SEASONS_DEG, -1, 1)
    return np.asarray(np.choose(np.maximum(weekday - 4, 0), days) * (1 + seasons * winter))


def _day(habits: tuple[Habit, ...], hour: Floats) -> Floats:
    load = np.ones(len(hour))
    for start, end, added in habits:
        load += added * np.clip(np.minimum(hour - start, end - hour) / _RAMP_HOURS + 0.5, 0, 1)
    return load
