"""From no prices to a client report with money in it."""

import base64

import bpy
import pytest
from blender_user import press, settings, sidebar_text
from sunclad.addon import inputs
from sunclad.addon.operators import outputs
from sunclad.addon.storage import stored


def client_report(tmp_path, render=False):
    press.client_report(filepath=str(tmp_path / "client.html"), render=render)
    return (tmp_path / "client.html").read_text("utf-8")


def test_example_prices_come_on_request_and_give_way_to_the_users(designed, tmp_path):
    assert "no prices have been entered" in client_report(tmp_path)
    press.place_panels()
    settings().design.price_per_kwh = 0.31
    press.use_example_prices()
    design = stored.design(designed)
    assert (design.settings.price_per_kwh, design.cost) == (0.31, pytest.approx(1400 * design.capacity_kwp))
    assert "Payback, example prices" in sidebar_text()
    assert "example prices, not on quotes" in client_report(tmp_path)
    settings().design.cost_per_kwp, settings().design.export_price_per_kwh = 1250, -0.01
    assert "Payback, example prices" not in sidebar_text()
    assert stored.design(designed).money.npv is not None


def test_the_example_cost_follows_the_layout_and_the_users_own_stays(scene):
    group = settings().design
    press.use_example_prices()
    group.layout = "cladding"
    assert (group.cost_per_kwp, group.cost_per_m2, group.replaced_cost_per_m2) == (0, 600, 350)
    group.cost_per_m2, group.layout = 720, "tidy"
    assert (group.cost_per_kwp, group.cost_per_m2) == (0, 720)
    assert not inputs.design_settings(scene).is_example("cost_per_m2")


def test_a_battery_without_a_demand_is_refused_and_the_panels_stay(designed):
    before, settings().design.battery_kwh = stored.DESIGN.token(designed), 5
    assert "A battery needs" in sidebar_text()
    with pytest.raises(RuntimeError, match="A battery needs the building's demand"):
        press.place_panels()
    assert stored.DESIGN.token(designed) == before


def test_the_blend_carries_the_logo_and_the_report_a_render(designed, tmp_path, monkeypatch):
    logo = b'<svg xmlns="http://www.w3.org/2000/svg"/>'
    (tmp_path / "logo.svg").write_bytes(logo)
    press.open_logo(filepath=str(tmp_path / "logo.svg"))
    (tmp_path / "logo.svg").unlink()
    settings().practice, settings().design.years = "Nord & Sud", 30
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    monkeypatch.setattr(outputs, "_PICTURE_PX", 32)
    page = client_report(tmp_path, render=True)
    for part in ("Nord &amp; Sud", base64.b64encode(logo).decode(), "data:image/jpeg", "out of date"):
        assert part in page
    press.remove_logo()
    assert "svg+xml" not in client_report(tmp_path)
