"""Heat map, legend, panels and sun as objects in the scene."""

import bpy
import numpy as np
import pytest
from blender_user import data_blocks, made
from bpy_extras.object_utils import world_to_camera_view
from designs import clear_year, design_of, study_of
from mathutils import Matrix, Vector
from PIL import Image
from shapes import box, wall
from sunclad.addon.reading.panels import read_back
from sunclad.addon.showing import heatmap, legend_cards, lettering, panels, preview, sun_path, viewports
from sunclad.addon.showing.viewpoint import best_viewpoint
from sunclad.core.report.colours import ramp

FAR = (4.5e6, 6e6, 0)
PLACES = pytest.mark.parametrize(("unit_m", "at"), [(1, (0, 0, 0)), (0.001, (0, 0, 0)), (0.3048, FAR), (1, FAR)])


@pytest.fixture(scope="module")
def study():
    return study_of(box(), grid_m=1)


def corners_m(obj, unit_m=1):
    """In float64, which matrix_world is not."""
    local = np.array([vertex.co[:] for vertex in obj.data.vertices]) @ np.array(obj.matrix_basis.to_3x3()).T
    return (local + obj.location[:] + np.array(obj.delta_location)) * unit_m


def pixels(path):
    return np.asarray(Image.open(path).convert("RGB")).astype(int)


@PLACES
def test_the_heat_map_lies_just_outside_the_building(scene, unit_m, at):
    scene.unit_settings.scale_length = unit_m
    heatmap.show(scene, study_of(box(at=at), grid_m=2))
    (shown,) = made("heatmap")
    corners = corners_m(shown, unit_m) - at
    outside = np.maximum(-corners, corners - (10, 8, 6)).max(axis=1)
    assert outside.min() > 0.002 and outside.max() < 0.03
    assert not shown.data.validate()


@pytest.mark.parametrize("diverging", [False, True])
def test_a_render_shows_each_value_in_its_colour_on_the_legend(scene, add_mesh, tmp_path, diverging):
    add_mesh(wall(4, 4))
    study = study_of(wall(4, 4), grid_m=2)
    scene.camera = camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    scene.collection.objects.link(camera)
    camera.location, camera.rotation_euler = (1, -12, 2), (np.pi / 2, 0, 0)
    scene.render.resolution_x, scene.render.resolution_y = 300, 200
    heatmap.show(scene, study)
    values = np.array([3.0, 31, 64, 97])
    assert heatmap.paint(scene, study, heatmap.by_value(study, values, "Test", limits=(0, 100), diverging=diverging))
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 1, False
    scene.render.filepath, scene.render.dither_intensity = str(tmp_path / "render.png"), 0
    scene.view_settings.view_transform = "Standard"
    bpy.ops.render.render(write_still=True)

    picture = pixels(tmp_path / "render.png")
    card = picture[100:, :50].reshape(-1, 3)
    for point, value in zip(study.cells.points, values, strict=True):
        x, y, _ = world_to_camera_view(scene, camera, Vector(point))
        colour = picture[int((1 - y) * 200), int(x * 300)]
        assert colour == pytest.approx(255 * ramp(np.array([value / 100]), diverging)[0], abs=8)
        assert np.abs(card - colour).max(axis=1).min() <= 1


def test_painting_per_face_gives_each_face_its_mean(scene, study):
    heatmap.show(scene, study)
    heatmap.paint(scene, study, heatmap.by_value(study, study.cells.points[:, 2], "Height", per_face=True))
    (shown,) = made("heatmap")
    for polygon, height in zip(shown.data.polygons, shown.data.attributes["value"].data, strict=True):
        assert height.value == pytest.approx((3, 3, 3, 3, 6, 0)[heatmap.face_at(shown, polygon.index, study)], abs=0.05)


def test_the_legend_carries_the_caveat_once(scene, study):
    assert heatmap.total_scale(study).caveat == "clear sky: an upper bound"
    heatmap.show(scene, study)
    heatmap.paint(scene, study, heatmap.by_value(study, study.result.total_kwh_m2 * 0, "Night"))
    assert len(made("legend")[0].data.polygons) > len(lettering.triangles("clear sky: an upper bound", 0, 0, 0, 1)) / 2


@pytest.mark.parametrize("eye", [(5, -40, 10), (40, 40, 30), (5, 4.1, 50), (9, -6, 3)])
def test_the_legend_faces_the_viewer_from_within_the_view(scene, study, eye):
    heatmap.show(scene, study)
    card = made("legend")[0].data
    if "custom_normal" in card.attributes:  # make them as an older Blender saved them
        card.attributes.remove(card.attributes["custom_normal"])
        card.normals_split_custom_set([(0, 1, 0)] * len(card.loops))
    back = Vector(eye) - Vector((5, 4, 3))
    to_view = (Matrix.Translation(eye) @ back.to_track_quat("Z", "Y").to_matrix().to_4x4()).inverted()
    lens = Matrix(((1.4, 0, 0, 0), (0, 2.4, 0, 0), (0, 0, -1, -0.02), (0, 0, -1, 0)))
    legend_cards.face_view(scene, viewports.View(to_view, lens))
    seen = np.array([(to_view @ Vector(corner))[:] for corner in corners_m(made("legend")[0])])
    on_screen = seen[:, :2] * (1.4, 2.4) / -seen[:, 2:]
    assert np.abs(on_screen).max() < 1 and np.ptp(on_screen[:, 1]) > 0.5
    assert np.ptp(seen[:, 2]) < 0.01 * np.ptp(seen[:, 1])


def test_overlapping_strokes_are_filled_and_counters_are_not():
    def inked(character, x, y):
        corners = lettering.triangles(character, 0, 0, 0, 1)[..., :2]
        low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        rays = (corners - low - (high - low) * (x, y)) @ (1, 1j)
        return (np.abs(np.angle(np.roll(rays, 1, axis=1) / rays).sum(axis=1)) > np.pi).any()

    assert inked("+", 0.51, 0.52) and not inked("+", 0.1, 0.1)
    assert inked("O", 0.04, 0.5) and not inked("O", 0.5, 0.5)


def test_long_text_wraps_within_its_room():
    lines = lettering.wrap("Sunlight on " + "w" * 200, 1, 12, most_lines=3)
    assert len(lines) == 3 and lines[0] == "Sunlight on" and lines[-1].endswith("…")
    assert max(lettering.width(line, 1) for line in lines) <= 12


@PLACES
def test_panels_read_back_as_they_were_designed(scene, unit_m, at):
    scene.unit_settings.scale_length = unit_m
    study = study_of(box(at=at), grid_m=2)
    design = design_of(study, roof_mounting="racks")
    panels.place(scene, study, design)
    centre, across, up = read_back(scene)
    designed = design.panels
    assert centre == pytest.approx(designed.centre, abs=1e-4)
    assert across == pytest.approx(designed.across * designed.width_m[:, None], abs=1e-4)
    assert up == pytest.approx(designed.up * designed.height_m[:, None], abs=1e-4)
    assert len({panel.data for panel in made("panel")}) <= 4


def test_racks_stand_on_the_roof(scene):
    study = study_of(wall(8, 8, tilt_deg=0, at=(0, 0, 5)), grid_m=2, ground_z=0)
    panels.place(scene, study, design_of(study, roof_mounting="racks", rack_tilt_deg=30))
    assert [corners_m(panel)[:, 2].min() for panel in made("panel")] == pytest.approx(
        [5] * len(made("panel")), abs=0.02
    )
    assert made("panel")


def test_panels_can_be_moved_deleted_and_joined(scene):
    study = study_of(wall(6, 3), grid_m=2)
    design = design_of(study)
    panels.place(scene, study, design)
    gone, moved, *rest = made("panel")
    bpy.data.objects.remove(gone)
    moved.location.z += 2
    expected = design.panels.centre[1:].copy()
    expected[0, 2] += 2
    assert read_back(scene)[0] == pytest.approx(expected, abs=1e-5)
    with bpy.context.temp_override(active_object=moved, selected_editable_objects=[moved, *rest]):
        moved.data = moved.data.copy()
        bpy.ops.object.join()
    assert np.sort(read_back(scene)[0], axis=0) == pytest.approx(np.sort(expected, axis=0), abs=1e-5)


@pytest.mark.parametrize("north_deg", [0, 90])
def test_the_noon_sun_and_the_arrow_follow_north(scene, north_deg):
    study = study_of(box(), grid_m=4, north_deg=north_deg)
    north = np.array([np.sin(np.radians(north_deg)), np.cos(np.radians(north_deg)), 0])
    sun_path.show(scene, study)
    sun_path.aim_lamp(scene, study, int(study.weather.sun.altitude_deg.argmax()))
    (lamp,), (diagram,) = made("sun_lamp"), made("sun_path")
    # At the equinox the noon sun stands off the zenith by the latitude, towards the equator.
    latitude = np.radians(study.weather.site.latitude)
    towards_sun = -north * np.sin(latitude) + np.array([0, 0, np.cos(latitude)])
    assert np.array(lamp.matrix_basis.col[2][:3]) == pytest.approx(towards_sun, abs=0.13)
    red = [face.vertices[0] for face in diagram.data.polygons if face.material_index == sun_path.NORTH]
    arrow = corners_m(diagram)[red].mean(axis=0) - (5, 4, 0)
    assert arrow / np.linalg.norm(arrow) == pytest.approx(north, abs=0.02)
    sun_path.aim_lamp(scene, study, 0)
    assert lamp.data.energy == 0


def test_clearing_keeps_what_the_user_added_and_nothing_else(scene, study, add_mesh):
    own = add_mesh(box())
    before = data_blocks()
    for _ in range(2):
        heatmap.show(scene, study)
        heatmap.paint(scene, study, heatmap.by_value(study, study.result.total_kwh_m2, "Both ramps", diverging=True))
        panels.place(scene, study, design_of(study))
        sun_path.show(scene, study)
        sun_path.aim_lamp(scene, study, 12)
    own.parent = made("panel")[0]
    bpy.context.view_layer.update()
    where = np.array(own.matrix_world)
    bpy.data.objects.remove(made("heatmap")[0])
    assert not heatmap.paint(scene, study, heatmap.by_kind(study))
    for part in (heatmap, panels, sun_path):
        part.clear(scene)
    assert data_blocks() == before and not bpy.data.curves and not bpy.data.fonts
    assert np.array(own.matrix_basis) == pytest.approx(where, abs=1e-5)


@pytest.mark.parametrize(("latitude", "north_deg", "sunny"), [(35, 0, (0, -1)), (-35, 0, (0, 1)), (50, 90, (-1, 0))])
def test_the_picture_is_taken_from_the_sunny_side(latitude, north_deg, sunny):
    weather = clear_year(clear_year().site.model_copy(update={"latitude": latitude}))
    view = best_viewpoint(study_of(box((8, 8, 8)), weather, grid_m=4, north_deg=north_deg))
    assert view.axes[2, :2] @ sunny > 0.4


def test_the_picture_avoids_a_neighbour():
    for side in (-1, 1):
        tower = box((30, 20, 60), at=(5 + side * 22 - 15, -34, 0))
        view = best_viewpoint(study_of(box(), context=tower, grid_m=2))
        assert view.axes[2, 0] * side < 0 and not len(view.blockers)


def test_a_preview_is_the_same_far_from_the_origin_and_leaves_no_trace(scene, tmp_path):
    before = data_blocks()
    for name, at in (("near", (0, 0, 0)), ("far", FAR)):
        study = study_of(box(at=at), grid_m=2)
        preview.render(study, tmp_path / f"#{name}.png", design_of(study, min_irradiation_kwh_m2=6), width=160)
    assert data_blocks() == before and len(bpy.data.scenes) == 1 and not bpy.data.worlds
    near, far = pixels(tmp_path / "#near.png"), pixels(tmp_path / "#far.png")
    assert np.abs(near - far).mean() < 2
    coloured = np.ptp(near[:, :124], axis=2) > 80
    assert coloured.mean() > 0.05 and not (coloured[[0, -1]].any() or coloured[:, [0, -1]].any())


def test_placing_again_undoes_every_edit_to_the_panels(scene, study):
    design = design_of(study)
    panels.place(scene, study, design_of(study, roof_mounting="racks"))
    moved, scaled, hidden, *_ = made("panel")
    moved.location.x, scaled.scale.x = 99, 2
    hidden.hide_set(True)
    for wanted in (design, design_of(study, target_kwh=design.energy_kwh / 4), design):
        panels.place(scene, study, wanted)
        centre, across, _ = read_back(scene)
        assert centre == pytest.approx(wanted.panels.centre, abs=1e-4)
        assert np.linalg.norm(across, axis=1) == pytest.approx(wanted.panels.width_m, abs=1e-4)
        assert all(panel.visible_get() for panel in made("panel")) and all(mesh.users for mesh in bpy.data.meshes)
    panels.place(scene, study, design_of(study, min_irradiation_kwh_m2=9000))
    assert not any(data_blocks().values())
