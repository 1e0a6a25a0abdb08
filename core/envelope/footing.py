"""Whether walls have their feet on a stretch, which makes it ground rather than a roof."""

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..geometry.groups import highest, lowest
from ..geometry.patches import Surface
from .skin import Skin
from .stretches import STEP_M, Stretches
from .terrain import Terrain

CLIFF = 0.4  # of an edge; with more drop than this it is a roof's
FLUSH_M = 0.3
AROUND_M = 10
_QUAY = 0.75
_ROUGH_SHEETS = 30


def walls_around(walls: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The lowest and highest point of the wall triangles within each rectangle of the plan, judged on a coarse grid."""
    if not len(low):
        return np.zeros(0), np.zeros(0)
    least, most = walls.min(axis=1), walls.max(axis=1)
    origin, extent = least[:, :2].min(axis=0), most[:, :2].max(axis=0)
    pitch = max(AROUND_M / 2, float((extent - origin).max()) / 300)
    columns, rows = ((extent - origin) // pitch).astype(np.int64) + 1

    def squares(low: Floats, high: Floats) -> tuple[Ints, Ints]:
        first, last = (np.clip((each[:, :2] - origin) // pitch, 0, (columns - 1, rows - 1)) for each in (low, high))
        (x, y), (wide, deep) = first.astype(np.int64).T, (last - first + 1).astype(np.int64).T
        owner, number = expand_ranges(0 * x, wide * deep)
        return owner, (y[owner] + number // wide[owner]) * columns + x[owner] + number % wide[owner]

    (wall, held), (asked, square) = squares(least, most), squares(low, high)
    foot, top = lowest(held, least[wall, 2], columns * rows), highest(held, most[wall, 2], columns * rows)
    return lowest(asked, foot[square], len(low)), highest(asked, top[square], len(low))


def carries(
    surface: Surface, skin: Skin, own: Bools, walls: Bools, stretches: Stretches, cliff: Floats, lowest_z: float
) -> bool:
    """Whether walls stand on one stretch, and it is no podium or canopy."""
    stretch = stretches.of_triangle[own.argmax()]
    low, high = stretches.low[stretch], stretches.high[stretch]
    rough = len(np.unique(skin.sheet[own])) >= _ROUGH_SHEETS and surface.normal[own, :2].std(axis=0).min() > 0.01
    rough = rough and stretches.area_m2[stretch] > 300
    gentle = stretches.slope_cos[stretch] > 0.85

    def share(places: Bools, of: Bools) -> float:
        return float(stretches.edge_m(places & of)[stretch] / (stretches.edge_m(of)[stretch] + 1e-9))

    # A quay or a terrace drops on one side, and a block of terrain has sides all round as a building has.
    may_be_quay = gentle and cliff[stretch] < _QUAY and share(stretches.deep, stretches.rises) < 0.2
    is_block = cliff[stretch] >= CLIFF
    may_be_site = share(stretches.deep & np.isfinite(stretches.drop_m), ~stretches.rises) <= CLIFF
    may_be_site &= bool(not is_block or (gentle and (rough or low[2] < lowest_z + 2)))
    if not (may_be_quay or may_be_site):
        return False
    standing, hanging_m2, on_feet = _walls_at(surface, own, walls)
    standing_m2 = surface.area[standing].sum()
    if standing_m2 < max(6, hanging_m2 / 2):
        return False
    if may_be_quay and surface.area[standing[on_feet]].sum() > max(standing_m2 / 3, 4 * hanging_m2):
        return True
    wider = np.prod((high - low)[:2]) / (np.ptp(surface.corners[standing], axis=(0, 1))[:2] + 1).prod()
    # A level sheet over a model that stands on zero is sooner a canopy than a lawn above a basement.
    raised = high[2] - low[2] < FLUSH_M and abs(lowest_z) < FLUSH_M and low[2] > 2
    spreads = wider > 5 if raised else wider > 1.2 or (not is_block and stretches.area_m2[stretch] > 500)
    return bool(may_be_site and spreads)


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
    under = middles[tried, 2] < np.minimum(front, back) - FLUSH_M
    on_feet = np.abs(surface.corners[tried, :, 2].min(axis=1) - level) < STEP_M
    return tried[rises], float(surface.area[tried[under]].sum()), on_feet[rises]
