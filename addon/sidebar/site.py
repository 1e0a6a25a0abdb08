"""Step 1: the site and its weather."""

from typing import Any

from ...core.weather.series import Weather
from ...core.weather.site import distance_note, place_label
from .. import inputs
from ..storage import stored
from .parts import field, fields, monthly_table, notes_panel, panel, paragraph, progress, refusals


def _loaded(scene: Any) -> Weather | None:
    return stored.WEATHER.get(scene) if inputs.of(scene).site.weather == "file" else None


@panel("1. Site", folded=False)
def site(layout: Any, scene: Any) -> None:
    group, column = inputs.of(scene).site, layout.column()
    column.prop(group, "coordinates", text="", icon="WORLD", placeholder="Paste latitude, longitude")
    paragraph(column, group.paste_problem, "ERROR")
    if inputs.site_is_example(scene):
        paragraph(column, "Example site: Greenwich, London", "INFO")
    field(column, group, "weather")
    row = column.row(align=True)
    row.operator("sunclad.open_weather", text="Open File", icon="FILEBROWSER")
    row.operator("sunclad.download_weather", text="Download", icon="URL")
    progress(column, "sunclad.download_weather")
    with refusals(column):
        place = inputs.site(scene)
        if weather := _loaded(scene):
            paragraph(column, place_label(weather.site))
            paragraph(column, f"{weather.ghi_kwh_m2:,.0f} kWh/m² {weather.span_label} on the ground")
            paragraph(column, distance_note(weather.site, place) or "", "ERROR")
        elif group.weather == "file":
            paragraph(column, "Open a weather file, or drop one on the viewport.", "INFO")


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
