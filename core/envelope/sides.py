"""Which side of a patch is outdoors, if either, told by where rays escape."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from ..geometry.groups import highest, lowest, means, sums
from ..geometry.patches import Patches, Surface
from ..geometry.samples import Rim, spread
from ..rays.probe import Probe
from ..rays.scene import AT_GROUND_M
from ..steps import Steps, stage
from .skin import RIM_INSET_M, STEEPEST_LAND

# Shares of a point's rays that leave the model.
_PLAINLY_OPEN = 0.2
_ENCLOSED = 0.03
_ROOM = 0.08  # on average, under a ceiling: the light of unglazed windows
# At a point, one side is the outside if it sees this many times what the other sees.
_CLEARLY = 5
_LEVEL = np.cos(np.radians(20))
_GLANCE_RAYS, _RAYS = 11, 21
_TINY_M = 0.12


@dataclass(frozen=True, eq=False)
class Sides:
    """For each triangle, what holds for its patch."""

    flipped: Bools
    interior: Bools


def sides_steps(surface: Surface, patches: Patches, from_behind: Bools, probe: Probe, ground_z: float) -> Steps[Sides]:
    """A glance settles most patches. The rest are probed at more points, from both sides.

    `from_behind` are the triangles on whose back the skin found daylight first.
    """
    count = len(patches.origin)
    size = np.sqrt(sums(patches.patch, surface.area, count))
    down, face_down = patches.normal[:, 2] < -STEEPEST_LAND, patches.normal[:, 2] < -_LEVEL
    back_shows = means(patches.patch, from_behind * 1.0, surface.area, count) > 0.5

    def openness(points: Floats, normals: Floats, rays: int) -> Steps[Floats]:
        # Lifted less than a pane of glass is thick, or the back of its inner face would seem to be outdoors.
        return probe.openness_steps(points + surface.seam_m * normals, normals, rays)

    # The glance is at the side that showed, and only then at the other.
    points, triangle = spread(surface, patches.patch, np.clip(size / 2, 1, 4))
    patch = patches.patch[triangle]
    normals = np.where(back_shows[patch, None], -surface.normal[triangle], surface.normal[triangle])
    glance = yield from stage(openness(points, normals, _GLANCE_RAYS), 0, 0.2)
    seen, plain = highest(patch, glance, count), lowest(patch, glance, count) >= _PLAINLY_OPEN
    turn = ((back_shows | ~plain) & (size > _TINY_M))[patch]
    other = yield from stage(openness(points[turn], -normals[turn], _GLANCE_RAYS), 0.2, 0.4)
    one_sided = (seen > 1.5 / _GLANCE_RAYS) & (highest(patch[turn], other, count) <= 0)
    doubtful = ~one_sided & (size > _TINY_M) & (back_shows | ~plain)
    # Daylight on the back of a floor may have come in by the windows.
    doubtful |= back_shows & down & (size > 1)

    points, triangle = spread(surface, patches.patch, np.where(doubtful, np.clip(size, 1, 20), 0), 1)
    rim = Rim.of(surface, patches.patch, doubtful[patches.patch], 4, 4)
    on_rim = np.bincount(patches.patch[rim.triangle], minlength=count)
    some = (
        np.arange(len(rim.triangle)) * 0.618034 % 1
        < (np.clip(6 * size, 2, 16) / np.maximum(on_rim, 1))[patches.patch[rim.triangle]]
    )
    points, triangle = np.vstack([points, rim.inset(RIM_INSET_M)[some]]), np.append(triangle, rim.triangle[some])
    weight = np.append(np.ones(len(points) - some.sum()), np.full(some.sum(), 0.3))  # a rim is often built against
    patch, normals = patches.patch[triangle], surface.normal[triangle]
    both = yield from stage(openness(np.vstack([points, points]), np.vstack([normals, -normals]), _RAYS), 0.4, 0.95)
    front, back = np.split(both, 2)
    # Where both sides are open, as on a parapet, neither gets a vote.
    votes = np.stack([back * (back > _CLEARLY * front), front * (front > _CLEARLY * back), back, front], axis=1)
    wrong, right, behind, ahead = means(patch, votes, weight, count).T

    # A floor on the ground is not turned over for the light that windows let in.
    floor = down & (patches.origin[:, 2] < ground_z + AT_GROUND_M)
    flipped = (wrong > np.where(floor, 0.5, _ENCLOSED)) & (wrong > 3 * right) & (wrong > 0.4 * behind)
    # Both sides of a canopy are open, but only its top sees the sky.
    flipped |= face_down & ~floor & (behind > _PLAINLY_OPEN)
    flipped = np.where(doubtful, flipped, back_shows)

    lifted = points + 2 * surface.seam_m * normals
    under_sky = ~((yield from stage(probe.top_steps(lifted), 0.95, 1)) > lifted[:, 2])
    brightest = np.maximum(highest(patch, front, count), seen * (flipped == back_shows))
    room = (sums(patch, under_sky * 1.0, count) == 0) & (ahead < _ROOM) & (brightest < _PLAINLY_OPEN) & ~down
    interior = np.where(doubtful, ~flipped & ((brightest < _ENCLOSED) | room), seen == 0)
    interior |= floor & ~flipped
    return Sides(flipped[patches.patch], interior[patches.patch])
