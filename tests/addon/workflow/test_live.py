"""Live update's steps, taken as the window's timer takes them."""

import bpy
import numpy as np
import pytest
from blender_user import add_block, heat_map_values, made, press, settings, sidebar_text, state
from sunclad.addon.reading.panels import read_back
from sunclad.addon.showing import draft, legend_overlay
from sunclad.addon.storage import freshness, stored
from sunclad.addon.workflow import edits, live
from sunclad.core.steps import finish


@pytest.fixture
def block(designed):
    settings().show.live = True
    follow()
    return bpy.data.objects["Block"]


def follow():
    finish(live.steps(bpy.context))
    assert draft.of(bpy.context.scene) is None


def until_first_look():
    run = live.steps(bpy.context)
    assert any("first look" in legend_overlay.on_screen(bpy.context.scene).caveat for _ in run)
    return run


def shown(role):
    return [each for each in made(role) if each.visible_get()]


def test_the_heat_map_and_the_panels_follow_a_move(block):
    scene, values, centres = bpy.context.scene, heat_map_values(), read_back(bpy.context.scene)[0]
    block.location.x += 20
    follow()
    assert not freshness.design_change(scene)
    assert heat_map_values() == pytest.approx(values, rel=0.01, abs=1)
    assert read_back(scene)[0].mean(axis=0) == pytest.approx(centres.mean(axis=0) + np.array([20, 0, 0]), abs=0.01)
    assert shown("heatmap") and len(shown("panel")) == len(centres)


def test_a_first_look_is_drawn_but_never_stored(block):
    before, values = state(), heat_map_values()
    block.location.x += 20
    run = until_first_look()
    assert draft.of(bpy.context.scene).corners[:, 0].min() == pytest.approx(14, abs=0.05)
    assert not shown("heatmap") and not shown("panel")
    assert state() == before and (heat_map_values() == values).all()
    assert "out of date" in freshness.note(bpy.context.scene)
    run.close()
    block.location.x -= 20
    follow()
    assert state() == before and shown("heatmap") and shown("panel")


def test_results_leave_a_building_as_it_moves_but_not_as_it_is_clicked(block):
    scene = bpy.context.scene
    live.notice(scene, [block], by_tool=False, panels_too=False)
    assert shown("heatmap") and shown("panel")
    block.location.z += 1
    bpy.context.view_layer.update()
    live.notice(scene, [block], by_tool=False, panels_too=False)
    assert not shown("heatmap") and not shown("panel") and not len(draft.of(scene).corners)
    live.give_up(scene)
    assert shown("heatmap") and shown("panel")


def test_a_neighbours_shade_leaves_the_panels_standing_meanwhile(block):
    energy = stored.design(bpy.context.scene).energy_kwh
    add_block("Neighbour", (30, 4, 20), (0, -9))
    run = until_first_look()
    assert shown("panel")
    finish(run)
    assert stored.design(bpy.context.scene).energy_kwh < 0.8 * energy
    assert stored.ANALYSIS.get(bpy.context.scene).objects == ("Block",)


def test_a_deleted_building_takes_its_results_out_of_sight(block):
    tokens = state()[1]
    bpy.data.objects.remove(block)
    follow()
    assert not shown("heatmap") and not shown("panel") and state()[1] == tokens
    assert "gone, hidden or renamed" in sidebar_text()


def test_panels_edited_by_hand_are_never_replaced(block):
    bpy.data.objects.remove(made("panel")[0])
    follow()
    centres = read_back(bpy.context.scene)[0]
    block.scale.z = 0.5
    follow()
    assert not freshness.analysis_change(bpy.context.scene)
    assert (read_back(bpy.context.scene)[0] == centres).all() and not shown("panel")
    press.recompute()
    follow()
    assert len(shown("panel")) == len(centres)


def test_undo_takes_back_the_edit_and_what_followed_it(block):
    before = state()
    bpy.ops.ed.undo_push(message="Opened")
    for _ in range(2):  # two steps alike in all of Sunclad's blocks, which Blender would not read again
        bpy.ops.ed.undo_push(message="Click")
    block.location.x += 20
    bpy.context.view_layer.update()
    bpy.ops.ed.undo_push(message="Move")
    follow()
    bpy.ops.ed.undo()
    assert bpy.data.objects["Block"].location.x == 0 and state() == before
    assert shown("heatmap") and not freshness.design_change(bpy.context.scene)
    assert bpy.context.preferences.edit.use_global_undo


def test_a_setting_changed_meanwhile_starts_the_run_anew(block):
    block.location.x += 20
    bpy.context.view_layer.update()
    assert edits._look() is not None
    settings().analysis.grid_m = 3
    bpy.context.scene.update_tag()
    bpy.context.view_layer.update()
    grids = set()
    while edits._look() is not None or freshness.design_change(bpy.context.scene):
        grids.add(stored.study(bpy.context.scene).cells.grid_m * (not freshness.analysis_change(bpy.context.scene)))
    assert grids - {0} == {3}
