"""The sidebar's choice of layout and of a module for the walls."""

import numpy as np
from blender_user import look, press, settings, sidebar_text
from sunclad.addon import inputs
from sunclad.addon.storage import stored


def test_a_wall_module_is_placed_and_follows_its_renaming_and_deleting(designed):
    group = settings().design
    press.add_module(name="Mine", length_m=1.2, width_m=0.6, power_w=110)
    group.wall_module, group.layout, group.min_height_m_automatic, group.min_height_m = "Mine", "tidy", False, 0.5
    press.edit_module(name="Ours")
    group.module = "Standard 430W"
    press.place_panels()
    look()
    panels = stored.design(designed).panels
    assert set(panels.power_w) == {110, 430}
    assert np.array_equal(panels.power_w == 110, panels.tilt_deg > 70)
    assert "Out of date" not in sidebar_text()
    group.module = "Ours"
    press.delete_module()
    assert inputs.design_settings(designed).wall_module is None
