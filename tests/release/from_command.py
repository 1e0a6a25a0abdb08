"""What the `sunclad` command writes."""

import os
import shlex
import subprocess
import sys

from . import outputs
from .inputs import SITE

# Only a thumbnail is rendered, as the picture's pixels are no promise.
QUICK_RENDER = """
import bpy
@bpy.app.handlers.render_init.append
@bpy.app.handlers.persistent
def quick(scene, *_):
    scene.render.resolution_percentage, scene.cycles.samples, scene.cycles.use_denoising = 5, 1, False
"""
HEADLINE = "panel_count capacity_kwp energy_kwh area_m2 specific_yield_kwh_kwp threshold_kwh_m2 monthly_kwh"


def python(folder, *arguments):
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # on scenes this small, more threads only spin
    return subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=env, capture_output=True, text=True, timeout=600
    )


def sunclad(folder, line, before=""):
    script = f"{before}\nfrom sunclad.addon.cli import main\nmain()"
    return python(folder, "-c", script, *shlex.split(line))


def design(folder):
    """Every setting but the grid at its default, and every file asked for."""
    line = """design block.obj --weather site.epw --hourly --turn --measured measured.csv --period 07-17
        --facade "South wall" --facade "East wall" --compare 2,1,400 --grid 1"""
    out, summary = _run(folder, "design", line, QUICK_RENDER)
    found = outputs.layout(*sorted(out.iterdir())) | outputs.keys(summary)
    found |= _chosen(summary, f"format title site analysis design orientation surface_m2 sunlight_kwh {HEADLINE}")
    found |= {f"facade {each['name']}": each for each in summary["facades"]}
    found |= {f"variant {each['name']}": _chosen(each, "panel_count energy_kwh") for each in summary["variants"]}
    found |= {f"turn {name}": summary["turn"][name][:6] for name in ("angles_deg", "winter_gain_kwh")}
    found |= outputs.faces(out / "faces.csv") | outputs.south_cells(out / "cells.csv")
    found |= outputs.through_time(out / "curves.csv", "East wall w_m2")
    found |= outputs.through_time(out / "hourly.csv", "Block face 1")
    return found | outputs.panels(out / "panels.csv")


def design_with_flags(folder):
    """Each flag reaches its setting."""
    line = f"""design block.obj {SITE} --timezone 2 --clear-sky lattakia --no-preview --title Flags --object Block
        --up y --unit m --north 10 --grid 2 --albedo 0.3 --reflectance 0.1 --ground -0.5 --sky isotropic --solar-time
        --comfort 19 --direct-only --temperatures erbs --module "CNCB 250W" --no-panels "West wall"
        --min-irradiation 700 --gap 0.05 --margin 0.4 --orientation landscape --align-rows --standoff 0.15
        --no-ventilated --roof-mounting racks --rack-tilt 20 --rack-shading-limit 25 --racks-follow-roof
        --wall-mounting tilted --wall-tilt 65 --wall-shading-limit 55 --system-loss 9 --inverter-efficiency 95
        --dc-ac-ratio 1.3 --flats 90,110 --floors 2 --load-hours 5 --moment 03-21T10:00
        --currency EUR --cost-per-kwp 1200 --price 0.3 --export-price 0.1 --co2 0.4"""
    _, summary = _run(folder, "flags", line)
    money = "demand_kwh coverage cost savings payback_years co2_kg"
    found = _chosen(summary, f"title site analysis design orientation panel_count energy_kwh {money}")
    return found | outputs.keys({name: summary[name] for name in ("moment", "monthly_demand_kwh", *money.split())})


def analyse(folder):
    """In a neighbour's shade."""
    line = "analyse block.obj --weather site.epw --context neighbour.obj --grid 1 --no-preview"
    out, _ = _run(folder, "analyse", line)
    return {f"file {path.name}": {} for path in sorted(out.iterdir())} | outputs.faces(out / "faces.csv")


def orient(folder):
    """A site alone is a clear sky."""
    out, summary = _run(folder, "orient", f"orient {SITE}")
    found = outputs.layout(*sorted(out.iterdir())) | _chosen(summary, "site best_azimuth_deg")
    found["summary weather"] = {name: summary["weather"][name] for name in ("kind", "days", "ghi_kwh_m2")}
    for row in outputs.rows(out / "orientation.csv"):
        if float(row["azimuth_deg"]) in (90, 180):
            light = {name: float(row[name]) for name in ("jan_kwh_m2", "irradiation_kwh_m2")}
            found[f"wall {row['sky']} {row['light']} {row['azimuth_deg']}"] = light
    return found


def _run(folder, name, line, before=""):
    done = sunclad(folder, f"{line} --out {name}", before)
    assert done.returncode == 0 and done.stdout, done.stderr
    return folder / name, outputs.summary(folder / name)


def _chosen(summary, names):
    return {f"summary {name}": summary[name] for name in names.split()}
