"""Everything visible in a scene that has faces: objects, and the instances that they spawn."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from bpy.types import LayerCollection, Object, ViewLayer

from ..core.geometry.checks import check_triangle_count
from ..core.steps import Steps
from .owned import ROLE
from .scene_meshes import MeshArrays, read_mesh
from .scene_traits import Traits, is_unbuilt, material_traits, object_traits

_STEP_SECONDS = 0.15


@dataclass(frozen=True, eq=False)
class Shape:
    """What all instances of one source under one owner share."""

    name: str
    owner: str  # the full name of the object that the user can select
    mesh: MeshArrays
    traits: Traits
    slots: tuple[Traits, ...]


def parts_steps(view_layer: ViewLayer) -> Steps[dict[Shape, list[Any]]]:
    """Each shape with the world matrices of its instances.

    Blender's list of instances cannot be left half read, so it is walked anew until no unread mesh is left in it.
    """
    meshes: dict[tuple[Any, ...], MeshArrays] = {}
    shapes: dict[tuple[Any, ...], Shape] = {}
    of_material = cache(material_traits)
    while True:
        view_layer.update()
        parts: dict[Shape, list[Any]] = {}
        triangles, reading = 0, 0.0
        for instance, source, owner in _instances(view_layer):
            evaluated = instance.object
            edited = owner.mode == "EDIT" and owner.type == "MESH" and not instance.is_instance
            mesh_key = (evaluated.data.as_pointer(), evaluated.data.name, edited)
            key = (owner.name_full, source.name_full, *mesh_key)
            if key not in shapes:
                if reading > _STEP_SECONDS:
                    break
                began = time.monotonic()
                if mesh_key not in meshes:
                    meshes[mesh_key] = read_mesh(evaluated, edited)
                name = owner.name if source == owner else f"{owner.name}/{source.name}"
                traits = object_traits(owner).over(object_traits(source))
                slots = tuple(
                    of_material(slot.material and slot.material.original) for slot in evaluated.material_slots
                )
                shapes[key] = Shape(name, owner.name_full, meshes[mesh_key], traits, slots or (Traits(),))
                reading += time.monotonic() - began
            shape = shapes[key]
            triangles += len(shape.mesh.triangles)
            check_triangle_count(triangles)
            if len(shape.mesh.triangles):
                parts.setdefault(shape, []).append(instance.matrix_world.copy())
        else:
            return parts
        of_material.cache_clear()
        yield len(shapes) / max(len(view_layer.objects), len(shapes) + 1)


def _instances(view_layer: ViewLayer) -> Iterator[tuple[Any, Object, Object]]:
    """Each mesh that casts shade, the object it comes from, and the object that puts it in the scene."""
    depsgraph, shown = view_layer.depsgraph, _in_shown_collections(view_layer.layer_collection)

    @cache
    def cutters() -> set[Object]:
        booleans = [each for obj in depsgraph.objects for each in obj.original.modifiers if each.type == "BOOLEAN"]
        return {obj for each in booleans for obj in _operands(each)}

    @cache
    def shades(obj: Object) -> bool:
        helper = obj.display_type in ("WIRE", "BOUNDS") and (obj.hide_render or obj in cutters())
        return not (helper or ROLE in obj or is_unbuilt(obj.name))

    # Curves, text and metaballs with a surface come by a second time, as meshes.
    for instance in depsgraph.object_instances:
        if instance.object.type == "MESH" and instance.show_self:
            source = instance.object.original
            owner = instance.parent.original if instance.is_instance else source
            if owner in shown and shades(source) and shades(owner):
                yield instance, source, owner


def _in_shown_collections(layer: LayerCollection) -> set[Object]:
    """Not `visible_get`, by which isolating a building in Local View would take away its neighbours' shade."""
    if layer.hide_viewport:
        return set()
    return set(() if layer.exclude else layer.collection.objects).union(*map(_in_shown_collections, layer.children))


def _operands(boolean: Any) -> list[Object]:
    return list(boolean.collection.all_objects) if boolean.collection else [boolean.object]
