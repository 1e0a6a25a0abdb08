"""Views and cameras, each made from the other."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...core.study import Study
from .. import data_blocks
from ..reading.scene import metres_per_unit
from .viewpoint import best_viewpoint
from .viewports import View

_ASPECT, _FILL, _LEGEND = 1.6, 0.72, 0.25  # the legend's width is a share of the picture's height


def view_through(camera: Object, scene: Scene) -> View:
    size = scene.render
    projection = camera.calc_matrix_camera(
        bpy.context.evaluated_depsgraph_get(),
        x=round(size.resolution_x * size.pixel_aspect_x),
        y=round(size.resolution_y * size.pixel_aspect_y),
    )
    return View(camera.matrix_world.normalized().inverted_safe(), projection)


def from_sunny_side(scene: Scene, study: Study, room_for_legend: bool) -> View:
    stand, unit_m, room = best_viewpoint(study), metres_per_unit(scene), _LEGEND * room_for_legend
    seen = stand.project(building_corners(study))
    low, high = seen.min(axis=0), seen.max(axis=0)
    height = float(((high - low) / (_ASPECT - room, 1)).max()) / _FILL
    zoom = 2 / (height * np.array([_ASPECT, 1]))
    near, far = stand.distance_m / unit_m / 100, stand.distance_m / unit_m * 1000
    projection = np.diag([*zoom, (far + near) / (near - far), 0])
    projection[:2, 2] = zoom * ((low + high) / 2 - (room * height / 2, 0))
    projection[2, 3], projection[3, 2] = 2 * far * near / (near - far), -1
    eye = Matrix.Translation((stand.eye / unit_m).tolist()) @ Matrix(stand.axes.T.tolist()).to_4x4()
    return View(eye.inverted(), Matrix(projection.tolist()))


def building_corners(study: Study) -> np.ndarray:
    """Without the ground, unless that is all."""
    cells = study.cells
    on_building = np.repeat(~study.facades.ground[cells.facade[cells.piece_cell]], np.diff(cells.piece_start))
    return cells.piece_corners[on_building] if on_building.any() else cells.piece_corners


def add(scene: Scene, view: View, role: str) -> Object:
    """A camera that sees just this view, in a picture of the view's aspect."""
    rows, back = view.projection, 0.0
    lens: Any = data_blocks.tag(bpy.data.cameras.new("Camera"), role)
    lens.sensor_fit = "HORIZONTAL"
    if rows[3][3]:
        near, far = (rows[2][3] + 1) / rows[2][2], (rows[2][3] - 1) / rows[2][2]
        back = max(0.0, far / 1000 - near)  # a viewport also sees what is behind it
        lens.type, lens.ortho_scale = "ORTHO", 2 / rows[0][0]
        lens.clip_start, lens.clip_end = near + back, far + back
        lens.shift_x, lens.shift_y = -rows[0][3] / 2, -rows[1][3] / 2 / view.aspect
    else:
        lens.lens = lens.sensor_width * rows[0][0] / 2
        lens.clip_start = rows[2][3] / (rows[2][2] - 1)
        lens.clip_end = lens.clip_start * 1e7  # the ground runs on to the horizon
        lens.shift_x, lens.shift_y = rows[0][2] / 2, rows[1][2] / 2 / view.aspect
    camera = data_blocks.new_object("Camera", role, lens, scene.collection)
    camera.matrix_world = view.matrix.inverted() @ Matrix.Translation((0, 0, back))
    return camera
