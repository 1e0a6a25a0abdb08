"""Prices, the battery and the system's life, and what they come to."""

from typing import Any

from ...core.pv.money.settings import MoneySettings, example_prices
from ...core.pv.money.words import payback, payback_of
from ...core.pv.results import Design
from .. import inputs
from ..fields import read
from ..showing import facade_list
from ..storage import stored
from .design import MOST_FACADES, demand, panels
from .parts import field, fields, figure, panel, paragraph


def _priced(scene: Any) -> Design | None:
    design = stored.design(scene)
    return design if design and design.panel_count and design.money and design.cost is not None else None


def _marked_fields(layout: Any, group: Any, *names: str) -> None:
    """Each with a word on whether it is still the example."""
    column = layout.column()
    settings = MoneySettings.model_construct(**{name: read(group, name) for name in MoneySettings.model_fields})
    for name in names:
        if name in example_prices(False) and settings.is_example(name):
            column.prop(group, name, text=f"{group.bl_rna.properties[name].name}, example")
        else:
            field(column, group, name)


@panel("Prices", panels)
def prices(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).design
    layout.operator("sunclad.use_example_prices", icon="PRESET")
    field(layout, group, "currency")
    _marked_fields(layout, group, "cost_per_kwp", "cost_per_m2", "replaced_cost_per_m2")
    unknown_use = ("own_use_percent",) * (inputs.of(scene).demand.source == "none")
    _marked_fields(layout, group, "price_per_kwh", "export_price_per_kwh", *unknown_use, "co2_kg_per_kwh")
    if group.example_prices:
        layout.prop(group, "example_prices", text="Call Them Examples")


@panel("Battery", demand)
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


@panel("Money in Detail", panels, shown=_priced)
def returns(layout: Any, scene: Any) -> None:
    study, design = stored.ANALYSIS.need(scene).study, stored.DESIGN.need(scene).design
    column, money, currency = layout.column(align=True), design.money, design.settings.currency
    if money is None:
        return
    for label, value, decimals, unit in (
        ("Cladding replaced", money.cladding_credit or None, 0, currency),
        ("Cost", design.cost, 0, currency),
        ("Savings", design.savings, 0, currency),
        ("Upkeep a year", money.upkeep, 0, currency),
        ("Net present value", money.npv, 0, currency),
        ("Cost of a kWh", money.lcoe_per_kwh, 3, currency),
        ("Simple payback", design.payback_years, 1, "years"),
        ("Carbon payback", money.carbon_payback_years, 1, "years"),
    ):
        if value is not None:
            figure(column, label, f"{value:,.{decimals}f} {unit}")
    if payback_of(design):
        box = layout.box().column(align=True)
        figure(box, "Facade", "Payback")
        for each in money.by_facade[:MOST_FACADES]:
            figure(box, facade_list.name(scene, study, each.facade), payback(each.discounted_payback_years))


CLASSES = (battery, prices, life, returns)
