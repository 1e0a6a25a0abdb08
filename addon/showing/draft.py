"""A heat map that is only drawn, while live update works. It is no data block, so no file or undo step can hold it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import bpy
import gpu
import numpy as np
from bpy.types import Scene
from gpu_extras.batch import batch_for_shader

from ...core.arrays import Bools, Floats, expand_ranges
from ...core.study import Study
from . import heatmap, legend, meshes
from .overlay import Overlay


@dataclass(frozen=True, eq=False)
class Draft:
    scene: int  # its session_uid
    shown: legend.Legend
    origin: Floats
    corners: Floats  # (3 * triangles, 3) from the origin, in scene units
    colours: Floats  # (3 * triangles, 4)

    @cached_property
    def batch(self) -> Any:
        shader = gpu.shader.from_builtin("FLAT_COLOR")
        return batch_for_shader(shader, "TRIS", {"pos": self.corners, "color": self.colours})  # type: ignore[dict-item]


_draft: Draft | None = None


def of(scene: Scene) -> Draft | None:
    return _draft if _draft and _draft.scene == scene.session_uid else None


def show(scene: Scene, study: Study, colouring: heatmap.Colouring, remark: str, pieces: Bools | None = None) -> None:
    """`remark` takes the place of the legend's caveat."""
    global _draft
    cells = study.cells
    anchor, first = meshes.Anchor.near(scene, cells.points), cells.piece_start[:-1]
    piece, second = expand_ranges(first + 1, (np.diff(cells.piece_start) - 2) * (True if pieces is None else pieces))
    fans = np.column_stack([first[piece], second, second + 1]).ravel()
    corners = anchor.local(heatmap.lifted_corners_m(study)).astype(np.float32)[fans]
    palette = np.pad(np.asarray(colouring.shown.colours, np.float32), ((0, 0), (0, 1)), constant_values=1)
    colours = palette[np.repeat(colouring.entries[piece], 3)]
    _draft = Draft(scene.session_uid, replace(colouring.shown, caveat=remark), anchor.origin, corners, colours)


def clear() -> None:
    global _draft
    _draft = None


def _draw_view() -> None:
    context: Any = bpy.context
    draft = of(context.scene)
    if draft is None or not len(draft.corners) or context.scene.sunclad.show.view != "heat_map":
        return
    gpu.state.depth_test_set("LESS_EQUAL")
    gpu.state.depth_mask_set(True)
    with gpu.matrix.push_pop():  # type: ignore[attr-defined]
        gpu.matrix.translate(draft.origin.tolist())
        draft.batch.draw(gpu.shader.from_builtin("FLAT_COLOR"))
    gpu.state.depth_mask_set(False)
    gpu.state.depth_test_set("NONE")


OVERLAY = Overlay(_draw_view, "POST_VIEW")
