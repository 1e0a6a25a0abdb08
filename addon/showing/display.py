"""Keeps the heat map and the sun as Scene.sunclad.show asks."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import bpy
import numpy as np
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Scene

from ...core.arrays import Floats
from ...core.curves import period_rows
from ...core.errors import InputError
from ...core.orientation import useful_sun_weights
from ...core.period import row_at
from ...core.phrases import clock
from ...core.study import Study
from ...core.weather.series import Weather
from .. import data_blocks, inputs
from ..storage import stored
from . import heatmap, legend, legend_cards, sun_path, viewports, visibility

_HOUR_SCALE_STEP_W_M2 = 200
_held = False
_last_frame: list[object] = []


@contextmanager
def held() -> Iterator[None]:
    """Change several settings without the scene following each."""
    global _held
    before, _held = _held, True
    try:
        yield
    finally:
        _held = before


def is_held() -> bool:
    return _held


def refresh(scene: Scene, show: Any = None) -> None:
    """With settings that name no time in the weather nothing changes; the sidebar says why, from problem()."""
    study = stored.study(scene)
    if study is None or _held:
        return
    show = show or inputs.of(scene).show
    data_blocks.separate(scene)
    with held(), suppress(InputError):
        _paint(scene, study, show)
        _place_sun(scene, study, show)
    visibility.keep_hidden(scene)
    redraw()


def take_over(scene: Scene) -> None:
    """Move the legend of a scene that comes from a file, or from an earlier version, to the screen."""
    heat_map = heatmap.find(scene) if stored.ANALYSIS.token(scene) and not scene.library else None
    if heat_map:
        legend_cards.put_away(scene)
        if legend.kept_on(heat_map) is None and (study := stored.study(scene)):
            with held(), suppress(InputError):
                _paint(scene, study, inputs.of(scene).show)
            redraw()


def redraw(*region_types: str) -> None:
    """The 3D views, or only these regions of them."""
    for area in viewports.areas(window.screen for window in bpy.data.window_managers[0].windows):
        for region in area.regions:
            if region.type in region_types or not region_types:
                region.tag_redraw()


def problem(scene: Scene, study: Study) -> str:
    show = inputs.of(scene).show
    try:
        _rows(study.weather, show)
        if show.quantity == "useful":
            inputs.orientation_settings(scene)
    except InputError as error:
        return str(error)
    return "The legend's top must be above its bottom." if show.lock_range and show.high <= show.low else ""


def is_one_hour(show: Any) -> bool:
    return bool(show.span == "hour" and show.quantity not in ("sky_view", "kinds"))


def hour_row(weather: Weather, show: Any) -> int:
    return row_at(weather, int(show.month), show.day, show.hour, show.solar_time)


@persistent
def on_frame(scene: Scene, depsgraph: Depsgraph | None = None) -> None:
    """Follow the timeline, or keyframes on the date and hour: Blender calls no update function for those."""
    study, show = stored.study(scene), inputs.of(scene).show
    if study is None:
        return
    if show.follow_timeline and is_one_hour(show):
        with suppress(InputError):
            show.hour = _timeline_hour(scene, study.weather, show)
    elif depsgraph and scene.animation_data:
        animated = inputs.of(scene.evaluated_get(depsgraph)).show
        state = [scene.session_uid, animated.month, animated.day, animated.last_day, animated.hour]
        if state != _last_frame:
            _last_frame[:] = state
            refresh(scene, animated)


def _timeline_hour(scene: Scene, weather: Weather, show: Any) -> float:
    rows = period_rows(weather, inputs.period(show))
    daylight = hours(weather, show)[rows[weather.sun.altitude_deg[rows] > 0]]
    first, last = (daylight.min(), daylight.max()) if len(daylight) else (0, 24)
    return float(np.interp(scene.frame_current, (scene.frame_start, scene.frame_end), (first, last)))


def hours(weather: Weather, show: Any) -> Floats:
    return weather.sun.solar_hour if show.solar_time else weather.hour


def _rows(weather: Weather, show: Any) -> Floats:
    """1 for each weather row that is shown."""
    shown = np.zeros(len(weather.times))
    shown[hour_row(weather, show) if is_one_hour(show) else period_rows(weather, inputs.period(show))] = 1
    return shown


def _when(weather: Weather, show: Any) -> str:
    if show.span == "year":
        return f" {weather.span_label}"
    days = inputs.period(show).label
    if not is_one_hour(show):
        return f", {days}"
    middle = hours(weather, show)[hour_row(weather, show)]
    start, end = (clock((middle + side * weather.step_hours / 2) % 24) for side in (-1, 1))
    return f", {days}, {start} to {end}{' solar time' * show.solar_time}"


def _paint(scene: Scene, study: Study, show: Any) -> None:
    colours = colouring(scene, study, show)
    if heatmap.paint(scene, study, colours) and isinstance(colours.shown, legend.Scale) and not show.lock_range:
        own = inputs.of(scene).show
        own.low, own.high = colours.shown.low, colours.shown.high


def colouring(scene: Scene, study: Study, show: Any) -> heatmap.Colouring:
    if show.quantity == "kinds":
        return heatmap.by_kind(study)
    result, weather, limits = study.result, study.weather, None
    if show.quantity == "sky_view":
        values, title, limits = 100 * result.sky_view_factor, "Sky view factor, %", (0.0, 100.0)
    elif show.quantity == "sun_hours":
        values = result.sun_hours_in(_rows(weather, show))
        title = f"Sun hours{_when(weather, show)}"
    elif show.quantity == "useful":
        settings = inputs.orientation_settings(scene)
        weights = _rows(weather, show) * useful_sun_weights(weather, settings)
        values, title = (
            result.irradiation_kwh_m2(weights, settings.direct_only),
            f"Useful sun, kWh/m²{_when(weather, show)}",
        )
    elif is_one_hour(show):
        values, title = result.irradiance_w_m2(hour_row(weather, show)), f"Sunlight, W/m²{_when(weather, show)}"
        # One scale for every hour, so that the colours can be compared as the sun moves.
        strongest = max((weather.dni + weather.dhi).max(), 1)
        limits = (0.0, float(np.ceil(strongest / _HOUR_SCALE_STEP_W_M2) * _HOUR_SCALE_STEP_W_M2))
    else:
        values = result.total_kwh_m2 if show.span == "year" else result.irradiation_kwh_m2(_rows(weather, show))
        title = f"Sunlight, kWh/m²{_when(weather, show)}"
    if show.lock_range:
        limits = (show.low, show.high)
    return heatmap.by_value(study, values, title, show.per_face, limits, show.quantity == "useful")


def _place_sun(scene: Scene, study: Study, show: Any) -> None:
    def is_there(role: str) -> bool:
        return data_blocks.first(scene, role, sun_path.DIAGRAM) is not None

    if show.sun_path and not is_there(sun_path.DIAGRAM):
        sun_path.show(scene, study)
    elif not show.sun_path and is_there(sun_path.DIAGRAM):
        sun_path.remove_diagram(scene)
    if show.sun_lamp and is_one_hour(show):
        sun_path.aim_lamp(scene, study, hour_row(study.weather, show))
    elif is_there(sun_path.LAMP):
        sun_path.remove_lamp(scene)
