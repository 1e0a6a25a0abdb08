"""Notes in the sidebar, and selecting what they are about."""

import bpy
import pytest

# isort: split
import bmesh
from blender_user import add_block, analyse_quickly, look, press, settings, sidebar_items, sidebar_text
from sunclad.addon.storage import freshness, stored


def flip_towards(obj, *direction):
    mesh = bmesh.new()
    mesh.from_mesh(obj.data)
    next(face for face in mesh.faces if face.normal.dot(direction) > 0.9).normal_flip()
    mesh.to_mesh(obj.data)


def note_with(result, phrase):
    return next(note for note in result.notes if phrase in note)


def selected_centres(obj):
    faces = bmesh.from_edit_mesh(obj.data).faces
    return [tuple(round(x, 3) for x in obj.matrix_world @ each.calc_center_median()) for each in faces if each.select]


@pytest.fixture
def street(scene):
    """Two analysed blocks. The first has its east wall flipped, and the second is the active one."""
    hall, shed = add_block("IfcWall/Hall"), add_block("Shed", at=(40, 0))
    flip_towards(hall, 1, 0, 0)
    hall.select_set(True)
    analyse_quickly()
    return hall, shed, note_with(stored.study(scene), "Flipped")


def test_a_note_selects_its_objects_and_then_its_faces_after_reopening(street, tmp_path):
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "street.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "street.blend"))
    hall, note = bpy.data.objects["IfcWall/Hall"], street[2]
    assert type(note) is str
    assert sum("select_noted" in item.get("operator", "") for item in sidebar_items()) == 1
    press.select_noted(note=note)
    assert bpy.context.selected_objects == [hall] == [bpy.context.active_object]
    bpy.ops.object.mode_set(mode="EDIT")
    press.select_noted(note=note)
    assert selected_centres(hall) == [(6, 0, 2.5)]
    bpy.ops.object.mode_set(mode="OBJECT")
    look()
    assert not freshness.analysis_change(bpy.context.scene)


def test_faces_that_a_modifier_renumbers_are_found_by_their_place(scene):
    hall = add_block()
    flip_towards(hall, 0, 1, 0)
    hall.modifiers.new("Triangles", "TRIANGULATE")
    analyse_quickly()
    bpy.ops.object.mode_set(mode="EDIT")
    press.select_noted(note=note_with(stored.study(scene), "Flipped"))
    assert selected_centres(hall) == [(0, 3, 2.5)]


def test_faces_out_of_reach_are_refused_and_the_selection_stays(street):
    hall, shed, note = street
    hall.select_set(False)
    bpy.ops.object.mode_set(mode="EDIT")
    with pytest.raises(RuntimeError, match="in other objects"):
        press.select_noted(note=note)
    assert len(selected_centres(shed)) == 6
    bpy.ops.object.mode_set(mode="OBJECT")
    hall.hide_set(True)
    with pytest.raises(RuntimeError, match="gone, hidden or renamed"):
        press.select_noted(note=note)
    with pytest.raises(RuntimeError, match="No note of this text"):
        press.select_noted(note="Anything")
    assert bpy.context.selected_objects == [shed]


def test_a_note_on_bare_facades_selects_them(scene):
    hall = add_block()
    analyse_quickly()
    settings().design.roof_setback_m_automatic, settings().design.roof_setback_m = False, 2.9
    press.place_panels()
    bpy.ops.object.mode_set(mode="EDIT")
    press.select_noted(note=note_with(stored.design(scene), "Sunny but without"))
    assert selected_centres(hall) == [(0, 0, 5)]


def test_only_what_matters_is_in_view_and_that_is_short(scene):
    flip_towards(add_block(size=(0.12, 0.06, 0.05)), 1, 0, 0)
    press.analyse()
    in_view = [item["draw_string"] for item in sidebar_items(True) if "read_note" in item.get("operator", "")]
    assert in_view == ["Check the model's units"]
    assert "Flipped faces are put right" in sidebar_text()
    assert "millimetres" not in sidebar_text()
