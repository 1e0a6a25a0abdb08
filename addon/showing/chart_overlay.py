"""Draws the chosen chart in a corner of each 3D view, and outlines the face it is about."""

from typing import Any

import bpy
import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d

from ...core.report.colours import nice_ticks
from .charts import Chart, Line, chart, picked_outline
from .overlay import Overlay
from .pen import INK, PAPER, Pen

_PLOT = np.array([330.0, 150.0])  # sizes are pixels at an interface scale of 1
_LEFT, _BOTTOM, _TOP, _KEY, _ROW = 62, 26, 34, 215, 16
_MOST_KEY_ROWS = 11
_RULE = "#dddddd"


def _draw_view() -> None:
    context: Any = bpy.context
    shown = chart(context.scene)
    if shown is None:
        return
    for edge in picked_outline(context.scene).tolist():
        ends = [location_3d_to_region_2d(context.region, context.region_data, end) for end in edge]
        if None not in ends:
            Pen(np.zeros(2), 1).stroke(np.array(ends), PAPER, 3)
    size = _PLOT + np.array([_LEFT + _KEY, _BOTTOM + _TOP])
    sidebar = sum(region.width for region in context.area.regions if region.type == "UI")
    room = context.region.width - sidebar * context.preferences.system.use_region_overlap
    scale = max(0.3, min(context.preferences.system.ui_scale, (room - 20) / size[0]))
    pen = Pen(np.array([room - 10 - scale * size[0], 10]), scale)
    pen.fill(np.zeros(2), size, PAPER)
    pen.text(shown.title, 12, size[1] - 20)
    pen.origin += scale * np.array([_LEFT, _BOTTOM])
    _plot(pen, shown)


def _plot(pen: Pen, shown: Chart) -> None:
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
        pen.stroke(np.array([[shown.marker / x_end, 0], [shown.marker / x_end, 1]]) * _PLOT, INK, 1)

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


OVERLAY = Overlay(_draw_view, "POST_PIXEL")
