"""Prices, the building's demand, the battery and the system's life."""

from typing import Any

from ...core.pv.money.settings import MoneySettings, example_prices
from .. import inputs
from ..fields import read
from .demand_file import demand_file
from .parts import field, fields, panel, paragraph


def _marked_fields(layout: Any, group: Any, *names: str) -> None:
    """Each with a word on whether it is still the example."""
    column = layout.column()
    settings = MoneySettings.model_construct(**{name: read(group, name) for name in MoneySettings.model_fields})
    for name in names:
        if name in example_prices(False) and settings.is_example(name):
            column.prop(group, name, text=f"{group.bl_rna.properties[name].name}, example")
        else:
            field(column, group, name)


@panel("Prices and Demand")
def prices(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).design
    layout.operator("sunclad.use_example_prices", icon="PRESET")
    field(layout, group, "currency")
    _marked_fields(layout, group, "cost_per_kwp", "cost_per_m2", "replaced_cost_per_m2")
    unknown_use = ("own_use_percent",) * (inputs.of(scene).demand.source == "none")
    _marked_fields(layout, group, "price_per_kwh", "export_price_per_kwh", *unknown_use, "co2_kg_per_kwh")
    if group.example_prices:
        layout.prop(group, "example_prices", text="Call Them Examples")


@panel("Demand", prices)
def demand(layout: Any, scene: Any) -> None:
    group, column = inputs.of(scene).demand, layout.column()
    field(column, group, "source")
    if group.source == "flats":
        fields(column, group, "floors", "flats")
        areas = column.column(align=True)
        for flat in range(group.flats):
            areas.prop(group, "flat_areas_m2", index=flat, text=f"Flat {flat + 1} (m²)")
        field(column, group, "hours_a_day")
    elif group.source == "yearly":
        field(column, group, "yearly_kwh")
    elif group.source == "file":
        demand_file(column, scene)
    if group.source != "none":
        field(column, inputs.of(scene).design, "load_profile")


@panel("Battery", prices)
def battery(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).design
    field(layout, group, "battery_kwh")
    column = layout.column()
    column.active = group.battery_kwh > 0
    _marked_fields(
        column, group, "battery_cost_per_kwh", "battery_years", "battery_power_kw", "battery_efficiency_percent"
    )


@panel("Over the Years", prices)
def life(layout: Any, scene: Any) -> None:
    paragraph(layout, "These start as examples.")
    names = ("years", "discount_percent", "upkeep_percent", "ageing_percent", "panel_co2_kg_per_m2")
    fields(layout, inputs.of(scene).design, *names)


CLASSES = (prices, demand, battery, life)
