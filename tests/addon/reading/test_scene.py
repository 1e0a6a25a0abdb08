"""Selection, marks and limits when a scene is read."""

import bpy

# isort: split
import bmesh
import numpy as np
import pytest
from shapes import box, wall
from sunclad.addon.reading.scene import read_model_steps, selected_buildings
from sunclad.core import InputError
from sunclad.core.geometry.kinds import Kind
from sunclad.core.rays.obstacles import Obstacles
from sunclad.core.steps import finish


def read():
    return finish(read_model_steps(bpy.context, selected_buildings(bpy.context)))


def select_faces(obj, chosen):
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="DESELECT")
    for face in bmesh.from_edit_mesh(obj.data).faces:
        face.select = face.index in chosen
    bmesh.update_edit_mesh(obj.data)


def with_material(obj, name, faces):
    material = bpy.data.materials.new(name)
    if not obj.data.materials:
        obj.data.materials.append(None)
    obj.data.materials.append(material)
    for face in faces:
        obj.data.polygons[face].material_index = len(obj.data.materials) - 1
    return material


def test_what_is_not_selected_is_context_and_sunclads_own_objects_are_nothing(add_mesh):
    add_mesh(box())
    add_mesh(box(at=(20, 0, 0)), "Neighbour", select=False)
    add_mesh(box(at=(40, 0, 0)), "Heat map")["sunclad_role"] = "heat map"
    model = read()
    assert model.object_names == ("Building", "Neighbour")
    assert model.face_analysed.tolist() == [True] * 6 + [False] * 6
    assert model.face_index.tolist() == [*range(6)] * 2


def test_no_selection_and_no_faces_are_refused(add_mesh):
    add_mesh(box(), select=False)
    bpy.ops.object.light_add()
    with pytest.raises(InputError, match="No building is selected"):
        read()
    add_mesh([], "Nothing")
    with pytest.raises(InputError, match="no visible faces"):
        read()


def test_edit_mode_analyses_the_selected_faces_or_all_and_stays_in_edit_mode(add_mesh):
    obj = add_mesh(box())
    whole = read().fingerprint()
    select_faces(obj, {0, 4})
    assert np.flatnonzero(read().face_analysed).tolist() == [0, 4]
    assert read().fingerprint() == whole
    assert read().picked_by_face
    select_faces(obj, range(6))
    assert not read().picked_by_face
    select_faces(obj, {0, 4})
    obj.modifiers.new("", "ARRAY")
    assert np.flatnonzero(read().face_analysed).tolist() == [0, 4, 6, 10]
    select_faces(obj, set())
    assert read().face_analysed.all()
    assert obj.mode == "EDIT"


def test_a_twin_of_a_mesh_in_edit_mode_still_shades(add_mesh, scene):
    obj = add_mesh(box())
    twin = bpy.data.objects.new("Twin", obj.data)
    scene.collection.objects.link(twin)
    select_faces(obj, {1})
    assert read().face_analysed.tolist() == [False, True] + [False] * 10


def test_faces_are_marked_and_unmarked_in_edit_mode(add_mesh):
    obj = add_mesh(box())
    assert not bpy.ops.sunclad.mark_faces.poll()
    select_faces(obj, {1, 2})
    bpy.ops.sunclad.mark_faces()
    assert np.flatnonzero(read().face_no_panels).tolist() == [1, 2]
    select_faces(obj, {2})
    bpy.ops.sunclad.mark_faces(no_panels=False)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert np.flatnonzero(read().face_no_panels).tolist() == [1]


@pytest.mark.parametrize(
    ("name", "is_opening"),
    [
        *((name, True) for name in ("Window.003", "FrontDoor", "roof_windows", "Fenster 2", "IfcDoor/Entrance")),
        *((name, False) for name in ("Outdoor kitchen", "Wall with windows", "Glass tower", "IfcWall/Window side")),
    ],
)
def test_windows_and_doors_are_known_by_name(add_mesh, name, is_opening):
    obj = add_mesh(wall(), name)
    assert read().face_no_panels.tolist() == [is_opening]
    obj.sunclad.allow_panels = True
    assert not read().face_no_panels.any()


def test_glass_is_known_by_name_alpha_or_shader(add_mesh):
    obj = add_mesh(box())
    with_material(obj, "Translucent_Glass_Gray", [0])
    with_material(obj, "See-through", [1]).diffuse_color[3] = 0.4
    shaded = with_material(obj, "Material", [2])
    if bpy.app.version < (5, 0):
        shaded.use_nodes = True
    shaded.node_tree.nodes["Principled BSDF"].inputs["Transmission Weight"].default_value = 1
    with_material(obj, "Glass wool", [3])
    with_material(obj, "Listed brick", [4]).sunclad.no_panels = True
    assert read().face_no_panels.tolist() == [True, True, True, False, True, False]


@pytest.mark.parametrize(
    ("name", "solid", "glazed"),
    [
        ("IfcWallStandardCase/A", Kind.WALL, Kind.OPENING),
        ("IfcRoof/A", Kind.ROOF, Kind.OPENING),
        ("IfcDoor/A", Kind.OPENING, Kind.OPENING),
        ("IfcSite/A", Kind.GROUND, Kind.GROUND),
        ("IfcRailing/A", Kind.OTHER, Kind.OTHER),
        ("IfcAirTerminal/A", Kind.OTHER, Kind.OTHER),
        ("IfcSlab/Roof", Kind.UNKNOWN, Kind.OPENING),
        ("Ground", Kind.UNKNOWN, Kind.OPENING),
    ],
)
def test_classes_and_glass_hint_at_a_kind(add_mesh, name, solid, glazed):
    with_material(add_mesh(box(), name), "Glass", [1])
    model = read()
    assert model.hinted[:2].tolist() == [solid, glazed]
    assert (model.material_names, model.face_material[:2].tolist()) == (("Glass",), [-1, 0])


def test_a_mark_lifts_sunclads_ban_but_not_the_users(add_mesh):
    obj = add_mesh(box(), "Windows")
    with_material(obj, "Listed", [1]).sunclad.no_panels = True
    obj.sunclad.kind = "WALL"
    obj.data.attributes.new("sunclad_kind", "INT", "FACE").data.foreach_set("value", [0, 0, Kind.OPENING, 99, 1, 0])
    model = read()
    assert model.marked.tolist() == [Kind.WALL, Kind.WALL, Kind.OPENING, Kind.WALL, Kind.ROOF, Kind.WALL]
    assert np.flatnonzero(model.face_no_panels).tolist() == [1, 2]


def test_a_materials_reflectance_and_transmittance_win_over_its_objects(add_mesh):
    add_mesh(box(), "A")
    tree = add_mesh(box(at=(20, 0, 0)), "B", select=False)
    tree.sunclad.reflectance, tree.sunclad.transmittance, tree.sunclad.deciduous = 0.1, 0.3, True
    marks = with_material(tree, "Screen", [5]).sunclad
    marks.reflectance, marks.transmittance = 0.6, 0.5
    obstacles = Obstacles.of(read())
    assert obstacles.reflectance[::2] == pytest.approx([np.nan] * 6 + [0.1] * 5 + [0.6], nan_ok=True)
    assert obstacles.transmittance[obstacles.body[::2]].tolist() == [[0, 0]] * 6 + [[0.3, 0.7]] * 5 + [[0.5, 0.5]]


def test_each_instance_is_its_own_named_body(add_mesh):
    add_mesh(box())
    tree = add_mesh(box((1, 1, 1)), "Tree", select=False)
    tree.sunclad.transmittance = 0.25
    tree.parent = add_mesh([[(20, 0, 0), (30, 0, 0), (20, 10, 0)]], "Park", select=False)
    tree.parent.instance_type, tree.parent.show_instancer_for_viewport = "VERTS", False
    model = read()
    trees = [number for number, name in enumerate(model.object_names) if name.startswith("Park/")]
    assert [model.object_names[each] for each in trees] == ["Park/Tree", "Park/Tree (2)", "Park/Tree (3)"]
    assert (model.object_transmittance[trees] == 0.25).all()
    assert "Park" not in model.object_names


def test_too_many_instanced_triangles_are_refused(add_mesh):
    bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=6)
    sphere = bpy.context.object
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=20, y_subdivisions=20)
    sphere.parent, bpy.context.object.instance_type = bpy.context.object, "VERTS"
    with pytest.raises(InputError, match="limit is 5,000,000"):
        read()


def test_a_corner_that_is_not_a_number_costs_only_its_faces(add_mesh):
    add_mesh(box(), weld=False).data.vertices[0].co.x = float("nan")
    model = read()
    assert model.face_area_m2[1:] == pytest.approx([48, 60, 48, 80, 80])
    assert np.isfinite(model.face_area_m2[0])
    assert "no valid position" in model.notes[0]


@pytest.mark.parametrize(("levels", "ground_z"), [((-3, 0, 3), 0), ((0, 3), None), ((409, 412), None)])
def test_an_ifc_basement_is_below_the_ground(add_mesh, scene, levels, ground_z):
    add_mesh(box((10, 8, 9), at=(0, 0, levels[0])), "IfcWall/Shell")
    for level in levels:
        storey = bpy.data.objects.new(f"IfcBuildingStorey/{level}", None)
        storey.location.z = level
        scene.collection.objects.link(storey)
    assert read().ground_z == ground_z
