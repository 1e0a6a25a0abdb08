"""What a script finds in Blender. It runs as a process of its own, which no other test has touched."""

import ast
import json
import os
import sys
from pathlib import Path

import bpy
import numpy as np
import sunclad

from . import inputs, outputs
from .compare import plain

UNLIMITED = 2e9
FACE_MARK = "sunclad_no_panels"


def names():
    found = {}
    for name in dir(bpy.ops.sunclad):
        found[f"ops.sunclad.{name}"] = {}
        for each in _own(getattr(bpy.ops.sunclad, name).get_rna_type()):
            found[f"ops.sunclad.{name}({each.identifier})"] = _described(each)
    owners = (bpy.context.scene, bpy.data.objects.new("Empty", None), bpy.data.materials.new("Plain"))
    for owner in owners:
        found |= _group(owner.sunclad, f"{type(owner).__name__}.sunclad")
    return found


def _own(struct):
    return [each for each in struct.properties if each.is_runtime]


def _group(group, path):
    found = {}
    for each in _own(group.bl_rna):
        name, value = f"{path}.{each.identifier}", getattr(group, each.identifier)
        found[name] = _described(each)
        if each.type in ("POINTER", "COLLECTION"):
            if isinstance(member := value.add() if each.type == "COLLECTION" else value, bpy.types.PropertyGroup):
                found |= _group(member, name)
        elif each.type == "ENUM" and not each.enum_items:
            found[name] |= {"default": value, "items": _items_on_demand(group, each.identifier)}
    return found


def _described(prop):
    found = {"type": prop.type}
    if getattr(prop, "array_length", 0):
        found["default"] = list(prop.default_array)
    elif hasattr(prop, "default") and prop.identifier != "filter_glob":  # the browser may list more kinds of file
        found["default"] = prop.default
    if prop.type == "ENUM":
        found["items"] = {item.identifier: item.value for item in prop.enum_items}
    if prop.type in ("INT", "FLOAT"):
        limits = {"min": prop.hard_min, "max": prop.hard_max}
        found |= {name: limit for name, limit in limits.items() if abs(limit) < UNLIMITED}
    return found


def _items_on_demand(group, name):
    """Blender lists these only when it refuses a value. A .blend holds the number of the chosen one."""
    try:
        setattr(group, name, "no such item")
    except TypeError as error:
        identifiers = ast.literal_eval(str(error).partition(" not found in ")[2])
    items = {}
    for identifier in identifiers:
        setattr(group, name, identifier)
        items[identifier] = (group.bl_system_properties_get() if bpy.app.version >= (5, 0) else group)[name]
    return items


def work(folder):
    """The manual's script on a block, and then with one wall marked."""
    press, settings, block = bpy.ops.sunclad, bpy.context.scene.sunclad, _add_block()
    found = {"a refusal is a RuntimeError": _refuses(press.open_weather, filepath=str(folder / "absent.epw"))}
    press.open_weather(filepath=str(folder / "site.epw"))
    settings.analysis.grid_m_automatic, settings.analysis.grid_m = False, 1
    found["analyse gives"] = sorted(press.analyse())
    settings.design.min_irradiation_kwh_m2_automatic = False
    settings.design.min_irradiation_kwh_m2 = 700
    found["place_panels gives"] = sorted(press.place_panels())
    files = {"panels.csv": press.export_panels, "hourly.csv": press.export_hourly, "report.html": press.report}
    for name, write in (files | {"curves.csv": press.export_curves}).items():
        write(filepath=str(folder / name))
    found |= outputs.layout(*(folder / name for name in files if (folder / name).exists()))
    found |= outputs.panels(folder / "panels.csv") | outputs.through_time(folder / "curves.csv", "South wall w_m2")
    found["panel objects"] = len(_made("panel"))
    (heat_map,) = _made("heatmap")
    found["heat map peak_kwh_m2"] = np.max([each.value for each in heat_map.data.attributes["value"].data])

    _mark(block, inputs.SOUTH)
    mark = block.data.attributes[FACE_MARK]
    found[FACE_MARK] = {"domain": mark.domain, "type": mark.data_type, "on": [each.value for each in mark.data]}
    press.place_panels()
    found["panel objects with the south wall marked"] = len(_made("panel"))
    press.clear()
    found["objects once cleared"] = [each.name for each in bpy.context.scene.objects]
    return found


def _add_block():
    mesh = bpy.data.meshes.new("Block")
    mesh.from_pydata(inputs.corners(), [], inputs.FACES)
    block = bpy.data.objects.new("Block", mesh)
    bpy.context.scene.collection.objects.link(block)
    bpy.context.view_layer.update()
    block.select_set(True)
    bpy.context.view_layer.objects.active = block
    return block


def _mark(block, face):
    bpy.context.tool_settings.mesh_select_mode = (False, False, True)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="DESELECT")
    bpy.ops.object.mode_set(mode="OBJECT")
    block.data.polygons[face].select = True
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.sunclad.mark_faces()
    bpy.ops.object.mode_set(mode="OBJECT")


def _made(role):
    return [each for each in bpy.context.scene.objects if each.get("sunclad_role") == role]


def _refuses(operator, **arguments):
    try:
        operator(**arguments)
    except RuntimeError:
        return True
    return False


def main(part, folder):
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    sunclad.register()
    found = names() if part == "names" else work(folder)
    sunclad.unregister()
    (folder / f"{part}.json").write_text(json.dumps(plain(found)))


if __name__ == "__main__":
    code = 1
    try:
        main(sys.argv[1], Path(sys.argv[2]))
        code = 0
    except Exception:
        sys.excepthook(*sys.exc_info())
    sys.stderr.flush()
    os._exit(code)  # some versions of bpy crash or hang as Python ends
