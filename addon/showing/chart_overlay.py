"""Draws the chosen chart in a corner of each 3D view, and outlines the face it is about."""

from typing import Any

import blf
import bpy
import gpu
import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d
from gpu_extras.batch import batch_for_shader

from ...core.arrays import Floats
from ...core.report.colours import nice_ticks
from .charts import Chart, Line, chart, picked_outline

_PLOT = np.array([330.0, 150.0])  # sizes are pixels at an interface scale of 1
_LEFT, _BOTTOM, _TOP, _KEY, _ROW = 62, 26, 34, 215, 16
_MOST_KEY_ROWS = 11
_PAPER, _INK, _RULE = "#fafafa", "#222222", "#dddddd"

_handle: Any = None


def register() -> None:
    global _handle
    _handle = bpy.types.SpaceView3D.draw_handler_add(_draw_view, (), "WINDOW", "POST_PIXEL")


def unregister() -> None:
    bpy.types.SpaceView3D.draw_handler_remove(_handle, "WINDOW")


def _draw_view() -> None:
    context: Any = bpy.context
    shown = chart(context.scene)
    if shown is None:
        return
    for edge in picked_outline(context.scene).tolist():
        ends = [location_3d_to_region_2d(context.region, context.region_data, end) for end in edge]
        if None not in ends:
            _Pen(np.zeros(2), 1).stroke(np.array(ends), _PAPER, 3)
    size = _PLOT + np.array([_LEFT + _KEY, _BOTTOM + _TOP])
    sidebar = sum(region.width for region in context.area.regions if region.type == "UI")
    room = context.region.width - sidebar * context.preferences.system.use_region_overlap
    scale = max(0.3, min(context.preferences.system.ui_scale, (room - 20) / size[0]))
    pen = _Pen(np.array([room - 10 - scale * size[0], 10]), scale)
    pen.fill(np.zeros(2), size, _PAPER)
    pen.text(shown.title, 12, size[1] - 20)
    pen.origin += scale * np.array([_LEFT, _BOTTOM])
    _plot(pen, shown)


def _plot(pen: "_Pen", shown: Chart) -> None:
    width, height = _PLOT
    x_end = shown.x_ticks[-1]
    values = [line.values for line in shown.lines]
    ticks = nice_ticks(min(0, float(np.nanmin(values))), float(np.nanmax(values)), 5)
    for tick in ticks:
        y = height * (tick - ticks[0]) / (ticks[-1] - ticks[0])
        pen.stroke(np.array([[0, y], [width, y]]), _RULE, 1)
        pen.text(f"{tick:,.10g}", -6, y - 4, align=1)
    for x in shown.x_ticks:
        pen.text(shown.x_format.format(x), width * x / x_end, -16, align=0.5)
    if shown.marker is not None:
        pen.stroke(np.array([[shown.marker / x_end, 0], [shown.marker / x_end, 1]]) * _PLOT, _INK, 1)

    def curve(line: Line, low: float, high: float) -> None:
        points = np.column_stack([shown.x / x_end, (line.values - low) / (high - low)]) * _PLOT
        pen.stroke(points, line.colour, 2, line.dotted)

    for line in shown.lines:
        curve(line, ticks[0], ticks[-1])
    key = list(shown.lines[: _MOST_KEY_ROWS - 1])
    if air := shown.air_c:
        low, high = nice_ticks(air.values.min(), air.values.max())[[0, -1]]
        curve(air, low, high)
        pen.text(f"{low:g}°", width + 4, -4, air.colour)
        pen.text(f"{high:g}°", width + 4, height - 4, air.colour)
        key.append(air)
    for row, line in enumerate(key):
        x, y = width + 36, height - 4 - _ROW * row
        pen.stroke(np.array([[x, y + 4], [x + 14, y + 4]]), line.colour, 2, line.dotted)
        pen.text(line.name if len(line.name) <= 20 else f"{line.name[:9]}…{line.name[-10:]}", x + 19, y)
        if shown.marker is not None and np.isfinite(value := line.values[np.abs(shown.x - shown.marker).argmin()]):
            pen.text(f"{value:,.0f}", width + _KEY - 10, y, align=1)


class _Pen:
    def __init__(self, origin: Floats, scale: float) -> None:
        self.origin, self.scale = origin, scale

    def fill(self, low: Floats, high: Floats, colour: str) -> None:
        corners = np.array([low, [high[0], low[1]], high, low, high, [low[0], high[1]]])
        self._triangles(corners, colour)

    def stroke(self, points: Floats, colour: str, width: float, dotted: bool = False) -> None:
        """As strips, since not every graphics backend has wide lines. An unknown point leaves a gap."""
        start, along = points[:-1], np.diff(points, axis=0)
        across = along[:, ::-1] * (-width / 2, width / 2) / np.maximum(np.linalg.norm(along, axis=1), 1e-9)[:, None]
        end = start + along * (0.5 if dotted else 1)
        strips = np.stack([start - across, end - across, end + across, start - across, end + across, start + across], 1)
        self._triangles(strips[np.isfinite(strips).all(axis=(1, 2))].reshape(-1, 2), colour)

    def text(self, text: str, x: float, y: float, colour: str = _INK, align: float = 0) -> None:
        blf.size(0, 11 * self.scale)
        blf.color(0, *_rgba(colour))
        left, bottom = self.origin + self.scale * np.array([x, y])
        blf.position(0, round(left - align * blf.dimensions(0, text)[0]), round(bottom), 0)
        blf.draw(0, text)

    def _triangles(self, corners: Floats, colour: str) -> None:
        shader = gpu.shader.from_builtin("UNIFORM_COLOR")
        shader.uniform_float("color", _rgba(colour))
        batch_for_shader(shader, "TRIS", {"pos": (self.origin + self.scale * corners).tolist()}).draw(shader)


def _rgba(colour: str) -> tuple[float, float, float, float]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red / 255, green / 255, blue / 255, 1.0
