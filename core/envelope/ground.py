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
from .skin import STEEPEST_LAND, Skin
from .stretches import STEP_M, STOREY_M, Stretches, stretches_steps
from .terrain import Terrain

_CLIFF = 0.4  # of an edge; with more drop than this it is a roof's
_QUAY = 0.75
_LEAST_M2 = 1.5  # smaller things are steps, sills and benches
_TERRACE_M2 = 12
_LAWN_COS = np.cos(np.radians(15))
_AROUND_M = 10
_FLUSH_M = 0.3
_ROUGH_SHEETS = 30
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
    on_the_plane = stretches.high[:, 2] < base_z + (AT_GROUND_M if known.stated_z is None else _FLUSH_M)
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
        if not land[stretch] and _carries(surface, skin, own, walls, stretches, cliff, known.lowest_z):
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
    tried = (cliff < _CLIFF) & (stretches.slope_cos > _LAWN_COS) & (stretches.area_m2 >= _LEAST_M2) & ~perched
    low, high = lowest(group, stretches.low, len(group)), highest(group, stretches.high, len(group))
    wall_low, wall_high = walls.min(axis=1), walls.max(axis=1)
    foot_z = np.full(len(group), base_z)
    for each in np.unique(group[tried & (stretches.low[:, 2] > base_z + STOREY_M)]):
        near = ((wall_low < high[each] + _AROUND_M) & (wall_high > low[each] - _AROUND_M))[:, :2].all(axis=1)
        if wall_high[near, 2].max(initial=-np.inf) > low[each, 2] + 2:
            foot_z[each] = max(wall_low[near, 2].min(), base_z)
    at_zero = np.maximum(-stretches.low[:, 2], stretches.high[:, 2]) < _FLUSH_M
    at_zero &= known.stated_z is None and known.lowest_z < 0
    return np.asarray(tried & ((stretches.low[:, 2] < foot_z[group] + STOREY_M) | at_zero))


def _carries(
    surface: Surface, skin: Skin, own: Bools, walls: Bools, stretches: Stretches, cliff: Floats, lowest_z: float
) -> bool:
    """Whether walls stand on one stretch, and it is no podium or canopy."""
    stretch = stretches.of_triangle[own.argmax()]
    low, high = stretches.low[stretch], stretches.high[stretch]
    rough = len(np.unique(skin.sheet[own])) >= _ROUGH_SHEETS and surface.normal[own, :2].std(axis=0).min() > 0.01
    rough = rough and stretches.area_m2[stretch] > 300
    gentle = stretches.slope_cos[stretch] > 0.85
    standing, hanging_m2, on_feet = _walls_at(surface, own, walls)
    standing_m2 = surface.area[standing].sum()
    if standing_m2 < max(6, hanging_m2 / 2):
        return False

    def share(places: Bools, of: Bools) -> float:
        return float(stretches.edge_m(places & of)[stretch] / (stretches.edge_m(of)[stretch] + 1e-9))

    # A quay or a terrace drops on one side, but houses have their feet on it.
    footed = surface.area[standing[on_feet]].sum() > max(standing_m2 / 3, 4 * hanging_m2)
    if footed and gentle and cliff[stretch] < _QUAY and share(stretches.deep, stretches.rises) < 0.2:
        return True
    # A block of terrain has sides as a building has.
    is_block = cliff[stretch] >= _CLIFF
    if share(stretches.deep & np.isfinite(stretches.drop_m), ~stretches.rises) > _CLIFF:
        return False
    if is_block and not (gentle and (rough or low[2] < lowest_z + 2)):
        return False
    wider = np.prod((high - low)[:2]) / (np.ptp(surface.corners[standing], axis=(0, 1))[:2] + 1).prod()
    # A level sheet over a model that stands on zero is sooner a canopy than a lawn above a basement.
    raised = high[2] - low[2] < _FLUSH_M and abs(lowest_z) < _FLUSH_M and low[2] > 2
    return bool(wider > 5 if raised else wider > 1.2 or (not is_block and stretches.area_m2[stretch] > 500))


def _walls_at(surface: Surface, own: Bools, walls: Bools) -> tuple[Ints, float, Bools]:
    """The wall triangles that rise from a stretch, the area of those under it, and which of the first start on it."""
    corners, middles = surface.corners[own], surface.corners.mean(axis=1)
    near = (middles > corners.min(axis=(0, 1)) - 0.5) & (middles < corners.max(axis=(0, 1)) + 0.5)
    tried = np.flatnonzero(walls & near[:, :2].all(axis=1))
    tried = tried[np.argsort(-surface.area[tried], kind="stable")[:5000]]
    terrain = Terrain(0, corners)
    front, back = (terrain.modelled_m(middles[tried] + side * surface.normal[tried]) for side in (0.3, -0.3))
    level = np.fmax(front, back)
    rises = middles[tried, 2] > level + STEP_M
    under = middles[tried, 2] < np.minimum(front, back) - _FLUSH_M
    on_feet = np.abs(surface.corners[tried, :, 2].min(axis=1) - level) < STEP_M
    return tried[rises], float(surface.area[tried[under]].sum()), on_feet[rises]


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
    drops = stretches.edge_m(free & stretches.deep) > _CLIFF * stretches.edge_m(free) + 1
    return np.asarray(tried & ~drops & (mean < np.where(stretches.area_m2 > _TERRACE_M2, STOREY_M, STEP_M)))


def level_of(land: Floats, known: Evidence) -> float:
    """The level of the endless plane, given the (n, 3, 3) modelled ground: above foundations, and under that ground."""
    if known.stated_z is not None or not len(land) or abs(known.lowest_z) < AT_GROUND_M:
        return known.lowest_z if known.stated_z is None else known.stated_z
    level = float(land[..., 2].min())
    if level < known.lowest_z + _FLUSH_M:
        return known.lowest_z
    return 0.0 if 0 < level < _FLUSH_M else level
