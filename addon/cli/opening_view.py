"""Makes result.blend open on its result, and render it."""

import bpy
import numpy as np
from bpy.types import Scene
from mathutils import Matrix

from ...core.study import Study
from ..reading.scene import metres_per_unit
from ..showing import legend_cards, materials, viewports
from ..showing.meshes import bounds
from ..showing.viewpoint import Viewpoint

_DISTANCE = 4.2  # in radii: Blender's default view then holds the building and its legend
_HALF_VIEW = (0.72, 0.4)  # tangents of half that view's width and height


def set_opening_view(scene: Scene, study: Study, view: Viewpoint) -> None:
    unit_m = metres_per_unit(scene)
    radius = bounds(study.cells.piece_corners)[1] / unit_m
    target, rotation = (view.target / unit_m).tolist(), Matrix(view.axes.T.tolist())
    for area in viewports.areas(bpy.data.screens):
        space = area.spaces.active
        viewports.prepare(space, radius)
        region = space.region_3d
        region.view_perspective, region.view_distance = "PERSP", _DISTANCE * radius
        region.view_location, region.view_rotation = target, rotation.to_quaternion()
    eye = Matrix.Translation(target) @ rotation.to_4x4() @ Matrix.Translation((0, 0, _DISTANCE * radius))
    projection = np.zeros((4, 4))
    projection[0, 0], projection[1, 1], projection[3, 2] = 1 / _HALF_VIEW[0], 1 / _HALF_VIEW[1], -1
    legend_cards.face_view(scene, viewports.View(eye.inverted(), Matrix(projection.tolist())))
    if not scene.camera:
        lens = bpy.data.cameras.new("Camera")
        lens.lens, lens.clip_start, lens.clip_end = 32, radius / 100, radius * 100
        scene.camera = camera = bpy.data.objects.new("Camera", lens)
        scene.collection.objects.link(camera)
        camera.matrix_world = eye
        legend_cards.pin_to_camera(scene)
    if not scene.world:
        scene.world = world = bpy.data.worlds.new("World")
        materials.set_shaders(world, ShaderNodeBackground={"Color": (0.9, 0.95, 1, 1)})
