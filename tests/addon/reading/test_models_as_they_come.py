"""One building, made in each of the ways that architects make or import them, gives one answer."""

import bpy

# isort: split
import bmesh
import numpy as np
import pytest
import shapely
from mathutils import Matrix
from shapes import box, placed, sheet, wall
from sunclad.addon.reading.scene import read_model_steps, selected_buildings
from sunclad.core.geometry.frames import turn
from sunclad.core.pv.design import design_steps
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.site import site_at

WEATHER = clear_sky(site_at(40, 0))
PLAN = np.array([(0, 0), (7, 0), (7, 3), (12, 3), (12, 9), (0, 9)], float)
HEIGHT = 7.0
WALLS = [
    np.array([(*a, 0), (*b, 0), (*b, HEIGHT), (*a, HEIGHT)]) for a, b in zip(PLAN, np.roll(PLAN, -1, 0), strict=True)
]
# An L that shades itself. Its roof and floor are one concave face each.
HOUSE = [*WALLS, placed(PLAN, tilt_deg=0, at=(0, 0, HEIGHT)), placed(PLAN, tilt_deg=0)[::-1]]
WAYS = {}


def way(make):
    WAYS[make.__name__] = make
    return make


def scaled(factors):
    return [each * factors for each in HOUSE]


def empty(name="Empty"):
    obj = bpy.data.objects.new(name, None)
    bpy.context.scene.collection.objects.link(obj)
    obj.select_set(True)
    return obj


@way
def millimetres(add):
    bpy.context.scene.unit_settings.scale_length = 0.001
    add(scaled(1000))


@way
def feet(add):
    bpy.context.scene.unit_settings.system = "IMPERIAL"
    bpy.context.scene.unit_settings.scale_length = 0.3048
    add(scaled(1 / 0.3048))


@way
def unapplied_non_uniform_scale(add):
    add(scaled((0.5, 4, 0.1))).scale = (2, 0.25, 10)


@way
def negative_scale(add):
    add([each[::-1] for each in scaled((-1, 1, 1))]).scale.x = -1


@way
def turned_with_north(add):
    add([turn(each, 33.3) for each in HOUSE])
    return {"north_deg": 33.3}


@way
def turned_by_its_parent_far_out(add):
    parent = empty()
    parent.matrix_world = Matrix.Translation((4.5e6, 6e6, 400)) @ Matrix.Rotation(np.radians(-70), 4, "Z")
    add(HOUSE, select=False).parent = parent
    return {"north_deg": 70}


@way
def modelled_a_kilometre_out(add):
    add([turn(each, 12) + np.array([1000, -800, 0]) for each in HOUSE])
    return {"north_deg": 12}


@way
def modifiers(add):
    obj = add([each * (1, 1, 0.5) for each in HOUSE])
    obj.modifiers.new("", "ARRAY").relative_offset_displace = (0, 0, 1)
    obj.modifiers.new("", "TRIANGULATE")


@way
def boolean_with_its_cutter_showing(add):
    cutter = add(box((9, 7, 12), at=(7, -4, -1)), "Cutter", select=False)
    cutter.display_type = "WIRE"
    add(box((12, 9, HEIGHT))).modifiers.new("", "BOOLEAN").object = cutter


@way
def collection_instance(add):
    library = bpy.data.collections.new("Library")
    add([each - (30, 0, 0) for each in HOUSE], collection=library)
    obj = empty()
    obj.instance_type, obj.instance_collection, obj.location.x = "COLLECTION", library, 30


@way
def geometry_node_instance(add):
    source = add(HOUSE, "Source", collection=bpy.data.collections.new("Library"))
    tree = bpy.data.node_groups.new("Instancer", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    info = tree.nodes.new("GeometryNodeObjectInfo")
    info.inputs["Object"].default_value, info.inputs["As Instance"].default_value = source, True
    tree.links.new(info.outputs["Geometry"], tree.nodes.new("NodeGroupOutput").inputs[0])
    add([]).modifiers.new("", "NODES").node_group = tree


@way
def extruded_curve(add):
    curve = bpy.data.curves.new("Plan", "CURVE")
    curve.dimensions, curve.fill_mode, curve.extrude = "2D", "BOTH", HEIGHT / 2
    spline = curve.splines.new("POLY")
    spline.points.add(len(PLAN) - 1)
    spline.points.foreach_set("co", [value for x, y in PLAN for value in (x, y, 0, 1)])
    spline.use_cyclic_u = True
    obj = bpy.data.objects.new("Plan", curve)
    bpy.context.scene.collection.objects.link(obj)
    obj.select_set(True)


@way
def storeys_that_share_a_mesh(add):
    lower = add([each * (1, 1, 0.5) for each in HOUSE])
    upper = lower.copy()
    bpy.context.scene.collection.objects.link(upper)
    upper.location.z = HEIGHT / 2
    upper.select_set(True)


@way
def linked_from_another_file(add):
    path = f"{bpy.app.tempdir}library.blend"
    obj = add(HOUSE)
    bpy.data.libraries.write(path, {obj})
    bpy.data.objects.remove(obj)
    with bpy.data.libraries.load(path, link=True) as (stored, wanted):
        wanted.objects = stored.objects
    bpy.context.scene.collection.objects.link(wanted.objects[0])
    wanted.objects[0].select_set(True)


@way
def among_hidden_objects(add):
    add(HOUSE)
    for hide in ("eye", "disabled", "excluded", "hidden collection"):
        collection = bpy.data.collections.new(hide)
        bpy.context.scene.collection.children.link(collection)
        obj = add(box((40, 40, 40), at=(-14, -14, -5)), hide, collection=collection)
        obj.hide_set(hide == "eye")
        obj.hide_viewport = hide == "disabled"
        layer = bpy.context.view_layer.layer_collection.children[hide]
        layer.exclude, layer.hide_viewport = hide == "excluded", hide == "hidden collection"


@way
def in_edit_mode(add):
    obj = add(scaled(0.5))
    bpy.ops.object.mode_set(mode="EDIT")
    edited = bmesh.from_edit_mesh(obj.data)
    bmesh.ops.scale(edited, vec=(2, 2, 2), verts=edited.verts)
    for face in edited.faces:
        face.select = face.normal.z > -0.5
    bmesh.update_edit_mesh(obj.data)


@way
def unwelded_with_t_junctions(add):
    west_in_parts = wall(4, HEIGHT, 270, at=(0, 9, 0)) + wall(5, 2, 270, at=(0, 5, 0)) + wall(5, 5, 270, at=(0, 5, 2))
    add([*WALLS[:5], *west_in_parts, *sheet(shapely.Polygon(PLAN), tilt_deg=0, at=(0, 0, HEIGHT))], weld=False)


@way
def an_object_for_each_face(add):
    for each in HOUSE:
        add([each])


@way
def overlapping_boxes(add):
    add(box((7, 9, HEIGHT)))
    add(box((12, 6, HEIGHT), at=(0, 3, 0)))


@way
def duplicated(add):
    add(HOUSE)
    add(HOUSE).modifiers.new("", "TRIANGULATE").quad_method = "FIXED_ALTERNATE"


@way
def double_sided(add):
    add(HOUSE + [each[::-1] for each in HOUSE], weld=False)


@way
def with_zero_area_faces(add):
    add([*HOUSE, [(0, 0, 1), (3, 0, 1), (5, 0, 1)], [(2, -3, 2)] * 4], weld=False)


@way
def non_planar(add):
    add([np.where((each == (0, 0, HEIGHT)).all(axis=1, keepdims=True), each - 0.015, each) for each in HOUSE])


@way
def inside_out(add):
    add([each[::-1] for each in HOUSE])


@way
def some_triangles_flipped(add):
    halves = [half for each in WALLS for half in (each[:3], each[[3, 2, 0]])]
    add(halves + HOUSE[6:])


@way
def on_modelled_ground(add):
    add(HOUSE)
    add(wall(100, 100, tilt_deg=0, at=(-44, -45, 0)), "Plane")


@way
def as_bonsai_builds_it(add):
    add(HOUSE, "IfcWall/Shell")
    add(box((6.6, 8.6, 0.2), at=(0.2, 0.2, 3)), "IfcSlab/Upper floor")
    add(box((30, 30, 20), at=(-9, -9, -3)), "IfcSpace/Plot")
    add(box((3, 3, 3), at=(1, -2, 1)), "IfcOpeningElement/Opening", select=False)
    add(box((5, 1, 9), at=(0, -3, 0)), "IfcWallType/Brick", select=False)


def answer(north_deg=0):
    """The kWh on the south, east, north and west walls and the roof; the number of panels; and the notes."""
    bpy.context.view_layer.update()
    model = finish(read_model_steps(bpy.context, selected_buildings(bpy.context)))
    study = finish(analyse_steps(model, WEATHER, AnalysisSettings(grid_m=1, north_deg=north_deg)))
    facades = study.facades
    kwh = study.facade_mean(study.result.total_kwh_m2) * study.facade_area_m2 * facades.outside
    side = np.where(facades.tilt_deg < 45, 4, np.round(facades.azimuth_deg / 90) % 4).astype(int)
    design = finish(design_steps(study, DesignSettings(min_irradiation_kwh_m2=0)))
    return np.bincount(side, kwh), design.panel_count, " ".join(study.notes)


PLAIN = []


@pytest.mark.parametrize("name", WAYS)
def test_every_way_gives_the_same_totals_and_panels(name, add_mesh):
    if not PLAIN:
        plain = add_mesh(HOUSE)
        PLAIN.extend(answer())
        bpy.data.objects.remove(plain)
    kwh, panels, notes = answer(**(WAYS[name](add_mesh) or {}))
    assert kwh == pytest.approx(PLAIN[0], rel=0.01)
    assert panels == PLAIN[1] > 50
    assert ("Flipped" in notes) == (name in ("inside_out", "some_triangles_flipped", "double_sided"))
    assert "unlikely" not in notes
    assert "on its side" not in notes
