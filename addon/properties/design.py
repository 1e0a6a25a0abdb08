"""Panels and the demand they serve."""

# mypy: disable-error-code="valid-type"

from functools import cache
from typing import Any

import bpy
from bpy.props import EnumProperty, FloatVectorProperty, IntProperty

from ...core.pv.demand import FULL_LOAD_HOURS_A_DAY
from ...core.pv.design import AUTOMATIC_KWH_M2
from ...core.pv.modules import BUILT_IN, DEFAULT_MODULE, Module
from ...core.pv.settings import DesignSettings
from ..fields import add_fields, choice, enum_items, number
from ..inputs import SAME_MODULE
from ..storage import stored
from ..workflow import examples, first_use, results

_MOST_FLATS = 32  # the longest array that Blender allows
_CHOICES = {
    "layout": {
        "densest": ("Densest", "As many modules as fit, wherever they pay"),
        "tidy": ("Tidy", "Whole blocks of modules, centred on each wall and roof and lined up with the openings"),
        "cladding": ("Cladding", "Made-to-measure pieces that cover each facade"),
    },
    "on": {
        "all": ("Roofs and Walls", "Panels may go on both"),
        "roofs": ("Roofs", "Walls stay free"),
        "walls": ("Walls", "Roofs stay free"),
    },
    "finish": {
        "black": ("Black", "About 180 W/m²"),
        "grey": ("Grey", "About 150 W/m²"),
        "terracotta": ("Terracotta", "About 140 W/m²"),
        "white": ("White", "About 110 W/m²"),
    },
    "orientation": {
        "best": ("Best", "On each facade, whichever way yields more"),
        "portrait": ("Portrait", "The long edge rises"),
        "landscape": ("Landscape", "The long edge is level"),
    },
    "roof_mounting": {
        "flush": ("Flush", "Flat on the roof"),
        "racks": ("Racks", "Tilted rows that face the equator"),
        "east_west": ("East-West Racks", "Tilted pairs, back to back"),
    },
    "wall_mounting": {
        "flush": ("Flush", "Flat on the wall"),
        "tilted": ("Tilted Rows", "Rows that lean out at the bottom, like awnings"),
    },
    "load_profile": {
        "none": ("None", "Set the year's yield against the year's demand, as net metering does"),
        "home": ("Home", "Mornings and evenings, and all day at weekends"),
        "office": ("Office", "Working hours from Monday to Friday"),
        "shop": ("Shop", "Long days from Monday to Saturday"),
    },
    "sizing": {
        "all": ("All That Qualify", "A panel wherever it gets the minimum irradiation"),
        "target": ("Target in kWh", "The fewest panels that give this much energy"),
        "demand": ("Share of Demand", "The fewest panels that cover this much of the building's demand"),
        "budget": ("Budget", "The best panels that this much money buys"),
        "moment": ("Lattakia Rule", "Panels for the design load at one moment, shared among the sunny facades"),
    },
}
_DEMANDS = {
    "none": ("Not Known", "Leave out the share of demand that the panels cover"),
    "flats": ("Floors and Flats", "Estimate it from the number and size of the flats"),
    "yearly": ("Yearly Figure", "The kWh on a year's bills"),
    "file": ("From a File", "A meter's hourly table, which also tells how much is used as it is made"),
}


@cache  # Blender holds no reference to the strings of a list made on demand
def _items(own: tuple[Module, ...]) -> list[tuple[str, str, str, int]]:
    return enum_items(
        {
            module.name: (module.name, f"{module.power_w:g} W, {module.length_m:g} x {module.width_m:g} m")
            for module in (*BUILT_IN.values(), *own)
        }
    )


def _modules(group: Any, context: bpy.types.Context | None) -> list[tuple[str, str, str, int]]:
    return _items(stored.own_modules(group.id_data))


@cache
def _wall_items(own: tuple[Module, ...]) -> list[tuple[str, str, str, int]]:
    return [(SAME_MODULE, "Same as Roofs", "One module for the whole building", 0), *_items(own)]


def _wall_modules(group: Any, context: bpy.types.Context | None) -> list[tuple[str, str, str, int]]:
    return _wall_items(stored.own_modules(group.id_data))


def _choose_again(group: Any, context: bpy.types.Context) -> None:
    results.follow_edit(group.id_data)


def _change_layout(group: Any, context: bpy.types.Context) -> None:
    examples.follow_layout(group)
    _choose_again(group, context)


_LAYOUT_NUMBERS = {key: number for key, _, _, number in enum_items(_CHOICES["layout"])}


def _choose_layout(group: Any, number: int) -> None:
    group.layout = next(key for key, each in _LAYOUT_NUMBERS.items() if each == number)


class SuncladDesign(bpy.types.PropertyGroup):
    module: EnumProperty(
        name="Module",
        description="The PV module to place",
        items=_modules,
        default=next(item[3] for item in _items(()) if item[0] == DEFAULT_MODULE.name),
        options=set(),
    )
    wall_module: EnumProperty(
        name="Wall Module", description="Another module for the walls", items=_wall_modules, default=0, options=set()
    )
    # Stands in for the layout until the scene's first use, to show what that will choose.
    first_layout: choice(
        "Layout",
        "How the panels are arranged",
        _CHOICES["layout"],
        get=lambda group: _LAYOUT_NUMBERS[first_use.RECOMMENDED["design"]["layout"]],
        set=_choose_layout,
        options={"HIDDEN"},
    )


_WHOLE = {"step": 1000, "precision": 0}
_ANGLE = {"step": 100, "precision": 0}
add_fields(
    SuncladDesign,
    DesignSettings,
    {
        **{name: {"choices": choices} for name, choices in _CHOICES.items()},
        **dict.fromkeys(("rack_tilt_deg", "wall_tilt_deg", "wall_shading_limit_deg"), _ANGLE),
        **dict.fromkeys(("target_kwh", "budget", "cost_per_kwp"), _WHOLE),
        "layout": {"choices": _CHOICES["layout"], "update": _change_layout},
        **dict.fromkeys(("target_percent", "own_use_percent", "battery_efficiency_percent"), _ANGLE),
        "cost_per_m2": {"name": "Cost per m²", **_WHOLE},
        "replaced_cost_per_m2": {"name": "Replaced per m²", **_WHOLE},
        "battery_kwh": {"step": 100, "precision": 1},
        "battery_cost_per_kwh": {"name": "Cost per kWh", **_WHOLE},
        "battery_power_kw": {"name": "Power (kW)", "default": 5.0, "step": 100, "precision": 1},
        **{name: {"name": "Life in Years"} for name in ("years", "battery_years")},
        "panel_co2_kg_per_m2": {"name": "Panels' CO₂ (kg/m²)", **_WHOLE},
        "min_height_m": {"default": 2.5},
        "joint_m": {"precision": 3, "step": 0.1, "soft_max": 0.1},
        "roof_setback_m": {"default": 1.0},
        "rack_shading_limit_deg": {"default": 20, **_ANGLE},
        "min_irradiation_kwh_m2": {"name": "Minimum (kWh/m²)", "default": AUTOMATIC_KWH_M2, **_WHOLE},
        "price_per_kwh": {"name": "Price per kWh", "precision": 3},
        "export_price_per_kwh": {"name": "Export per kWh", "precision": 3},
        "co2_kg_per_kwh": {"name": "CO₂ (kg/kWh)", "precision": 3},
    },
    update=_choose_again,
)


class SuncladDemand(bpy.types.PropertyGroup):
    source: choice("Demand", "How the building's use of electricity is known", _DEMANDS, update=_choose_again)
    floors: number("Floors", "Floors that hold flats", 4, 1, 100, update=_choose_again)
    flats: IntProperty(
        name="Flats per Floor",
        description="Flats on each floor",
        default=2,
        min=1,
        max=_MOST_FLATS,
        options=set(),
        update=_choose_again,
    )
    flat_areas_m2: FloatVectorProperty(
        name="Flat Area (m²)",
        description="The flat's floor area in m²",
        size=_MOST_FLATS,
        default=[100] * _MOST_FLATS,
        soft_min=10,
        step=100,
        precision=0,
        options=set(),
        update=_choose_again,
    )
    hours_a_day: number(
        "Full Load (h a day)",
        "Hours a day at the design load, which turn it into yearly energy. An assumption: use bills if you have them",
        FULL_LOAD_HOURS_A_DAY,
        0.1,
        24,
        update=_choose_again,
    )
    yearly_kwh: number("kWh a Year", "The building's yearly use", 10_000.0, 1, 1e9, update=_choose_again, **_WHOLE)
