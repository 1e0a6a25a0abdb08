"""The electricity a building uses."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..dates import MONTH_DAYS
from ..errors import InputError
from ..phrases import counted
from ..weather.series import Weather
from .demand_file.read import read_use

FULL_LOAD_HOURS_A_DAY = 6.0  # an assumption, which the user can change: the survey gives loads, not energy


@dataclass(frozen=True, eq=False)
class Demand:
    yearly_kwh: float
    source: str  # for people
    design_load_kw: float | None = None  # known from flats
    hourly_kwh: Floats | None = None  # in each row of the weather it was read for
    notes: list[str] = field(default_factory=list)
    monthly_kwh: Floats | None = None  # (12,) from January, where the months are known and the hours are not

    def by_row_kwh(self, weather: Weather) -> Floats:
        """Spread evenly, over each month or over the year, where the hours are not known."""
        if self.hourly_kwh is None and self.monthly_kwh is not None:
            hours = 24.0 * np.array(MONTH_DAYS)
            hours[1] += 24 * ((weather.month == 2) & (weather.day == 29)).any()
            return np.asarray((self.monthly_kwh / hours)[weather.month - 1] * weather.step_hours)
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


def read_demand(path: str | Path, weather: Weather, column: str = "", unit: str = "") -> Demand:
    """A meter's table or bills, of any year. `column` and `unit` settle what the file leaves unclear."""
    use = read_use(path, weather, column, unit)
    return Demand(use.yearly_kwh, Path(path).name, None, use.hourly_kwh, use.notes, use.monthly_kwh)


def _year_days(weather: Weather) -> float:
    return weather.days if weather.is_full_year else 365
