"""Where the building stands, and its weather."""

# mypy: disable-error-code="valid-type"

from typing import Any

import bpy
from bpy.props import BoolProperty, FloatProperty, FloatVectorProperty, StringProperty

from ...core.errors import InputError
from ...core.weather.site import are_coordinates, parse_coordinates
from ...core.weather.world.places import Place
from ...core.weather.world.search import Found, find_place, suggest_places
from .. import inputs
from ..fields import choice, enum_items, number, read, switch
from ..workflow import first_use

_WEATHERS = {
    "climate": ("Typical Climate", "A typical year for the site, from a built-in world map. Usually within 10%"),
    "ashrae": ("Clear Sky", "A year without clouds, by the ASHRAE model. Its totals are an upper bound"),
    "file": ("Weather File", "A real or typical year, from a file or from PVGIS. It gives the best figures"),
    "monthly": ("Monthly Sums", "A year of clear and dull days, made from each month's sunshine and temperature"),
    "peaks": ("Monthly Peaks", "Like days from each month's peak sunshine and temperatures, by the Adrar method"),
    "lattakia": ("Lattakia Clear Sky", "A year without clouds, as the Lattakia sizing method has it. An upper bound"),
}
_WEATHER_TIP = "Where sunshine and temperature come from"
_WEATHER_NUMBERS = {key: number for key, _, _, number in enum_items(_WEATHERS)}


def _coordinates(group: Any) -> str:
    example = inputs.site_is_example(group.id_data)
    return "" if example else f"{read(group, 'latitude')}, {read(group, 'longitude')}"


def _paste(group: Any, text: str) -> None:
    try:
        if text.strip() and text != _coordinates(group):
            group.latitude, group.longitude = parse_coordinates(text)
        group.paste_problem = group.unknown_place = ""
    except InputError as error:
        group.paste_problem = str(error)


def _place(group: Any) -> str:
    return str(group.unknown_place or group.place_name or _coordinates(group))


def _search(group: Any, text: str) -> None:
    """Text that is not understood stays in the field and holds up the analysis, which would be of another site."""
    if group.unknown_place:
        group.unknown_place = group.other_places = ""
    group.paste_problem = ""
    if not text.strip() or text == _place(group):
        return
    try:
        if are_coordinates(text):
            group.latitude, group.longitude = parse_coordinates(text)
        else:
            _take_town(group, find_place(text))
    except InputError as error:
        group.paste_problem, group.unknown_place = str(error), text
        group.other_places = "" if are_coordinates(text) else _labels(suggest_places(text))
    else:
        first_use.recommend(group.id_data, "site")


def _take_town(group: Any, found: Found) -> None:
    group.latitude, group.longitude = found.place.site.latitude, found.place.site.longitude
    group.place_name, group.other_places = found.place.label, _labels(found.namesakes)
    group.utc_offset_hours_automatic = True


def _labels(places: list[Place]) -> str:
    return "\n".join(place.label for place in places)


def _choose_weather(group: Any, number: int) -> None:
    group.weather = next(key for key, each in _WEATHER_NUMBERS.items() if each == number)


def _moved(group: Any, context: bpy.types.Context) -> None:
    if group.follows_weather:  # the file's time zone goes with the file's place
        group.utc_offset_hours_automatic = True
    group.follows_weather = False
    group.paste_problem = group.unknown_place = group.place_name = group.other_places = ""


def _monthly(name: str, description: str, low: float, high: float) -> Any:
    limits: dict[str, Any] = {"soft_min": low, "soft_max": high, "precision": 1, "step": 100}
    return FloatVectorProperty(name=name, description=description, size=12, options=set(), **limits)


class SuncladSite(bpy.types.PropertyGroup):
    # Not one of Blender's search fields: their list would open over the Analyse button and take its click.
    place: StringProperty(
        name="Place",
        description="Type a town, like Lyon or Cordoba, Spain. Or paste coordinates, like 35.52, 35.79, or a map link",
        get=_place,
        set=_search,
    )
    place_name: StringProperty(description="The town that gave the location", options={"HIDDEN"})
    other_places: StringProperty(description="Towns that may have been meant, one to a line", options={"HIDDEN"})
    unknown_place: StringProperty(description="The place last typed, if it was not understood", options={"HIDDEN"})
    coordinates: StringProperty(
        name="Location",
        description="Latitude and longitude, for scripts. Unlike Place, it leaves the weather and time zone alone",
        get=_coordinates,
        set=_paste,
        options={"HIDDEN"},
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
    utc_offset_hours_automatic: switch("Automatic", "Take the time zone from the location", True)
    zone_from_town: BoolProperty(description="The automatic time zone is the nearest town's", options={"HIDDEN"})
    follows_weather: BoolProperty(description="The location came from a weather file", options={"HIDDEN"})
    weather: choice("Weather", _WEATHER_TIP, _WEATHERS, default="ashrae")
    # Stands in for the weather until the scene's first use, to show what that will choose.
    first_weather: choice(
        "Weather",
        _WEATHER_TIP,
        _WEATHERS,
        get=lambda group: _WEATHER_NUMBERS[first_use.RECOMMENDED["site"]["weather"]],
        set=_choose_weather,
        options={"HIDDEN"},
    )
    monthly_ghi_kwh_m2: _monthly("kWh/m²", "The month's sunlight on level ground (GHI), in kWh/m²", 0, 400)
    monthly_mean_c: _monthly("Mean °C", "The month's mean air temperature, in °C. Leave all at 0 if unknown", -50, 50)
    monthly_peak_w_m2: _monthly("W/m²", "The month's strongest sunlight on level ground, in W/m²", 0, 1400)
    monthly_min_c: _monthly("Low °C", "The month's daily low of air temperature, in °C", -50, 50)
    monthly_max_c: _monthly("High °C", "The month's daily high of air temperature, in °C", -50, 60)
