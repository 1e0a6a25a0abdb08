"""Which triangles make up one flat patch, however the mesh was cut up or left unwelded."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..steps import Steps, stage
from .frames import dot, length, unit
from .groups import best, connected, highest, lowest, means, row_numbers, sums
from .kinds import Kind
from .model import Model
from .outlines import shared_span
from .pairs import box_pairs_steps

SEAM_M = 0.002  # edges this close are one edge
WARP_M = 0.025  # no corner lies further from its patch's plane
BEND = np.radians(0.9)  # nor does a normal differ more from its neighbour's or its patch's
_WIDEST_SEAM_M = 0.008  # however coarsely the corners are rounded
_THINNEST_M = 1e-6


@dataclass(frozen=True, eq=False)
class Surface:
    """Triangles that have an area."""

    ids: Ints  # into the model's triangles
    corners: Floats  # (n, 3, 3)
    vertex: Ints  # (n, 3) the same number for the same place
    area: Floats
    normal: Floats
    slack: Floats  # radians by which rounded corners may have turned the normal
    mark: Ints  # the Kind that the user set; faces with different marks never join
    seam_m: float

    def __len__(self) -> int:
        return len(self.ids)

    def take(self, which: Ints | Bools) -> "Surface":
        return replace(self, **{name: values[which] for name, values in vars(self).items() if name != "seam_m"})

    def flipped(self, flip: Bools) -> "Surface":
        corners, vertex = self.corners.copy(), self.vertex.copy()
        corners[flip], vertex[flip] = corners[flip, ::-1], vertex[flip, ::-1]
        return replace(self, corners=corners, vertex=vertex, normal=np.where(flip[:, None], -self.normal, self.normal))

    def parallel(self, a: Ints, b: Ints) -> Bools:
        parallel = length(self.normal[a] - self.normal[b]) <= BEND + self.slack[a] + self.slack[b]
        return np.asarray(parallel & (self.mark[a] == self.mark[b]))


def surface_steps(model: Model, ids: Ints) -> Steps[Surface]:
    """Of these triangles of the model."""
    seam = min(max(SEAM_M, 4 * model.rounding_m), _WIDEST_SEAM_M)
    corners = model.vertices[model.triangles[ids]]
    sides = np.roll(corners, -1, axis=1) - corners
    spans = np.cross(sides[:, 0], sides[:, 1])
    width = length(spans) / np.maximum(length(sides).max(axis=1), 1e-30)
    real = width > _THINNEST_M
    ids, corners, spans, width = ids[real], corners[real], spans[real], width[real]
    yield 0.3

    # A flat face lends its normal to its triangles, of which the thin ones have no reliable normal of their own.
    face, faces = model.triangle_face[ids], len(model.face_object)
    face_normal = unit(sums(face, spans, faces))[face]
    heights = dot(corners - corners[:1, :1], face_normal[:, None])
    flat = (highest(face, heights.max(axis=1), faces) - lowest(face, heights.min(axis=1), faces))[face] < seam / 2
    flat &= dot(face_normal, spans) > 0
    width = np.where(flat, highest(face, width, faces)[face], width)
    yield 0.6

    used = np.zeros(len(model.vertices), bool)
    used[model.triangles[ids]] = True
    vertex = row_numbers(model.vertices[used])[np.cumsum(used)[model.triangles[ids]] - 1]
    normal = np.where(flat[:, None], face_normal, unit(spans))
    mark = model.marked[face] * (model.marked[face] != Kind.OPENING)  # a window drawn on a wall is part of its facade
    return Surface(ids, corners, vertex, length(spans) / 2, normal, np.minimum(seam / 4 / width, 0.3), mark, seam)


@dataclass(frozen=True, eq=False)
class Patches:
    patch: Ints  # (triangles of the surface,)
    origin: Floats  # (patches, 3) the centroid
    normal: Floats
    overlaps: Ints  # (pairs, 2) triangles of one patch that lie on each other
    sheet: Ints  # (triangles,) the welded part of the patch, within which nothing overlaps


def patches_steps(surface: Surface) -> Steps[Patches]:
    welds = welded_neighbours(surface)
    yield 0.1
    sheet = connected(len(surface), welds)
    yield 0.15
    # The normal serves as three more axes, so that only triangles facing the same way are compared.
    reach = (BEND / 2 + surface.slack)[:, None]
    low = np.hstack([surface.corners.min(axis=1) - surface.seam_m / 2, surface.normal - reach])
    high = np.hstack([surface.corners.max(axis=1) + surface.seam_m / 2, surface.normal + reach])
    overlaps = [np.zeros((0, 2), np.int64)]

    def joined(a: Ints, b: Ints) -> Bools:
        parallel = surface.parallel(a, b)
        a, b = a[parallel], b[parallel]
        overlap = _overlap(surface, a, b)
        overlaps.append(np.stack([a[overlap], b[overlap]], axis=1))
        parallel[parallel] = overlap | _share_an_edge(surface, a, b)
        return parallel

    seams = yield from stage(box_pairs_steps(low, high, sheet, joined), 0.15, 0.8)
    links, pairs = np.concatenate([welds, seams]), np.concatenate(overlaps)
    while True:
        patch = connected(len(surface), links)
        yield 0.9
        count = int(patch.max()) + 1
        origin = means(patch, surface.corners.mean(axis=1), surface.area, count)
        normal = unit(means(patch, surface.normal, surface.area, count))
        half = _halves_of_bent(surface, patch, origin, normal)
        if not half.any():
            return Patches(patch, origin, normal, pairs[patch[pairs[:, 0]] == patch[pairs[:, 1]]], sheet)
        links = links[half[links[:, 0]] == half[links[:, 1]]]
        yield 0.9


def welded_neighbours(surface: Surface) -> Ints:
    """Pairs of parallel triangles that alone share an edge, one on each side of it."""
    start, end = surface.vertex.ravel(), np.roll(surface.vertex, -1, axis=1).ravel()
    key = np.minimum(start, end) * len(start) + np.maximum(start, end)
    order = np.argsort(key)
    same = np.concatenate([[False], np.diff(key[order]) == 0, [False]])
    first = np.flatnonzero(same[1:-1] & ~same[:-2] & ~same[2:])
    a, b = order[first], order[first + 1]
    joined = (start[a] == end[b]) & surface.parallel(a // 3, b // 3)
    return np.stack([a[joined] // 3, b[joined] // 3], axis=1)


def _share_an_edge(surface: Surface, a: Ints, b: Ints) -> Bools:
    ours, theirs = surface.corners[a], surface.corners[b]
    headings = [unit(np.roll(corners, -1, axis=1) - corners) for corners in (ours, theirs)]
    pair, i, j = np.nonzero(headings[0] @ headings[1].transpose(0, 2, 1) < -0.9)
    edges = [corners[pair[:, None], (k[:, None] + [0, 1]) % 3] for corners, k in ((ours, i), (theirs, j))]
    start, end = shared_span(edges[0], edges[1], surface.seam_m)
    return np.bincount(pair[end > start], minlength=len(a)) > 0


def _overlap(surface: Surface, a: Ints, b: Ints) -> Bools:
    """Whether two triangles lie in one plane with no edge of either between them."""
    large, small = np.where(surface.area[a] >= surface.area[b], [a, b], [b, a])
    apart = dot(surface.corners[small] - surface.corners[large, :1], surface.normal[large, None])
    overlap = np.asarray(np.abs(apart).max(axis=1) <= surface.seam_m)
    for own, other in ((large, small), (small, large)):
        own, other = own[overlap], other[overlap]
        corners = surface.corners[own]
        inward = np.cross(surface.normal[own, None], unit(np.roll(corners, -1, axis=1) - corners))
        depth = (inward @ surface.corners[other].transpose(0, 2, 1)).max(axis=2) - dot(inward, corners)
        overlap[overlap] = depth.min(axis=1) > surface.seam_m / 2
    return overlap


def _halves_of_bent(surface: Surface, patch: Ints, origin: Floats, normal: Floats) -> Bools:
    """One half of each patch that is not flat. Small bends add up, so neighbours alone cannot tell."""
    count = len(origin)
    heights = dot(surface.corners - origin[patch, None], normal[patch, None])
    lean = surface.normal - normal[patch]
    excess = length(lean) - surface.slack
    warp = highest(patch, np.abs(heights).max(axis=1), count)
    bent = (highest(patch, excess, count) > BEND) | (warp > WARP_M)
    # Cut across the way the normals fan out or, where they do not, between the steps of the surface.
    worst = lean[best(patch, excess, count)]
    value = np.where((length(worst) > 1e-6)[patch], dot(lean, unit(worst)[patch]), heights.mean(axis=1))
    middle = (highest(patch, value, count) + lowest(patch, value, count)) / 2
    return np.asarray(bent[patch] & (value > middle[patch]))
