"""The free rectangles of a sheet that cannot grow: its piers, spandrels and open fields.

Rectangles are rows of left, bottom, right and top. Further columns are carried along.
"""

import numpy as np

from ...arrays import Bools, Floats
from .room import Room

PLAY_M = 1e-6
_MOST_LEVELS = 400
_SLOPE_STEP_M, _MOST_SLOPE_STEPS = 0.05, 100
_SAME_EDGE_M = 0.002


def free_rectangles(room: Room, least_m: Floats) -> Floats:
    """Those at least `least_m` wide and high."""
    found, growing = [np.zeros((0, 4))], np.zeros((0, 3))  # left, bottom, right
    if (room.high - room.low < least_m - PLAY_M).any():
        return found[0]
    levels = _levels(room)
    row, left, right = room.free_spans(levels[:-1] + PLAY_M / 4, np.diff(levels) - PLAY_M / 2, square=True)
    wide = right - left > least_m[0] - PLAY_M
    row, left, right = row[wide], left[wide], right[wide]
    first, spans = np.searchsorted(row, np.arange(len(levels) + 1)), np.round(left + 1j * right, 6).tolist()
    before: list[complex] = []
    for level, start, stop in zip(levels, first[:-1], first[1:], strict=True):
        if spans[start:stop] == before:
            continue
        before = spans[start:stop]
        lefts, rights = np.maximum(growing[:, :1], left[start:stop]), np.minimum(growing[:, 2:], right[start:stop])
        goes_on = (rights - lefts > (growing[:, 2:] - growing[:, :1]) - _SAME_EDGE_M).any(axis=1)
        ended = growing[~goes_on & (level - growing[:, 1] > least_m[1] - PLAY_M)]
        found.append(np.column_stack([ended, np.full(len(ended), level)]))
        narrowed = np.stack(np.broadcast_arrays(lefts, growing[:, 1:2], rights), axis=-1).reshape(-1, 3)
        begun = np.column_stack([left[start:stop], np.full(stop - start, level), right[start:stop]])
        growing = np.concatenate([narrowed, begun])
        growing = growing[growing[:, 2] - growing[:, 0] > least_m[0] - PLAY_M]
        growing = growing[np.argsort(growing[:, 1], kind="stable")]
        growing = growing[np.unique(np.round(growing[:, 0] + 1j * growing[:, 2], 3), return_index=True)[1]]
    return np.concatenate(found)


def without(rectangles: Floats, taken: Floats, least_m: Floats) -> Floats:
    """The free rectangles that are left once one is taken."""
    hit = overlapping(rectangles, taken)
    parts = np.tile(rectangles[hit], (4, 1, 1))
    for side in range(4):
        parts[side, :, side] = taken[(side + 2) % 4]
    parts = parts.reshape(-1, rectangles.shape[1])
    parts = parts[(parts[:, 2:4] - parts[:, :2] > least_m - PLAY_M).all(axis=1)]
    whole = np.concatenate([rectangles[~hit], np.unique(parts, axis=0)])
    kept = np.ones(len(whole), bool)
    for start in range((~hit).sum(), len(whole), 200):
        part = whole[start : start + 200, None]
        holders = (whole[:, 0] <= part[..., 0]) & (whole[:, 1] <= part[..., 1])
        holders &= (whole[:, 2] >= part[..., 2]) & (whole[:, 3] >= part[..., 3])
        kept[start : start + 200] = holders.sum(axis=1) == 1
    return np.asarray(whole[kept])


def overlapping(rectangles: Floats, one: Floats) -> Bools:
    return np.asarray(((rectangles[:, :2] < one[2:4] - PLAY_M) & (rectangles[:, 2:4] > one[:2] + PLAY_M)).all(axis=1))


def _levels(room: Room) -> Floats:
    """The heights at which the free width changes. Leaving one out only loses a little room."""
    low, high = room.low[1], room.high[1]
    ends, rim = room.blocked[..., 1], room.outline[:, 0, 1]
    edge_m = room.margin_m + room.setback_m
    levels = [rim - edge_m, rim + edge_m, ends.min(axis=1) - room.margin_m, ends.max(axis=1) + room.margin_m]
    edges = np.concatenate([room.outline, room.blocked_edges.reshape(-1, 2, 2)])
    run = np.abs(edges[:, 1] - edges[:, 0])
    ledges = edges[(run[:, 1] < 1e-3) & (run[:, 0] > 0.05), 0, 1]
    every = np.sort(np.concatenate([*levels, ledges - room.margin_m, ledges + room.margin_m]))
    every = every[(every > low + 1e-5) & (every < high - 1e-5)]
    closest = 1e-5
    while True:  # of levels that crowd together, the outer two
        apart = np.diff(np.floor(every / closest), prepend=-np.inf, append=np.inf) > 0
        every, closest = every[apart[:-1] | apart[1:]], 4 * closest
        if len(every) <= _MOST_LEVELS + 4 * (high - low):
            break
    steps = min(int((high - low) / _SLOPE_STEP_M), _MOST_SLOPE_STEPS) * bool((run.min(axis=1) > 0.01).any())
    every = np.sort(np.concatenate([every, np.linspace(low, high, steps + 2)]))
    return np.asarray(every[np.diff(every, prepend=-np.inf) > PLAY_M])
