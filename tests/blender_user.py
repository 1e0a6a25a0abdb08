"""What a user of the sidebar does and sees, for tests on the real bpy."""

import bpy
import numpy as np
from sunclad.addon import sidebar
from sunclad.addon.data_blocks import find
from sunclad.addon.storage import freshness, stored
from sunclad.core.steps import finish
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.series import Site

SITE = Site(latitude=35.5, longitude=35.8, utc_offset_hours=2, name="Testville")
press = bpy.ops.sunclad


def settings():
    return bpy.context.scene.sunclad


def add_block(name="Block", size=(12, 6, 5), at=(0, 0)):
    """A box on the ground, selected alone."""
    bpy.ops.mesh.primitive_cube_add(size=1, location=(*at, size[2] / 2), scale=size)
    bpy.context.object.name = name
    return bpy.context.object


def analyse_quickly():
    analysis = settings().analysis
    analysis.grid_m_automatic, analysis.grid_m, analysis.albedo, analysis.reflectance = False, 2, 0, 0
    press.analyse()


def write_weather(path, days=365):
    """An EPW of a hazy year at SITE, cold in winter and hot in summer. Gives its yearly GHI in kWh/m2."""
    sky = clear_sky(SITE)
    dni, dhi = np.round(0.7 * sky.dni), np.round(1.5 * sky.dhi)
    ghi = np.round(dhi + dni * sky.sun.cos_zenith)
    air = 19 - 10 * np.cos(2 * np.pi * (sky.day_of_year - 20) / 365) - 4 * np.cos(2 * np.pi * (sky.hour - 3) / 24)
    lines = [
        f"LOCATION,{SITE.name},-,-,made,0,{SITE.latitude},{SITE.longitude},2,0",
        "DATA PERIODS,1,1,Data,Sunday,1/1,12/31",
    ]
    for month, day, hour, celsius, *light in zip(sky.month, sky.day, sky.hour, air, ghi, dni, dhi, strict=True):
        light = ",".join(f"{value:.0f}" for value in light)
        lines.append(
            f"2021,{month},{day},{hour + 0.5:.0f},60,-,{celsius:.1f},0,50,101325,0,0,0,{light},0,0,0,0,0,2" + ",0" * 13
        )
    path.write_text("\n".join(lines[: 2 + 24 * days]))
    return ghi[: 24 * days].sum() / 1000


def save_designed_block(folder):
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    write_weather(folder / "testville.epw")
    press.open_weather(filepath=str(folder / "testville.epw"))
    (folder / "testville.epw").unlink()
    add_block()
    analyse_quickly()
    press.place_panels()
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "block.blend"))
    return folder / "block.blend"


def look():
    """What the window's timer does once the user pauses."""
    finish(freshness.look_steps(bpy.context))


def state():
    """All that a refused or stopped operator must leave as it was."""
    return data_blocks(), [slot.token(bpy.context.scene) for slot in stored.SLOTS]


def made(role):
    return find(bpy.context.scene, role)


def heat_map_values():
    (heat_map,) = made("heatmap")
    return np.array([each.value for each in heat_map.data.attributes["value"].data])


def figures():
    """The scene's stored numbers, from hours to totals."""
    scene = bpy.context.scene
    study, design = stored.study(scene), stored.design(scene)
    return {
        "cells_kwh_m2": study.result.total_kwh_m2.tolist(),
        "third_day_w_m2": study.facade_hourly_w_m2(study.main_facades(2))[:, 48:72].ravel().tolist(),
        "panels_kwh": design.panels.energy_kwh.tolist(),
        "design": [design.capacity_kwp, design.coverage, design.self_consumption, design.cost],
        "variants_kwh": [each.design.energy_kwh for each in stored.compared(scene)],
        "turn_kwh": stored.turn(scene).useful_kwh.tolist(),
        "advice_deg": list(stored.ADVICE.get(scene).advice.best_azimuth_deg.values()),
    }


def data_blocks():
    kinds = ("objects", "meshes", "materials", "collections", "lights", "texts", "images", "cameras", "node_groups")
    return {kind: sorted(block.name for block in getattr(bpy.data, kind)) for kind in kinds}


def sidebar_items(unfolded_only=False):
    """Every button and label of the sidebar with all folds open, as Blender lays them out."""

    def flat(entries):
        return [item for entry in entries for item in (flat(entry["items"]) if "items" in entry else [entry])]

    def is_folded(panel):
        parent = getattr(bpy.types, getattr(panel, "bl_parent_id", ""), None)
        return "DEFAULT_CLOSED" in panel.bl_options or (parent and is_folded(parent))

    area = next(area for area in bpy.context.screen.areas if area.type == "VIEW_3D")
    with bpy.context.temp_override(area=area, region=next(each for each in area.regions if each.type == "WINDOW")):
        # With no window, Blender can fill a menu's layout but crashes on showing it, so the menu is never ended.
        # That is the memory which Blender reports as not freed when the tests are over.
        menu = bpy.context.window_manager.popmenu_begin__internal("")
        for panel in sidebar.CLASSES:
            if issubclass(panel, bpy.types.Panel) and panel.poll(bpy.context):
                if unfolded_only and is_folded(panel):
                    continue
                panel.draw(menu, bpy.context)
        return flat(menu.layout.introspect())


def sidebar_text():
    return " ".join(item["draw_string"] for item in sidebar_items() if item["draw_string"])
