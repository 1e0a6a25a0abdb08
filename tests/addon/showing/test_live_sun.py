"""Periods, hours, picking and charts: all that looks at a result without casting a ray."""

import csv

import bpy
import numpy as np
import pytest
from blender_user import analyse_quickly, data_blocks, heat_map_values, made, press, settings, sidebar_text
from mathutils import Vector
from sunclad.addon.operators.analysis import pick
from sunclad.addon.showing import charts
from sunclad.addon.storage import stored


def on_face(normal):
    """The heat map's mean on the side of the block that faces this way."""
    (heat_map,) = made("heatmap")
    return heat_map_values()[[face.normal.dot(normal) > 0.9 for face in heat_map.data.polygons]].mean()


def facade(name):
    return next(item for item in settings().facades if item.name == name)


EAST, WEST, SOUTH, NORTH, UP = (1, 0, 0), (-1, 0, 0), (0, -1, 0), (0, 1, 0), (0, 0, 1)


def test_months_and_date_ranges_add_up_to_the_year(designed):
    show, year, total = settings().show, heat_map_values(), 0
    show.span = "month"
    for month in range(1, 13):
        show.month = str(month)
        total += heat_map_values()
    assert total == pytest.approx(year, rel=1e-3, abs=0.01)
    show.span, show.month, show.day, show.last_month, show.last_day = "dates", "3", 21, "9", 21
    summer = heat_map_values()
    show.month, show.day, show.last_month, show.last_day = "9", 22, "3", 20
    assert summer + heat_map_values() == pytest.approx(year, rel=1e-3, abs=0.01)


def test_the_heat_map_and_the_lamp_follow_the_hour(designed):
    show, blocks = settings().show, data_blocks()
    show.span = "hour"
    for show.hour, lit, dark in ((8, EAST, WEST), (16, WEST, EAST)):
        assert on_face(lit) > 3 * on_face(dark)
        (lamp,) = made("sun_lamp")
        assert (lamp.rotation_euler.to_matrix() @ Vector(UP)).dot(lit) > 0.5
    show.hour = 1
    assert not heat_map_values().any()
    show.sun_path = True
    assert made("sun_path")
    show.span, show.sun_path = "year", False
    assert data_blocks() == blocks


def test_the_timeline_runs_from_sunrise_to_sunset(designed):
    show = settings().show
    show.span, show.follow_timeline = "hour", True
    designed.frame_set(designed.frame_start)
    assert show.hour == pytest.approx(4.5, abs=0.5)  # the sun rises at 4:23 there on 21 June
    designed.frame_set(200)
    assert on_face(WEST) > 3 * on_face(EAST)


def test_a_keyframed_hour_moves_the_sun(designed):
    show = settings().show
    show.span = "hour"
    for frame, show.hour in ((1, 8), (10, 16)):
        show.keyframe_insert("hour", frame=frame)
    for frame, lit, dark in ((1, EAST, WEST), (10, WEST, EAST)):
        designed.frame_set(frame)
        assert on_face(lit) > 3 * on_face(dark)


def test_other_quantities(designed):
    show = settings().show
    show.quantity = "sky_view"
    assert (on_face(UP), on_face(SOUTH)) == pytest.approx((100, 50), abs=1)
    show.quantity = "sun_hours"
    assert on_face(UP) == pytest.approx(8760 / 2, rel=0.03)
    show.quantity, show.span, show.month = "useful", "month", "1"
    assert on_face(SOUTH) > 0
    show.month = "7"
    assert on_face(SOUTH) < 0


def test_a_locked_legend_keeps_its_range(designed):
    show = settings().show
    high = show.high
    assert heat_map_values().max() <= high < 1.5 * heat_map_values().max()
    show.lock_range, show.span = True, "month"
    assert show.high == high
    show.lock_range = False
    assert show.high < high / 4


def test_a_day_that_does_not_exist_is_named(designed):
    show = settings().show
    show.span, show.day = "hour", 30
    before = heat_map_values()
    show.day = 31
    assert "June has no day 31" in sidebar_text()
    assert (heat_map_values() == before).all()


def test_a_picked_face_shows_its_figures_and_its_day(designed):
    assert not pick(designed, Vector((50, 0, 20)), Vector(WEST))
    assert pick(designed, Vector((50, 0.3, 2.2)), Vector(WEST))
    assert "East wall Azimuth 90° Tilt 90° Area 30.0 m²" in sidebar_text()
    chart = charts.chart(designed)
    (line,) = chart.lines
    assert chart.x[line.values.argmax()] < 10
    assert line.values.sum() * 365 / 1000 == pytest.approx(on_face(EAST), rel=0.01)


def test_names_are_unique_and_outlast_a_new_analysis(designed, tmp_path):
    facade("South wall").name = "Street front"
    facade("North wall").name = "street front"
    facade("East wall").name = " "
    facade("Roof").charted = False
    settings().analysis.north_deg = 90
    analyse_quickly()
    # With north to the right, the former east wall faces north and the west wall south.
    names = {"Street front", "street front (2)", "North wall", "South wall"}
    assert {item.name for item in settings().facades} == {*names, "Roof"}
    settings().show.chart = "facades"
    assert {line.name for line in charts.chart(designed).lines} == names
    press.export_curves(filepath=str(tmp_path / "curves"))
    assert "Street front" in (tmp_path / "curves.csv").read_text().splitlines()[0]


def test_measurements_give_the_relative_error_without_their_file(designed, tmp_path):
    study = stored.study(designed)
    (modelled,) = study.facade_hourly_w_m2(np.array([facade("South wall").index]))
    path = tmp_path / "pyranometer.csv"
    path.write_text("South wall\n" + "\n".join(f"{value / 1.1:.3f}" for value in modelled))
    press.open_measured(filepath=str(path))
    path.unlink()
    assert "South wall: off by +10.0% in all" in sidebar_text()
    assert "South wall, measured" in [line.name for line in charts.chart(designed).lines]


def test_the_report_and_tables_are_written(designed, tmp_path):
    settings().title = "Harbour Flats"
    facade("South wall").name = "Street front"
    settings().design.gap_m = 0.5
    press.report(filepath=str(tmp_path / "client"))
    page = (tmp_path / "client.html").read_text()
    assert all(text in page for text in ("Harbour Flats", "Street front", "These figures are out of date"))
    press.export_panels(filepath=str(tmp_path / "panels.csv"))
    with (tmp_path / "panels.csv").open() as file:
        assert len(list(csv.DictReader(file))) == len(made("panel"))
    press.export_hourly(filepath=str(tmp_path / "hourly.csv"))
    assert (tmp_path / "hourly.csv").read_text().count(",") > 6 * 8760
    with pytest.raises(RuntimeError, match="cannot be written"):
        press.export_panels(filepath=str(tmp_path / "panels.csv" / "inside.csv"))


def test_the_best_turn_is_applied_and_undone(designed):
    # Turned to run north to south, the long walls take the summer's morning and evening sun.
    bpy.data.objects["Block"].rotation_euler.z = np.pi / 2
    with pytest.raises(RuntimeError, match="out of date"):
        press.turn()
    press.update()
    press.advise()
    press.turn()
    assert "Two main facades Facing 180°, 0°" in sidebar_text()
    assert len(charts.chart(designed).x) == 25
    bpy.ops.ed.undo_push()
    press.apply_turn()
    bpy.ops.ed.undo_push()
    along = bpy.data.objects["Block"].matrix_world.col[0].to_3d().normalized()
    assert abs(along.x) > 0.96
    assert stored.study(bpy.context.scene).model.vertices[:, 0].max() > 5.9
    bpy.ops.ed.undo()
    assert bpy.data.objects["Block"].rotation_euler.z == pytest.approx(np.pi / 2)
    assert stored.turn(bpy.context.scene)
