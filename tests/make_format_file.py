"""Writes addon/format_N.blend for the present format, which fills every stored slot, and the figures it reopens with.

Run it with bpy 4.2, and only while that format is unreleased. After that the file stands for what users have: when
test_stored_files.py fails, write a migration in addon/storage/schema.py.
"""

import json
import tempfile
from contextlib import suppress
from pathlib import Path

import bpy
import numpy as np
import sunclad
from blender_user import add_block, figures, press, settings, write_weather
from sunclad.addon.storage.schema import SCHEMA
from sunclad.core.geometry.kinds import Kind

DAYS = 4


def table(path, heading, values):
    times = np.datetime64("2021-01-01T00:00") + np.arange(len(values)) * np.timedelta64(1, "h")
    path.write_text(
        "\n".join([f"time,{heading}", *(f"{time},{value}" for time, value in zip(times, values, strict=True))])
    )
    return str(path)


def fill(folder):
    write_weather(folder / "testville.epw", DAYS)
    press.open_weather(filepath=str(folder / "testville.epw"))
    (folder / "hills.csv").write_text("azimuth,altitude\n0,2\n90,8\n180,4\n270,0\n")
    press.open_horizon(filepath=str(folder / "hills.csv"))
    tree = add_block("Tree", (2, 2, 4), (1, -6))
    tree.sunclad.transmittance, tree.sunclad.deciduous = 0.2, True
    block = add_block(size=(6, 4, 3))
    block.data.attributes.new("sunclad_kind", "INT", "FACE").data[0].value = Kind.OTHER
    analysis, design = settings().analysis, settings().design
    analysis.grid_m_automatic, analysis.grid_m, analysis.north_deg = False, 2, 20
    press.analyse()
    settings().facades[1].name = "Garden front"
    daylight = [400 * (9 <= hour % 24 < 15) for hour in range(24 * DAYS)]
    press.open_measured(filepath=table(folder / "station.csv", "Garden front", daylight))

    settings().demand.source, design.sizing, design.moment_month, design.moment_day = "flats", "moment", 1, 2
    press.place_panels()
    press.keep_variant(variant="At noon")
    design.sizing, design.layout, design.finish = "all", "cladding", "terracotta"
    press.place_panels()
    press.keep_variant(variant="Clad")
    press.open_demand(filepath=table(folder / "meter.csv", "kWh", [0.5] * 24 * DAYS))
    with suppress(RuntimeError):  # the question that it raises is kept
        press.open_demand(filepath=table(folder / "two.csv", "Meter A,Meter B", ["0.5,0.7"] * 24 * DAYS))
    (folder / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"><circle cx="9" cy="9" r="9"/></svg>')
    press.open_logo(filepath=str(folder / "logo.svg"))
    design.layout, design.min_height_m_automatic, design.min_height_m = "tidy", False, 0.5
    design.battery_kwh, design.price_per_kwh = 2, 0.3
    press.add_module(name="Slate 200W", length_m=1.4, width_m=0.8, power_w=200)
    design.sizing, design.roof_mounting, design.cost_per_kwp = "all", "racks", 1200
    press.place_panels()
    press.advise()
    press.turn()


if __name__ == "__main__":
    assert bpy.app.version[:2] == (4, 2), "use the oldest Blender that Sunclad supports"
    sunclad.register()
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    with tempfile.TemporaryDirectory() as scratch:
        fill(Path(scratch))
    target = Path(__file__).resolve().parent / "addon" / f"format_{SCHEMA.format}.blend"
    bpy.context.scene.render.filepath = "//"
    bpy.data.batch_remove([each for each in bpy.data.workspaces if each != bpy.context.workspace])  # and their folders
    bpy.data.orphans_purge(do_recursive=True)
    target.unlink(missing_ok=True)
    bpy.ops.wm.save_as_mainfile(filepath=str(target), compress=True, copy=True)
    lines = (
        f" {json.dumps(name)}: {json.dumps([float(f'{value:.7g}') for value in values])}"
        for name, values in figures().items()
    )
    target.with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
