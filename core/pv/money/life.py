"""Money over a system's life. Sums fall due at the end of each year, and prices keep pace with inflation."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from .settings import MoneySettings


@dataclass(frozen=True)
class Life:
    settings: MoneySettings
    cost: float
    savings: float  # in the first year
    upkeep: float  # in each year
    battery_cost: float = 0.0  # part of the cost, and due again whenever the battery is worn out

    @property
    def balance(self) -> Floats:
        """Present value of all that is spent and saved: on the first day, then by the end of each year."""
        return np.cumsum((self.savings * self._ageing - self._spent) * self._discount)

    @property
    def npv(self) -> float:
        return float(self.balance[-1])

    @property
    def payback_years(self) -> float | None:
        """From when the balance stays above 0; None if it ends below."""
        balance = self.balance
        owing = np.flatnonzero(balance < 0)
        if not len(owing):
            return 0.0
        last = int(owing[-1])
        return None if last == self.settings.years else last + float(balance[last] / -np.diff(balance)[last])

    @property
    def totals(self) -> tuple[float, float]:
        """All savings, and all that is spent after the first day, neither discounted."""
        return self.savings * float(self._ageing.sum()), float(self._spent[1:].sum())

    def levelised_cost(self, first_year_kwh: float) -> float:
        """The price of a kWh at which the net present value is 0."""
        return float(self._spent @ self._discount / (first_year_kwh * self._ageing @ self._discount))

    @property
    def _years(self) -> Floats:
        return np.arange(self.settings.years + 1.0)

    @property
    def _discount(self) -> Floats:
        return np.asarray((1 + self.settings.discount_percent / 100) ** -self._years)

    @property
    def _ageing(self) -> Floats:
        return np.append(0.0, yield_by_year(self.settings))

    @property
    def _spent(self) -> Floats:
        renewed = (self._years % self.settings.battery_years == 0) & (self._years < self.settings.years)
        return np.where(self._years == 0, self.cost, self.upkeep + self.battery_cost * renewed)


def yield_by_year(settings: MoneySettings) -> Floats:
    """As a share of the first year's."""
    return np.asarray((1 - settings.ageing_percent / 100) ** np.arange(settings.years))


def carbon_payback_years(settings: MoneySettings, area_m2: float, first_year_kwh: float) -> float | None:
    """Until the grid's CO2 avoided equals the panels' own; None without a factor, or if their life is too short."""
    avoided_kg = np.cumsum(np.append(0.0, first_year_kwh * settings.co2_kg_per_kwh * yield_by_year(settings)))
    own_kg = area_m2 * settings.panel_co2_kg_per_m2
    return float(np.interp(own_kg, avoided_kg, np.arange(len(avoided_kg)))) if own_kg < avoided_kg[-1] else None
