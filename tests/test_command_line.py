"""The `sunclad` command, run as a user runs it."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from sunclad.addon.cli import run
from sunclad.addon.cli.options import parser

SITE = ("--lat", "35.52", "--lon", "35.79")
QUICK = ("--up", "z", "--grid", "3", "--albedo", "0", "--reflectance", "0", "--no-preview")
DESIGN = ("design", "wall.obj", *SITE, *QUICK)
WALL = "o Wall\nv 0 0 0\nv 12 0 0\nv 12 0 9\nv 0 0 9\nf 1 2 3 4\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("wall.obj").write_text(WALL)
    Path("junk.txt").write_text("not a table\n")


def sunclad(*arguments, before="", out="out", **streams):
    script = f"import sys\n{before}\nfrom sunclad.addon.cli import main\nmain()"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, "-c", script, *arguments, "--out", out], text=True, timeout=600, **streams)


def succeeds(*arguments, **options):
    done = sunclad(*arguments, **options)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Site: ")
    return done.stdout, json.loads(Path("out/summary.json").read_text("utf-8"))


def table(name):
    with Path("out", name).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def earlier_run():
    Path("out").mkdir()
    Path("out/summary.json").write_text("earlier")
    return lambda: {path.name: path.read_text() for path in Path("out").iterdir()} == {"summary.json": "earlier"}


def test_design_fills_a_wall_and_writes_every_file():
    flags = ("--module", "CNCB 250W", "--gap", "0.02", "--margin", "0.3", "--compare", "2,1,400", "--hourly")
    flags += ("--load-profile", "shop", "--export-price", "-0.01", "--practice", "Atelier Nord")
    text, summary = succeeds(*DESIGN, *flags, "--demand-kwh", "50000", "--cost-per-kwp", "1000", "--price", "0.2")
    assert (summary["panel_count"], summary["capacity_kwp"]) == (55, 13.75)
    assert "55 panels" in text and "upper bound" in text and "With Own 400W" in text and "pays back" in text
    assert sum(float(row["energy_kwh"]) for row in table("panels.csv")) == pytest.approx(
        summary["energy_kwh"], rel=1e-3
    )
    assert 0 < summary["self_sufficiency"] < summary["coverage"] and 0 < summary["lcoe_per_kwh"] < 0.2
    assert "Atelier Nord" in Path("out/client.html").read_text("utf-8")
    (face,) = table("faces.csv")
    assert face["object"] == "Wall"
    assert [float(face[name]) for name in ("area_m2", "azimuth_deg", "tilt_deg")] == [108, 180, 90]
    assert sum(float(row["area_m2"]) for row in table("cells.csv")) == pytest.approx(108)
    assert {"result.blend", "report.html", "hourly.csv"} <= set(os.listdir("out"))  # noqa: PTH208
    assert not Path("out/preview.png").exists()

    reopen = (
        "import bpy, os; bpy.ops.wm.open_mainfile(filepath=os.path.abspath('out/result.blend'));"
        "roles = [each.get('sunclad_role') for each in bpy.context.visible_objects];"
        "os._exit([roles.count(role) for role in ('heatmap', 'legend', 'panel', None)] != [1, 1, 55, 2])"
    )
    assert subprocess.run([sys.executable, "-c", reopen], timeout=120).returncode == 0


def test_context_north_and_units_reach_the_analysis():
    closed = "v 12000 500 0\nv 12000 500 9000\nv 0 500 9000\nv 0 500 0\nf 2 5 6 3\nf 5 8 7 6\nf 8 1 4 7\nf 4 3 6 7\n"
    Path("wall.obj").write_text(WALL.replace("12", "12000").replace(" 9", " 9000") + closed)
    Path("screen.obj").write_text("v -9e4 -1e3 0\nv 9e4 -1e3 0\nv 9e4 -1e3 9e4\nv -9e4 -1e3 9e4\nf 1 2 3 4\n")
    Path("out").mkdir()
    Path("out/panels.csv").write_text("earlier")
    flags = ("--unit", "mm", "--north", "30", "--context", "screen.obj", "--period", "07-17", "--turn")
    text, _ = succeeds("analyse", "wall.obj", *SITE, *QUICK, *flags)
    face = table("faces.csv")[0]
    assert (float(face["area_m2"]), float(face["azimuth_deg"])) == (pytest.approx(108), 150)
    assert float(face["irradiation_kwh_m2"]) < 50
    assert len(table("curves.csv")) == len(table("turn.csv")) == 24
    assert text.endswith("not from this run: panels.csv\n")


def test_the_lattakia_rule_sizes_for_the_flats_and_spares_a_facade():
    Path("wall.obj").write_text(WALL + "v 12 9 0\nv 12 9 9\nf 2 5 6 3\n")
    flags = ("--clear-sky", "lattakia", "--flats", "90,110", "--floors", "2", "--moment", "03-21T10:00")
    _, summary = succeeds(*DESIGN, *flags, "--no-panels", "east WALL")
    assert summary["panel_count"] > 0
    assert {float(row["azimuth_deg"]) for row in table("panels.csv")} == {180}


def test_an_ifc_file_gives_its_own_site_and_north(data):
    pytest.importorskip("ifcopenshell")
    text, _ = succeeds("analyse", str(data("models/AC20-FZK-Haus.ifc")), *QUICK[2:])
    assert "49.10 N, 8.44 E" in text
    walls = [row for row in table("faces.csv") if float(row["tilt_deg"]) == 90 and float(row["area_m2"]) > 5]
    assert {round(float(row["azimuth_deg"])) for row in walls} == {40, 130, 220, 310}


def test_the_demo_shows_progress_on_a_terminal():
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    small = "from sunclad.addon.showing import preview; preview.render.__defaults__ = (None, '', 160, None)"
    done = sunclad("demo", before=small, stderr=terminal)
    os.close(terminal)
    shown = os.read(screen, 4000).decode()
    os.close(screen)
    assert done.returncode == 0 and re.search(r"\[#+\.+\] +\d+% Tracing sunlight", shown)
    assert Path("out/preview.png").read_bytes().startswith(b"\x89PNG")
    assert {"Roof", "South wall"} <= {row["facade"] for row in table("panels.csv")}


def test_orient_needs_no_blender_and_the_others_say_that_they_do():
    without = "sys.modules['bpy'] = None"
    done = sunclad(*DESIGN, before=without)
    assert done.returncode == 2 and "pip install" in done.stderr and not Path("out").exists()
    cold = ("--monthly-lows=" + ",".join(["-5"] * 12), "--monthly-highs", ",".join(["5"] * 12))
    _, summary = succeeds("orient", "--lat", "-50", "--lon", "-70", *cold, before=without)
    assert min(summary["best_azimuth_deg"]["one"], 360 - summary["best_azimuth_deg"]["one"]) <= 30


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("analyse", "wall.obj", "--lat", "95", "--lon", "0"), "Latitude cannot be 95"),
        (("analyse", "wall.obj", "--lat", "nan", "--lon", "0"), "--lat"),
        (("analyse", "wall.obj", "--lat", "35"), "both --lat and --lon"),
        (("analyse", "wall.obj"), "site is missing"),
        (("analyse", "absent.obj", *SITE), "absent.obj"),
        (("analyse", "wall.obj", "--weather", "absent.epw"), "absent.epw"),
        (("analyse", "wall.obj", "--weather", "junk.txt"), "junk.txt"),
        (("orient", "--weather", "out/summary.json"), "is an input"),
        (("orient", *SITE, "--grid", "1"), "--grid"),
        ((*DESIGN, "--context", "absent.obj"), "absent.obj"),
        ((*DESIGN, "--grid", "0"), "Grid size"),
        ((*DESIGN, "--module", "Nonesuch"), "no module named"),
        ((*DESIGN, "--module", "absent.PAN"), "absent.PAN"),
        ((*DESIGN, "--target-kwh", "-5"), "Target"),
        ((*DESIGN, "--target-percent", "50"), "needs the building's demand"),
        ((*DESIGN, "--target-kwh", "5", "--budget", "5"), "not allowed with"),
        ((*DESIGN, "--years", "0"), "Life in years cannot be 0"),
        ((*DESIGN, "--years", "2.5"), "whole number"),
        ((*DESIGN, "--cost-per-m2", "-1"), "Cost per m2 cannot be -1"),
        ((*DESIGN, "--battery-kwh", "5"), "(--battery-kwh) needs the building's demand"),
        ((*DESIGN, "--battery-kw", "5"), "Give its size"),
        ((*DESIGN, "--load-profile", "shop"), "(--load-profile)"),
        ((*DESIGN, "--logo", "junk.txt"), "junk.txt is no picture"),
        ((*DESIGN, "--floors", "3"), "--flats"),
        ((*DESIGN, "--flats", "90", "--floors", "0"), "0 floors"),
        ((*DESIGN, "--flats", "90", "--moment", "noon"), "06-21T12:00"),
        ((*DESIGN, "--demand", "junk.txt"), "junk.txt"),
        ((*DESIGN, "--period", "02-30"), "February has no day 30"),
        ((*DESIGN, "--horizon", "junk.txt"), "junk.txt"),
        ((*DESIGN, "--measured", "junk.txt"), "junk.txt"),
    ],
)
def test_bad_input_gets_one_message_before_blender_starts(arguments, cause, capfd, monkeypatch):
    monkeypatch.setitem(sys.modules, "bpy", None)
    untouched = earlier_run()
    assert run([*arguments, "--out", "out"]) == 2
    out, error = capfd.readouterr()
    assert not out and cause in error and error.count("\n") == 1 and untouched()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("analyse", "junk.obj", *SITE), "junk.obj"),
        ((*DESIGN, "--object", "Roof"), "such as: Wall"),
        ((*DESIGN, "--facade", "North wall"), "such as: South wall"),
    ],
)
def test_a_fault_found_in_blender_gets_one_message_too(arguments, cause):
    Path("junk.obj").write_text("not a model\n")
    untouched = earlier_run()
    done = sunclad(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr and done.stderr.count("\n") == 1 and untouched()


@pytest.mark.parametrize("out", ["junk.txt", "junk.txt/below", "x" * 300])
def test_a_folder_that_cannot_be_made_is_refused(out, capfd):
    assert run(["orient", *SITE, "--out", out]) == 2
    assert capfd.readouterr().err.count("\n") == 1


def test_the_manual_lists_exactly_the_flags():
    commands = [parser(), *parser()._subparsers._group_actions[0].choices.values()]
    flags = {flag for command in commands for flag in re.findall(r"--[a-z][\w-]+", command.format_help())}
    manual = (Path(__file__).parents[1] / "docs" / "command-line.md").read_text("utf-8")
    assert set(re.findall(r"--[a-z][\w-]+", manual)) == flags
