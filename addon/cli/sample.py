"""The site, demand and prices that `sunclad demo` gives its block of flats."""

from argparse import Namespace
from dataclasses import replace

from ...core.pv.settings import DesignSettings
from ...core.weather.world.climate import typical_climate
from ...core.weather.world.search import find_place
from ..workflow.first_use import RECOMMENDED
from .request import Request

_TOWN = "Latakia, Syria"
_NOTE = "The demo's prices and CO2 factor are round examples, not records."


def sample_request(request: Request) -> Request:
    weather = typical_climate(find_place(_TOWN).place.site)
    design = DesignSettings(
        roof_mounting="racks",
        margin_m=0.25,
        currency="EUR",
        cost_per_kwp=1300,
        price_per_kwh=0.18,
        export_price_per_kwh=0.06,
        co2_kg_per_kwh=0.5,
        **RECOMMENDED["design"],
    )
    flags = {"title": "Block of flats", "flats": (70, 70, 80, 80), "floors": 5}
    request = replace(request, options=Namespace(**vars(request.options) | flags), designs=[design])
    return request.with_weather(replace(weather, notes=[*weather.notes, _NOTE]))
