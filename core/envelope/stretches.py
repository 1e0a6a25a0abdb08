"""Joined surfaces that face the sky, each a stretch of land or a roof, and what lies beyond their edges."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.frames import unit
from ..geometry.groups import best, connected, highest, lowest, means, sums
from ..geometry.patches import Surface
from ..geometry.samples import Rim, spread
from ..rays.probe import DOWN, Probe
from ..steps import Steps, stage
from .skin import STEEPEST_LAND

STEP_M = 0.6  # a kerb or a few steps
STOREY_M = 1.4  # a drop of more is a building's
_BEYOND_M = 0.12
_EAVES_M = 1.1


@dataclass(frozen=True, eq=False)
class Stretches:
    of_triangle: Ints  # -1 for a triangle that belongs to none
    area_m2: Floats
    low: Floats  # (stretches, 3)
    high: Floats
    slope_cos: Floats  # the mean
    under_sky: Bools  # somewhere; the floor of a room is not
    # Places along the edges:
    owner: Ints
    length_m: Floats
    beside: Ints  # the stretch beyond, at about the same level or lower; -1 for none
    drop_m: Floats  # to whatever is beyond; infinite for nothing
    above: Ints  # the stretch that rises beyond; -1 for none
    rises: Bools  # something higher than a step stands beyond
    deep: Bools  # a storey's height of wall or air lies below

    def __len__(self) -> int:
        return len(self.area_m2)

    @property
    def level(self) -> Bools:
        return (self.drop_m < STEP_M) & (self.beside >= 0)

    def edge_m(self, places: Bools) -> Floats:
        """For each stretch, the length of its edge at these places."""
        return sums(self.owner, self.length_m * places, len(self))


def stretches_steps(surface: Surface, upward: Bools, probe: Probe, probed: Ints) -> Steps[Stretches]:
    """Of the `upward` triangles, joined where they share a vertex. `probed` numbers the probe's triangles."""
    surface = surface.flipped(upward & (surface.normal[:, 2] < 0))
    members = np.flatnonzero(upward)
    member, vertex = np.repeat(np.arange(len(members)), 3), surface.vertex[members].ravel()
    first_user = best(vertex, np.zeros(len(vertex)), int(vertex.max(initial=0)) + 1)[vertex]
    number = connected(len(members), np.stack([member, member[first_user]], axis=1))
    stretch = np.full(len(surface), -1)
    stretch[members] = number
    count, corners, area = int(number.max(initial=-1)) + 1, surface.corners[members], surface.area[members]
    yield 0.1

    rim = Rim.of(surface, stretch, upward, 2, 12)
    outward = -unit(rim.inward * (1, 1, 0))
    beyond = rim.points + _BEYOND_M * outward
    stretch_met = np.append(stretch[probed], -1)
    down, below = yield from stage(probe.cast_steps(beyond - STEP_M * DOWN, DOWN), 0.1, 0.4)
    sky = np.column_stack([beyond[:, :2], np.full(len(beyond), probe.top_m)])
    from_sky, on_top = yield from stage(probe.cast_steps(sky, DOWN), 0.4, 0.7)
    # Eight directions do, and are quicker than each edge's own.
    inward = np.rint(-1.3 * outward)
    reach, wall = yield from stage(probe.cast_steps(beyond + STOREY_M * DOWN, inward), 0.7, 1)
    walled = (reach < _EAVES_M) & np.append(np.abs(surface.normal[probed, 2]) < STEEPEST_LAND, False)[wall]

    drop, rises = down - STEP_M, probe.top_m - from_sky > beyond[:, 2] + STEP_M
    owner, beside = stretch[rim.triangle], stretch_met[below]
    real = (beside != owner) | (drop > STEP_M)  # not a seam within the stretch
    deep = walled | (np.isfinite(drop) & (drop > STOREY_M))
    above = np.where(rises, stretch_met[on_top], -1)
    points, triangle = spread(surface.take(members), number, np.clip(np.sqrt(sums(number, area, count)), 1, 30))
    points, tried = np.vstack([points, rim.inset(0.02)]), np.append(number[triangle], owner)
    covered = (yield from stage(probe.top_steps(points), 1, 1)) > points[:, 2] + STEP_M
    return Stretches(
        stretch,
        sums(number, area, count),
        lowest(number, corners.min(axis=1), count),
        highest(number, corners.max(axis=1), count),
        means(number, surface.normal[members, 2], area, count),
        sums(tried, ~covered * 1.0, count) > 0,
        *(values[real] for values in (owner, rim.length_m, beside, drop, above, rises, deep)),
    )
