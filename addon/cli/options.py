"""Commands and flags. A flag that fills a setting takes its type, help and default from that setting."""

import argparse
import math
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal, NoReturn, get_args, get_origin

from ...core.errors import InputError
from ...core.orientation import OrientationSettings
from ...core.pv.demand import FULL_LOAD_HOURS_A_DAY
from ...core.pv.settings import DesignSettings
from ...core.settings import AnalysisSettings
from ...core.validated import Validated
from ...core.weather.clear_sky import ClearSkyModel
from .money import PRICE_FLAGS, USE_FLAGS

UNITS_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
# Flag and placeholder -> field.
_SKY = {"--albedo A": "albedo", "--sky": "sky"}
_ANALYSIS = {
    "--north DEG": "north_deg",
    "--grid M": "grid_m",
    "--reflectance R": "reflectance",
    "--ground M": "ground_z",
    "--quality": "quality",
}
_ORIENTATION = {"--comfort C": "threshold_c", "--direct-only": "direct_only", "--temperatures": "temperature"}
_LAYOUT = {
    "--layout": "layout",
    "--on": "on",
    "--on-material NAME": "on_material",
    "--min-height M": "min_height_m",
    "--roof-setback M": "roof_setback_m",
    "--path-every M": "path_every_m",
    "--path-width M": "path_width_m",
    "--min-irradiation KWH_M2": "min_irradiation_kwh_m2",
    "--finish": "finish",
    "--gap M": "gap_m",
    "--margin M": "margin_m",
    "--orientation": "orientation",
    "--align-rows": "align_rows",
}
_MOUNTING = {
    "--roof-mounting": "roof_mounting",
    "--wall-mounting": "wall_mounting",
    "--standoff M": "standoff_m",
    "--ventilated": "ventilated",
    "--rack-tilt DEG": "rack_tilt_deg",
    "--rack-shading-limit DEG": "rack_shading_limit_deg",
    "--racks-follow-roof": "racks_follow_roof",
    "--wall-tilt DEG": "wall_tilt_deg",
    "--wall-shading-limit DEG": "wall_shading_limit_deg",
    "--system-loss PERCENT": "system_loss_percent",
    "--inverter-efficiency PERCENT": "inverter_efficiency_percent",
    "--dc-ac-ratio R": "dc_ac_ratio",
}
_SIZING = {"--target-kwh E": "target_kwh", "--target-percent P": "target_percent", "--budget SUM": "budget"}
_HELP = {
    "gap_m": "The joint in cladding, where it is 0.01 unless given; else the space between panels",
    "north_deg": "Degrees clockwise from the model's +Y to true north (default: the model's own, else 0)",
    "grid_m": "Size of a sensor cell (default: adapts to the model)",
    "albedo": "Share of light that the ground reflects",
    "reflectance": "Share of light that surfaces reflect, unless they have their own",
    "ground_z": "Height of the endless ground (default: a BIM ground floor, modelled ground or the lowest point)",
    "sky": "How light is spread over the sky",
    "quality": "full casts every ray from every cell, and takes several times as long",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


def number(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError
    return value


def numbers(text: str) -> tuple[float, ...]:
    return tuple(number(part) for part in text.split(","))


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """Every command's options have every attribute: None where the command has no such flag."""
    top = parser()
    fullest = vars(top.parse_args(["design", "model", "--out", "folder"]))
    return argparse.Namespace(**dict.fromkeys(fullest) | vars(top.parse_args(arguments)))


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="sunclad", description="Sunlight on facades and PV panel layouts.")
    top.add_argument("--version", action="version", version=f"sunclad {version('sunclad')}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, what in (
        ("demo", "build a sample block of flats, analyse it and place panels"),
        ("analyse", "compute the sunlight on a model"),
        ("design", "analyse a model and place PV panels on it"),
        ("orient", "advise which way a building should face at a site"),
    ):
        command = commands.add_parser(name, help=what, description=f"{what[0].upper()}{what[1:]}.")
        command.add_argument("--out", type=Path, required=True, metavar="DIR", help="Folder for the results")
        if name != "orient":
            command.add_argument("--no-preview", action="store_true", help="Skip preview.png")
        if name in ("demo", "design"):
            command.add_argument("--ifc", action="store_true", help="Write panels.ifc, in the model's own coordinates")
            command.add_argument("--dxf", action="store_true", help="Write elevations.dxf, with dimensions")
            command.add_argument("--practice", metavar="TEXT", help="Your practice's name, to head client.html")
            command.add_argument("--logo", type=Path, metavar="FILE", help="Its logo: PNG, JPEG or SVG")
        if name != "demo":
            command.add_argument("--title", metavar="TEXT", help="Heading of the report and the picture")
            _add_site(command.add_argument_group("site and weather"))
        if name in ("analyse", "design"):
            _add_model(command)
            _add_curves(command.add_argument_group("curves"))
        if name != "demo":
            _add_orientation(command.add_argument_group("orientation"), has_model=name != "orient")
        if name == "design":
            _add_design(command)
    return top


def given(options: argparse.Namespace, settings: type[Validated]) -> dict[str, Any]:
    """The values that flags gave for these settings."""
    prefix = f"{settings.__name__}."
    return {name.removeprefix(prefix): value for name, value in vars(options).items() if name.startswith(prefix)}


def _add_settings(group: Any, settings: type[Validated], flags: dict[str, str]) -> None:
    for spelling, name in flags.items():
        flag, _, placeholder = spelling.partition(" ")
        field = settings.model_fields[name]
        text = _HELP.get(name) or str(field.description)
        if field.annotation is bool:
            how: dict[str, Any] = {"action": argparse.BooleanOptionalAction if field.default else "store_true"}
        elif get_origin(field.annotation) is Literal:
            how = {"choices": get_args(field.annotation)}
        else:
            how = {"type": str if field.annotation is str else number, "metavar": placeholder}
        if field.default and "action" not in how and flags is not _SIZING:
            text += f" (default: {field.default})"
        group.add_argument(flag, dest=f"{settings.__name__}.{name}", default=argparse.SUPPRESS, help=text, **how)


def _add_site(group: Any) -> None:
    town = 'A town, like Lyon or "Cordoba, AR": its site, time zone and typical climate'
    group.add_argument("--place", metavar="NAME", help=town)
    group.add_argument("--climate", action="store_true", help="The typical climate at --lat --lon or the model's site")
    source = group.add_mutually_exclusive_group().add_argument
    source("--weather", type=Path, metavar="FILE", help="EPW, TMY3, PVGIS, NSRDB, .wea or a plain table")
    source("--monthly", type=Path, metavar="FILE", help="Table of twelve monthly figures; needs the site")
    source("--clear-sky", choices=get_args(ClearSkyModel), help="The sky used without a file (default: ashrae)")
    group.add_argument("--lat", type=number, metavar="L", help="Latitude, north positive")
    group.add_argument("--lon", type=number, metavar="L", help="Longitude, east positive")
    zone = "Ahead of UTC (default: the nearest town's with --place or --climate, else from the longitude)"
    group.add_argument("--timezone", type=number, metavar="HOURS", help=zone)
    _add_settings(group, AnalysisSettings, _SKY)


def _add_model(command: argparse.ArgumentParser) -> None:
    command.add_argument("model", type=Path, metavar="MODEL", help=".blend, .obj, .glb, .gltf, .stl, .ply, .fbx, .ifc")
    group = command.add_argument_group("model")
    add = group.add_argument
    add("--up", choices=("y", "z"), type=str.lower, help="The file's up axis (default: its format's own)")
    add("--unit", choices=list(UNITS_M), help="The file's unit of length (default: its own, else metres)")
    add("--context", type=Path, action="append", metavar="MODEL", help="Surroundings that only shade; repeatable")
    add("--object", action="append", metavar="NAME", help="Analyse this object, with the rest as context; repeatable")
    add("--horizon", type=Path, metavar="FILE", help="Far horizon from PVGIS, PVsyst or a table")
    _add_settings(group, AnalysisSettings, _ANALYSIS)


def _add_curves(group: Any) -> None:
    add = group.add_argument
    add("--period", metavar="DAYS", help="A month (07), a day (07-17) or a range (06-01:08-31)")
    add("--solar-time", action="store_true", help="Hours are true solar time, not standard clock time")
    add("--facade", action="append", metavar="NAME", help="A facade to chart, such as 'South wall'; repeatable")
    add("--measured", type=Path, metavar="FILE", help="Measured W/m2, in columns named after facades")
    add("--hourly", action="store_true", help="Write hourly.csv: each face's irradiance in each hour")


def _add_orientation(group: Any, has_model: bool) -> None:
    if has_model:
        group.add_argument("--turn", action="store_true", help="Turn the model through 360 degrees and compare")
    _add_settings(group, OrientationSettings, _ORIENTATION)
    for flag, name in (("--monthly-lows", "monthly_min_c"), ("--monthly-highs", "monthly_max_c")):
        text = OrientationSettings.model_fields[name].description
        dest = f"{OrientationSettings.__name__}.{name}"
        group.add_argument(flag, dest=dest, type=numbers, default=argparse.SUPPRESS, metavar="C,C,...", help=text)


def _add_design(command: argparse.ArgumentParser) -> None:
    layout = command.add_argument_group("layout")
    module = "A built-in module's name, a PVsyst .PAN file, or LENGTH_M,WIDTH_M,WATTS"
    layout.add_argument("--module", metavar="NAME", help=module)
    layout.add_argument("--wall-module", metavar="NAME", help="Another module for the walls, given like --module")
    layout.add_argument("--compare", action="append", metavar="NAME", help="Another module to compare; repeatable")
    layout.add_argument("--no-panels", action="append", metavar="FACADE", help="Keep this facade free; repeatable")
    _add_settings(layout, DesignSettings, _LAYOUT)
    layout.add_argument(
        "--piece-size", metavar="W,H", help="Metres that pieces of cladding come near (default: 1.2,1.2)"
    )
    _add_settings(command.add_argument_group("mounting and losses"), DesignSettings, _MOUNTING)

    demand = command.add_argument_group("demand")
    source = demand.add_mutually_exclusive_group().add_argument
    source("--demand-kwh", type=number, metavar="E", help="kWh a year")
    source("--demand", type=Path, metavar="FILE", help="A meter's table or a list of bills: CSV, .xlsx or zip")
    source("--flats", type=numbers, metavar="M2,M2,...", help="Floor areas of the flats on one floor")
    demand.add_argument("--demand-column", metavar="NAME", help='Its column of demand; "A + B" adds two')
    demand.add_argument("--demand-unit", metavar="UNIT", help="The unit of that column, such as kWh, Wh, kW or W")
    demand.add_argument("--floors", type=int, metavar="N", help="Floors with those flats (default: 1)")
    hours = f"The flats' hours a day at full load (default: {FULL_LOAD_HOURS_A_DAY:g})"
    demand.add_argument("--load-hours", type=number, metavar="H", help=hours)

    sizing = command.add_argument_group("sizing (default: all places that qualify)").add_mutually_exclusive_group()
    _add_settings(sizing, DesignSettings, _SIZING)
    sizing.add_argument("--moment", metavar="MM-DDTHH:MM", help="Size by the Lattakia rule at this date and time")
    _add_settings(command.add_argument_group("use on site"), DesignSettings, USE_FLAGS)
    _add_settings(command.add_argument_group("money"), DesignSettings, PRICE_FLAGS)
