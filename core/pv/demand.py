"""The electricity a building uses."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..geometry.groups import means
from ..phrases import counted
from ..tables import Series, read_series
from ..tables.text import file_label
from ..weather.align import align
from ..weather.series import Weather

FULL_LOAD_HOURS_A_DAY = 6.0  # an assumption, which the user can change: the survey gives loads, not energy
_MOST_MISSING = 0.2
_UNIT = re.compile(r"(?<![a-z])([km]?)w(?:att)?[ .-]?(h|hours?)?s?(?![a-z])", re.IGNORECASE)
_DEMAND_WORD = re.compile("demand|load|consum|consom|usage|verbrauch", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Demand:
    yearly_kwh: float
    source: str  # for people
    design_load_kw: float | None = None  # known from flats
    hourly_kwh: Floats | None = None  # in each row of the weather it was read for
    notes: list[str] = field(default_factory=list)

    def by_row_kwh(self, weather: Weather) -> Floats:
        """Spread evenly where the hours are not known."""
        if self.hourly_kwh is None:
            return np.full(len(weather.times), self.yearly_kwh * weather.step_hours / (24 * _year_days(weather)))
        if len(self.hourly_kwh) != len(weather.times):
            raise InputError(f"The demand in {self.source} was read for another weather. Read the file again.")
        return self.hourly_kwh


def from_yearly(yearly_kwh: float) -> Demand:
    if not 0 < yearly_kwh < 1e12:
        raise InputError(f"The yearly demand cannot be {yearly_kwh:g} kWh. Enter a number above 0.")
    return Demand(float(yearly_kwh), "a yearly figure")


def from_flats(floors: int, flat_areas_m2: Sequence[float], hours_a_day: float = FULL_LOAD_HOURS_A_DAY) -> Demand:
    """Floors that each hold flats of these areas, by the Lattakia survey; `hours_a_day` at full load gives energy."""
    if not 1 <= floors <= 1000:
        raise InputError(f"A building cannot have {floors} floors. Enter a number from 1 to 1000.")
    if not len(flat_areas_m2) or not all(0 < area < 1e5 for area in flat_areas_m2):
        raise InputError("Each flat needs a floor area above 0. Enter the areas of one floor's flats in m2.")
    if not 0 < hours_a_day <= 24:
        raise InputError(f"A day cannot have {hours_a_day:g} hours at full load. Enter more than 0 and at most 24.")
    load_kw = floors * sum(_flat_load_kw(area) for area in flat_areas_m2)
    flats = floors * len(flat_areas_m2)
    note = (
        f"The flats' design load of {load_kw:.1f} kW follows a survey in Lattakia, whose figures are read as kW. "
        f"The yearly demand assumes {hours_a_day:g} hours a day at that load: use bills where you have them."
    )
    return Demand(load_kw * hours_a_day * 365, counted(flats, "flat"), load_kw, notes=[note])


def _flat_load_kw(area_m2: float) -> float:
    if area_m2 < 100:
        return 1.413
    if area_m2 <= 115:
        return 1.5
    return 1.535 if area_m2 <= 130 else 1.699


def read_demand(path: str | Path, weather: Weather) -> Demand:
    """A meter's table in kWh, Wh or MWh a row, or in kW, W or MW, as its heading says. It may be of any year."""
    series, label, name = read_series(path, "demand"), file_label(path, "demand"), Path(path).name
    column = _demand_column(series, label)
    known = series.columns[column][np.isfinite(series.columns[column])]
    if (known < 0).any() or not known.any() or known.max() > 1e12:
        raise InputError(f"{label} has negative or impossible values, or no demand at all. Give the energy used.")
    if len(known) > 48 and (np.diff(known) >= 0).all() and known[-1] > known[0]:
        raise InputError(f"{label} holds meter readings that only rise. Give the energy used in each interval.")

    load_kw = align(series, column, weather) * _to_kw(column, series.step_hours, label)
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
    return Demand(yearly_kwh, name, None, rows_kwh if series.step_hours <= 3 else None, notes)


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
