"""Which of many boxes touch, without comparing all with all."""

from collections.abc import Callable

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..steps import Steps

_BATCH = 30_000


def box_pairs_steps(low: Floats, high: Floats, group: Ints, wanted: Callable[[Ints, Ints], Bools]) -> Steps[Ints]:
    """The (pairs, 2) boxes of different groups that touch and are `wanted`, sorted. Boxes have any number of axes.

    The boxes are the leaves of a balanced tree, which is walked against itself.
    """
    if len(low) < 2:
        return np.zeros((0, 2), np.int64)
    leaves = yield from _leaf_order_steps((low + high) / 2)
    # With the group as two more bounds, a node knows when all below it is one group.
    bounds = np.vstack([low.T, group, -high.T, -group])
    bounds = np.hstack([bounds, np.full((len(bounds), 1), np.inf)])[:, np.minimum(leaves, len(low))]
    levels = [bounds]
    while levels[0].shape[1] > 1:
        levels.insert(0, np.minimum(levels[0][:, ::2], levels[0][:, 1::2]))

    axes, found, done = low.shape[1], [np.zeros((0, 2), np.int64)], 0.0
    stack = [(1, np.zeros(1, np.int64), np.zeros(1, np.int64), 1.0)]
    while stack:
        depth, a, b, share = stack.pop()
        a, b = (2 * a[:, None] + [0, 0, 1, 1]).ravel(), (2 * b[:, None] + [0, 1, 0, 1]).ravel()
        node_low, minus_high = np.split(levels[depth], 2)
        keep = (a <= b) & ((node_low[-1][a] != -minus_high[-1][b]) | (node_low[-1][b] != -minus_high[-1][a]))
        for axis in range(axes):
            a, b = a[keep], b[keep]
            keep = (node_low[axis][a] <= -minus_high[axis][b]) & (node_low[axis][b] <= -minus_high[axis][a])
        a, b = a[keep], b[keep]
        if depth + 1 < len(levels) and len(a):
            cuts = range(0, len(a), _BATCH // 2)
            stack += [(depth + 1, a[i : i + cuts.step], b[i : i + cuts.step], share / len(cuts)) for i in cuts]
        else:
            pairs = np.sort(np.stack([leaves[a], leaves[b]], axis=1), axis=1)
            found.append(pairs[wanted(pairs[:, 0], pairs[:, 1])])
            done += share
        yield min(done, 1.0)
    pairs = np.concatenate(found)
    return pairs[np.argsort(pairs[:, 0] * len(low) + pairs[:, 1])]


def _leaf_order_steps(centres: Floats) -> Steps[Ints]:
    """Halve the points again and again across their widest axis. Numbers past the last point pad to a power of two."""
    size = 1 << (len(centres) - 1).bit_length()
    order = np.arange(size)
    points = (centres - centres.min(axis=0)).T.astype(np.float32)[:, np.minimum(order, len(centres) - 1)]
    while size > 4:
        nodes = points.reshape(len(points), -1, size)
        widest = np.ptp(nodes, axis=2).argmax(axis=0)
        node = np.arange(len(widest))
        moved = (np.argpartition(nodes[widest, node], size // 2, axis=1) + size * node[:, None]).ravel()
        order, points = order[moved], points.take(moved, axis=1)
        size //= 2
        yield 0.0
    return order
