"""Setting flat rectangles down on a curved surface, so that they touch it and cut nothing."""

from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Bools, Floats, Ints
from ....geometry.frames import dot, unit
from ....geometry.groups import best, highest, lowest, sums
from ....geometry.pairs import box_pairs_steps
from ....geometry.polygons import cross_2d
from ....steps import Steps
from ...placement import Placement
from ..clearance import HEADROOM_M, ON_SURFACE_M, WINDOW_DEPTH_M, Nearby
from ..usable import STEEPEST_DEG
from .chart import clipped, face_on
from .skin import RELIEF_M, Skin

_BOX = np.array([(x, y, z) for x in (-0.5, 0.5) for y in (-0.5, 0.5) for z in (0, 1)])
_TOUCH_M = 0.002
_WORTH_NO_HOLES = 0.8


@dataclass(frozen=True, eq=False)
class Seats:
    middle: Floats  # (n, 3)
    axes: Floats  # (n, 3, 3)
    size_m: Floats  # (n, 2)

    def __len__(self) -> int:
        return len(self.middle)

    def __getitem__(self, which: Ints | Bools) -> "Seats":
        return Seats(self.middle[which], self.axes[which], self.size_m[which])

    @property
    def origins(self) -> Floats:
        """The lower left corners."""
        return np.asarray(self.middle - np.einsum("ni,nij->nj", self.size_m / 2, self.axes[:, :2]))

    def corners(self, low_m: float, high_m: float) -> Floats:
        """(n, 8, 3) of the boxes between two heights over them."""
        scale = np.column_stack([self.size_m, np.full(len(self), high_m - low_m)])
        return np.asarray(self.middle[:, None] + (_BOX * scale[:, None] + (0, 0, low_m)) @ self.axes)

    def grown(self, by_m: float) -> "Seats":
        return replace(self, size_m=self.size_m + 2 * by_m)

    def upright(self) -> "Seats":
        """With y up the slope, also beyond the crown of a vault."""
        turn = np.where(self.axes[:, 1:2, 2:] < -1e-6, [[-1], [-1], [1]], 1)
        return replace(self, axes=self.axes * turn)

    def within_steps(self, triangles: Floats, low_m: float, high_m: float) -> Steps[tuple[Floats, Ints, Ints]]:
        """The parts of triangles over each seat between two heights, in its axes; the seat and triangle of each."""
        boxes, count = self.corners(low_m, high_m), len(self)
        low, high = (np.concatenate([end(boxes, axis=1), end(triangles, axis=1)]) for end in (np.min, np.max))
        pairs = yield from box_pairs_steps(low, high, (np.arange(len(low)) >= count) * 1, lambda a, b: a != b)
        seat, triangle = pairs[:, 0], pairs[:, 1] - count
        local = (triangles[triangle] - self.middle[seat, None]) @ self.axes[seat].swapaxes(1, 2)
        x, y = self.size_m[seat].T / 2
        parts, pair = clipped(local, {0: (-x, x), 1: (-y, y), 2: (low_m, high_m)})
        return parts, seat[pair], triangle[pair]


def fitted_steps(seats: Seats, skin: Skin, within_m: float) -> Steps[Seats]:
    """Each moved into the plane that best fits the surface under it, which lies no further off than this."""
    parts, seat, _ = yield from seats.within_steps(skin.triangles, -within_m, within_m)
    points = (parts + np.roll(parts, 1, axis=1)) / 2  # the sides' middles sum a square over a triangle exactly
    terms, weight = np.concatenate([points[..., :2], np.ones((len(parts), 3, 1))], axis=2), _area_m2(parts)
    products = np.einsum("p,pki,pkj->pij", weight, terms, np.concatenate([terms, points[..., 2:]], axis=2))
    moments = sums(seat, products.reshape(-1, 12), len(seats)).reshape(-1, 3, 4)
    slope_x, slope_y, height = np.linalg.solve(moments[..., :3] + 1e-9 * np.eye(3), moments[..., 3:]).swapaxes(0, 1)
    x, y, z = seats.axes.swapaxes(0, 1)
    across, normal = unit(x + slope_x * z), unit(z - slope_x * x - slope_y * y)
    return Seats(seats.middle + height * z, np.stack([across, np.cross(normal, across), normal], axis=1), seats.size_m)


def lifted_steps(seats: Seats, skin: Skin, least_cover: float) -> Steps[tuple[Seats, Ints]]:
    """Each moved out to the highest point under it, and the facade that carries it: -1 if it lacks support."""
    count = len(seats)
    parts, seat, triangle = yield from seats.within_steps(skin.triangles, -2 * RELIEF_M, 2 * RELIEF_M)
    if not len(seat):
        return seats, np.full(count, -1)
    area, whole = _area_m2(parts), seats.size_m.prod(axis=1)
    crest, trough = highest(seat, parts[..., 2].max(axis=1), count), lowest(seat, parts[..., 2].min(axis=1), count)
    allowed = area * skin.allowed[triangle]
    holds = (sums(seat, area, count) > least_cover * whole) & (sums(seat, allowed, count) > 0.4 * whole)
    holds &= (crest - trough < RELIEF_M) & (seats.axes[:, 2, 2] > np.cos(np.radians(STEEPEST_DEG)))
    parallel = np.round(dot(skin.normal[triangle], seats.axes[seat, 2]), 4) + 2 * (allowed > 1e-4)
    facade = skin.facade[triangle[best(seat, parallel, count)]]
    middle = seats.middle + np.where(holds, crest, 0)[:, None] * seats.axes[:, 2]
    return replace(seats, middle=middle), np.where(holds, facade, -1)


def clear_steps(seats: Seats, nearby: Nearby, reach_m: float) -> Steps[Bools]:
    """Whether nothing stands in the way of each, and no window lies behind it."""
    seats, front = seats.grown(-_TOUCH_M), reach_m + HEADROOM_M
    _, solid, _ = yield from seats.within_steps(nearby.solid, ON_SURFACE_M, front)
    parts, glazed, _ = yield from seats.within_steps(nearby.windows, -WINDOW_DEPTH_M, front + WINDOW_DEPTH_M)
    return np.asarray(np.bincount(np.append(solid, glazed[face_on(parts)]), minlength=len(seats)) == 0)


def apart_steps(seats: Seats, standoff_m: float, reach_m: float) -> Steps[Bools]:
    """Which to keep, so that no two overlap, seen from in front of either."""
    near, boxes = seats.corners(0, reach_m + RELIEF_M), seats.corners(standoff_m, reach_m)

    def beside(a: Ints, b: Ints) -> Bools:
        local = (boxes[b] - seats.middle[a, None]) @ seats.axes[a, :2].swapaxes(1, 2)
        return np.asarray((np.maximum(local.min(axis=1), -local.max(axis=1)) > seats.size_m[a] / 2 - 1e-5).any(axis=1))

    pairs = yield from box_pairs_steps(
        near.min(axis=1), near.max(axis=1), np.arange(len(seats)), lambda a, b: ~(beside(a, b) | beside(b, a))
    )
    kept = np.ones(len(seats), bool)
    for a, b in pairs:
        kept[b] &= not kept[a]
    return kept


def evenest(tried: list[Placement]) -> Placement:
    """Of tries with ever wider gaps, the last, which has the fewest holes, unless it holds far less than another."""
    fullest = max(tried, key=len, default=Placement.joined([]))
    return tried[-1] if tried and len(tried[-1]) > _WORTH_NO_HOLES * len(fullest) else fullest


def _area_m2(parts: Floats) -> Floats:
    """As seen from in front."""
    return np.maximum(cross_2d(parts[:, 1] - parts[:, 0], parts[:, 2] - parts[:, 0]) / 2, 0)
