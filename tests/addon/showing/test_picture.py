"""Save Picture."""

import bpy
import numpy as np
import pytest
from blender_user import data_blocks, made, press, settings
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Vector
from PIL import Image
from sunclad.addon.showing import cameras, materials, picture
from sunclad.addon.storage import stored


@pytest.fixture
def camera(designed):
    """South of the block and above it."""
    designed.camera = camera = bpy.data.objects.new("Mine", bpy.data.cameras.new("Mine"))
    designed.collection.objects.link(camera)
    camera.location, camera.rotation_euler = (0, -32, 34), (0.8, 0, 0)
    designed.render.resolution_x, designed.render.resolution_y = 160, 100
    bpy.context.view_layer.update()
    return camera


def users_things():
    scene = bpy.context.scene
    groups = (scene.render, scene.render.image_settings, scene.cycles, scene.view_settings, scene.camera.data)
    values = [
        str(getattr(each, rna.identifier)) for each in groups for rna in each.bl_rna.properties if not rna.is_readonly
    ]
    return values, data_blocks(), list(bpy.data.scenes), list(bpy.data.worlds), scene.camera, len(made("panel"))


def colour_at(path, point):
    pixels = np.asarray(Image.open(path).convert("RGB")).astype(int)
    x, y, _ = world_to_camera_view(bpy.context.scene, bpy.context.scene.camera, Vector(point))
    return pixels[int((1 - y) * len(pixels)), int(x * pixels.shape[1])]


def test_the_picture_follows_the_switch_and_the_hour_and_changes_nothing(camera, tmp_path):
    bpy.data.objects["Block"].data.materials.append(materials.lit("Green", (0.1, 0.7, 0.1)))
    show = settings().show
    show.span, show.month, show.hour, show.solar_time = "hour", "3", 8.5, True
    before = users_things()
    for view in ("heat_map", "panels", "model"):
        show.view = view
        press.save_picture(filepath=str(tmp_path / view), size=96)
    show.view = "heat_map"
    assert users_things() == before
    roof = stored.design(bpy.context.scene).panels.centre
    roof = roof[roof[:, 2] > 5][np.abs(roof[roof[:, 2] > 5, :2]).sum(axis=1).argmin()]
    assert colour_at(tmp_path / "panels.png", roof)[1] < 110 < colour_at(tmp_path / "model.png", roof)[1]
    red, green, _ = colour_at(tmp_path / "model.png", (0, -3, 2.5))
    assert green > 2 * red
    # The morning's shadow falls to the west.
    assert colour_at(tmp_path / "model.png", (-8, 1, 0))[0] < 0.9 * colour_at(tmp_path / "model.png", (9, 1, 0))[0]
    corners = (
        np.asarray(Image.open(tmp_path / f"{name}.png"))[32:, :16].astype(int) for name in ("heat_map", "panels")
    )
    assert [np.ptp(corner, axis=2).max() > 80 for corner in corners] == [True, False]


def test_a_picture_that_cannot_be_written_leaves_no_trace(camera, tmp_path):
    scene, before = bpy.context.scene, users_things()
    with pytest.raises(RuntimeError, match="folder that exists"):
        press.save_picture(filepath=str(tmp_path / "absent" / "picture.png"))
    with pytest.raises(ValueError, match="Cannot write"):
        picture.render(scene, stored.study(scene), tmp_path, "heat_map", stored.design(scene), width=16)
    assert users_things() == before


@pytest.mark.parametrize("kind", ["PERSP", "ORTHO"])
def test_a_view_becomes_the_camera_that_sees_the_same(camera, kind):
    scene, lens = bpy.context.scene, camera.data
    scene.render.resolution_x = 70
    lens.type, lens.shift_x, lens.shift_y, lens.ortho_scale = kind, 0.1, -0.2, 30
    twin = cameras.add(scene, cameras.view_through(camera, scene), "preview")
    bpy.context.view_layer.update()
    for point in map(Vector, ((0, 0, 0), (6, -3, 5))):
        seen = [world_to_camera_view(scene, each, point)[:2] for each in (camera, twin)]
        assert seen[1] == pytest.approx(seen[0], abs=1e-4)
