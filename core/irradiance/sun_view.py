"""Which sensors the sun reaches, in every weather row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints
from ..geometry.groups import means
from ..rays.directions import ZENITH, group_suns, ray_directions
from ..rays.kernel import dot, pick
from ..rays.scene import Scene
from ..rays.workers import in_parallel, slices
from ..steps import Steps, stage
from .quality import Quality
from .sky import Sky

NEIGHBOURS = 3
DIRECTIONS_AT_ONCE = 16
_BITS_OF_BYTE = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).astype(float)


@dataclass(frozen=True, eq=False)
class SunView:
    row_direction: Ints  # (rows,) the shared direction that stands for each row's sun; -1 while it is down
    # (sensors, planes, directions / 8). One plane among opaque things; else eight, a byte for the share passing.
    bits: NDArray[np.uint8]

    def at(self, indices: Ints | Sequence[int] | slice, rows: Ints | None = None) -> Floats:
        """(sensors, rows): the share of the beam that arrives."""
        direction = self.row_direction if rows is None else self.row_direction[rows]
        return np.asarray(self.by_direction(indices).take(direction, axis=1) * (direction >= 0))

    def by_direction(self, indices: Ints | Sequence[int] | slice) -> Floats:
        """(sensors, directions)."""
        planes = np.unpackbits(self.bits[indices], axis=2)
        if planes.shape[1] == 1:
            return planes[:, 0].astype(np.float32)
        level = planes[:, 0].copy()
        for plane in range(1, 8):
            level += level
            level += planes[:, plane]
        return level.astype(np.float32) / np.float32(255)

    def sums(self, per_row: Floats, which: slice = slice(None)) -> Floats:
        """(sensors, k): each column of `per_row`, (rows, k), summed over the rows as far as the sun arrives."""
        per_direction = np.zeros((self.bits.shape[2] * 8, per_row.shape[1]))
        lit = self.row_direction >= 0
        np.add.at(per_direction, self.row_direction[lit], per_row[lit])
        # A table of the sum for each value of each byte spares unpacking the bits.
        per_octet = per_direction.reshape(-1, 8, per_row.shape[1])
        used = np.flatnonzero(per_octet.any(axis=(1, 2)))
        table = (_BITS_OF_BYTE @ per_octet[used]).reshape(-1, per_row.shape[1]).astype(np.float32)
        bits, first_entry = self.bits[which], 256 * np.arange(len(used))[:, None]
        worth = 2.0 ** np.arange(bits.shape[1])[::-1] / (2 ** bits.shape[1] - 1)
        sums = np.zeros((len(bits), per_row.shape[1]))
        for part in slices(len(sums), 50_000 // max(len(used), 1)):
            for plane, share in enumerate(worth):
                sums[part] += share * pick(table, bits[part, plane].T[used] + first_entry, axis=0).sum(0)
        return sums


@dataclass(frozen=True, eq=False)
class SunPlan:
    """Near-equal suns share a direction. A few directions scout; the rest are cast only where their scouts disagree."""

    row_direction: Ints
    directions: Floats  # (directions, 3), the scouts first
    season: Ints  # (directions,)
    scouts: int
    nearest_scouts: Ints  # (other directions, neighbours)


def plan_suns(sky: Sky, season: Ints, quality: Quality) -> SunPlan:
    row_direction = np.full(len(season), -1, np.int32)
    suns, season = sky.sun[sky.sun_up].astype(float), season[sky.sun_up]
    if not len(suns):
        return SunPlan(row_direction, ZENITH, np.zeros(1, np.int64), 1, np.zeros((0, 1), np.int64))
    # Dull rows keep some weight, for the count of sun hours.
    weight = (sky.beam + sky.circumsolar)[sky.sun_up] + 100.0
    group = group_suns(suns, weight, season, quality.sun_directions)
    directions = ray_directions(means(group, suns, weight, 0)).astype(float)
    weight = np.bincount(group, weight).astype(float)
    group_season = np.zeros(len(directions), np.int64)
    group_season[group] = season

    troop = group_suns(directions, weight, group_season, quality.scouts)
    off_centre = np.linalg.norm(directions - means(troop, directions, weight, 0)[troop], axis=1)
    central = np.lexsort((off_centre, troop))
    scouts = central[np.unique(troop[central], return_index=True)[1]]
    others = np.setdiff1d(np.arange(len(directions)), scouts)
    closeness = directions[others] @ directions[scouts].T - 2 * (group_season[others, None] != group_season[scouts])
    nearest = np.argsort(-closeness, axis=1, kind="stable")[:, :NEIGHBOURS]
    order = np.concatenate([scouts, others])
    row_direction[sky.sun_up] = np.argsort(order)[group]
    return SunPlan(row_direction, directions[order].astype(np.float32), group_season[order], len(scouts), nearest)


def sun_bits_steps(scene: Scene, plan: SunPlan, points: Floats, normals: Floats) -> Steps[NDArray[np.uint8]]:
    """SunView.bits for points and normals, each (3, n)."""
    scouts, others = slice(plan.scouts), slice(plan.scouts, None)
    facing = np.empty((len(plan.directions), points.shape[1]), bool)

    def face(part: slice) -> None:
        np.greater(dot(plan.directions[part], normals), 0, out=facing[part])

    yield from stage(in_parallel(face, slices(len(facing), DIRECTIONS_AT_ONCE)), 0, 0.05)
    scouting = scene.passing_steps(points, plan.directions[scouts], facing[scouts], plan.season[scouts])
    scouted = _levels((yield from stage(scouting, 0.05, 0.55)))
    guess, unsure = np.empty(facing[others].shape, np.uint8), np.empty_like(facing[others])

    def compare(part: slice) -> None:
        nearest, faces = plan.nearest_scouts[part], facing[others][part]
        levels = scouted[nearest]
        agreed = ((levels == levels[:, :1]) & facing[nearest]).all(axis=1)
        guess[part], unsure[part] = levels[:, 0] * (faces & agreed), faces & ~agreed

    yield from stage(in_parallel(compare, slices(len(guess), DIRECTIONS_AT_ONCE)), 0.55, 0.6)
    checking = scene.passing_steps(points, plan.directions[others], unsure, plan.season[others])
    guess += _levels((yield from stage(checking, 0.6, 1)))
    levels = np.concatenate([scouted, guess])
    levels = np.pad(levels, ((0, -len(levels) % 8), (0, 0))).reshape(-1, 8, levels.shape[1])
    planes = []
    for plane in range(7, -1, -1) if len(scene.translucent) else (0,):
        yield 1.0
        # np.packbits is slow along a first axis.
        planes.append(sum((levels[:, bit] >> plane & 1) << (7 - bit) for bit in range(8)))
    return np.stack(planes).transpose(2, 0, 1)


def _levels(passing: Bools | Floats) -> NDArray[np.uint8]:
    return passing.view(np.uint8) if passing.dtype == bool else np.rint(passing * 255).astype(np.uint8)
