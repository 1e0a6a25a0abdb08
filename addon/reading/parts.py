"""Everything visible in a scene that has faces: objects, and the instances that they spawn."""

import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import bpy
from bpy.types import LayerCollection, Object, Scene, ViewLayer

from ...core.geometry.checks import check_triangle_count
from ...core.steps import Steps
from ..data_blocks import ROLE
from . import edit_mode
from .mesh_arrays import MeshArrays, read_mesh
from .traits import Traits, is_unbuilt, material_traits, object_traits

_STEP_SECONDS = 0.15

_StandIn = tuple[MeshArrays, tuple[Traits, ...], tuple[str, ...]]  # as in Shape


@dataclass(frozen=True, eq=False)
class Shape:
    """What all instances of one source under one owner share."""

    name: str
    owner: str  # the full name of the object that the user can select
    mesh: MeshArrays
    traits: Traits
    slots: tuple[Traits, ...]
    materials: tuple[str, ...]  # by slot; "" for none
    is_template: bool  # it is there to be instanced, and does not stand where it is drawn


def parts_steps(scene: Scene, view_layer: ViewLayer) -> Steps[dict[Shape, list[Any]]]:
    """Each shape with the world matrices of its instances.

    Blender's list of instances cannot be left half read, so it is walked anew until no unread mesh is left in it.
    """
    meshes: dict[tuple[Any, ...], MeshArrays] = {}
    shapes: dict[tuple[Any, ...], Shape | None] = {}
    view_layer.update()
    stand_ins = _stand_ins(scene, view_layer)
    while True:
        view_layer.update()
        depsgraph: Any = view_layer.depsgraph
        read_shape = _shape_reader(scene, view_layer, meshes, stand_ins)
        matrices: defaultdict[tuple[Any, ...], list[Any]] = defaultdict(list)
        reading, began = 0.0, time.monotonic()
        for instance in depsgraph.object_instances:
            # Curves, text and metaballs with a surface come by a second time, as meshes.
            evaluated, parent = instance.object, instance.parent
            if evaluated.type != "MESH" or not instance.show_self:
                continue
            key = (evaluated.data.as_pointer(), evaluated.original.session_uid, parent and parent.original.session_uid)
            if key not in shapes:
                # Where the walk itself is long, short steps would spend most of their time on it.
                if reading > max(_STEP_SECONDS, time.monotonic() - began - reading):
                    break
                reading -= time.monotonic()
                shapes[key] = read_shape(evaluated, (parent or evaluated).original, parent is not None)
                reading += time.monotonic()
            matrices[key].append(instance.matrix_world.copy())
        else:
            reading = 0.0
        instanced = {source for _, source, parent in matrices if parent not in (None, source)}
        parts = {
            shape: placed
            for key, placed in matrices.items()
            if (shape := shapes[key]) and len(shape.mesh.triangles) and not (shape.is_template and key[1] in instanced)
        }
        check_triangle_count(sum(len(shape.mesh.triangles) * len(placed) for shape, placed in parts.items()))
        yield len(shapes) / max(len(view_layer.objects), len(shapes), 1)
        if not reading:
            return parts


def backgrounds(scene: Any) -> list[Scene]:
    """The scene's Background Scene, and that one's in turn."""
    return [scene.background_set, *backgrounds(scene.background_set)] if scene.background_set else []


def rendered_layer(scene: Scene) -> ViewLayer:
    """The view layer in which a Background Scene is shown."""
    return next((layer for layer in scene.view_layers if layer.use), scene.view_layers[0])


def _stand_ins(scene: Scene, view_layer: Any) -> dict[int, _StandIn]:
    read = {}
    edited = any(mesh.is_editmode for mesh in bpy.data.meshes)
    for obj in [each.original for each in view_layer.depsgraph.objects] if edited else ():
        if edit_mode.needs_stand_in(obj):
            with edit_mode.quietly(view_layer), edit_mode.stand_in(obj, scene) as evaluated:
                read[obj.session_uid] = read_mesh(evaluated, obj.mode == "EDIT"), *_slots(evaluated, material_traits)
    return read


def _slots(evaluated: Any, traits_of: Callable[..., Traits]) -> tuple[tuple[Traits, ...], tuple[str, ...]]:
    materials = [slot.material and slot.material.original for slot in evaluated.material_slots] or [None]
    return tuple(map(traits_of, materials)), tuple(material.name if material else "" for material in materials)


def _shape_reader(
    scene: Scene, view_layer: Any, meshes: dict[tuple[Any, ...], MeshArrays], stand_ins: dict[int, _StandIn]
) -> Callable[..., Shape | None]:
    """Reads shapes for one step: what it remembers of Blender's data would be stale in the next."""
    layers = [view_layer, *map(rendered_layer, backgrounds(scene))]
    shown = set().union(*(_in_shown_collections(layer.layer_collection) for layer in layers))
    of_material = cache(material_traits)

    @cache
    def cutters() -> set[Object]:
        modifiers = (each for obj in view_layer.depsgraph.objects for each in obj.original.modifiers)
        return {obj for each in modifiers if each.type == "BOOLEAN" for obj in _operands(each)}

    def shades(obj: Object) -> bool:
        helper = obj.display_type in ("WIRE", "BOUNDS") and (obj.hide_render or obj in cutters())
        return not (helper or obj.get(ROLE) or is_unbuilt(obj.name))

    def read(evaluated: Any, owner: Object, is_instance: bool) -> Shape | None:
        source = evaluated.original
        if not (owner in shown and shades(source) and (source == owner or shades(owner))):
            return None
        if source.session_uid in stand_ins and not (is_instance and source == owner):
            mesh, slots, materials = stand_ins[source.session_uid]
            mesh = replace(mesh, face_selected=None) if is_instance else mesh
        else:
            edited = owner.mode == "EDIT" and not is_instance
            key = (evaluated.data.as_pointer(), evaluated.data.name, edited)
            if key not in meshes:
                meshes[key] = read_mesh(evaluated, edited)
            mesh, (slots, materials) = meshes[key], _slots(evaluated, of_material)
        name, traits = owner.name, object_traits(owner)
        if source != owner:
            name, traits = f"{name}/{source.name}", traits.over(object_traits(source))
        return Shape(name, owner.name_full, mesh, traits, slots, materials, not is_instance and _is_unrendered(source))

    return read


def _is_unrendered(obj: Any) -> bool:
    """The child of a vertex or face instancer is drawn once more in the viewport alone."""
    return bool(obj.hide_render or (obj.parent and obj.parent.instance_type in ("VERTS", "FACES")))


def _in_shown_collections(layer: LayerCollection) -> set[Object]:
    """Not `visible_get`, by which isolating a building in Local View would take away its neighbours' shade."""
    if layer.hide_viewport:
        return set()
    return set(() if layer.exclude else layer.collection.objects).union(*map(_in_shown_collections, layer.children))


def _operands(boolean: Any) -> list[Object]:
    return list(boolean.collection.all_objects) if boolean.collection else [boolean.object]
