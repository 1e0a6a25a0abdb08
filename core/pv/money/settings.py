"""Prices, the battery and the system's life: the part of a design's settings that money rests on."""

from typing import Any, Literal

from pydantic import Field

from ...validated import Validated

LoadProfile = Literal["none", "home", "office", "shop"]

_MODULE_COSTS = {"cost_per_kwp": 1400.0, "cost_per_m2": 0.0, "replaced_cost_per_m2": 0.0}
_CLADDING_COSTS = {"cost_per_kwp": 0.0, "cost_per_m2": 600.0, "replaced_cost_per_m2": 350.0}
_PRICES = {
    "currency": "EUR",
    "price_per_kwh": 0.25,
    "export_price_per_kwh": 0.07,
    "own_use_percent": 40.0,
    "battery_cost_per_kwh": 600.0,
    "co2_kg_per_kwh": 0.35,
}


def _number(default: float | None, low: float, high: float, title: str, description: str) -> Any:
    return Field(default=default, ge=low, le=high, title=title, description=description)


class MoneySettings(Validated):
    currency: str = Field(default="", max_length=12, title="Currency", description="Shown beside sums of money")
    cost_per_kwp: float = _number(0, 0, 1e12, "Cost per kWp", "Your installed cost of one kWp; 0 if unknown")
    cost_per_m2: float = _number(
        0, 0, 1e12, "Cost per m2", "Your installed cost of one m2 of panels and fillers. It adds to any cost per kWp"
    )
    replaced_cost_per_m2: float = _number(
        0,
        0,
        1e12,
        "Replaced cost per m2",
        "Cost of the ordinary cladding or roofing that flush panels make needless; 0 if they go on top of it",
    )
    price_per_kwh: float = _number(0, 0, 1e9, "Electricity price", "What you pay for one kWh; 0 if unknown")
    export_price_per_kwh: float = _number(
        0, -1e9, 1e9, "Export price", "What you are paid for one kWh beyond the demand; below 0 if you are charged"
    )
    example_prices: bool = Field(
        default=False,
        title="Example prices",
        description="Round European figures stand in for the prices not given, and the reports call them examples",
    )

    load_profile: LoadProfile = Field(
        default="none",
        title="Load profile",
        description="Gives a yearly or monthly demand its hours. With none, the year's yield is set against its demand",
    )
    own_use_percent: float = _number(
        100, 0, 100, "Used on site", "Percent of the yield taken to be used in the building while no demand is given"
    )
    battery_kwh: float = _number(0, 0, 1e7, "Battery", "Usable storage in kWh; 0 for no battery")
    battery_power_kw: float | None = _number(
        None, 0.01, 1e7, "Battery power", "The most kW in or out. Automatic: what fills it in two hours"
    )
    battery_efficiency_percent: float = _number(
        90, 30, 100, "Battery efficiency", "Percent of the energy put in that comes out again"
    )
    battery_cost_per_kwh: float = _number(0, 0, 1e12, "Battery cost", "Your installed cost of one kWh of storage")
    battery_years: int = _number(15, 1, 100, "Battery life", "Years after which the battery is bought again")

    years: int = _number(25, 1, 100, "Life in years", "Years over which costs and savings are counted")
    discount_percent: float = _number(
        3, -10, 100, "Discount rate", "Percent a year, above inflation, that the money could earn elsewhere"
    )
    upkeep_percent: float = _number(
        1, 0, 100, "Upkeep", "Percent of the cost spent each year on cleaning, repairs and new inverters"
    )
    ageing_percent: float = _number(0.5, 0, 20, "Ageing", "Percent by which the yield falls each year")

    co2_kg_per_kwh: float = _number(0, 0, 5, "CO2 factor", "kg of CO2 in one kWh from your grid; 0 if unknown")
    panel_co2_kg_per_m2: float = _number(
        150, 0, 10_000, "Panels' own CO2", "kg of CO2 given off in making one m2 of panels"
    )

    @property
    def has_cost(self) -> bool:
        return bool(self.cost_per_kwp or self.cost_per_m2)

    @property
    def has_prices(self) -> bool:
        return bool(self.price_per_kwh or self.export_price_per_kwh)

    def is_example(self, name: str) -> bool:
        """Whether this figure is Sunclad's stand-in, and not the user's own."""
        value, examples = getattr(self, name), [example_prices(cladding) for cladding in (False, True)]
        if name not in examples[0]:
            return bool(value == MoneySettings.model_fields[name].default)
        return bool(self.example_prices and value and value in [each[name] for each in examples])


def example_prices(is_cladding: bool) -> dict[str, Any]:
    return {**(_CLADDING_COSTS if is_cladding else _MODULE_COSTS), **_PRICES}


def missing_examples(given: dict[str, Any], is_cladding: bool) -> dict[str, Any]:
    """Examples for what is not given. A cost of the user's own gets no other added to it or taken off."""
    examples = _PRICES if given.get("cost_per_kwp") or given.get("cost_per_m2") else example_prices(is_cladding)
    return {"example_prices": True} | {name: value for name, value in examples.items() if name not in given}
