"""Array work on things that carry a group number."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints


def sums(group: Ints, values: Floats, count: int) -> Floats:
    """Each group's sum of (n,) or (n, k) values, for at least `count` groups."""
    if values.ndim == 1:
        return np.bincount(group, values, count).astype(float)
    return np.stack([sums(group, column, count) for column in values.T], axis=1)


def means(group: Ints, values: Floats, weights: Floats, count: int) -> Floats:
    """Each group's weighted mean of (n,) or (n, k) values; 0 for an empty group."""
    return np.asarray((sums(group, (values.T * weights).T, count).T / np.maximum(sums(group, weights, count), 1e-30)).T)


def highest(group: Ints, values: Floats, count: int) -> Floats:
    """Each group's highest of (n,) or (n, k) values; minus infinity for an empty group."""
    if values.ndim > 1:
        return np.stack([highest(group, column, count) for column in values.T], axis=1)
    top = np.full(count, -np.inf)
    np.maximum.at(top, group, values)
    return top


def lowest(group: Ints, values: Floats, count: int) -> Floats:
    return -highest(group, -values, count)


def best(group: Ints, scores: Floats, count: int) -> Ints:
    """Each group's first member among those with its highest score; -1 for an empty group."""
    winners = np.flatnonzero(scores == highest(group, scores, count)[group])
    first = np.full(count, len(group))
    np.minimum.at(first, group[winners], winners)
    return np.where(first < len(group), first, -1)


def starts(sorted_group: Ints, count: int) -> Ints:
    """(count + 1,) where each group's range begins."""
    return np.searchsorted(sorted_group, np.arange(count + 1))


def batches(sizes: Ints, most: int) -> Iterator[slice]:
    """Runs of items whose sizes add up to about `most`."""
    ends = np.cumsum(sizes)
    start = 0
    while start < len(sizes):
        stop = max(start + 1, int(np.searchsorted(ends, ends[start] - sizes[start] + most, "right")))
        yield slice(start, stop)
        start = stop


def row_numbers(rows: Floats | Ints) -> Ints:
    """A number from 0 for each row of a table, the same for equal rows."""
    order = np.lexsort(rows.T)
    ordered = rows[order]
    numbers = np.zeros(len(rows), np.int64)
    numbers[order[1:]] = np.cumsum((ordered[1:] != ordered[:-1]).any(axis=1))
    return numbers


def connected(count: int, links: Ints) -> Ints:
    """The group of each of `count` items joined by (n, 2) links, numbered in the order of their first members."""
    root = np.arange(count)
    a, b = links.T
    while len(a):
        np.minimum.at(root, np.maximum(a, b), np.minimum(a, b))
        while not np.array_equal(higher := root[root], root):
            root = higher
        a, b = root[a], root[b]
        a, b = a[a != b], b[a != b]
    return np.asarray((np.cumsum(root == np.arange(count)) - 1)[root])
