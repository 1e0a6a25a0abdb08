"""Telling modelled ground from the buildings that were selected with it."""

import numpy as np

from ..arrays import Bools, Ints
from ..geometry.groups import best, connected, highest, sums
from ..geometry.patches import Patches, Surface
from ..rays.scene import AT_GROUND_M

STEEPEST_LAND = np.cos(np.radians(52))
_STOREY_M = 2.0
_CANDIDATES = 3


def find_ground(surface: Surface, patches: Patches, outdoors: Bools, ground_z: float) -> Bools:
    """For each triangle, whether it is ground: a level patch on the ground plane, or terrain that walls stand on.

    With no walls there is no ground, as a lone plane is what the user wants analysed.
    """
    walls = outdoors & (np.abs(patches.normal[:, 2]) < STEEPEST_LAND)[patches.patch]
    upward = outdoors & ~walls & (surface.normal[:, 2] > 0)
    top = surface.corners[..., 2].max(axis=1)
    if not upward.any() or top[walls].max(initial=-np.inf) < ground_z + 1:
        return np.zeros(len(surface), bool)
    ground = upward & (highest(patches.patch, top, len(patches.origin)) < ground_z + AT_GROUND_M)[patches.patch]

    # Upward patches that share a vertex make up one stretch of land, or one roof.
    patch, vertex = np.repeat(patches.patch[upward], 3), surface.vertex[upward].ravel()
    first_user = best(vertex, np.zeros(len(vertex)), int(vertex.max()) + 1)[vertex]
    stretch = connected(len(patches.origin), np.stack([patch, patch[first_user]], axis=1))[patches.patch]
    area = sums(stretch[upward], surface.area[upward], 0)
    for candidate in np.argsort(-area)[: min(_CANDIDATES, np.count_nonzero(area))]:
        ground |= _terrain(surface, patches.patch, upward & (stretch == candidate), walls)
    return np.asarray(ground)


def _terrain(surface: Surface, patch: Ints, land: Bools, walls: Bools) -> Bools:
    """The land with the skirt that hangs from it, if it spreads well beyond the walls and starts below them.

    A skirt as high as a storey is a building's walls, and the land is its roof.
    """
    heights = surface.corners[..., 2]
    is_top = heights >= highest(patch, heights.max(axis=1), len(patch))[patch, None] - AT_GROUND_M
    hung = walls & (is_top & np.isin(surface.vertex, surface.vertex[land])).any(axis=1)
    skirt = np.isin(patch, patch[hung])
    standing = surface.corners[walls & ~skirt].reshape(-1, 3)
    if len(standing):
        low, high = surface.corners[land].min(axis=(0, 1)), surface.corners[land].max(axis=(0, 1))
        built_low, built_high = standing.min(axis=0), standing.max(axis=0)
        middle = (built_low + built_high) / 2
        under = (low < middle).all() and (high > middle)[:2].all()
        wider = (high - low)[:2].prod() > 1.2 * (built_high - built_low)[:2].prod()
        if under and wider and low[2] - heights[skirt | land].min() < _STOREY_M:
            return land | skirt
    return np.zeros(len(surface), bool)
