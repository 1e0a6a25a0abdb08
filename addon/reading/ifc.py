"""An IFC file as Blender objects, named the way Bonsai names them. Needs the optional ifcopenshell."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Collection, Material, Mesh, Object

from ...core.arrays import Floats, Ints
from ...core.errors import InputError
from .encodings import as_utf8
from .georeference import Location, ifc_location
from .source import ifc_source, remember_source
from .traits import is_unbuilt

_FAR_M = 1000
# This kernel is several times as fast, but only plain extrusions come out of it reliably.
_QUICK_KERNEL = "hybrid-cgal-simple-opencascade"
_FRAMEWORK = re.compile(r"Ifc(Beam|Column|DiscreteAccessory|\w*Fastener|Reinforcing)")


def import_ifc(path: Path, into: Collection, unit_m: float | None = None) -> tuple[Location | None, list[str]]:
    """Adds the built elements in metres, and an empty at each storey's level. Gives the file's location, and notes.

    `unit_m` replaces the unit of length that the file states.
    """
    try:
        import ifcopenshell.geom
        import ifcopenshell.util.placement
        import ifcopenshell.util.unit
    except ImportError:
        raise InputError('Reading IFC needs ifcopenshell. In the Sunclad folder, run: pip install ".[ifc]"') from None
    try:
        with _in_ascii(path) as readable:
            file: Any = ifcopenshell.open(readable, format=".ifc")
    except (ifcopenshell.Error, OSError, RuntimeError):
        raise InputError(f"{path.name} is damaged or is not an IFC file. Export it again.") from None

    built = [each for each in file.by_type("IfcProduct") if each.Representation and not is_unbuilt(f"{each.is_a()}/")]
    if not built or not file.by_type("IfcProject"):
        raise InputError(f"{path.name} holds no building elements. Export it again, with geometry.")
    stated_m = ifcopenshell.util.unit.calculate_unit_scale(file)
    unit_m = unit_m or stated_m
    shapes = _shapes(file, [each for each in built if _FRAMEWORK.match(each.is_a())], _QUICK_KERNEL)
    shapes |= _shapes(file, [each for each in built if each.id() not in shapes], "opencascade")
    materials: dict[str, Material] = {}
    # Threads finish in any order, and the order decides which of two namesakes gets the suffix.
    for _, shape in sorted(shapes.items()):
        into.objects.link(_object(shape, materials, unit_m / stated_m))

    for storey in file.by_type("IfcBuildingStorey"):
        level = bpy.data.objects.new(f"IfcBuildingStorey/{storey.Name}", None)
        level.location.z = ifcopenshell.util.placement.get_storey_elevation(storey) * unit_m
        into.objects.link(level)
    bodies = [each for each in built if _has_body(each)]
    lost = len({each.id() for each in bodies} - shapes.keys())
    notes = [f"{lost} of the elements in {path.name} could not be built and were left out."] if lost else []
    if bpy.context.scene:
        remember_source(bpy.context.scene, ifc_source(file))
    return ifc_location(file, path.name), notes


@contextmanager
def _in_ascii(path: Path) -> Iterator[Path]:
    """IFC wants other letters escaped, and ifcopenshell drops those that are not."""
    content = path.read_bytes()
    if content.isascii():
        yield path
        return
    text = as_utf8(content).decode()
    text = re.sub(r"[^\0-\x7f]+", lambda run: f"\\X2\\{run[0].encode('utf-16-be').hex().upper()}\\X0\\", text)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder) / path.name
        copy.write_bytes(text.encode())
        yield copy


def _shapes(file: Any, elements: list[Any], kernel: Any) -> dict[int, Any]:
    """By element. They come in their own coordinates, so that those of one type are built once for all."""
    import ifcopenshell.geom

    if not elements:
        return {}
    threads = max((os.cpu_count() or 1) // 2, 1)  # two threads on two cores take twice the work, and no less time
    try:
        made: Any = ifcopenshell.geom.iterator(
            ifcopenshell.geom.settings(), file, threads, include=elements, geometry_library=kernel
        )
        return {shape.id: shape for shape in made if shape.geometry.faces_buffer}
    except RuntimeError:
        if kernel != _QUICK_KERNEL:
            raise
        return {}  # not every build of ifcopenshell has it


def _has_body(element: Any) -> bool:
    return any(each.RepresentationIdentifier == "Body" for each in element.Representation.Representations)


def _mesh(name: str, vertices: Floats, triangles: Ints) -> Mesh:
    mesh = bpy.data.meshes.new(name)
    mesh.vertices.add(len(vertices))
    mesh.loops.add(triangles.size)
    mesh.polygons.add(len(triangles))
    mesh.vertices.foreach_set("co", vertices.astype(np.float32).ravel())
    mesh.loops.foreach_set("vertex_index", triangles.flatten())
    mesh.polygons.foreach_set("loop_start", np.arange(0, triangles.size, 3, dtype=np.int32))
    mesh.shade_flat()
    mesh.update(calc_edges=True)
    return mesh


def _object(shape: Any, materials: dict[str, Material], scale: float) -> Object:
    geometry, name = shape.geometry, f"{shape.type}/{shape.name or shape.id}"
    matrix = np.reshape(shape.transformation.matrix, (4, 4))  # by columns
    vertices = (np.frombuffer(geometry.verts_buffer).reshape(-1, 3) @ matrix[:3, :3] + matrix[3, :3]) * scale
    triangles = np.frombuffer(geometry.faces_buffer, np.int32).reshape(-1, 3)
    if np.linalg.det(matrix[:3, :3]) < 0:
        triangles = triangles[:, ::-1]
    # Survey coordinates keep their precision as whole kilometres in the location plus small numbers in the mesh.
    origin = np.trunc(vertices[:1].sum(axis=0) / _FAR_M) * _FAR_M
    mesh = _mesh(name, vertices - origin, triangles)
    for style in geometry.materials:
        if style.name not in materials:
            material = materials[style.name] = bpy.data.materials.new(style.name)
            colour, alpha = style.diffuse, 1 - np.nan_to_num(style.transparency)
            material.diffuse_color = (colour.r(), colour.g(), colour.b(), alpha)  # type: ignore[assignment]
        mesh.materials.append(materials[style.name])
    mesh.polygons.foreach_set("material_index", np.maximum(geometry.material_ids, 0).astype(np.int32))
    obj = bpy.data.objects.new(name, mesh)
    obj.location = origin
    return obj
