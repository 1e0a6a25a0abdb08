"""The free part of a facade, as trapezoids with level tops and bottoms.

A trapezoid is a row of six: bottom, top, its left side's x at the bottom and at the top, and the same for its right.
"""

import numpy as np

from ...arrays import Floats, Ints, expand_ranges
from ...geometry.frames import unit
from ...geometry.groups import connected, row_numbers
from ...geometry.polygons import Polygons, cross_2d

BOTTOM, TOP, LEFT, RIGHT = 0, 1, slice(2, 4), slice(4, 6)
_DECIMALS = 4
_HAIR_M = 0.0003  # half the thickness given to what is seen edge on
_ASKEW_M, _ASKEW = 0.015, 0.01  # a side this near to upright or level, in metres and as a slope, is meant to be so


def free_trapezoids(outline: Floats, blocked: Floats) -> Floats:
    """Inside (n, 2, 2) edges that have the facade to their left, and clear of (n, 3, 2) triangles."""
    outline, blocked = np.round(outline, _DECIMALS), np.round(_thickened(blocked), _DECIMALS)
    blocked = blocked[np.unique(row_numbers(blocked.reshape(-1, 6)), return_index=True)[1]]
    low, high = outline[..., 1].min(), outline[..., 1].max()
    levels = np.unique(np.clip(np.append(outline[..., 1], blocked[..., 1]), low, high))
    slab, edge, left, right = _crossings(outline[:, None], levels)
    entering = np.sign(outline[edge, 0, 1] - outline[edge, 1, 1])
    more_slabs, _, more_left, more_right = _crossings(np.stack([blocked, np.roll(blocked, -1, axis=1)], axis=2), levels)
    slab, entering = np.append(slab, more_slabs), np.append(entering, 0 * more_slabs)
    left, right = np.concatenate([left, more_left]), np.concatenate([right, more_right])
    if not len(slab):
        return np.zeros((0, 6))

    # Within a slab, a gap runs from the furthest that anything before it reaches to the nearest start of what follows.
    order = np.lexsort((left.sum(axis=1) + right.sum(axis=1), slab))
    slab, entering = slab[order], entering[order]
    apart = slab[:, None] * (np.ceil(right.max() - left.min()) + 1)
    reached = (np.maximum.accumulate(right[order] + apart) - apart)[:-1]
    resumed = (np.minimum.accumulate((left[order] + apart)[::-1])[::-1] - apart)[1:]
    winding = np.cumsum(entering)
    winding -= (winding - entering)[np.searchsorted(slab, slab)]
    free = (slab[1:] == slab[:-1]) & (winding[:-1] > 0) & ((resumed - reached).max(axis=1) > 1e-4)
    slab = slab[:-1][free]
    found = np.column_stack([levels[slab], levels[slab + 1], reached[free], resumed[free]])
    return _stacked(_uncrossed(found))


def squared(trapezoids: Floats) -> Floats:
    """With sides that are nearly upright or nearly level made so, by giving up a little room."""
    trapezoids = trapezoids.copy()
    height = trapezoids[:, TOP] - trapezoids[:, BOTTOM]
    for side, inner in ((LEFT, np.max), (RIGHT, np.min)):
        run = np.ptp(trapezoids[:, side], axis=1)
        askew = (np.minimum(run, height) < _ASKEW_M) & (np.minimum(run, height) < _ASKEW * np.maximum(run, height))
        trapezoids[askew, side] = inner(trapezoids[askew, side], axis=1, keepdims=True)
    return np.asarray(trapezoids[(widths(trapezoids).min(axis=1) > -1e-6) & (widths(trapezoids).max(axis=1) > 1e-4)])


def widths(trapezoids: Floats) -> Floats:
    """(n, 2) at the bottom and at the top."""
    return np.asarray(trapezoids[:, RIGHT] - trapezoids[:, LEFT])


def trapezoid_polygons(trapezoids: Floats) -> Polygons:
    corners = np.stack([trapezoids[:, [2, 4, 5, 3]], trapezoids[:, [0, 0, 1, 1]]], axis=2)
    return Polygons(corners.reshape(-1, 2), np.full(len(corners), 4))


def trapezoid_triangles(trapezoids: Floats) -> Floats:
    return trapezoid_polygons(trapezoids).triangles()[0]


def strips_along(edges: Floats, reach_m: float | Floats) -> Floats:
    """Triangles that cover all within `reach_m` of (n, 2, 2) edges."""
    along = unit(edges[:, 1] - edges[:, 0])
    along = np.where(along.any(axis=1, keepdims=True), along, (1, 0)) * reach_m
    aside, start, end = along[:, ::-1] * (-1, 1), edges[:, 0] - along, edges[:, 1] + along
    quads = np.stack([start - aside, end - aside, end + aside, start + aside], axis=1)
    return np.asarray(quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 2))


def _thickened(triangles: Floats) -> Floats:
    sides = np.roll(triangles, -1, axis=1) - triangles
    lengths = np.hypot(sides[..., 0], sides[..., 1])
    edge_on = np.abs(cross_2d(sides[:, 0], sides[:, 1])) <= 1e-4 * lengths.max(axis=1, initial=0)
    longest = lengths[edge_on].argmax(axis=1)[:, None] if edge_on.any() else np.zeros((0, 1), np.int64)
    edges = np.take_along_axis(triangles[edge_on], ((longest + np.arange(2)) % 3)[..., None], axis=1)
    return np.concatenate([triangles[~edge_on], strips_along(edges, _HAIR_M)])


def _crossings(shapes: Floats, levels: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Where convex shapes (n, edges, 2, 2) cross the slabs between levels: slab, shape, and their two sides there."""
    first = np.searchsorted(levels, shapes[..., 1].min(axis=(1, 2)))
    last = np.searchsorted(levels, shapes[..., 1].max(axis=(1, 2)), "right") - 1
    shape, slab = expand_ranges(first, np.maximum(last - first, 0))
    ends = np.column_stack([levels[slab], levels[slab + 1]])
    left, right = np.full(ends.shape, np.inf), np.full(ends.shape, -np.inf)
    for edges in shapes.transpose(1, 2, 3, 0):
        (x0, y0), (x1, y1) = edges[..., shape, None]
        spans = (np.minimum(y0, y1) <= ends[:, :1]) & (np.maximum(y0, y1) >= ends[:, 1:])
        x = x0 + (ends - y0) * (x1 - x0) / np.where(spans, y1 - y0, 1)
        left, right = np.where(spans, np.minimum(left, x), left), np.where(spans, np.maximum(right, x), right)
    return slab, shape, left, right


def _uncrossed(trapezoids: Floats) -> Floats:
    """One whose sides cross ends where they meet."""
    width = widths(trapezoids)
    for end in (0, 1):
        crossed = width[:, end] < 0
        share = width[crossed, :1] / (width[crossed, :1] - width[crossed, 1:])
        below, above = trapezoids[crossed, 0::2], trapezoids[crossed, 1::2]
        trapezoids[crossed, end::2] = below + share * (above - below)
    return np.asarray(trapezoids[trapezoids[:, TOP] - trapezoids[:, BOTTOM] > 1e-6])


def _stacked(trapezoids: Floats) -> Floats:
    """Each run of trapezoids whose sides carry straight on, as one."""
    count, height = len(trapezoids), trapezoids[:, 1:2] - trapezoids[:, :1]
    slopes = np.round((trapezoids[:, [3, 5]] - trapezoids[:, [2, 4]]) / height + 1e-4, 3)
    ends = [np.column_stack([np.round(trapezoids[:, end::2] + 1e-6, _DECIMALS), slopes]) for end in (0, 1)]
    seam = row_numbers(np.concatenate(ends))
    standing_on = np.full(2 * count, -1)
    standing_on[seam[:count]] = np.arange(count)
    above = standing_on[seam[count:]]
    run = connected(count, np.column_stack([np.arange(count), above])[above >= 0])
    stacked = trapezoids[np.unique(run, return_index=True)[1]]
    stacked[run[above < 0], 1::2] = trapezoids[above < 0, 1::2]
    return np.asarray(stacked)
