"""Step 1: the site and its weather."""

from typing import Any

from ...core.weather.series import Weather
from ...core.weather.site import distance_note, place_label
from ...core.weather.world.places import nearest_place
from .. import inputs
from ..storage import stored
from ..workflow import first_use
from .parts import field, fields, monthly_table, notes_panel, panel, paragraph, progress, refusals

_NEAR_KM = 50


def _loaded(scene: Any) -> Weather | None:
    return stored.WEATHER.get(scene) if inputs.of(scene).site.weather == "file" else None


@panel("1. Site", folded=False)
def site(layout: Any, scene: Any) -> None:
    group, column = inputs.of(scene).site, layout.column()
    column.prop(group, "place", text="", icon="WORLD", placeholder="Town, or latitude, longitude")
    paragraph(column, group.paste_problem, "ERROR")
    if inputs.site_is_example(scene) and not group.unknown_place:
        paragraph(column, "Example site: Greenwich, London", "INFO")
    if group.namesakes and not group.unknown_place:
        paragraph(column, f"Or did you mean {group.namesakes}?", "QUESTION")
    is_ahead = first_use.is_due(scene) and not group.is_property_set("weather")
    field(column, group, "first_weather" if is_ahead else "weather")
    row = column.row(align=True)
    row.operator("sunclad.open_weather", text="Open File", icon="FILEBROWSER")
    row.operator("sunclad.download_weather", text="Download", icon="URL")
    progress(column, "sunclad.download_weather")
    if not group.unknown_place:
        with refusals(column):
            _summary(column, scene)


def _summary(layout: Any, scene: Any) -> None:
    group, place = inputs.of(scene).site, inputs.site(scene)
    if weather := _loaded(scene):
        paragraph(layout, place_label(weather.site))
        paragraph(layout, f"{weather.ghi_kwh_m2:,.0f} kWh/m² {weather.span_label} on the ground")
        paragraph(layout, distance_note(weather.site, place) or "", "ERROR")
    elif group.weather == "file":
        paragraph(layout, "Open a weather file, or drop one on the viewport.", "INFO")
    elif group.weather == "climate" and not inputs.site_is_example(scene):
        weather = inputs.weather(scene)
        town = None if place.name else nearest_place(place.latitude, place.longitude, _NEAR_KM)
        where = f"Near {town.label}" if town else place_label(place.model_copy(update={"name": ""}))
        paragraph(layout, f"{where}, UTC{place.utc_offset_hours:+g}")
        paragraph(layout, f"About {round(weather.ghi_kwh_m2, -1):,.0f} kWh/m² a year on the ground")


@panel("Monthly Figures", site, folded=False, shown=inputs.monthly_figures)
def monthly(layout: Any, scene: Any) -> None:
    monthly_table(layout, inputs.of(scene).site, inputs.monthly_figures(scene))


def _notes(scene: Any) -> list[str]:
    weather = _loaded(scene)
    return weather.notes if weather else []


weather_notes = notes_panel("weather_notes", "Notes on the Weather", site, _notes, folded=False)


@panel("North, Time Zone, Horizon", site)
def location(layout: Any, scene: Any) -> None:
    settings = inputs.of(scene)
    field(layout, settings.analysis, "north_deg")
    fields(layout, settings.site, "latitude", "longitude", "utc_offset_hours")
    layout.operator("sunclad.take_location", icon="IMPORT")
    if horizon := stored.HORIZON.get(scene):
        row = layout.row()
        row.label(text=f"Far horizon, up to {max(horizon.altitude_deg):.0f}°")
        row.operator("sunclad.remove_horizon", text="", icon="X")
    else:
        layout.operator("sunclad.open_horizon", icon="FILEBROWSER")


CLASSES = (site, monthly, weather_notes, location)
