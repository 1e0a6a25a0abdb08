"""The room that a surface has for panels, once the settings have had their say."""

from collections.abc import Callable

import numpy as np

from ...arrays import Bools, Floats
from ...geometry.groups import connected, row_numbers, sums
from ...geometry.kinds import Kind
from ...geometry.polygons import cross_2d
from ...study import Study
from ..placement import Placement
from ..settings import ArraySettings
from .clearance import Clearance
from .room import Room

FLAT_ROOF_DEG = 7
_TIDY_HEIGHT_M = 2.5  # out of reach of people and bicycles
_TIDY_FLAT_SETBACK_M, _TIDY_PITCHED_SETBACK_M = 1.0, 0.4
_SMALL_HOLE_M2 = 12  # a chimney or a skylight, whose rim is no roof edge
_GROUND_STEP_M = 1.0
_BEFORE_WALL_M = 0.3
_LOWER_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5)])

ToWorld = Callable[[Floats], tuple[Floats, Floats]]  # from (n, 2) on a sheet to the points and their (n, 3, 3) axes


def min_height_m(settings: ArraySettings) -> float:
    if settings.min_height_m is not None:
        return settings.min_height_m
    return _TIDY_HEIGHT_M if settings.layout == "tidy" else 0


def roof_setback_m(settings: ArraySettings, tilt_deg: float) -> float:
    if settings.roof_setback_m is not None or settings.layout != "tidy":
        return settings.roof_setback_m or 0
    return _TIDY_FLAT_SETBACK_M if tilt_deg <= FLAT_ROOF_DEG else _TIDY_PITCHED_SETBACK_M


def room_on(
    study: Study, facade: int, settings: ArraySettings, clearance: Clearance, axes: Floats, reach_m: float
) -> Room:
    """In the plane of `axes`, from the facade's origin, for panels that stand `reach_m` out."""
    facades = study.facades
    outline = facades.outline(facade) @ (np.array([facades.across[facade], facades.up[facade]]) @ axes[:2].T)
    room = Room(outline, clearance.blocked(facade, axes, settings.standoff_m, reach_m), settings.margin_m)
    if study.envelope.facade_kind[facade] == Kind.ROOF:
        return on_roof(room, settings, facades.tilt_deg[facade])
    return on_wall(room, study, settings, lambda flat: (facades.origin[facade] + flat @ axes[:2], axes[None]))


def on_roof(room: Room, settings: ArraySettings, tilt_deg: float) -> Room:
    if (setback := roof_setback_m(settings, tilt_deg) - room.margin_m) > 0:
        outline, holes = _small_holes_apart(room.outline)
        room = Room(outline, np.concatenate([room.blocked, holes]), room.margin_m, setback)
    if settings.path_every_m and tilt_deg <= FLAT_ROOF_DEG:
        room = room.with_blocked(_paths(room, settings.path_every_m, settings.path_width_m))
    return room


def on_wall(room: Room, study: Study, settings: ArraySettings, to_world: ToWorld) -> Room:
    """Without the foot of the wall, measured from the ground in front of it."""
    terrain, height = study.envelope.terrain, max(min_height_m(settings) - room.margin_m, 0)
    if not height and not len(terrain.triangles):
        return room
    (left, bottom), right = room.outline.min(axis=(0, 1)), room.outline[..., 0].max()
    x = np.linspace(left, right, 2 + min(int((right - left) / _GROUND_STEP_M), 200) * bool(len(terrain.triangles)))
    foot, axes = to_world(np.column_stack([x, np.full(len(x), bottom)]))
    missing = height - terrain.height_m(foot + _BEFORE_WALL_M * axes[:, 2] * (1, 1, 0))
    if missing.max() <= 0:
        return room
    top = np.column_stack([x, bottom + missing / np.maximum(axes[:, 1, 2], 0.5)])
    base = np.column_stack([x, np.minimum(top[:, 1], bottom) - 1])
    return room.with_blocked(_quads(base[:-1], base[1:], top[1:], top[:-1]))


def high_enough(study: Study, placement: Placement, settings: ArraySettings) -> Bools:
    """Whether each panel is above the ground, and on a wall above the minimum height, give or take a bump."""
    if not len(placement):
        return np.zeros(0, bool)
    corners = placement.points(_LOWER_CORNERS, 0).reshape(-1, 3)
    height = study.envelope.terrain.height_m(corners).reshape(-1, 2).min(axis=1)
    on_walls = study.envelope.facade_kind[placement.facade] == Kind.WALL
    return np.asarray(height > np.maximum(on_walls * (min_height_m(settings) - 0.3), -1e-3))


def _small_holes_apart(outline: Floats) -> tuple[Floats, Floats]:
    """The outline without its small holes, and triangles that cover those."""
    ends = row_numbers(np.round(outline.reshape(-1, 2), 3) + 0.0).reshape(-1, 2)
    loop = connected(int(ends.max()) + 1, ends)[ends[:, 0]]
    middle = (sums(loop, outline[:, 0], 0) / np.bincount(loop)[:, None])[loop]
    area = sums(loop, cross_2d(outline[:, 0] - middle, outline[:, 1] - middle), 0) / 2
    closed = np.abs(sums(loop, outline[:, 1] - outline[:, 0], 0)).max(axis=1) < 0.01
    hole = (closed & (area < 0) & (area > -_SMALL_HOLE_M2))[loop]
    return outline[~hole], np.concatenate([outline[hole], middle[hole, None]], axis=1)


def _paths(room: Room, every_m: float, width_m: float) -> Floats:
    """Triangles over paths both ways, which part the roof into equal fields."""
    paths, half = [np.zeros((0, 3, 2))], max(width_m / 2 - room.margin_m, 0)
    for axis, order in enumerate(([0, 1], [1, 0])):
        span = room.high[axis] - room.low[axis] + width_m
        fields = max(int(np.ceil(span / (every_m + width_m) - 1e-9)), 1)
        middle = room.low[axis] - width_m / 2 + span / fields * np.arange(1, fields)
        low, high = room.low[1 - axis], room.high[1 - axis]
        corners = ((-half, low), (half, low), (half, high), (-half, high))
        paths.append(_quads(*(np.column_stack([middle + a, 0 * middle + b])[:, order] for a, b in corners)))
    return np.concatenate(paths)


def _quads(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    return np.concatenate([np.stack([a, b, c], axis=1), np.stack([a, c, d], axis=1)])
