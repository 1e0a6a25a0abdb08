"""Striking out, for clusters of points, the directions that plates block.

Plates that look large go first. A box of smaller ones is opened only if some point of the cluster still has a free
direction towards it, so most of a town is never looked at, and yet nothing that could cast a shadow is passed over.
A box with many plates for such directions, as a tree's crown or a finely meshed tower, is left to rays.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Ints
from ..steps import Steps, stage
from .clusters import CLUSTER, Clusters
from .fan import WORDS, Fan, Masks, any_set, as_items, bit_counts
from .kernel import pick
from .tree import Pairs, Tree, next_batch
from .workers import slices

ROUNDS = (0.3, 0.04, 0.0)  # the least area over distance squared of each round's plates
PLATES_TO_A_RAY = 0.4  # that cost as much
FEWEST_FOR_RAYS = 24
BOXES_AT_ONCE = 20_000
PLATES_AT_ONCE = 1400


def sweep_steps(fan: Fan, tree: Tree, clusters: Clusters, free: Masks) -> Steps[Masks]:
    """Clears blocked directions in `free`, (CLUSTER, sectors, clusters). Answers each cluster's doubtful ones."""
    sweep = _Sweep(fan, tree, clusters, free.reshape(CLUSTER, -1, WORDS), np.zeros_like(free[0]).reshape(-1, WORDS))
    waiting = [tree.roots(len(clusters))]
    for done, least in enumerate(ROUNDS):
        waiting = yield from stage(sweep.round_steps(waiting, least), done / len(ROUNDS), (done + 1) / len(ROUNDS))
    return sweep.doubtful.reshape(free.shape[1:])


@dataclass(frozen=True, eq=False)
class _Sweep:
    """A row is one sector of one cluster."""

    fan: Fan
    tree: Tree
    clusters: Clusters
    free: Masks  # (CLUSTER, rows)
    doubtful: Masks  # (rows,)

    def round_steps(self, ahead: list[Pairs], least: float) -> Steps[list[Pairs]]:
        """Strikes out the plates that look at least so large, and answers the pairs that are left."""
        tree, fan = self.tree, self.fan
        wanted, found, waiting = np.bitwise_or.reduce(self.free, axis=0), [], []
        while ahead:
            cluster, node = next_batch(ahead, BOXES_AT_ONCE)
            centre, half = tree.boxes_from(self.clusters, cluster, node)
            gap = np.maximum(np.abs(centre) - half, 0)
            large = pick(tree.area_m2, node) >= least * ((gap * gap).sum(0) + 1)
            normal = pick(self.clusters.normal, cluster, axis=1)
            near = (centre[2] + half[2] > 0) & ((centre * normal + half * np.abs(normal)).sum(0) >= 0)
            later, now = np.flatnonzero(near & ~large), np.flatnonzero(near & large)
            waiting.append((pick(cluster, later), pick(node, later)))
            cluster, node = pick(cluster, now), pick(node, now)

            box, sector, masks = fan.towards_boxes(pick(centre, now, axis=1), pick(half, now, axis=1))
            row = sector * len(self.clusters) + pick(cluster, box)
            masks &= pick(wanted, row, axis=0)
            meets = np.flatnonzero(any_set(masks))
            box, row, masks = pick(box, meets), pick(row, meets), pick(masks, meets, axis=0)
            count = pick(tree.count, node)
            opens = np.zeros(len(node), bool)
            opens[box] = True
            if least == ROUNDS[-1]:
                many = np.flatnonzero(pick(count, box) >= FEWEST_FOR_RAYS)
                rays = np.bincount(box[many], bit_counts(pick(masks, many, axis=0)), len(node))
                dense = (count >= FEWEST_FOR_RAYS) & (count > PLATES_TO_A_RAY * rays)
                opens &= ~dense
                if len(some := many[dense[box[many]]]):
                    some = some[np.argsort(row[some].astype(np.uint16), kind="stable")]
                    rows, joined = _joined(row[some], pick(masks, some, axis=0))
                    self.doubtful[rows] |= joined
                    wanted[rows] &= ~joined

            is_plate = node < len(tree.plates)
            plates, shades = np.flatnonzero(opens & is_plate), np.zeros(len(node), bool)
            shades[plates] = tree.in_front(self.clusters, cluster[plates], tree.plate[node[plates]]) > 0
            meets = np.flatnonzero(pick(shades, box))
            found.append((pick(row, meets), pick(node, pick(box, meets)), pick(masks, meets, axis=0)))
            if len(inner := np.flatnonzero(opens & ~is_plate)):
                ahead.append(tree.opened(pick(cluster, inner), pick(node, inner)))
            yield 0.0
        row, node, masks = (np.concatenate(column) for column in zip(*found, strict=True))
        masks &= pick(wanted, row, axis=0)
        order = np.flatnonzero(any_set(masks))
        order = order[np.argsort(row[order].astype(np.uint16), kind="stable")]
        row, plate, masks = pick(row, order), pick(tree.plate, pick(node, order)), pick(masks, order, axis=0)
        for part in slices(len(order), PLATES_AT_ONCE):
            self._strike(row[part], plate[part], masks[part])
            yield part.stop / len(order)
        return waiting

    def _strike(self, row: Ints, plate: Ints, bounds: Masks) -> None:
        sector, cluster = np.divmod(row, len(self.clusters))
        corners = self.tree.loops(plate)[:, :, None] - pick(self.clusters.points, cluster, axis=2)[:, None]
        blocked = self.fan.towards_plates(corners, sector)
        # Seen edge on, a plate's rounded planes can enclose a sliver far beyond it.
        blocked &= bounds
        rows, blocked = _joined(row, blocked)
        np.invert(blocked, out=blocked)
        blocked &= pick(self.free, rows, axis=1)
        as_items(self.free)[:, rows] = as_items(blocked)


def _joined(sorted_row: Ints, masks: Masks) -> tuple[Ints, Masks]:
    first = np.flatnonzero(np.concatenate([[True], sorted_row[1:] != sorted_row[:-1]]))
    return sorted_row[first], np.bitwise_or.reduceat(masks, first, axis=-2)
