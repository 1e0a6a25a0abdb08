"""Which of a plan's directions are free for each sensor: by sweeping where that is quicker, and else by rays."""

from functools import partial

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

CLUSTERS_AT_ONCE = (200, 1500)  # threads gain little on short arrays
DIRECTIONS_AT_ONCE = 16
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
    bits = np.repeat(free[:, None], 8 if len(scene.translucent) else 1, axis=1)
    cast = np.flatnonzero(any_set(masks[1]).any(1))

    def casting(some_points: Floats, which: Ints) -> Steps[Bytes]:
        return _cast_steps(scene, plan, some_points, free[which], doubtful[which])

    def keep(tile: Ints, found: Bytes) -> None:
        bits[cast[tile]] = found

    yield from stage(by_tile(casting, keep, pick(sensors.points, cast, axis=1), cast), swept, 1)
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
    scouts, others = plan.scouts, plan.others
    free, doubtful = np.ascontiguousarray(free.T), np.ascontiguousarray(doubtful.T)
    levels = np.zeros((8 * len(free), points.shape[1]), np.uint8)
    clear = np.uint8(255 if len(scene.translucent) else 1)
    passing = partial(scene.passing_steps, points)
    yield 0.0

    may_scout, wanted = _rows(free, scouts), _rows(doubtful, scouts)
    scouted = _levels((yield from stage(passing(plan.directions[scouts], wanted, plan.season[scouts]), 0.05, 0.55)))
    scouted += (may_scout & ~wanted) * clear
    levels[scouts] = scouted
    unsure = np.empty((len(others), points.shape[1]), bool)

    def compare(part: slice) -> None:
        nearest, wanted = plan.nearest_scouts[part], _rows(doubtful, others[part])
        found = scouted[nearest]
        agreed = ((found == found[:, :1]) & may_scout[nearest]).all(axis=1)
        levels[others[part]] = found[:, 0] * (wanted & agreed) + (_rows(free, others[part]) & ~wanted) * clear
        unsure[part] = wanted & ~agreed

    yield from stage(in_parallel(compare, slices(len(others), DIRECTIONS_AT_ONCE)), 0.55, 0.6)
    checked = yield from stage(passing(plan.directions[others], unsure, plan.season[others]), 0.6, 1)
    for part in slices(len(others), 200):
        levels[others[part]] += _levels(checked[part])
        yield 1.0
    octets, planes = levels.reshape(-1, 8, levels.shape[1]), []
    for plane in range(7, -1, -1) if len(scene.translucent) else (0,):
        yield 1.0
        # np.packbits is slow along a first axis, and shifting bytes is slower than multiplying them.
        planes.append(sum((octets[:, bit] & 1 << plane != 0) * np.uint8(128 >> bit) for bit in range(8)))
    return np.asarray(np.stack(planes).transpose(2, 0, 1))


def _rows(octets: Bytes, directions: Ints) -> Bools:
    """(directions, n) from (directions / 8, n)."""
    rows = pick(octets, directions // 8, axis=0)
    rows &= (128 >> directions % 8).astype(np.uint8)[:, None]
    return np.asarray(rows != 0)


def _levels(passing: Bools | Floats) -> Bytes:
    return passing.view(np.uint8) if passing.dtype == bool else np.rint(passing * 255).astype(np.uint8)
