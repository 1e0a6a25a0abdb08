"""The site, demand and prices that `sunclad demo` gives its block of flats."""

from argparse import Namespace
from dataclasses import replace

from ...core.pv.settings import DesignSettings
from ...core.weather.monthly import year_from_monthly
from ...core.weather.series import Site
from ..workflow.first_use import RECOMMENDED
from .request import Request

_SITE = Site(latitude=35.52, longitude=35.79, utc_offset_hours=2, name="Lattakia")
_GHI_KWH_M2 = (70, 85, 135, 165, 210, 235, 235, 215, 170, 130, 85, 65)
_TEMPERATURE_C = (12, 13, 15, 18, 21, 25, 27, 28, 26, 23, 18, 13)
_NOTE = "The demo's monthly weather figures, prices and CO2 factor are round examples, not records."


def sample_request(request: Request) -> Request:
    weather = year_from_monthly(_SITE, _GHI_KWH_M2, _TEMPERATURE_C)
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
    return request.with_weather(replace(weather, source="example monthly figures", notes=[*weather.notes, _NOTE]))
