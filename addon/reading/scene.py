"""The Blender scene as a Model: evaluated meshes in world metres."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from bpy.types import Context, Object, Scene

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.geometry.checks import listed
from ...core.geometry.kinds import Kind
from ...core.geometry.model import Model, joined_models
from ...core.phrases import distinct
from ...core.steps import Steps, stage
from ..data_blocks import ROLE
from .levels import with_ground_level
from .libraries import missing_notes
from .parts import Shape, parts_steps
from .picks import chosen_as_before
from .traits import is_unbuilt

_SURFACE_TYPES = ("MESH", "CURVE", "SURFACE", "FONT", "META")
_SELECT_A_MESH = "Select a mesh with walls or a roof."
_FLOAT32_ROUNDING = 2.0**-24


def metres_per_unit(scene: Scene) -> float:
    units = scene.unit_settings
    return 1.0 if units.system == "NONE" else float(f"{units.scale_length:.7g}")


def can_analyse(obj: Object) -> bool:
    """Whether the object is the user's own, is part of a building and may have faces."""
    may_have_faces = obj.type in _SURFACE_TYPES or obj.instance_type != "NONE"
    return may_have_faces and not obj.get(ROLE) and not is_unbuilt(obj.name)


def selected_buildings(context: Context) -> list[Object]:
    """The selected objects that can be analysed. An empty stands for its children, as importers group by empties."""
    assert context.view_layer
    visible = [obj for obj in context.view_layer.objects if obj and obj.visible_get()]
    chosen = {obj for obj in visible if obj.select_get() or obj.mode == "EDIT"}
    groups = {obj for obj in chosen if obj.type == "EMPTY"}

    def in_group(obj: Object) -> bool:
        return bool(obj.parent and (obj.parent in groups or in_group(obj.parent)))

    buildings = [obj for obj in visible if (obj in chosen or in_group(obj)) and can_analyse(obj)]
    if not buildings:
        raise InputError("No building is selected. Click the building in the viewport, then try again.")
    return buildings


def read_model_steps(context: Context, analysed: Sequence[Object], before: Model | None = None) -> Steps[Model]:
    """The objects `analysed`, with all else that is visible as context. In Edit Mode, their selected faces if any.

    With an earlier model, the faces chosen are those that were chosen `before`.
    """
    assert context.scene and context.view_layer
    owners = {obj.name_full for obj in analysed}
    scene, unit_m = context.scene, metres_per_unit(context.scene)
    parts = yield from stage(parts_steps(scene, context.view_layer), 0, 0.6)
    missing = missing_notes(context.view_layer)
    if not any(shape.owner in owners for shape in parts):
        raise InputError(" ".join(["The selection has no visible faces.", *(missing or [_SELECT_A_MESH])]))
    selections = [shape.mesh.face_selected for shape in parts if shape.owner in owners]
    by_face = any(selected is not None and selected.any() for selected in selections)

    models = []
    # By name, because the order in which Blender lists objects can change.
    for number, shape in enumerate(sorted(parts, key=lambda shape: shape.name)):
        # Ten times faster than np.array on a list of matrices.
        numbers = np.fromiter(chain.from_iterable(chain.from_iterable(parts[shape])), np.float64)
        matrices = numbers.reshape(-1, 4, 4)[:, :3] * unit_m
        models.append(_placed(shape, matrices, shape.owner in owners, by_face))
        if number % 500 == 0 or len(models[-1].triangles) > 20_000:
            yield 0.6 + 0.3 * number / len(parts)
    model = joined_models(models)
    yield 0.95
    picked = by_face and not all(selected is None or selected.all() for selected in selections)
    names = tuple(distinct(model.object_names))
    model = replace(model, object_names=names, picked_by_face=picked)
    model = model if before is None else chosen_as_before(model, before)
    model = replace(model, notes=missing + _notes(model))
    return with_ground_level(_without_broken_faces(model), scene, unit_m)


def _placed(shape: Shape, matrices: Floats, analysed: bool, by_face: bool) -> Model:
    """All instances of a shape, given their (instances, 3, 4) matrices. Blender's float32 would not do far out."""
    mesh, count = shape.mesh, len(matrices)
    faces, instance = len(mesh.face_slot), np.arange(count)[:, None]
    linear = matrices[:, :, :3]
    with np.errstate(invalid="ignore"):
        vertices = mesh.vertices.astype(np.float64) @ linear.transpose(0, 2, 1) + matrices[:, None, :, 3]
        mirrored = np.linalg.det(linear) < 0
        reach = np.abs(linear) @ np.abs(mesh.vertices).max(axis=0, initial=0, where=np.isfinite(mesh.vertices))
    triangles = np.where(mirrored[:, None, None], mesh.triangles[:, ::-1], mesh.triangles)
    slot = np.clip(mesh.face_slot, 0, len(shape.slots) - 1)
    banned, unsuited, hint, mark, reflectance = np.array([each.over(shape.traits)[:5] for each in shape.slots])[slot].T
    mark = np.where(mesh.face_mark, mesh.face_mark, mark).astype(np.int8)
    unsuited = (unsuited > 0) & (mark != Kind.ROOF) & (mark != Kind.WALL)
    transmittance = np.array([(each.in_leaf, each.leaf_off) for each in shape.slots])[slot]
    names = sorted(set(shape.materials) - {""})
    material = np.array([names.index(name) if name else -1 for name in shape.materials], np.int32)[slot]
    chosen = np.full(faces, analysed and not by_face)
    if analysed and by_face and mesh.face_selected is not None:
        chosen = mesh.face_selected
    return Model(
        vertices=vertices.reshape(-1, 3),
        triangles=(triangles + len(mesh.vertices) * instance[..., None]).reshape(-1, 3),
        triangle_face=(mesh.triangle_face + faces * instance).ravel(),
        face_object=np.repeat(instance, faces),
        face_index=np.tile(np.arange(faces, dtype=np.int32), count),
        face_analysed=np.tile(chosen, count),
        face_no_panels=np.tile(mesh.face_no_panels | (banned > 0) | unsuited | (mark == Kind.OPENING), count),
        face_reflectance=np.tile(reflectance, count),
        object_names=(shape.name,) * count,
        object_transmittance=np.tile(np.fmax([shape.traits.in_leaf, shape.traits.leaf_off], 0), (count, 1)),
        face_transmittance=None if np.isnan(transmittance).all() else np.tile(transmittance, (count, 1)),
        rounding_m=float(np.fmax(reach, 0).max()) * _FLOAT32_ROUNDING if analysed else 0.0,
        face_hint=np.tile(hint.astype(np.int8), count),
        face_mark=np.tile(mark, count),
        face_material=np.tile(material, count),
        material_names=tuple(names),
    )


def _without_broken_faces(model: Model) -> Model:
    if np.isfinite(model.vertices).all():
        return model
    finite = np.isfinite(model.vertices).all(axis=1)
    sound = finite[model.triangles].all(axis=1)
    names = listed(model.object_names[owner] for owner in np.unique(model.face_object[model.triangle_face[~sound]]))
    return replace(
        model,
        vertices=np.where(finite[:, None], model.vertices, model.vertices[finite.argmax()]),
        triangles=model.triangles[sound],
        triangle_face=model.triangle_face[sound],
        notes=[*model.notes, f"Some corners of {names} have no valid position. Their faces were left out."],
    )


def _notes(model: Model) -> list[str]:
    if model.face_no_panels[model.face_analysed].all():
        return ['Every selected face is glass, a window, a door or marked "No Panels", so none will take panels.']
    return []
