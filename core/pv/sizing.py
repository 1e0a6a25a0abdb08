"""Choosing among rated places. Panels come row by row within each facade, so a run of indices is a block."""

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.groups import means

_ALIKE = (0.05, 0.02, 0.01, 0.005)  # places this close in yield may be swapped for tidiness, the loosest tried first
_TIDY_SHARE = 0.99  # of the most energy that a count of panels could give, which a tidy choice must keep


def fewest_for(target_kwh: float, energy_kwh: Floats, facade: Ints) -> Ints:
    """The fewest panels that reach the target, or all of them if none do."""
    count = _count_for(target_kwh, np.sort(energy_kwh)[::-1])
    order = _tidy_order(count, target_kwh, energy_kwh, facade)
    return np.sort(order[: _count_for(target_kwh, energy_kwh[order])])


def best_of(count: int, energy_kwh: Floats, facade: Ints) -> Ints:
    most_kwh = np.sort(energy_kwh)[::-1][:count].sum()
    return np.sort(_tidy_order(min(count, len(facade)), _TIDY_SHARE * most_kwh, energy_kwh, facade)[:count])


def best_within(budget: float, cost: Floats, energy_kwh: Floats, facade: Ints) -> Ints:
    """The places that give the most for their cost, as many as the budget buys."""
    worth = energy_kwh / cost
    order = np.argsort(-worth, kind="stable")
    count = int(np.searchsorted(np.cumsum(cost[order]), budget * (1 + 1e-9), "right"))
    tidy = best_of(count, worth, facade)
    return tidy if cost[tidy].sum() <= budget * (1 + 1e-9) else np.sort(order[:count])


def equal_shares(count: int, room: Ints) -> Ints:
    """`count` split as evenly as each one's room allows. The first ones take what does not divide."""
    low, high = 0, int(room.max(initial=0))
    while low < high:
        level = (low + high + 1) // 2
        low, high = (level, high) if np.minimum(room, level).sum() <= count else (low, level - 1)
    shares = np.minimum(room, low)
    shares[np.flatnonzero(room > low)[: count - shares.sum()]] += 1
    return shares


def _count_for(target_kwh: float, energy_kwh: Floats) -> int:
    return min(int(np.searchsorted(np.cumsum(energy_kwh), target_kwh)) + 1, len(energy_kwh))


def _tidy_order(count: int, least_kwh: float, energy_kwh: Floats, facade: Ints) -> Ints:
    """Clearly better places first. Those like the last one needed follow facade by facade, from the sunnier end."""
    if not count:
        return np.zeros(0, np.int64)
    index, last_kwh = np.arange(len(facade)), np.sort(energy_kwh)[-count]
    owner, facades = np.unique(facade, return_inverse=True)[1], len(np.unique(facade))
    for alike in _ALIKE:
        tier = (energy_kwh < last_kwh * (1 + alike)).astype(np.int64) + (energy_kwh < last_kwh * (1 - alike))
        mean_kwh = means(owner, energy_kwh, (tier < 2).astype(float), facades)[owner]
        rises = means(owner, (energy_kwh - mean_kwh) * index, (tier < 2).astype(float), facades)[owner] > 1e-6
        order: Ints = np.lexsort((np.where(rises, -index, index), owner, -mean_kwh, tier))
        if energy_kwh[order[:count]].sum() >= least_kwh:
            break
    return order
