"""Which side of a patch is outdoors, if either, told by where rays escape."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..geometry.frames import length
from ..geometry.groups import best, highest, lowest, means, sums
from ..geometry.patches import Patches, Surface
from ..rays.probe import Probe
from ..rays.scene import AT_GROUND_M
from ..steps import Steps, stage
from .ground import STEEPEST_LAND

# Shares of a point's rays that leave the model.
_PLAINLY_OPEN = 0.2
_ENCLOSED = 0.03
# At a point, one side is the outside if it sees this many times what the other sees.
_CLEARLY = 5
_INSET_M = 0.1
_LARGE_M = 5
_LEVEL = np.cos(np.radians(20))


@dataclass(frozen=True, eq=False)
class Sides:
    """For each triangle, what holds for its patch."""

    flipped: Bools
    interior: Bools
    sky_behind: Bools  # a large open sheet that faces down: an overhang, or ground drawn the wrong way up


def sides_steps(surface: Surface, patches: Patches, blockers: Floats, ground_z: float) -> Steps[Sides]:
    """A glance from the front settles most patches. The rest are probed at more points, from both sides."""
    rays = yield from stage(Probe.of_steps(blockers, ground_z), 0, 0)
    count = len(patches.origin)
    size = np.sqrt(sums(patches.patch, surface.area, count))
    down, face_down = patches.normal[:, 2] < -STEEPEST_LAND, patches.normal[:, 2] < -_LEVEL

    def probe(points: Floats, normals: Floats) -> Steps[Floats]:
        if not len(points):
            return np.zeros(0)
        # Lifted less than a pane of glass is thick, or the back of its inner face would seem to be outdoors.
        return (yield from rays.openness_steps(points + surface.seam_m * normals, normals))

    points, triangle = _spread(surface, patches, np.clip(size / 2, 1, 4))
    glance = yield from stage(probe(points, surface.normal[triangle]), 0, 0.3)
    seen = highest(patches.patch[triangle], glance, count)
    doubtful = (lowest(patches.patch[triangle], glance, count) < _PLAINLY_OPEN) | (down & (size > _LARGE_M)) | face_down

    spread = _spread(surface, patches, np.clip(2 * size, 1, 40) * doubtful, 1)
    rim = _near_rim(surface, patches, doubtful & (size > 0.5))
    points, triangle = np.concatenate([spread[0], rim[0]]), np.concatenate([spread[1], rim[1]])
    patch, normals = patches.patch[triangle], surface.normal[triangle]
    both = yield from stage(probe(np.vstack([points, points]), np.vstack([normals, -normals])), 0.3, 1)
    front, back = np.split(both, 2)
    # Where both sides are open, as on a parapet, neither gets a vote.
    votes = np.stack([back * (back > _CLEARLY * front), front * (front > _CLEARLY * back), back], axis=1)
    wrong, right, behind = means(patch, votes, np.ones(len(patch)), count).T

    # A floor on the ground is not turned over for the light that windows let in.
    floor = down & (patches.origin[:, 2] < ground_z + AT_GROUND_M)
    flipped = (wrong > np.where(floor, 0.5, _ENCLOSED)) & (wrong > 3 * right) & (wrong > behind / 4)
    # Both sides of a canopy are open, but only its top sees the sky.
    flipped |= face_down & ~floor & (behind > _PLAINLY_OPEN)
    interior = ~flipped & (np.maximum(highest(patch, front, count), seen) < _ENCLOSED)
    sky_behind = down & ~flipped & ~interior & (behind > _PLAINLY_OPEN)
    return Sides(flipped[patches.patch], interior[patches.patch], sky_behind[patches.patch])


def _spread(surface: Surface, patches: Patches, wanted: Floats, skip: int = 0) -> tuple[Floats, Ints]:
    """The wanted number of points on each patch, spread by area, and the triangle of each."""
    counts = wanted.astype(np.int64)
    order = np.argsort(patches.patch, kind="stable")
    area = sums(patches.patch, surface.area, len(counts))
    patch, number = expand_ranges(np.zeros_like(counts), counts)
    reached = np.cumsum((surface.area / area[patches.patch])[order])
    triangle = order[np.searchsorted(reached, patch + (number + 0.47) / counts[patch])]
    # The additive sequence of the plastic number fills a square evenly; folding it fills a triangle.
    shares = (0.31 + (number + skip)[:, None] * np.array([0.7548777, 0.5698403])) % 1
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
    return corners[pick] + inward * np.clip(_INSET_M / length(inward), 0.02, 1)[:, None], triangle[pick]
