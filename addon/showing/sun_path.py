"""The sun in the scene: a sun-path diagram with a north arrow, and a lamp that stands where one hour's sun does."""

from typing import Any

import bpy
import numpy as np
from bpy.types import Collection, Scene
from mathutils import Vector

from ...core.arrays import Floats
from ...core.geometry.frames import turn
from ...core.study import Study
from ...core.weather.series import Site
from .. import data_blocks
from ..reading.scene import metres_per_unit
from . import lettering, materials, meshes, viewports
from .meshes import Shapes

DIAGRAM, DISC, LAMP = "sun_path", "sun_disc", "sun_lamp"
INK, PATH, NORTH = range(3)  # material slots
_COLOURS = ((0.35, 0.6, 0.85), (0.95, 0.62, 0.1), (0.85, 0.2, 0.15))  # clear on a dark view and on pale ground
_YEAR = np.datetime64("2025-01-01T00:00", "m")
_DAYS = (354, 20, 51, 79, 110, 140, 171)  # after 1 January: the 21st, from December to June
_LAMP_PER_W_M2 = 0.005  # a clear sun is about as bright as Blender's users set theirs


def show(scene: Scene, study: Study) -> None:
    """A dome of unit radius in the true-north frame, turned and scaled to stand over the building."""
    remove_diagram(scene)
    shapes = Shapes()
    _compass(shapes)
    _paths(shapes, study.weather.site)
    mesh = shapes.write(data_blocks.new_mesh("Sunclad sun path", DIAGRAM), [materials.unlit(each) for each in _COLOURS])
    meshes.shade_alike(mesh, (0, 0, 1))
    diagram = data_blocks.new_object(mesh.name, DIAGRAM, mesh, _home(scene))
    centre, radius = _dome(scene, study)
    diagram.location, diagram.scale = centre.tolist(), (radius,) * 3
    diagram.rotation_euler.z = -np.radians(study.settings.north_deg)
    viewports.make_overlay(diagram)


def aim_lamp(scene: Scene, study: Study, row: int) -> None:
    """Stand the lamp and its disc where the sun is in this weather row, as bright as that row's beam."""
    weather = study.weather
    towards = turn(weather.sun.vectors[row], study.settings.north_deg)
    centre, radius = _dome(scene, study)
    lamp: Any = data_blocks.first(scene, LAMP, DIAGRAM) or _new_lamp(scene)
    disc: Any = data_blocks.first(scene, DISC, DIAGRAM) or _new_disc(scene)
    lamp.location = disc.location = (centre + radius * towards).tolist()
    lamp.rotation_euler = Vector(towards.tolist()).to_track_quat("Z", "Y").to_euler()
    is_up = bool(towards[2] > 0)
    lamp.data.energy = float(weather.dni[row]) * _LAMP_PER_W_M2 * is_up
    disc.scale = (0.035 * radius * is_up,) * 3


def remove_diagram(scene: Scene) -> None:
    data_blocks.remove(scene, DIAGRAM)


def remove_lamp(scene: Scene) -> None:
    data_blocks.remove(scene, LAMP, DISC)


def clear(scene: Scene) -> None:
    data_blocks.remove(scene, DIAGRAM, LAMP, DISC)


def north_arrow(length: float) -> Floats:
    """Two triangles that point along +Y, with their middle at the origin."""
    tip, notch, left, right = np.array([[0, 0.5, 0], [0, -0.25, 0], [-0.3, -0.5, 0], [0.3, -0.5, 0]]) * length
    return np.array([[tip, left, notch], [tip, notch, right]])


def _home(scene: Scene) -> Collection:
    return data_blocks.collection(scene, DIAGRAM, "Sunclad sun")


def _dome(scene: Scene, study: Study) -> tuple[Floats, float]:
    """The middle of its base, just clear of the ground, and its radius, in scene units."""
    centre, radius = meshes.bounds(study.cells.points)
    radius = 1.4 * radius + max(0.0, centre[2] - study.ground_z)
    unit_m = metres_per_unit(scene)
    return np.append(centre[:2], study.ground_z + 0.002 * radius) / unit_m, radius / unit_m


def _new_lamp(scene: Scene) -> bpy.types.Object:
    light: Any = data_blocks.tag(bpy.data.lights.new("Sunclad sun", "SUN"), LAMP)
    light.angle = np.radians(0.53)
    return data_blocks.new_object(light.name, LAMP, light, _home(scene))


def _new_disc(scene: Scene) -> bpy.types.Object:
    shapes = Shapes()
    shapes.ball((0, 0, 0), (1, 1, 1), 0)
    mesh = shapes.write(data_blocks.new_mesh("Sunclad sun disc", DISC), [materials.unlit((1, 0.85, 0.2))])
    meshes.shade_alike(mesh, (0, 0, 1))
    disc = data_blocks.new_object(mesh.name, DISC, mesh, _home(scene))
    viewports.make_overlay(disc)
    return disc


def _compass(shapes: Shapes) -> None:
    step = turn(np.array([[0, 0.995, 0], [0, 1.005, 0]]), 3)
    ring = np.concatenate([step, [[0, 1.005, 0], [0, 0.995, 0]]])
    tick = np.array([[-0.003, 1.005, 0], [0.003, 1.005, 0], [0.003, 1.04, 0], [-0.003, 1.04, 0]])
    shapes.add([turn(ring, azimuth) for azimuth in range(0, 360, 3)], INK)
    shapes.add([turn(tick, azimuth) for azimuth in range(15, 360, 15)], INK)
    shapes.add(north_arrow(0.2) + np.array([0, 1.11, 0]), NORTH)
    for letter, x, y in (("N", 0, 1.28), ("E", 1.12, 0), ("S", 0, -1.12), ("W", -1.13, 0)):
        shapes.add(lettering.triangles(letter, x, y - 0.045, 0, 0.09, align=0.5), NORTH if letter == "N" else INK)


def _paths(shapes: Shapes, site: Site) -> None:
    """The sun's way on the 21st of each month, and the figure of eight of each clock hour."""

    def sun(days: Any, minutes: Any) -> Floats:
        return site.sun_at(_YEAR + np.ravel(days * 1440 + minutes).astype("timedelta64[m]")).vectors

    for day in _DAYS:
        _line(shapes, sun(day, np.arange(0, 1441, 10)), 0.007 if day in _DAYS[::3] else 0.003)
    for hour in range(24):
        eight = sun(np.linspace(0, 365, 38).astype(int), hour * 60)
        _line(shapes, eight, 0.002)
        highest = eight[eight[:, 2].argmax()]
        if highest[2] > 0.02:
            # Upright, and facing the equator, from where a building is mostly seen.
            label = lettering.triangles(str(hour), 0, 0.02, 0, 0.04, align=0.5)[..., [0, 2, 1]]
            shapes.add(turn(label, 180 * (site.latitude < 0)) + 1.02 * highest, INK)


def _line(shapes: Shapes, points: Floats, thickness: float) -> None:
    """The part above the horizon."""
    for pair in np.stack([points[:-1], points[1:]], axis=1):
        low, high = pair[pair[:, 2].argsort()]
        if high[2] > 1e-4:
            shapes.bar(low + (high - low) * (low[2] / (low[2] - high[2]) if low[2] < 0 else 0), high, thickness, PATH)
