"""Selecting some of a model's faces in the scene that it was read from. Nothing but the selection changes."""

import re
from typing import Any

import bpy
import numpy as np

# isort: split
import bmesh  # under pip it exists only once bpy is imported
from mathutils import Vector
from mathutils.bvhtree import BVHTree

from ...core.arrays import Ints
from ...core.geometry.model import Model
from ..reading.scene import metres_per_unit

_NEAR_M = 0.05
_COPY_NUMBER = re.compile(r" \(\d+\)$")


def owners(view_layer: Any, model: Model, faces: Ints) -> dict[Any, list[int]]:
    """The visible objects that hold these faces, each with its numbers among the model's objects."""
    visible = {obj.name: obj for obj in view_layer.objects if obj and obj.visible_get()}
    found: dict[Any, list[int]] = {}
    for number in np.unique(model.face_object[faces]).tolist():
        # An instance is named "owner/source (2)", and an owner's own name may hold a slash.
        name = model.object_names[number]
        names = [name, _COPY_NUMBER.sub("", name), *(name[: cut.start()] for cut in re.finditer("/", name))]
        if known := [each for each in names if each in visible]:
            found.setdefault(visible[max(known, key=len)], []).append(number)
    return found


def select_objects(context: Any, objects: list[Any]) -> None:
    for obj in context.selected_objects:
        obj.select_set(False)
    for obj in objects:
        obj.select_set(True)
    context.view_layer.objects.active = objects[0]


def edited_faces(context: Any, obj: Any, model: Model, faces: Ints) -> list[int]:
    """The numbers, in the mesh being edited, of those of `faces` that are not hidden. All must be the object's."""
    edited = bmesh.from_edit_mesh(obj.data)
    edited.faces.ensure_lookup_table()
    if (model.face_object == model.face_object[faces[0]]).sum() == len(edited.faces):
        numbers = model.face_index[faces].tolist()
    else:  # a modifier or an edit has renumbered them
        triangles = np.isin(model.triangle_face, faces)
        centres = model.vertices[model.triangles[triangles]].mean(axis=1) / metres_per_unit(context.scene)
        placed = edited.copy()
        placed.transform(obj.matrix_world)
        tree, reach = BVHTree.FromBMesh(placed), _NEAR_M / metres_per_unit(context.scene)
        numbers = [tree.find_nearest(Vector(centre), reach)[2] for centre in centres.tolist()]
        placed.free()
    return [number for number in set(numbers) if number is not None and not edited.faces[number].hide]


def select_faces(context: Any, numbers: dict[Any, list[int]]) -> None:
    """In face mode, since selected corners would bring in the faces between them."""
    bpy.ops.mesh.select_mode(type="FACE")
    bpy.ops.mesh.select_all(action="DESELECT")
    for obj, chosen in numbers.items():
        edited = bmesh.from_edit_mesh(obj.data)
        edited.faces.ensure_lookup_table()
        for number in chosen:
            edited.faces[number].select_set(True)
        bmesh.update_edit_mesh(obj.data, loop_triangles=False, destructive=False)
