"""Which way to face: for a design that can still turn."""

from typing import Any

from ...core.orientation import Advice, Turn
from ...core.orientation.advice import FORM_NAMES
from .. import inputs
from ..fields import alike
from ..storage import stored
from .parts import button, field, fields, figure, monthly_table, panel, paragraph, refusals
from .sunlight import sun_and_shade


@panel("Which Way to Face", sun_and_shade)
def orientation(layout: Any, scene: Any) -> None:
    layout.operator("sunclad.advise", icon="ORIENTATION_GIMBAL")
    advised, turn = stored.ADVICE.get(scene), stored.turn(scene)
    with refusals(layout):
        settings = inputs.orientation_settings(scene)
        if advised:
            _advice(layout, advised.advice)
            if advised.weather_key != inputs.weather_key(scene) or not alike(settings, advised.advice.settings):
                paragraph(layout, "Out of date. Press Best Way to Face.", "ERROR")
        button(layout, "sunclad.turn", "DRIVER_ROTATIONAL_DIFFERENCE")
        if turn:
            _turn(layout, turn)
            field(layout, inputs.of(scene).show, "chart")
            if not alike(settings, turn.settings):
                paragraph(layout, "Out of date. Press Try All Turns.", "ERROR")


def _advice(layout: Any, advice: Advice) -> None:
    for form, best in advice.best.items():
        box = layout.box().column(align=True)
        box.label(text=FORM_NAMES[form])
        paragraph(box, "Facing " + ", ".join(f"{azimuth:g}°" for azimuth in best.azimuths_deg))
        paragraph(box, f"Sun: {best.cold_share:.0%} when cold, {best.hot_share:.0%} when hot")
    paragraph(layout, "North is 0°, east 90°, south 180°.")


def _turn(layout: Any, turn: Turn) -> None:
    box = layout.box()
    paragraph(box, f"Best: {turn.best_label}")
    if turn.best_deg:
        changes = {
            "Winter gain": turn.winter_gain_kwh,
            "Summer load": turn.summer_load_kwh,
            "PV potential": turn.pv_potential_kwh,
        }
        column = box.column(align=True)
        for name, kwh in changes.items():
            figure(column, name, f"{kwh[turn.best_step] - kwh[0]:+,.0f} kWh")
        box.operator("sunclad.apply_turn", icon="CHECKMARK")


@panel("Cold and Hot Times", orientation)
def seasons(layout: Any, scene: Any) -> None:
    settings = inputs.of(scene)
    fields(layout, settings.orientation, "threshold_c", "direct_only", "temperature", "own_temperatures")
    if settings.orientation.own_temperatures:
        monthly_table(layout, settings.site, ("monthly_min_c", "monthly_max_c"))


CLASSES = (orientation, seasons)
