"""The other add-ons are not installed here, so each test leaves the data that its add-on would."""

import math
import sys
from types import SimpleNamespace

import bpy
import numpy as np
import pytest
from sunclad.addon.reading.georeference import find_location, ifc_location
from sunclad.addon.reading.model_files import open_model
from sunclad.addon.reading.scene import read_model_steps
from sunclad.core.steps import finish


@pytest.fixture
def sun_position(scene):
    numbers = {name: bpy.props.FloatProperty() for name in ("latitude", "longitude", "north_offset")}
    group = type("SunPosProperties", (bpy.types.PropertyGroup,), {"__annotations__": numbers})
    bpy.utils.register_class(group)
    bpy.types.Scene.sun_pos_properties = bpy.props.PointerProperty(type=group)
    yield scene.sun_pos_properties
    del bpy.types.Scene.sun_pos_properties
    bpy.utils.unregister_class(group)


@pytest.fixture
def ifc():
    """A file in millimetres with a site in Santiago, and one wall 5 m long far from the origin."""
    run = pytest.importorskip("ifcopenshell.api").run
    file = run("project.create_file")
    run("root.create_entity", file, ifc_class="IfcProject")
    run("unit.assign_unit", file)
    model = run("context.add_context", file, context_type="Model")
    site = run("root.create_entity", file, ifc_class="IfcSite")
    site.RefLatitude, site.RefLongitude = (-33, -27, 0), (-70, 39, 36, 0)
    wall = run("root.create_entity", file, ifc_class="IfcWall", name="South")
    shape = run("geometry.add_wall_representation", file, context=model, length=5, height=3, thickness=0.2)
    shape.RepresentationIdentifier = "Body"
    run("geometry.assign_representation", file, product=wall, representation=shape)
    matrix = np.eye(4)
    matrix[:3, 3] = 345_678.123, 6_298_765.432, 520
    run("geometry.edit_object_placement", file, product=wall, matrix=matrix)
    return file


def test_nothing_and_nonsense_give_no_location(scene, sun_position):
    assert find_location(scene) is None
    scene["lat"], scene["lon"], scene["latitude"], scene["longitude"] = "north", 3.0, 95.0, 3.0
    assert find_location(scene) is None


def test_sun_position(scene, sun_position):
    sun_position.latitude, sun_position.longitude, sun_position.north_offset = 35.52, 35.79, math.radians(30)
    found = find_location(scene)
    assert (found.latitude, found.longitude, found.north_deg) == pytest.approx((35.52, 35.79, 30))


def test_blosm_gives_the_place_and_sun_position_the_north(scene, sun_position):
    scene["lat"], scene["lon"], sun_position.north_offset = 48.1, 11.6, math.radians(-20)
    found = find_location(scene)
    assert (found.latitude, found.longitude, found.north_deg) == pytest.approx((48.1, 11.6, -20))


def test_blender_gis_warns_of_web_mercator(scene):
    scene["latitude"], scene["longitude"], scene["SRID"] = 60.0, 25.0, "EPSG:32635"
    assert find_location(scene).notes == []
    scene["SRID"] = "EPSG:3857"
    assert "2.00 times" in find_location(scene).notes[0]


def test_bonsai(scene, ifc, monkeypatch):
    ifc.by_type("IfcGeometricRepresentationContext")[0].TrueNorth = ifc.createIfcDirection((-1.0, 1.0))
    monkeypatch.setitem(sys.modules, "bonsai.tool", SimpleNamespace(Ifc=SimpleNamespace(get=lambda: ifc)))
    found = find_location(scene)
    assert (found.latitude, found.longitude, found.north_deg) == pytest.approx((-33.45, -70.66, -45))


def test_a_map_conversion_gives_north_as_ifcopenshell_places_it(ifc):
    from ifcopenshell.util.geolocation import xyz2enh

    context, map_system = ifc.by_type("IfcGeometricRepresentationContext")[0], ifc.createIfcProjectedCRS("EPSG:32719")
    ifc.createIfcMapConversion(context, map_system, 0.0, 0.0, 0.0, 0.8, 0.6)
    north = math.radians(ifc_location(ifc, "").north_deg)
    placed = xyz2enh(math.sin(north), math.cos(north), 0, x_axis_abscissa=0.8, x_axis_ordinate=0.6)
    assert placed[:2] == pytest.approx((0, 1), abs=1e-5)


def test_an_ifc_in_millimetres_and_survey_coordinates_keeps_its_size(ifc, tmp_path):
    ifc.write(str(tmp_path / "wall.ifc"))
    model = finish(read_model_steps(bpy.context, open_model(tmp_path / "wall.ifc").objects))
    assert model.object_names == ("IfcWall/South",)
    assert model.vertices.min(axis=0) == pytest.approx([345_678.123, 6_298_765.432, 520], abs=1e-3)
    assert np.ptp(model.vertices, axis=0) == pytest.approx([5, 0.2, 3], abs=1e-3)


@pytest.mark.parametrize("true_north", [(0.0, 1.0), (-0.6, 0.8)])
def test_bonsais_false_origin_turns_north_as_it_turns_the_model(scene, ifc, monkeypatch, true_north):
    from ifcopenshell.util.geolocation import global2local

    ifc.by_type("IfcGeometricRepresentationContext")[0].TrueNorth = ifc.createIfcDirection(true_north)
    monkeypatch.setitem(sys.modules, "bonsai.tool", SimpleNamespace(Ifc=SimpleNamespace(get=lambda: ifc)))
    kept = SimpleNamespace(has_blender_offset=True, blender_x_axis_abscissa="0.28", blender_x_axis_ordinate="-0.96")
    monkeypatch.setattr(bpy.types.Scene, "BIMGeoreferenceProperties", kept, raising=False)
    in_file = np.eye(4)
    in_file[:2, 3] = true_north
    x, y = global2local(in_file, 0, 0, 0, 0.28, -0.96)[:2, 3]
    assert find_location(scene).north_deg == pytest.approx(math.degrees(math.atan2(x, y)), abs=1e-3)
    kept.has_blender_offset = False
    assert find_location(scene).north_deg == pytest.approx(math.degrees(math.atan2(*true_north)), abs=1e-3)


@pytest.mark.parametrize("ifc_class", ["IfcWall", "IfcBeam"])
def test_a_unit_replaces_the_one_that_an_ifc_states(ifc, tmp_path, ifc_class):
    (tmp_path / "wall.ifc").write_text(ifc.to_string().replace("IFCWALL(", f"{ifc_class.upper()}("))
    model = finish(read_model_steps(bpy.context, open_model(tmp_path / "wall.ifc", unit_m=0.01).objects))
    assert np.ptp(model.vertices, axis=0) == pytest.approx([50, 2, 30], abs=1e-2)
    assert np.linalg.det(model.vertices[model.triangles] - model.vertices[0]).sum() / 6 == pytest.approx(3000, rel=1e-2)


def test_an_ifcs_names_in_a_windows_code_page_keep_their_letters(ifc, tmp_path):
    (tmp_path / "wall.ifc").write_text(ifc.to_string().replace("'South'", "'Süd – Straße'"), "cp1252")  # noqa: RUF001
    assert open_model(tmp_path / "wall.ifc").objects[0].name == "IfcWall/Süd – Straße"  # noqa: RUF001
