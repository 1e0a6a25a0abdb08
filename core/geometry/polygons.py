"""Many convex polygons at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, expand_ranges
from .frames import length
from .groups import sums


def cross_2d(a: Floats, b: Floats) -> Floats:
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


@dataclass(frozen=True, eq=False)
class Polygons:
    """Anticlockwise in the first two coordinates; further ones are carried along. A polygon may be empty."""

    corners: Floats  # (corners, 2 or more), polygon after polygon
    sizes: Ints  # (polygons,)

    @classmethod
    def of_triangles(cls, triangles: Floats) -> "Polygons":
        return cls(triangles.reshape(-1, triangles.shape[2]), np.full(len(triangles), 3))

    @classmethod
    def joined(cls, parts: Sequence["Polygons"]) -> "Polygons":
        return cls(np.concatenate([part.corners for part in parts]), np.concatenate([part.sizes for part in parts]))

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def start(self) -> Ints:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def owner(self) -> Ints:
        """Each corner's polygon."""
        return np.repeat(np.arange(len(self)), self.sizes)

    @cached_property
    def following(self) -> Ints:
        """Each corner's next."""
        following = np.arange(1, len(self.corners) + 1)
        start, sizes = self.start[self.sizes > 0], self.sizes[self.sizes > 0]
        following[start + sizes - 1] = start
        return following

    @cached_property
    def sides(self) -> Floats:
        """From each corner to the next."""
        return np.asarray(self.corners.take(self.following, axis=0) - self.corners)

    @cached_property
    def area(self) -> Floats:
        spokes = self.corners - self.corners.take(self.start[self.owner], axis=0)
        return sums(self.owner, cross_2d(spokes, self.sides), len(self)) / 2

    @property
    def width(self) -> Floats:
        """That of a long strip with the same area and perimeter."""
        return np.asarray(2 * self.area / np.maximum(sums(self.owner, length(self.sides), len(self)), 1e-30))

    @property
    def centroid(self) -> Floats:
        """Of polygons that have an area."""
        first = self.corners.take(self.start, axis=0)
        spokes = self.corners - first.take(self.owner, axis=0)
        moments = sums(self.owner, (2 * spokes + self.sides) * cross_2d(spokes, self.sides)[:, None], len(self))
        return np.asarray(first + moments / (6 * self.area[:, None]))

    def take(self, polygons: Ints) -> "Polygons":
        _, corners = expand_ranges(self.start[polygons], self.sizes[polygons])
        return Polygons(self.corners.take(corners, axis=0), self.sizes[polygons])

    def clipped(self, inside: Floats) -> "Polygons":
        """The parts where `inside`, given at each corner and linear between them, is not negative."""
        inside = np.where(np.abs(inside) < 1e-9, 0, inside)
        ahead = inside[self.following]
        crossing = np.flatnonzero(inside * ahead < 0)
        copies = (inside >= 0).astype(np.int64)
        copies[crossing] += 1
        ends = np.cumsum(copies)
        corners = np.repeat(self.corners, copies, axis=0)
        here, there = self.corners.take(crossing, axis=0), self.corners.take(self.following[crossing], axis=0)
        share = inside[crossing] / (inside[crossing] - ahead[crossing])
        corners[ends[crossing] - 1] = here + share[:, None] * (there - here)
        return Polygons(corners, np.diff(np.append(0, ends)[np.append(self.start, len(ends))]))

    def between(self, axis: int, low: Floats, high: Floats) -> "Polygons":
        """Each polygon's part between its own two bounds."""
        above = self.clipped(self.corners[:, axis] - low[self.owner])
        return above.clipped(high[above.owner] - above.corners[:, axis])

    def left_of(self, start: Floats, end: Floats) -> "Polygons":
        """Each polygon's part to the left of its own line."""
        return self.clipped(cross_2d((end - start)[self.owner], self.corners - start[self.owner]))

    def triangles(self) -> tuple[Floats, Ints]:
        """Fans of triangles, and the polygon of each."""
        owner, second = expand_ranges(self.start + 1, np.maximum(self.sizes - 2, 0))
        return self.corners[np.stack([self.start[owner], second, second + 1], axis=1)], owner
