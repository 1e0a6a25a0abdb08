"""What cladding looks like. An active piece is placed like any panel; the fillers are one object to a facade."""

from typing import Any

import numpy as np
from bpy.types import Material, Mesh, Scene

from ...core.pv.cladding.finishes import CELL_BORDER_M, FINISHES, THICKNESS_M
from ...core.pv.cladding.pieces import SQUARE, Pieces
from ...core.pv.results import Design
from ...core.pv.settings import DesignSettings
from ...core.study import Study
from .. import data_blocks
from ..reading.fillers import FRONT, ROLE
from ..reading.panels import BACK
from . import materials
from .meshes import Anchor, Shapes, set_face_values, set_slots

CELLS, JOINT, RETURN = range(FRONT + 1, FRONT + 4)  # material slots
GLOW = "sunclad_glow"  # a scene with this property makes the glass glow, to stand in for bounced light
_SEAL_M = 0.005  # the rim of the glass that is drawn as joint, so that joints show from the side too
_TRAY_M = THICKNESS_M + 0.004  # behind the glass, closing the joints
_UNEVENNESS = 0.13  # of the tone from piece to piece, as in real coloured glass; less in pale finishes


def piece_mesh(settings: DesignSettings, name: str, width_m: float, height_m: float, role: str, unit_m: float) -> Mesh:
    """An active piece, with its glass facing +Z and its middle at the origin."""
    size = np.array([width_m, height_m])
    rings = [np.column_stack([SQUARE * (size + 2 * out), np.full(4, z)]) for out, z, _ in _profile(settings)]
    field = np.column_stack([SQUARE * (size - 2 * CELL_BORDER_M), np.zeros(4)])
    shapes = Shapes()
    shapes.add([np.column_stack([SQUARE * size, np.full(4, -THICKNESS_M)])[[1, 0, 3, 2]]], BACK)
    shapes.add([field], CELLS)
    shapes.band(rings[0], field, FRONT)
    for inner, outer, (_, _, slot) in zip(rings, rings[1:], _profile(settings)[1:], strict=False):
        shapes.band(outer, inner, slot)
    mesh = shapes.write(data_blocks.new_mesh(name, role), _slots(settings, by_object=True), 1 / unit_m)
    mesh["depth_m"] = THICKNESS_M
    return mesh


def place_fillers(scene: Scene, study: Study, design: Design, anchor: Anchor) -> None:
    """In place of the scene's own."""
    clear_fillers(scene)
    if not design.fillers:
        return
    group = data_blocks.collection(scene, ROLE, "Sunclad fillers")
    for facade in np.unique(design.fillers.facade).tolist():
        name = "Fillers" + (f", {study.facade_names[facade]}" if 0 <= facade < len(study.facade_names) else "")
        mesh = _fillers_mesh(name, design.fillers[design.fillers.facade == facade], design.settings, anchor)
        data_blocks.new_object(name, ROLE, mesh, group).delta_location = anchor.origin.tolist()


def clear_fillers(scene: Scene) -> None:
    if old := data_blocks.find(scene, ROLE):
        data_blocks.delete(scene, set(old))


def _profile(settings: DesignSettings) -> list[tuple[float, float, int]]:
    """Rings from the face to the wall: how far out from the outline and the glass, and what leads to each."""
    half, wall = settings.joint_m / 2, -max(settings.standoff_m + THICKNESS_M, _TRAY_M + 0.001)
    return [(-_SEAL_M, 0, FRONT), (0, 0, JOINT), (half, -_TRAY_M, JOINT), (half, wall, RETURN)]


def _fillers_mesh(name: str, fillers: Pieces, settings: DesignSettings, anchor: Anchor) -> Mesh:
    """Each filler is one linked piece, so that Edit Mode can pick it whole. Its glass is the face in slot FRONT."""
    shapes, profile = fillers.shapes, _profile(settings)[1:]
    owner, count = shapes.owner, len(shapes.corners)
    along = shapes.sides / np.maximum(np.hypot(*shapes.sides.T), 1e-9)[:, None]
    ahead, behind = along[:, ::-1] * (1, -1), np.empty_like(along)
    behind[shapes.following] = ahead
    mitre = (ahead + behind) / np.maximum(1 + (ahead * behind).sum(axis=1, keepdims=True), 0.5)
    rings = [fillers.in_space(shapes.corners + out * mitre, owner) + z * fillers.normal[owner] for out, z, _ in profile]
    here, following = np.arange(count), shapes.following
    band = np.column_stack([here + count, following + count, following, here])
    loops = np.concatenate([here, *((band + ring * count).ravel() for ring in range(len(rings) - 1))])
    starts = np.append(shapes.start, np.arange(count, len(loops), 4))
    mesh = data_blocks.new_mesh(name, ROLE)
    mesh.vertices.add(len(rings) * count)
    mesh.vertices.foreach_set("co", anchor.local(np.concatenate(rings)).astype(np.float32).ravel())
    mesh.loops.add(len(loops))
    mesh.loops.foreach_set("vertex_index", loops.astype(np.int32))
    mesh.polygons.add(len(starts))
    mesh.polygons.foreach_set("loop_start", starts.astype(np.int32))
    mesh.update(calc_edges=True)
    set_face_values(mesh, "sharp_face", "BOOLEAN", np.ones(len(starts), bool))
    slots = np.repeat([FRONT, *(slot for _, _, slot in profile[1:])], [len(fillers), *[count] * (len(rings) - 1)])
    set_slots(mesh, _slots(settings, by_object=False), slots)
    return mesh


def _slots(settings: DesignSettings, by_object: bool) -> list[Material]:
    colour = np.frombuffer(bytes.fromhex(FINISHES[settings.finish].colour[1:]), np.uint8) / 255
    joint = colour + 0.4 if colour.max() < 0.25 else colour * 0.3
    kind = "Cladding" if by_object else "Filler"
    return [
        materials.lit("Cladding back", joint.tolist()),
        _glass(f"{kind} glass", colour.tolist(), by_object),
        _glass("Cladding cells", (colour * 0.96).tolist(), True),
        materials.lit("Cladding joint", joint.tolist()),
        _glass("Cladding return", (colour * 0.9).tolist(), by_object=True),
    ]


def _glass(what: str, srgb: list[float], by_object: bool) -> Material:
    material: Any = materials.lit(what, srgb, roughness=0.35)
    tree: Any = material.node_tree
    surface = next((node for node in tree.nodes if node.type == "BSDF_PRINCIPLED"), None)
    if surface and not surface.inputs["Base Color"].is_linked and "uneven" not in material:
        material["uneven"] = True  # once only, since the user may restyle it
        source = tree.nodes.new("ShaderNodeObjectInfo" if by_object else "ShaderNodeNewGeometry")
        tones = tree.nodes.new("ShaderNodeValToRGB")
        source.location.x, tones.location.x = -550, -300
        for stop, sign in zip(tones.color_ramp.elements, (-1, 1), strict=True):
            stop.color = (*(part * (1 + sign * _UNEVENNESS * (1 - part)) for part in material.diffuse_color[:3]), 1)
        tree.links.new(source.outputs["Random" if by_object else "Random Per Island"], tones.inputs[0])
        glow = tree.nodes.new("ShaderNodeAttribute")
        glow.attribute_type, glow.attribute_name, glow.location = "VIEW_LAYER", GLOW, (-300, -300)
        tree.links.new(glow.outputs[2], surface.inputs["Emission Strength"])
        for colour in ("Base Color", "Emission Color"):
            tree.links.new(tones.outputs[0], surface.inputs[colour])
    return material
