"""The ground level of a BIM model with a basement or foundations."""

from dataclasses import replace

import numpy as np
from bpy.types import Scene

from ...core.geometry.model import Model

_FLOOR_M = 0.45  # a floor slab hangs this far below its storey's level and still lies on the ground


def with_ground_level(model: Model, scene: Scene, unit_m: float) -> Model:
    """The lowest point would put a basement in the open air. The storey nearest to level zero is the ground floor."""
    storeys = [
        obj.matrix_world.translation.z * unit_m for obj in scene.objects if obj.name.startswith("IfcBuildingStorey/")
    ]
    if not storeys:
        return model
    ground_z = min(storeys, key=abs)
    heights = model.vertices[:, 2][model.triangles]
    is_site = np.array(["IfcSite/" in name for name in model.object_names])[model.face_object[model.triangle_face]]
    ground_z = float(heights[is_site].min(initial=ground_z))
    return replace(model, ground_z=round(ground_z, 4)) if heights.min() < ground_z - _FLOOR_M else model
