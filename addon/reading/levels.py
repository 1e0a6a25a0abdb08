"""The ground level of a BIM model with a basement."""

from dataclasses import replace

import numpy as np
from bpy.types import Scene

from ...core.geometry.model import Model

_BASEMENT_M = 1.5


def with_ground_above_basement(model: Model, scene: Scene, unit_m: float) -> Model:
    """The lowest point would put a basement in the open air. The storey nearest to level zero is the ground floor."""
    storeys = [
        obj.matrix_world.translation.z * unit_m for obj in scene.objects if obj.name.startswith("IfcBuildingStorey/")
    ]
    ground_z = min(storeys, key=abs, default=0.0)
    if min(storeys, default=0.0) > ground_z - _BASEMENT_M:
        return model
    is_site = np.array(["IfcSite/" in name for name in model.object_names])
    terrain = model.vertices[model.triangles[is_site[model.face_object[model.triangle_face]]], 2]
    ground_z = round(float(terrain.min(initial=ground_z)), 4)
    note = f"The model has a basement. Unless you set a ground level, the ground is taken to be at {ground_z:g} m."
    return replace(model, ground_z=ground_z, notes=[*model.notes, note])
