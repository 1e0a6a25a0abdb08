"""Facets that belong to one curved, warped, tiled or corrugated surface."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.facades import Facades
from ..geometry.frames import dot, length, unit
from ..geometry.groups import best, connected, highest, starts, sums
from ..steps import Steps

_JOINED_M = 0.01
_LAPPED_M = 0.08
# The most that neighbours may bend, in degrees: any two; three or more in a row; narrow ones.
_WARP_DEG, _SWEEP_DEG, _NARROW_DEG = 6, 12.5, 31
_NARROW_M = 2.2
_RIB_M = 0.62  # the widest tile or rib
_ROUGH_M = 0.065  # how far they may stand out from their common plane
_LEAST_M2 = 2
_TRIES = 24


def surfaces_steps(facades: Facades, pairs: Ints, gap_m: Floats) -> Steps[tuple[Ints, Floats]]:
    """Each facade's surface or -1, and the way that it faces there: its own normal, unless it is a tile or a rib."""
    width = facades.width_m
    lapped = pairs[(gap_m <= _LAPPED_M) & (width[pairs] <= _RIB_M).all(axis=1)]
    rough, facing = yield from _rough_steps(facades, lapped)

    a, b = pairs[(gap_m <= _JOINED_M) & (rough[pairs] < 0).all(axis=1)].T
    bend = np.degrees(2 * np.arcsin(np.minimum(length(facades.normal[a] - facades.normal[b]) / 2, 1)))
    narrow, wide = np.minimum(width[a], width[b]), np.maximum(width[a], width[b])
    # A rounded corner does not make one surface of the two flat walls that it joins.
    alike = (bend > 1e-3) & ((wide < _NARROW_M) | (wide < 3 * narrow))
    curving = alike & (bend <= np.where(wide < _NARROW_M, _NARROW_DEG, _SWEEP_DEG))
    chain = connected(len(facades), np.stack([a, b], axis=1)[curving])
    joined = (alike & (bend <= _WARP_DEG)) | (curving & (np.bincount(chain)[chain[a]] >= 3))
    members = np.flatnonzero(rough >= 0)
    links = np.vstack([np.stack([a, b], axis=1)[joined], np.stack([members, rough[members]], axis=1)])
    group = connected(len(facades), links)
    real = (np.bincount(group) > 1) & (sums(group, facades.area_m2, 0) >= _LEAST_M2)
    return np.where(real[group], (np.cumsum(real) - 1)[group], -1), np.where(real[group, None], facing, facades.normal)


def _rough_steps(facades: Facades, links: Ints) -> Steps[tuple[Ints, Floats]]:
    """For narrow facets that fill a thin slab: one facet of that slab, and its normal."""
    count = len(facades)
    slab, facing = np.full(count, -1), facades.normal.copy()
    group = connected(count, links)
    order = np.argsort(group[facades.triangle_facade], kind="stable")
    first = starts(group[facades.triangle_facade[order]], int(group.max()) + 1)
    for each in np.flatnonzero((np.bincount(group) >= 5) & (sums(group, facades.area_m2, 0) >= _LEAST_M2)):
        triangles = order[first[each] : first[each + 1]]
        members, member = np.unique(facades.triangle_facade[triangles], return_inverse=True)
        corners, area = facades.corners[triangles], facades.area_m2[members]
        untried, misses = np.ones(len(members), bool), 0
        for attempt in range(_TRIES):
            if area[untried].sum() < _LEAST_M2 or misses > 4:
                break
            reached = np.cumsum(area * untried)
            seed = members[np.searchsorted(reached, reached[-1] * ((0.3 + attempt * 0.618034) % 1))]
            inside, normal = _slab(facades, members, member, corners, seed)
            inside &= slab[members] < 0
            untried &= ~inside & (members != seed)
            if _is_filled(facades, members[inside], corners[inside[member]], normal):
                slab[members[inside]], facing[members[inside]] = members[inside][0], normal
            else:
                misses += 1
        yield each / len(first)
    return slab, facing


def _slab(facades: Facades, members: Ints, member: Ints, corners: Floats, seed: int) -> tuple[Bools, Floats]:
    """The members near the plane that fits the seed's surroundings, which widen as the fit improves."""
    origins, area = facades.origin[members], facades.area_m2[members]
    centre = facades.origin[seed]
    inside = (length(origins - centre) < 0.8) & (facades.normal[members] @ facades.normal[seed] > -0.3)
    normal = unit(area[inside] @ facades.normal[members[inside]])
    for reach_m, depth_m in ((0.8, 0.2), (2.0, 2 * _ROUGH_M), (np.inf, 2 * _ROUGH_M), *[(np.inf, _ROUGH_M)] * 3):
        off = np.abs((corners - centre) @ normal).max(axis=1)
        inside = (highest(member, off, len(members)) <= depth_m) & (length(origins - centre) <= reach_m)
        inside &= facades.normal[members] @ normal > -0.6
        if inside.sum() < 2:
            break
        points = corners[inside[member]].reshape(-1, 3)
        centre = area[inside] @ origins[inside] / area[inside].sum()
        fitted = np.linalg.eigh((points - centre).T @ (points - centre))[1][:, 0]
        normal = fitted * np.sign(fitted @ normal + 1e-9)
    return inside, normal


def _is_filled(facades: Facades, members: Ints, corners: Floats, normal: Floats) -> bool:
    """Whether these facets cover their plane as tiles do, and are no frame, flight of steps or piece of a curve."""
    if len(members) < 5:
        return False
    facing, area = facades.normal[members] @ normal, facades.area_m2[members]
    points = corners.reshape(-1, 3) - corners[0, 0]
    axes = np.linalg.eigh(np.cov(points.T))[1][:, 1:]
    along = facades.across[members[area.argmax()]]
    along = unit(along - (along @ normal) * normal)
    extent = min(
        (np.ptp(points @ each, axis=0) for each in (axes, np.stack([along, np.cross(normal, along)], 1))), key=np.prod
    )
    treads = area @ (facades.tilt_deg[members] < 1) > 0.4 * area.sum() and normal[2] < 0.995
    # Along a curve the facets turn one way; ribs and laps turn back and forth.
    lean, offset = facades.normal[members] - normal, facades.origin[members] - facades.origin[members].mean(axis=0)
    curved = abs(dot(lean, offset).sum()) > 0.6 * np.sqrt(
        (lean**2).sum() * ((offset - np.outer(offset @ normal, normal)) ** 2).sum()
    )
    # However it is cut into triangles, a stretch of a gentle curve leans a little to all sides, and nowhere much.
    mean = area @ lean / area.sum()
    spread = np.sqrt(area @ dot(lean - mean, lean - mean) / area.sum())
    curved |= area @ (length(lean) > 0.26) < 0.005 * area.sum() and spread > max(length(mean), 0.01)
    return bool(extent.min() > 1 and area @ facing > max(0.42 * extent.prod(), _LEAST_M2) and not treads and not curved)


def leads_of(facades: Facades, surface: Ints, facing: Floats, way: Ints, area_m2: Floats) -> Ints:
    """For each facade the one that stands for it: of its surface's facets that face this `way`, the most typical."""
    group = np.unique(
        np.where(surface >= 0, surface * (way.max() + 1) + way, -1 - np.arange(len(way))), return_inverse=True
    )[1]
    mean = unit(sums(group, facing * area_m2[:, None], 0))
    sizeable = area_m2 >= 0.3 * highest(group, area_m2, int(group.max()) + 1)[group]
    score = np.round(dot(facades.normal, mean[group]), 4) + 2 * sizeable
    return best(group, score, int(group.max()) + 1)[group]
