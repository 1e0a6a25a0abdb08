"""A typical year for any site on land, from a map of yearly means."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...dates import month_of, year_rows
from ...errors import InputError
from ..monthly import year_from_monthly
from ..series import UNCERTAINTY, Site, Weather
from ..site import distances_km, place_label
from ..split import disc_split
from ..sun import extraterrestrial_w_m2
from .places import nearest_place
from .tables import CELL_DEG, CELL_SCALES, column

CREDIT = "NASA GLDAS, by way of pvcz; places from GeoNames (CC BY 4.0)"
_COAST_KM = 60  # the map leaves out cells that are partly sea
_ISLAND_KM = 150
# Fitted to weather stations, as docs/climate.md describes.
_MAP_TO_GROUND = 0.97
_CLEARER_SUMMER = (-0.076, 0.0042)  # at the equator, and for each degree of latitude
_LAST_FITTED_LATITUDE = 55
_CLEARER_SUMMER_IF_WINTER_IS_DRY = -0.11
_EUROPES_WINTER = 0.226  # the share of midwinter's light lost to its lasting low cloud
_EUROPE = (((32, 42), (0, 1)), ((-10, 5, 40, 70), (0, 1, 1, 0)))  # how much of that, by latitude and by longitude
_DULLEST_MONTH = 11.9
_SEASON_C = (-5.5, 0.275)  # half the swing of monthly means: with no range on record, and for each degree of it
_CLEAREST_MONTH, _WARMEST_MONTH = 6.2, 6.7  # in months from New Year, north of the equator
_CLEAREST = 0.8  # of any month on Earth
_HARGREAVES = 0.17  # a day's clearness over the root of its range of temperature
_MEAN_OVER_RMS_WIND = 0.89  # of a Rayleigh distribution


def typical_climate(site: Site) -> Weather:
    """The map's yearly GHI and temperature, spread over the months, then over hours."""
    cell, is_borrowed = _cell(site)
    times = year_rows()
    top, cosine = extraterrestrial_w_m2(times), site.sun_at(times).cos_zenith
    ceiling = np.bincount(month_of(times) - 1, top * cosine) / 1000
    clearness = _seasons_of_cloud(site, bool(cell["dry_winter"]))
    clearness *= _MAP_TO_GROUND * 365 * cell["ghi_kwh_m2_day"] / (clearness @ ceiling)
    clearness = np.minimum(clearness, _CLEAREST)
    swing_c = max(_SEASON_C[0] + _SEASON_C[1] * cell["range_c"], 0.5)
    temperature_c = cell["mean_c"] + swing_c * _season(site, _WARMEST_MONTH)
    year = year_from_monthly(site, clearness * ceiling, temperature_c, (clearness / _HARGREAVES) ** 2)
    wind = np.full(len(times), _MEAN_OVER_RMS_WIND * cell["wind_m_s"])
    dni, dhi = disc_split(year.ghi, cosine, top)  # Erbs would leave sunny walls about 4 % low
    notes = [_note(site, is_borrowed)]
    return replace(year, dni=dni, dhi=dhi, wind_m_s=wind, source="Typical climate", kind="climate", notes=notes)


def _seasons_of_cloud(site: Site, has_dry_winter: bool) -> Floats:
    """Each month's clearness, in proportion to the others."""
    summer = _season(site, _CLEAREST_MONTH)
    if has_dry_winter:
        return 1 + _CLEARER_SUMMER_IF_WINTER_IS_DRY * summer
    clearer = _CLEARER_SUMMER[0] + _CLEARER_SUMMER[1] * min(abs(site.latitude), _LAST_FITTED_LATITUDE)
    in_europe = np.interp(site.latitude, *_EUROPE[0]) * np.interp(site.longitude, *_EUROPE[1])
    midwinter = np.maximum(_season(site, _DULLEST_MONTH), 0) ** 2
    return np.asarray(1 + clearer * summer - _EUROPES_WINTER * in_europe * midwinter)


def _season(site: Site, peak_month: float) -> Floats:
    return np.asarray(np.cos(2 * np.pi * (np.arange(12) + 0.5 - peak_month) / 12) * (-1 if site.latitude < 0 else 1))


def _note(site: Site, is_borrowed: bool) -> str:
    if is_borrowed:
        trust = "The map lacks this island, so it is that of other coasts at this latitude, and can be 25% off."
    elif abs(site.latitude) > 66.5:
        trust = "This far north, walls can be 40% off."
    else:
        trust = (
            f"Yearly totals are usually within {UNCERTAINTY['climate']:.0%}, "
            "but can be 30% off in mountains and on foggy coasts."
        )
    return (
        f"The weather is a typical climate, estimated from a world map. {trust} "
        "Single days and hours are made up. Load a weather file for firmer figures."
    )


def _cell(site: Site) -> tuple[dict[str, float], bool]:
    """The figures of the nearest land, and whether they are borrowed from far away."""
    land = column("climate", "ghi_kwh_m2_day")
    latitudes = (np.arange(len(land)) + 0.5) * CELL_DEG - 90
    band = np.flatnonzero(np.abs(latitudes - site.latitude) < 2.5)
    within, columns = np.nonzero(land[band])
    rows = band[within]
    away_km = distances_km(site.latitude, site.longitude, latitudes[rows], (columns + 0.5) * CELL_DEG - 180)
    nearest_km = away_km.min(initial=np.inf)
    if not len(rows) or (nearest_km > _COAST_KM and not nearest_place(site.latitude, site.longitude, _COAST_KM)):
        where = "in open sea, or on an island too small for the climate map"
        raise InputError(
            f"There is no typical climate for {place_label(site)}: it lies "
            f"{'south of the climate map' if site.latitude < -60 else where}. "
            "Check that south and west are negative, or load a weather file."
        )
    if is_borrowed := bool(nearest_km > _ISLAND_KM):
        coast = np.flatnonzero((land[rows, columns - 1] == 0) | (land[rows, (columns + 1) % land.shape[1]] == 0))
        by_mildness = np.argsort(column("climate", "range_c")[rows[coast], columns[coast]], kind="stable")
        taken = coast[by_mildness[: len(coast) // 4 + 1]]
    else:
        taken = np.argmin(away_km, keepdims=True)
    figures = {
        name: float(np.quantile(column("climate", name)[rows[taken], columns[taken]], 0.5, method="lower")) * step
        + base
        for name, (step, base) in CELL_SCALES.items()
    }
    return figures, is_borrowed
