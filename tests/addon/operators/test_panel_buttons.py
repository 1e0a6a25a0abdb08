"""Sizing, demand, modules, variants and edits by hand."""

import bpy
import pytest
from blender_user import look, made, press, settings, sidebar_text, state
from sunclad.addon import inputs
from sunclad.addon.storage import stored
from sunclad.addon.workflow import results


def test_a_new_threshold_or_target_is_answered_at_once(designed, monkeypatch):
    press.place_panels()
    monkeypatch.setattr(results, "candidates_steps", None)  # no new layout, no ray
    group, count = settings().design, len(made("panel"))
    group.min_irradiation_kwh_m2_automatic, group.min_irradiation_kwh_m2 = False, 1500
    assert 0 < len(made("panel")) < count
    assert stored.design(designed).panels.irradiation_kwh_m2.min() >= 1500
    group.sizing, group.target_kwh = "target", 2000
    design = stored.design(designed)
    assert 2000 <= design.energy_kwh < 2000 + design.panels.energy_kwh.max()
    assert len(made("panel")) == design.panel_count
    assert "Out of date" not in sidebar_text()
    group.target_kwh = 1e6
    assert f"{1e6 - stored.design(designed).energy_kwh:,.0f} kWh short" in sidebar_text()


def test_the_lattakia_rule_from_floors_and_flats(designed):
    demand, group = settings().demand, settings().design
    demand.source, demand.floors, demand.flats, demand.flat_areas_m2[:2] = "flats", 2, 2, (90, 140)
    group.sizing = "moment"
    press.place_panels()
    assert stored.design(designed).moment.demand_kw == pytest.approx(2 * (1.413 + 1.699))
    assert "6.2 kW of demand" in sidebar_text()
    group.moment_hour = 2
    assert "too weak" in sidebar_text()


def test_an_hourly_demand_outlasts_its_file_and_its_weather(designed, tmp_path):
    path = tmp_path / "meter.csv"
    path.write_text("kWh\n" + "2\n" * 8760)
    press.open_demand(filepath=str(path))
    path.unlink()
    settings().site.weather = "ashrae"
    press.place_panels()
    design = stored.design(designed)
    assert stored.study(designed).weather.kind == "clear_sky"
    assert design.demand_kwh == pytest.approx(2 * 8760)
    assert design.self_consumed_kwh == pytest.approx(design.hourly_kwh.clip(max=2).sum())


def test_panels_deleted_by_hand_are_recomputed_and_not_put_back(designed):
    press.place_panels()
    before = stored.design(designed)
    bpy.data.objects.remove(made("panel")[0])
    look()
    assert "Panels were moved or deleted" in sidebar_text()
    settings().design.price_per_kwh = 0.2
    press.recompute()
    look()
    assert "Out of date" not in sidebar_text()
    assert stored.design(designed).energy_kwh == pytest.approx(
        before.energy_kwh - before.panels.energy_kwh[0], rel=0.005
    )
    settings().design.price_per_kwh = 0.3
    assert len(made("panel")) == before.panel_count - 1
    made("panel")[0].location.z += 0.2
    look()
    assert "Panels were moved or deleted" in sidebar_text()


def test_own_modules_are_added_changed_and_deleted(scene):
    press.add_module(name="Slate 60W", length_m=1, width_m=0.4, power_w=60)
    press.edit_module(power_w=70)
    module = inputs.design_settings(scene).module
    assert (module.name, module.area_m2, module.power_w) == ("Slate 60W", 0.4, 70)
    before = state()
    with pytest.raises(RuntimeError, match="already a module"):
        press.add_module(name="cncb 250w")
    with pytest.raises(RuntimeError, match="efficient, which no module is"):
        press.edit_module(power_w=700)
    assert state() == before
    press.delete_module()
    assert (settings().design.module, stored.own_modules(scene)) == ("Standard 430W", ())


def test_a_pan_file_becomes_the_chosen_module(scene, data):
    press.open_module(filepath=str(data("published/ET-M772BH550GL.PAN")))
    assert inputs.design_settings(scene).module.power_w == 550


def test_a_variant_brings_back_its_panels_settings_and_module(designed):
    press.add_module(name="Slate 60W", length_m=1, width_m=0.4, power_w=60)
    settings().design.sizing, settings().design.target_kwh = "target", 1000
    press.place_panels()
    press.keep_variant(variant="Slates")
    count = len(made("panel"))
    press.delete_module()
    settings().design.sizing = "all"
    press.place_panels()
    press.keep_variant()
    with pytest.raises(RuntimeError, match="already a variant"):
        press.keep_variant(variant="Slates")
    press.show_variant(variant="Slates")
    look()
    assert (len(made("panel")), settings().design.module, settings().design.sizing) == (count, "Slate 60W", "target")
    assert "Out of date" not in sidebar_text()
    press.delete_variant(variant="Slates")
    assert [each.name for each in stored.compared(designed)] == ["Variant 1"]


def test_a_variant_of_an_earlier_model_shows_as_out_of_date(designed):
    press.keep_variant(variant="Old")
    count = len(made("panel"))
    bpy.ops.mesh.primitive_plane_add(size=4, location=(30, 0, 3))
    press.analyse()  # one facade, where the variant knows six
    press.show_variant(variant="Old")
    assert len(made("panel")) == count
    assert "Out of date. The analysis has changed" in sidebar_text()
