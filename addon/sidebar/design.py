"""Where panels go, how many, and of what kind."""

from typing import Any

import bpy

from ...core.pv.modules import find_module
from .. import inputs
from ..showing import facade_list, instances
from ..storage import stored
from .parts import MOST_ROWS, field, fields, figure, panel, paragraph, refusals

_SIZING_FIELDS = {
    "target": ("target_kwh",),
    "demand": ("target_percent",),
    "budget": ("budget", "cost_per_kwp", "cost_per_m2"),
    "moment": ("moment_day", "moment_month", "moment_hour", "moment_solar_time"),
}


@panel("Panel Design")
def panel_design(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).design
    pieces = ("finish", "piece_width_m", "piece_height_m", "joint_m") * (group.layout == "cladding")
    fields(layout, group, *pieces, "on")
    column = layout.column(align=True)
    column.label(text="Only on Material")
    column.prop_search(group, "on_material", bpy.data, "materials", text="")
    on_walls, on_roofs = group.on != "roofs", group.on != "walls"
    paths = ("path_every_m", "path_width_m") * (group.layout != "cladding")
    fields(layout, group, *("min_height_m",) * on_walls, *("roof_setback_m", *paths) * on_roofs)


@panel("How Many", panel_design)
def sizing(layout: Any, scene: Any) -> None:
    group, design = inputs.of(scene).design, stored.design(scene)
    field(layout, group, "min_irradiation_kwh_m2")
    if design and design.settings.min_irradiation_kwh_m2 is None and group.min_irradiation_kwh_m2_automatic:
        paragraph(layout, f"Panels get {design.threshold_kwh_m2:,g} kWh/m² or more")
    fields(layout, group, "sizing", *_SIZING_FIELDS.get(group.sizing, ()))
    if group.sizing in ("demand", "moment") and inputs.of(scene).demand.source == "none":
        paragraph(layout, "Enter the demand under Prices and Demand.", "ERROR")
    if design and (moment := design.moment):
        study, box = stored.ANALYSIS.need(scene).study, layout.box().column(align=True)
        paragraph(box, f"{moment.label}: {moment.demand_kw:,.1f} kW of demand needs {moment.panels_needed:,} panels.")
        for row in (-moment.load_w).argsort()[:MOST_ROWS]:
            figure(box, facade_list.name(scene, study, moment.facade[row]), f"{moment.irradiance_w_m2[row]:,.0f} W/m²")
            figure(box, "", f"{moment.panel_count[row]:,} panels, {moment.area_m2[row]:,.1f} m²")


@panel("Module and Mounting", panel_design)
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


@panel("Electrical", panel_design)
def electrical(layout: Any, scene: Any) -> None:
    fields(layout, inputs.of(scene).design, "system_loss_percent", "inverter_efficiency_percent", "dc_ac_ratio")


@panel("Editing by Hand", panel_design)
def by_hand(layout: Any, scene: Any) -> None:
    paragraph(layout, "Move, copy or delete panels in the viewport, then:")
    layout.operator("sunclad.recompute", icon="FILE_REFRESH")
    field(layout, inputs.of(scene).show, "instances")
    if instances.is_used(scene):
        layout.operator("sunclad.make_real", icon="OUTLINER_OB_GROUP_INSTANCE")


CLASSES = (panel_design, sizing, mounting, electrical, by_hand)
