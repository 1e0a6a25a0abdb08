"""Edit Mode, other scenes, libraries and instances: the sun meets what the user sees."""

import bpy

# isort: split
import bmesh
import numpy as np
import pytest
from blender_user import add_block, analyse_quickly, data_blocks, heat_map_values, look, made, press, settings
from shapes import box
from sunclad.addon.reading.scene import read_model_steps
from sunclad.addon.storage import freshness, stored
from sunclad.addon.workflow.scope import scope_steps
from sunclad.core import InputError
from sunclad.core.steps import finish


def read(*objects):
    return finish(read_model_steps(bpy.context, objects))


def select(*objects):
    for obj in bpy.context.scene.objects:
        obj.select_set(obj in objects)
    bpy.context.view_layer.objects.active = objects[0] if objects else None


def edit_side(obj, normal):
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="DESELECT")
    for face in bmesh.from_edit_mesh(obj.data).faces:
        if face.normal.dot(normal) > 0.9:
            face.select = True
    bmesh.update_edit_mesh(obj.data)


def analysed_m2(model):
    return model.face_area_m2[model.face_analysed].sum()


def studied():
    return sorted(stored.ANALYSIS.get(bpy.context.scene).objects)


@pytest.fixture
def pierced():
    """A block whose south wall of 12 x 5 m has two windows of 2 x 1 m, cut by a Boolean."""
    bpy.ops.mesh.primitive_cube_add(size=1, location=(-4, -3, 2), scale=(2, 0.4, 1))
    cutter = bpy.context.object
    cutter.display_type = "WIRE"
    cutter.modifiers.new("Row", "ARRAY").relative_offset_displace[0] = 1.5
    block = add_block()
    block.modifiers.new("Windows", "BOOLEAN").object = cutter
    return block, cutter


@pytest.mark.parametrize("shown_in_edit_mode", [False, True])
def test_edit_mode_has_the_wall_as_object_mode_does(pierced, shown_in_edit_mode):
    block, _ = pierced
    block.modifiers[0].show_in_editmode = shown_in_edit_mode
    whole, blocks = read(block).fingerprint(), data_blocks()
    edit_side(block, (0, -1, 0))
    model = read(block)
    assert model.fingerprint() == whole
    assert analysed_m2(model) == pytest.approx(60 - 2 * 2)
    assert (data_blocks(), len(bpy.data.scenes), block.mode) == (blocks, 1, "EDIT")
    assert block.modifiers[0].show_in_editmode == shown_in_edit_mode


def test_the_picked_wall_is_found_again_after_edit_mode_a_new_window_and_a_move(pierced, scene):
    block, cutter = pierced
    edit_side(block, (0, -1, 0))
    analyse_quickly()
    bpy.ops.object.mode_set(mode="OBJECT")
    look()
    assert not freshness.analysis_change(scene)
    cutter.modifiers[0].count = 3
    press.update()
    assert analysed_m2(stored.study(scene).model) == pytest.approx(60 - 3 * 2)
    block.location.y, cutter.location.y = 3, 0
    press.update()
    assert analysed_m2(stored.study(scene).model) == pytest.approx(60 - 3 * 2)
    assert stored.study(scene).model.picked_by_face


def test_looking_at_the_scene_in_edit_mode_is_not_taken_for_an_edit(pierced, scene):
    edit_side(pierced[0], (0, -1, 0))
    analyse_quickly()
    look()
    freshness.seen(scene).panels_due = False
    read(pierced[0])
    bpy.context.view_layer.update()
    assert not freshness.seen(scene).panels_due


@pytest.fixture
def street():
    """Two analysed houses and a shed that is context."""
    first, second, shed = (add_block(name, (4, 4, 3), (10 * at, 0)) for at, name in enumerate(("A", "B", "Shed")))
    select(first, second)
    analyse_quickly()
    return first, second, shed


def test_analyse_after_an_edit_keeps_the_other_buildings(street):
    first, _, shed = street
    select(first)
    first.location.y += 5
    press.analyse()
    assert studied() == ["A", "B"]
    press.analyse()
    assert studied() == ["A"]
    select(shed)
    shed.location.y += 5
    press.analyse()
    assert studied() == ["Shed"]


def test_a_user_who_edits_the_context_or_adds_a_building_keeps_the_study(street):
    def scope():
        return finish(scope_steps(bpy.context, by_hand=True))[1]

    first, _, shed = street
    select(shed)
    assert scope() == ["Shed"]
    first.location.y += 5
    assert scope() == ["Shed"]
    shed.location.y += 5
    assert scope() == ["A", "B"]
    select()
    assert scope() == ["A", "B"]
    add_block("C", at=(50, 0))
    assert scope() == ["A", "B", "C"]


def test_background_scenes_shade_as_far_as_they_show(add_mesh, scene):
    house = add_mesh(box())
    town, hills = bpy.data.scenes.new("Town"), bpy.data.scenes.new("Hills")
    add_mesh(box(at=(20, 0, 0)), "Neighbour", collection=town.collection)
    add_mesh(box(at=(40, 0, 0)), "Demolished", collection=town.collection).hide_viewport = True
    add_mesh(box(at=(60, 0, 0)), "Hill", collection=hills.collection)
    analyse_quickly()
    look()
    scene.background_set, town.background_set = town, hills
    assert read(house).object_names == ("Building", "Hill", "Neighbour")
    look()
    assert freshness.analysis_change(scene) == "The model"


@pytest.mark.parametrize("work", ["place_panels", "analyse", "clear", "month"])
def test_work_in_a_linked_copy_leaves_the_first_scene(designed, work):
    def results():
        return heat_map_values().tolist(), [(panel.name, panel.location[:]) for panel in made("panel")]

    before = results()
    bpy.ops.scene.new(type="LINK_COPY")
    settings().design.margin_m = 0.9
    if work == "month":
        settings().show.span = "month"
    else:
        select(bpy.data.objects["Block"])
        getattr(press, work)()
    assert len(made("heatmap")) == (work != "clear")
    bpy.context.window.scene = designed
    assert results() == before


def test_a_missing_library_is_named(add_mesh, tmp_path):
    add_mesh(box(), "Neighbour")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "street.blend"))
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    with bpy.data.libraries.load(str(tmp_path / "street.blend"), link=True) as (_, wanted):
        wanted.meshes = ["Neighbour"]
    bpy.context.scene.collection.objects.link(bpy.data.objects.new("Next door", wanted.meshes[0]))
    assert not read(add_mesh(box(at=(20, 0, 0)))).notes
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "house.blend"))
    (tmp_path / "street.blend").unlink()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "house.blend"))
    assert '"Neighbour" from "street.blend"' in read(bpy.data.objects["Building"]).notes[0]
    with pytest.raises(InputError, match=r"street\.blend"):
        read(bpy.data.objects["Next door"])


@pytest.mark.parametrize("how", ["VERTS", "FACES", "COLLECTION"])
def test_the_template_of_instances_casts_no_shade_of_its_own(add_mesh, scene, how):
    house, tree = add_mesh(box()), add_mesh(box((1, 1, 9), at=(0, -3, 0)), "Tree")
    if how == "COLLECTION":
        park = bpy.data.objects.new("Park", None)
        scene.collection.objects.link(park)
        park.instance_collection, tree.hide_render = bpy.data.collections.new("Trees"), True
        park.instance_collection.objects.link(tree)
    else:
        park = tree.parent = add_mesh([[(20, 0, 0), (30, 0, 0), (20, 10, 0)]], "Park")
    assert "Tree" in read(house).object_names
    park.instance_type = how
    assert np.isin(["Tree", "Park/Tree"], read(house).object_names).tolist() == [False, True]
