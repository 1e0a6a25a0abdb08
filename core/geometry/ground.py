"""Telling modelled ground from the buildings that were selected with it."""

import numpy as np

from ..arrays import Bools, Ints
from .groups import highest, lowest, sums
from .patches import Patches, Surface

_AT_GROUND_M = 0.05


def find_ground(surface: Surface, patches: Patches, owner: Ints, outdoors: Bools, ground_z: float) -> Bools:
    """For each triangle, whether it is ground. `owner` is its object.

    Ground is a level patch on the ground plane, or an object that faces up, reaches far beyond the walls on it and
    starts below their mid-height. With no walls there is no ground: a lone plane is what the user wants analysed.
    """
    count = int(owner.max()) + 1
    area = surface.area * outdoors
    upward = surface.normal[:, 2] > 0.5
    open_land = sums(owner, area * upward, count) > 0.75 * sums(owner, area * (surface.normal[:, 2] > -0.5), count)
    walls = outdoors & (np.abs(surface.normal[:, 2]) < 0.5)
    if not walls.any():
        return np.zeros(len(surface), bool)
    low, high = surface.corners.min(axis=1), surface.corners.max(axis=1)
    top = highest(patches.patch, high[:, 2], len(patches.origin))
    ground = upward & (top[patches.patch] < ground_z + _AT_GROUND_M) & (high[walls, 2].max() > ground_z + 1)

    walls &= ~open_land[owner]
    if walls.any():
        built_low, built_high = low[walls].min(axis=0), high[walls].max(axis=0)
        middle = (built_low + built_high) / 2
        land_low, land_high = lowest(owner, low, count), highest(owner, high, count)
        open_land &= (land_low < middle).all(axis=1) & (land_high[:, :2] > middle[:2]).all(axis=1)
        open_land &= (land_high - land_low)[:, :2].prod(axis=1) > 1.5 * (built_high - built_low)[:2].prod()
        ground |= open_land[owner]
    return np.asarray(ground & outdoors)
