"""From a file's values to weather fit to use. Every repair leaves a note; sound values stay as they are."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..dates import day_label, duration
from ..errors import InputError
from ..tables.timeline import absent_note
from .clock import set_clock
from .gaps import fill_air, fill_short, hours_from
from .record import Record
from .series import Weather
from .site import place_label
from .split import beam_from, erbs_split
from .sun import extraterrestrial_w_m2
from .temperature import DEFAULT_WIND_M_S, latitude_temperature

MAX_DAYS = 367
_SENSOR_DRIFT_W_M2 = 20  # a pyranometer reads a little off zero in the dark
_HIGHEST_W_M2 = 2000
_NIGHT_DEG = -1.0
_DARK_DEG = -6.0  # the end of civil twilight


def checked(record: Record, source: str) -> Weather:
    if record.step_hours > 1:
        raise InputError(f"{record.label} has a row every {record.step_hours:g} hours. Give one at least every hour.")
    span_days = (record.times[-1] - record.times[0]) / duration(24)
    if span_days > MAX_DAYS:
        raise InputError(f"{record.label} spans {span_days:,.0f} days. Keep one year or less of it.")
    record = set_clock(_without_gap_codes(record))
    notes = list(record.notes)
    site, times, step = record.site, record.times, record.step_hours
    sun = site.sun_at(times)
    highest_deg = np.max(
        [sun.altitude_deg, *(site.sun_at(times + duration(h)).altitude_deg for h in (-step / 2, step / 2))], 0
    )
    cosine, top = sun.cos_zenith, extraterrestrial_w_m2(times)

    parts = _possible(record, highest_deg, top, notes)
    parts = _without_night_sun(parts, step, highest_deg, cosine, notes)
    parts = _completed(record, parts, cosine, top, notes)
    parts, missing_share = _filled(record, parts, cosine, notes)
    notes += _doubts(record, parts, cosine, top)
    temperature, wind = _air(record, notes)
    ghi, dni, dhi = parts
    has_temperature = bool(np.isfinite(record.temperature_c).any())
    weather = Weather(
        site, times, step, ghi, dni, dhi, temperature, wind, source, "file", notes, has_temperature, missing_share
    )
    if not weather.is_full_year:
        span = f"{day_label(times[0])} to {day_label(times[-1])}"
        notes.append(f"The file is not a whole year: totals are the sunlight {weather.span_label}, {span}.")
    return weather


def _without_gap_codes(record: Record) -> Record:
    """NaN for 9999, -999 and their like, and for a whole column of zeros."""

    def light(values: Floats) -> Floats:
        return np.where((values > -90) & (values < 9000), values, np.nan)

    ghi, dni, dhi = light(record.ghi), light(record.dni), light(record.dhi)
    beam_expected = np.nansum(ghi - dhi) > 0.05 * np.nansum(ghi)
    nothing = np.full(len(ghi), np.nan)
    ghi, dhi = (
        values if (values > 0).any() or not ((ghi > 0) | (dni > 0) | (dhi > 0)).any() else nothing
        for values in (ghi, dhi)
    )
    return replace(
        record,
        ghi=ghi,
        dni=nothing if beam_expected and not (dni > 0).any() else dni,
        dhi=dhi,
        temperature_c=np.where(np.abs(record.temperature_c + 12) < 78, record.temperature_c, np.nan),
        wind_m_s=np.where((record.wind_m_s >= 0) & (record.wind_m_s < 80), record.wind_m_s, np.nan),
    )


def _possible(record: Record, highest_deg: Floats, top: Floats, notes: list[str]) -> Floats:
    """GHI, DNI and DHI as (3, rows), NaN where daylight is past the Baseline Surface Radiation Network's limits."""
    parts = np.stack([record.ghi, record.dni, record.dhi])
    reach = top * np.maximum(np.sin(np.radians(highest_deg)), 0) ** 1.2
    above = parts > np.stack([np.minimum(1.5 * reach + 100, _HIGHEST_W_M2), top, 0.95 * reach + 50])
    light = 0 if np.isfinite(record.ghi).any() else 2
    if np.nansum(parts[light][above[light]]) > 0.05 * np.nansum(np.maximum(parts[light], 0)) and above[light].sum() > 3:
        raise InputError(
            f"{record.label} has more light than the sun can give at {place_label(record.site)}. "
            "Check the site, with south and west negative, and that the values are in W/m2."
        )
    impossible = (above & (highest_deg >= _NIGHT_DEG)) | (parts < -_SENSOR_DRIFT_W_M2)
    if impossible.any():
        hours = hours_from(impossible.any(axis=0), record.times, record.step_hours)
        notes.append(f"Impossible irradiance was treated as missing for {hours}.")
    return np.where(impossible, np.nan, np.maximum(parts, 0) + 0.0)


def _without_night_sun(
    parts: Floats, step_hours: float, highest_deg: Floats, cosine: Floats, notes: list[str]
) -> Floats:
    """A row whose sun is up for part of its interval keeps its beam, unless the file's nights are sunny too."""
    night = highest_deg < _NIGHT_DEG
    false = np.stack([highest_deg < _DARK_DEG, night, highest_deg < _DARK_DEG]) | (night & (parts > 100))
    if np.nansum(parts[1, night]) > 0.01 * np.nansum(parts[1]):
        false[1] = cosine == 0
    dropped_kwh_m2 = np.nansum(parts * false, axis=1).max() * step_hours / 1000
    if (parts[false] > _SENSOR_DRIFT_W_M2).any():
        notes.append(f"The file has sunlight at night, {dropped_kwh_m2:.3g} kWh/m2 in all, which was dropped.")
    return np.where(false, 0.0, parts)


def _completed(record: Record, parts: Floats, cosine: Floats, top: Floats, notes: list[str]) -> Floats:
    """Any part from the other two, and both others from GHI."""
    ghi, dni, dhi = parts
    has_ghi, has_dni, has_dhi = (np.isfinite(values).any() for values in (record.ghi, record.dni, record.dhi))
    if not (has_ghi or (has_dni and has_dhi)):
        raise InputError(
            f"{record.label} has no values of global irradiance (GHI), nor of both DNI and DHI. Choose another."
        )
    split = np.isnan(dni) & np.isnan(dhi)
    erbs_dni, erbs_dhi = erbs_split(ghi, cosine, top)
    dni = np.where(split, erbs_dni, np.where(np.isnan(dni), beam_from(ghi, dhi, cosine, top), dni))
    # What a low sun's beam cannot account for stays in the sky, so that the parts still add up.
    dhi = np.where(split, erbs_dhi, np.where(np.isnan(parts[1:]).any(axis=0), np.maximum(ghi - dni * cosine, 0), dhi))
    dhi = np.where(np.isnan(dhi), parts[2], dhi)
    whole = np.stack([np.where(np.isnan(ghi), dhi + dni * cosine, ghi), dni, dhi])
    if not (has_dni or has_dhi):
        notes.append("The file has only global irradiance, which was split into sun and sky by the Erbs model.")
    elif not (has_dni and has_dhi):
        absent, present = ("DHI", "DNI") if has_dni else ("DNI", "DHI")
        notes.append(f"The file has no {absent}, so it was derived from GHI and {present}.")
    mended = (np.isnan(parts) & np.isfinite(whole))[[has_ghi, has_dni, has_dhi]].any(axis=0) & (cosine > 0)
    if mended.any():
        hours = hours_from(mended, record.times, record.step_hours)
        notes.append(f"A missing part of the irradiance was derived from the others for {hours}.")
    return np.asarray(whole)


def _filled(record: Record, parts: Floats, cosine: Floats, notes: list[str]) -> tuple[Floats, float]:
    """Short gaps filled and long ones dark, with the share of the file's sun that the dark ones stand for."""
    times, step = record.times, record.step_hours
    night = cosine == 0
    parts = np.where(np.isnan(parts) & night, 0.0, parts)
    gap = np.isnan(parts).any(axis=0)
    # Irradiance over the sun's height varies slowly, so it is what is carried across a gap.
    shapes = np.stack([(cosine + 0.01) ** 0.3, cosine + 0.03])
    ratios = np.where(gap, np.nan, parts[1:] / shapes)
    ratios[:, ~night] = [fill_short(ratio[~night], times[~night], step) for ratio in ratios]
    dni, dhi = np.minimum(ratios * shapes, np.nanmax(parts[1:], axis=1, initial=0, keepdims=True))
    parts = np.where(gap, np.stack([dhi + dni * cosine, dni, dhi]), parts)
    long = np.isnan(parts).any(axis=0)
    if (gap & ~long).any():
        notes.append(f"Short gaps in the irradiance were filled: {hours_from(gap & ~long, times, step)}.")
    lost = float(cosine[long].sum())
    if lost > cosine.sum() / 2 or not np.nansum(parts) > 0:
        raise InputError(f"{record.label} has no sunlight in most of its daytime rows. Choose a more complete file.")
    if long.any():
        notes.append(
            f"Irradiance is missing in daylight for {hours_from(long, times, step)}. "
            f"These count as dark, so totals are about {lost / max(cosine.sum(), 1e-9):.1%} too low."
        )
    absent = _absent_sun(record)
    if absent > 0:
        notes += absent_note(times, step)
    return np.where(long, 0.0, parts), (lost + absent) / max(float(cosine.sum()) + absent, 1e-9)


def _absent_sun(record: Record) -> float:
    """The sum of cos(zenith) over the intervals that have no row."""
    step = duration(record.step_hours)
    slots = np.round((record.times - record.times[0]) / step).astype(np.int64)
    absent = np.setdiff1d(np.arange(slots[-1]), slots)
    cosine = record.site.sun_at(record.times[0] + absent * step).cos_zenith
    return float(cosine[cosine > 0.1].sum())


def _doubts(record: Record, parts: Floats, cosine: Floats, top: Floats) -> list[str]:
    """What looks wrong but cannot be repaired."""
    ghi, dni, dhi = parts
    lit = ghi > 0
    clearness = ghi.sum() / max(float((top * cosine)[lit].sum()), 1e-9)
    if clearness < 0.02:
        raise InputError(
            f"{record.label} never passes {ghi.max():.3g} W/m2, too little for daylight. "
            "Give irradiance in W/m2, or name its unit in the heading, like GHI (kW/m2)."
        )
    notes = []
    if lit.sum() * record.step_hours > 1000 and not 0.2 < clearness < 0.85:
        notes.append(
            f"The file's GHI is {clearness:.0%} of what reaches the top of the atmosphere, "
            "where real climates have about 30 to 75%. Check its units and site."
        )
    mismatch = np.abs(ghi - dhi - dni * cosine).sum() / max(float(ghi.sum()), 1e-9)
    if mismatch > 0.05 and ghi[lit].mean() > 50:
        notes.append(
            f"GHI differs from DHI + DNI cos(zenith) by {mismatch:.0%} on average, so results are uncertain. "
            "Check the file's site and which column is which."
        )
    return notes


def _air(record: Record, notes: list[str]) -> tuple[Floats, Floats]:
    """Temperature and wind with no gaps."""
    times, step = record.times, record.step_hours
    defaults = (latitude_temperature(record.site, times), np.full(len(times), DEFAULT_WIND_M_S))
    filled, absent = [], []
    for name, values, default, instead in zip(
        ("air temperature", "wind speed"),
        (record.temperature_c, record.wind_m_s),
        defaults,
        ("a rough estimate from the latitude", f"{DEFAULT_WIND_M_S:g} m/s"),
        strict=True,
    ):
        gap = np.isnan(values)
        if gap.all():
            absent.append(f"no {name} ({instead} is used)")
        elif gap.any():
            notes.append(f"Missing or impossible {name} was filled in for {hours_from(gap, times, step)}.")
        filled.append(default if gap.all() else fill_air(values, times, step))
    if absent and not record.sun_only:
        notes.append(
            f"The file has {' and '.join(absent)}. Irradiation does not depend on that, and PV yield only a little."
        )
    return filled[0], filled[1]
