"""Numbering things that are alike, by hashing."""

import numpy as np

from ..arrays import Floats, Ints
from .kernel import pick

# Odd multipliers that spread a row's numbers over one 64-bit key.
MIXERS = np.random.default_rng(0).integers(2**62, size=16) * 2 + 1


def key_of(*columns: Floats | Ints) -> Ints:
    """One key for each row of whole numbers."""
    key = np.zeros(len(columns[0]), np.int64)
    for column, mixer in zip(columns, MIXERS, strict=False):
        key += column.astype(np.int64, copy=False) * mixer
    return key


def distinct_normals(normals: Floats) -> tuple[Floats, Ints]:
    """Of (n, 3) normals, one for all that are within a few hundredths of a degree, and the number of each one's."""
    number = numbered(key_of(*np.rint(normals.T * 2000)))
    distinct = np.empty((number.max(initial=-1) + 1, 3), np.float32)
    distinct[number] = normals
    return distinct, number


def numbered(keys: Ints) -> Ints:
    """Each key's number among the distinct ones. A hash table, as np.unique's sort is several times slower."""
    bits = max(len(keys).bit_length(), 1)
    table, taken = np.zeros(1 << bits, np.int64), np.zeros(1 << bits, bool)
    slot = (keys * MIXERS[-1]) >> (64 - bits) & (len(table) - 1)
    table[slot], taken[slot] = keys, True
    homeless = np.flatnonzero(pick(table, slot) != keys)
    while len(homeless):
        slot[homeless] = tried = (slot[homeless] + 1) % len(table)
        free = ~taken[tried]
        table[tried[free]], taken[tried] = keys[homeless[free]], True
        homeless = homeless[table[tried] != keys[homeless]]
    used = np.flatnonzero(taken)
    number = np.empty(len(table), np.int64)
    number[used] = np.arange(len(used))
    return pick(number, slot)
