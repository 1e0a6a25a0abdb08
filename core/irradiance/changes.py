"""What an edit of the model has changed, and which sensors it can reach."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.frames import length
from ..rays.clusters import Clusters, halved_steps
from ..rays.fan import WORDS, Fan, Masks
from ..rays.kernel import pick
from ..rays.keys import key_of, numbered
from ..rays.obstacles import Obstacles
from ..rays.placing import Frame
from ..rays.workers import slices
from ..steps import Steps, stage

BOXES = 6  # round what came, and as many round what went
PER_METRE = 5000  # places that round alike are the same
MARGIN_M = 0.01


@dataclass(frozen=True, eq=False)
class Boxes:
    """Round some triangles, in the engine's frame."""

    centre: Floats  # (3, boxes)
    half_size: Floats  # (3, boxes)
    area_m2: Floats  # of the triangles in each

    def towards_steps(self, fan: Fan, clusters: Clusters, members: Ints, count: int) -> Steps[Masks]:
        """(count, sectors): at least the directions in which each of the clusters' points can meet a box."""
        masks = np.zeros((len(clusters), fan.sectors, WORDS), np.uint64)
        for centre, half in zip(self.centre.T, self.half_size.T, strict=True):
            cluster, sector, met = fan.towards_boxes(
                centre[:, None] - clusters.centre, half[:, None] + clusters.half_size
            )
            np.bitwise_or.at(masks, (cluster, sector), met)
            yield 0.0
        owner = np.empty(count, np.int64)
        owner[members] = np.arange(len(clusters))
        return pick(masks, owner, axis=0)

    def view_share(self, points: Floats) -> Floats:
        """Roughly how much of each point's view the triangles would fill, were nothing in the way."""
        share = np.zeros(points.shape[1], np.float32)
        for centre, half, area_m2 in zip(self.centre.T, self.half_size.T, self.area_m2, strict=True):
            gap = np.maximum(np.abs(points - centre[:, None]) - half[:, None] / 2, 0)
            share += area_m2 / (4 * np.pi * (gap * gap).sum(0) + area_m2 + 1e-9)
        return share


def same_sensors(points: Floats, normals: Floats, old_points: Floats, old_normals: Floats) -> Ints:
    """For each sensor, its number among the old ones, or -1."""
    new, old = (
        key_of(*np.rint(p.T * PER_METRE), *np.rint(n.T * PER_METRE))
        for p, n in ((points, normals), (old_points, old_normals))
    )
    return _found(new, old)


def changed_steps(obstacles: Obstacles, old: Obstacles, frame: Frame) -> Steps[tuple[Boxes, Boxes]]:
    """Boxes round the triangles that came, and round those that went."""
    keys, old_keys = (yield from stage(_keys_steps(obstacles), 0, 0.3)), (yield from stage(_keys_steps(old), 0.3, 0.6))
    came = yield from stage(_boxes_steps(frame.of(obstacles.triangles[_found(keys, old_keys) < 0])), 0.6, 0.8)
    went = yield from stage(_boxes_steps(frame.of(old.triangles[_found(old_keys, keys) < 0])), 0.8, 1)
    return came, went


def _keys_steps(obstacles: Obstacles) -> Steps[Ints]:
    keys = np.empty(len(obstacles.triangles), np.int64)
    for part in slices(len(keys), 200_000):
        finish = np.nan_to_num(obstacles.reflectance[part], nan=-1), *obstacles.transmittance[obstacles.body[part]].T
        keys[part] = key_of(*np.rint(np.vstack([obstacles.triangles[part].reshape(-1, 9).T, *finish]) * PER_METRE))
        yield part.stop / len(keys)
    return keys


def _found(keys: Ints, among: Ints) -> Ints:
    number = numbered(np.concatenate([keys, among]))
    where = np.full(len(number), -1)
    where[number[len(keys) :]] = np.arange(len(among))
    return np.asarray(where[number[: len(keys)]])


def _boxes_steps(triangles: Floats) -> Steps[Boxes]:
    if not len(triangles):
        return Boxes(np.zeros((3, 0)), np.zeros((3, 0)), np.zeros(0))
    low, high = triangles.min(1).T, triangles.max(1).T
    area = length(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])) / 2
    most = -(-len(area) // BOXES)
    halving = halved_steps(low + high, np.zeros(len(area), np.int64), most, lambda count: -(-count // most) // 2 * most)
    order, bounds = yield from halving
    low, high, area = (
        join.reduceat(values[..., order], bounds[:-1], axis=-1).astype(np.float32)
        for join, values in ((np.minimum, low), (np.maximum, high), (np.add, area))
    )
    return Boxes((low + high) / 2, (high - low) / 2 + MARGIN_M, area)
