"""What a PV module and its supports look like. The glass faces +Z, with its middle at the origin."""

import numpy as np
from bpy.types import Material

from ...core.arrays import Floats
from ...core.pv.modules import Module
from ..reading.panels import BACK
from . import materials
from .meshes import Shapes

CELL, JOINT, METAL = range(BACK + 1, BACK + 4)  # material slots
_FRAME_M = 0.016
_JOINT_M = 0.007
_BAR_M = 0.04
_MOST_CELLS = 12  # along one edge; finer lines only blur
LONGEST_LEG_M = 4


def slots(module: Module) -> list[Material]:
    cell = np.frombuffer(bytes.fromhex(module.colour[1:]), np.uint8) / 255
    joint = cell + (1 - cell) * (0.28 if module.framed else 0.08)
    return [
        materials.lit("PV back", (0.8, 0.8, 0.8)),
        materials.lit("PV cells", cell.tolist(), roughness=0.25),
        materials.lit("PV joints", joint.tolist(), roughness=0.25),
        materials.lit("PV metal", (0.78, 0.79, 0.81), roughness=0.45, metallic=0.5),
    ]


def module_shapes(module: Module, width_m: float, height_m: float) -> Shapes:
    """The front is tiled without overlaps, which would flicker from afar."""
    shapes = Shapes()
    x, y, back = width_m / 2, height_m / 2, -module.depth_m
    rim = np.array([[-x, -y, 0], [x, -y, 0], [x, y, 0], [-x, y, 0]])
    below, inner = rim + np.array([0, 0, back]), rim - np.sign(rim) * _FRAME_M
    edge = METAL if module.framed else JOINT
    shapes.add([below[[1, 0, 3, 2]]], BACK)
    shapes.band(below, rim, edge)
    shapes.band(rim, inner, edge)

    counts = (module.cell_columns, max(1, module.cell_rows // 2) if module.half_cut else module.cell_rows)
    columns, rows = counts if width_m <= height_m else counts[::-1]
    xs, ys = _cell_edges(x - _FRAME_M, columns), _cell_edges(y - _FRAME_M, rows)
    shapes.rectangles(xs[1:-1:2], ys[0], xs[2::2], ys[-1], 0, JOINT)
    stripes = np.tile(np.where(np.arange(len(ys) - 1) % 2, JOINT, CELL), len(xs) // 2)
    shapes.rectangles(xs[::2, None], ys[:-1], xs[1::2, None], ys[1:], 0, stripes)
    return shapes


def add_supports(shapes: Shapes, size_m: Floats, base_normal: Floats, base_distance_m: float) -> None:
    """Two rails with legs down to the plane that the panel is mounted on, and a sleeper under each tilted pair."""
    width, height, depth = size_m
    for side in (-1, 1):
        tops = np.array([[side * 0.32 * width, end * 0.42 * height, -depth - _BAR_M / 2] for end in (-1, 1)])
        legs = tops @ base_normal + base_distance_m
        if legs.min() < _BAR_M / 2:
            continue
        feet = tops - legs[:, None] * base_normal
        shapes.bar(tops[0], tops[1], _BAR_M, METAL)
        for top, foot in zip(tops, feet, strict=True):
            shapes.bar(top, foot, 0.9 * _BAR_M, METAL)
        if np.ptp(legs) > 2 * _BAR_M:
            start, end = feet + base_normal * _BAR_M / 2
            shapes.bar(start, end, _BAR_M, METAL)


def _cell_edges(half_m: float, cells: int) -> Floats:
    """Each cell's near and far edge, in order."""
    borders = np.linspace(-half_m, half_m + _JOINT_M, min(cells, _MOST_CELLS) + 1)
    return np.stack([borders[:-1], borders[1:] - _JOINT_M], axis=1).ravel()
