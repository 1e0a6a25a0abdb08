"""The suns that light what reflects."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.groups import means
from ..rays.directions import group_suns
from .sky import Sky


@dataclass(frozen=True, eq=False)
class BroadSuns:
    """The sun as a few directions, enough for light that has been reflected. Each row is spread over the nearest."""

    vectors: Floats  # (suns, 3) the mean of the sun vectors each stands for, so a little short of unit length
    season: Ints
    w_m2: Floats  # (suns, rows) beam and circumsolar


def broad_suns(sky: Sky, season: Ints, count: int) -> BroadSuns:
    rows = np.flatnonzero(sky.beam + sky.circumsolar > 0)
    if not len(rows):
        return BroadSuns(np.zeros((0, 3), np.float32), rows, np.zeros((0, len(season)), np.float32))
    suns, power = sky.sun[rows].astype(float), (sky.beam + sky.circumsolar)[rows].astype(float)
    group = group_suns(suns, power, season[rows], count)
    centres = means(group, suns, power, 0)
    group_season = np.zeros(len(centres), np.int64)
    group_season[group] = season[rows]
    gap = ((centres[:, None] - suns) ** 2).sum(2)
    # Overlapping shares keep a day's curve free of steps.
    share = np.maximum(1 / (gap + 1e-6) - 1 / (4 * gap[group, np.arange(len(rows))] + 2e-6), 0)
    share *= group_season[:, None] == season[rows]
    share *= power / share.sum(0)
    w_m2 = np.zeros((len(centres), len(season)), np.float32)
    w_m2[:, rows] = share
    return BroadSuns((share @ suns / share.sum(1, keepdims=True)).astype(np.float32), group_season, w_m2)
