"""The fillers of Sunclad's cladding as the user has left them."""

from typing import Any

import numpy as np
from bpy.types import Scene

from ...core.arrays import expand_ranges
from ...core.geometry.polygons import Polygons
from ...core.pv.results import Design
from .. import data_blocks
from .scene import metres_per_unit

ROLE = "filler"
FRONT = 1  # the material slot of a filler's glass, by which it is known


def read_fillers(scene: Scene) -> Polygons:
    """Their outlines in space, in metres."""
    parts = [Polygons(np.zeros((0, 3)), np.zeros(0, np.int64))]
    each: Any
    for each in data_blocks.find(scene, ROLE):
        if each.mode == "EDIT":
            each.update_from_editmode()
        mesh = each.data
        start, size, slot = (_read(mesh.polygons, name) for name in ("loop_start", "loop_total", "material_index"))
        start, size = start[slot == FRONT], size[slot == FRONT].astype(np.int64)
        face, loops = expand_ranges(start, size)
        if each.matrix_basis.is_negative:
            loops = 2 * start[face] + size[face] - 1 - loops
        vertices = np.zeros((len(mesh.vertices), 3), np.float32)
        mesh.vertices.foreach_get("co", vertices.ravel())
        matrix = np.array(each.matrix_world if each.parent else each.matrix_basis, dtype=np.float64)
        shift = matrix[:3, 3] if each.parent else np.add(each.location[:], each.delta_location[:])
        corners = vertices[_read(mesh.loops, "vertex_index")[loops]] @ matrix[:3, :3].T + shift
        parts.append(Polygons(corners * metres_per_unit(scene), size))
    return Polygons.joined(parts)


def fillers_match(scene: Scene, design: Design, within_m: float) -> bool:
    """Whether the scene's fillers stand where the design has them, in any order."""
    if design.fillers is None:
        return True
    now, then = read_fillers(scene).corners, design.fillers.outlines
    return now.shape == then.shape and np.allclose(np.sort(now, axis=0), np.sort(then, axis=0), rtol=0, atol=within_m)


def _read(items: Any, name: str) -> np.ndarray:
    values = np.zeros(len(items), np.int32)
    items.foreach_get(name, values)
    return values
