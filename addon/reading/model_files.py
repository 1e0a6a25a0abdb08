"""Opening the model files that the command line takes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

import bpy
from bpy.types import Object, Scene
from mathutils import Matrix

from ...core.errors import InputError
from . import fbx_files, obj_files
from .georeference import Location, find_location
from .ifc import import_ifc
from .libraries import missing_notes
from .parts import backgrounds, rendered_layer
from .scene import can_analyse, metres_per_unit
from .source import opened_source, remember_source

Up = Literal["y", "z"] | None  # None is the format's convention

MAX_FILE_BYTES = 1_000_000_000
SUFFIXES = (".blend", ".obj", ".glb", ".gltf", ".stl", ".ply", ".fbx", ".ifc")
_Y_TO_Z_UP = Matrix(((1, 0, 0, 0), (0, 0, -1, 0), (0, 1, 0, 0), (0, 0, 0, 1)))


@dataclass(frozen=True)
class Opened:
    objects: list[Object]  # to analyse
    location: Location | None
    notes: list[str]


class Shown(NamedTuple):
    """What a .blend file opens with."""

    scene: str
    view_layer: str


def open_model(path: Path, up: Up = None, unit_m: float | None = None, context: Sequence[Path] = ()) -> Opened:
    """Replaces the open Blender file. `unit_m` is the length of the files' unit, where it is not what they say."""
    path = _checked(path)
    others = [(other, _shown(other)) for other in map(_checked, context)]
    notes: list[str] = []
    if path.suffix.lower() == ".blend":
        _open_blend(path)
        scene = _scene()
        if bpy.context.mode != "OBJECT":
            bpy.ops.object.mode_set(mode="OBJECT")
        _transform(list(scene.objects), _upright(up, "z"), unit_m / metres_per_unit(scene) if unit_m else 1)
        objects, location = list(scene.objects), find_location(scene)
    else:
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        objects, location, notes = _import(path, up, unit_m)
    buildings = _buildings(objects, path)
    source = opened_source(_scene(), path.suffix.lower() == ".ifc", _upright(up, "z"), unit_m)
    for other, shown in others:
        add_context(other, up, unit_m, shown)
    remember_source(_scene(), source)
    return Opened(buildings, location, [*notes, *(location.notes if location else ())])


def add_context(path: Path, up: Up = None, unit_m: float | None = None, shown: Shown | None = None) -> list[Object]:
    """Adds another model's objects to the open file."""
    path = _checked(path)
    return _buildings(_import(path, up, unit_m, shown)[0], path)


def _open_blend(path: Path) -> None:
    with _reading(path):
        bpy.ops.wm.open_mainfile(filepath=str(path), load_ui=False, use_scripts=False)


def _shown(path: Path) -> Shown | None:
    """Only opening a .blend file tells, so this replaces the open one."""
    if path.suffix.lower() != ".blend":
        return None
    _open_blend(path)
    assert bpy.context.view_layer
    return None if _scene().library else Shown(_scene().name, bpy.context.view_layer.name)


def _scene() -> Scene:
    assert bpy.context.scene
    return bpy.context.scene


def _checked(path: Path) -> Path:
    path = Path(path).resolve()
    if not path.is_file():
        raise InputError(f"There is no model file {path}. Check its name and folder.")
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path.name} is not a model that Sunclad reads. Export it as one of {', '.join(SUFFIXES)}.")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise InputError(f"{path.name} is larger than the limit of 1 GB. Export it without furniture and plants.")
    return path


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (RuntimeError, OSError) as error:
        reason = str(error).strip().splitlines()[-1].removeprefix("Error: ").rstrip(".")
        raise InputError(f"Blender could not read {path.name}: {reason}. Export it again.") from None


def _buildings(objects: list[Object], path: Path) -> list[Object]:
    bpy.context.evaluated_depsgraph_get()  # brings visibility up to date
    buildings = [obj for obj in objects if obj.visible_get() and can_analyse(obj)]
    if not any(obj.type != "MESH" or obj.modifiers or obj.data.polygons for obj in buildings):  # type: ignore[union-attr]
        cures = missing_notes(bpy.context.view_layer) or ["Check that it is a mesh model, and export it again."]
        raise InputError(f"{path.name} has no visible faces. {cures[0]}")
    return buildings


def _import(
    path: Path, up: Up, unit_m: float | None, shown: Shown | None = None
) -> tuple[list[Object], Location | None, list[str]]:
    """Each format is read as it is stored, then stood up and scaled, so that `up` means the same for all."""
    scene, suffix = _scene(), path.suffix.lower()
    before, scene_unit_m, units = set(scene.objects), metres_per_unit(scene), scene.unit_settings
    location, notes, scale = None, list[str](), unit_m or 1.0
    turn = _upright(up, "y" if suffix == ".obj" else "z")
    as_stored: Any = {"forward_axis": "Y", "up_axis": "Z"}
    # Some importers scale to the scene's unit and others do not.
    scale_length, units.scale_length = units.scale_length, 1
    try:
        with _reading(path):
            if suffix == ".obj":
                with obj_files.importable(path) as (near, origin):
                    bpy.ops.wm.obj_import(filepath=str(near), use_split_groups=True, **as_stored)
                turn = turn @ Matrix.Translation(origin.tolist())
            elif suffix == ".stl":
                bpy.ops.wm.stl_import(filepath=str(path), **as_stored)
            elif suffix == ".ply":
                bpy.ops.wm.ply_import(filepath=str(path), **as_stored)
            elif suffix == ".fbx":
                axes: Any = {"use_manual_orientation": True, "axis_forward": "Y", "axis_up": "Z"} if up else {}
                blocks, content = {*bpy.data.objects, *bpy.data.materials}, path.read_bytes()
                bpy.ops.import_scene.fbx(filepath=str(path), use_anim=False, **axes)
                fbx_files.restore_names(content, {*bpy.data.objects, *bpy.data.materials} - blocks)
                scale = unit_m / fbx_files.stated_unit_m(content) if unit_m else 1
            elif suffix == ".ifc":
                location, notes = import_ifc(path, scene.collection, unit_m)
                scale = 1
            elif suffix == ".blend":
                stated_m = _append(path, shown)
                scale = unit_m or stated_m
            else:
                bpy.ops.import_scene.gltf(filepath=str(path))  # always turns Y up
                turn = _Y_TO_Z_UP.inverted() if up == "z" else Matrix.Identity(4)
    finally:
        units.scale_length = scale_length
    objects = [obj for obj in scene.objects if obj not in before]
    _transform(objects, turn, scale / scene_unit_m)
    return objects, location, notes


def _upright(up: Up, convention: Up) -> Matrix:
    return _Y_TO_Z_UP if (up or convention) == "y" else Matrix.Identity(4)


def _transform(objects: list[Object], turn: Matrix, scale: float) -> None:
    """Through a parent, which holds the matrix exactly: an object's own rotation is stored as rounded angles."""
    matrix = Matrix.Scale(scale, 4) @ turn
    roots = [obj for obj in objects if not obj.parent and not obj.library]
    if matrix == Matrix.Identity(4) or not roots:
        return
    parent = bpy.data.objects.new("Model", None)
    _scene().collection.objects.link(parent)
    for obj in roots:
        obj.parent, obj.matrix_parent_inverse = parent, matrix


def _append(path: Path, shown: Shown | None) -> float:
    """Adds what is visible in the file's scene and behind it, and gives the length of its unit."""
    before = set(bpy.data.scenes)
    with bpy.data.libraries.load(str(path)) as (stored, wanted):  # type: ignore[attr-defined, func-returns-value]
        wanted.scenes = [shown.scene] if shown else stored.scenes[:1]
    unit_m, visible = 1.0, dict[Object, bool]()
    for scene in wanted.scenes:
        unit_m = metres_per_unit(scene)
        layers = {scene: scene.view_layers[shown.view_layer if shown else 0]}
        for each, layer in (layers | {behind: rendered_layer(behind) for behind in backgrounds(scene)}).items():
            layer.update()
            visible |= {obj: visible.get(obj) or obj.visible_get(view_layer=layer) for obj in each.objects}
    for obj in visible:
        if not (obj.library and _scene().collection in obj.users_collection):  # both files may link it
            _scene().collection.objects.link(obj)
    for obj in (obj for obj, shows in visible.items() if not shows):
        obj.hide_set(True)
    bpy.data.batch_remove([scene for scene in bpy.data.scenes if scene not in before])
    return unit_m
