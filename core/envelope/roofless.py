"""The inside of a building whose roof was left out of the model."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.facades import Facades
from ..geometry.frames import turn
from ..geometry.groups import highest, lowest, sums
from ..geometry.kinds import Kind
from ..rays.probe import Probe
from ..steps import Steps
from .terrain import Terrain

_WAYS_OUT = np.array([turn(np.array([0.0, 1, 0]), angle + 10) for angle in range(0, 360, 45)])
_LEAST_ROOFED = 0.05  # of a building's plan


def roofless_steps(
    facades: Facades, area_m2: Floats, kind: Ints, building: Ints, ceilings: Bools, terrain: Terrain, probe: Probe
) -> Steps[Ints]:
    """The facades that the outer walls enclose, in buildings with no roof but for their suspended `ceilings`."""
    owner, count = building + 1, int(building.max()) + 2
    plan = facades.corners[..., :2]
    by_triangle = owner[facades.triangle_facade]
    low, high = lowest(by_triangle, plan.min(axis=1), count), highest(by_triangle, plan.max(axis=1), count)
    on_top = facades.tilt_deg < 80
    roof_m2 = sums(owner, area_m2 * (np.isin(kind, (Kind.ROOF, Kind.OPENING)) & on_top & ~ceilings), count)
    bare = roof_m2 < np.maximum(
        _LEAST_ROOFED * np.nan_to_num(high - low, neginf=0).prod(axis=1),
        sums(owner, area_m2 * (ceilings & on_top), count),
    )
    inside = np.flatnonzero(bare[owner] & (building >= 0))
    # Seen from the ground in front of it, at the height of a sill and of a lintel, an outer wall has a way out.
    points = facades.origin[inside] + 0.2 * facades.normal[inside]
    points[:, 2] = terrain.under_m(points)
    reach = np.hypot(*(high - low)[owner[inside]].T)
    ways_out = np.zeros(len(inside))
    for way in _WAYS_OUT if len(inside) else ():
        distance, _ = yield from probe.cast_steps(np.vstack([points + np.array([0, 0, z]) for z in (0.5, 1.9)]), way)
        ways_out += (distance.reshape(2, -1) > reach).all(axis=0)
    walled_in = ways_out == 0
    # With a wall or two there is no inside; with no way out anywhere, neighbours are all around.
    has_outside = sums(owner[inside], ~walled_in * 1.0, count) > 0
    return np.union1d(inside[walled_in & has_outside[owner[inside]]], np.flatnonzero(ceilings))
