"""Open walls facing 24 ways, and the ranking of buildings made of them (the Kashan orientation method)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..geometry.groups import means
from ..irradiance.sky import open_plane_w_m2
from ..settings import SkyModel
from ..weather.clear_sky import clear_sky
from ..weather.series import Weather
from .seasons import OrientationSettings, season_notes, useful_sun_weights

STEP_DEG = 15
AZIMUTHS_DEG = np.arange(0.0, 360, STEP_DEG)
FORMS = {"one": 1, "two": 2, "four": 4}  # main facades, spread evenly round the building
FORM_NAMES = {"one": "One main facade", "two": "Two main facades", "four": "Four main facades"}


@dataclass(frozen=True)
class Option:
    """One way to place a building. Irradiation is the mean over its main facades."""

    azimuths_deg: tuple[float, ...]  # clockwise, from the facade nearest the equator
    cold_kwh_m2: float
    hot_kwh_m2: float

    @property
    def useful_kwh_m2(self) -> float:
        return self.cold_kwh_m2 - self.hot_kwh_m2

    @property
    def cold_share(self) -> float:
        return self.cold_kwh_m2 / (self.cold_kwh_m2 + self.hot_kwh_m2 or 1)

    @property
    def hot_share(self) -> float:
        return self.hot_kwh_m2 / (self.cold_kwh_m2 + self.hot_kwh_m2 or 1)


@dataclass(frozen=True, eq=False)
class Walls:
    """Unshaded walls facing AZIMUTHS_DEG under one sky."""

    monthly_direct_kwh_m2: Floats  # (24, 12)
    monthly_total_kwh_m2: Floats
    cold_kwh_m2: Floats  # (24,) direct or total, as the settings ask
    hot_kwh_m2: Floats
    equator_deg: float

    def ranking(self, facades: int) -> list[Option]:
        """Every distinct way to place a building with this many main facades, the best first."""
        apart = len(AZIMUTHS_DEG) // facades
        from_equator = np.abs((AZIMUTHS_DEG - self.equator_deg + 180) % 360 - 180)
        options: dict[int, Option] = {}
        for main in np.argsort(from_equator, kind="stable"):
            walls = (main + apart * np.arange(facades)) % len(AZIMUTHS_DEG)
            cold, hot = float(self.cold_kwh_m2[walls].mean()), float(self.hot_kwh_m2[walls].mean())
            options.setdefault(main % apart, Option(tuple(AZIMUTHS_DEG[walls].tolist()), cold, hot))
        return sorted(options.values(), key=lambda option: -round(option.useful_kwh_m2, 3))


@dataclass(frozen=True, eq=False)
class Advice:
    settings: OrientationSettings
    real: Walls  # under the weather given
    clear: Walls  # under a clear sky at the same site, with the same cold and hot times
    notes: list[str]

    @property
    def best(self) -> dict[str, Option]:
        """By the names in FORMS."""
        return {form: self.real.ranking(facades)[0] for form, facades in FORMS.items()}

    @property
    def best_azimuth_deg(self) -> dict[str, float]:
        """Of the main facade; with two or four, of the one nearest the equator."""
        return {form: option.azimuths_deg[0] for form, option in self.best.items()}


def advise(weather: Weather, settings: OrientationSettings, albedo: float = 0.2, sky: SkyModel = "perez") -> Advice:
    """Rank orientations by the sun an open wall takes in cold times, less what it takes in hot times."""
    weights = useful_sun_weights(weather, settings)
    cold, hot = np.maximum(weights, 0), np.maximum(-weights, 0)
    real = clear = _walls(weather, cold, hot, settings, albedo, sky)
    if weather.kind != "clear_sky":
        cloudless = clear_sky(weather.site)
        cold, hot = (_by_month_and_hour(weather, rows, cloudless) for rows in (cold, hot))
        clear = _walls(cloudless, cold, hot, settings, albedo, sky)
    return Advice(settings, real, clear, season_notes(weather, settings))


def _walls(
    weather: Weather, cold: Floats, hot: Floats, settings: OrientationSettings, albedo: float, sky: SkyModel
) -> Walls:
    parts = open_plane_w_m2(weather, AZIMUTHS_DEG, np.full_like(AZIMUTHS_DEG, 90), albedo, sky)
    to_kwh = weather.step_hours / 1000
    direct = parts.sun.astype(float) * to_kwh
    total = parts.total * to_kwh
    in_month = (weather.month[:, None] == np.arange(1, 13)).astype(float)
    counted = direct if settings.direct_only else total
    equator_deg = 180.0 if weather.site.latitude >= 0 else 0.0
    return Walls(direct @ in_month, total @ in_month, counted @ cold, counted @ hot, equator_deg)


def _by_month_and_hour(weather: Weather, values: Floats, other: Weather) -> Floats:
    """For each row of `other`, the mean of `values` at the same hour of the same month; 0 where there is none."""
    slot, other_slot = ((each.month - 1) * 24 + each.hour.astype(int) for each in (weather, other))
    return np.asarray(means(slot, values, np.ones(len(slot)), 288)[other_slot])
