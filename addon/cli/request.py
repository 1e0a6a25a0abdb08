"""What the user asked for, with every flag and file checked that can be before Blender starts."""

import re
from argparse import Namespace
from dataclasses import dataclass, replace
from typing import Any

from ...core.curves import period_rows
from ...core.errors import InputError
from ...core.orientation import Advice, OrientationSettings, advise
from ...core.period import Period, row_at
from ...core.pv.demand import FULL_LOAD_HOURS_A_DAY, Demand, from_flats, from_yearly, read_demand
from ...core.pv.demand_file.choice import UnclearDemand
from ...core.pv.modules import DEFAULT_MODULE, Module, find_module
from ...core.pv.pan import read_pan
from ...core.pv.settings import DesignSettings
from ...core.report.images import read_logo
from ...core.settings import AnalysisSettings
from ...core.tables import read_series
from ...core.weather.horizon import read_horizon
from ...core.weather.series import Site, Weather
from .folder import check_folder
from .money import check_use, with_examples
from .options import given, numbers
from .site import flagged_site, weather_at

# Formats that can say where on Earth the model stands.
_MAY_HAVE_SITE = (".ifc", ".blend")


@dataclass(frozen=True, eq=False)
class Request:
    options: Namespace
    analysis: AnalysisSettings
    orientation: OrientationSettings
    period: Period | None
    designs: list[DesignSettings]  # the one to place, then those to compare; none unless panels are asked for
    site: Site | None  # from the flags
    weather: Weather | None = None  # these two wait where the model may give the site
    demand: Demand | None = None
    logo: bytes | None = None

    def with_weather(self, weather: Weather) -> "Request":
        if self.period:
            period_rows(weather, self.period)
        if self.options.moment:
            design = self.designs[0]
            row_at(weather, design.moment_month, design.moment_day, design.moment_hour)
        horizon = self.analysis.horizon and self.analysis.horizon.at(weather.site.latitude)
        analysis = self.analysis.model_copy(update={"horizon": horizon})
        return replace(self, analysis=analysis, weather=weather, demand=_demand(self.options, weather))

    def advice(self, weather: Weather) -> Advice:
        return advise(weather, self.orientation, self.analysis.albedo, self.analysis.sky)


def read_request(options: Namespace) -> Request:
    models = [options.model, *(options.context or ())] if options.model else []
    files = [options.weather, options.monthly, options.horizon, options.demand, options.measured, options.logo]
    check_folder(options.out, [*models, *filter(None, files)])
    site = flagged_site(options)
    horizon = read_horizon(options.horizon) if options.horizon else None
    analysis = AnalysisSettings(**given(options, AnalysisSettings), horizon=horizon)
    orientation = OrientationSettings(**given(options, OrientationSettings))
    period, designs = _period(options.period), _designs(options) if options.command == "design" else []
    for model in models:
        if not model.is_file():
            raise InputError(f"There is no model file {model}. Check its name and folder.")
    if options.measured:
        read_series(options.measured, "measured irradiance")
    waits_for_model = not site and options.model and options.model.suffix.lower() in _MAY_HAVE_SITE
    if options.timezone is not None and not site and not waits_for_model:
        raise InputError("--timezone belongs to a site. Give --lat and --lon too; a weather file has its own zone.")
    request = Request(
        options, analysis, orientation, period, designs, site, logo=options.logo and read_logo(options.logo)
    )
    return request if waits_for_model or options.command == "demo" else request.with_weather(weather_at(options, site))


def flats_of(options: Namespace) -> tuple[int, tuple[float, ...], float] | None:
    """Floors, one floor's flat areas, and hours a day at full load."""
    floors = 1 if options.floors is None else options.floors
    hours = FULL_LOAD_HOURS_A_DAY if options.load_hours is None else options.load_hours
    return (floors, options.flats, hours) if options.flats else None


def _demand(options: Namespace, weather: Weather) -> Demand | None:
    if flats := flats_of(options):
        return from_flats(*flats)
    if options.demand:
        try:
            return read_demand(options.demand, weather, options.demand_column or "", options.demand_unit or "")
        except UnclearDemand as question:
            raise InputError(f"{question} The flags are --demand-column and --demand-unit.") from None
    return None if options.demand_kwh is None else from_yearly(options.demand_kwh)


def _designs(options: Namespace) -> list[DesignSettings]:
    values = given(options, DesignSettings) | _moment(options) | _cladding(options)
    if not options.flats and (options.floors, options.load_hours) != (None, None):
        raise InputError("--floors and --load-hours describe flats. Give their areas with --flats.")
    if not options.demand and (options.demand_column or options.demand_unit):
        raise InputError("--demand-column and --demand-unit describe a file. Give it with --demand.")
    has_demand = options.flats or options.demand or options.demand_kwh is not None
    if not has_demand and (options.moment or "target_percent" in values):
        raise InputError("This sizing needs the building's demand. Give --flats, --demand-kwh or --demand.")
    check_use(values, bool(has_demand))
    values = with_examples(values)
    values["wall_module"] = None if options.wall_module is None else _module(options.wall_module)
    names = [options.module, *(options.compare or ())]
    return [DesignSettings(**values, module=DEFAULT_MODULE if name is None else _module(name)) for name in names]


def _module(text: str) -> Module:
    if text.lower().endswith(".pan"):
        return read_pan(text)
    if not re.fullmatch(r"(\d*\.?\d+,){2}\d*\.?\d+", text):
        return find_module(text)
    *sides, power_w = numbers(text)
    return Module(name=f"Own {power_w:g}W", length_m=max(sides), width_m=min(sides), power_w=power_w)


def _cladding(options: Namespace) -> dict[str, float]:
    values = given(options, DesignSettings)
    if values.get("layout") != "cladding":
        if options.piece_size is not None or "finish" in values:
            raise InputError("--piece-size and --finish describe cladding. Give --layout cladding too.")
    elif options.module or options.wall_module or options.compare:
        raise InputError("Cladding is made to measure and takes no --module, --wall-module or --compare. Use --finish.")
    if options.piece_size is None:
        return {}
    match = re.fullmatch(r"\s*(-?\d*\.?\d+)\s*[,xX]\s*(-?\d*\.?\d+)\s*", options.piece_size)
    if not match:
        raise InputError(f'"{options.piece_size}" is no --piece-size. Write width and height in metres, like 1.2,0.9.')
    return {"piece_width_m": float(match[1]), "piece_height_m": float(match[2])}


def _moment(options: Namespace) -> dict[str, Any]:
    if options.moment is None:
        return {}
    match = re.fullmatch(r"(\d\d?)-(\d\d?)[Tt ](\d\d?)(?::([0-5]\d))?", options.moment.strip())
    if not match:
        raise InputError(f'"{options.moment}" is no moment. Write month, day and time, like 06-21T12:00.')
    month, day, hour, minute = map(int, match.groups("0"))
    moment = {"month": month, "day": day, "hour": hour + minute / 60, "solar_time": options.solar_time}
    return {"sizing": "moment"} | {f"moment_{name}": value for name, value in moment.items()}


def _period(text: str | None) -> Period | None:
    if text is None:
        return None
    if re.fullmatch(r"\d\d?", text):
        return Period.month(int(text))
    if not re.fullmatch(r"\d\d?-\d\d?(:\d\d?-\d\d?)?", text):
        raise InputError(f'"{text}" is no period. Write a month (07), a day (07-17) or a range (06-01:08-31).')
    parts = [int(part) for part in re.split("[-:]", text)]
    return Period(start=(parts[0], parts[1]), end=(parts[-2], parts[-1]))
