import bpy
import numpy as np
import pytest
from shapes import box
from sunclad.addon.reading.model_files import add_context, open_model
from sunclad.addon.reading.scene import read_model_steps
from sunclad.core import InputError
from sunclad.core.envelope.survey import survey_steps
from sunclad.core.pv.design import design_steps
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.site import site_at

BOUNDS = np.array([(1, 2, 3), (11, 10, 9)])
EXPORTS = {
    ".obj": lambda path, up: bpy.ops.wm.obj_export(filepath=path, **axes(up)),
    ".stl": lambda path, up: bpy.ops.wm.stl_export(filepath=path, **axes(up)),
    ".ply": lambda path, up: bpy.ops.wm.ply_export(filepath=path, **axes(up)),
    ".glb": lambda path, up: bpy.ops.export_scene.gltf(filepath=path, **({"export_yup": up == "y"} if up else {})),
    ".fbx": lambda path, up: bpy.ops.export_scene.fbx(filepath=path, **axes(up, "axis_forward", "axis_up")),
}


def axes(up, forward_key="forward_axis", up_key="up_axis"):
    minus_z = "NEGATIVE_Z" if up_key == "up_axis" else "-Z"
    return {forward_key: "Y" if up == "z" else minus_z, up_key: up.upper()} if up else {}


def read(objects):
    return finish(read_model_steps(bpy.context, objects))


def bounds(model, analysed=True):
    corners = model.vertices[model.triangles[model.face_analysed[model.triangle_face] == analysed]]
    return np.array([corners.min(axis=(0, 1)), corners.max(axis=(0, 1))])


def write_obj(path, polygons):
    lines = [f"v {x:.4f} {y:.4f} {z:.4f}" for polygon in polygons for x, y, z in polygon]
    path.write_text("\n".join([*lines, *(f"f {i + 1} {i + 2} {i + 3} {i + 4}" for i in range(0, len(lines), 4))]))
    return path


@pytest.mark.parametrize("up", [None, "y", "z"])
@pytest.mark.parametrize("suffix", EXPORTS)
def test_each_format_comes_back_upright(add_mesh, tmp_path, suffix, up):
    add_mesh(box(at=BOUNDS[0]))
    path = tmp_path / f"Häuser 1{suffix}"
    EXPORTS[suffix](str(path), up)
    assert bounds(read(open_model(path, up).objects)) == pytest.approx(BOUNDS, abs=1e-4)


@pytest.mark.parametrize("suffix", [*EXPORTS, ".blend"])
def test_context_in_metres_fits_a_scene_in_millimetres(add_mesh, scene, tmp_path, suffix):
    obj = add_mesh(box(at=BOUNDS[0]))
    path = tmp_path / f"context{suffix}"
    EXPORTS.get(suffix, lambda path, up: bpy.ops.wm.save_as_mainfile(filepath=path))(str(path), None)
    scene.unit_settings.scale_length, obj.scale = 0.001, (1000,) * 3
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "main.blend"))
    objects = open_model(tmp_path / "main.blend").objects
    assert len(add_context(path)) == 1
    assert bounds(read(objects), analysed=False) == pytest.approx(BOUNDS, abs=1e-4)
    assert bounds(read(objects)) == pytest.approx(BOUNDS, abs=1e-4)


def test_an_obj_in_survey_coordinates_keeps_its_millimetres(tmp_path):
    low = np.array([4_500_000.123, 6_000_000.456, 412.3])
    model = read(open_model(write_obj(tmp_path / "far.OBJ", box(at=low)), "z").objects)
    assert bounds(model) - low == pytest.approx(np.array([(0, 0, 0), (10, 8, 6)]), abs=1e-3)


def test_an_obj_in_millimetres_takes_a_unit(tmp_path):
    path = write_obj(tmp_path / "mm.obj", [each * 1000 for each in box(at=BOUNDS[0])])
    assert bounds(read(open_model(path, "z", 0.001).objects)) == pytest.approx(BOUNDS, abs=1e-4)


@pytest.mark.parametrize("content", [b"", b"hello\n", bytes(range(256)) * 9], ids=["empty", "text", "binary"])
@pytest.mark.parametrize("suffix", [*EXPORTS, ".blend", ".ifc", ".skp"])
def test_a_file_that_is_no_model_is_refused_by_name(tmp_path, suffix, content):
    if suffix == ".ifc":
        pytest.importorskip("ifcopenshell")
    path = tmp_path / f"broken{suffix}"
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"broken\.") as refusal:
        open_model(path)
    assert "\n" not in str(refusal.value)


def test_a_missing_or_huge_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="no model file"):
        open_model(tmp_path / "huge.obj")
    with (tmp_path / "huge.obj").open("wb") as file:
        file.truncate(1_000_000_001)
    with pytest.raises(InputError, match="limit of 1 GB"):
        open_model(tmp_path / "huge.obj")


def test_the_inside_out_tower_downtown_is_turned_and_its_ground_found(data):
    model = read(open_model(data("models/urban_model_001.obj"), "z").objects)
    facades = finish(survey_steps(model, AnalysisSettings(grid_m=20))).facades
    # A shell's signed volume tells which way it is wound, without a ray.
    corners = model.vertices[model.triangles]
    owner = model.face_object[model.triangle_face]
    volumes = np.bincount(owner, np.linalg.det(corners))
    flipped = np.bincount(model.face_object, facades.face_flipped) / np.bincount(model.face_object)
    assert flipped == pytest.approx(1.0 * (volumes < -1), abs=0.01)
    assert flipped.any()
    assert facades.ground.sum() == 1


def test_the_fzk_house_is_turned_by_its_north_and_gets_panels_outside_only(data):
    pytest.importorskip("ifcopenshell")
    opened = open_model(data("models/AC20-FZK-Haus.ifc"))
    place = opened.location
    assert (place.latitude, place.longitude, place.north_deg) == pytest.approx((49.10, 8.44, 50), abs=0.01)
    model, weather = read(opened.objects), clear_sky(site_at(place.latitude, place.longitude))
    study = finish(analyse_steps(model, weather, AnalysisSettings(north_deg=50, grid_m=1, albedo=0, reflectance=0)))
    facades, main = study.facades, study.main_facades(6)
    assert sorted(facades.azimuth_deg[main]) == pytest.approx([40, 130, 130, 220, 310, 310], abs=0.01)

    panels = finish(design_steps(study, DesignSettings(min_irradiation_kwh_m2=1))).panels
    assert set(np.round(panels.tilt_deg)) == {30, 90}
    assert set(panels.facade) <= set(main)
    depsgraph = bpy.context.evaluated_depsgraph_get()
    for x, y in [(0, 0), (-0.49, -0.49), (0.49, -0.49), (0.49, 0.49), (-0.49, 0.49)]:
        points = panels.centre + panels.across * panels.width_m[:, None] * x + panels.up * panels.height_m[:, None] * y
        for point, normal in zip(points, panels.normal, strict=True):
            behind = bpy.context.scene.ray_cast(depsgraph, point, -normal, distance=0.3)[4]
            assert behind.name.startswith(("IfcWall", "IfcSlab"))
            assert not bpy.context.scene.ray_cast(depsgraph, point, normal)[0]


def test_a_blend_as_context_brings_the_scene_it_opens_with_and_its_background(add_mesh, scene, tmp_path):
    add_mesh(box(), "Neighbour")
    for name in ("A draft", "Town"):
        add_mesh(box(), f"In {name}", collection=bpy.data.scenes.new(name).collection)
    scene.background_set = bpy.data.scenes["Town"]
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "street.blend"))
    opened = open_model(write_obj(tmp_path / "house.obj", box()), context=[tmp_path / "street.blend"])
    assert read(opened.objects).object_names == ("In Town", "Neighbour", "house")
    assert len(bpy.data.scenes) == 1


@pytest.mark.parametrize(("unit_m", "scale"), [(None, 0.001), (0.001, 0.001), (1, 1), (0.3048, 0.3048)])
def test_a_unit_replaces_the_one_that_an_fbx_states(add_mesh, scene, tmp_path, unit_m, scale):
    add_mesh(box(at=BOUNDS[0]))
    scene.unit_settings.scale_length = 0.001
    bpy.ops.export_scene.fbx(filepath=str(tmp_path / "house.fbx"), apply_scale_options="FBX_SCALE_ALL")
    model = read(open_model(tmp_path / "house.fbx", None, unit_m).objects)
    assert bounds(model) == pytest.approx(BOUNDS * scale, rel=1e-4)


@pytest.mark.parametrize(
    ("encoding", "name", "material"),
    [
        *((encoding, "Façade Süd", "Tür") for encoding in ("cp1252", "utf-8", "utf-8-sig", "utf-16")),
        ("cp1252", "South", "Fenêtre"),
        ("cp1251", "Южная стена", "Ива glass"),
    ],
)
def test_an_objs_names_keep_their_letters(tmp_path, encoding, name, material):
    faces = write_obj(tmp_path / "house.obj", box()).read_text()
    (tmp_path / "house.obj").write_text(f"o {name}\nmtllib {name}.mtl\nusemtl {material}\n{faces}", encoding)
    (tmp_path / f"{name}.mtl").write_text(f"newmtl {material}\nKd 1 0 0\n", encoding)
    model = read(open_model(tmp_path / "house.obj").objects)
    assert (model.object_names, model.material_names) == ((name,), (material,))
    assert bpy.data.materials[material].diffuse_color[:3] == (1, 0, 0)
    assert model.face_no_panels.all()


def test_an_fbxs_names_keep_their_letters(add_mesh, tmp_path):
    add_mesh(box(), "HXuser"), add_mesh(box(), "HYuser")
    path = tmp_path / "house.fbx"
    bpy.ops.export_scene.fbx(filepath=str(path))
    path.write_bytes(path.read_bytes().replace(b"HXuser", b"H\xe4user").replace(b"HYuser", b"H\xf6user"))
    assert read(open_model(path).objects).object_names == ("Häuser", "Höuser")
