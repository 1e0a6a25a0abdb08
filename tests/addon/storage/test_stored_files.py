"""Files saved in each format by Blender 4.2 must work in every later Sunclad and Blender. See make_format_file.py."""

import json
from pathlib import Path

import bpy
import pytest
from blender_user import figures, heat_map_values, look, made, press, settings, sidebar_text
from sunclad.addon import inputs
from sunclad.addon.storage import stored
from sunclad.addon.storage.schema import SCHEMA

LATER_SLOTS = {"format_1": ["demand_question", "logo"], "format_2": []}


@pytest.fixture(params=range(1, SCHEMA.format + 1))
def file(request):
    return Path(__file__).parents[1] / f"format_{request.param}.blend"


@pytest.fixture
def old(scene, file):
    bpy.ops.wm.open_mainfile(filepath=str(file), load_ui=False)
    return bpy.context.scene


def test_it_reopens_with_the_same_numbers(old, file):
    assert [slot.name for slot in stored.SLOTS if slot.get(old) is None] == LATER_SLOTS[file.stem]
    saved = json.loads(file.with_suffix(".json").read_text())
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
    assert f"{len(made('panel'))} solar panels" in (tmp_path / "client.html").read_text("utf-8")
    press.show_variant(variant="At noon")
    press.place_panels()
    press.report(filepath=str(tmp_path / "report.html"))
    assert "Garden front" in (tmp_path / "report.html").read_text()
