"""Points in small clusters that stand close together and, where they can, on one plane."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..geometry.groups import starts
from ..steps import Steps
from .kernel import pick
from .keys import key_of, numbered

CLUSTER = 16
FEWEST_ON_A_PLANE = 10
PLANE_DEPTH_M = 0.25


@dataclass(frozen=True, eq=False)
class Clusters:
    points: Floats  # (3, CLUSTER, clusters)
    centre: Floats  # (3, clusters)
    half_size: Floats  # (3, clusters)
    normal: Floats  # (3, clusters) zero where its points face different ways
    rear: Floats  # (clusters,) along that normal: what lies no further out is behind every point

    @classmethod
    def of(cls, points: Floats, normals: Floats, members: Ints) -> "Clusters":
        points, normals = pick(points, members, axis=1), pick(normals, members, axis=1)
        low, high = points.min(1), points.max(1)
        flat = (np.ptp(normals, axis=1) < 1e-4).all(0)
        normal = normals[:, 0] * flat
        rear = np.einsum("xkc,xc->kc", points, normal).min(0) - ~flat
        return cls(points, (low + high) / 2, (high - low) / 2, normal, rear)

    def __len__(self) -> int:
        return len(self.rear)


@dataclass(frozen=True, eq=False)
class Sensors:
    points: Floats  # (3, n)
    normals: Floats  # (3, n)
    members: Ints  # (CLUSTER, clusters); a cluster that is not full repeats its last

    def __len__(self) -> int:
        return self.points.shape[1]

    def clusters_with(self, chosen: Bools) -> Ints:
        """The members of the clusters that hold any chosen sensor."""
        return self.members[:, pick(chosen, self.members).any(0)]

    @property
    def spacing_m(self) -> float:
        """Between neighbours, if the usual cluster is a square of four by four."""
        diagonal = np.linalg.norm(np.ptp(pick(self.points, self.members, axis=1), axis=1), axis=0)
        return max(float(np.median(diagonal) / np.sqrt(18)), 1e-3)


def sensors_steps(points: Floats, normals: Floats) -> Steps[Sensors]:
    depth = np.floor(np.einsum("xn,xn->n", points, normals) / PLANE_DEPTH_M + 0.371)
    plane = numbered(key_of(*np.floor(normals * 200 + 0.371), depth))
    facing = np.array([1, 3, 9]) @ (np.rint(normals * 1.3).astype(np.int64) + 1)
    group = numbered(np.where(np.bincount(plane)[plane] >= FEWEST_ON_A_PLANE, plane + 27, facing))
    order, bounds = yield from halved_steps(points, group, CLUSTER, lambda count: -(-count // CLUSTER) // 2 * CLUSTER)
    return Sensors(points, normals, order[np.minimum(bounds[:-1] + np.arange(CLUSTER)[:, None], bounds[1:] - 1)])


def halved_steps(places: Floats, group: Ints, most: int, cut: Callable[[Ints], Ints]) -> Steps[tuple[Ints, Ints]]:
    """An order of (axes, n) places, and the bounds of its runs of at most `most`.

    Each group is split across its longest axis, again and again. `cut` says how many of a count go to the first part.
    """
    order = np.argsort(group, kind="stable")
    bounds = starts(group[order], int(group.max(initial=-1)) + 1)
    while len(large := np.flatnonzero(np.diff(bounds) > most)):
        yield 0.0
        count = np.diff(bounds)[large]
        owner, place = expand_ranges(bounds[large], count)
        inside, first = pick(places, order[place], axis=1), np.cumsum(count) - count
        low = np.minimum.reduceat(inside, first, axis=1)
        size = np.maximum.reduceat(inside, first, axis=1) - low
        axis, each = size.argmax(0), np.arange(len(large))
        along = pick(inside, pick(axis, owner) * len(owner) + np.arange(len(owner))) - pick(low[axis, each], owner)
        along *= pick(1023 / np.maximum(size[axis, each], 1e-9), owner)
        # Sorting keys that carry their own index is quicker than a stable argsort.
        keys = np.sort((owner << 10 | along.astype(np.int64)) << 24 | np.arange(len(owner)))
        order[place] = order[place[keys & 0xFFFFFF]]
        bounds = np.sort(np.r_[bounds, bounds[large] + cut(count)])
    return order, bounds
