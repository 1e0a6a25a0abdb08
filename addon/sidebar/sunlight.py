"""Step 2: the analysis, and ways to look at it."""

from typing import Any

import bpy

from ...core.arrays import Floats
from ...core.dates import MONTH_NAMES
from ...core.geometry.frames import azimuth_tilt_deg
from ...core.study import Study
from .. import data_blocks, inputs
from ..caches import remembered
from ..reading.marks import KIND_ITEMS
from ..reading.scene import can_analyse
from ..showing import charts, display, facade_list, heatmap
from ..storage import freshness, stored
from ..workflow import live
from .parts import button, field, fields, figure, notes_panel, panel, paragraph, refusals

_BEFORE_CHART = {
    "face": "Press Pick a Face.",
    "facades": "Tick a facade below.",
    "turn": "Press Try All Turns, under Which Way to Face.",
}
_STARTUP_OBJECTS = 3  # cube, camera and lamp: a file with no building of the user's yet


def _own_notes(scene: Any) -> list[str]:
    """Those on a weather file stand under Site."""
    study, loaded = stored.study(scene), stored.WEATHER.get(scene)
    return [note for note in study.notes if not (loaded and note in loaded.notes)] if study else []


@panel("2. Sunlight", folded=False)
def sunlight(layout: Any, scene: Any) -> None:
    study, column = stored.study(scene), layout.column()
    button(column, "sunclad.analyse", "LIGHT_SUN", "sunclad.clear" if study else "", big=True)
    with refusals(column):
        inputs.analysis_settings(scene)
    if study is None:
        _selection(column)
        return
    show, change = inputs.of(scene).show, freshness.analysis_change(scene)
    column.prop(show, "live")
    column.row().prop(show, "view", expand=True)
    if change and live.is_at_work(scene):
        paragraph(column, "Updating…")
    else:
        if change:
            box = column.box()
            paragraph(box, f"Out of date. {change} has changed. {live.state.problem}", "ERROR")
            box.operator("sunclad.update", icon="FILE_REFRESH")
        paragraph(column, f"Up to {study.result.total_kwh_m2.max():,.0f} kWh/m² {study.weather.span_label}")
    caveat(column, study)
    if data_blocks.first(scene, heatmap.ROLE, heatmap.ROLE) is None:
        column.operator("sunclad.show_heat_map", icon="RECOVER_LAST")
    _period(column, scene, study)


def _selection(layout: Any) -> None:
    selected = [obj for obj in bpy.context.selected_objects if can_analyse(obj) or obj.type == "EMPTY"]
    if len(selected) > 1:
        paragraph(layout, f"{len(selected):,} objects are selected.")
    else:
        paragraph(layout, f"{selected[0].name} is selected." if selected else "Click the building to select it.")
    if len(bpy.data.objects) <= _STARTUP_OBJECTS:
        layout.operator("sunclad.example", icon="HOME")


def caveat(layout: Any, study: Study) -> None:
    text = study.weather.caveat
    paragraph(layout, text[:1].upper() + text[1:], "INFO")


def _period(layout: Any, scene: Any, study: Study) -> None:
    show = inputs.of(scene).show
    layout.row().prop(show, "span", expand=True)
    column = layout.column(align=True)
    if show.span == "month":
        column.prop(show, "month", text="")
    dates = {"dates": (("day", "month"), ("last_day", "last_month")), "hour": (("day", "month"),)}
    for day, month in dates.get(show.span, ()):
        row = column.row(align=True)
        row.prop(show, day)
        row.prop(show, month, text="")
    if show.span == "hour":
        row = column.row(align=True)
        row.prop(show, "hour", slider=True)
        row.prop(show, "follow_timeline", text="", icon="TIME")
    paragraph(layout, display.problem(scene, study), "ERROR")


@panel("Heat Map and Sun", sunlight, shown=stored.study)
def heat_map(layout: Any, scene: Any) -> None:
    show = inputs.of(scene).show
    fields(layout, show, "quantity", "per_face", "lock_range")
    if show.lock_range:
        row = layout.row(align=True)
        row.prop(show, "low")
        row.prop(show, "high")
    fields(layout, show, "sun_path", "sun_lamp", "solar_time")


class SUNCLAD_UL_facades(bpy.types.UIList):
    def draw_item(self, context: Any, layout: Any, data: Any, item: Any, icon: Any, owner: Any, active: Any) -> None:  # type: ignore[override]
        study = stored.study(context.scene)
        row = layout.row(align=True)
        row.prop(item, "charted", text="")
        row.prop(item, "name", text="", emboss=False)
        if study:
            value = row.row()
            value.alignment = "RIGHT"
            value.label(text=f"{_facade_totals(study)[item.index]:,.0f}")


@panel("Facades and Charts", sunlight, shown=stored.study)
def facades(layout: Any, scene: Any) -> None:
    settings, study = inputs.of(scene), stored.ANALYSIS.need(scene).study
    layout.operator("sunclad.pick_face", icon="EYEDROPPER")
    if (face := charts.picked_face(scene)) is not None:
        _face(layout.box().column(align=True), scene, study, face)
    field(layout, settings.show, "chart")
    if settings.show.chart != "none" and charts.chart(scene) is None:
        paragraph(layout, _BEFORE_CHART[settings.show.chart], "INFO")
    figure(layout, "Facade", f"kWh/m² {study.weather.span_label}")
    layout.template_list("SUNCLAD_UL_facades", "", settings, "facades", settings, "active_facade", rows=5)
    if loaded := stored.MEASURED.get(scene):
        row = layout.row()
        row.label(text=loaded.file.name, translate=False)
        row.operator("sunclad.remove_measured", text="", icon="X")
        with refusals(layout):
            _agreement(layout, scene)
    else:
        layout.operator("sunclad.open_measured", icon="FILEBROWSER")


def _face(layout: Any, scene: Any, study: Study, face: int) -> None:
    azimuth, tilt = azimuth_tilt_deg(study.face_normal[face][None], study.settings.north_deg)
    total, direct, sun_hours, sky_view = _face_figures(study, face)
    paragraph(layout, facade_list.name(scene, study, int(study.facades.face_facade[face])), "FACESEL")
    figure(layout, "Azimuth", f"{azimuth[0]:.0f}°")
    figure(layout, "Tilt", f"{tilt[0]:.0f}°")
    figure(layout, "Area", f"{study.face_area_m2[face]:,.1f} m²")
    figure(layout, "Sky view", f"{sky_view:.0%}")
    layout.label(text=f"Totals {'in ' * study.weather.is_full_year}{study.weather.span_label}:")
    figure(layout, "Sunlight", f"{total:,.0f} kWh/m²")
    figure(layout, "Direct sun", f"{direct:,.0f} kWh/m²")
    figure(layout, "Sun hours", f"{sun_hours:,.0f} h")


def _agreement(layout: Any, scene: Any) -> None:
    curves = charts.curves(scene)
    if not len(curves.measured):
        paragraph(layout, "Nothing was measured in the period shown.", "INFO")
    for curve in curves.measured:
        found = curves.agreement(curve)
        noon = "" if found.noon is None else f", {found.noon:+.1%} around noon"
        paragraph(layout, f"{curves.names[curve]}: off by {found.bias:+.1%} in all{noon}")


@remembered
def _facade_totals(study: Study) -> Floats:
    return study.facade_mean(study.result.total_kwh_m2)


@remembered
def _face_figures(study: Study, face: int) -> list[float]:
    result = study.result
    by_cell = (result.total_kwh_m2, result.sun_kwh_m2, result.sun_hours, result.sky_view_factor)
    return [float(study.face_mean(values)[face]) for values in by_cell]


@panel("Analysis Settings", sunlight)
def analysis_settings(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).analysis
    fields(layout, group, "grid_m", "quality", "ground_z", "albedo", "reflectance", "sky", "leaf_off_months_automatic")
    if not group.leaf_off_months_automatic:
        grid = layout.grid_flow(row_major=True, columns=4, align=True)
        for index, name in enumerate(MONTH_NAMES):
            grid.prop(group, "leaf_off_months", index=index, text=name[:3], toggle=True)
    if study := stored.study(scene):
        paragraph(layout, f"Last run: {len(study.cells):,} cells of {study.cells.grid_m:g} m")


@panel("Roofs, Walls, Ground", sunlight)
def kinds(layout: Any, scene: Any) -> None:
    if stored.study(scene):
        layout.prop(inputs.of(scene).show, "kinds", toggle=True, icon="COLOR")
    editing = bpy.context.mode == "EDIT_MESH"
    layout.label(text=f"Set the selected {'faces' if editing else 'objects'} to:")
    grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
    for name, label, *_ in (*KIND_ITEMS[1:], KIND_ITEMS[0]):
        grid.operator("sunclad.set_kind", text=label).kind = name
    if not editing:
        paragraph(layout, "For single faces, press Tab and select them.")


@panel("Windows, Trees, Surfaces", sunlight)
def surfaces(layout: Any, scene: Any) -> None:
    obj: Any = bpy.context.active_object
    if obj is None or not can_analyse(obj):
        paragraph(layout, "Click an object to keep panels off it, make it a tree, or set its reflectance.")
        return
    if obj.mode == "EDIT":
        layout.label(text="Selected faces", icon="FACESEL")
        row = layout.row(align=True)
        row.operator("sunclad.mark_faces", text="No Panels").no_panels = True
        row.operator("sunclad.mark_faces", text="Allow").no_panels = False
    for owner, icon in ((obj, "OBJECT_DATA"), (obj.active_material, "MATERIAL")):
        if owner:
            box, marks = layout.box().column(), owner.sunclad
            box.label(text=owner.name, icon=icon, translate=False)
            own = ["reflectance"] * marks.own_reflectance
            bare = ["leaf_off_transmittance"] * marks.deciduous
            fields(box, marks, "kind", "no_panels", "allow_panels", "own_reflectance", *own)
            fields(box, marks, "transmittance", "deciduous", *bare)


analysis_notes = notes_panel("analysis_notes", "Notes on the Analysis", sunlight, _own_notes)

CLASSES = (SUNCLAD_UL_facades, sunlight, analysis_notes, heat_map, facades, kinds, surfaces, analysis_settings)
