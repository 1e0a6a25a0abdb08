"""The site and its weather."""

from contextlib import suppress
from typing import Any

import bpy

from ...core.errors import InputError
from ...core.weather.series import Weather
from ...core.weather.site import place_label
from ...core.weather.world.places import nearest_place
from .. import inputs
from ..storage import stored
from ..workflow import first_use
from .parts import field, fields, monthly_table, panel, paragraph, progress, refusals

_NEAR_KM = 50


def _loaded(scene: Any) -> Weather | None:
    return stored.WEATHER.get(scene) if inputs.of(scene).site.weather == "file" else None


def place_field(column: Any, scene: Any) -> None:
    group = inputs.of(scene).site
    column.prop(group, "place", text="", icon="VIEWZOOM", placeholder="Town, or latitude, longitude")
    if group.unknown_place and group.other_places:
        paragraph(column, "Not found. Did you mean:", "ERROR")
        _other_places(column.column(align=True), scene)
    else:
        paragraph(column, group.paste_problem, "ERROR")
    if not group.unknown_place:
        with refusals(column):
            _where(column, scene)


def _weather_property(scene: Any) -> str:
    is_ahead = first_use.is_due(scene) and not inputs.of(scene).site.is_property_set("weather")
    return "first_weather" if is_ahead else "weather"


@panel("Weather and North")
def weather_and_north(layout: Any, scene: Any) -> None:
    group, column = inputs.of(scene).site, layout.column()
    field(column, group, _weather_property(scene))
    row = column.row(align=True)
    row.operator("sunclad.open_weather", text="Open File", icon="FILEBROWSER")
    row.operator("sunclad.download_weather", text="Download", icon="URL")
    progress(column, "sunclad.download_weather")
    if weather := _loaded(scene):
        paragraph(column, place_label(weather.site))
        paragraph(column, f"{weather.ghi_kwh_m2:,.0f} kWh/m² {weather.span_label} on the ground")
    elif group.weather == "file":
        paragraph(column, "Open a weather file, or drop one on the viewport.", "INFO")
    elif group.weather == "climate":
        with suppress(InputError):  # shown in the first view
            paragraph(column, f"{round(inputs.weather(scene).ghi_kwh_m2, -1):,.0f} kWh/m² a year on the ground")
    field(layout, inputs.of(scene).analysis, "north_deg")


def _where(layout: Any, scene: Any) -> None:
    """A town takes one row, as the example does, so that Analyse stays under the pointer."""
    group, place = inputs.of(scene).site, inputs.site(scene)
    if inputs.site_is_example(scene):
        layout.label(text="Example site: Greenwich, London", icon="INFO")
        return
    if group.weather in ("climate", "file"):
        inputs.weather(scene)  # refuses the open sea, and a file that is not open
    name = _weather_property(scene)
    source = group.bl_rna.properties[name].enum_items[getattr(group, name)].name.capitalize()
    if not place.name and (town := nearest_place(place.latitude, place.longitude, _NEAR_KM)):
        paragraph(layout, f"Near {town.label}")
    row = layout.row()
    row.label(text=f"{source}, UTC{place.utc_offset_hours:+g}", translate=False)
    if group.other_places:
        others = row.row()
        others.alignment = "RIGHT"
        others.menu(SUNCLAD_MT_other_places.__name__)


def _other_places(layout: Any, scene: Any) -> None:
    for label in inputs.of(scene).site.other_places.splitlines():
        layout.operator("sunclad.choose_place", text=label, translate=False).place = label


class SUNCLAD_MT_other_places(bpy.types.Menu):
    bl_label = "Others"
    bl_description = "Other towns of this name. The largest was taken"

    def draw(self, context: Any) -> None:
        _other_places(self.layout, context.scene)


@panel("Monthly Figures", weather_and_north, folded=False, shown=inputs.monthly_figures)
def monthly(layout: Any, scene: Any) -> None:
    monthly_table(layout, inputs.of(scene).site, inputs.monthly_figures(scene))


@panel("Time Zone and Horizon", weather_and_north)
def location(layout: Any, scene: Any) -> None:
    settings = inputs.of(scene)
    fields(layout, settings.site, "latitude", "longitude", "utc_offset_hours")
    layout.operator("sunclad.take_location", icon="IMPORT")
    if horizon := stored.HORIZON.get(scene):
        row = layout.row()
        row.label(text=f"Far horizon, up to {max(horizon.altitude_deg):.0f}°")
        row.operator("sunclad.remove_horizon", text="", icon="X")
    else:
        layout.operator("sunclad.open_horizon", icon="FILEBROWSER")


CLASSES = (SUNCLAD_MT_other_places, weather_and_north, monthly, location)
