"""Where the building stands, and its weather."""

# mypy: disable-error-code="valid-type"

from typing import Any

import bpy
from bpy.props import BoolProperty, FloatProperty, FloatVectorProperty, StringProperty

from ...core.errors import InputError
from ...core.weather.site import parse_coordinates
from .. import inputs
from ..fields import choice, number, read, switch

_WEATHERS = {
    "ashrae": ("Clear Sky", "A year without clouds, by the ASHRAE model. Its totals are an upper bound"),
    "file": ("Weather File", "A real or typical year, from a file or from PVGIS. It gives the best figures"),
    "monthly": ("Monthly Sums", "A year of clear and dull days, made from each month's sunshine and temperature"),
    "peaks": ("Monthly Peaks", "Like days from each month's peak sunshine and temperatures, by the Adrar method"),
    "lattakia": ("Lattakia Clear Sky", "A year without clouds, as the Lattakia sizing method has it. An upper bound"),
}


def _coordinates(group: Any) -> str:
    example = inputs.site_is_example(group.id_data)
    return "" if example else f"{read(group, 'latitude')}, {read(group, 'longitude')}"


def _paste(group: Any, text: str) -> None:
    try:
        if text.strip() and text != _coordinates(group):
            group.latitude, group.longitude = parse_coordinates(text)
        group.paste_problem = ""
    except InputError as error:
        group.paste_problem = str(error)


def _moved(group: Any, context: bpy.types.Context) -> None:
    if group.follows_weather:  # the file's time zone goes with the file's place
        group.utc_offset_hours_automatic = True
    group.follows_weather, group.paste_problem = False, ""


def _monthly(name: str, description: str, low: float, high: float) -> Any:
    limits: dict[str, Any] = {"soft_min": low, "soft_max": high, "precision": 1, "step": 100}
    return FloatVectorProperty(name=name, description=description, size=12, options=set(), **limits)


class SuncladSite(bpy.types.PropertyGroup):
    coordinates: StringProperty(
        name="Location",
        description="Paste latitude and longitude from a map, like 35.52, 35.79 or 35°31'N 35°47'E, or the map's link",
        get=_coordinates,
        set=_paste,
    )
    paste_problem: StringProperty(description="Why the text last pasted was not taken", options={"HIDDEN"})
    latitude: number("Latitude (°)", "Degrees north of the equator; south is negative", 51.48, -90, 90, update=_moved)
    longitude: number("Longitude (°)", "Degrees east of Greenwich; west is negative", 0.0, -180, 180, update=_moved)
    utc_offset_hours: FloatProperty(
        name="Time Zone (h)",
        description="Hours that standard time is ahead of UTC. Leave out daylight saving",
        soft_min=-12,
        soft_max=14,
        step=50,
        options=set(),
    )
    utc_offset_hours_automatic: switch("Automatic", "Take the time zone from the longitude", True)
    follows_weather: BoolProperty(description="The location came from a weather file", options={"HIDDEN"})
    weather: choice("Weather", "Where sunshine and temperature come from", _WEATHERS)
    monthly_ghi_kwh_m2: _monthly("kWh/m²", "The month's sunlight on level ground (GHI), in kWh/m²", 0, 400)
    monthly_mean_c: _monthly("Mean °C", "The month's mean air temperature, in °C. Leave all at 0 if unknown", -50, 50)
    monthly_peak_w_m2: _monthly("W/m²", "The month's strongest sunlight on level ground, in W/m²", 0, 1400)
    monthly_min_c: _monthly("Low °C", "The month's daily low of air temperature, in °C", -50, 50)
    monthly_max_c: _monthly("High °C", "The month's daily high of air temperature, in °C", -50, 60)
