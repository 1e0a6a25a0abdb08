"""The flags for use on site and for money, checked against each other."""

from typing import Any

from ...core.errors import InputError
from ...core.pv.money.settings import missing_examples

USE_FLAGS = {
    "--load-profile": "load_profile",
    "--own-use-percent P": "own_use_percent",
    "--battery-kwh E": "battery_kwh",
    "--battery-kw P": "battery_power_kw",
    "--battery-efficiency PERCENT": "battery_efficiency_percent",
    "--battery-cost-per-kwh SUM": "battery_cost_per_kwh",
    "--battery-years N": "battery_years",
}
PRICE_FLAGS = {
    "--currency NAME": "currency",
    "--cost-per-kwp SUM": "cost_per_kwp",
    "--cost-per-m2 SUM": "cost_per_m2",
    "--replaced-cost-per-m2 SUM": "replaced_cost_per_m2",
    "--price SUM": "price_per_kwh",
    "--export-price SUM": "export_price_per_kwh",
    "--example-prices": "example_prices",
    "--years N": "years",
    "--discount-percent P": "discount_percent",
    "--upkeep-percent P": "upkeep_percent",
    "--ageing-percent P": "ageing_percent",
    "--co2 KG_PER_KWH": "co2_kg_per_kwh",
    "--panel-co2 KG_PER_M2": "panel_co2_kg_per_m2",
}


def with_examples(values: dict[str, Any]) -> dict[str, Any]:
    is_cladding = values.get("layout") == "cladding"
    return values | missing_examples(values, is_cladding) if values.get("example_prices") else values


def check_use(values: dict[str, Any], has_demand: bool) -> None:
    cure = "Give --flats, --demand-kwh or --demand."
    if not has_demand and values.get("battery_kwh", 0) > 0:
        raise InputError(f"A battery (--battery-kwh) needs the building's demand. {cure}")
    if not has_demand and values.get("load_profile", "none") != "none":
        raise InputError(f"A load profile (--load-profile) shapes the building's demand. {cure}")
    if has_demand and "own_use_percent" in values:
        raise InputError("--own-use-percent stands in for a demand that is not known. Give only one of them.")
    if "battery_kwh" not in values and any(name.startswith("battery_") for name in values):
        raise InputError("The other --battery flags describe a battery. Give its size with --battery-kwh.")
