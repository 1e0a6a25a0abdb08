"""The site, demand and prices that `sunclad demo` gives its block of flats."""

from argparse import Namespace
from dataclasses import replace

from ...core.pv.money.settings import missing_examples
from ...core.pv.settings import DesignSettings
from ...core.weather.world.climate import typical_climate
from ...core.weather.world.search import find_place
from ..workflow.first_use import RECOMMENDED
from .request import Request

_TOWN = "Latakia, Syria"


def sample_request(request: Request) -> Request:
    weather = typical_climate(find_place(_TOWN).place.site)
    design = DesignSettings(
        roof_mounting="racks",
        margin_m=0.25,
        **missing_examples({}, is_cladding=False),
        **RECOMMENDED["design"],
    )
    flags = {"title": "Block of flats", "flats": (70, 70, 80, 80), "floors": 5}
    request = replace(request, options=Namespace(**vars(request.options) | flags), designs=[design])
    return request.with_weather(weather)
