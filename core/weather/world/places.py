"""Towns of 1,000 people or more, largest first, and the time zone that the nearest one keeps."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from ..series import Site
from ..site import distances_km, site_at
from .tables import PLACE_STEPS_PER_DEG, column, lines

_ZONE_REACH_KM = 600  # further from any town, the longitude is the better guess


@dataclass(frozen=True)
class Place:
    row: int

    @property
    def name(self) -> str:
        return lines("name")[self.row]

    @property
    def label(self) -> str:
        """'Lyon, France' or 'Portland, Oregon, US'. A search for it finds this place, or a larger one of that label."""
        return self.name if self.name == self._region[0] else f"{self.name}, {self._region[0]}"

    @property
    def region_keys(self) -> list[str]:
        """The names and codes of its country and state."""
        return self._region[1:]

    @property
    def population(self) -> float:
        """To within 4 %."""
        return float(2 ** (column("places", "size")[self.row] / 10))

    @property
    def utc_offset_hours(self) -> float:
        return float(column("places", "zone")[self.row]) / 4

    @property
    def site(self) -> Site:
        north, east = (float(column("places", name)[self.row]) / PLACE_STEPS_PER_DEG for name in ("north", "east"))
        return Site(latitude=north, longitude=east, utc_offset_hours=self.utc_offset_hours, name=self.label)

    def lies_in(self, regions: list[str]) -> bool:
        """By their keys. The last must be its own; one before it, such as a county, may be unknown to the table."""
        return all(key in self.region_keys for key in regions if key == regions[-1] or key in region_keys())

    @property
    def _region(self) -> list[str]:
        return lines("regions")[int(column("places", "region")[self.row])].split("|")


@cache
def region_keys() -> frozenset[str]:
    return frozenset(key for line in lines("regions").text.decode().splitlines() for key in line.split("|")[1:])


@lru_cache(maxsize=64)
def nearest_place(latitude: float, longitude: float, within_km: float) -> Place | None:
    north, east = column("places", "north"), column("places", "east")
    rows = np.flatnonzero(np.abs(north / PLACE_STEPS_PER_DEG - latitude) < within_km / 110)
    away_km = distances_km(latitude, longitude, north[rows] / PLACE_STEPS_PER_DEG, east[rows] / PLACE_STEPS_PER_DEG)
    return Place(int(rows[np.argmin(away_km)])) if away_km.min(initial=np.inf) <= within_km else None


def zoned_site(latitude: float, longitude: float, utc_offset_hours: float | None = None) -> Site:
    """Like site_at(), but without a time zone it takes the nearest town's."""
    site = site_at(latitude, longitude, utc_offset_hours)
    town = nearest_place(latitude, longitude, _ZONE_REACH_KM) if utc_offset_hours is None else None
    return site_at(latitude, longitude, town.utc_offset_hours) if town else site


def guessed_zone_note(site: Site) -> str | None:
    """For a site whose time zone was guessed from its longitude: a warning if the nearest town keeps another."""
    town = nearest_place(site.latitude, site.longitude, _ZONE_REACH_KM)
    if town is None or town.utc_offset_hours == site.utc_offset_hours:
        return None
    return (
        f"Clock times are in UTC{site.utc_offset_hours:+g}, guessed from the longitude, but {town.label} keeps "
        f"UTC{town.utc_offset_hours:+g}. Give that as the time zone to match local clocks."
    )
