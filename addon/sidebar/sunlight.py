"""Ways to look at the analysis."""

from typing import Any

import bpy

from ...core.arrays import Floats
from ...core.geometry.frames import azimuth_tilt_deg
from ...core.study import Study
from .. import inputs
from ..caches import remembered
from ..showing import charts, facade_list
from ..storage import stored
from .parts import field, fields, figure, panel, paragraph, refusals

_BEFORE_CHART = {
    "face": "Press Pick a Face.",
    "facades": "Tick a facade below.",
    "turn": "Press Try All Turns, under Which Way to Face.",
}


def _period(layout: Any, scene: Any) -> None:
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


@panel("Sun and Shade")
def sun_and_shade(layout: Any, scene: Any) -> None:
    if stored.study(scene) is None:
        paragraph(layout, "Press Analyse for a heat map.")
        return
    show = inputs.of(scene).show
    _period(layout, scene)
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


@panel("Facades and Charts", sun_and_shade, shown=stored.study)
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


CLASSES = (SUNCLAD_UL_facades, sun_and_shade, facades)
