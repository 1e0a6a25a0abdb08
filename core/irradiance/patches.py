"""The places that rays meet, gathered into patches that reflect as one.

A patch is the hits that share a box of space, a facing and a reflectance. Boxes grow with the length of the ray, so
only what is seen is computed, and finely only where it is seen from near. One real hit stands for each patch.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.groups import best, sums
from ..rays.kernel import pick
from ..rays.keys import key_of, numbered
from ..rays.landings import Surfaces, landings
from ..rays.scene import NOTHING, Sight
from ..rays.workers import in_parallel, slices
from ..steps import Steps

GROWTH = 2
FEW_RAYS = 6
RAYS_AT_ONCE = 200_000


@dataclass(frozen=True, eq=False)
class Patches:
    points: Floats  # (3, patches)
    normals: Floats  # (3, patches)
    reflectance: Floats
    size_m: Floats
    seen: list[Ints]  # for each look, (lines, n): the patch each ray meets; -1 if it meets none that reflects


@dataclass(frozen=True, eq=False)
class Look:
    """What some points see, and how finely their patches are to be made."""

    sight: Sight
    lit: Bools  # (n,) the others get no patches
    patch_ratio: float
    least_m: Floats  # (n,)


def patches_steps(looks: list[Look], surfaces: Surfaces) -> Steps[Patches]:
    seen: list[Ints] = [np.full(look.sight.surface.shape, NOTHING, np.int32) for look in looks]

    def gather(job: tuple[int, slice]) -> _Hits:
        number, part = job
        look, sight = looks[number], looks[number].sight
        surface = np.ascontiguousarray(sight.surface[:, part])
        ray = np.flatnonzero((pick(surfaces.reflectance, surface) > 0) & look.lit[part])
        line, point = np.divmod(ray, surface.shape[1])
        point += part.start
        surface, length = pick(surface, ray), pick(sight.distance[:, part], ray)
        step = pick(sight.lines.T, line, axis=1) * np.copysign(length, pick(sight.cosines(part), ray) - 1e-30)
        from_behind = np.einsum("xr,xr->r", step, pick(surfaces.normal, surface, axis=1)) > 0
        place = pick(sight.points, point, axis=1) + step
        size_m = np.maximum(length * look.patch_ratio, pick(look.least_m, point))
        kind = pick(surfaces.kind, surface % surfaces.kind.shape[1] + surfaces.kind.shape[1] * from_behind)
        hits, patch = _Hits(line, point, place, size_m, kind, place, np.ones(len(ray))).merged(size_m)
        local = np.full((len(sight.lines), part.stop - part.start), NOTHING, np.int32)
        local.ravel()[ray] = patch
        seen[number][:, part] = local
        return replace(hits, line=hits.line * len(looks) + number)

    jobs = [(n, part) for n, each in enumerate(seen) for part in slices(each.shape[1], RAYS_AT_ONCE // len(each))]
    found = yield from in_parallel(gather, jobs)
    hits = _Hits(*(np.concatenate([getattr(each, field.name) for each in found], axis=-1) for field in fields(_Hits)))
    hits, patch = hits.merged(hits.size_m)
    yield 1.0
    # Railings and reveals make many patches that few rays meet, and none of these matters much to anyone.
    hits, coarser = hits.merged(np.where(hits.count < FEW_RAYS, GROWTH * hits.size_m, hits.size_m))
    yield 1.0
    patch, start = coarser[patch], 0
    for (number, part), each in zip(jobs, found, strict=True):
        seen[number][:, part] = pick(np.append(patch[start : start + len(each.count)], NOTHING), seen[number][:, part])
        start += len(each.count)
    (points, normals), reflectance = np.empty((2, *hits.place.shape), np.float32), np.empty(len(hits.line), np.float32)
    for number, look in enumerate(looks):
        own = np.flatnonzero(hits.line % len(looks) == number)
        line, point = hits.line[own] // len(looks), hits.point[own]
        points[:, own], normals[:, own] = landings(look.sight, surfaces, line, point)
        reflectance[own] = surfaces.reflectance[look.sight.surface[line, point]]
    return Patches(points, normals, reflectance, hits.size_m, seen)


@dataclass(frozen=True, eq=False)
class _Hits:
    """Rays that each stand for `count` hits around `centre`."""

    line: Ints  # once gathered, numbered through all looks
    point: Ints
    place: Floats  # (3, hits)
    size_m: Floats
    kind: Ints
    centre: Floats  # (3, hits)
    count: Floats

    def merged(self, size_m: Floats) -> tuple["_Hits", Ints]:
        """One for each box of about these sizes and each kind, the nearest to their centre; and which each went to."""
        level = np.frexp(size_m)[1]
        # The offset keeps surfaces at round heights off the boxes' borders.
        box = np.floor(self.place * np.ldexp(np.float32(1), 1 - level) + np.float32(0.371)).astype(np.int64)
        patch = numbered(key_of(*box, self.kind * 64 + level))
        count = sums(patch, self.count, 0)
        centre = (sums(patch, (self.centre * self.count).T, 0).T / count).astype(np.float32)
        off_centre = self.place - pick(centre, patch, axis=1)
        chosen = best(patch, -np.einsum("xr,xr->r", off_centre, off_centre).astype(float), len(count))
        place = pick(self.place, chosen, axis=1)
        return _Hits(
            self.line[chosen], self.point[chosen], place, size_m[chosen], self.kind[chosen], centre, count
        ), patch
