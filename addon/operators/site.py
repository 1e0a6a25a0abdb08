"""Weather, location and horizon."""

# mypy: disable-error-code="valid-type"

import tempfile
from pathlib import Path
from typing import Any

import bpy

from ...core.errors import InputError
from ...core.steps import Steps, stage
from ...core.tables.text import TABLE_ENDINGS
from ...core.weather.download import pvgis_steps
from ...core.weather.horizon import read_horizon
from ...core.weather.read import read_weather
from ...core.weather.series import Weather
from ...core.weather.site import place_label, site_at
from .. import inputs
from ..reading.georeference import find_location
from ..storage import stored
from ..workflow import results
from ..workflow.runner import Action, Caution, Job
from .files import WithFile, table_filter

_WEATHER_ENDINGS = (".epw", ".wea", ".json")


def _use_weather(scene: bpy.types.Scene, weather: Weather) -> str:
    stored.WEATHER.set(scene, weather)
    inputs.of(scene).site.weather = "file"
    return f"Weather for {place_label(weather.site)}: {weather.ghi_kwh_m2:,.0f} kWh/m² {weather.span_label}"


def _cache_folder() -> Path:
    try:
        return Path(bpy.utils.extension_path_user(str(__package__).rsplit(".", 2)[0], path="weather", create=True))
    except ValueError:  # installed by pip, not as an extension
        return Path(bpy.app.tempdir or tempfile.gettempdir()) / "sunclad_weather"


class SUNCLAD_OT_open_weather(WithFile, Action):
    bl_idname = "sunclad.open_weather"
    bl_label = "Open Weather File"
    bl_description = "Read an EPW or another weather file into this .blend. You can also drop one on the viewport"

    filter_glob: table_filter(*_WEATHER_ENDINGS)

    def act(self, context: Any) -> str:
        scene = context.scene
        is_example = inputs.site_is_example(scene)
        weather = read_weather(self.path, None if is_example else inputs.site(scene))
        if is_example or inputs.of(scene).site.follows_weather:
            results.set_site(scene, weather.site)
        return _use_weather(scene, weather)


class SUNCLAD_FH_weather(bpy.types.FileHandler):
    bl_label = "Sunclad Weather"
    bl_import_operator = SUNCLAD_OT_open_weather.bl_idname
    # A dropped zip is left to Blender, which installs extensions that way.
    bl_file_extensions = ";".join(ending for ending in (*_WEATHER_ENDINGS, *TABLE_ENDINGS) if ending != ".zip")

    @classmethod
    def poll_drop(cls, context: Any) -> bool:
        return bool(context.area and context.area.type == "VIEW_3D")


class SUNCLAD_OT_download_weather(Job):
    bl_idname = "sunclad.download_weather"
    bl_label = "Download Weather"
    bl_description = "Fetch a typical year from PVGIS, the European Commission's solar service. It is sent the location"
    doing = "Downloading"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        if not bpy.app.online_access:
            return "Turn on Allow Online Access in Edit > Preferences > System > Network"
        return "Enter the location first" if inputs.site_is_example(context.scene) else ""

    def steps(self, context: Any) -> Steps[str]:
        site = inputs.site(context.scene)
        path = yield from stage(pvgis_steps(site, _cache_folder()), 0, 0.95)
        yield 0.95
        return _use_weather(context.scene, read_weather(path, site))


class SUNCLAD_OT_choose_place(Action):
    bl_idname = "sunclad.choose_place"
    bl_label = "Choose Town"
    bl_description = "Take this town as the site"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    place: bpy.props.StringProperty(name="Town", description="Its name and country")

    def act(self, context: Any) -> str:
        inputs.of(context.scene).site.place = self.place
        return ""


class SUNCLAD_OT_take_location(Action):
    bl_idname = "sunclad.take_location"
    bl_label = "Take from Other Add-ons"
    bl_description = "Take location and north from Bonsai, Sun Position, BlenderGIS or Blosm"

    def act(self, context: Any) -> str:
        found, settings = find_location(context.scene), inputs.of(context.scene)
        if found is None:
            raise InputError(
                "Bonsai, Sun Position, BlenderGIS and Blosm have no location in this scene. Paste the coordinates."
            )
        taken = f"north {found.north_deg:g}°"
        if found.latitude is not None and found.longitude is not None:
            taken = f"{place_label(site_at(found.latitude, found.longitude))} and {taken}"
            settings.site.latitude, settings.site.longitude = found.latitude, found.longitude
        settings.analysis.north_deg = found.north_deg
        done = f"Took {taken} from {found.source}"
        return Caution(f"{done}. {' '.join(found.notes)}") if found.notes else done


class SUNCLAD_OT_open_horizon(WithFile, Action):
    bl_idname = "sunclad.open_horizon"
    bl_label = "Open Horizon File"
    bl_description = "Shade by far hills, from a PVGIS or PVsyst horizon file, or a table of directions and altitudes"

    filter_glob: table_filter(".json", ".hor")

    def act(self, context: Any) -> str:
        horizon = read_horizon(self.path)
        stored.HORIZON.set(context.scene, horizon)
        return f"The horizon rises to {max(horizon.altitude_deg):.0f}°"


class SUNCLAD_OT_remove_horizon(Action):
    bl_idname = "sunclad.remove_horizon"
    bl_label = "Remove Horizon"
    bl_description = "Go back to a level horizon"

    def act(self, context: Any) -> str:
        stored.HORIZON.clear(context.scene)
        return ""


CLASSES = (
    SUNCLAD_OT_open_weather,
    SUNCLAD_FH_weather,
    SUNCLAD_OT_download_weather,
    SUNCLAD_OT_choose_place,
    SUNCLAD_OT_take_location,
    SUNCLAD_OT_open_horizon,
    SUNCLAD_OT_remove_horizon,
)
