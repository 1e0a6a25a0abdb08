"""A file saved in format 1 by Blender 4.2 must work in every later Sunclad and Blender. See make_format_1.py."""

import json
from pathlib import Path

import bpy
import pytest
from blender_user import figures, heat_map_values, look, press, settings, sidebar_text
from sunclad.addon import inputs
from sunclad.addon.storage import stored

SAVED = Path(__file__).parents[1] / "format_1.blend"


@pytest.fixture
def old(scene):
    bpy.ops.wm.open_mainfile(filepath=str(SAVED), load_ui=False)
    return bpy.context.scene


def test_it_reopens_with_the_same_numbers(old):
    new_in_format_2 = ["demand_question", "logo"]
    assert [slot.name for slot in stored.SLOTS if slot.get(old) is None] == new_in_format_2
    saved = json.loads(SAVED.with_suffix(".json").read_text())
    assert figures() == {name: pytest.approx(values, rel=1e-5, abs=1e-3) for name, values in saved.items()}


def test_its_settings_are_kept_and_still_fit_its_results(old):
    design = inputs.design_settings(old)
    assert (design.module.name, design.roof_mounting, settings().analysis.north_deg) == ("Slate 200W", "racks", 20)
    look()
    assert "Out of date" not in sidebar_text()


def test_work_goes_on_without_any_of_its_source_files(old, tmp_path):
    show = settings().show
    show.span, show.month, show.day = "hour", "1", 2
    assert heat_map_values().max() > 300
    press.client_report(filepath=str(tmp_path / "client.html"), render=False)
    assert "26 solar panels" in (tmp_path / "client.html").read_text("utf-8")
    press.show_variant(variant="At noon")
    press.place_panels()
    press.report(filepath=str(tmp_path / "report.html"))
    assert "Garden front" in (tmp_path / "report.html").read_text()
