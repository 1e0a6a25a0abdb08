"""The directions in which rays are cast."""

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.frames import unit
from ..geometry.groups import means, sums

ZENITH = np.array([[0, 0, 1]], np.float32)
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def dome_lines(count: int) -> Floats:
    """Directions of equal solid angle over the sky, on a Fibonacci spiral from the horizon up: (count, 3)."""
    height = (np.arange(count) + 0.5) / count
    azimuth = GOLDEN_ANGLE * (np.arange(count) + 0.5)
    level = np.sqrt(1 - height**2)
    return ray_directions(np.stack([level * np.sin(azimuth), level * np.cos(azimuth), height], axis=1))


def group_suns(suns: Floats, weight: Floats, season: Ints, count: int) -> Ints:
    """Number the suns in at most `count` compact groups, smallest where the weight is, none spanning two seasons."""
    group = np.unique(season, return_inverse=True)[1]
    while len(group) and (groups := int(group.max()) + 1) < count:
        offset = suns - means(group, suns, weight, 0)[group]
        spread = sums(group, weight[:, None] * offset**2, 0)
        total = spread.sum(1)
        widest = np.argsort(-total, kind="stable")[: min(count - groups, groups // 4 + 1)]
        widest = widest[total[widest] > 1e-12]
        if not len(widest):
            break
        new_number = np.zeros(groups, np.int64)
        new_number[widest] = groups + np.arange(len(widest))
        beyond = offset[np.arange(len(suns)), spread.argmax(1)[group]] > 0
        group = np.where(beyond & (new_number[group] > 0), new_number[group], group)
    return group


def ray_directions(vectors: Floats) -> Floats:
    return unit(vectors).astype(np.float32)
