"""A small block of flats among neighbours and trees. Its objects are ordinary ones, the user's to change."""

from itertools import pairwise
from typing import Any

import bpy

# isort: split
import bmesh  # exists only once bpy is imported
import numpy as np
from bpy.types import Collection, Material, Object, Scene

from ..core.arrays import Floats
from ..core.geometry.frames import turn
from .reading.scene import metres_per_unit
from .showing import materials
from .showing.meshes import Shapes

FLOORS, STOREY_M = 5, 3.1
LENGTH_M, DEPTH_M, PARAPET_M = 25.0, 13.0, 0.5
ROOF_M = FLOORS * STOREY_M
WALL, TRIM, GLASS, ROOF, BARK, LEAVES = range(6)  # material slots
# For each wall, the azimuth it faces and its openings: middle from the wall's, width, and whether it has a balcony.
_WALLS = (
    (180, ((-10.4, 1.6, False), (-4.2, 2.6, True), (4.2, 2.6, True), (10.4, 1.6, False))),
    (90, ((-3.9, 1.4, False), (3.9, 1.4, False))),
    (0, ((-9.5, 1.8, False), (-4.8, 1.8, False), (0, 1.2, False), (4.8, 1.8, False), (9.5, 1.8, False))),
    (270, ((-3.9, 1.4, False), (3.9, 1.4, False))),
)
# Name, middle, size, and the height of a pitched roof's ridge above the eaves.
_NEIGHBOURS = (
    ("Tower", (-27, -7), (13, 15, 24.8), 0),
    ("Shop", (0, -25), (20, 9, 6.2), 0),
    ("House", (27, 4), (11, 13, 6.2), 3.2),
    ("Terrace", (12, 26), (30, 10, 9.3), 3.0),
    ("Offices", (-22, 24), (20, 14, 15.5), 0),
)
_TREES = ((-15, -15, 8), (22, -8, 7), (29, -10, 6), (19, 14, 8), (-17, 10, 7))  # x, y and height


def build(scene: Scene) -> list[Object]:
    """Add the demo to the scene, in a collection of its own. Gives the objects to analyse."""
    group = bpy.data.collections.new("Demo")
    scene.collection.children.link(group)
    slots = [
        materials.lit("Render", (0.93, 0.91, 0.87)),
        materials.lit("Concrete", (0.82, 0.82, 0.81)),
        materials.lit("Glass", (0.3, 0.42, 0.5), roughness=0.15),
        materials.lit("Roofing", (0.62, 0.6, 0.58)),
        materials.lit("Bark", (0.42, 0.34, 0.27)),
        materials.lit("Leaves", (0.45, 0.6, 0.36)),
    ]
    scale = 1 / metres_per_unit(scene)
    flats, windows, balconies = _block()
    analysed = _add(group, "Flats", flats, slots, scale)
    _add(group, "Windows", windows, slots, scale).parent = analysed
    _add(group, "Balconies", balconies, slots, scale).parent = analysed
    for name, middle, size, ridge_m in _NEIGHBOURS:
        _add(group, name, _neighbour(size, ridge_m), slots, scale, middle)
    for x, y, height_m in _TREES:
        tree = _add(group, "Tree", _tree(height_m), slots, scale, (x, y))
        tree.sunclad.transmittance, tree.sunclad.deciduous = 0.2, True
    return [analysed]


def _add(
    group: Collection,
    name: str,
    shapes: Shapes,
    slots: list[Material],
    scale: float,
    at: tuple[float, float] = (0, 0),
) -> Any:
    mesh = shapes.write(bpy.data.meshes.new(name), slots, scale)
    welded = bmesh.new()
    welded.from_mesh(mesh)
    bmesh.ops.remove_doubles(welded, verts=list(welded.verts), dist=1e-4 * scale)
    welded.to_mesh(mesh)
    welded.free()
    made = bpy.data.objects.new(name, mesh)
    made.location = (at[0] * scale, at[1] * scale, 0)
    group.objects.link(made)
    return made


def _block() -> tuple[Shapes, Shapes, Shapes]:
    """Each wall is drawn lying down, as seen from outside with Z towards the viewer, and then stood in its place."""
    whole = flats, _, _ = Shapes(), Shapes(), Shapes()
    for azimuth, openings in _WALLS:
        length, out = (LENGTH_M, DEPTH_M / 2) if azimuth % 180 == 0 else (DEPTH_M, LENGTH_M / 2)
        for shapes, lying in zip(whole, _wall(length / 2, openings), strict=True):
            for polygons, slots in lying.parts:
                shapes.add(_stood(polygons, azimuth, out), slots)
    x, y, top = LENGTH_M / 2, DEPTH_M / 2, ROOF_M + PARAPET_M
    outer = np.array([[-x, -y, top], [x, -y, top], [x, y, top], [-x, y, top]])
    inner = outer - np.sign(outer) * (0.3, 0.3, 0)
    deck = inner - (0, 0, PARAPET_M)
    flats.band(outer, inner, TRIM)
    flats.band(inner, deck, WALL)
    flats.add([deck], ROOF)
    flats.box((-2.2, 2.2, ROOF_M), (2.2, 5.6, ROOF_M + 2.6), WALL)  # the stair head
    return whole


def _stood(lying: Floats, azimuth_deg: float, out_m: float) -> Floats:
    x, y, z = np.moveaxis(lying, -1, 0)
    return turn(np.stack([x, -out_m - z, y], axis=-1), azimuth_deg - 180)


def _wall(half_m: float, openings: tuple[tuple[float, float, bool], ...]) -> tuple[Shapes, Shapes, Shapes]:
    wall, windows, balconies = Shapes(), Shapes(), Shapes()
    floors, top = np.arange(FLOORS) * STOREY_M, ROOF_M + PARAPET_M
    sides = [-half_m, *(middle + side * width / 2 for middle, width, _ in openings for side in (-1, 1)), half_m]
    wall.rectangles(sides[::2], 0, sides[1::2], top, 0, WALL)
    for (left, right), (_, _, has_balcony) in zip(list(pairwise(sides))[1::2], openings, strict=True):
        sills, heads = floors + (0.2 if has_balcony else 0.9), floors + 2.5
        wall.rectangles(left, [0, *heads], right, [*sills, top], 0, WALL)
        for floor, sill, head in zip(floors, sills, heads, strict=True):
            _window(windows, left, sill, right, head)
            if has_balcony and floor:
                _balcony(balconies, left - 0.5, right + 0.5, floor)
    return wall, windows, balconies


def _window(shapes: Shapes, left: float, sill: float, right: float, head: float) -> None:
    reveal, frame, middle = 0.16, 0.06, (left + right) / 2
    hole = np.array([[left, sill, 0], [right, sill, 0], [right, head, 0], [left, head, 0]])
    back = hole - (0, 0, reveal)
    shapes.band(hole, back, TRIM)
    shapes.band(back, back + np.array([[1, 1, 0], [-1, 1, 0], [-1, -1, 0], [1, -1, 0]]) * frame, TRIM)
    xs = [left + frame, middle - frame / 2, middle + frame / 2, right - frame]
    shapes.rectangles(xs[:-1], sill + frame, xs[1:], head - frame, -reveal, [GLASS, TRIM, GLASS])


def _balcony(shapes: Shapes, left: float, right: float, floor: float) -> None:
    reach, rail = 1.5, floor + 1.15
    shapes.box((left, floor - 0.05, 0), (right, floor + 0.15, reach), TRIM)
    shapes.box((left, floor + 0.15, reach - 0.08), (right, floor + 0.75, reach), WALL)
    corners = [(left + 0.04, 0), (left + 0.04, reach - 0.04), (right - 0.04, reach - 0.04), (right - 0.04, 0)]
    for (x0, z0), (x1, z1) in pairwise(corners):
        shapes.bar((x0, rail, z0), (x1, rail, z1), 0.05, TRIM)
    for x, z in corners[1:3]:
        shapes.bar((x, floor + 0.75, z), (x, rail, z), 0.04, TRIM)


def _neighbour(size: tuple[float, float, float], ridge_m: float) -> Shapes:
    shapes = Shapes()
    x, y, eaves = size[0] / 2, size[1] / 2, size[2]
    shapes.box((-x, -y, 0), (x, y, eaves), WALL)
    for azimuth, half, out in ((180, x, y), (90, y, x), (0, x, y), (270, y, x)):
        panes = Shapes()
        middles, sills = np.linspace(-half, half, int(half / 1.7) * 2 + 1)[1::2], np.arange(1, eaves - 1, STOREY_M)
        panes.rectangles(middles - 0.75, sills[:, None], middles + 0.75, sills[:, None] + 1.4, 0.02, GLASS)
        shapes.add(_stood(panes.parts[0][0], azimuth, out), GLASS)
    if ridge_m:
        slope = np.array([[-x, -y, eaves], [x, -y, eaves], [x, 0, eaves + ridge_m], [-x, 0, eaves + ridge_m]])
        gable = np.array([[x, -y, eaves], [x, y, eaves], [x, 0, eaves + ridge_m]])
        shapes.add([slope, turn(slope, 180)], ROOF)
        shapes.add([gable, turn(gable, 180)], WALL)
    return shapes


def _tree(height_m: float) -> Shapes:
    shapes = Shapes()
    shapes.bar((0, 0, 0), (0, 0, 0.4 * height_m), 0.035 * height_m, BARK)
    shapes.ball((0, 0, 0.65 * height_m), np.array([0.29, 0.29, 0.35]) * height_m, LEAVES, rings=6)
    return shapes
