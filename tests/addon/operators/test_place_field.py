"""The sidebar's search field, and the weather and time zone that follow from it."""

import bpy
import pytest
from blender_user import press, sidebar_text
from sunclad.addon import inputs
from sunclad.addon.storage import freshness, stored
from sunclad.addon.workflow import first_use

WALL = [[(0, 0, 0), (2, 0, 0), (2, 0, 2), (0, 0, 2)]]


def test_a_town_gives_site_zone_and_climate(scene, add_mesh):
    add_mesh(WALL)
    scene.sunclad.site.place = "madrid"
    assert scene.sunclad.site.place == "Madrid, Spain"
    assert "Typical climate, UTC+1" in sidebar_text()
    press.analyse()
    weather = stored.study(scene).weather
    assert (weather.kind, weather.site.name, weather.site.utc_offset_hours) == ("climate", "Madrid, Spain", 1)
    assert "kWh/m² a year ±10%" in sidebar_text()
    scene.sunclad.site.place = "Oslo"
    assert freshness.analysis_change(scene)


def test_coordinates_in_the_field_give_the_climate_too_and_drop_the_name(scene):
    site = scene.sunclad.site
    site.place = "Cordoba"
    assert site.other_places.startswith("Córdoba, Spain")
    site.place = "42°53'N 8°33'W"
    assert (inputs.weather(scene).kind, inputs.site(scene).name) == ("climate", "")
    assert "Near Santiago de Compostela, Spain Typical climate, UTC+1" in sidebar_text() and not site.other_places


@pytest.mark.parametrize(("text", "said"), [("Lyonn", "Lyon, France"), ("45, -30", "open sea"), ("95, 9", "95")])
def test_a_place_that_will_not_do_holds_up_the_analysis(scene, add_mesh, text, said):
    add_mesh(WALL)
    scene.sunclad.site.place = text
    assert said in sidebar_text()
    with pytest.raises(RuntimeError, match=said):
        press.analyse()


def test_a_suggestion_is_taken_with_a_click(scene):
    scene.sunclad.site.place = "Lyonn"
    press.choose_place(place=scene.sunclad.site.other_places.splitlines()[0])
    assert inputs.site(scene).name == "Lyon, France" and "Not found" not in sidebar_text()


def test_emptying_the_field_goes_back_to_the_last_site(scene):
    for text in ("Lyon", "Lyonn", ""):
        scene.sunclad.site.place = text
    assert inputs.site(scene).name == scene.sunclad.site.place == "Lyon, France"


def test_a_weather_that_the_user_chose_stays(scene):
    scene.sunclad.site.first_weather = "ashrae"
    scene.sunclad.site.place = "Madrid"
    weather = inputs.weather(scene)
    assert (weather.kind, weather.site.utc_offset_hours) == ("clear_sky", 1)


def test_a_script_keeps_the_clear_sky_and_the_guess_with_a_note(scene):
    scene.sunclad.site.coordinates = "40.4, -3.7"
    weather = inputs.weather(scene)
    assert (weather.kind, weather.site.utc_offset_hours) == ("clear_sky", 0)
    assert "keeps UTC+1" in weather.notes[0]
    first_use.recommend(scene)
    assert (inputs.weather(scene).kind, inputs.site(scene).utc_offset_hours) == ("climate", 1)


def test_a_scene_saved_with_only_a_town_is_still_unused(scene, tmp_path):
    scene.sunclad.site.place = "Lyon"
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert first_use.is_unused(bpy.context.scene) and bpy.context.scene.sunclad.site.place == "Lyon, France"
