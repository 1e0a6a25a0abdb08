"""Where each hour's energy goes: to the building first, then to a battery, then to the grid."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from .settings import MoneySettings

_HOURS_TO_FILL = 2


@dataclass(frozen=True, eq=False)
class Flows:
    """kWh in each row of the weather."""

    direct: Floats
    charged: Floats  # taken from the panels
    discharged: Floats  # given to the building
    stored: Floats  # at the row's end
    exported: Floats
    bought: Floats

    @property
    def used_kwh(self) -> float:
        """What reaches the building from the panels. The battery's losses are no use."""
        return float(self.direct.sum() + self.discharged.sum())


def battery_power_kw(settings: MoneySettings) -> float:
    return settings.battery_power_kw or settings.battery_kwh / _HOURS_TO_FILL


def flows(made_kwh: Floats, needs_kwh: Floats, step_hours: float, settings: MoneySettings) -> Flows:
    """The battery starts empty, never trades with the grid, and loses as much on the way in as on the way out."""
    direct = np.minimum(made_kwh, needs_kwh)
    spare, lacking = made_kwh - direct, needs_kwh - direct
    one_way, most_kwh = (settings.battery_efficiency_percent / 100) ** 0.5, battery_power_kw(settings) * step_hours
    offered = np.minimum(spare, most_kwh) * one_way - np.minimum(lacking, most_kwh) / one_way
    stored = _levels(offered, settings.battery_kwh) if settings.battery_kwh else np.zeros(len(direct))
    change = np.diff(stored, prepend=0.0)
    charged, discharged = np.maximum(change, 0) / one_way, np.maximum(-change, 0) * one_way
    return Flows(direct, charged, discharged, stored, spare - charged, lacking - discharged)


def _levels(offered_kwh: Floats, capacity_kwh: float) -> Floats:
    level, levels = 0.0, []
    for change in offered_kwh.tolist():
        level = min(max(level + change, 0.0), capacity_kwh)
        levels.append(level)
    return np.array(levels)
