"""Named designs side by side."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .money.words import payback_of
from .results import Design


@dataclass(frozen=True, eq=False)
class Variant:
    name: str
    design: Design


def _figure(value: float | None, decimals: int = 0, scale: float = 1) -> str:
    return "" if value is None else f"{value * scale:,.{decimals}f}"


def _sum(design: Design, value: float | None) -> str:
    return "" if value is None else f"{_figure(value)} {design.settings.currency}".strip()


def _mounting(design: Design) -> str:
    roofs = {"flush": "", "racks": "roof racks", "east_west": "east-west racks"}[design.settings.roof_mounting]
    walls = {"flush": "", "tilted": "tilted wall rows"}[design.settings.wall_mounting]
    return ", ".join(filter(None, (roofs, walls))) or "flush"


_ROWS: dict[str, Callable[[Design], str]] = {
    "Module": lambda design: design.module_label,
    "Layout": lambda design: design.settings.layout,
    "Mounting": _mounting,
    "Weather": lambda design: design.weather_label,
    "Minimum irradiation, kWh/m²": lambda design: _figure(design.threshold_kwh_m2),
    "Panels": lambda design: _figure(design.panel_count),
    "Area, m²": lambda design: _figure(design.area_m2, 1),
    "Capacity, kWp": lambda design: _figure(design.capacity_kwp, 1),
    "Energy, kWh": lambda design: _figure(design.energy_kwh),
    "Yield, kWh/kWp": lambda design: _figure(design.specific_yield_kwh_kwp),
    "Coverage, %": lambda design: _figure(design.coverage, scale=100),
    "Self-consumption, %": lambda design: _figure(design.self_consumption, scale=100),
    "Self-sufficiency, %": lambda design: _figure(design.self_sufficiency, scale=100),
    "Battery, kWh": lambda design: _figure(design.settings.battery_kwh or None, 1),
    "Cost": lambda design: _sum(design, design.cost),
    "Simple payback, years": lambda design: _figure(design.payback_years, 1),
    "Discounted payback": payback_of,
    "Net present value": lambda design: _sum(design, design.money.npv if design.money else None),
    "CO₂ avoided, kg": lambda design: _figure(design.co2_kg),
}


def comparison_table(variants: Sequence[Variant]) -> list[list[str]]:
    """Rows of text: the names first, then a label and a value for each variant. Empty rows are left out."""
    rows = [[label, *(show(variant.design) for variant in variants)] for label, show in _ROWS.items()]
    return [["", *(variant.name for variant in variants)], *(row for row in rows if any(row[1:]))]
