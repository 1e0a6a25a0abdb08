"""Everything visible in a scene that has faces: objects, and the instances that they spawn."""

import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from bpy.types import LayerCollection, Object, ViewLayer

from ...core.geometry.checks import check_triangle_count
from ...core.steps import Steps
from ..data_blocks import ROLE
from .mesh_arrays import MeshArrays, read_mesh
from .traits import Traits, is_unbuilt, material_traits, object_traits

_STEP_SECONDS = 0.15


@dataclass(frozen=True, eq=False)
class Shape:
    """What all instances of one source under one owner share."""

    name: str
    owner: str  # the full name of the object that the user can select
    mesh: MeshArrays
    traits: Traits
    slots: tuple[Traits, ...]
    materials: tuple[str, ...]  # by slot; "" for none


def parts_steps(view_layer: ViewLayer) -> Steps[dict[Shape, list[Any]]]:
    """Each shape with the world matrices of its instances.

    Blender's list of instances cannot be left half read, so it is walked anew until no unread mesh is left in it.
    """
    meshes: dict[tuple[Any, ...], MeshArrays] = {}
    shapes: dict[tuple[Any, ...], Shape | None] = {}
    while True:
        view_layer.update()
        depsgraph: Any = view_layer.depsgraph
        read_shape = _shape_reader(view_layer, meshes)
        matrices: defaultdict[Shape | None, list[Any]] = defaultdict(list)
        reading = 0.0
        for instance in depsgraph.object_instances:
            # Curves, text and metaballs with a surface come by a second time, as meshes.
            evaluated, parent = instance.object, instance.parent
            if evaluated.type != "MESH" or not instance.show_self:
                continue
            key = (evaluated.data.as_pointer(), evaluated.original.session_uid, parent and parent.original.session_uid)
            if key not in shapes:
                if reading > _STEP_SECONDS:
                    break
                reading -= time.monotonic()
                shapes[key] = read_shape(evaluated, (parent or evaluated).original, parent is not None)
                reading += time.monotonic()
            matrices[shapes[key]].append(instance.matrix_world.copy())
        else:
            reading = 0.0
        parts = {shape: placed for shape, placed in matrices.items() if shape and len(shape.mesh.triangles)}
        check_triangle_count(sum(len(shape.mesh.triangles) * len(placed) for shape, placed in parts.items()))
        yield len(shapes) / max(len(view_layer.objects), len(shapes), 1)
        if not reading:
            return parts


def _shape_reader(view_layer: Any, meshes: dict[tuple[Any, ...], MeshArrays]) -> Callable[..., Shape | None]:
    """Reads shapes for one step: what it remembers of Blender's data would be stale in the next."""
    shown, of_material = _in_shown_collections(view_layer.layer_collection), cache(material_traits)

    @cache
    def cutters() -> set[Object]:
        modifiers = (each for obj in view_layer.depsgraph.objects for each in obj.original.modifiers)
        return {obj for each in modifiers if each.type == "BOOLEAN" for obj in _operands(each)}

    def shades(obj: Object) -> bool:
        helper = obj.display_type in ("WIRE", "BOUNDS") and (obj.hide_render or obj in cutters())
        return not (helper or obj.get(ROLE) or is_unbuilt(obj.name))

    def read(evaluated: Any, owner: Object, is_instance: bool) -> Shape | None:
        source = evaluated.original
        if not (owner in shown and shades(source) and shades(owner)):
            return None
        edited = owner.mode == "EDIT" and not is_instance
        key = (evaluated.data.as_pointer(), evaluated.data.name, edited)
        if key not in meshes:
            meshes[key] = read_mesh(evaluated, edited)
        name, traits = owner.name, object_traits(owner)
        if source != owner:
            name, traits = f"{name}/{source.name}", traits.over(object_traits(source))
        materials = [slot.material and slot.material.original for slot in evaluated.material_slots] or [None]
        names = tuple(material.name if material else "" for material in materials)
        return Shape(name, owner.name_full, meshes[key], traits, tuple(map(of_material, materials)), names)

    return read


def _in_shown_collections(layer: LayerCollection) -> set[Object]:
    """Not `visible_get`, by which isolating a building in Local View would take away its neighbours' shade."""
    if layer.hide_viewport:
        return set()
    return set(() if layer.exclude else layer.collection.objects).union(*map(_in_shown_collections, layer.children))


def _operands(boolean: Any) -> list[Object]:
    return list(boolean.collection.all_objects) if boolean.collection else [boolean.object]
