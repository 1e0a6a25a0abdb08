"""The figures that show the model: the cover, heat maps and elevations."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ...dates import date_label
from ...geometry.frames import turn
from ...phrases import clock, counted
from ...pv.results import Design
from ...steps import Steps, stage
from ..drawings import drawing, facade_numbers, ground_line, north_arrow, scale_bar
from ..markup import Child, Html, amount, figure, join, tag
from ..raster import Camera, axes_from
from ..scale import Scale
from ..views import HeatView, Setting, panel_corners
from .wording import compass_point, sentence, unit_over

_COVER_PX, _VIEW_PX = (1700, 1200), (1000, 860)
_ELEVATION_PX, _ELEVATION_MARGIN_PX = (1000, 820), 50
_COMPASS_ROOM_PX = 120
_PLAN_TILT_DEG = 50  # panels flatter than this are shown on the roof plan


def heat_views_steps(setting: Setting) -> Steps[list[HeatView]]:
    """From the sunny side, then from the opposite one."""
    views = []
    for side in range(2):
        camera = setting.axonometric(bool(side), *_VIEW_PX, fill=0.84)
        views.append((yield from stage(setting.heat_view_steps(camera), side / 2, (side + 1) / 2)))
    return views


def heat_maps(
    setting: Setting, views: Sequence[HeatView], values: Floats, scale: Scale, numbered: Sequence[int] = ()
) -> Html:
    study, drawings = setting.study, []
    for view in views:
        picture, side = view.painted(study, values, scale), f"From the {side_of(setting, view.camera)}"
        overlays = north_arrow(picture, study.settings.north_deg), facade_numbers(picture, numbered)
        drawings.append(tag("div", tag("h4", side), drawing(picture, f"{scale.title}. {side}", *overlays)))
    return join(tag("div.pair", drawings), scale.legend())


def cover_steps(setting: Setting, design: Design | None, scale: Scale) -> Steps[Html]:
    """The panels on a white model, or without panels the heat map."""
    study, camera = setting.study, setting.axonometric(False, *_COVER_PX, fill=0.8)
    north_deg, side = study.settings.north_deg, side_of(setting, camera)
    if design and design.panel_count:
        light, moment = cover_light(setting, camera)
        picture = yield from setting.shaded_steps(camera, design, light)
        caption, legend = f"The panels from the {side}{moment}.", None
    else:
        view = yield from setting.heat_view_steps(camera)
        picture = view.painted(study, study.result.total_kwh_m2, scale)
        caption, legend = f"Sunlight on the model, from the {side}.", scale.legend()
    return figure("", drawing(picture, caption, north_arrow(picture, north_deg)), legend, caption=caption)


def cover_light(setting: Setting, camera: Camera) -> tuple[Floats, str]:
    """The direction of an early afternoon's sun, and words for that moment; a lamp at the camera if it never rises."""
    weather = setting.study.weather
    sun = weather.sun
    row = int(np.argmin(np.abs(sun.altitude_deg - 42) + 8 * np.abs(sun.solar_hour - 13.5)))
    if sun.altitude_deg[row] <= 3:
        return -camera.axes[2], ""
    moment = f", in the sun of {date_label(weather.month[row], weather.day[row])} at {clock(weather.hour[row])}"
    return turn(sun.vectors[row], setting.study.settings.north_deg), moment


def elevations_steps(setting: Setting, design: Design) -> Steps[Child]:
    """The roof plan and the four elevations, at one scale, most energy first; none without panels."""
    study, panels = setting.study, design.panels
    north_deg = study.settings.north_deg
    quarter = np.rint((panels.azimuth_deg + north_deg - setting.square_deg) / 90).astype(int) % 4
    sheet = np.where(panels.tilt_deg < _PLAN_TILT_DEG, 4, quarter)
    sheets = np.unique(sheet)
    sheets = sheets[np.argsort(-np.bincount(sheet, panels.energy_kwh)[sheets], kind="stable")]
    points = np.concatenate([setting.points, panel_corners(panels).reshape(-1, 3)])
    width, height = _ELEVATION_PX if len(sheets) > 1 else _COVER_PX
    room = width - 2 * _ELEVATION_MARGIN_PX, height - 2 * _ELEVATION_MARGIN_PX
    axes = [axes_from(setting.square_deg + 90 * each, 0) if each < 4 else _plan_axes(setting) for each in sheets]
    cameras = [Camera.framing(points, each, *room, fill=1) for each in axes]
    px_per_m = min(camera.px_per_m for camera in cameras)
    # Where panels differ in size, their energy would show the size and not the light.
    values, unit = (
        (panels.energy_kwh / panels.area_m2, "kWh/m²") if len(panels.modules) > 1 else (panels.energy_kwh, "kWh")
    )
    scale = Scale.of(f"Energy from each panel, {unit_over(unit, study.weather)}", values)

    drawings = []
    for done, (each, camera) in enumerate(zip(sheets, cameras, strict=True)):
        high = round(np.ptp(points @ camera.axes[1]) * px_per_m) + 2 * _ELEVATION_MARGIN_PX
        below = _COMPASS_ROOM_PX if each == 4 else 0
        centre = camera.centre + camera.axes[1] * below / 2 / px_per_m
        camera = Camera(camera.axes, centre, px_per_m, width, high + below)
        drawn = setting.elevation_steps(camera, design, values, scale)
        picture = yield from stage(drawn, done / len(sheets), (done + 1) / len(sheets))
        own = sheet == each
        seen = np.bincount(picture.visible.ravel() + 1, minlength=len(panels) + 1)[1:] > 0
        hidden = int((own & ~seen).sum())
        count = f"{counted(int(own.sum()), 'panel')}, {amount(panels.energy_kwh[own].sum())} kWh"
        name = "Roof plan" if each == 4 else sentence(f"{side_of(setting, camera)} elevation")
        base = north_arrow(picture, north_deg) if each == 4 else ground_line(picture, setting.points.min(axis=0))
        heading = tag("h4", name, tag("span", count + f"; {hidden:,} not seen here" * bool(hidden)))
        drawings.append(tag("div", heading, drawing(picture, name, base, scale_bar(picture))))
    return tag("div.flows", tag("h3", "Where the panels go"), tag("div.pair", drawings), scale.legend())


def _plan_axes(setting: Setting) -> Floats:
    """From above, square to the building, with north as near the top as that allows."""
    return axes_from(setting.square_deg + 180 * (setting.study.weather.site.latitude < 0), 90)


def side_of(setting: Setting, camera: Camera) -> str:
    x, y, _ = -camera.axes[2]
    return compass_point(float(np.degrees(np.arctan2(x, y))) - setting.study.settings.north_deg)
