"""The places that rays meet, gathered into patches that reflect as one.

A patch is the hits that share a box of space, a facing and a reflectance. Boxes grow with the length of the ray, so
only what is seen is computed, and finely only where it is seen from near. One real hit stands for each patch.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..steps import Steps
from .directions import ZENITH
from .kernel import pick
from .quality import Detail
from .scene import GROUND, NOTHING, Scene, Sight
from .workers import in_parallel, slices

GROWTH = 2
LIFT_M = 0.004
RAYS_AT_ONCE = 100_000
# Odd multipliers that spread a patch's numbers over one 64-bit key.
MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 0x27D4EB2F165667C5], np.uint64).view(
    np.int64
)


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Normal, reflectance and kind by a Sight's surface number; the ground's are at GROUND, counted from the end."""

    normal: Floats  # (3, surfaces)
    reflectance: Floats
    kind: Ints  # (2: front back, surfaces) equal where facing and reflectance are alike


@dataclass(frozen=True, eq=False)
class Patches:
    points: Floats  # (3, patches)
    normals: Floats  # (3, patches)
    reflectance: Floats
    size_m: Floats
    seen: Ints  # (lines, n) the patch each ray meets; -1 if it meets none that reflects


def surfaces_of(scene: Scene) -> Surfaces:
    normal = np.hstack([scene.opaque.normal, ZENITH.T, ZENITH.T])
    reflectance = np.append(scene.reflectance, np.zeros(2, np.float32))
    reflectance[GROUND] = scene.albedo
    facing = np.array([1, 7, 49]) @ np.rint(normal * 1.3).astype(np.int64)
    shade = np.rint(reflectance * 200).astype(np.int64) * 512
    return Surfaces(normal, reflectance, np.stack([shade + facing, shade - facing]))


def landings(sight: Sight, surfaces: Surfaces, line: Ints, point: Ints) -> tuple[Floats, Floats]:
    """Where the chosen rays land, drawn back along themselves into free air, and the normals there: each (3, rays)."""
    ray = pick(sight.lines.T, line, axis=1)
    ray = ray * np.where((ray * pick(sight.normals, point, axis=1)).sum(0) > 0, np.float32(1), np.float32(-1))
    normal = pick(surfaces.normal, sight.surface[line, point], axis=1)
    cosine = (ray * normal).sum(0)
    length = sight.distance[line, point]
    back = np.minimum((LIFT_M + length * 1e-5) / np.maximum(np.abs(cosine), 1e-3), length / 2)
    return pick(sight.points, point, axis=1) + ray * (length - back), np.where(cosine > 0, -normal, normal)


def patches_steps(sight: Sight, surfaces: Surfaces, lit: Bools, detail: Detail, own_size_m: Floats) -> Steps[Patches]:
    """The patches seen from the `lit` points: coarser than the patches, of `own_size_m`, that those stand for."""
    least_m = np.maximum(GROWTH * own_size_m, detail.least_patch_m)

    def size_m(length: Floats, point: Ints) -> Floats:
        return np.maximum(length * detail.patch_ratio, pick(least_m, point))

    seen = np.full(sight.surface.shape, NOTHING, np.int32)

    def gather(part: slice) -> tuple[Ints, Ints, Ints, Floats]:
        surface = np.ascontiguousarray(sight.surface[:, part])
        ray = np.flatnonzero((pick(surfaces.reflectance, surface) > 0) & lit[part])
        line, point = np.divmod(ray.astype(np.int32), np.int32(surface.shape[1]))
        surface, length = pick(surface, ray), pick(sight.distance[:, part], ray)
        signed = np.where(pick(sight.cosines(part), ray) > 0, length, -length)
        step = [pick(sight.lines[:, axis], line) * signed for axis in range(3)]
        from_behind = sum(step[axis] * pick(surfaces.normal[axis], surface) for axis in range(3)) > 0
        place = [pick(sight.points[axis, part], point) + step[axis] for axis in range(3)]
        level = np.frexp(size_m(length, point + part.start))[1]
        per_metre = np.ldexp(np.float32(1), 1 - level)
        key = (surfaces.kind[from_behind.view(np.uint8), surface] * 64 + level) * MIXERS[3]
        for axis in range(3):
            # The offset keeps surfaces at round heights off the boxes' borders.
            key += np.floor(place[axis] * per_metre + np.float32(0.371)).astype(np.int64) * MIXERS[axis]
        keys, patch = _numbered(key)
        count = np.bincount(patch)
        centre = np.stack([np.bincount(patch, values) / count for values in place]).astype(np.float32)
        chosen = _nearest(place, centre, patch)
        local = np.full((len(sight.lines), part.stop - part.start), NOTHING, np.int32)
        local.ravel()[ray] = patch
        seen[:, part] = local
        rays = np.stack([pick(line, chosen), pick(point, chosen) + part.start])
        return keys, count, rays, np.stack([centre, np.stack([pick(values, chosen) for values in place])])

    parts = slices(seen.shape[1], RAYS_AT_ONCE // len(sight.lines))
    found = yield from in_parallel(gather, parts)
    key, count, rays, (centres, places) = (np.concatenate(column, axis=-1) for column in zip(*found, strict=True))
    _, patch = _numbered(key)
    centre = np.stack([np.bincount(patch, values * count) for values in centres]) / np.bincount(patch, count)
    line, point = rays[:, _nearest(list(places), centre.astype(np.float32), patch)]
    yield 1.0
    start = 0
    for part, (keys, *_) in zip(parts, found, strict=True):
        seen[:, part] = pick(np.append(patch[start : start + len(keys)], NOTHING), seen[:, part])
        start += len(keys)
    reflectance, size = surfaces.reflectance[sight.surface[line, point]], size_m(sight.distance[line, point], point)
    return Patches(*landings(sight, surfaces, line, point), reflectance, size, seen)


def _numbered(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys and each key's number among them. A hash table, as np.unique's sort is several times slower."""
    bits = max(len(keys).bit_length(), 1)
    table, taken = np.zeros(1 << bits, np.int64), np.zeros(1 << bits, bool)
    slot = (keys * MIXERS[0]) >> (64 - bits) & (len(table) - 1)
    table[slot], taken[slot] = keys, True
    homeless = np.flatnonzero(pick(table, slot) != keys)
    while len(homeless):
        slot[homeless] = tried = (slot[homeless] + 1) % len(table)
        free = ~taken[tried]
        table[tried[free]], taken[tried] = keys[homeless[free]], True
        homeless = homeless[table[tried] != keys[homeless]]
    used = np.flatnonzero(taken)
    number = np.empty(len(table), np.int64)
    number[used] = np.arange(len(used))
    return table[used], pick(number, slot)


def _nearest(place: list[Floats], centre: Floats, patch: Ints) -> Ints:
    """For each patch, which of its places is nearest its centre."""
    gap = sum((place[axis] - pick(centre[axis], patch)) ** 2 for axis in range(3))
    ranked = np.asarray(gap, np.float32).view(np.int32).astype(np.int64) << 32 | np.arange(len(patch))
    best = np.full(centre.shape[1], np.iinfo(np.int64).max)
    np.minimum.at(best, patch, ranked)
    return best & 0xFFFFFFFF
