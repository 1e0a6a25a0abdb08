"""Where along a row a rectangle has room, in a facade's plane."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Ints, expand_ranges


@dataclass(frozen=True, eq=False)
class Room:
    outline: Floats  # (edges, 2, 2) in no order, the facade to their left
    blocked: Floats  # (triangles, 3, 2) of any winding; they may have no area
    margin_m: float  # the true distance kept from both
    setback_m: float = 0  # kept from the outline on top of the margin

    @property
    def low(self) -> Floats:
        return np.asarray(self.outline.min(axis=(0, 1)) + self.margin_m + self.setback_m)

    @property
    def high(self) -> Floats:
        return np.asarray(self.outline.max(axis=(0, 1)) - self.margin_m - self.setback_m)

    @property
    def blocked_edges(self) -> Floats:
        return np.stack([self.blocked, np.roll(self.blocked, -1, axis=1)], axis=2)

    def with_blocked(self, triangles: Floats) -> "Room":
        return replace(self, blocked=np.concatenate([self.blocked, triangles]))

    def free_spans(
        self, bottoms: Floats, height_m: float | Floats, square: bool = False
    ) -> tuple[Ints, Floats, Floats]:
        """The stretches of each row that are free over its whole height, as (row, left, right).

        Rows of different heights must not lie within one another. A `square` margin is not rounded at corners.
        """
        shadows = _square_shadows if square else _shadows
        heights = np.broadcast_to(height_m, bottoms.shape)
        row, edge, left, right = shadows(self.outline[:, None], bottoms, heights, self.margin_m + self.setback_m)
        above = self.outline[edge, :, 1] > (bottoms + heights / 2)[row][:, None]
        entering = above[:, 0].astype(np.int64) - above[:, 1]  # a falling edge has the facade to its right
        more_rows, _, more_left, more_right = shadows(self.blocked_edges, bottoms, heights, self.margin_m)
        row, entering = np.append(row, more_rows), np.append(entering, 0 * more_rows)
        left, right = np.append(left, more_left), np.append(right, more_right)
        if not len(row):
            return row, left, right

        order = np.lexsort((left, row))
        row, left, right = row[order], left[order], right[order]
        # A running maximum within each row, taken on ranks so that no precision is lost.
        by_right = np.lexsort((right, row))
        rank = np.empty_like(by_right)
        rank[by_right] = np.arange(len(row))
        reached = right[by_right][np.maximum.accumulate(rank)]
        winding = np.cumsum(entering[order])
        winding -= (winding - entering[order])[np.searchsorted(row, row)]
        free = np.flatnonzero((row[1:] == row[:-1]) & (left[1:] > reached[:-1]) & (winding[:-1] > 0))
        return row[free], reached[free], left[free + 1]


def _square_shadows(
    shapes: Floats, bottoms: Floats, heights: Floats, margin: float
) -> tuple[Ints, Ints, Floats, Floats]:
    row, shape, left, right = _shadows(shapes, bottoms - margin, heights + 2 * margin, 0)
    return row, shape, left - margin, right + margin


def _shadows(shapes: Floats, bottoms: Floats, heights: Floats, margin: float) -> tuple[Ints, Ints, Floats, Floats]:
    """The stretch that each convex shape (n, edges, 2, 2) closes in each row near it, as (row, shape, left, right)."""
    order = np.argsort(bottoms)
    levels = shapes[..., 1]
    first = np.searchsorted((bottoms + heights)[order], levels.min(axis=(1, 2)) - margin, "right")
    last = np.searchsorted(bottoms[order], levels.max(axis=(1, 2)) + margin, "left")
    shape, position = expand_ranges(first, last - first)
    row = order[position]
    height = heights[row, None]

    rightward = np.where((shapes[:, :, 0, 0] > shapes[:, :, 1, 0])[..., None, None], shapes[:, :, ::-1], shapes)
    x, y = rightward[shape, :, 0, 0], rightward[shape, :, 0, 1]
    run = rightward[:, :, 1] - rightward[:, :, 0]
    lean = (margin * run[..., 0] / np.maximum(np.hypot(run[..., 0], run[..., 1]), 1e-12))[shape]
    dx, dy = run[shape, :, 0], run[shape, :, 1]
    dy = np.where(np.abs(dy) < 1e-12, 1e-12, dy)
    middle = bottoms[row][:, None] + height / 2

    def furthest(side: int) -> Floats:
        """The margin reaches furthest where its straight side leaves the row, or failing that around an end."""
        along = np.clip((middle + side * np.sign(dy) * (height / 2 + lean) - y) / dy, 0, 1)
        outside = np.maximum(np.abs(y + along * dy - middle) - height / 2, 0)
        reach = side * (x + along * dx) + np.sqrt(np.maximum(margin**2 - outside**2, 0))
        return np.asarray(side * np.where(outside <= margin + 1e-9, reach, -np.inf).max(axis=1))

    return row, shape, furthest(-1), furthest(1)
