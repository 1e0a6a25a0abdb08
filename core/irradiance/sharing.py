"""Reflected light changes slowly, so it is traced from a few sensors and interpolated between them.

Those stand at the nodes of a lattice on each plane. A sensor takes from a coarse lattice only if its own view of the
sky is what the nodes around it predict, and nothing large stands near it. Else it tries a finer one, or is traced.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.frames import level_axis, unit
from ..geometry.groups import best
from ..rays.kernel import pick
from ..rays.keys import key_of, numbered
from ..rays.workers import in_parallel, slices
from ..steps import Steps

LATTICES = (8, 4, 2)  # their pitch, in spacings of the sensors
FACINGS = 6  # steps of each of a normal's coordinates, within which sensors count as facing one way
UNLIKE = 4  # each node may differ from a sensor by this many times what their mean may
CORNERS = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])


@dataclass(frozen=True, eq=False)
class Sharing:
    traced: Ints  # the sensors that are
    source: Ints  # (sensors, 4) into traced
    weight: Floats  # (sensors, 4)

    @classmethod
    def none(cls, count: int) -> "Sharing":
        each = np.arange(count)
        return cls(each, np.repeat(each[:, None], 4, axis=1), np.full((count, 4), 0.25, np.float32))

    def spread_steps(self, values: Floats, into: list[Floats], which: Ints) -> Steps[None]:
        """From the rows of the traced sensors to the rows `which` of arrays that share out the columns."""
        bounds = np.cumsum([array.shape[1] for array in into[:-1]])

        def spread(part: slice) -> None:
            rows = (self.weight[part, None] @ pick(values, self.source[part], axis=0))[:, 0]
            for array, columns in zip(into, np.split(rows, bounds, axis=1), strict=True):
                array[which[part]] = columns

        yield from in_parallel(spread, slices(len(which), 8000))


def sharing_steps(
    points: Floats, normals: Floats, outlook: Floats, dim: Bools, widest_m: Floats, spacing_m: float, within: Floats
) -> Steps[Sharing]:
    """Among sensors whose points, normals and outlooks are (3, n). None joins a lattice over its `widest_m`."""
    count, alone = points.shape[1], Sharing.none(points.shape[1])
    source, weight = alone.source, alone.weight
    facing, local = _on_planes(points, normals)
    facing = facing * 2 + dim
    traced, served = np.zeros((2, count), bool)
    for done, pitch_m in enumerate(spacing_m * np.array(LATTICES, np.float32)):
        yield done / len(LATTICES)
        left = np.flatnonzero((traced | ~served) & (widest_m >= pitch_m))
        nodes, shares = _lattice(facing[left], pick(local, left, axis=1) / pitch_m, traced[left])
        nodes = pick(left, nodes)
        yield (done + 0.5) / len(LATTICES)
        unlike = pick(outlook, nodes, axis=1) - pick(outlook, left, axis=1)[:, None]
        fits = (np.einsum("xcn,cn->xn", unlike, shares) ** 2).sum(0) < within[left] ** 2
        fits &= np.einsum("xcn,xcn,cn->n", unlike, unlike, shares) < (UNLIKE * within[left]) ** 2
        fits &= ~traced[left]
        # Nodes that serve few sensors save nothing.
        users = np.bincount(nodes[:, fits].ravel(), minlength=count)
        fits &= (~pick(traced, nodes) / np.maximum(pick(users, nodes), 1)).sum(0) < 0.75
        source[left[fits]], weight[left[fits]] = nodes[:, fits].T, shares[:, fits].T
        traced[nodes[:, fits]] = True
        served[left[fits]] = True
    traced |= ~served
    source[traced] = np.flatnonzero(traced)[:, None]
    return Sharing(np.flatnonzero(traced), pick(np.cumsum(traced) - 1, source), weight)


def _on_planes(points: Floats, normals: Floats) -> tuple[Ints, Floats]:
    """A number for each way of facing, and each point across, up and out in that way's frame."""
    facing = numbered(key_of(*np.rint(normals * FACINGS)))
    out = np.empty((facing.max() + 1, 3))
    out[facing] = normals.T
    across = level_axis(unit(out))
    axes = np.stack([across, np.cross(out, across), out]).transpose(0, 2, 1).astype(np.float32)
    return facing, np.einsum("axn,xn->an", pick(axes, facing, axis=2), points)


def _lattice(facing: Ints, place: Floats, preferred: Floats) -> tuple[Ints, Floats]:
    """(4, n): the sensor nearest to each node around each sensor, and its weight. `place` is in pitches."""
    whole = np.floor(place * np.array([[1], [1], [2]], np.float32) + np.float32(0.371))
    inside = place[:2] + np.float32(0.371) - whole[:2]
    square = numbered(key_of(*whole, facing))
    first = np.empty(square.max(initial=-1) + 1, np.int64)
    first[square] = np.arange(len(square))
    # Each square offers its sensor nearest to each corner, and each node takes the nearest of the offers.
    nearness = [preferred * 0.05 - (inside[0] - a) ** 2 - (inside[1] - b) ** 2 for a, b in CORNERS.tolist()]
    offers = np.stack([best(square, near.astype(float), len(first)) for near in nearness])
    across, up, out = whole[:, first]
    node = numbered(np.concatenate([key_of(across + a, up + b, out, facing[first]) for a, b in CORNERS]))
    merit = np.concatenate([near[offer] for near, offer in zip(nearness, offers, strict=True)])
    chosen = offers.ravel()[best(node, merit.astype(float), node.max(initial=-1) + 1)][node].reshape(4, -1)
    # At a plane's border the sensors stand off their nodes, so the weights go by where they are.
    (a, b, c, d), (e, f, g, h) = place[0][chosen], place[1][chosen]
    right, top = (
        np.clip((place[axis] - pick(low, square)) / pick(np.maximum(high - low, 1e-3), square), 0, 1)
        for axis, low, high in ((0, (a + c) / 2, (b + d) / 2), (1, (e + f) / 2, (g + h) / 2))
    )
    shares = np.stack([(1 - right) * (1 - top), right * (1 - top), (1 - right) * top, right * top])
    return pick(chosen, square, axis=1), shares
