"""Cladding in the scene, and the files that hand a design over."""

import csv

import bpy
import numpy as np
import pytest
from blender_user import look, made, press, settings, sidebar_text
from sunclad.addon.cli.options import parse
from sunclad.addon.cli.request import read_request
from sunclad.addon.storage import freshness, stored
from sunclad.addon.workflow import results
from sunclad.core.errors import InputError


@pytest.fixture
def clad(designed):
    settings().design.layout, settings().design.finish = "cladding", "terracotta"
    press.place_panels()
    return stored.design(designed)


def test_pieces_can_be_deleted_recomputed_kept_and_shown_again(clad):
    scene = bpy.context.scene
    assert len(made("panel")) == clad.panel_count and freshness.panels_match(scene, clad)
    red, _, blue, _ = made("filler")[0].data.materials[1].diffuse_color
    assert red > 3 * blue
    press.keep_variant(variant="Whole")
    gone = made("filler")[0]
    gone_m2 = sum(face.area for face in gone.data.polygons if face.material_index == 1)
    bpy.data.objects.remove(gone)
    look()
    assert "moved or deleted" in sidebar_text()
    bpy.data.objects.remove(bpy.data.objects["Panel 1"])
    settings().design.layout = "densest"  # what stands in the scene is still cladding
    press.recompute()
    results.forget()  # so that it is read back from the .blend's data
    edited = stored.design(scene)
    assert edited.capacity_kwp == pytest.approx(clad.capacity_kwp - clad.panels.power_w[0] / 1000)
    assert edited.clad_area_m2 == pytest.approx(clad.clad_area_m2 - gone_m2 - clad.panels.area_m2[0], abs=0.01)
    press.place_panels()
    assert not made("filler")
    press.show_variant(variant="Whole")
    assert freshness.panels_match(scene, clad) and settings().design.layout == "cladding"
    press.clear_panels()
    assert not made("filler") and not made("panel")


def test_the_buttons_write_the_hand_over_files(clad, tmp_path):
    for button in (press.export_schedule, press.export_ifc, press.export_dxf):
        assert button(filepath=str(tmp_path / "out")) == {"FINISHED"}
    assert (tmp_path / "out.ifc").read_text().count("=IFCSOLARDEVICE(") == clad.panel_count
    assert "Terracotta cladding" in (tmp_path / "out.dxf").read_text("utf-8")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [row["active"] for row in rows] == ["1"] * clad.panel_count + ["0"] * len(clad.fillers)
    assert sum(float(row["power_w"]) for row in rows) == pytest.approx(1000 * clad.capacity_kwp)
    for row in rows:
        corners = np.array([corner.split() for corner in row["outline"].split(";")], float)
        area = np.linalg.norm(np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)) / 2
        assert area == pytest.approx(float(row["area_m2"]), abs=1e-3)


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--layout cladding --piece-size 0.6x0.4 --gap 0.5", "joint of 0.5 m .* 0.6 x 0.4 m"),
        ("--layout cladding --piece-size 1.2", "no --piece-size"),
        ("--layout cladding --module 2,1,400", "takes no --module"),
        ("--finish white", "Give --layout cladding"),
    ],
)
def test_flags_that_cannot_be_met_are_refused_by_name(flags, named, tmp_path):
    with pytest.raises(InputError, match=named):
        read_request(parse(["design", "wall.obj", "--out", str(tmp_path), *flags.split()]))
