"""Choosing among the tidy layout's places so that only whole rectangles stand. Slots are as in Placement."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.groups import lowest, row_numbers

_LEAST_REMNANT, _REMNANT_SHARE = 6, 0.2  # of a further rectangle in one array: places, and of the first
_LEAST_TRIMMED = 4  # places; what shade leaves of a block is a stray if it is less
_CENTRED_SHARE = 0.85  # of the largest rectangle, with which one that stays centred or level wins
_LEVEL_M = 0.01
_LONGEST_ROW = 2  # in targets; of a row that gives more, only the middle is taken


def whole_blocks(slot: Ints, passing: Ints) -> Ints:
    """Of the passing panels, those in each array's largest rectangle, and in sizeable ones clear of that."""
    passes = np.isin(np.arange(len(slot)), passing)
    kept = np.zeros(len(slot), bool)
    for own in _groups(slot[:, 0]):
        if not passes[own].any():
            continue
        numbers, row = np.unique(slot[own, 1], return_inverse=True)
        column = slot[own, 2] - slot[own, 2].min()
        free = np.zeros((len(numbers), column.max() + 1), bool)
        free[row, column] = True
        free[row[~passes[own]], column[~passes[own]]] = False
        touching = np.diff(numbers) == 1
        kept[own] = _rectangles(free, touching)[row, column]
    return np.flatnonzero(kept)


def levelled(slot: Ints, kept: Ints, wall: Ints, level_m: Floats) -> Ints:
    """Where shade has raised one array's foot, those beside it end at the same row if that costs little.

    `wall` is -1 for a panel on a roof.
    """
    arrays = int(slot[:, 0].max(initial=-1)) + 1
    foot, laid = lowest(slot[kept, 0], level_m[kept], arrays), lowest(slot[:, 0], level_m, arrays)
    dropped = [kept[:0]]
    for own in (kept[group] for group in _groups(wall[kept]) if wall[kept[group[0]]] >= 0):
        array = slot[own, 0]
        for level in np.unique(foot[array][foot[array] > laid[array] + _LEVEL_M])[::-1]:
            below = np.isin(array, array[np.abs(level_m[own] - level) < _LEVEL_M]) & (level_m[own] < level - _LEVEL_M)
            if below.sum() <= (1 - _CENTRED_SHARE) * len(own):
                dropped.append(own[below])
                break
    gone = np.concatenate(dropped)
    return whole_blocks(slot, np.setdiff1d(kept, gone)) if len(gone) else kept


def rows_for(target_kwh: float, energy_kwh: Floats, slot: Ints) -> Ints:
    """Whole rows, block after block, until they reach the target."""
    chosen: list[Ints] = [np.zeros(0, np.int64)]
    left = target_kwh
    for rows in _best_blocks_first(energy_kwh, np.ones(len(slot)), slot):
        for number, row in enumerate(rows):
            if left <= 0 and (number != 1 or _places(slot[rows[0]]) > 1):
                break
            if len(chosen) == 1 and energy_kwh[row].sum() > _LONGEST_ROW * target_kwh:
                parts = _middles(row, slot)
                return np.sort(next((part for part in parts if energy_kwh[part].sum() >= left), row))
            chosen.append(row)
            left -= energy_kwh[row].sum()
    return np.sort(np.concatenate(chosen))


def rows_within(budget: float, cost: Floats, energy_kwh: Floats, slot: Ints) -> Ints:
    """Whole rows, block after block, as far as the budget goes."""
    chosen: list[Ints] = [np.zeros(0, np.int64)]
    left = budget * (1 + 1e-9)
    for rows in _best_blocks_first(energy_kwh, cost, slot):
        count = int(np.searchsorted(np.cumsum([cost[row].sum() for row in rows]), left, "right"))
        bought = np.concatenate([chosen[0], *rows[:count]])
        if not count and len(chosen) == 1:
            bought = [bought, *(part for part in _middles(rows[0], slot) if cost[part].sum() <= left)][-1]
        if _places(slot[bought]) > 1:
            chosen.append(bought)
            left -= cost[bought].sum()
            if count < len(rows):
                break
    return np.sort(np.concatenate(chosen))


def _groups(keys: Ints) -> list[Ints]:
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []


def _rectangles(free: Bools, touching: Bools) -> Bools:
    """`touching` tells of each row but the last whether the next is of its block."""
    kept, least = np.zeros_like(free), float(min(free.size, _LEAST_TRIMMED))
    while True:
        low, high, left, right = _largest(free)
        if not kept.any() and left + right != free.shape[1]:
            a, b, c, d = _largest(free & free[:, ::-1])
            if c + d == free.shape[1] and (b - a) * (d - c) >= max(
                _CENTRED_SHARE * (high - low) * (right - left), least
            ):
                low, high, left, right = a, b, c, d
        if (high - low) * (right - left) < least:
            return kept
        least = least if kept.any() else max(_LEAST_REMNANT, _REMNANT_SHARE * (high - low) * (right - left))
        rows = np.arange(low, high)
        if right - left == 1:  # in a single column, each panel needs one above or below it
            rows = rows[np.append(touching[low : high - 1], False) | np.append(False, touching[low : high - 1])]
        kept[rows, left:right] = True
        free[max(low - 1, 0) : high + 1, max(left - 1, 0) : right + 1] = False


def _largest(free: Bools) -> tuple[int, int, int, int]:
    """The rows and columns, as two ranges, of the largest free rectangle; of equals, the widest."""
    count = free.shape[1]
    columns, best, found = np.arange(count), (0, 0), (0, 0, 0, 0)
    height, left, right = np.zeros(count, int), np.zeros(count, int), np.full(count, count)
    for number, row in enumerate(free):
        height = (height + 1) * row
        left = np.maximum(left, np.maximum.accumulate(np.where(row, 0, columns + 1))) * row
        right = np.where(
            row, np.minimum(right, np.minimum.accumulate(np.where(row, count, columns)[::-1])[::-1]), count
        )
        at = np.argmax((height * (count + 1) + 1) * (right - left) * row)
        if (size := (height[at] * (right[at] - left[at]), right[at] - left[at])) > best:
            best, found = size, (number + 1 - height[at], number + 1, left[at], right[at])
    return found


def _best_blocks_first(energy_kwh: Floats, cost: Floats, slot: Ints) -> Iterator[list[Ints]]:
    """Each block's rows, from its better end. A block is the rows that follow each other in the same columns."""
    order = np.lexsort(slot.T[::-1])
    steps = np.diff(slot[order], axis=0)
    rows = np.split(order, np.flatnonzero(steps[:, :2].any(axis=1) | (steps[:, 2] > 1)) + 1) if len(order) else []
    blocks: list[list[Ints]] = []
    for row in sorted(rows, key=lambda row: tuple(slot[row[0], [0, 2, 1]])):
        if blocks and np.array_equal(slot[row[0]] - slot[blocks[-1][-1][0]], (0, 1, 0)):
            blocks[-1].append(row)
        else:
            blocks.append([row])

    def worth(rows: list[Ints]) -> float:
        every = np.concatenate(rows)
        return float(energy_kwh[every].sum() / cost[every].sum())

    for block in sorted(blocks, key=worth, reverse=True):
        yield block[::-1] if worth(block[-1:]) > worth(block[:1]) * (1 + 1e-6) else block


def _places(slot: Ints) -> int:
    return int(row_numbers(slot).max(initial=-1)) + 1


def _middles(row: Ints, slot: Ints) -> Iterator[Ints]:
    """Ever longer parts about the middle of a row, from two places on."""
    column = slot[row, 2] - slot[row, 2].min()
    whole = column.max() + 1
    for count in range(2, whole + 1):
        yield row[(column >= (whole - count) // 2) & (column < (whole + count) // 2)]
