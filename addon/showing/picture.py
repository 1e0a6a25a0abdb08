"""A presentation picture: the user's objects in their own materials, under the site's sun.

The objects are lent to a scene of its own, so the user's scene, cameras and world are never touched.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Literal

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...core.dates import MONTH_NAMES
from ...core.errors import InputError
from ...core.phrases import clock
from ...core.pv.results import Design
from ...core.study import Study
from .. import data_blocks, inputs
from ..reading import fillers
from . import cameras, display, heatmap, legend_cards, materials, panels, preview, rendering
from .meshes import Anchor, Shapes, bounds
from .rendering import ROLE
from .viewports import View

Look = Literal["heat_map", "panels", "model"]

_SAMPLES, _SAMPLES_WITHOUT_DENOISER, _LONGEST_S = 12, 48, 40
_SKY = ((0.0, (0.8, 0.84, 0.88)), (0.15, (0.56, 0.68, 0.86)), (0.7, (0.36, 0.47, 0.68)))  # by the sine of the altitude


def render(
    scene: Scene,
    study: Study,
    path: str | Path,
    look: Look = "panels",
    design: Design | None = None,
    view: View | None = None,
    width: int = 1920,
) -> str:
    """Write a PNG or JPEG whose longer side is `width`, and give a caption that names the sun.

    Without a `design`, the panels are the scene's own as they stand. Without a `view`, it is from the sunny side.
    """
    view = view or cameras.from_sunny_side(scene, study, room_for_legend=look == "heat_map")
    size = [max(4, round(width * min(1, share))) for share in (view.aspect, 1 / view.aspect)]
    row = _sun_row(scene, study, view)
    with rendering.scratch_scene(*size) as stage:
        stage.unit_settings.system, stage.unit_settings.scale_length = (
            scene.unit_settings.system,
            scene.unit_settings.scale_length,
        )
        stage.frame_current, stage.background_set = scene.frame_current, scene.background_set
        stage.camera = cameras.add(stage, view, ROLE)
        if look == "heat_map":
            _add_heat_map(stage, scene, study)
        if design and look != "model":
            inputs.of(stage).show.instances = True
            panels.place(stage, study, design)
        _add_ground(stage, study, view)
        _add_sky(stage.world)
        rendering.add_sun(stage, study, row, 3.0)
        _set_quality(stage, true_colours=look == "heat_map")
        with _lent(stage, _shown(scene, view, with_panels=look != "model" and design is None)):
            rendering.shoot(stage, Path(path))
    weather = study.weather
    return f"Sun of {weather.day[row]} {MONTH_NAMES[weather.month[row] - 1]}, {clock(weather.hour[row])}"


def _sun_row(scene: Scene, study: Study, view: View) -> int:
    """The hour that the sidebar shows, if it shows one by day."""
    show = inputs.of(scene).show
    with suppress(InputError):
        if show.span == "hour" and study.weather.sun.altitude_deg[row := display.hour_row(study.weather, show)] > 0:
            return row
    return rendering.row_behind_viewer(study, np.array(view.matrix[2][:3]))


def _shown(scene: Scene, view: View, with_panels: bool) -> Iterator[Object]:
    """What the viewport shows of the model. The sun takes the place of the user's lamps."""
    layer = bpy.context.view_layer if bpy.context.scene == scene else scene.view_layers[0]
    for obj in scene.objects:
        if role := obj.get(data_blocks.ROLE):
            if with_panels and role in (panels.ROLE, fillers.ROLE):
                yield obj
            continue
        is_helper = obj.type in ("LIGHT", "CAMERA") or (obj.type != "EMPTY" and obj.display_type == "WIRE")
        if not is_helper and obj.visible_get(view_layer=layer, viewport=view.space):
            yield obj


@contextmanager
def _lent(stage: Scene, objects: Iterator[Object]) -> Iterator[None]:
    group = bpy.data.collections.new("Sunclad picture")
    try:
        for obj in objects:
            group.objects.link(obj)
        stage.collection.children.link(group)
        yield
    finally:
        bpy.data.collections.remove(group)


def _add_heat_map(stage: Scene, scene: Scene, study: Study) -> None:
    heatmap.show(stage, study)
    heatmap.paint(stage, study, display.colouring(scene, study, inputs.of(scene).show))
    legend_cards.pin_to_camera(stage)
    anchor, shapes = Anchor.near(stage, study.cells.points), Shapes()
    shapes.add(anchor.local(preview.outlines(study, bounds(study.cells.piece_corners)[1] / 900)), 0)
    _add(stage, shapes, materials.unlit(preview.LINE_COLOUR), anchor)


def _add_ground(stage: Scene, study: Study, view: View) -> None:
    """Out to the horizon, and just below any ground of the user's."""
    anchor, shapes = Anchor.near(stage, study.cells.points), Shapes()
    centre, radius = bounds(study.model.vertices)
    (x, y, _), reach = anchor.local(centre), 200 * radius / anchor.unit_m
    level_m = study.ground_z - max(0.02, radius / 2000)
    if view.matrix.inverted().translation.z > level_m / anchor.unit_m:
        shapes.rectangles(x - reach, y - reach, x + reach, y + reach, level_m / anchor.unit_m - anchor.origin[2], 0)
        _add(stage, shapes, materials.lit(".Sunclad ground", (0.76, 0.74, 0.68), roughness=1), anchor)


def _add(stage: Scene, shapes: Shapes, material: Any, anchor: Anchor) -> None:
    mesh = shapes.write(data_blocks.new_mesh("Picture", ROLE), [material])
    data_blocks.new_object(mesh.name, ROLE, mesh, stage.collection).delta_location = anchor.origin.tolist()


def _add_sky(world: Any) -> None:
    materials.set_shaders(world, ShaderNodeBackground={})
    tree = world.node_tree
    background = next(node for node in tree.nodes if node.type == "BACKGROUND")
    direction, parts, ramp = (tree.nodes.new(f"ShaderNode{kind}") for kind in ("TexCoord", "SeparateXYZ", "ValToRGB"))
    ramp.color_ramp.elements.new(0.5)
    for stop, (position, colour) in zip(ramp.color_ramp.elements, _SKY, strict=True):
        stop.position, stop.color = position, (*colour, 1)
    tree.links.new(direction.outputs["Generated"], parts.inputs[0])
    tree.links.new(parts.outputs["Z"], ramp.inputs[0])
    tree.links.new(ramp.outputs[0], background.inputs["Color"])
    world.cycles.sampling_method = "NONE"  # leaves every light sample to the sun


def _set_quality(stage: Any, true_colours: bool) -> None:
    import _cycles  # type: ignore[import-not-found]  # exists only once Cycles is turned on

    cycles = stage.cycles
    cycles.use_denoising = bool(_cycles.with_openimagedenoise)  # some Linux packages leave it out
    if cycles.use_denoising:
        cycles.denoising_prefilter, cycles.denoising_quality = "FAST", "BALANCED"
    cycles.samples = _SAMPLES if cycles.use_denoising else _SAMPLES_WITHOUT_DENOISER
    cycles.time_limit, cycles.max_bounces, cycles.diffuse_bounces = _LONGEST_S, 6, 1
    cycles.caustics_reflective = cycles.caustics_refractive = False
    if not true_colours:
        with suppress(TypeError):  # a studio may have a colour setup of its own
            stage.view_settings.view_transform = "Khronos PBR Neutral"
