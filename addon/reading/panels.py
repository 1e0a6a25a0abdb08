"""Sunclad's panels as the user has left them."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Mesh, Scene

from ...core.arrays import Floats, Ints
from .. import data_blocks
from .scene import metres_per_unit

ROLE = "panel"
BACK = 0  # the material slot of a module's back, by which it is known
# An object that instances panels names the collection of their kinds, and has these attributes on its vertices.
KINDS, KIND, TURN = "sunclad_kinds", "panel_kind", "panel_turn"


def read_back(scene: Scene) -> tuple[Floats, Floats, Floats]:
    """The panels as they now stand, in metres: the middle of each one's glass, its level edge and its rising edge."""
    backs: dict[Mesh, Floats] = {}
    placed, depths = [np.zeros((0, 4, 3))], [np.zeros(0)]
    panel: Any
    for panel in data_blocks.find(scene, ROLE):
        if KINDS in panel:
            local, depth = _instanced_backs(panel)
        else:
            if panel.data not in backs:
                backs[panel.data] = _backs(panel.data)
            local, depth = backs[panel.data], np.full(len(backs[panel.data]), panel.data.get("depth_m", 0.0))
        matrix = np.array(panel.matrix_world if panel.parent else panel.matrix_basis, dtype=np.float64)
        shift = matrix[:3, 3] if panel.parent else np.add(panel.location[:], panel.delta_location[:])
        corners = local @ matrix[:3, :3].T + shift
        placed.append(corners[:, [1, 0, 3, 2]] if panel.matrix_basis.is_negative else corners)
        depths.append(depth)
    corners = np.concatenate(placed) * metres_per_unit(scene)
    across, up = corners[:, 0] - corners[:, 1], corners[:, 2] - corners[:, 1]
    normal = np.cross(across, up)
    area = np.linalg.norm(normal, axis=1)
    real = area > 0
    centre = corners.mean(axis=1)[real] + normal[real] * (np.concatenate(depths)[real] / area[real])[:, None]
    return centre, across[real], up[real]


def instances_of(holder: Any) -> tuple[list[Mesh], Ints, Floats]:
    """The shared meshes, each panel's number among them, and its (4, 4) matrix within the holder."""
    shared = [each.data for each in sorted(holder[KINDS].objects, key=lambda each: each.name)] if holder[KINDS] else []
    mesh = holder.data
    if holder.mode == "EDIT":  # the mesh's attributes are empty then
        holder.update_from_editmode()
        mesh = mesh.copy()
    count = len(mesh.vertices) if shared and KIND in mesh.attributes and TURN in mesh.attributes else 0
    kinds, (places, turns) = np.zeros(count, np.int32), np.zeros((2, count, 3), np.float32)
    for name, member, into in ((KIND, "value", kinds), ("position", "vector", places), (TURN, "vector", turns)):
        if count:
            mesh.attributes[name].data.foreach_get(member, into.ravel())
    if mesh != holder.data:
        bpy.data.meshes.remove(mesh)
    matrices = np.tile(np.eye(4), (count, 1, 1))
    for angle, (one, other) in zip(turns.T.astype(np.float64), ((1, 2), (2, 0), (0, 1)), strict=True):
        cos, sin, first, second = np.cos(angle)[:, None], np.sin(angle)[:, None], matrices[:, one], matrices[:, other]
        matrices[:, one], matrices[:, other] = cos * first - sin * second, sin * first + cos * second
    matrices[:, :3, 3] = places
    return shared, kinds % max(len(shared), 1), matrices


def _instanced_backs(holder: Any) -> tuple[Floats, Floats]:
    shared, kinds, matrices = instances_of(holder)
    backs = np.array([_backs(mesh)[0] for mesh in shared]).reshape(-1, 4, 3)[kinds]
    depths = np.array([mesh.get("depth_m", 0.0) for mesh in shared])[kinds]
    return backs @ matrices[:, :3, :3].transpose(0, 2, 1) + matrices[:, None, :3, 3], depths


def _backs(mesh: Any) -> Floats:
    """(modules, 4, 3). Read from the mesh, as the user may have joined panels or applied their transforms."""
    quads = [face for face in mesh.polygons if face.material_index == BACK and face.loop_total == 4]
    return np.array([[mesh.vertices[index].co[:] for index in face.vertices] for face in quads]).reshape(-1, 4, 3)
