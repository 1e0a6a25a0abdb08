"""The figures behind the headline: by building, facade and month, and the variants."""

from typing import Any

from ...core.dates import MONTH_NAMES
from ...core.phrases import counted
from ...core.pv.money.words import payback, payback_of
from ...core.pv.results import Design
from ...core.report.buildings import BuildingTotal, building_totals
from ...core.study import Study
from ..caches import remembered
from ..showing import facade_list
from ..storage import stored
from .parts import MOST_ROWS, figure, panel, paragraph


def _placed(scene: Any) -> Design | None:
    design = stored.design(scene)
    return design if design and design.panel_count else None


def _priced(scene: Any) -> Design | None:
    design = _placed(scene)
    return design if design and design.money and (design.cost, design.savings) != (None, None) else None


@remembered
def _buildings(study: Study, design: Design | None) -> list[BuildingTotal]:
    return building_totals(study, design)


@panel("Results and Variants")
def results(layout: Any, scene: Any) -> None:
    study, design = stored.study(scene), _placed(scene)
    if study and len(study.envelope.building_names) > 1:
        _by_building(layout.box().column(align=True), study, design)
    if design is None:
        paragraph(layout, "Place panels for their yield and money.")


def _by_building(layout: Any, study: Study, design: Design | None) -> None:
    totals = _buildings(study, design)
    if design:
        totals = sorted(totals, key=lambda each: -each.energy_kwh)
    figure(layout, "Building (panels)" if design else "Building", "kWh" if design else "Mean kWh/m²")
    for each in totals[:MOST_ROWS]:
        if design:
            figure(layout, f"{each.name} ({each.panel_count:,})", f"{each.energy_kwh:,.0f}")
        else:
            figure(layout, each.name, f"{each.sunlight_kwh / (each.surface_m2 or 1):,.0f}")
    if rest := totals[MOST_ROWS:]:
        figure(layout, counted(len(rest), "other"), f"{sum(each.energy_kwh for each in rest):,.0f}" if design else "")


@panel("Yield", results, shown=_placed)
def details(layout: Any, scene: Any) -> None:
    study, design = stored.ANALYSIS.need(scene).study, stored.DESIGN.need(scene).design
    column = layout.column(align=True)
    figure(column, "Yield", f"{design.specific_yield_kwh_kwp:,.0f} kWh/kWp")
    for label, value, unit in (
        ("Demand", design.demand_kwh, "kWh"),
        ("Share of demand", design.coverage and 100 * design.coverage, "%"),
        ("Yield used on site", design.self_consumption and 100 * design.self_consumption, "%"),
        ("Demand met on site", design.self_sufficiency and 100 * design.self_sufficiency, "%"),
        ("CO₂ avoided", design.co2_kg, "kg"),
    ):
        if value is not None:
            figure(column, label, f"{value:,.0f} {unit}")
    box = layout.box().column(align=True)
    figure(box, "Facade (panels)", "kWh")
    for each in design.by_facade[:MOST_ROWS]:
        figure(box, f"{facade_list.name(scene, study, each.facade)} ({each.panel_count:,})", f"{each.energy_kwh:,.0f}")
    if rest := design.by_facade[MOST_ROWS:]:
        figure(
            box, f"Others ({sum(each.panel_count for each in rest):,})", f"{sum(each.energy_kwh for each in rest):,.0f}"
        )
    box = layout.box().column(align=True)
    for name, kwh in zip(MONTH_NAMES, design.monthly_kwh, strict=True):
        box.progress(factor=kwh / (design.monthly_kwh.max() or 1), text=f"{name[:3]}  {kwh:,.0f} kWh")
    box = layout.box().column(align=True)
    figure(box, "Loss", "%")
    for loss in design.losses:
        figure(box, loss.name, f"{loss.percent:.1f}")


@panel("Money", results, shown=_priced)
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
        for each in money.by_facade[:MOST_ROWS]:
            figure(box, facade_list.name(scene, study, each.facade), payback(each.discounted_payback_years))


@panel("Variants", results, shown=lambda scene: stored.DESIGN.get(scene) or stored.variants(scene))
def variants(layout: Any, scene: Any) -> None:
    layout.operator("sunclad.keep_variant", icon="ADD")
    column = layout.column(align=True)
    for each in stored.variants(scene):
        row = column.row(align=True)
        row.operator("sunclad.show_variant", text=each.name, translate=False).variant = each.name
        row.operator("sunclad.delete_variant", text="", icon="X").variant = each.name
    layout.operator("sunclad.compare_variants", icon="SPREADSHEET")


CLASSES = (results, details, returns, variants)
