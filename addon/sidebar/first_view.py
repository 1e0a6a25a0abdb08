"""What the tab opens with: from a town's name to the client's report, and nothing else."""

from typing import Any

import bpy

from ...core.phrases import counted
from ...core.pv.money.account import example_names
from ...core.pv.money.use import check_battery
from ...core.pv.money.words import payback, payback_of
from ...core.pv.results import Design
from ...core.study import Study
from ...core.weather.series import Weather
from .. import data_blocks, inputs
from ..reading.scene import can_analyse
from ..showing import display, heatmap, visibility
from ..storage import freshness, stored
from ..workflow import first_use, live
from .parts import button, figure, panel, paragraph, refusals
from .site import place_field

_STARTUP_OBJECTS = 3  # cube, camera and lamp: a file with no building of the user's yet


@panel("Sunclad", folded=False)
def first_view(layout: Any, scene: Any) -> None:
    for step in (place_field, _analysis, _panels, _outputs):
        step(layout.column(), scene)
        if step is not _outputs:
            layout.separator(factor=0.6)


def _analysis(layout: Any, scene: Any) -> None:
    study = stored.study(scene)
    button(layout, "sunclad.analyse", "LIGHT_SUN", "sunclad.clear" if study else "", big=True)
    with refusals(layout):
        inputs.analysis_settings(scene)
    if study is None:
        _selection(layout)
        return
    _status(layout, scene, study)
    paragraph(layout, display.problem(scene, study), "ERROR")
    if data_blocks.first(scene, heatmap.ROLE, heatmap.ROLE) is None:
        layout.operator("sunclad.show_heat_map", icon="RECOVER_LAST")


def _status(layout: Any, scene: Any, study: Study) -> None:
    change, show, weather = freshness.analysis_change(scene), inputs.of(scene).show, study.weather
    placed = stored.DESIGN.get(scene)
    panels_follow = placed and not (placed.by_hand or freshness.panels_moved(scene))
    if live.is_at_work(scene) and (change or (panels_follow and freshness.design_change(scene))):
        layout.label(text="Updating…")
    elif change:
        box = layout.box()
        paragraph(box, f"Out of date. {change} has changed. {live.state.problem}", "ERROR")
        box.operator("sunclad.update", icon="FILE_REFRESH")
    elif show.kinds:  # a note may have turned it on
        layout.prop(show, "kinds", text="Show Kinds, not Sunlight")
    else:
        figure(layout, f"Up to {study.result.total_kwh_m2.max():,.0f} kWh/m² {weather.span_label}", _doubt(weather))
    if weather.kind != "climate":
        paragraph(layout, weather.caveat[:1].upper() + weather.caveat[1:], "INFO")


def _doubt(weather: Weather) -> str:
    """Beside a total: the line under the place says that the climate is only typical."""
    return f"±{weather.uncertainty:.0%}" if weather.kind == "climate" else ""


def _selection(layout: Any) -> None:
    selected = [obj for obj in bpy.context.selected_objects if can_analyse(obj) or obj.type == "EMPTY"]
    if len(selected) > 1:
        paragraph(layout, f"{len(selected):,} objects are selected.")
    else:
        paragraph(layout, f"{selected[0].name} is selected." if selected else "Click the building to select it.")
    if len(bpy.data.objects) <= _STARTUP_OBJECTS:
        layout.operator("sunclad.example", icon="HOME")


def _panels(layout: Any, scene: Any) -> None:
    study, placed, group = stored.study(scene), stored.DESIGN.get(scene), inputs.of(scene).design
    is_ahead = first_use.is_due(scene) and not group.is_property_set("layout")
    layout.row().prop(group, "first_layout" if is_ahead else "layout", expand=True)
    button(layout, "sunclad.place_panels", "MESH_GRID", "sunclad.clear_panels" if placed else "", big=True)
    if study is None:
        return
    with refusals(layout):
        check_battery(inputs.design_settings(scene), inputs.demand(scene, study.weather) is not None)
    if placed:  # old figures stay, in grey, so that what is below does not jump at each edit
        is_current = _say_if_current(layout, scene, placed.by_hand)
        box = layout.box().column(align=True)
        box.active = is_current
        _figures(box, placed.design, study.weather if stored.design(scene) else None)


def _say_if_current(layout: Any, scene: Any, rated_by_hand: bool) -> bool:
    change, moved = freshness.design_change(scene), freshness.panels_moved(scene)
    by_hand = moved or rated_by_hand
    is_said_above = not by_hand and (live.is_at_work(scene) or freshness.analysis_change(scene))
    if (change or moved) and not is_said_above:
        box = layout.box()
        why = "Panels were moved or deleted." if moved else f"{change} has changed."
        paragraph(box, f"Out of date. {why}{'' if by_hand else ' Press Place Panels.'}", "ERROR")
        if by_hand and visibility.PANELS in visibility.adrift(scene):
            paragraph(box, "Your edited panels are hidden, as the building has moved. Recompute shows them again.")
        if by_hand:
            box.operator("sunclad.recompute", icon="FILE_REFRESH")
    return not (change or moved)


def _figures(layout: Any, design: Design, weather: Weather | None) -> None:
    """`weather` is None once the design's own is gone."""
    if not design.panel_count:
        paragraph(layout, "No panels. The note below says why.")
        return
    count, settings = counted(design.panel_count, "panel"), design.settings
    figure(layout, f"{count}, {design.area_m2:,.0f} m²", f"{design.capacity_kwp:,.1f} kWp")
    if design.fillers:
        figure(layout, f"{counted(len(design.fillers), 'filler')}, {design.fillers.area_m2.sum():,.0f} m²", "")
    span, doubt = (
        (weather.span_label, "at most" if weather.is_upper_bound else _doubt(weather)) if weather else ("", "")
    )
    figure(layout, f"{design.energy_kwh:,.0f} kWh {span}", doubt)
    if design.coverage is not None and (design.self_sufficiency is None or settings.sizing == "demand"):
        figure(layout, "Share of demand", f"{design.coverage:.0%}")
    if design.self_sufficiency is not None:  # the share that the client's report leads with
        figure(layout, "Demand met on site", f"{design.self_sufficiency:.0%}")
    if years := payback_of(design) or (design.payback_years and payback(design.payback_years)):
        figure(layout, "Payback" + ", example prices" * bool(example_names(design)), years)
    elif not (settings.has_cost and (settings.price_per_kwh or settings.export_price_per_kwh)):
        row = layout.split(factor=0.33)
        row.label(text="Payback")
        row.operator("sunclad.use_example_prices")
    if design.shortfall_kwh:
        paragraph(layout, f"{design.shortfall_kwh:,.0f} kWh short of the target", "ERROR")


def _outputs(layout: Any, scene: Any) -> None:
    study, design, views = stored.study(scene), stored.design(scene), layout.row()
    views.enabled = study is not None
    views.prop(inputs.of(scene).show, "view", expand=True)
    button(layout, "sunclad.save_picture", "RENDER_STILL", big=True)
    button(layout, "sunclad.client_report", "FILE_TEXT", big=True)
    if study and design and design.cost is not None and study.weather.is_upper_bound:
        paragraph(layout, "Under a clear sky the client report shows no money. Choose other weather below.", "INFO")


CLASSES = (first_view,)
