"""Many panels as one object."""

import bpy
import numpy as np
import pytest
from blender_user import data_blocks, made, press, settings
from designs import design_of, study_of
from mathutils import Euler
from shapes import box
from sunclad.addon.reading.panels import read_back
from sunclad.addon.showing import panels
from sunclad.addon.storage import freshness, stored


@pytest.fixture(autouse=True)
def few_are_many(monkeypatch):
    monkeypatch.setattr(panels, "MOST_OBJECTS", 8)


def drawn():
    """The corners of every panel that Blender draws, sorted along each axis."""
    corners = [
        np.array([(each.matrix_world @ vertex.co)[:] for vertex in each.object.data.vertices[:4]]).reshape(-1, 3)
        for each in bpy.context.evaluated_depsgraph_get().object_instances
        if each.object.type == "MESH" and each.object.original.get("sunclad_role", "").startswith("panel")
    ]
    return np.sort(np.concatenate(corners), axis=0)


@pytest.mark.parametrize(("unit_m", "at"), [(1, (0, 0, 0)), (0.3048, (4.5e6, 6e6, 0))])
def test_instances_stand_where_objects_would(scene, unit_m, at):
    scene.unit_settings.scale_length = unit_m
    study = study_of(box(at=at), grid_m=2)
    design, empty = design_of(study, roof_mounting="racks"), data_blocks()
    panels.place(scene, study, design)
    assert len(made("panel")) == design.panel_count
    as_objects = drawn()
    settings().show.instances = True
    panels.place(scene, study, design)
    assert len(made("panel")) == 1 and drawn() == pytest.approx(as_objects, rel=3e-7, abs=1e-4)
    assert read_back(scene)[0] == pytest.approx(design.panels.centre, abs=1e-4)
    assert freshness.panels_match(scene, design)
    press.make_real()
    assert len(made("panel")) == design.panel_count
    assert read_back(scene)[0] == pytest.approx(design.panels.centre, abs=1e-4)
    settings().show.instances = True
    for _ in range(2):
        panels.place(scene, study, design)
    panels.clear(scene)
    assert data_blocks() == empty


def test_euler_angles_are_blenders():
    angles = np.random.default_rng(1).uniform(-3, 3, (40, 3))
    angles[:10, 1] = np.pi / 2
    axes = np.array([Euler(each).to_matrix() for each in angles], float)
    assert np.array([Euler(each).to_matrix() for each in panels._euler_angles(axes)]) == pytest.approx(axes, abs=1e-5)


def test_instances_can_be_moved_thinned_out_and_recomputed(designed):
    settings().show.instances = True
    press.place_panels()
    (holder,), before = made("panel"), stored.design(designed).panels
    holder.location.z, holder.rotation_euler.z = 10, np.pi
    bpy.context.view_layer.objects.active = holder
    bpy.ops.object.select_all(action="DESELECT")
    for vertex in holder.data.vertices:
        vertex.select = vertex.index == 0
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.delete(type="VERT")
    expected = np.sort(before.centre[1:] * (-1, -1, 1) + (0, 0, 10), axis=0)
    assert np.sort(read_back(designed)[0], axis=0) == pytest.approx(expected, abs=1e-4)
    bpy.ops.object.mode_set(mode="OBJECT")
    press.recompute()
    press.make_real()
    assert len(made("panel")) == len(before) - 1 and freshness.panels_match(designed, stored.design(designed))
