"""A Blender mesh as arrays, read in bulk."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from bpy.types import Mesh

from ...core.arrays import Bools, Floats, Ints
from ...core.geometry.checks import check_triangle_count
from ...core.geometry.kinds import Kind
from .edit_mode import PICKED
from .marks import KIND, NO_PANELS


@dataclass(frozen=True, eq=False)
class MeshArrays:
    vertices: Floats  # (vertices, 3) in the object's own coordinates
    triangles: Ints
    triangle_face: Ints
    face_slot: Ints  # each face's material slot
    face_no_panels: Bools
    face_mark: Ints
    face_selected: Bools | None  # None outside Edit Mode


def read_mesh(evaluated: Any, edited: bool) -> MeshArrays:
    """The mesh with its modifiers applied. The user's own is neither changed nor taken out of Edit Mode."""
    mesh = evaluated.data
    if not edited and not mesh.original.is_editmode:
        return _arrays(mesh, False)
    try:
        return _arrays(evaluated.to_mesh(), edited)
    finally:
        evaluated.to_mesh_clear()


def _arrays(mesh: Mesh, edited: bool) -> MeshArrays:
    faces = len(mesh.polygons)
    check_triangle_count(len(mesh.loops) - 2 * faces)

    def attribute(name: str, domain: str = "FACE") -> np.ndarray:
        found: Any = mesh.attributes.get(name)
        kind = {"INT": np.int32, "BOOLEAN": bool, "FLOAT": np.float32}.get(found.data_type) if found else None
        return _read(found.data, "value", kind) if kind and found.domain == domain else np.zeros(faces, np.int32)

    if not faces:
        nothing = np.zeros(0, np.int32)
        return MeshArrays(np.zeros((0, 3)), nothing.reshape(0, 3), nothing, nothing, nothing > 0, nothing, None)
    mark = attribute(KIND)
    return MeshArrays(
        vertices=_read(mesh.attributes["position"].data, "vector", np.float32, 3).reshape(-1, 3),  # type: ignore[attr-defined]
        triangles=attribute(".corner_vert", "CORNER")[_read(mesh.loop_triangles, "loops", np.uint32, 3).reshape(-1, 3)],
        triangle_face=_read(mesh.loop_triangle_polygons, "value", np.int32),
        face_slot=attribute("material_index"),
        face_no_panels=attribute(NO_PANELS) > 0,
        face_mark=np.where((mark > 0) & (mark <= max(Kind)), mark, 0).astype(np.int8),
        face_selected=attribute(PICKED if PICKED in mesh.attributes else ".select_poly") > 0 if edited else None,
    )


def _read(items: Any, member: str, kind: Any, width: int = 1) -> np.ndarray:
    values = np.empty(len(items) * width, kind)
    items.foreach_get(member, values)
    return values
