import bpy
import pytest
from sunclad.addon.workflow import first_use


@pytest.fixture(autouse=True)
def choices(monkeypatch):
    monkeypatch.setattr(first_use, "RECOMMENDED", {"design": {"gap_m": 0.5, "margin_m": 0.5}})


def test_a_value_of_the_users_stays_even_if_it_is_the_default(scene):
    design = scene.sunclad.design
    design.gap_m = default = design.gap_m
    first_use.recommend(scene)
    assert (design.gap_m, design.margin_m) == (default, 0.5)


@pytest.mark.parametrize("how", ["EXEC_DEFAULT", "INVOKE_DEFAULT"])
def test_a_script_keeps_the_defaults(scene, add_mesh, how):
    add_mesh([[(0, 0, 0), (2, 0, 0), (2, 0, 2), (0, 0, 2)]])
    assert bpy.ops.sunclad.analyse(how) == {"FINISHED"}
    assert not scene.sunclad.design.is_property_set("margin_m")


@pytest.mark.parametrize("has_settings", [False, True])
def test_a_stored_scene_is_used_if_it_has_any_setting(scene, tmp_path, has_settings):
    assert scene.sunclad.site.coordinates == "" and not scene.sunclad.facades
    if has_settings:
        scene.sunclad.site.latitude = 10
    assert first_use.is_unused(scene)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert first_use.is_unused(bpy.context.scene) != has_settings


def test_a_scene_that_a_script_analysed_is_used(scene, add_mesh):
    add_mesh([[(0, 0, 0), (2, 0, 0), (2, 0, 2), (0, 0, 2)]])
    bpy.ops.sunclad.analyse()
    assert not first_use.is_unused(scene)
