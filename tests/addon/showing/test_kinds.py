"""Seeing what Sunclad takes each face for, and correcting it."""

import bpy

# isort: split
import bmesh
import numpy as np
import pytest
from blender_user import add_block, analyse_quickly, data_blocks, look, made, press, settings, sidebar_text
from sunclad.addon.reading.scene import read_model_steps
from sunclad.addon.showing.kinds import KEY
from sunclad.addon.showing.materials import unlit
from sunclad.addon.storage import freshness
from sunclad.core.geometry.kinds import Kind
from sunclad.core.steps import finish


def labels_shown(normal):
    (heat_map,) = made("heatmap")
    label = {unlit(colour): label for colour, label in zip(KEY.colours, KEY.labels, strict=True)}
    faces = [face for face in heat_map.data.polygons if face.normal.dot(normal) > 0.9]
    return {label.get(heat_map.data.materials[face.material_index]) for face in faces}


def marks(obj):
    model = finish(read_model_steps(bpy.context, [obj]))
    return model.marked, model.face_normal


def select_south(obj):
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="DESELECT")
    for face in bmesh.from_edit_mesh(obj.data).faces:
        if face.normal.y < -0.9:
            face.select = True
    bmesh.update_edit_mesh(obj.data)


def test_the_view_colours_by_kind_and_follows_a_correction(scene):
    block = add_block()
    analyse_quickly()
    before = data_blocks()["objects"]
    settings().show.kinds = True
    assert (labels_shown((0, 0, 1)), labels_shown((0, -1, 0))) == ({"Roof"}, {"Wall"})
    overlay = next(area for area in bpy.context.screen.areas if area.type == "VIEW_3D").spaces.active.overlay
    assert overlay.show_retopology
    select_south(block)
    assert "Set the selected faces" in sidebar_text()
    look()
    assert not freshness.analysis_change(scene)
    press.set_kind(kind="OPENING")
    look()
    assert freshness.analysis_change(scene) == "The model"
    bpy.ops.object.mode_set(mode="OBJECT")
    press.update()
    assert (labels_shown((0, 1, 0)), labels_shown((0, -1, 0))) == ({"Wall"}, {"Opening"})
    settings().show.kinds = False
    assert labels_shown((0, 0, 1)) == {None}
    assert not overlay.show_retopology
    assert data_blocks()["objects"] == before


def test_a_faces_kind_survives_edits_modifiers_and_saving_until_it_is_taken_back(tmp_path):
    select_south(add_block())
    press.set_kind(kind="OTHER")
    bpy.ops.mesh.subdivide()
    bpy.ops.object.mode_set(mode="OBJECT")
    bpy.context.object.modifiers.new("", "ARRAY")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "marked.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "marked.blend"))
    block = bpy.context.object
    marked, normal = marks(block)
    assert marked.tolist() == np.where(normal[:, 1] < -0.9, Kind.OTHER, 0).tolist()
    assert np.count_nonzero(marked) == 8
    select_south(block)
    press.set_kind(kind="UNKNOWN")
    assert not marks(block)[0].any()


def test_an_objects_kind_leaves_faces_their_own():
    block = add_block()
    select_south(block)
    press.set_kind(kind="WALL")
    bpy.ops.object.mode_set(mode="OBJECT")
    press.set_kind(kind="GROUND")
    assert sorted(marks(block)[0]) == [Kind.WALL] + [Kind.GROUND] * 5
    press.set_kind(kind="UNKNOWN")
    assert sorted(marks(block)[0]) == [0] * 5 + [Kind.WALL]
    block.select_set(False)
    with pytest.raises(RuntimeError, match="Select an object"):
        press.set_kind(kind="ROOF")
