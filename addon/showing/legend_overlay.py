"""Draws the heat map's legend at the left edge of each 3D view that shows it."""

from typing import Any

import bpy
import numpy as np

from .. import inputs
from ..storage import stored
from . import draft, heatmap, legend
from .overlay import Overlay
from .pen import INK, PAPER, Pen

_WIDTH, _PAD, _LINE, _SWATCH, _BAR, _KEY_ROW = 150, 10, 15, 22, 220, 22  # pixels at an interface scale of 1
_BELOW = 50  # leaves room for Blender's Adjust Last Operation
_FAINT = "#666666"


def on_screen(scene: Any, space: Any = None) -> legend.Legend | None:
    if not stored.ANALYSIS.token(scene) or inputs.of(scene).show.view != "heat_map":
        return None
    if drawn := draft.of(scene):
        return drawn.shown
    heat_map = heatmap.find(scene)
    return legend.kept_on(heat_map) if heat_map and heat_map.visible_get(viewport=space) else None


def _draw_view() -> None:
    context: Any = bpy.context
    shown = on_screen(context.scene, context.space_data)
    if shown is None:
        return
    system = context.preferences.system
    tools = sum(region.width for region in context.area.regions if region.type == "TOOLS") * system.use_region_overlap
    scale = max(0.3, min(system.ui_scale, context.region.height / 480))
    pen = Pen(np.array([tools + 10.0, _BELOW * scale]), scale)
    texts = ((shown.title, INK), (shown.caveat, _FAINT))
    lines = [(line, colour) for text, colour in texts for line in pen.wrap(text, _WIDTH - 2 * _PAD)]
    body = _KEY_ROW * len(shown.labels) if isinstance(shown, legend.Key) else _BAR + _PAD
    height = body + _LINE * len(lines) + 2.5 * _PAD
    pen.fill(np.zeros(2), np.array([_WIDTH, height]), PAPER)
    for row, (line, colour) in enumerate(lines, 1):
        pen.text(line, _PAD, height - 5 - _LINE * row, colour)
    pen.origin += scale * _PAD
    if isinstance(shown, legend.Key):
        for row, (label, srgb) in enumerate(zip(shown.labels[::-1], shown.colours[::-1], strict=True)):
            pen.bands(np.array([0, _KEY_ROW * row]), np.array([_SWATCH, _KEY_ROW * (row + 1) - 4]), np.array([srgb]))
            pen.text(label, _SWATCH + 8, _KEY_ROW * row + 5)
        return
    pen.origin[1] += scale * 4
    pen.bands(np.zeros(2), np.array([_SWATCH, _BAR]), shown.colours)
    for share, label in shown.ticks():
        pen.stroke(np.array([[_SWATCH, _BAR * share], [_SWATCH + 4, _BAR * share]]), INK, 1)
        pen.text(label, _SWATCH + 8, _BAR * share - 4)


OVERLAY = Overlay(_draw_view, "POST_PIXEL")
