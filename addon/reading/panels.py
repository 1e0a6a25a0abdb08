"""Sunclad's panels as the user has left them."""

from typing import Any

import numpy as np
from bpy.types import Mesh, Scene

from ...core.arrays import Floats
from .. import data_blocks
from .scene import metres_per_unit

ROLE = "panel"
BACK = 0  # the material slot of a module's back, by which it is known


def read_back(scene: Scene) -> tuple[Floats, Floats, Floats]:
    """The panels as they now stand, in metres: the middle of each one's glass, its level edge and its rising edge."""
    backs: dict[Mesh, Floats] = {}
    placed, depths = [np.zeros((0, 4, 3))], [np.zeros(0)]
    panel: Any
    for panel in data_blocks.find(scene, ROLE):
        if panel.data not in backs:
            backs[panel.data] = _backs(panel.data)
        matrix = np.array(panel.matrix_world if panel.parent else panel.matrix_basis, dtype=np.float64)
        shift = matrix[:3, 3] if panel.parent else np.add(panel.location[:], panel.delta_location[:])
        corners = backs[panel.data] @ matrix[:3, :3].T + shift
        placed.append(corners[:, [1, 0, 3, 2]] if panel.matrix_basis.is_negative else corners)
        depths.append(np.full(len(corners), panel.data.get("depth_m", 0.0)))
    corners = np.concatenate(placed) * metres_per_unit(scene)
    across, up = corners[:, 0] - corners[:, 1], corners[:, 2] - corners[:, 1]
    normal = np.cross(across, up)
    area = np.linalg.norm(normal, axis=1)
    real = area > 0
    centre = corners.mean(axis=1)[real] + normal[real] * (np.concatenate(depths)[real] / area[real])[:, None]
    return centre, across[real], up[real]


def _backs(mesh: Any) -> Floats:
    """(modules, 4, 3). Read from the mesh, as the user may have joined panels or applied their transforms."""
    quads = [face for face in mesh.polygons if face.material_index == BACK and face.loop_total == 4]
    return np.array([[mesh.vertices[index].co[:] for index in face.vertices] for face in quads]).reshape(-1, 4, 3)
