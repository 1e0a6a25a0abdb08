"""The inside of a building whose roof was left out of the model."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.facades import Facades
from ..geometry.frames import turn
from ..geometry.groups import highest, lowest, means, sums
from ..geometry.kinds import Kind
from ..geometry.patches import Surface
from ..rays.probe import Probe
from ..steps import Steps
from .skin import Skin
from .terrain import Terrain

_WAYS_OUT = np.array([turn(np.array([0.0, 1, 0]), angle) for angle in range(10, 360, 72)])
_LEAST_ROOFED = 0.05  # of a building's plan
_OFF_M = 0.25
_REVEAL_M2 = 1


def under_ceilings_steps(
    surface: Surface, skin: Skin, kind: Ints, ground: Bools, terrain: Terrain, probe: Probe
) -> Steps[Bools]:
    """The triangles within the outer walls of a BIM model whose ceilings, more than any roof, lie under the sky."""
    ceilings, inside = skin.shows_above & (kind == Kind.INTERIOR), np.zeros(len(surface), bool)
    if not ceilings.any():
        return inside
    middles, plan = surface.corners.mean(axis=1), surface.corners[ceilings][..., :2]
    low, high = plan.min(axis=(0, 1)) - 1, plan.max(axis=(0, 1)) + 1
    near = skin.shows & ~ground & ((middles[:, :2] > low) & (middles[:, :2] < high)).all(axis=1)
    tops = np.flatnonzero(near & skin.shows_above)
    tops = tops[~((yield from probe.top_steps(middles[tops])) > middles[tops, 2] + 0.01)]
    if surface.area[tops] @ (2 * ceilings[tops] - 1) <= 0:
        return inside

    sheet = np.unique(skin.sheet[near], return_inverse=True)[1]
    outward = np.where(skin.from_behind[:, None], -surface.normal, surface.normal)
    points = means(sheet, (middles + _OFF_M * outward)[near], surface.area[near], 0)
    enclosed = yield from _walled_in_steps(points, np.hypot(*(high - low)), terrain, probe)
    # A sill or a reveal lies in the wall's own depth, with the open air a step away.
    for way in _WAYS_OUT:
        small = enclosed & (sums(sheet, surface.area[near], 0) < _REVEAL_M2)
        small[small] = np.isnan((yield from probe.top_steps(points[small] + _OFF_M * way)))
        enclosed[small] = yield from _walled_in_steps(
            points[small] + _OFF_M * way, np.hypot(*(high - low)), terrain, probe
        )
    inside[near] = enclosed[sheet]
    return inside


def roofless_steps(
    facades: Facades, area_m2: Floats, kind: Ints, building: Ints, terrain: Terrain, probe: Probe
) -> Steps[Ints]:
    """The facades that the outer walls enclose, in buildings with next to no roof."""
    owner, count = building + 1, int(building.max()) + 2
    plan, by_triangle = facades.corners[..., :2], owner[facades.triangle_facade]
    size = highest(by_triangle, plan.max(axis=1), count) - lowest(by_triangle, plan.min(axis=1), count)
    roof_m2 = sums(owner, area_m2 * (np.isin(kind, (Kind.ROOF, Kind.OPENING)) & (facades.tilt_deg < 80)), count)
    tried = np.flatnonzero((building >= 0) & (roof_m2[owner] < _LEAST_ROOFED * size[owner].prod(axis=1)))
    points = facades.origin[tried] + _OFF_M * facades.normal[tried]
    enclosed = yield from _walled_in_steps(points, np.hypot(*size[owner[tried]].T), terrain, probe)
    # With no way out anywhere, it is neighbours that are all around.
    has_outside = sums(owner[tried], ~enclosed * 1.0, count) > 0
    return np.asarray(tried[enclosed & has_outside[owner[tried]] & (area_m2[tried] >= _REVEAL_M2)])


def _walled_in_steps(points: Floats, reach_m: Floats, terrain: Terrain, probe: Probe) -> Steps[Bools]:
    """Whether, from the ground under each point, no way leads out at the heights of both a sill and a lintel."""
    feet = np.column_stack([points[:, :2], terrain.under_m(points)])
    enclosed, reach_m = np.ones(len(points), bool), np.broadcast_to(reach_m, len(points))
    for way in _WAYS_OUT if len(points) else ():
        free = np.flatnonzero(enclosed)
        for height_m in (0.5, 1.9):
            distance, _ = yield from probe.cast_steps(feet[free] + np.array([0, 0, height_m]), way)
            free = free[distance > reach_m[free]]
        enclosed[free] = False
    return enclosed
