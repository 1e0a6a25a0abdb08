"""Where the scene's model came from, so that what is exported lands on it."""

import json
import math
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import numpy as np
from bpy.types import Scene
from mathutils import Matrix

from ...core.export.source import MapConversion, Source
from .georeference import bonsai_file, false_origin_turn_deg
from .scene import metres_per_unit

_KEY = "sunclad_source"


def remember_source(scene: Scene, source: Source) -> None:
    on_map = source.map and asdict(source.map)
    scene[_KEY] = json.dumps({"unit_m": source.unit_m, "matrix": source.matrix.tolist(), "map": on_map})


def opened_source(scene: Scene, is_ifc: bool, turn: Matrix, unit_m: float | None) -> Source:
    """Of a file just opened with this turn and unit. Only beside an IFC file are they undone: IFC has Z up."""
    source = source_of(scene)
    if not is_ifc:
        return replace(source, unit_m=unit_m or source.unit_m)
    scale = source.unit_m / (unit_m or source.unit_m)
    return replace(source, matrix=np.diag([scale, scale, scale, 1]) @ np.array(turn.inverted(), float))


def source_of(scene: Scene) -> Source:
    if file := bonsai_file():
        source = ifc_source(file)
        return replace(source, matrix=_bonsai_offset(scene, source.unit_m))
    with suppress(KeyError, TypeError, ValueError):  # absent, or edited by hand
        kept = json.loads(scene[_KEY])
        on_map = kept["map"] and MapConversion(**kept["map"])
        return Source(float(kept["unit_m"]), np.array(kept["matrix"], float).reshape(4, 4), on_map)
    return Source(metres_per_unit(scene))


def ifc_source(file: Any) -> Source:
    """Of an open ifcopenshell file."""
    from ifcopenshell.util import unit

    unit_m = float(unit.calculate_unit_scale(file))
    for each in file.by_type("IfcMapConversion") if file.schema != "IFC2X3" else ():
        axis = (each.XAxisAbscissa or 0, each.XAxisOrdinate or 0)
        values = (
            each.Eastings,
            each.Northings,
            each.OrthogonalHeight,
            *(axis if any(axis) else (1, 0)),
            each.Scale or 1,
        )
        named = getattr(each.TargetCRS, "MapUnit", None)
        map_unit_m = unit.convert(1, getattr(named, "Prefix", None), named.Name, None, "METRE") if named else unit_m
        on_map = MapConversion(each.TargetCRS.Name or "", map_unit_m, tuple(float(value or 0) for value in values))
        return Source(unit_m, map=on_map)
    return Source(unit_m)


def _bonsai_offset(scene: Scene, unit_m: float) -> np.ndarray:
    """Bonsai moves and turns a distant model to the origin, and notes by how much in the file's unit."""
    matrix, kept = np.eye(4), getattr(scene, "BIMGeoreferenceProperties", None)
    if getattr(kept, "has_blender_offset", False):
        angle = math.radians(false_origin_turn_deg(scene))
        matrix[:2, :2] = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
        with suppress(TypeError, ValueError):
            matrix[:3, 3] = [unit_m * float(getattr(kept, f"blender_offset_{axis}", 0)) for axis in "xyz"]
    return matrix
