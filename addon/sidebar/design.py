"""Step 3: panels."""

from typing import Any

import bpy

from ...core.dates import MONTH_NAMES
from ...core.phrases import counted
from ...core.pv.modules import find_module
from ...core.pv.money.account import example_names
from ...core.pv.money.use import check_battery
from ...core.pv.money.words import payback, payback_of
from ...core.pv.results import Design
from .. import inputs
from ..showing import facade_list, instances, visibility
from ..storage import freshness, stored
from ..workflow import live
from .demand_file import demand_file
from .parts import button, field, fields, figure, notes, notes_panel, panel, paragraph, refusals
from .sunlight import caveat

_SIZING_FIELDS = {
    "target": ("target_kwh",),
    "demand": ("target_percent",),
    "budget": ("budget", "cost_per_kwp", "cost_per_m2"),
    "moment": ("moment_day", "moment_month", "moment_hour", "moment_solar_time"),
}
MOST_FACADES = 12


def _notes(scene: Any) -> list[str]:
    design = stored.design(scene)
    return design.notes if design else []


@panel("3. Panels", folded=False)
def panels(layout: Any, scene: Any) -> None:
    study, placed, column = stored.study(scene), stored.DESIGN.get(scene), layout.column()
    button(column, "sunclad.place_panels", "MESH_GRID", "sunclad.clear_panels" if placed else "", big=True)
    if study is None:
        paragraph(column, "Press Analyse first.")
        return
    with refusals(column):
        check_battery(inputs.design_settings(scene), inputs.demand(scene, study.weather) is not None)
    if placed is None:
        return
    change, moved = freshness.design_change(scene), freshness.panels_moved(scene)
    by_hand = moved or placed.by_hand
    if change and not by_hand and live.is_at_work(scene):
        paragraph(column, "Updating…")
    elif change or moved:
        box = column.box()
        why = "Panels were moved or deleted." if moved else f"{change} has changed."
        cure = "Analyse, then Place Panels" if change == "The model" else "Place Panels"
        paragraph(box, f"Out of date. {why}{'' if by_hand else f' Press {cure}.'}", "ERROR")
        if by_hand and visibility.PANELS in visibility.adrift(scene):
            paragraph(box, "Your edited panels are hidden, as the building has moved. Recompute shows them again.")
        if by_hand:
            box.operator("sunclad.recompute", icon="FILE_REFRESH")
    if design := stored.design(scene):
        answer = column.box().column(align=True)
        answer.active = not (change or moved)
        _answer(answer, design, study.weather.span_label)
        caveat(answer, study)
    if instances.is_used(scene):
        column.operator("sunclad.make_real", icon="OUTLINER_OB_GROUP_INSTANCE")


def _answer(layout: Any, design: Design, span: str) -> None:
    if not design.panel_count:
        notes(layout, design.notes or ["No panel is placed."])
        return
    count = counted(design.panel_count, "panel")
    figure(layout, f"{count}, {design.area_m2:,.0f} m²", f"{design.capacity_kwp:,.1f} kWp")
    if design.fillers:
        figure(layout, f"{counted(len(design.fillers), 'filler')}, {design.fillers.area_m2.sum():,.0f} m²", "")
    figure(layout, f"{design.energy_kwh:,.0f} kWh {span}", "")
    if design.coverage is not None:
        figure(layout, "Share of demand", f"{design.coverage:.0%}")
    if years := payback_of(design) or (design.payback_years and payback(design.payback_years)):
        figure(layout, "Payback" + ", example prices" * bool(example_names(design)), years)
    if design.shortfall_kwh:
        paragraph(layout, f"{design.shortfall_kwh:,.0f} kWh short of the target", "ERROR")


@panel("How Many", panels)
def sizing(layout: Any, scene: Any) -> None:
    group, design = inputs.of(scene).design, stored.design(scene)
    field(layout, group, "min_irradiation_kwh_m2")
    if design and design.settings.min_irradiation_kwh_m2 is None and group.min_irradiation_kwh_m2_automatic:
        paragraph(layout, f"Panels get {design.threshold_kwh_m2:,g} kWh/m² or more")
    fields(layout, group, "sizing", *_SIZING_FIELDS.get(group.sizing, ()))
    if group.sizing in ("demand", "moment") and inputs.of(scene).demand.source == "none":
        paragraph(layout, "Enter the demand under Demand.", "ERROR")
    if design and (moment := design.moment):
        study, box = stored.ANALYSIS.need(scene).study, layout.box().column(align=True)
        paragraph(box, f"{moment.label}: {moment.demand_kw:,.1f} kW of demand needs {moment.panels_needed:,} panels.")
        for row in (-moment.load_w).argsort()[:MOST_FACADES]:
            figure(box, facade_list.name(scene, study, moment.facade[row]), f"{moment.irradiance_w_m2[row]:,.0f} W/m²")
            figure(box, "", f"{moment.panel_count[row]:,} panels, {moment.area_m2[row]:,.1f} m²")


@panel("Layout", panels)
def arrangement(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).design
    pieces = ("finish", "piece_width_m", "piece_height_m", "joint_m") * (group.layout == "cladding")
    fields(layout, group, "layout", *pieces, "on")
    column = layout.column(align=True)
    column.label(text="Only on Material")
    column.prop_search(group, "on_material", bpy.data, "materials", text="")
    on_walls, on_roofs = group.on != "roofs", group.on != "walls"
    paths = ("path_every_m", "path_width_m") * (group.layout != "cladding")
    fields(layout, group, *("min_height_m",) * on_walls, *("roof_setback_m", *paths) * on_roofs)
    field(layout, inputs.of(scene).show, "instances")


@panel("Module and Mounting", panels)
def mounting(layout: Any, scene: Any) -> None:
    group, column = inputs.of(scene).design, layout.column(align=True)
    if group.layout == "cladding":
        fields(layout, group, "standoff_m", "ventilated")
        return
    column.prop(group, "module", text="")
    row = column.grid_flow(columns=4, even_columns=True, align=True)
    for name, icon in (("add", "ADD"), ("edit", "GREASEPENCIL"), ("delete", "REMOVE"), ("open", "FILEBROWSER")):
        row.operator(f"sunclad.{name}_module", text="", icon=icon)
    with refusals(layout):
        module = find_module(group.module, stored.own_modules(scene))
        paragraph(
            layout,
            f"{module.power_w:g} W, {module.length_m:.2f} x {module.width_m:.2f} m, {module.efficiency:.0%} efficient",
        )
    field(layout, group, "wall_module")
    racks = ("rack_tilt_deg", "rack_shading_limit_deg", "racks_follow_roof") * (group.roof_mounting != "flush")
    rows = ("wall_tilt_deg", "wall_shading_limit_deg") * (group.wall_mounting != "flush")
    fields(layout, group, "roof_mounting", *racks, "wall_mounting", *rows)
    fields(layout, group, "orientation", "align_rows", "gap_m", "margin_m", "standoff_m", "ventilated")


@panel("Electrical", mounting)
def electrical(layout: Any, scene: Any) -> None:
    fields(layout, inputs.of(scene).design, "system_loss_percent", "inverter_efficiency_percent", "dc_ac_ratio")


@panel("Demand", panels)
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


@panel("Yield in Detail", panels, shown=lambda scene: (design := stored.design(scene)) and design.panel_count)
def details(layout: Any, scene: Any) -> None:
    study, design = stored.ANALYSIS.need(scene).study, stored.DESIGN.need(scene).design
    column, currency = layout.column(align=True), design.settings.currency
    figure(column, "Yield", f"{design.specific_yield_kwh_kwp:,.0f} kWh/kWp")
    for label, value, unit in (
        ("Demand", design.demand_kwh, "kWh"),
        ("Yield used on site", design.self_consumption and 100 * design.self_consumption, "%"),
        ("Demand met on site", design.self_sufficiency and 100 * design.self_sufficiency, "%"),
        ("Cost", design.cost, currency),
        ("Savings", design.savings, currency),
        ("CO₂ avoided", design.co2_kg, "kg"),
    ):
        if value is not None:
            figure(column, label, f"{value:,.0f} {unit}")
    box = layout.box().column(align=True)
    figure(box, "Facade (panels)", "kWh")
    for each in design.by_facade[:MOST_FACADES]:
        figure(box, f"{facade_list.name(scene, study, each.facade)} ({each.panel_count:,})", f"{each.energy_kwh:,.0f}")
    if rest := design.by_facade[MOST_FACADES:]:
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
    layout.operator("sunclad.recompute", icon="FILE_REFRESH")


@panel("Variants", panels, shown=lambda scene: stored.DESIGN.get(scene) or stored.variants(scene))
def variants(layout: Any, scene: Any) -> None:
    layout.operator("sunclad.keep_variant", icon="ADD")
    column = layout.column(align=True)
    for each in stored.variants(scene):
        row = column.row(align=True)
        row.operator("sunclad.show_variant", text=each.name, translate=False).variant = each.name
        row.operator("sunclad.delete_variant", text="", icon="X").variant = each.name
    layout.operator("sunclad.compare_variants", icon="SPREADSHEET")


design_notes = notes_panel("design_notes", "Notes on the Panels", panels, _notes)

CLASSES = (panels, design_notes, arrangement, sizing, mounting, electrical, demand, details, variants)
