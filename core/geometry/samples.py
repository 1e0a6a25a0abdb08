"""Points on groups of triangles."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from .frames import length, unit
from .groups import row_numbers, sums
from .patches import Surface


def spread(surface: Surface, group: Ints, wanted: Floats, skip: int = 0) -> tuple[Floats, Ints]:
    """The wanted number of points on each group, spread by area, and the triangle of each."""
    counts = wanted.astype(np.int64)
    order = np.argsort(group, kind="stable")
    area = sums(group, surface.area, len(counts))
    owner, number = expand_ranges(np.zeros_like(counts), counts)
    reached = np.cumsum((surface.area / area[group])[order])
    triangle = order[np.searchsorted(reached, owner + (number + 0.47) / counts[owner])]
    # The additive sequence of the plastic number fills a square evenly; folding it fills a triangle.
    shares = (0.31 + (number + skip)[:, None] * np.array([0.7548777, 0.5698403])) % 1
    shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
    weights = 0.02 + 0.94 * np.column_stack([shares, 1 - shares.sum(axis=1)])
    return np.einsum("pc,pcx->px", weights, surface.corners[triangle]), triangle


@dataclass(frozen=True, eq=False)
class Rim:
    """Points along the edges that no other triangle of the same group shares."""

    points: Floats
    inward: Floats  # in the triangle's plane
    triangle: Ints
    length_m: Floats  # that each point stands for
    corners: Floats  # where each point's edge starts

    @classmethod
    def of(cls, surface: Surface, group: Ints, chosen: Bools, every_m: float, most: int) -> "Rim":
        """Of the `chosen` triangles, with at `most` so many points on an edge."""
        triangle = np.flatnonzero(chosen)
        start, end = surface.vertex[triangle].ravel(), np.roll(surface.vertex[triangle], -1, axis=1).ravel()
        key = np.minimum(start, end) * (start.max(initial=0) + 1) + np.maximum(start, end)
        twins = row_numbers(np.stack([key, np.repeat(group[triangle], 3)], axis=1))
        way = np.sign(end - start).astype(float)
        which, corner = np.divmod(np.flatnonzero(way * sums(twins, way, 0)[twins] > 0), 3)
        triangle = triangle[which]
        first = surface.corners[triangle, corner]
        side = surface.corners[triangle, (corner + 1) % 3] - first
        counts = np.clip(np.ceil(length(side) / every_m), 1, most).astype(np.int64)
        edge, number = expand_ranges(np.zeros_like(counts), counts)
        points = first[edge] + side[edge] * ((number + 0.5) / counts[edge])[:, None]
        inward = unit(np.cross(surface.normal[triangle], side))
        return cls(points, inward[edge], triangle[edge], (length(side) / counts)[edge], first[edge])

    def inset(self, by_m: float) -> Floats:
        return np.asarray(self.points + by_m * self.inward)
