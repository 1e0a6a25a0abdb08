"""Demand and horizon files, from the sidebar and from the command line."""

import zipfile

import bpy
import pytest
from blender_user import press, settings, sidebar_text
from sunclad.addon import inputs
from sunclad.addon.cli.options import parser
from sunclad.addon.cli.request import read_request
from sunclad.core import InputError

BILLS = "Month,Shop (kWh),Flats (kWh)\n" + "".join(f"{month},100,250\n" for month in range(1, 13))
PVSYST = "-180 2\n-90 5\n0 25\n90 8\n"


def yearly_kwh(scene):
    return inputs.demand(scene, inputs.weather(scene)).yearly_kwh


def request(tmp_path, *flags):
    (tmp_path / "model.obj").touch()
    site = ("--lat", "-33", "--lon", "151", "--out", tmp_path / "out")
    return read_request(parser().parse_args(map(str, ("design", tmp_path / "model.obj", *site, *flags))))


def test_an_unclear_file_waits_for_the_users_choice_which_the_blend_keeps(scene, tmp_path):
    (tmp_path / "first.csv").write_text("kWh\n" + "50\n" * 12)
    with zipfile.ZipFile(tmp_path / "bills.zip", "w") as packed:
        packed.writestr("bills.csv", BILLS)
    press.open_demand(filepath=str(tmp_path / "first.csv"))
    with pytest.raises(RuntimeError, match="several columns"):
        press.open_demand(filepath=str(tmp_path / "bills.zip"))
    (tmp_path / "bills.zip").unlink()
    assert yearly_kwh(scene) == pytest.approx(600)

    press.choose_demand(column="Flats")
    assert yearly_kwh(scene) == pytest.approx(3000)
    press.choose_demand(column="Shop + Flats", unit="MWh")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "kept.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "kept.blend"))
    settings().site.latitude = 10
    assert yearly_kwh(bpy.context.scene) == pytest.approx(4_200_000)


def test_the_sidebar_names_the_columns(designed, tmp_path):
    (tmp_path / "bills.csv").write_text(BILLS)
    settings().demand.source = "file"
    with pytest.raises(RuntimeError):
        press.open_demand(filepath=str(tmp_path / "bills.csv"))
    assert '"Shop (kWh)", "Flats (kWh)"' in sidebar_text()
    press.choose_demand(column="Shop")
    assert "1,200 kWh a year" in sidebar_text() and "several columns" not in sidebar_text()


def test_the_flags_choose_the_column(tmp_path):
    (tmp_path / "bills.csv").write_text(BILLS)
    with pytest.raises(InputError, match=r"Shop.*Flats.*--demand-column"):
        request(tmp_path, "--demand", tmp_path / "bills.csv")
    chosen = request(tmp_path, "--demand", tmp_path / "bills.csv", "--demand-column", "shop", "--demand-unit", "MWh")
    assert chosen.demand.yearly_kwh == pytest.approx(1_200_000)


def test_a_pvsyst_horizon_follows_the_site_across_the_equator(scene, tmp_path):
    (tmp_path / "hill.hor").write_text(PVSYST)
    press.open_horizon(filepath=str(tmp_path / "hill.hor"))
    assert inputs.analysis_settings(scene).horizon.altitude_deg == (2, 5, 25, 8)
    settings().site.latitude = -33
    assert inputs.analysis_settings(scene).horizon.altitude_deg == (25, 5, 2, 8)
    assert request(tmp_path, "--horizon", tmp_path / "hill.hor").analysis.horizon.altitude_deg == (25, 5, 2, 8)
