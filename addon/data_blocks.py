"""The data blocks Sunclad makes. Each carries a role, so it is found under any name and nothing else is touched."""

from collections.abc import Sequence
from typing import Any, TypeVar

import bpy
from bpy.types import ID, Collection, Mesh, Object, Scene

ROLE = "sunclad_role"

Block = TypeVar("Block", bound=ID)


def tag(block: Block, role: str) -> Block:
    block[ROLE] = role
    return block


def new_object(name: str, role: str, data: ID, into: Collection) -> Object:
    made = tag(bpy.data.objects.new(name, data), role)
    into.objects.link(made)
    return made


def new_mesh(name: str, role: str) -> Mesh:
    return tag(bpy.data.meshes.new(name), role)


def collection(scene: Scene, role: str, name: str) -> Collection:
    """The scene's collection for this role, made if there is none."""
    separate(scene)
    for found in _collections(scene, role):
        return found
    made = tag(bpy.data.collections.new(name), role)
    scene.collection.children.link(made)
    return made


def find(scene: Scene, role: str) -> list[Object]:
    """The objects with this role, wherever the user has moved them."""
    return [found for found in scene.objects if found.get(ROLE) == role and not found.library]


def first(scene: Scene, role: str, home: str) -> Object | None:
    """One object with this role, looked for in the collection of role `home` first, as a scene may be huge."""
    for group in _collections(scene, home):
        for found in group.objects:
            if found.get(ROLE) == role:
                return found
    return next(iter(find(scene, role)), None)


def remove(scene: Scene, *roles: str) -> None:
    separate(scene)
    delete(scene, {found for role in roles for found in find(scene, role)})


def delete(scene: Scene, doomed: set[Object]) -> None:
    """Delete these objects, and all of Sunclad's that nothing uses then."""
    _release_children(scene, doomed)
    # A collection stays if the user has put something of their own in it.
    groups = [group for group in scene.collection.children_recursive if group.get(ROLE) and not group.library]
    emptied = [group for group in groups if not group.children and doomed.issuperset(group.objects)]
    _batch_remove([*emptied, *doomed])
    for kind in ("objects", "node_groups", "collections", "objects", "meshes", "lights", "cameras", "materials"):
        _batch_remove([block for block in getattr(bpy.data, kind) if not block.users and block.get(ROLE)])


def separate(scene: Scene) -> None:
    """Call before changing Sunclad's objects. A Linked Copy shares them with its scene, so this one gets its own."""
    others = [other.collection for other in bpy.data.scenes if other != scene]
    if not others:
        return
    root = scene.collection
    theirs = {group for other in others for group in other.children_recursive}
    groups = [group for group in root.children if group in theirs and group.get(ROLE) and not group.library]
    copies: dict[Any, Any] = {}

    def copy_into(group: Collection, obj: Any) -> None:
        for block in filter(None, (obj, obj.data)):
            if block not in copies:
                copies[block] = block.copy()
        copies[obj].data = copies.get(obj.data)
        group.objects.link(copies[obj])

    for shared in groups:
        own: Any = shared.copy()
        for obj in [obj for obj in own.objects if obj.get(ROLE)]:
            copy_into(own, obj)
            own.objects.unlink(obj)
        root.children.link(own)
        root.children.unlink(shared)
    for obj in [obj for obj in root.objects if obj.get(ROLE) and not obj.library and len(obj.users_scene) > 1]:
        copy_into(root, obj)
        root.objects.unlink(obj)
    for block in copies.values():
        if isinstance(block, Object) and block.parent in copies:
            block.parent = copies[block.parent]


def _batch_remove(blocks: Sequence[ID]) -> None:
    if blocks:  # even an empty batch makes Blender go through the whole file
        bpy.data.batch_remove(blocks)


def _collections(scene: Scene, role: str) -> list[Collection]:
    return [group for group in scene.collection.children_recursive if group.get(ROLE) == role and not group.library]


def _release_children(scene: Scene, parents: set[Object]) -> None:
    """What the user parented to these objects would otherwise jump when they go."""
    for child in scene.objects:
        if child.parent in parents and child not in parents:
            where = child.matrix_world.copy()
            child.parent = None
            child.matrix_world = where
