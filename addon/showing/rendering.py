"""Pictures are rendered in a scene of their own, by Cycles on the CPU, which needs no screen."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Scene
from mathutils import Vector

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.geometry.frames import turn, unit
from ...core.study import Study
from .. import data_blocks
from . import heatmap, panels

ROLE = "preview"
JPEG_ENDINGS = (".jpg", ".jpeg")


@contextmanager
def scratch_scene(width: int, height: int) -> Iterator[Any]:
    """With a world. All of Sunclad's that is in it goes with it."""
    scene: Any = data_blocks.tag(bpy.data.scenes.new("Sunclad picture"), ROLE)
    scene.world = world = data_blocks.tag(bpy.data.worlds.new(scene.name), ROLE)
    had_result = any(image.type == "RENDER_RESULT" for image in bpy.data.images)
    try:
        _set_up(scene, width, height)
        yield scene
    finally:
        panels.clear(scene)
        heatmap.clear(scene)
        data_blocks.remove(scene, ROLE)
        results = [image for image in bpy.data.images if image.type == "RENDER_RESULT" and not had_result]
        bpy.data.batch_remove([scene, world, *results])


def row_behind_viewer(study: Study, to_eye: Floats) -> int:
    """The weather's row whose sun is nearest to shining over the viewer's shoulder."""
    wanted = turn(unit(to_eye * (1, 1, 0)), 40) + np.array([0, 0, 1])
    return int((turn(study.weather.sun.vectors, study.settings.north_deg) @ wanted).argmax())


def add_sun(scene: Scene, study: Study, row: int, strength: float) -> None:
    light: Any = data_blocks.tag(bpy.data.lights.new("Sun", "SUN"), ROLE)
    light.energy, light.angle, light.color = strength, np.radians(0.5), (1, 0.96, 0.9)
    towards = turn(study.weather.sun.vectors[row], study.settings.north_deg)
    lamp = data_blocks.new_object("Sun", ROLE, light, scene.collection)
    lamp.rotation_euler = Vector(towards.tolist()).to_track_quat("Z", "Y").to_euler()


def shoot(scene: Any, path: Path) -> None:
    """Write a PNG, or a JPEG if the name ends so."""
    settings, is_jpeg = scene.render, path.suffix.lower() in JPEG_ENDINGS
    settings.image_settings.file_format = "JPEG" if is_jpeg else "PNG"
    settings.image_settings.color_mode = "RGB"
    with tempfile.TemporaryDirectory() as scratch:  # Blender reads # and braces in a path as patterns
        rendered = Path(scratch, "picture.jpg" if is_jpeg else "picture.png")
        settings.filepath = str(rendered)
        try:
            bpy.ops.render.render(write_still=True, scene=scene.name)
        except RuntimeError as error:
            raise InputError(f"Blender could not render the picture: {str(error).strip()}") from None
        if not rendered.exists():
            raise InputError("The render was stopped, so no picture was written.")
        try:
            shutil.copyfile(rendered, path)
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}. Choose another name or folder.") from None


def _set_up(scene: Any, width: int, height: int) -> None:
    settings = scene.render
    try:
        settings.engine = "CYCLES"
    except TypeError:
        raise InputError("The picture needs Cycles, which is turned off. Turn it on in Preferences, Add-ons.") from None
    settings.resolution_x, settings.resolution_y, settings.resolution_percentage = width, height, 100
    settings.dither_intensity, settings.use_compositing, settings.use_sequencer = 0, False, False
    for stamp in ("date", "time", "render_time", "filename", "scene", "camera", "frame"):
        setattr(settings, f"use_stamp_{stamp}", False)  # metadata: a client need not see the user's folders
    scene.view_settings.view_transform = "Standard"
    cycles = scene.cycles
    cycles.device, cycles.pixel_filter_type, cycles.transparent_max_bounces = "CPU", "BOX", 16
    cycles.use_denoising = cycles.use_adaptive_sampling = cycles.use_light_tree = False
