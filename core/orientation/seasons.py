"""The split of a year into cold times, when sun is welcome, and hot times, when it is a load."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ..arrays import Floats
from ..dates import MONTH_NAMES
from ..geometry.groups import means
from ..study import Study
from ..validated import Validated
from ..weather.series import Weather
from ..weather.temperature import erbs_temperature


class OrientationSettings(Validated):
    threshold_c: float = Field(
        default=21.0,
        ge=-10,
        le=40,
        title="Comfort threshold",
        description="Air temperature below which sun is welcome, and from which it is a load",
    )
    direct_only: bool = Field(
        default=False, title="Direct sun only", description="Leave out light from the sky and reflected light"
    )
    temperature: Literal["daily", "hourly", "erbs"] = Field(
        default="daily",
        title="Temperatures",
        description="Tell cold from hot by each day's daytime mean, hour by hour, or by Erbs's mean day of each month",
    )
    monthly_min_c: tuple[float, ...] | None = Field(
        default=None, title="Monthly lows", description="Each month's mean daily low, in place of the weather's"
    )
    monthly_max_c: tuple[float, ...] | None = Field(
        default=None, title="Monthly highs", description="Each month's mean daily high, in place of the weather's"
    )

    @model_validator(mode="after")
    def _twelve_pairs(self) -> Self:
        lows, highs = self.monthly_min_c, self.monthly_max_c
        if lows is None and highs is None:
            return self
        if lows is None or highs is None or len(lows) != 12 or len(highs) != 12:
            raise ValueError("Monthly temperatures need twelve lows and twelve highs. Give both, January first.")
        for name, low, high in zip(MONTH_NAMES, lows, highs, strict=True):
            if not -90 <= low <= high <= 60:
                raise ValueError(
                    f"{name} cannot run from {low:g} to {high:g} °C. Enter the low, then the high, in degrees Celsius."
                )
        return self


def useful_sun_weights(weather: Weather, settings: OrientationSettings) -> Floats:
    """Per weather row: +1 while it is cold, -1 while it is hot."""
    temperature_c = _temperature_c(weather, settings)
    if settings.temperature == "daily":
        # A building keeps the morning's heat, so sun on the cool morning of a hot day is a load too.
        day = weather.day_of_year
        temperature_c = means(day, temperature_c, (weather.ghi > 0) + 1e-9, 0)[day]
    return np.where(temperature_c < settings.threshold_c, 1.0, -1.0)


def useful_sun_kwh_m2(study: Study, settings: OrientationSettings) -> Floats:
    """Per cell: what it receives while it is cold, less what it receives while it is hot."""
    return study.result.irradiation_kwh_m2(useful_sun_weights(study.weather, settings), settings.direct_only)


def season_notes(weather: Weather, settings: OrientationSettings) -> list[str]:
    """What weakens advice drawn from this weather."""
    notes = []
    if not weather.has_temperature and settings.monthly_min_c is None:
        notes.append(
            "Cold and hot times rest on temperatures guessed from the latitude. "
            "Load a weather file or give monthly temperatures before relying on the orientation advice."
        )
    if not weather.is_full_year:
        notes.append(f"The orientation advice weighs only the sun {weather.span_label}. Use a whole year to decide.")
    by_day = useful_sun_weights(weather, settings)[weather.ghi > 0]
    if len(by_day) and np.ptp(by_day) == 0:
        side, wanted = ("below", "most") if by_day[0] > 0 else ("above", "least")
        notes.append(
            f"By day the air is always {side} {settings.threshold_c:g} °C, "
            f"so the best orientation is simply the one with the {wanted} sun."
        )
    return notes


def _temperature_c(weather: Weather, settings: OrientationSettings) -> Floats:
    month = weather.month - 1
    if settings.monthly_min_c and settings.monthly_max_c:
        lows, highs = np.array(settings.monthly_min_c), np.array(settings.monthly_max_c)
        mean, swing = (lows + highs) / 2, highs - lows
    elif settings.temperature == "erbs":
        mean, swing = _monthly_mean_and_range(weather)
    else:
        return weather.temperature_c
    return erbs_temperature(mean[month], swing[month], weather.sun.solar_hour)


def _monthly_mean_and_range(weather: Weather) -> tuple[Floats, Floats]:
    """Each month's mean temperature and the range of its mean day, which is what Erbs's profile is scaled by."""
    slot = (weather.month - 1) * 24 + weather.hour.astype(int)
    count = np.bincount(slot, minlength=288).reshape(12, 24)
    total = np.bincount(slot, weather.temperature_c, 288).reshape(12, 24)
    mean = total.sum(axis=1) / np.maximum(count.sum(axis=1), 1)
    mean_day = np.where(count > 0, total / np.maximum(count, 1), mean[:, None])
    return mean, np.ptp(mean_day, axis=1)
