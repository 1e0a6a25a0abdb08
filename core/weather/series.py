"""A site and its weather, row by row."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from pydantic import Field

from ..arrays import Floats, Ints
from ..dates import Times, day_of, duration, hour_of, month_of
from ..validated import Validated
from .sun import SunPosition, sun_position

# By kind of weather: the share by which a yearly total is usually within the site's long-term mean.
UNCERTAINTY = {"file": 0.05, "monthly": 0.08, "climate": 0.10}
NO_DULL_DAYS = "Every day is a sine that reaches its month's peak flux. With no dull days, totals are an upper bound."


class Site(Validated):
    latitude: float = Field(ge=-90, le=90, title="Latitude")
    longitude: float = Field(ge=-180, le=180, title="Longitude")
    utc_offset_hours: float = Field(ge=-12, le=14, title="Time zone")
    elevation_m: float = Field(default=0.0, ge=-500, le=9000, title="Elevation")
    name: str = ""

    def sun_at(self, times: Times) -> SunPosition:
        """The sun at local standard times."""
        return sun_position(times - duration(self.utc_offset_hours), self.latitude, self.longitude, self.elevation_m)


@dataclass(frozen=True, eq=False)
class Weather:
    """Rows of equal length in time. Irradiance is each interval's mean in W/m2: finite and never negative."""

    site: Site
    times: Times  # mid-interval, local standard time: where the row's sun stands
    step_hours: float
    ghi: Floats
    dni: Floats
    dhi: Floats
    temperature_c: Floats
    wind_m_s: Floats
    source: str  # a file's name or a built-in sky's, for people
    kind: Literal["file", "clear_sky", "monthly", "climate"] = "file"
    notes: list[str] = field(default_factory=list)
    has_temperature: bool = True  # False: temperature_c is only an estimate from the latitude
    missing_share: float = 0.0  # of the sunlight between the first row and the last, lost to gaps in the file

    @cached_property
    def sun(self) -> SunPosition:
        return self.site.sun_at(self.times)

    @cached_property
    def month(self) -> Ints:
        """1 to 12."""
        return month_of(self.times)

    @cached_property
    def day(self) -> Ints:
        """Day of the month, from 1."""
        return day_of(self.times)

    @cached_property
    def day_of_year(self) -> Ints:
        """From 1, on one calendar, so that rows shifted across New Year join the day they belong to."""
        year = self.times[len(self.times) // 2].astype("datetime64[Y]")
        firsts = (year.astype("datetime64[M]") + np.arange(12)).astype("datetime64[D]")
        return np.asarray((firsts - firsts[0]).astype(np.int64)[self.month - 1] + self.day)

    @cached_property
    def hour(self) -> Floats:
        """Clock time of mid-interval, 0 to 24."""
        return hour_of(self.times)

    @cached_property
    def days(self) -> float:
        """The time covered. Holes under a day count, since some loggers leave out the night."""
        between = np.diff(self.times) / np.timedelta64(1, "h")
        holes = between[(between > 1.5 * self.step_hours) & (between < 24)] - self.step_hours
        return float(len(self.times) * self.step_hours + holes.sum()) / 24

    @property
    def ghi_kwh_m2(self) -> float:
        return float(self.ghi.sum()) * self.step_hours / 1000

    @property
    def is_full_year(self) -> bool:
        return 364 <= self.days <= 367

    @property
    def span_label(self) -> str:
        """What totals cover, to follow their unit: 'a year' or 'in 31 days'."""
        days = round(self.days, 1)
        return "a year" if self.is_full_year else f"in {days:g} day{'' if days == 1 else 's'}"

    @property
    def is_upper_bound(self) -> bool:
        """Whether it lacks clouds, so that money and payback made from it would flatter."""
        return self.kind == "clear_sky" or NO_DULL_DAYS in self.notes

    @property
    def uncertainty(self) -> float | None:
        """The share by which yearly totals may well miss the long-term mean; None for an upper bound."""
        return None if self.is_upper_bound else UNCERTAINTY[self.kind]

    @property
    def caveat(self) -> str:
        """What must stand beside every total made from this weather; empty if nothing."""
        if self.kind == "clear_sky":
            return "clear sky: an upper bound"
        if self.kind == "climate":
            return f"typical climate, ±{UNCERTAINTY['climate']:.0%}"
        if self.kind == "monthly":
            return "estimated from monthly figures"
        return f"{self.missing_share:.0%} of the sunlight is missing" if self.missing_share >= 0.02 else ""
