"""Many panels as one object: a vertex for each, on which geometry nodes stand one of a few shared meshes."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Collection, Mesh, Object, Scene
from mathutils import Matrix

from ...core.arrays import Floats, Ints
from .. import data_blocks
from ..reading import panels
from ..reading.panels import KIND, KINDS, ROLE, TURN

_PART = "panel_kind"  # the role of what serves the instances, and is in no scene


def create(into: Collection, shared: Sequence[Mesh], kinds: Ints, places: Floats, turns: Floats) -> Object:
    """`turns` are XYZ Euler angles."""
    originals = data_blocks.tag(bpy.data.collections.new(".Sunclad panel kinds"), _PART)
    for number, mesh in enumerate(shared):  # the nodes go by the order of the names
        data_blocks.new_object(f".Panel kind {number:06}", _PART, mesh, originals)
    points: Any = data_blocks.new_mesh("Panels", ROLE)
    points.vertices.add(len(places))
    points.attributes["position"].data.foreach_set("vector", places.astype(np.float32).ravel())
    points.attributes.new(TURN, "FLOAT_VECTOR", "POINT").data.foreach_set("vector", turns.astype(np.float32).ravel())
    points.attributes.new(KIND, "INT", "POINT").data.foreach_set("value", kinds.astype(np.int32))
    made: Any = data_blocks.new_object("Panels", ROLE, points, into)
    made[KINDS] = originals
    made.modifiers.new("Sunclad panels", "NODES").node_group = _nodes(originals)
    return made


def find(scene: Scene) -> list[Object]:
    return [each for each in data_blocks.find(scene, ROLE) if each.get(KINDS)]


def is_used(scene: Scene) -> bool:
    """Quick enough for the sidebar."""
    first = data_blocks.first(scene, ROLE, ROLE)
    return first is not None and bool(first.get(KINDS))


def make_real(scene: Scene) -> int:
    """An object for each panel, where it now stands. Gives their number."""
    group, holders, count = data_blocks.collection(scene, ROLE, "Sunclad panels"), find(scene), 0
    holder: Any
    for holder in holders:
        shared, kinds, matrices = panels.instances_of(holder)
        far = holder.delta_location
        outer = Matrix.Translation(-far) @ (holder.matrix_world if holder.parent else holder.matrix_basis)
        for kind, matrix in zip(kinds.tolist(), matrices.tolist(), strict=True):
            count += 1
            panel = data_blocks.new_object(f"Panel {count}", ROLE, shared[kind], group)
            panel.matrix_basis, panel.delta_location = outer @ Matrix(matrix), far
    data_blocks.delete(scene, set(holders))
    return count


def _nodes(originals: Collection) -> Any:
    tree: Any = bpy.data.node_groups.new(".Sunclad panels", "GeometryNodeTree")
    data_blocks.tag(tree, _PART)
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    source, stand = tree.nodes.new("GeometryNodeCollectionInfo"), tree.nodes.new("GeometryNodeInstanceOnPoints")
    source.inputs["Collection"].default_value = originals
    source.inputs["Separate Children"].default_value = stand.inputs["Pick Instance"].default_value = True
    tree.links.new(tree.nodes.new("NodeGroupInput").outputs[0], stand.inputs["Points"])
    tree.links.new(source.outputs[0], stand.inputs["Instance"])
    for name, kind, socket in ((KIND, "INT", "Instance Index"), (TURN, "FLOAT_VECTOR", "Rotation")):
        attribute = tree.nodes.new("GeometryNodeInputNamedAttribute")
        attribute.data_type, attribute.inputs["Name"].default_value = kind, name
        tree.links.new(attribute.outputs["Attribute"], stand.inputs[socket])
    tree.links.new(stand.outputs[0], tree.nodes.new("NodeGroupOutput").inputs[0])
    return tree
