"""Air temperature by the hour, where only monthly figures, or none, are known."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..dates import Times, month_of
from .series import Site

DEFAULT_DAILY_RANGE_C = 10.0
DEFAULT_WIND_M_S = 2.0
_ERBS_HARMONICS = ((0.4632, 3.805), (0.0984, 0.360), (0.0168, 0.822), (0.0138, 3.513))


def erbs_temperature(mean_c: ArrayLike, daily_range_c: ArrayLike, hour: ArrayLike) -> Floats:
    """The mean day of Erbs, Klein and Beckman (1983) at `hour`, 0 to 24. The arguments broadcast."""
    angle = 2 * np.pi * (np.asarray(hour) - 1) / 24
    shape = sum(size * np.cos(order * angle - phase) for order, (size, phase) in enumerate(_ERBS_HARMONICS, 1))
    return np.asarray(np.asarray(mean_c) + np.asarray(daily_range_c) * shape)


def latitude_temperature(site: Site, times: Times) -> Floats:
    """A rough climate from latitude and elevation: enough for a module's temperature, not for comfort."""
    yearly_c = 27.5 - 0.007 * site.latitude**2 - 0.003 * site.elevation_m
    season_c = 0.25 * site.latitude * np.cos(2 * np.pi * (month_of(times) - 7.2) / 12)
    return erbs_temperature(yearly_c + season_c, DEFAULT_DAILY_RANGE_C, site.sun_at(times).solar_hour)
