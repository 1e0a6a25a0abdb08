"""How much of a yield the building uses, and what that saves."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...weather.series import Weather
from ..demand import Demand
from .battery import flows
from .profiles import shaped_kwh
from .settings import MoneySettings


@dataclass(frozen=True, eq=False)
class Use:
    used_kwh: float
    exported_kwh: float
    worth_per_kwh: Floats  # of what the panels make in each row

    def savings(self, settings: MoneySettings) -> float:
        return self.used_kwh * settings.price_per_kwh + self.exported_kwh * settings.export_price_per_kwh


@dataclass(frozen=True, eq=False)
class Needs:
    """A demand as the settings shape it."""

    kwh: Floats | None  # in each row; None without a demand
    has_hours: bool
    step_hours: float
    settings: MoneySettings

    @classmethod
    def of(cls, demand: Demand | None, weather: Weather, settings: MoneySettings) -> "Needs":
        check_battery(settings, demand is not None)
        if demand is None:
            return cls(None, False, weather.step_hours, settings)
        has_hours = demand.hourly_kwh is not None or bool(profile_of(demand, settings))
        return cls(needs_kwh(demand, weather, settings), has_hours, weather.step_hours, settings)

    def met_by(self, made_kwh: Floats) -> Use:
        settings, energy = self.settings, float(made_kwh.sum())
        if self.kwh is not None and self.has_hours:
            split = flows(made_kwh, self.kwh, self.step_hours, settings)
            kept = split.direct + split.charged * settings.battery_efficiency_percent / 100
            worth = kept * settings.price_per_kwh + split.exported * settings.export_price_per_kwh
            return Use(split.used_kwh, float(split.exported.sum()), worth / np.maximum(made_kwh, 1e-30))
        if self.kwh is not None:
            used = min(energy, float(self.kwh.sum()))
        else:
            used = energy * settings.own_use_percent / 100 if settings.price_per_kwh else 0.0
        return Use(used, energy - used, np.zeros(len(made_kwh)))


def needs_kwh(demand: Demand, weather: Weather, settings: MoneySettings) -> Floats:
    profile = profile_of(demand, settings)
    return shaped_kwh(demand, weather, profile) if profile else demand.by_row_kwh(weather)


def check_battery(settings: MoneySettings, has_demand: bool) -> None:
    if settings.battery_kwh and not has_demand:
        raise InputError(
            "A battery needs the building's demand, to know when it is emptied. Enter its flats, a yearly figure or "
            "a file, or set the battery to 0 kWh."
        )


def profile_of(demand: Demand | None, settings: MoneySettings) -> str:
    """The shape that is applied, if any. A meter's own hours win, and a battery cannot do without hours."""
    if demand is None or demand.hourly_kwh is not None:
        return ""
    return settings.load_profile if settings.load_profile != "none" else "home" * bool(settings.battery_kwh)


def use_notes(demand: Demand | None, settings: MoneySettings) -> list[str]:
    if demand is None:
        share = "every kWh" if settings.own_use_percent == 100 else f"{settings.own_use_percent:g} % of the yield"
        note = f"Savings assume that the building uses {share}. Enter its demand to check that."
        return [note] * bool(settings.price_per_kwh)
    if demand.hourly_kwh is not None or settings.load_profile != "none":
        return []
    if settings.battery_kwh:
        return ["A battery needs the demand's hours, so a home's are assumed. Choose a load profile to change that."]
    note = (
        "Savings set the whole yield against the whole demand, as net metering does. A load profile or an hourly "
        "demand is stricter."
    )
    return [note] * settings.has_prices
