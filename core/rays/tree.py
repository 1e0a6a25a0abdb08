"""Plates in nested boxes, so that whole groups of them can be passed over."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats, Ints, expand_ranges
from ..steps import Steps
from .clusters import Clusters, halved_steps
from .kernel import pick
from .plates import Plates, extent

BRANCHES = 4
MOST_REORDERED = 100_000  # more plates keep their own order by place, which makes looser boxes

Pairs = tuple[Ints, Ints]  # clusters and nodes


@dataclass(frozen=True, eq=False)
class Tree:
    """The first nodes are the plates themselves, and the last is the root."""

    plates: Plates
    plate: Ints  # (plates,) of each of the first nodes
    centre: Floats  # (3, nodes)
    half_size: Floats  # (3, nodes)
    area_m2: Floats  # (nodes,) of the largest plate inside
    count: Ints  # (nodes,) of the plates inside
    first_child: Ints  # (nodes,)
    children: Ints  # (nodes,)

    def roots(self, clusters: int) -> Pairs:
        cluster = np.arange(clusters if len(self.plates) else 0)
        return cluster, np.full(len(cluster), len(self.area_m2) - 1)

    def opened(self, cluster: Ints, node: Ints) -> Pairs:
        parent, child = expand_ranges(pick(self.first_child, node), pick(self.children, node))
        return pick(cluster, parent), child

    def boxes_from(self, clusters: Clusters, cluster: Ints, node: Ints) -> tuple[Floats, Floats]:
        """The centre and half size of a box that holds the node as seen from any point of the cluster."""
        centre, half = pick(self.centre, node, axis=1), pick(self.half_size, node, axis=1)
        centre -= pick(clusters.centre, cluster, axis=1)
        half += pick(clusters.half_size, cluster, axis=1)
        return centre, half

    def frames(self, plate: Ints) -> Floats:
        return pick(self.plates.frames.reshape(3, 3, -1), plate, axis=2)

    def in_front(self, clusters: Clusters, cluster: Ints, plate: Ints) -> Floats:
        """How far each plate reaches in front of the cluster's plane."""
        along = np.einsum("xfp,xp->fp", self.frames(plate), pick(clusters.normal, cluster, axis=1))
        return extent(along[0], along[1], along[2], pick(self.plates.reach, plate))[1] - pick(clusters.rear, cluster)

    def loops(self, plate: Ints) -> Floats:
        """(3, 5, plates): the corners in turn, and the first again. A triangle has a fourth on its longest side."""
        corner, side_a, side_b = self.frames(plate).transpose(1, 0, 2)
        far = corner + (side_a + side_b) * (pick(self.plates.reach, plate) / 2)
        return np.stack([corner, corner + side_a, far, corner + side_b, corner], axis=1)


def next_batch(ahead: list[Pairs], most: int) -> Pairs:
    """Takes up to so many pairs off the end."""
    taken = [ahead.pop()]
    while ahead and sum(len(node) for _, node in taken) < most:
        taken.append(ahead.pop())
    cluster, node = (np.concatenate(column) for column in zip(*taken, strict=True))
    if len(node) > most:
        ahead.append((cluster[most:], node[most:]))
    return cluster[:most], node[:most]


_BUILT: WeakKeyDictionary[Plates, tuple[Any, ...]] = WeakKeyDictionary()


def tree_steps(plates: Plates) -> Steps[Tree]:
    if plates not in _BUILT:
        _BUILT[plates] = yield from _nodes_steps(plates)
    return Tree(plates, *_BUILT[plates])


def _nodes_steps(plates: Plates) -> Steps[tuple[Any, ...]]:
    corner, side_a, side_b = plates.frames.reshape(3, 3, -1).transpose(1, 0, 2)
    low, high = extent(corner, side_a, side_b, plates.reach)
    yield 0.3
    area = np.linalg.norm(np.cross(side_a, side_b, axis=0), axis=0) * plates.reach / 2
    plate: Ints = np.arange(len(area))
    if len(area) <= MOST_REORDERED:
        halving = halved_steps(
            np.vstack([low, high]), plate * 0, BRANCHES, lambda count: 1 << np.frexp(count - 1)[1] - 1
        )
        plate, _ = yield from halving
        low, high, area = low[:, plate], high[:, plate], area[plate]
    none = np.zeros(len(area), np.int32)
    levels, start = [(low, high, area, none + 1, none, none)], 0
    while (count := len(area)) > 1:
        yield 0.6
        first = np.arange(0, count, BRANCHES, dtype=np.int32)
        low, high = np.minimum.reduceat(low, first, axis=1), np.maximum.reduceat(high, first, axis=1)
        area = np.maximum.reduceat(area, first)
        inside = np.add.reduceat(levels[-1][3], first)
        levels.append((low, high, area, inside, start + first, np.minimum(count - first, BRANCHES)))
        start += count
    low, high, *more = (np.concatenate(column, axis=-1) for column in zip(*levels, strict=True))
    return plate, (low + high) / 2, (high - low) / 2, *more
