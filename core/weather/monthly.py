"""A year of hours from twelve monthly figures."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..dates import MONTH_DAYS, MONTH_NAMES, Times, month_of, year_rows
from ..errors import InputError
from ..tables.grid import Table, parse_table
from ..tables.text import file_label, read_text
from .header import table_site
from .monthly_table import monthly_columns
from .series import NO_DULL_DAYS, Site, Weather
from .site import place_label
from .split import erbs_split
from .sun import extraterrestrial_w_m2
from .temperature import DEFAULT_DAILY_RANGE_C, DEFAULT_WIND_M_S, erbs_temperature, latitude_temperature

_DULLEST_DAY = 0.05
_CLEAREST_MONTH = 0.85
_AIR_MASS_POWER = 0.25  # how an hour's clearness falls with the sun's height
_GOLDEN = 0.6180339887
_WARMEST_HOUR = 15


def year_from_monthly(
    site: Site,
    ghi_kwh_m2: ArrayLike,
    temperature_c: ArrayLike | None = None,
    daily_range_c: ArrayLike = DEFAULT_DAILY_RANGE_C,
) -> Weather:
    """Clear and dull days that add up to each month's GHI, with Erbs's mean day about each month's temperature.

    Days follow the spread of Bendt, Collares-Pereira and Rabl (1981), in a fixed order. Hours are split by Erbs.
    """
    sums = _twelve(ghi_kwh_m2, "GHI", 0, 400, "kWh/m2")
    times = year_rows()
    month, sun = month_of(times) - 1, site.sun_at(times)
    cosine = sun.cos_zenith
    ceiling = extraterrestrial_w_m2(times) * cosine
    clearness = _monthly_clearness(site, sums, np.bincount(month, ceiling) / 1000)
    daily = np.concatenate([_daily_clearness(mean, days) for mean, days in zip(clearness, MONTH_DAYS, strict=True)])
    shape = (ceiling * cosine**_AIR_MASS_POWER).reshape(-1, 24)
    ghi = (shape * (daily * ceiling.reshape(-1, 24).sum(axis=1) / np.maximum(shape.sum(axis=1), 1e-9))[:, None]).ravel()
    ghi *= (sums * 1000 / np.maximum(np.bincount(month, ghi), 1e-9))[month]

    note = "The hours are made up from monthly figures, with clear and dull days: walls can be about 8% off."
    if temperature_c is None:
        temperature = latitude_temperature(site, times)
        note += " Air temperature is a rough estimate from the latitude."
    else:
        mean = _twelve(temperature_c, "temperature", -70, 50, "°C")
        swing = _twelve(np.resize(daily_range_c, 12), "daily range of temperature", 0, 50, "°C")
        temperature = erbs_temperature(mean[month], swing[month], sun.solar_hour)
    return _weather(site, times, ghi, temperature, "Monthly figures", note, temperature_c is not None)


def sine_days(site: Site, peak_w_m2: ArrayLike, min_c: ArrayLike, max_c: ArrayLike) -> Weather:
    """The Adrar method: GHI is a sine from sunrise to sunset that reaches the month's peak at solar noon.

    Temperature is a sinusoid between the month's limits, warmest at 15:00 solar time. Hours are split by Erbs.
    """
    peak = _twelve(peak_w_m2, "peak flux", 0, 1400, "W/m2")
    low, high = (
        _twelve(min_c, "minimum temperature", -90, 60, "°C"),
        _twelve(max_c, "maximum temperature", -90, 60, "°C"),
    )
    if (low > high).any():
        raise InputError(f"{MONTH_NAMES[np.argmax(low > high)]}'s minimum temperature is above its maximum. Swap them.")
    times = year_rows()
    month, sun = month_of(times) - 1, site.sun_at(times)
    _check_peaks(site, peak, month, extraterrestrial_w_m2(times) * sun.cos_zenith)
    sunset_cosine = -np.tan(np.radians(site.latitude)) * np.tan(np.radians(sun.declination_deg))
    half_day = np.degrees(np.arccos(np.clip(sunset_cosine, -1, 1))) / 15
    phase = np.abs(sun.solar_hour - 12) / np.maximum(half_day, 1e-9)
    ghi = np.where(phase < 1, peak[month] * np.cos(np.pi / 2 * phase), 0.0)
    swing = np.cos(2 * np.pi * (sun.solar_hour - _WARMEST_HOUR) / 24)
    temperature = (high + low)[month] / 2 + (high - low)[month] / 2 * swing
    return _weather(site, times, ghi, temperature, "Monthly peak flux", NO_DULL_DAYS, True)


def read_monthly(path: str | Path, site: Site | None = None) -> Weather:
    """A table of twelve months: GHI sums with mean temperatures, or peak flux with minimum and maximum ones."""
    return monthly_weather(parse_table(read_text(path, "monthly"), file_label(path, "monthly")), site, Path(path).name)


def monthly_weather(table: Table, given: Site | None, source: str) -> Weather:
    sums, peak, mean, low, high = monthly_columns(table)
    site = table_site(table, given)
    if sums is not None and low is not None and high is not None:
        weather = year_from_monthly(site, sums, (low + high) / 2 if mean is None else mean, high - low)
    elif sums is not None:
        weather = year_from_monthly(site, sums, mean)
    elif peak is not None and low is not None and high is not None:
        weather = sine_days(site, peak, low, high)
    else:
        raise InputError(
            f'{table.label} needs the columns "GHI (kWh/m2)" and "Temperature", '
            'or "Peak flux (W/m2)", "Min temperature" and "Max temperature". Add or rename them.'
        )
    return replace(weather, source=source)


def _weather(
    site: Site, times: Times, ghi: Floats, temperature: Floats, source: str, note: str, has_temperature: bool
) -> Weather:
    dni, dhi = erbs_split(ghi, site.sun_at(times).cos_zenith, extraterrestrial_w_m2(times))
    wind = np.full(len(times), DEFAULT_WIND_M_S)
    return Weather(site, times, 1.0, ghi, dni, dhi, temperature, wind, source, "monthly", [note], has_temperature)


def _twelve(figures: ArrayLike, name: str, low: float, high: float, unit: str) -> Floats:
    try:
        values = np.asarray(figures, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != (12,):
        raise InputError(f"The {name} needs twelve numbers, January to December.")
    if not (inside := (values >= low) & (values <= high)).all():
        month = int(np.argmin(inside))
        fault = "is missing" if np.isnan(values[month]) else f"cannot be {values[month]:g}"
        raise InputError(f"{MONTH_NAMES[month]}'s {name} {fault}. Enter {low:g} to {high:g} {unit}.")
    return values


def _monthly_clearness(site: Site, sums: Floats, ceilings: Floats) -> Floats:
    too_bright = sums > _CLEAREST_MONTH * ceilings + 2  # twilight lights a polar month that has no sun
    if too_bright.any():
        month = int(np.argmax(too_bright))
        raise InputError(
            f"{MONTH_NAMES[month]}'s GHI of {sums[month]:g} kWh/m2 is more than clear skies give at "
            f"{place_label(site)}, about {_CLEAREST_MONTH * ceilings[month]:.0f}. "
            "Check the unit, and that a southern latitude is negative."
        )
    if sums.sum() < 0.15 * ceilings.sum():
        raise InputError(
            f"A GHI of {sums.sum():.3g} kWh/m2 a year is too little for any climate at {place_label(site)}. "
            "Enter each month's sum, not its daily mean."
        )
    return np.asarray(np.clip(sums / np.maximum(ceilings, 1e-9), 2 * _DULLEST_DAY, _CLEAREST_MONTH))


def _check_peaks(site: Site, peak: Floats, month: Ints, ceiling: Floats) -> None:
    highest = np.array([ceiling[month == index].max() for index in range(12)])
    if (peak > highest + 20).any():
        index = int(np.argmax(peak > highest + 20))
        raise InputError(
            f"{MONTH_NAMES[index]}'s peak flux of {peak[index]:g} W/m2 is more than the sun gives at "
            f"{place_label(site)}, {highest[index]:.0f}. Check it, and that a southern latitude is negative."
        )
    if peak.max() < 0.1 * highest.max():
        raise InputError(f"A peak flux of {peak.max():g} is too little for daylight. Enter it in W/m2.")


def _daily_clearness(mean: float, days: int) -> Floats:
    """Even quantiles of an exponential density from the dullest day to the clearest, dealt over the month."""
    clearest = max(0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8, mean + 0.03)
    quantiles = (np.argsort(np.argsort(np.arange(days) * _GOLDEN % 1)) + 0.5) / days
    rates = np.linspace(-40, 40, 400)[:, None]
    spreads = _DULLEST_DAY + (clearest - _DULLEST_DAY) * np.log1p(quantiles * np.expm1(rates)) / rates
    return np.asarray(spreads[np.argmin(np.abs(spreads.mean(axis=1) - mean))])
