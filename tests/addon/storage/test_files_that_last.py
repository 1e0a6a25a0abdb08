"""Results through saving, undo, edits, interruptions and the add-on's absence."""

import io
import json
import zipfile

import bpy
import numpy as np
import pytest
import sunclad
from blender_user import add_block, data_blocks, heat_map_values, look, made, press, settings, sidebar_text, state
from sunclad.addon.operators.analysis import SUNCLAD_OT_update
from sunclad.addon.storage import freshness, stored
from sunclad.addon.storage.schema import SCHEMA
from sunclad.addon.workflow import results, runner
from sunclad.core.steps import finish


def reopen(path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    bpy.ops.wm.open_mainfile(filepath=str(path))
    return bpy.context.scene


def handlers():
    lists = {name: getattr(bpy.app.handlers, name) for name in dir(bpy.app.handlers)}
    return [
        each for found in lists.values() if isinstance(found, list) for each in found if "sunclad" in each.__module__
    ]


def block():
    return bpy.data.objects["Block"]


def test_a_reopened_file_is_up_to_date_and_gives_the_same_numbers_again(designed):
    look()
    assert "Out of date" not in sidebar_text()
    before = state()
    press.update()
    press.place_panels()
    assert state() == before  # the stored bytes too: their tokens are checksums


def test_without_the_add_on_the_results_show_and_survive_saving(designed, tmp_path):
    energy, values, count = stored.design(designed).energy_kwh, heat_map_values(), len(made("panel"))
    settings().design.price_per_kwh, registered = 0.25, handlers()
    sunclad.unregister()
    try:
        assert not handlers()
        assert not [name for name in dir(bpy.types) if name.lower().startswith("sunclad")]
        reopen(tmp_path / "once.blend")
        scene = reopen(tmp_path / "twice.blend")
        assert not hasattr(scene, "sunclad")
        assert (heat_map_values() == values).all()
        assert sum(panel.visible_get() for panel in made("panel")) == count
    finally:
        sunclad.register()
    assert handlers() == registered
    assert (stored.design(scene).energy_kwh, settings().design.price_per_kwh) == (energy, 0.25)


def test_undo_and_redo_carry_the_figures_with_the_objects(designed):
    def now():
        design = stored.design(bpy.context.scene)
        return state(), design and design.panel_count, sidebar_text()

    history = []
    settings().design.sizing, settings().design.target_kwh = "target", 2000
    for action in (look, press.place_panels, press.clear_panels, press.clear):
        action()
        bpy.ops.ed.undo_push()
        history.append(now())
    for expected in history[-2::-1]:
        bpy.ops.ed.undo()
        results.forget()
        assert now() == expected
    for expected in history[1:]:
        bpy.ops.ed.redo()
        assert now() == expected


def test_clear_leaves_only_the_users_things(designed):
    settings().show.span, settings().show.sun_path = "hour", True
    press.clear()
    left = {kind: names for kind, names in data_blocks().items() if names}
    assert left == {"objects": ["Block"], "meshes": ["Cube"], "texts": [".Sunclad weather"]}


def test_a_copy_of_the_scene_keeps_its_figures_when_the_first_is_cleared(designed):
    energy = stored.design(designed).energy_kwh
    bpy.ops.scene.new(type="FULL_COPY")
    copy = bpy.context.scene
    bpy.context.window.scene = designed
    press.clear()
    results.forget()
    assert stored.design(copy).energy_kwh == energy


@pytest.mark.parametrize(
    ("edit", "change"),
    [
        (lambda: block().select_set(False), ""),
        (lambda: bpy.ops.object.camera_add(), ""),
        (lambda: setattr(settings().show, "span", "hour"), ""),
        (lambda: setattr(block().location, "x", 1), "The model"),
        (lambda: block().modifiers.new("", "BEVEL"), "The model"),
        (lambda: block().hide_set(True), "The model"),
        (lambda: add_block("Neighbour", at=(0, -10)), "The model"),
        (lambda: setattr(bpy.context.scene.unit_settings, "scale_length", 0.3048), "The model"),
        (lambda: setattr(settings().site, "weather", "ashrae"), "The site or weather"),
        (lambda: setattr(settings().analysis, "north_deg", 10), "A setting"),
    ],
)
def test_only_what_changes_the_sunlight_puts_a_result_out_of_date(designed, edit, change):
    look()
    edit()
    look()
    assert freshness.analysis_change(designed) == freshness.design_change(designed) == change
    assert (f"Out of date. {change} has changed" in sidebar_text()) == bool(change)


def test_update_keeps_the_faces_chosen_in_edit_mode(designed):
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="DESELECT")
    bpy.ops.object.mode_set(mode="OBJECT")
    next(face for face in block().data.polygons if face.normal.z > 0.9).select = True
    bpy.ops.object.mode_set(mode="EDIT")
    press.analyse()
    bpy.ops.object.mode_set(mode="OBJECT")
    look()
    assert not freshness.analysis_change(designed)
    add_block("Annex", at=(0, -10))
    press.update()
    assert stored.study(designed).cells.area_m2.sum() == pytest.approx(12 * 6)


def test_deleting_the_heat_map_or_the_building_breaks_nothing(designed):
    values, blocks = heat_map_values(), data_blocks()
    bpy.data.objects.remove(made("heatmap")[0])
    settings().show.per_face = True
    settings().show.per_face = False
    assert "Bring Back the Heat Map" in sidebar_text()
    press.show_heat_map()
    assert (heat_map_values() == values).all()
    assert data_blocks() == blocks

    bpy.data.objects.remove(block())
    before = state()
    with pytest.raises(RuntimeError, match="The analysed building is gone"):
        press.place_panels()
    assert state() == before
    assert "Out of date" in sidebar_text()


@pytest.mark.parametrize("button", ["analyse", "place_panels", "recompute"])
def test_work_changes_nothing_before_its_last_step(designed, monkeypatch, button):
    settings().analysis.north_deg = 45
    before, between_steps = state(), []
    monkeypatch.setattr(runner, "finish", lambda steps: finish(steps, lambda done: between_steps.append(state())))
    getattr(press, button)()
    assert len(between_steps) > 5
    assert all(each == before for each in between_steps)
    assert state() != before


@pytest.mark.parametrize("interruption", ["stop", "undo", "open", "disable"])
def test_an_interrupted_run_ends_and_keeps_the_last_result(designed, designed_file, interruption):
    settings().analysis.north_deg = 45
    bpy.ops.ed.undo_push()
    bpy.ops.ed.undo_push()
    before, steps = state(), SUNCLAD_OT_update.steps(None, bpy.context)
    timer = bpy.context.window_manager.event_timer_add(1, window=bpy.context.window)
    runner.current = runner.Run("sunclad.analyse", "Analysing", steps, designed, timer)
    next(steps)
    assert "Analysing 0%" in sidebar_text()
    assert not press.clear.poll()
    assert press.analyse() == {"CANCELLED"}
    {
        "stop": press.stop,
        "undo": bpy.ops.ed.undo,
        "open": lambda: bpy.ops.wm.open_mainfile(filepath=str(designed_file)),
        "disable": lambda: (sunclad.unregister(), sunclad.register()),
    }[interruption]()
    assert (runner.current, steps.gi_frame, state()) == (None, None, before)


def newer_bytes():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("manifest.json", json.dumps({"format": SCHEMA.format + 1}))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [(newer_bytes(), "newer Sunclad"), (b"PK half a file", "damaged"), (7, "damaged")],
    ids=["newer", "cut", "number"],
)
def test_unreadable_data_is_refused_and_left_intact(designed, tmp_path, data, message):
    del designed["sunclad_store"]["analysis"]["data"]
    designed["sunclad_store"]["analysis"]["data"] = data
    scene = reopen(tmp_path / "odd.blend")
    assert message in sidebar_text()
    with pytest.raises(RuntimeError, match=message):
        press.analyse()
    assert len(made("panel"))
    assert reopen(tmp_path / "odd.blend")["sunclad_store"]["analysis"]["data"] == data
    press.discard()
    scene = bpy.context.scene
    assert press.analyse.poll()
    assert stored.WEATHER.get(scene).site.name == "Testville"


def test_results_made_outside_the_sidebar_reopen_live(designed, tmp_path):
    settings().demand.source, settings().design.gap_m, settings().analysis.north_deg = "flats", 0.3, 12.3
    press.place_panels()
    study, design = stored.study(designed), stored.design(designed)
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    results.keep(bpy.context.scene, study, design, [add_block()], design.demand, flats=(4, (100, 100), 6))
    scene = reopen(tmp_path / "result.blend")
    look()
    assert "Out of date" not in sidebar_text()
    press.place_panels()
    assert np.array_equal(stored.design(scene).hourly_kwh, design.hourly_kwh)
