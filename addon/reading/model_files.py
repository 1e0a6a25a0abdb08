"""Opening the model files that the command line takes."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...core.arrays import Floats
from ...core.errors import InputError
from .georeference import Location, find_location
from .ifc import import_ifc
from .scene import can_analyse, metres_per_unit

Up = Literal["y", "z"] | None  # None is the format's convention

MAX_FILE_BYTES = 1_000_000_000
SUFFIXES = (".blend", ".obj", ".glb", ".gltf", ".stl", ".ply", ".fbx", ".ifc")
_Y_TO_Z_UP = Matrix(((1, 0, 0, 0), (0, 0, -1, 0), (0, 1, 0, 0), (0, 0, 0, 1)))
_OBJ_VERTEX = re.compile(rb"^[ \t]*v[ \t]+(\S+)[ \t]+(\S+)[ \t]+(\S+)", re.MULTILINE)
_FAR = 2000


@dataclass(frozen=True)
class Opened:
    objects: list[Object]  # to analyse
    location: Location | None
    notes: list[str]


def open_model(path: Path, up: Up = None, unit_m: float | None = None) -> Opened:
    """Replaces the open Blender file. `unit_m` is the length of the file's unit, where it is not what the file says."""
    path = _checked(path)
    notes: list[str] = []
    if path.suffix.lower() == ".blend":
        with _reading(path):
            bpy.ops.wm.open_mainfile(filepath=str(path), load_ui=False, use_scripts=False)
        scene = _scene()
        if bpy.context.mode != "OBJECT":
            bpy.ops.object.mode_set(mode="OBJECT")
        _transform(list(scene.objects), _upright(up, "z"), unit_m / metres_per_unit(scene) if unit_m else 1)
        objects, location = list(scene.objects), find_location(scene)
    else:
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        objects, location, notes = _import(path, up, unit_m)
    return Opened(_buildings(objects, path), location, [*notes, *(location.notes if location else ())])


def add_context(path: Path, up: Up = None, unit_m: float | None = None) -> list[Object]:
    """Adds another model's objects to the open file."""
    path = _checked(path)
    return _buildings(_import(path, up, unit_m)[0], path)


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
        raise InputError(f"{path.name} has no visible faces. Check that it is a mesh model, and export it again.")
    return buildings


def _import(path: Path, up: Up, unit_m: float | None) -> tuple[list[Object], Location | None, list[str]]:
    """Each format is read as it is stored, then stood up and scaled, so that `up` means the same for all."""
    scene, suffix = _scene(), path.suffix.lower()
    before, scene_unit_m, units = set(scene.objects), metres_per_unit(scene), scene.unit_settings
    location, notes, file_unit_m = None, list[str](), 1.0
    turn = _upright(up, "y" if suffix == ".obj" else "z")
    as_stored: Any = {"forward_axis": "Y", "up_axis": "Z"}
    # Some importers scale to the scene's unit and others do not.
    scale_length, units.scale_length = units.scale_length, 1
    try:
        with _reading(path):
            if suffix == ".obj":
                with _near_origin(path) as (near, origin):
                    bpy.ops.wm.obj_import(filepath=str(near), use_split_groups=True, **as_stored)
                turn = turn @ Matrix.Translation(origin.tolist())
            elif suffix == ".stl":
                bpy.ops.wm.stl_import(filepath=str(path), **as_stored)
            elif suffix == ".ply":
                bpy.ops.wm.ply_import(filepath=str(path), **as_stored)
            elif suffix == ".fbx":
                axes: Any = {"use_manual_orientation": True, "axis_forward": "Y", "axis_up": "Z"} if up else {}
                bpy.ops.import_scene.fbx(filepath=str(path), use_anim=False, **axes)
            elif suffix == ".ifc":
                location, notes = import_ifc(path, scene.collection)
            elif suffix == ".blend":
                file_unit_m = _append(path)
            else:
                bpy.ops.import_scene.gltf(filepath=str(path))  # always turns Y up
                turn = _Y_TO_Z_UP.inverted() if up == "z" else Matrix.Identity(4)
    finally:
        units.scale_length = scale_length
    objects = [obj for obj in scene.objects if obj not in before]
    _transform(objects, turn, (unit_m or file_unit_m) / scene_unit_m)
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


def _append(path: Path) -> float:
    """Adds what is visible in the file's first scene, and gives the length of its unit."""
    with bpy.data.libraries.load(str(path)) as (stored, wanted):  # type: ignore[attr-defined, func-returns-value]
        wanted.scenes = stored.scenes[:1]
    unit_m = 1.0
    for scene in wanted.scenes:
        scene.view_layers[0].update()
        for obj in scene.objects:
            visible = obj.visible_get(view_layer=scene.view_layers[0])
            _scene().collection.objects.link(obj)
            obj.hide_set(not visible)
        unit_m = metres_per_unit(scene)
        bpy.data.scenes.remove(scene)
    return unit_m


@contextmanager
def _near_origin(path: Path) -> Iterator[tuple[Path, Floats]]:
    """The OBJ file, or a copy moved back by the offset given: float32 rounds survey coordinates to half a metre."""
    text = path.read_bytes()
    try:
        first = _OBJ_VERTEX.search(text)
        start = np.array([float(number) for number in first.groups()] if first else [0, 0, 0])
        origin = np.where(np.isfinite(start) & (np.abs(start) > _FAR), np.round(start, -3), 0)
        if origin.any():
            x, y, z = origin.tolist()
            text = _OBJ_VERTEX.sub(lambda v: b"v %r %r %r" % (float(v[1]) - x, float(v[2]) - y, float(v[3]) - z), text)
    except ValueError:
        raise InputError(f"{path.name} has a vertex that is not three numbers. Export it again.") from None
    if not origin.any():
        yield path, origin
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.name
        for library in re.findall(rb"^mtllib[ \t]+(.+?)\s*$", text, re.MULTILINE):
            source = path.parent / library.decode(errors="replace").strip('"')
            if source.is_file():
                (copy.parent / source.name).write_bytes(source.read_bytes())
        copy.write_bytes(text)
        yield copy, origin
