"""Telling the ground, with its roads, lawns, terraces and water, from roofs.

A roof has a storey's drop along much of its edge. Ground starts where a surface without such drops lies at the foot of
walls, and spreads to its neighbours step by step.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.groups import connected, highest, lowest, means, sums
from ..geometry.kinds import Kind
from ..geometry.patches import Surface
from ..rays.probe import Probe
from ..rays.scene import AT_GROUND_M
from ..steps import Steps, stage
from .footing import AROUND_M, CLIFF, FLUSH_M, carries, walls_around
from .skin import STEEPEST_LAND, Skin
from .stretches import STEP_M, STOREY_M, Stretches, stretches_steps
from .terrain import Terrain

_LEAST_M2 = 1.5  # smaller things are steps, sills and benches
_TERRACE_M2 = 12
_LAWN_COS = np.cos(np.radians(15))
_MOST_TRIED = 8


@dataclass(frozen=True, eq=False)
class Evidence:
    """What is known of each triangle of the surface before its shape is looked at, and of the level."""

    kind: Ints  # marked, or else hinted
    marked: Bools
    analysed: Bools
    stated_z: float | None
    lowest_z: float


def ground_steps(surface: Surface, skin: Skin, probe: Probe, probed: Ints, known: Evidence) -> Steps[Bools]:
    """For each triangle, whether it is ground. `probed` numbers the probe's triangles."""
    told: Bools = skin.shows & (known.kind == Kind.GROUND)
    built = np.isin(known.kind, (Kind.ROOF, Kind.WALL, Kind.INTERIOR)) | (known.marked & ~told)
    walls = skin.shows & ~told & (np.abs(surface.normal[:, 2]) < STEEPEST_LAND)
    top = surface.corners[..., 2].max(axis=1)
    base_z = known.lowest_z if known.stated_z is None else known.stated_z
    upward = skin.shows_above & ~built
    # With no wall selected, a lone plane is what the user wants analysed.
    if top[walls & known.analysed].max(initial=-np.inf) < base_z + 1:
        upward &= ~known.analysed | told
    if not upward.any() or top[walls].max(initial=-np.inf) < base_z + 1:
        return told

    stretches = yield from stage(stretches_steps(surface, upward, probe, probed), 0, 0.6)
    number = stretches.of_triangle
    land = sums(number[upward], told[upward] * 1.0, len(stretches)) > 0
    on_the_plane = stretches.high[:, 2] < base_z + (AT_GROUND_M if known.stated_z is None else FLUSH_M)
    land |= on_the_plane & (stretches.area_m2 > _LEAST_M2 / 3)
    cliff, group = _cliffs(stretches)
    # The top of a low hall is a roof for as long as nothing selected rises above it.
    selected = sums(number[upward], known.analysed[upward] * 1.0, len(stretches)) > 0
    overtopped = stretches.low[:, 2] + 1 <= np.where(
        selected, top[walls & known.analysed].max(initial=-np.inf), top[walls].max()
    )
    land |= overtopped & _at_the_foot(stretches, cliff, group, surface.corners[walls], base_z, known)
    land = _spread(stretches, land)
    yield 0.7
    for stretch in np.argsort(-stretches.area_m2)[:_MOST_TRIED]:
        own = number == stretch
        if not land[stretch] and carries(surface, skin, own, walls, stretches, cliff, known.lowest_z):
            land[stretch] = True
            land = _spread(stretches, land)
        yield 0.8
    if land.any():
        terrain = Terrain(base_z, surface.corners[upward & land[number]])
        land = _spread(stretches, land | _low_over(terrain, surface, stretches, ~land))
    ground = told | (upward & (land & stretches.under_sky)[number])
    # The banks and cliffs of a terrain.
    on_land = np.isin(surface.vertex, surface.vertex[ground]).all(axis=1)
    return np.asarray(ground | (walls & ~built & on_land & (np.abs(surface.normal[:, 2]) > 0.02)))


def _cliffs(stretches: Stretches) -> tuple[Floats, Ints]:
    """The share of each stretch's edge that drops, or of its group's if that is more; and those level groups."""
    large = stretches.area_m2 >= _LEAST_M2
    joined = stretches.level & large[stretches.owner] & large[stretches.beside]
    group = connected(len(stretches), np.stack([stretches.owner, stretches.beside], axis=1)[joined])
    free, closed = ~stretches.rises & ~joined, stretches.rises
    places = (free, free & stretches.deep, closed, closed & stretches.deep)
    lengths = np.stack([stretches.edge_m(each) for each in places], axis=1)
    free_m, free_deep_m, closed_m, closed_deep_m = sums(group, lengths, 0).T
    # Only a courtyard is judged by the walls around it, as those may go on down into basements.
    share = np.where(free_m > 0.1 * closed_m, free_deep_m / (free_m + 1e-9), closed_deep_m / (closed_m + 1e-9))
    return np.maximum(share[group], lengths[:, 1] / (stretches.edge_m(np.ones_like(free)) + 1e-9)), group


def _at_the_foot(
    stretches: Stretches, cliff: Floats, group: Ints, walls: Floats, base_z: float, known: Evidence
) -> Bools:
    """Stretches as low as the foot of the walls near them, or at the model's own zero above a basement."""
    free = ~stretches.rises & np.isfinite(stretches.drop_m)
    perched = stretches.edge_m(free & ~stretches.level) > 0.5 * stretches.edge_m(~stretches.rises)
    tried = (cliff < CLIFF) & (stretches.slope_cos > _LAWN_COS) & (stretches.area_m2 >= _LEAST_M2) & ~perched
    low, high = lowest(group, stretches.low, len(group)), highest(group, stretches.high, len(group))
    foot_z, raised = np.full(len(group), base_z), np.unique(group[tried & (stretches.low[:, 2] > base_z + STOREY_M)])
    foot, top = walls_around(walls, low[raised, :2] - AROUND_M, high[raised, :2] + AROUND_M)
    foot_z[raised] = np.where(top > low[raised, 2] + 2, np.maximum(foot, base_z), base_z)
    at_zero = np.maximum(-stretches.low[:, 2], stretches.high[:, 2]) < FLUSH_M
    at_zero &= known.stated_z is None and known.lowest_z < 0
    return np.asarray(tried & ((stretches.low[:, 2] < foot_z[group] + STOREY_M) | at_zero))


def _spread(stretches: Stretches, land: Bools) -> Bools:
    """With every stretch that meets land, at its level or below it, along more of its edge than it drops."""
    drops_m = stretches.edge_m(stretches.deep & ~stretches.rises & ~stretches.level)
    least_m = np.maximum(0.15 * stretches.edge_m(np.ones(len(stretches.owner), bool)), 0.9 * drops_m)
    flush = np.abs(stretches.drop_m) < AT_GROUND_M
    meets = stretches.level & (flush | (stretches.area_m2 >= _LEAST_M2)[stretches.owner])
    while True:
        is_land = np.append(land, False)
        more = ~land & (stretches.edge_m((meets & is_land[stretches.beside]) | is_land[stretches.above]) > least_m)
        more &= stretches.slope_cos > 0.8
        if not more.any():
            return land
        land = land | more


def _low_over(terrain: Terrain, surface: Surface, stretches: Stretches, left: Bools) -> Bools:
    """Of the stretches `left`, the courtyards and terraces that lie about as low as the nearest ground."""
    tried = left & (stretches.area_m2 >= _LEAST_M2) & (stretches.slope_cos > _LAWN_COS)
    members = np.flatnonzero(np.append(tried, False)[stretches.of_triangle])
    height = terrain.height_m(surface.corners[members].mean(axis=1))
    mean = means(stretches.of_triangle[members], height, surface.area[members], len(stretches))
    free = ~stretches.rises
    drops = stretches.edge_m(free & stretches.deep) > CLIFF * stretches.edge_m(free) + 1
    return np.asarray(tried & ~drops & (mean < np.where(stretches.area_m2 > _TERRACE_M2, STOREY_M, STEP_M)))


def level_of(land: Floats, known: Evidence) -> float:
    """The level of the endless plane, given the (n, 3, 3) modelled ground: above foundations, and under that ground."""
    if known.stated_z is not None or not len(land) or abs(known.lowest_z) < AT_GROUND_M:
        return known.lowest_z if known.stated_z is None else known.stated_z
    level = float(land[..., 2].min())
    if level < known.lowest_z + FLUSH_M:
        return known.lowest_z
    return 0.0 if 0 < level < FLUSH_M else level
