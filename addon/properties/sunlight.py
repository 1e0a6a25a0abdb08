"""How sunlight is analysed, weighed and shown."""

# mypy: disable-error-code="valid-type"

from typing import Any

import bpy
from bpy.props import BoolVectorProperty, IntProperty, StringProperty

from ...core.dates import MONTH_NAMES
from ...core.orientation import OrientationSettings
from ...core.settings import AnalysisSettings
from ..fields import add_fields, choice, number, switch
from ..showing import display, facade_list, visibility
from ..showing.kinds import show_selection
from ..workflow import edits

_MONTHS = {str(month): (name, f"Month {month} of the year") for month, name in enumerate(MONTH_NAMES, 1)}
_QUALITIES = {
    "standard": ("Standard", "Each cell has its own shadows. Cells share reflected light where it changes little"),
    "full": ("Full", "Cast every ray from every cell. Several times slower, and usually within 1 % of Standard"),
}
_SKIES = {
    "perez": ("Perez", "Brighter around the sun and near the horizon, as real skies are"),
    "isotropic": ("Isotropic", "Equally bright all over, as in older methods"),
}
_TEMPERATURES = {
    "daily": ("Day by Day", "Each day's mean by daylight, since a building keeps the morning's heat"),
    "hourly": ("Hour by Hour", "The weather's own temperature in each hour"),
    "erbs": ("Mean Day", "Each month's mean day by Erbs's profile, as in the Kashan orientation method"),
}
_QUANTITIES = {
    "sunlight": ("Sunlight", "All the light that arrives: from the sun, the sky and reflection"),
    "sun_hours": ("Sun Hours", "Hours with a clear line to the sun, whatever the clouds"),
    "sky_view": ("Sky View Factor", "How much sky a surface sees: 100 % on an open roof, 50 % on an open wall"),
    "useful": ("Useful Sun", "Sunlight while it is cold (blue), less sunlight while it is hot (red)"),
    "kinds": ("Kinds of Surface", "What Sunclad takes each face for: roof, wall, opening, ground and so on"),
}
_VIEWS = {
    "heat_map": ("Heat Map", "The heat map with its legend, and the panels"),
    "panels": ("Panels", "The panels on your own materials"),
    "model": ("Model", "Your model alone"),
}
_SPANS = {
    "year": ("Year", "All of the weather"),
    "month": ("Month", "One month"),
    "dates": ("Dates", "From one day to another"),
    "hour": ("Hour", "One hour of one day"),
}
_CHARTS = {
    "none": ("None", "No chart in the viewport"),
    "face": ("Picked Face", "Sunlight on the face you picked, through the day"),
    "facades": ("Facades", "Sunlight on the ticked facades, through the day"),
    "turn": ("Turns", "Winter gain, summer load and PV potential as the building turns"),
}


def _repaint(group: Any, context: bpy.types.Context) -> None:
    display.refresh(group.id_data)


def _change_quantity(show: Any, context: bpy.types.Context) -> None:
    show_selection(show.id_data, show.quantity == "kinds")
    display.refresh(show.id_data)


def _switch_view(show: Any, context: bpy.types.Context) -> None:
    visibility.apply(show.id_data)
    display.redraw()


def _follow_timeline(show: Any, context: bpy.types.Context) -> None:
    if show.follow_timeline:
        show.id_data.render.use_lock_interface = True  # Blender needs it where a mesh changes with the frame
    display.on_frame(show.id_data)


def _day(name: str, description: str) -> Any:
    return IntProperty(name=name, description=description, default=21, min=1, max=31, update=_repaint)


class SuncladAnalysis(bpy.types.PropertyGroup):
    leaf_off_months: BoolVectorProperty(
        name="Bare Month", description="Trees marked Bare in Winter have no leaves then", size=12, options=set()
    )
    leaf_off_months_automatic: switch(
        "Usual Bare Months", "Trees are bare from November to March, or May to September south of the equator", True
    )


add_fields(
    SuncladAnalysis,
    AnalysisSettings,
    {
        "north_deg": {
            "description": "Degrees clockwise from the model's +Y axis to true north, seen from above",
            "soft_min": -180,
            "soft_max": 360,
            "step": 100,
            "precision": 1,
        },
        "grid_m": {
            "description": "The size of the heat map's cells. Half the size takes four times as long",
            "default": 1,
        },
        "albedo": {"description": "Share of sunlight that the ground reflects: 0.2 for grass, 0.7 for snow"},
        "reflectance": {"description": "Share of sunlight that buildings reflect, unless they have their own"},
        "ground_z": {
            "description": "The endless ground's height. Auto: a BIM ground floor, modelled ground or the lowest point",
        },
        "sky": {"name": "Sky Model", "description": "How the sky's light is spread", "choices": _SKIES},
        "quality": {"description": "How thoroughly the light is traced", "choices": _QUALITIES},
    },
)


class SuncladOrientation(bpy.types.PropertyGroup):
    own_temperatures: switch(
        "Own Monthly Temperatures", "Tell cold from hot by lows and highs that you enter", update=_repaint
    )


add_fields(SuncladOrientation, OrientationSettings, {"temperature": {"choices": _TEMPERATURES}}, update=_repaint)


class SuncladShow(bpy.types.PropertyGroup):
    """No change here casts a ray. The date and hour can be animated."""

    view: choice("View", "What shows, in the viewport and in renders", _VIEWS, update=_switch_view)
    live: switch(
        "Live Update",
        "Bring the heat map and the panels up to date a moment after each edit. Turn it off for a very large model",
        update=lambda show, context: edits.look_soon(),
    )
    instances: switch(
        "Instance Many Panels", "Place more than 2,000 panels as one object, which is much faster than an object each"
    )
    quantity: choice("Show", "What the heat map shows", _QUANTITIES, update=_change_quantity)
    kinds: switch(
        "Show Kinds",
        "Colour the model by what Sunclad takes each face for, in place of sunlight",
        get=lambda show: show.quantity == "kinds",
        set=lambda show, on: setattr(show, "quantity", "kinds" if on else "sunlight"),
    )
    span: choice("Period", "The time that the heat map and the charts cover", _SPANS, update=_repaint)
    month: choice("Month", "The month to show", _MONTHS, default="6", update=_repaint, options={"ANIMATABLE"})
    day: _day("Day", "The day of the month")
    last_month: choice("Last Month", "The month of the last day", _MONTHS, default="9", update=_repaint)
    last_day: _day("Last Day", "The last day shown. The range may run across New Year")
    hour: number(
        "Hour",
        "Time of day, without daylight saving. Drag it to move the sun",
        12.0,
        0,
        24,
        step=25,
        precision=1,
        update=_repaint,
        options={"ANIMATABLE"},
    )
    solar_time: switch("Solar Time", "Hours are true solar time, with the sun highest at 12", update=_repaint)
    follow_timeline: switch(
        "Follow Timeline",
        "Run from sunrise to sunset over the scene's frames. Press Space to play",
        update=_follow_timeline,
    )
    sun_lamp: switch(
        "Sun Lamp", "Add a lamp where the hour's sun stands, for shadows in renders", True, update=_repaint
    )
    sun_path: switch("Sun Path and North", "Show the sun's way over the year, with a north arrow", update=_repaint)
    per_face: switch("One Colour per Face", "Show each mesh face's mean in place of the grid's cells", update=_repaint)
    lock_range: switch("Lock Legend", "Hold the legend's range, to compare one design with another", update=_repaint)
    low: number(
        "From", "The legend's lowest value, in its unit", 0.0, -1e4, 1e4, step=1000, precision=0, update=_repaint
    )
    high: number(
        "To", "The legend's highest value, in its unit", 1000.0, 0, 1e4, step=1000, precision=0, update=_repaint
    )
    chart: choice("Chart", "The chart drawn in the viewport", _CHARTS, update=_repaint)
    face: IntProperty(description="The picked face, among all of the model's", default=-1, options={"HIDDEN"})


class SuncladFacade(bpy.types.PropertyGroup):
    name: StringProperty(
        name="Name", description="The facade's name in charts and the report", maxlen=100, update=facade_list.renamed
    )
    charted: switch("Chart", "Give this facade a curve, here and in the report", update=_repaint)
    index: IntProperty(description="Its number in the study", options={"HIDDEN"})
    key: StringProperty(description="Its first face, by which the next analysis knows it", options={"HIDDEN"})
