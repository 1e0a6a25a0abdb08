"""A site and its weather, row by row."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from ..arrays import Floats, Ints
from ..validated import Validated
from .sun import SunPosition, sun_position


class Site(Validated):
    latitude: float = Field(ge=-90, le=90, title="Latitude")
    longitude: float = Field(ge=-180, le=180, title="Longitude")
    utc_offset_hours: float = Field(ge=-12, le=14, title="Time zone")
    elevation_m: float = Field(default=0.0, ge=-500, le=9000, title="Elevation")
    name: str = ""


@dataclass(frozen=True, eq=False)
class Weather:
    """Rows of equal length in time. Irradiance is each interval's mean in W/m2: finite and never negative."""

    site: Site
    times: NDArray[np.datetime64]  # mid-interval, local standard time: where the row's sun stands
    step_hours: float
    ghi: Floats
    dni: Floats
    dhi: Floats
    temperature_c: Floats
    wind_m_s: Floats
    source: str  # a file's name or a built-in sky's, for people
    kind: Literal["file", "clear_sky", "monthly"] = "file"
    notes: list[str] = field(default_factory=list)

    @cached_property
    def sun(self) -> SunPosition:
        site = self.site
        utc = self.times - np.timedelta64(round(site.utc_offset_hours * 3600), "s")
        return sun_position(utc, site.latitude, site.longitude, site.elevation_m)

    @cached_property
    def month(self) -> Ints:
        """1 to 12."""
        return self.times.astype("datetime64[M]").astype(np.int64) % 12 + 1

    @cached_property
    def day(self) -> Ints:
        """Day of the month, from 1."""
        return (self.times.astype("datetime64[D]") - self.times.astype("datetime64[M]")).astype(np.int64) + 1

    @cached_property
    def day_of_year(self) -> Ints:
        """From 1."""
        return (self.times.astype("datetime64[D]") - self.times.astype("datetime64[Y]")).astype(np.int64) + 1

    @cached_property
    def hour(self) -> Floats:
        """Clock time of mid-interval, 0 to 24."""
        return np.asarray((self.times - self.times.astype("datetime64[D]")) / np.timedelta64(1, "h"))

    @property
    def days(self) -> float:
        return len(self.times) * self.step_hours / 24

    @property
    def is_full_year(self) -> bool:
        return 364 <= self.days <= 367

    @property
    def span_label(self) -> str:
        """What totals cover, to follow their unit: 'a year' or 'in 31 days'."""
        days = round(self.days, 1)
        return "a year" if self.is_full_year else f"in {days:g} day{'' if days == 1 else 's'}"

    @property
    def caveat(self) -> str:
        """What must stand beside every total made from this weather; empty if nothing."""
        return "clear sky: an upper bound" if self.kind == "clear_sky" else ""
