"""Panels in the scene: an object each, so that the user can move or delete one, all sharing a few meshes.

Thousands of objects are slow to make and to delete, so a scene may ask for instances in their place.
"""

from typing import Any

import numpy as np
from bpy.types import Mesh, Object, Scene

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.geometry.frames import dot
from ...core.pv.results import Design
from ...core.steps import Steps, finish
from ...core.study import Study
from .. import data_blocks, inputs
from ..reading.panels import ROLE
from . import cladding, instances, panel_mesh
from .meshes import Anchor

MAX_PANELS = 200_000
MOST_OBJECTS = 2000  # where instances are allowed


def place(scene: Scene, study: Study, design: Design) -> None:
    finish(place_steps(scene, study, design))


def place_steps(scene: Scene, study: Study, design: Design) -> Steps[None]:
    """Replace the scene's panels. Until the last step the old ones stay and no data block is made."""
    panels = design.panels
    if len(panels) > MAX_PANELS:
        raise InputError(
            f"{len(panels):,} panels are more than the {MAX_PANELS:,} that Sunclad places. "
            "Raise the minimum irradiation, set a target, or analyse fewer buildings."
        )
    axes = np.stack([panels.across, panels.up, panels.normal], axis=-1)
    turns = _euler_angles(axes)
    yield 0.3
    anchor = Anchor.near(scene, study.cells.points)
    kinds, kind_of = np.unique(_kinds(study, design, axes), axis=0, return_inverse=True)
    shared = [_mesh(design, kind, anchor.unit_m) for kind in kinds]
    group, old = data_blocks.collection(scene, ROLE, "Sunclad panels"), set(data_blocks.find(scene, ROLE))
    places = anchor.local(panels.centre)
    if _wants_instances(scene, len(panels)):
        holder = instances.create(group, shared, kind_of.ravel(), places, turns)
        holder.delta_location = anchor.origin.tolist()
        data_blocks.delete(scene, old)
        holder.name = "Panels"
    else:
        _place_objects(scene, old, [shared[kind] for kind in kind_of.ravel().tolist()], places, turns, anchor)
    for mesh, kind in zip(shared, kinds, strict=True):
        mesh.name = panels.modules[int(kind[6])].name
    cladding.place_fillers(scene, study, design, anchor)


def _wants_instances(scene: Scene, count: int) -> bool:
    """Instances stay down to a smaller number, or dragging a threshold across the limit would stutter."""
    if count <= MOST_OBJECTS // 4 or not inputs.of(scene).show.instances:
        return False
    return count > MOST_OBJECTS or bool(instances.find(scene))


def _place_objects(
    scene: Scene, old: set[Object], meshes: list[Mesh], places: Floats, turns: Floats, anchor: Anchor
) -> None:
    group = data_blocks.collection(scene, ROLE, "Sunclad panels")
    # Blender takes seconds to delete thousands of objects, so those the user left plain are used again.
    parents = {each.parent for each in scene.objects}
    spare = (each for each in list(group.objects) if each in old and each not in parents and _is_plain(each))
    placed = []
    for number, (mesh, place, turn) in enumerate(zip(meshes, places.tolist(), turns.tolist(), strict=True), 1):
        panel = next(spare, None) or data_blocks.new_object(f"Panel {number}", ROLE, mesh, group)
        placed.append(panel)
        panel.data, panel.location, panel.rotation_euler = mesh, place, turn
        panel.delta_location = anchor.origin.tolist()
    data_blocks.delete(scene, old.difference(placed))
    for number, panel in enumerate(placed, 1):  # the panel schedule's rows, now that the names are free
        if panel.name != f"Panel {number}":
            panel.name = f"Panel {number}"


def clear(scene: Scene) -> None:
    data_blocks.remove(scene, ROLE)
    cladding.clear_fillers(scene)


def _euler_angles(axes: Floats) -> Floats:
    """XYZ. The first angle is what the last leaves over, so that they agree where `across` is upright too."""
    (xx, xy, xz), (yx, yy, yz), (zx, _, _) = axes.transpose(1, 2, 0)
    about_z = np.arctan2(yx, xx)
    cos, sin = np.cos(about_z), np.sin(about_z)
    about_x = np.arctan2(sin * xz - cos * yz, cos * yy - sin * xy)
    return np.column_stack([about_x, np.arctan2(-zx, np.hypot(xx, yx)), about_z])


def _is_plain(panel: Any) -> bool:
    added = panel.parent or panel.modifiers or panel.constraints or panel.animation_data
    hidden = panel.hide_render or panel.hide_viewport or panel.hide_get()
    return not (added or hidden) and (panel.mode, panel.rotation_mode, panel.scale[:]) == ("OBJECT", "XYZ", (1, 1, 1))


def _kinds(study: Study, design: Design, axes: Floats) -> Floats:
    """What makes two panels look alike: size, the normal of and distance to the surface behind them, and module."""
    panels, facades = design.panels, study.facades
    facade = np.clip(panels.facade, 0, len(facades) - 1)
    normal = facades.normal[facade]
    distance = dot(panels.centre - facades.origin[facade], normal)
    # No supports for a panel moved off its facade, or a variant's whose facade a new analysis has renumbered.
    mounted = (facade == panels.facade) & (dot(normal, panels.normal) > 0.05)
    mounted &= (distance > 0) & (distance < panel_mesh.LONGEST_LEG_M)
    mounted &= design.fillers is None  # cladding shows no supports
    normal, distance = normal * mounted[:, None], distance * mounted
    base = np.round(np.column_stack([np.einsum("pi,pij->pj", normal, axes), distance]), 2) + 0.0
    return np.column_stack([np.round(panels.width_m, 6), np.round(panels.height_m, 6), base, panels.module])


def _mesh(design: Design, kind: Floats, unit_m: float) -> Mesh:
    module = design.panels.modules[int(kind[6])]
    if design.fillers is not None:
        return cladding.piece_mesh(design.settings, module.name, kind[0], kind[1], ROLE, unit_m)
    shapes = panel_mesh.module_shapes(module, kind[0], kind[1])
    panel_mesh.add_supports(shapes, np.append(kind[:2], module.depth_m), kind[2:5], kind[5])
    mesh = shapes.write(data_blocks.new_mesh(module.name, ROLE), panel_mesh.slots(module), 1 / unit_m)
    mesh["depth_m"] = module.depth_m
    return mesh
