"""Run by test_packaging.py in a Blender with no pydantic: install the zip, then press both buttons or reopen a file."""

import json
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import bpy

import addon_utils  # isort: skip  # on the path only once bpy is imported

PACKAGE = "bl_ext.user_default.sunclad"
extension, *file = sys.argv[1:]
assert find_spec("pydantic") is None and find_spec("sunclad") is None

validator = Path(bpy.utils.system_resource("SCRIPTS")) / "addons_core" / "bl_pkg" / "cli" / "blender_ext.py"
subprocess.run([sys.executable, validator, "validate", extension], check=True)
bpy.ops.extensions.package_install_files(filepath=extension, repo="user_default", enable_on_install=True)
assert PACKAGE in bpy.context.preferences.addons

if file:
    bpy.ops.wm.open_mainfile(filepath=file[0])
else:  # the default cube, with default settings
    assert bpy.ops.sunclad.analyse() == bpy.ops.sunclad.place_panels() == {"FINISHED"}
    bpy.ops.wm.save_as_mainfile(filepath=str(Path("saved.blend").absolute()))

scene = bpy.context.scene
stored, data_blocks = (import_module(f"{PACKAGE}.addon.{name}") for name in ("storage.stored", "data_blocks"))
study, design = stored.study(scene), stored.DESIGN.get(scene).design
figures = {
    "sunlight": float(study.result.total_kwh_m2.mean()),
    "one_hour": float(study.result.irradiance_w_m2(4356).mean()),
    "heat_map": max(face.value for face in data_blocks.find(scene, "heatmap")[0].data.attributes["value"].data),
    "panels": design.panel_count,
    "panel_objects": len(data_blocks.find(scene, "panel")),
    "energy": design.energy_kwh,
}
Path("figures.json").write_text(json.dumps(figures))

addon_utils._extensions_warnings_get._is_first = True  # what the Preferences show, worked out afresh
assert not addon_utils._extensions_warnings_get()
addon_utils.disable(PACKAGE, default_set=True)
