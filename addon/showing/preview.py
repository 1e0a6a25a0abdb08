"""A picture of a study: the analysed model in white, with heat map, panels and a column for the legend.

It is drawn from the study alone.
"""

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...core.geometry.frames import unit
from ...core.geometry.kinds import Kind
from ...core.pv.results import Design
from ...core.study import Study
from .. import data_blocks
from . import cameras, cladding, heatmap, legend, legend_cards, materials, panels, rendering, viewports
from .meshes import Anchor, Shapes, bounds
from .preview_column import COLUMN, column
from .rendering import ROLE
from .viewpoint import Viewpoint, best_viewpoint

LINE_COLOUR = (0.2, 0.17, 0.22)
ASPECT = 1.6
_FILL = 0.8  # the share of the picture's width or height that the building takes
_SAMPLES, _LIT_SAMPLES = 6, 16  # the heat map glows, and has no grain to smooth
CLAY, GLASS, LEAVES, GHOST, GROUND, LINE = range(6)  # material slots


def render(
    study: Study,
    path: str | Path,
    design: Design | None = None,
    title: str = "",
    width: int = 1600,
    view: Viewpoint | None = None,
) -> None:
    """Write a PNG."""
    view = view or best_viewpoint(study)
    with rendering.scratch_scene(width, round(width / ASPECT)) as scene:
        is_clad = bool(design and design.fillers)
        scene[cladding.GLOW] = 0.3  # as the clay has
        if not is_clad:  # cladding would hide all but stray edges of the heat map
            heatmap.show(scene, study)
            data_blocks.remove(scene, *legend_cards.ROLES)
        if design:
            panels.place(scene, study, design)
        for each in scene.objects:  # about the origin, where float32 is fine enough
            each.delta_location = (0, 0, 0)
        anchor = Anchor.near(scene, study.cells.points)
        _add_model(scene, study, view, anchor)
        _add_daylight(scene, study, view)
        _add_column(scene, _add_camera(scene, study, view, anchor), column(study, design, title, view))
        scene.cycles.samples, scene.cycles.max_bounces = _LIT_SAMPLES if is_clad else _SAMPLES, 0
        rendering.shoot(scene, Path(path))


def _add_model(scene: Scene, study: Study, view: Viewpoint, anchor: Anchor) -> None:
    model, radius = study.model, bounds(study.cells.piece_corners)[1]
    shows = study.envelope.triangle_shows
    triangles, face = model.vertices[model.triangles[shows]], model.triangle_face[shows]
    body = model.face_object[face]
    slots = np.where(study.envelope.face_kind[face] == Kind.OPENING, GLASS, CLAY)
    slots[model.object_transmittance[body, 0] > 0] = LEAVES
    in_front = ((triangles - view.target) @ view.axes[2]).min(axis=1) > 0
    slots[np.isin(body, view.blockers) & in_front & (triangles[..., 2].max(axis=1) > study.ground_z + 1)] = GHOST
    shapes = Shapes()
    shapes.add(anchor.local(triangles), slots)
    shapes.add(anchor.local(outlines(study, radius / 900)), LINE)
    (x, y, _), reach = anchor.local(view.target), 60 * radius
    level = min(study.ground_z, study.cells.piece_corners[:, 2].min()) - anchor.origin[2] - radius / 1000
    shapes.rectangles(x - reach, y - reach, x + reach, y + reach, level, GROUND)
    looks = [
        materials.clay((0.95, 0.95, 0.94)),
        materials.clay((0.62, 0.7, 0.77)),
        materials.clay((0.66, 0.76, 0.6)),
        materials.lit(".Sunclad ghost", (1, 1, 1), alpha=0.125),
        materials.clay((0.86, 0.865, 0.87)),
        materials.unlit(LINE_COLOUR),
    ]
    data_blocks.new_object("Model", ROLE, shapes.write(data_blocks.new_mesh("Model", ROLE), looks), scene.collection)


def outlines(study: Study, width_m: float) -> np.ndarray:
    """Thin strips along the facades' edges, since the unlit heat map shows no form of its own."""
    facades = study.facades
    facade = facades.edge_facade
    drawn = facades.outside[facade] & (facades.area_m2[facade] > (30 * width_m) ** 2)
    drawn &= study.envelope.facade_surface[facade] < 0  # a round wall would be striped
    facade, edges = facade[drawn], facades.edges_2d[drawn]
    start, end = (facades.to_world(facade, edges[:, side]) for side in (0, 1))
    normal = facades.normal[facade]
    inwards = unit(np.cross(normal, end - start)) * width_m
    strips = np.stack([start - inwards, end - inwards, end + inwards, start + inwards], axis=1)
    return np.asarray(strips + normal[:, None] * 1.3 * heatmap.lift_m(study))


def _add_daylight(scene: Scene, study: Study, view: Viewpoint) -> None:
    """A white sky, and the weather's own sun that is nearest to shining over the viewer's shoulder."""
    rendering.add_sun(scene, study, rendering.row_behind_viewer(study, view.axes[2]), 1.2)
    world: Any = scene.world
    materials.set_shaders(world, ShaderNodeBackground={"Color": (0.94, 0.97, 1, 1), "Strength": 0.45})
    world.cycles.sampling_method = "NONE"  # leaves every light sample to the sun


def _add_camera(scene: Scene, study: Study, view: Viewpoint, anchor: Anchor) -> Object:
    """The lens is zoomed and shifted so that the building fills what the column leaves of the picture."""
    seen = view.project(cameras.building_corners(study))
    low, high = seen.min(axis=0), seen.max(axis=0)
    height = float(((high - low) / (ASPECT - COLUMN, 1)).max()) / _FILL
    lens: Any = data_blocks.tag(bpy.data.cameras.new("Camera"), ROLE)
    lens.lens = lens.sensor_width / (ASPECT * height)
    lens.shift_x, lens.shift_y = ((low + high) / 2 / height + (COLUMN / 2, 0)) / ASPECT
    lens.clip_start, lens.clip_end = view.distance_m / 100, view.distance_m * 100
    scene.camera = camera = data_blocks.new_object("Camera", ROLE, lens, scene.collection)
    camera.location = anchor.local(view.eye).tolist()
    camera.rotation_euler = Matrix(view.axes.T.tolist()).to_euler()
    return camera


def _add_column(scene: Scene, camera: Any, drawing: Shapes) -> None:
    lens = camera.data
    depth = 2 * lens.clip_start
    height = depth * lens.sensor_width / lens.lens / ASPECT
    mesh = drawing.write(data_blocks.new_mesh("Column", ROLE), legend.slots(diverging=False))
    card = data_blocks.new_object("Column", ROLE, mesh, scene.collection)
    viewports.make_overlay(card)
    card.parent, card.scale = camera, (height, height, height / 10)
    card.location = ((ASPECT * (lens.shift_x + 0.5) - COLUMN) * height, (ASPECT * lens.shift_y - 0.5) * height, -depth)
