"""The outlines and holes of flat patches of triangles."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..steps import Steps, stage
from .frames import dot, length, unit
from .groups import best, row_numbers, sums
from .pairs import box_pairs_steps


def shared_span(ours: Floats, theirs: Floats, seam_m: float) -> tuple[Floats, Floats]:
    """From where to where along each (n, 2, axes) edge another runs against it. An empty span where it does not."""
    side = ours[:, 1] - ours[:, 0]
    offsets = theirs - ours[:, :1]
    far, near = dot(offsets, unit(side)[:, None]).T
    start, end = np.maximum(near, 0), np.minimum(far, length(side))
    shared = end - start > np.minimum(seam_m, np.minimum(length(side), length(theirs[:, 1] - theirs[:, 0])) / 2)
    for along in (start, end):
        share = (along - near) / np.maximum(far - near, 1e-12)
        gap = offsets[:, 1] + share[:, None] * (offsets[:, 0] - offsets[:, 1]) - along[:, None] * unit(side)
        shared &= length(gap) <= seam_m
    return start, np.where(shared, end, start)


def outline_steps(triangles: Floats, vertex: Ints, patch: Ints, seam_m: float) -> Steps[tuple[Floats, Ints]]:
    """The (edges, 2, 2) that bound patches of (n, 3, 2) triangles which do not overlap, and each edge's patch."""
    start, end = vertex.ravel(), np.roll(vertex, -1, axis=1).ravel()
    patch = np.repeat(patch, 3)
    twins = row_numbers(np.stack([np.minimum(start, end) * (start.max() + 1) + np.maximum(start, end), patch], axis=1))
    yield 0.3
    way = np.sign(end - start).astype(float)
    unmatched = way * sums(twins, way, 0)[twins] > 0
    edges = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2, 2)[unmatched]
    patch = patch[unmatched]
    yield 0.4

    # What is left still holds both sides of every unwelded seam and T-junction, unless it is one triangle or quad.
    doubtful = np.flatnonzero(np.bincount(patch)[patch] > 4)
    apart = patch[doubtful] * (np.abs(triangles).max() * 2 + 1)
    low = np.column_stack([edges[doubtful].min(axis=1) - seam_m, apart])
    high = np.column_stack([edges[doubtful].max(axis=1), apart])

    def meet(a: Ints, b: Ints) -> Bools:
        return np.less(*shared_span(edges[doubtful[a]], edges[doubtful[b]], seam_m))

    pairs = doubtful[(yield from stage(box_pairs_steps(low, high, doubtful, meet), 0.4, 0.9))]
    edges, source = _without_spans(edges, pairs.ravel(), pairs[:, ::-1].ravel(), seam_m)
    return edges, patch[source]


def _without_spans(edges: Floats, ours: Ints, theirs: Ints, seam_m: float) -> tuple[Floats, Ints]:
    """What remains of the edges where no other runs against them, and the edge that each remnant comes from."""
    start, end = shared_span(edges[ours], edges[theirs], seam_m)
    ours, start, end = ours[end > start], start[end > start], end[end > start]
    # Lay all edges along one line, a metre apart; the remnants are then the gaps between the spans.
    size = length(edges[:, 1] - edges[:, 0])
    tail = np.cumsum(size + 1) - 1
    head = tail - size
    start, end = np.concatenate([head[ours] + start, tail]), np.concatenate([head[ours] + end, tail + 1])
    order = np.argsort(start, kind="stable")
    source = np.concatenate([ours, np.arange(len(edges))])[order]
    gaps = np.stack([np.append(0, np.maximum.accumulate(end[order]))[:-1], start[order]], axis=1)
    whole = np.bincount(ours, minlength=len(edges))[source] == 0
    kept = whole | (gaps[:, 1] - gaps[:, 0] > seam_m)
    source, whole, gaps = source[kept], whole[kept], gaps[kept]
    heading = unit(edges[source, 1] - edges[source, 0])
    remnants = edges[source, :1] + (gaps - head[source, None])[..., None] * heading[:, None]
    return np.where(whole[:, None, None], edges[source], remnants), source


def dominant_direction(edges: Floats, patch: Ints, count: int) -> Floats:
    """The (count, 2) direction that most of each outline runs along or square to. It turns with the outline."""
    side = edges[:, 1] - edges[:, 0]
    size, angle = length(side), np.degrees(np.arctan2(side[:, 1], side[:, 0]))
    # Lengths are compared coarsely, so that of two equal edges the first wins and not the one rounded up.
    rank = np.round(np.log(size + 1e-12) * 100)
    bearing = np.round(angle - angle[best(patch, rank, count)[patch]]).astype(np.int64) % 90
    _, family = np.unique(patch * 90 + bearing, return_inverse=True)
    family_rank = np.round(np.log(sums(family, size, 0) + 1e-12) * 100)[family]
    return np.vstack([unit(side), [1.0, 0.0]])[best(patch, family_rank * 1e4 + rank, count)]
