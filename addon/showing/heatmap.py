"""The heat map: an object of its own that floats just off the analysed faces, a polygon for each piece of a cell."""

from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Object, Scene

from ...core.arrays import Floats, Ints
from ...core.report.scale import Scale as ReportScale
from ...core.steps import Steps, finish
from ...core.study import Study
from .. import data_blocks
from . import kinds, legend, legend_cards, lettering, meshes, viewports
from .materials import LEVELS

ROLE = legend.HOME


@dataclass(frozen=True, eq=False)
class Colouring:
    shown: legend.Legend
    entries: Ints  # by piece, into the legend's colours
    values: Floats | None = None  # by piece


def show(scene: Scene, study: Study) -> None:
    finish(show_steps(scene, study))


def show_steps(scene: Scene, study: Study) -> Steps[None]:
    """Replace the heat map by one of the study's totals. The old one stays until the last step."""
    cells = study.cells
    anchor = meshes.Anchor.near(scene, cells.points)
    corners = anchor.local(lifted_corners_m(study))
    yield 0.3
    centre, radius = meshes.bounds(corners)
    totals = total_scale(study)
    yield 0.4
    lettering.trace(totals.title + totals.caveat)
    yield 0.5
    clear(scene)
    mesh = data_blocks.new_mesh("Sunclad heat map", ROLE)
    meshes.set_polygons(mesh, corners, cells.piece_start[:-1])
    meshes.shade_alike(mesh, (0, 0, 1))
    group = data_blocks.collection(scene, ROLE, "Sunclad heat map")
    heat_map = data_blocks.new_object(mesh.name, ROLE, mesh, group)
    heat_map.delta_location = anchor.origin.tolist()
    heat_map["radius"] = radius
    viewports.make_overlay(heat_map)
    legend_cards.create(group, centre + anchor.origin, radius)
    paint(scene, study, by_value(study, study.result.total_kwh_m2, totals.title))
    legend_cards.pin_to_camera(scene)


def lifted_corners_m(study: Study) -> Floats:
    cells = study.cells
    normals = np.repeat(cells.normals[cells.piece_cell], np.diff(cells.piece_start), axis=0)
    return np.asarray(cells.piece_corners + normals * lift_m(study))


def lift_m(study: Study) -> float:
    """Enough to keep the wall from flickering through, and less than a panel stands off it."""
    return float(np.clip(6e-4 * meshes.bounds(study.cells.piece_corners)[1], 0.003, 0.025))


def total_scale(study: Study) -> legend.Scale:
    return _scale(study, study.result.total_kwh_m2, f"Sunlight, kWh/m² {study.weather.span_label}", None, False)


def by_value(
    study: Study,
    cell_values: Floats,
    title: str,
    per_face: bool = False,
    limits: tuple[float, float] | None = None,
    diverging: bool = False,
) -> Colouring:
    cells = study.cells
    values = study.face_mean(cell_values)[cells.piece_face] if per_face else cell_values[cells.piece_cell]
    scale = _scale(study, values, title, limits, diverging)
    levels = np.clip(scale.share(np.nan_to_num(values)) * LEVELS, 0, LEVELS - 1)
    return Colouring(scale, levels.astype(np.int32), values)


def by_kind(study: Study) -> Colouring:
    return Colouring(kinds.KEY, kinds.piece_entries(study))


def paint(scene: Scene, study: Study, colouring: Colouring) -> bool:
    """Colour the heat map and redraw its legend. False if there is no map of this study."""
    found: Any = find(scene)
    if not (found and found.mode == "OBJECT" and len(found.data.polygons) == len(study.cells.piece_cell)):
        return False
    meshes.set_slots(found.data, legend.looks(colouring.shown), colouring.entries)
    if colouring.values is not None:
        meshes.set_face_values(found.data, "value", "FLOAT", colouring.values.astype(np.float32))
    if legend.kept_on(found) != colouring.shown:
        legend.keep_on(found, colouring.shown)
        legend_cards.update(scene, colouring.shown)
    return True


def find(scene: Scene) -> Object | None:
    return data_blocks.first(scene, ROLE, ROLE)


def reveal(context: Context) -> None:
    """Make the heat map show in the open 3D views."""
    scene: Any = context.scene
    heat_map = find(scene)
    if heat_map is None:
        return
    viewports.add_to_local_views(scene)
    for area in viewports.areas(window.screen for window in bpy.data.window_managers[0].windows):
        viewports.prepare(area.spaces.active, heat_map["radius"])


def clear(scene: Scene) -> None:
    data_blocks.remove(scene, ROLE, *legend_cards.ROLES)


def face_at(obj: Object, polygon_index: int, study: Study) -> int | None:
    """The model's face under a polygon of the heat map; None for any other object."""
    faces = study.cells.piece_face
    return int(faces[polygon_index]) if obj.get(data_blocks.ROLE) == ROLE and 0 <= polygon_index < len(faces) else None


def _scale(
    study: Study, values: Floats, title: str, limits: tuple[float, float] | None, diverging: bool
) -> legend.Scale:
    caveat = "" if study.weather.caveat in title else study.weather.caveat
    if study.weather.span_label not in title:
        caveat = caveat.partition(", ±")[0]  # a climate's margin holds for the year, not for a day or an hour
    if limits and limits[1] > limits[0]:
        return legend.Scale(title, *limits, diverging, caveat)
    ticks = ReportScale.of(title, np.nan_to_num(values), diverging).ticks  # so that both show the same colours
    return legend.Scale(title, float(ticks[0]), float(ticks[-1]), diverging, caveat)
