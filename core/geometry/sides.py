"""Which side of a patch is outdoors, if either, told by where rays escape."""

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..irradiance.probe import openness_steps
from ..steps import Steps, stage
from .frames import is_flat, length
from .groups import best, highest, means, sums
from .patches import Patches, Surface

# Shares of a point's rays that leave the model.
_PLAINLY_OPEN = 0.2
_ENCLOSED = 0.03
# A patch is the wrong way round when its front sees less than this share of what its back sees.
_WRONG_WAY = 0.2
_INSET_M = 0.03


def sides_steps(surface: Surface, patches: Patches, blockers: Floats, ground_z: float) -> Steps[tuple[Bools, Bools]]:
    """For each patch: whether it faces the wrong way, and whether it is enclosed on both sides."""
    count = len(patches.origin)
    size = np.sqrt(sums(patches.patch, surface.area, count))

    def probe(points: Floats, triangle: Ints, way: int) -> Steps[tuple[Floats, Floats]]:
        patch, normals = patches.patch[triangle], way * surface.normal[triangle]
        share = np.zeros(0)
        if len(points):
            # Lifted less than a pane of glass is thick, or the back of its inner face would seem to be outdoors.
            share = yield from openness_steps(points + surface.seam_m * normals, normals, blockers, ground_z)
        return means(patch, share, np.ones(len(share)), count), highest(patch, share, count)

    glance, _ = yield from stage(probe(*_spread(surface, patches, np.clip(size / 2, 1, 4)), 1), 0, 0.2)
    doubtful = glance < _PLAINLY_OPEN
    spread = _spread(surface, patches, np.clip(2 * size, 1, 40) * doubtful)
    rim = _near_rim(surface, patches, doubtful & (size > 0.5))
    points, triangle = np.concatenate([spread[0], rim[0]]), np.concatenate([spread[1], rim[1]])
    front, front_most = yield from stage(probe(points, triangle, 1), 0.2, 0.6)
    dim = (front < _WRONG_WAY)[patches.patch[triangle]]
    back, _ = yield from stage(probe(points[dim], triangle[dim], -1), 0.6, 1)

    # A floor on the ground is not turned over for the light that windows let in.
    floor = is_flat(patches.normal) & (patches.normal[:, 2] < 0)
    flipped = (back > np.where(floor, 0.5, _ENCLOSED / 2)) & (front < _WRONG_WAY * back)
    return flipped, doubtful & ~flipped & (np.maximum(front_most, glance) < _ENCLOSED)


def _spread(surface: Surface, patches: Patches, wanted: Floats) -> tuple[Floats, Ints]:
    """The wanted number of points on each patch, spread by area, and the triangle of each."""
    counts = wanted.astype(np.int64)
    order = np.argsort(patches.patch, kind="stable")
    area = sums(patches.patch, surface.area, len(counts))
    patch, number = expand_ranges(np.zeros_like(counts), counts)
    reached = np.cumsum((surface.area / area[patches.patch])[order])
    triangle = order[np.searchsorted(reached, patch + (number + 0.47) / counts[patch])]
    # The additive sequence of the plastic number fills a square evenly; folding it fills a triangle.
    shares = (0.31 + number[:, None] * np.array([0.7548777, 0.5698403])) % 1
    shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
    weights = 0.02 + 0.94 * np.column_stack([shares, 1 - shares.sum(axis=1)])
    return np.einsum("pc,pcx->px", weights, surface.corners[triangle]), triangle


def _near_rim(surface: Surface, patches: Patches, chosen: Bools) -> tuple[Floats, Ints]:
    """Points just inside the far corners of the chosen patches: what shows of a mostly buried one is at its rim."""
    triangle = np.repeat(np.flatnonzero(chosen[patches.patch]), 3)
    patch = patches.patch[triangle]
    corners = surface.corners[triangle[::3]].reshape(-1, 3)
    picks, distance = [], length(corners - patches.origin[patch])
    for turn in range(6):
        pick = best(patch, np.round(distance, 2), len(chosen))
        picks.append(pick[chosen])
        from_pick = length(corners - corners[pick[patch]])
        distance = np.minimum(distance, from_pick) if turn else from_pick
    pick = np.unique(np.concatenate(picks))
    inward = surface.corners[triangle[pick]].mean(axis=1) - corners[pick]
    return corners[pick] + inward * np.clip(_INSET_M * 3 / length(inward), 0.02, 1)[:, None], triangle[pick]
