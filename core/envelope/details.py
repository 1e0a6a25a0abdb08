"""Windows, balconies, railings and other parts that look like small walls and roofs, told by their surroundings."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.cells import Cells
from ..geometry.facades import Facades
from ..geometry.frames import FLAT_DEG
from ..geometry.groups import means
from ..rays.probe import DOWN, Probe
from ..steps import Steps

_REVEAL_M = (0.02, 0.62)  # how far a window lies behind its wall
_TALLEST_WINDOW_M = 3.3
_DOOR_M = (2.6, 1.85)  # at most this wide, at least this high
_BALCONY_M = (0.5, 3)
_RAILING_M = np.arange(0.7, 1.2, 0.03)
_FENCE_M = 2.15
_PARAPET_M = 1.35


def recessed_steps(facades: Facades, walls: Ints, probe: Probe) -> Steps[Ints]:
    """Those of the walls that lie in a reveal on all four sides, as a window does, or on three, as a door does."""
    size = facades.bounds[1, walls] - facades.bounds[0, walls]
    tried = (size[:, 1] < _TALLEST_WINDOW_M) & (size.min(axis=1) > 0.15) & (facades.area_m2[walls] > 0.6 * size.prod(1))
    walls, size = walls[tried], size[tried]
    is_door = (size[:, 0] < _DOOR_M[0]) & (size[:, 1] > _DOOR_M[1])
    for side in np.array([(-1, 0), (1, 0), (0, 1), (0, -1)]):
        # Just beside the pane there may be a mullion, and further off the wall.
        beside = facades.bounds[:, walls].mean(axis=0) + side * (size / 2 + np.array([0.025, 0.15])[:, None, None])
        normals = np.tile(facades.normal[walls], (2, 1))
        starts = facades.to_world(walls, beside).reshape(-1, 3) + _REVEAL_M[1] * normals
        distance, _ = yield from probe.cast_steps(starts, -normals)
        proud = distance < _REVEAL_M[1] - _REVEAL_M[0]
        proud[proud] = yield from probe.outdoors_steps(starts[proud], normals[proud], 2)
        framed = proud.reshape(2, -1).any(axis=0) | (is_door & (side[1] < 0))
        walls, size, is_door = walls[framed], size[framed], is_door[framed]
    return walls


def free_standing_steps(facades: Facades, walls: Ints, top_m: Floats, probe: Probe) -> Steps[Ints]:
    """Those of the walls that are low and have open air behind them: railings, parapets and fences."""
    height = (facades.bounds[1] - facades.bounds[0])[walls, 1]
    walls = walls[(height <= _PARAPET_M) | (top_m[walls] <= _FENCE_M)]
    behind = facades.origin[walls] - 0.55 * facades.normal[walls]
    under_sky = ~((yield from probe.top_steps(behind)) > behind[:, 2])
    # Under a balcony above, the way to the sky leads back over the railing.
    over = behind - DOWN * (facades.bounds[1, walls, 1:] + 0.1)
    rise, _ = yield from probe.cast_steps(behind, -DOWN)
    out, _ = yield from probe.cast_steps(over, facades.normal[walls])
    return np.asarray(walls[under_sky | ((rise > over[:, 2] - behind[:, 2]) & (out > 1))])


def balconies_steps(facades: Facades, roofs: Ints, probe: Probe) -> Steps[Ints]:
    """Those of the roofs that are narrow and level, with something at railing height along both long sides."""
    size = facades.bounds[1, roofs] - facades.bounds[0, roofs]
    depth = size.min(axis=1)
    tried = (facades.tilt_deg[roofs] <= FLAT_DEG) & (depth > _BALCONY_M[0]) & (depth <= _BALCONY_M[1])
    roofs, size = roofs[tried], size[tried]
    for side, along in ((1, -0.15), (-1, -0.15), (1, 0.15), (-1, 0.15)):
        lengthwise = size[:, :1] > size[:, 1:]
        middle = facades.bounds[:, roofs].mean(axis=0) + along * size * np.hstack([lengthwise, ~lengthwise])
        starts = facades.to_world(roofs, middle)[:, None] - _RAILING_M[:, None] * DOWN
        crosswise = side * np.where(lengthwise, facades.up[roofs], facades.across[roofs])
        distance, _ = yield from probe.cast_steps(starts.reshape(-1, 3), np.repeat(crosswise, len(_RAILING_M), axis=0))
        railed = distance.reshape(-1, len(_RAILING_M)).min(axis=1) < 0.7 * size.min(axis=1) + 0.1
        roofs, size = roofs[railed], size[railed]
    return roofs


def sheltered_steps(facades: Facades, cells: Cells, roofs: Bools, probe: Probe) -> Steps[Ints]:
    """Those of the roofs that are level, under something and walled on two sides: floors of loggias and porches."""
    level = roofs & (facades.tilt_deg <= FLAT_DEG)
    tried = np.flatnonzero(level[cells.facade])
    covered = (yield from probe.top_steps(cells.points[tried])) > cells.points[tried, 2]
    floors = np.flatnonzero(means(cells.facade[tried], covered * 1.0, cells.area_m2[tried], len(facades)) > 0.9)
    size, walls = facades.bounds[1, floors] - facades.bounds[0, floors], np.zeros(len(floors))
    middles = facades.to_world(floors, facades.bounds[:, floors].mean(axis=0)) - 0.5 * DOWN
    for axis, ways in enumerate((facades.across[floors], facades.up[floors])):
        for way in (ways, -ways):
            distance, _ = yield from probe.cast_steps(middles, way)
            walls += distance < size[:, axis] / 2 + 0.3
    return np.asarray(floors[walls >= 2])
