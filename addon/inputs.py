"""The sidebar's settings as core takes them. Whatever is wrong with them is raised as an InputError."""

from dataclasses import replace
from typing import Any

from bpy.types import Scene

from ..core.errors import InputError
from ..core.orientation import OrientationSettings
from ..core.period import Period
from ..core.pv.demand import Demand, from_flats, from_yearly, read_demand
from ..core.pv.modules import find_module
from ..core.pv.settings import DesignSettings
from ..core.settings import AnalysisSettings
from ..core.weather.clear_sky import clear_sky
from ..core.weather.monthly import sine_days, year_from_monthly
from ..core.weather.series import Site, Weather
from ..core.weather.site import distance_note, site_at, zone_note
from ..core.weather.world.climate import typical_climate
from ..core.weather.world.places import guessed_zone_note, zoned_site
from .caches import remembered
from .fields import as_typed, read, read_fields
from .storage import stored
from .storage.records import DemandFile

EXAMPLE_SITE = "Example site"
SAME_MODULE = "-"  # the wall module's identifier while walls take the roofs' module
_MONTHLY_FIGURES = {
    "monthly": ("monthly_ghi_kwh_m2", "monthly_mean_c"),
    "peaks": ("monthly_peak_w_m2", "monthly_min_c", "monthly_max_c"),
}


def of(scene: Scene | None) -> Any:
    """Scene.sunclad, which Blender's type stubs cannot know."""
    return scene.sunclad  # type: ignore[union-attr]


def site_is_example(scene: Scene) -> bool:
    return not any(map(of(scene).site.is_property_set, ("latitude", "longitude")))


def zone_is_the_towns(scene: Scene) -> bool:
    """Whether an automatic time zone is the nearest town's, and not the longitude's own."""
    return bool(of(scene).site.zone_from_town or of(scene).site.weather == "climate")


def site(scene: Scene) -> Site:
    group = of(scene).site
    if group.unknown_place:
        raise InputError(group.paste_problem)
    make = zoned_site if zone_is_the_towns(scene) else site_at
    made = make(read(group, "latitude"), read(group, "longitude"), read(group, "utc_offset_hours"))
    return made.model_copy(update={"name": EXAMPLE_SITE if site_is_example(scene) else group.place_name})


def monthly_figures(scene: Scene) -> tuple[str, ...]:
    """The properties of twelve numbers that the chosen kind of weather is made from."""
    return _MONTHLY_FIGURES.get(of(scene).site.weather, ())


def weather_key(scene: Scene) -> str:
    """Changes whenever weather() would, and costs nothing to make."""
    group = of(scene).site
    if group.weather == "file":
        return stored.WEATHER.token(scene)
    place = [read(group, name) for name in ("latitude", "longitude", "utc_offset_hours")]
    if group.utc_offset_hours_automatic and zone_is_the_towns(scene):
        place[-1] = "town"
    return repr([group.weather, *place, *_figures(scene)])


def weather(scene: Scene) -> Weather:
    kind, place = of(scene).site.weather, site(scene)
    if kind != "file":
        made, note = _built_in(kind, place, *_figures(scene)), _site_note(scene, place)
    elif loaded := stored.WEATHER.get(scene):
        made, note = loaded, distance_note(loaded.site, place)
    else:
        raise InputError("No weather file is open. Open one under Weather and North, or choose the typical climate.")
    return replace(made, notes=[note, *made.notes]) if note else made


def analysis_settings(scene: Scene) -> AnalysisSettings:
    group = of(scene).analysis
    bare = tuple(month for month, is_bare in enumerate(group.leaf_off_months, 1) if is_bare)
    horizon = stored.HORIZON.get(scene)
    if horizon and horizon.from_equator:
        horizon = horizon.at(weather(scene).site.latitude)
    given = {"horizon": horizon, "leaf_off_months": None if group.leaf_off_months_automatic else bare}
    return AnalysisSettings(**read_fields(group, AnalysisSettings, **given))


def design_settings(scene: Scene) -> DesignSettings:
    group = of(scene).design
    own = stored.own_modules(scene)
    module = find_module(group.module, own)
    wall_module = None if group.wall_module in (SAME_MODULE, "") else find_module(group.wall_module, own)
    return DesignSettings(**read_fields(group, DesignSettings, module=module, wall_module=wall_module))


def demand(scene: Scene, weather: Weather) -> Demand | None:
    group = of(scene).demand
    if group.source == "flats":
        areas = [as_typed(area) for area in group.flat_areas_m2[: group.flats]]
        return from_flats(group.floors, areas, read(group, "hours_a_day"))
    if group.source == "yearly":
        return from_yearly(read(group, "yearly_kwh"))
    if group.source == "file":
        loaded = stored.DEMAND.get(scene)
        if not loaded:
            question = stored.DEMAND_QUESTION.get(scene)
            unopened = "No demand file is open. Open one under Prices and Demand, or give the demand another way."
            raise InputError(question.text if question else unopened)
        return _matched_demand(loaded, weather)
    return None


def orientation_settings(scene: Scene) -> OrientationSettings:
    group, figures = of(scene).orientation, of(scene).site
    monthly = {
        name: tuple(map(as_typed, getattr(figures, name))) if group.own_temperatures else None
        for name in ("monthly_min_c", "monthly_max_c")
    }
    return OrientationSettings(**read_fields(group, OrientationSettings, **monthly))


def period(show: Any) -> Period:
    """The days that `show` (Scene.sunclad.show, as it stands or as animated) covers."""
    if show.span == "year":
        return Period()
    if show.span == "month":
        return Period.month(int(show.month))
    start = (int(show.month), show.day)
    return Period(start=start, end=(int(show.last_month), show.last_day) if show.span == "dates" else start)


def _site_note(scene: Scene, place: Site) -> str | None:
    if site_is_example(scene):
        return "The site is only an example. Enter your own, or open a weather file."
    is_guessed = of(scene).site.utc_offset_hours_automatic and not zone_is_the_towns(scene)
    return guessed_zone_note(place) if is_guessed else zone_note(place)


def _figures(scene: Scene) -> list[tuple[float, ...]]:
    return [tuple(map(as_typed, getattr(of(scene).site, name))) for name in monthly_figures(scene)]


@remembered
def _built_in(kind: Any, place: Site, *figures: tuple[float, ...]) -> Weather:
    if figures and not any(figures[0]):
        raise InputError("The monthly sunshine figures are all 0. Enter one for each month under Weather and North.")
    if kind == "climate":
        return typical_climate(place)
    if kind == "monthly":
        return year_from_monthly(place, figures[0], figures[1] if any(figures[1]) else None)
    return sine_days(place, *figures) if kind == "peaks" else clear_sky(place, kind)


@remembered
def _matched_demand(loaded: DemandFile, weather: Weather) -> Demand:
    if loaded.file is None:
        return loaded.demand
    return loaded.file.read(lambda path: read_demand(path, weather, loaded.column, loaded.unit))
