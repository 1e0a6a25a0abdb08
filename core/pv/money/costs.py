"""What panels, fillers and a battery cost."""

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats
from .settings import MoneySettings


def price_of(settings: MoneySettings, power_w: ArrayLike, area_m2: Floats) -> Floats:
    return np.asarray(settings.cost_per_kwp * np.asarray(power_w) / 1000 + settings.cost_per_m2 * area_m2)


def credit_for(settings: MoneySettings, area_m2: Floats, flush: ArrayLike) -> Floats:
    """The ordinary cladding that is not bought. Racks and tilted rows replace none."""
    return np.asarray(settings.replaced_cost_per_m2 * area_m2 * np.asarray(flush))


def cost_of(settings: MoneySettings, power_w: ArrayLike, area_m2: Floats, flush: ArrayLike = True) -> Floats:
    """What each piece takes from a budget. One that is cheaper than what it replaces takes next to nothing."""
    return np.asarray(np.maximum(price_of(settings, power_w, area_m2) - credit_for(settings, area_m2, flush), 1e-9))


def battery_cost(settings: MoneySettings) -> float:
    return settings.battery_kwh * settings.battery_cost_per_kwh
