"""Which of a plan's directions are free for each sensor: by sweeping where that is quicker, and else by rays."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints
from ..rays.clusters import Clusters, Sensors
from ..rays.fan import Masks, any_set, as_items, bit_counts, facing_masks
from ..rays.kernel import pick
from ..rays.keys import distinct_normals
from ..rays.scene import Scene
from ..rays.sweep import sweep_steps
from ..rays.tiles import by_tile
from ..rays.tree import tree_steps
from ..rays.workers import in_parallel, slices, together
from ..steps import Steps, stage
from .plan import Plan

Bytes = NDArray[np.uint8]

CLUSTERS_AT_ONCE = (200, 800)  # threads gain little on short arrays
RAYS_AT_ONCE = 6_000_000
WORTH = (128 >> np.arange(8, dtype=np.uint8))[:, None]  # of the bits in a byte
CHINK = 0.04  # of the directions asked: what is left to a sensor may be only rounding, at the corners of a closed room


def facing_steps(plan: Plan, normals: Floats) -> Steps[Masks]:
    """(sensors, sectors): the directions in front of (3, n) normals."""
    planes, plane = distinct_normals(normals.T)
    parts = slices(len(planes), 8000) or [slice(0)]
    masks = yield from in_parallel(lambda part: facing_masks(planes[part], plan.directions), parts)
    return pick(np.concatenate(masks), plane, axis=0)


def bits_steps(scene: Scene, plan: Plan, sensors: Sensors, asked: Masks) -> Steps[Bytes]:
    """SunView.bits for the directions `asked` of each sensor, and 0 for the rest."""
    masks, swept = (asked, asked), 0.7 if plan.quality.fan_steps else 0
    if swept:
        masks = yield from stage(_swept_steps(scene, plan, sensors, asked), 0, swept)
    free, doubtful = (each.view(np.uint8).reshape(len(sensors), plan.octets) for each in masks)
    yield swept
    bits = np.repeat(free[:, None], 8 if len(scene.translucent) else 1, axis=1)
    cast = np.flatnonzero(any_set(masks[1]).any(1))

    def casting(some_points: Floats, which: Ints) -> Steps[Bytes]:
        yield 0.0
        return (yield from _cast_steps(scene, plan, some_points, free[which], doubtful[which]))

    def keep(tile: Ints, found: Bytes) -> None:
        bits[cast[tile]] = found

    # Sparse rays cost mostly by the plates that they pass, which every tile pays for again.
    scale = 0.3 if len(scene.translucent) else 2.4 if swept else 1
    yield from stage(by_tile(casting, keep, pick(sensors.points, cast, axis=1), cast, scale=scale), swept, 1)
    yield 1.0
    return bits


def _swept_steps(scene: Scene, plan: Plan, sensors: Sensors, asked: Masks) -> Steps[tuple[Masks, Masks]]:
    """The directions that may be free, and those of them that need a ray."""
    opaque = yield from stage(tree_steps(scene.opaque), 0, 0.02)
    translucent = yield from stage(tree_steps(scene.translucent), 0.02, 0.04)
    members, fan = sensors.clusters_with(any_set(asked).any(1)), plan.fan
    free, doubtful = np.zeros_like(asked), np.zeros_like(asked)
    yield 0.05

    def sweep(part: slice) -> Steps[None]:
        some = members[:, part]
        clusters = Clusters.of(sensors.points, sensors.normals, some)
        entries = some[:, None] * fan.sectors + np.arange(fan.sectors)[:, None]
        left = pick(asked.reshape(-1, asked.shape[2]), entries, axis=0)
        asked_count = bit_counts(left).sum(1)
        unsure = yield from sweep_steps(fan, opaque, clusters, left)
        unsure = left & unsure
        if len(scene.translucent):
            undimmed = left & ~unsure
            dense = yield from sweep_steps(fan, translucent, clusters, undimmed)
            unsure = left & (dense | ~undimmed)
        nearly_dark = bit_counts(left).sum(1) <= CHINK * asked_count
        np.copyto(as_items(unsure), as_items(left), where=nearly_dark[:, None])
        as_items(free).ravel()[entries], as_items(doubtful).ravel()[entries] = as_items(left), as_items(unsure)

    count = members.shape[1]
    yield from stage(together(sweep, slices(count, int(np.clip(-(-count // 4), *CLUSTERS_AT_ONCE)))), 0.05, 1)
    return free, doubtful


def _cast_steps(scene: Scene, plan: Plan, points: Floats, free: Bytes, doubtful: Bytes) -> Steps[Bytes]:
    free, doubtful = np.ascontiguousarray(free.T), np.ascontiguousarray(doubtful.T)
    in_doubt = np.unpackbits(np.bitwise_or.reduce(doubtful, axis=1)).astype(bool)
    planes, clear = (8, np.uint8(255)) if len(scene.translucent) else (1, np.uint8(1))
    bits = np.repeat((free & ~doubtful)[None], planes, axis=0)
    at_once, scouts = max(RAYS_AT_ONCE // (1 if planes == 1 else 4) // points.shape[1], 1), plan.scouts
    yield 0.0

    def cast_steps(which: Ints, wanted: Bools, levels: Bytes) -> Steps[None]:
        """Adds what passes to `levels`, and those to the bits."""
        some = np.flatnonzero(in_doubt[which])
        which = which[some]
        passing = yield from scene.passing_steps(points, plan.directions[which], wanted[some], plan.season[which])
        for direction, row, passed in zip(which.tolist(), some.tolist(), _levels(passing), strict=True):
            levels[row] += passed
            bits[:, direction // 8] |= (levels[row] & WORTH[-planes:] != 0) * WORTH[direction % 8]

    scouted = np.empty((len(scouts), points.shape[1]), np.uint8)
    for part in slices(len(scouts), at_once):
        wanted = _rows(doubtful, scouts[part])
        scouted[part] = (_rows(free, scouts[part]) & ~wanted) * clear
        casting = cast_steps(scouts[part], wanted, scouted[part])
        yield from stage(casting, 0.5 * part.start / len(scouts), 0.5 * part.stop / len(scouts))

    others, nearest = plan.others[in_doubt[plan.others]], plan.nearest_scouts[in_doubt[plan.others]]
    for part in slices(len(others), at_once):
        wanted, first = _rows(doubtful, others[part]), scouted[nearest[part, 0]]
        agreed = wanted.copy()
        for scout in nearest[part].T:
            agreed &= _rows(free, scouts[scout])
            agreed &= scouted[scout] == first
        first *= agreed
        casting = cast_steps(others[part], wanted & ~agreed, first)
        yield from stage(casting, 0.5 + 0.5 * part.start / len(others), 0.5 + 0.5 * part.stop / len(others))
    yield 1.0
    return bits.transpose(2, 0, 1)


def _rows(octets: Bytes, directions: Ints) -> Bools:
    """(directions, n) from (directions / 8, n)."""
    rows = pick(octets, directions // 8, axis=0)
    rows &= (128 >> directions % 8).astype(np.uint8)[:, None]
    return np.asarray(rows != 0)


def _levels(passing: Bools | Floats) -> Bytes:
    if passing.dtype == bool:
        return passing.view(np.uint8)
    np.multiply(passing, 255, out=passing)
    return np.rint(passing, out=passing).astype(np.uint8)
