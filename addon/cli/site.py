"""The site and its weather, from the flags."""

from argparse import Namespace

from ...core.errors import InputError
from ...core.weather.clear_sky import clear_sky
from ...core.weather.monthly import read_monthly
from ...core.weather.read import read_weather
from ...core.weather.series import Site, Weather
from ...core.weather.site import are_coordinates, distance_note, parse_coordinates, site_at, zone_note
from ...core.weather.world.climate import typical_climate
from ...core.weather.world.places import guessed_zone_note, zoned_site
from ...core.weather.world.search import find_place


def flagged_site(options: Namespace) -> Site | None:
    if options.climate and options.clear_sky:
        raise InputError("--climate and --clear-sky are two kinds of weather. Give one of them.")
    if options.place is None:
        if (options.lat is None) != (options.lon is None):
            raise InputError("A site needs both --lat and --lon. Give the other one too.")
        return None if options.lat is None else site_of(options, options.lat, options.lon)
    if (options.lat, options.lon) != (None, None):
        raise InputError("--place gives the site. Leave out --lat and --lon, or give them with --climate instead.")
    if are_coordinates(options.place):
        return site_of(options, *parse_coordinates(options.place))
    town = find_place(options.place).place.site
    zone = town.utc_offset_hours if options.timezone is None else options.timezone
    return site_at(town.latitude, town.longitude, zone).model_copy(update={"name": town.name})


def site_of(options: Namespace, latitude: float, longitude: float) -> Site:
    return (zoned_site if _asks_for_climate(options) else site_at)(latitude, longitude, options.timezone)


def weather_at(options: Namespace, site: Site | None) -> Weather:
    if options.weather:
        return read_weather(options.weather, site)
    if options.monthly:
        return read_monthly(options.monthly, site)
    if site is None:
        raise InputError("The site is missing. Give --weather FILE, or --lat and --lon, or a town with --place.")
    if _asks_for_climate(options) and not options.clear_sky:
        return typical_climate(site)
    return clear_sky(site, options.clear_sky or "ashrae")


def site_notes(options: Namespace, weather: Weather, site: Site | None) -> list[str]:
    notes = []
    if site:
        is_guessed = options.timezone is None and not _asks_for_climate(options) and weather.site == site
        notes += [distance_note(weather.site, site), guessed_zone_note(site) if is_guessed else zone_note(site)]
    if options.place and not are_coordinates(options.place):
        notes.append(find_place(options.place).note)
    if options.climate and weather.kind != "climate":
        notes.append(f"{weather.source} was used in place of the typical climate.")
    return list(filter(None, notes))


def _asks_for_climate(options: Namespace) -> bool:
    return bool(options.climate or options.place)
