"""Objects in Edit Mode, as Object Mode has them. Blender leaves out a Boolean, for one, while its mesh is edited."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.types import Object

# isort: split
import bmesh  # under pip it exists only once bpy is imported

from ..data_blocks import tag

# Blender's own selection would not do: a Boolean brings in that of its cutter.
PICKED = "sunclad_picked"
_ROLE = "stand-in"

_quiet = False


def is_quiet() -> bool:
    """Whether the changes that Blender now reports are only the coming and going of stand-ins."""
    return _quiet


@contextmanager
def quietly(view_layer: Any) -> Iterator[None]:
    global _quiet
    _quiet = True
    try:
        yield
    finally:
        view_layer.update()
        _quiet = False


def needs_stand_in(obj: Any) -> bool:
    if obj.type != "MESH" or not obj.data.is_editmode:
        return False
    return any(each.show_viewport and (each.type == "BOOLEAN" or not each.show_in_editmode) for each in obj.modifiers)


@contextmanager
def stand_in(obj: Any, like: Any) -> Iterator[Object]:
    """An evaluated copy with the selected faces marked PICKED, in a scene of its own that is set as `like` is."""
    scene: Any = tag(bpy.data.scenes.new("Sunclad stand-in"), _ROLE)
    copy, mesh = tag(obj.copy(), _ROLE), tag(obj.data.copy(), _ROLE)
    edited = bmesh.from_edit_mesh(obj.data).copy()
    try:
        picked = edited.faces.layers.int.new(PICKED)
        for face in edited.faces:
            face[picked] = int(face.select)
        edited.to_mesh(mesh)
        copy.data, copy.hide_viewport = mesh, False
        scene.frame_current = like.frame_current
        for name in ("use_simplify", "simplify_subdivision"):
            if getattr(scene.render, name) != getattr(like.render, name):
                setattr(scene.render, name, getattr(like.render, name))
        scene.collection.objects.link(copy)
        scene.view_layers[0].update()
        yield copy.evaluated_get(scene.view_layers[0].depsgraph)
    finally:
        edited.free()
        bpy.data.batch_remove([scene, copy, mesh])
