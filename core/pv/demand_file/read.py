"""A demand file matched to a weather."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...geometry.groups import means
from ...tables import Series, read_series
from ...tables.text import file_label
from ...weather.align import align
from ...weather.series import Weather

_MOST_MISSING = 0.2
_UNIT = re.compile(r"(?<![a-z])([km]?)w(?:att)?[ .-]?(h|hours?)?s?(?![a-z])", re.IGNORECASE)
_DEMAND_WORD = re.compile("demand|load|consum|consom|usage|verbrauch", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Use:
    yearly_kwh: float
    hourly_kwh: Floats | None  # in each row of the weather
    monthly_kwh: Floats | None  # (12,), where the hours are not known
    notes: list[str]


def read_use(path: str | Path, weather: Weather, column: str = "", unit: str = "") -> Use:
    """A meter's table in kWh, Wh or MWh a row, or in kW, W or MW, as its heading says. It may be of any year."""
    series, label, name = read_series(path, "demand"), file_label(path, "demand"), Path(path).name
    column = column or _demand_column(series, label)
    known = series.columns[column][np.isfinite(series.columns[column])]
    if (known < 0).any() or not known.any() or known.max() > 1e12:
        raise InputError(f"{label} has negative or impossible values, or no demand at all. Give the energy used.")
    if len(known) > 48 and (np.diff(known) >= 0).all() and known[-1] > known[0]:
        raise InputError(f"{label} holds meter readings that only rise. Give the energy used in each interval.")

    load_kw = align(series, column, weather) * _to_kw(unit or column, series.step_hours, label)
    missing, notes = np.isnan(load_kw), list(series.notes)
    if missing.mean() > _MOST_MISSING:
        raise InputError(
            f"{label} covers only {1 - missing.mean():.0%} of the weather's hours. "
            "Give a file for the whole period, or enter a yearly figure."
        )
    if missing.any():
        hour = weather.hour.astype(np.int64)
        load_kw[missing] = means(hour[~missing], load_kw[~missing], np.ones((~missing).sum()), 24)[hour[missing]]
        notes.append(
            f"{name}: {missing.sum() * weather.step_hours:g} missing hours take the mean for their time of day."
        )
    rows_kwh = load_kw * weather.step_hours
    yearly_kwh = float(rows_kwh.sum()) * _year_days(weather) / weather.days
    if len(series.columns) > 1:
        notes.append(f"{name}: the demand was read from the column {column}.")
    if series.step_hours > 3:
        notes.append(f"{name}: its rows are too long to tell day from night, so self-consumption is not shown.")
    return Use(yearly_kwh, rows_kwh if series.step_hours <= 3 else None, None, notes)


def _year_days(weather: Weather) -> float:
    return weather.days if weather.is_full_year else 365


def _demand_column(series: Series, label: str) -> str:
    names = list(series.columns)
    for pattern in (_UNIT, _DEMAND_WORD):
        names = [name for name in names if pattern.search(name)] or names
    if len(names) > 1:
        raise InputError(f"{label} has several columns that could be the demand: {', '.join(names[:6])}. Keep one.")
    return names[0]


def _to_kw(heading: str, step_hours: float, label: str) -> float:
    unit = _UNIT.search(heading)
    if unit:
        return {"": 0.001, "k": 1, "m": 1000}[unit[1].lower()] / (step_hours if unit[2] else 1)
    if step_hours != 1:
        raise InputError(f"{label} does not say whether it holds kW or kWh. Write the unit in the column's heading.")
    return 1
