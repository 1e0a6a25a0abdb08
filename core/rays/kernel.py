"""Where parallel rays cross plates.

Seen along its direction a ray is a dot and a plate is a flat shape. The dots are sorted into a grid, each plate is cut
into spans of grid cells, one a row, and only the dots in those spans are tested. Several directions share one pass,
each with its own grid: threads gain little unless numpy's calls are long, as each one hands over the interpreter lock.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..geometry.groups import batches
from .plates import BUNDLE, Plates, extent
from .workers import slices

Scalar = TypeVar("Scalar", bound=np.generic)

COLUMNS_TO_A_ROW = 8
SORTED_CELLS = 1 << 16  # numpy sorts 16-bit keys by radix, in linear time
PLATES_AT_ONCE = 80_000
SPANS_AT_ONCE = 200_000
PAIRS_AT_ONCE = 200_000
SPARSE = 0.15  # with a smaller share of the rays wanted, only those are projected
SEAM_M = 2e-4  # plates grow by this, so that rounding opens no crack between neighbours


def dot(directions: Floats, vectors: Floats) -> Floats:
    """(d, 3) by (3, n) without BLAS, whose own threads would fight ours."""
    return np.asarray(np.einsum("dx,xn->dn", directions, vectors))


def pick(values: NDArray[Scalar], indices: Ints, axis: int | None = None) -> NDArray[Scalar]:
    """np.take without its check of bounds, which is half its time."""
    return values.take(indices, axis, mode="wrap")


def cells_wanted(rays: int, plates: int) -> int:
    """For one direction's grid: a cell costs about a twentieth of a plate, and finer cells let more be passed over."""
    return min(max(3 * rays // 2, min(4 * plates, 6 * rays), 1024), SORTED_CELLS)


def crossings(
    plates: Plates, points: Floats, directions: Floats, wanted: Bools, backwards: Bools | None = None
) -> Iterator[tuple[Ints, Ints, Floats]]:
    """Batches of (ray, plate, distance) for every crossing ahead of a ray.

    `points` is (3, n) and `directions` (d, 3), both float32. Ray i * n + j leaves point j along direction i, or against
    it where `backwards`, and is cast only where `wanted`; both masks are (d, n).
    """
    if not len(plates) or not wanted.any():
        return
    dots = _sorted_dots(points, directions, wanted, backwards, len(plates))
    view, bundle = _bundles_in_view(plates, dots)
    for part in slices(len(bundle), PLATES_AT_ONCE // BUNDLE):
        shapes = _shapes(plates, dots, view[part], bundle[part])
        for some in batches(shapes.rows, SPANS_AT_ONCE):
            shape, first, count = _spans(shapes, some, dots)
            for run in batches(count, PAIRS_AT_ONCE):
                span, candidate = expand_ranges(first[run], count[run])
                yield _tested(shapes, pick(shape[run], span), dots, candidate)


@dataclass(frozen=True, eq=False)
class _Dots:
    """Rays sorted by grid cell. A view is one direction's picture: u across and v up in cells, w ahead in metres."""

    axes: Floats  # (3: u v w, views, 3) scaled to those units
    shift: Floats  # (2: u v, views)
    rows: int
    columns: int
    ray: Ints
    u: Floats
    v: Floats
    w: Floats
    sign: Floats | None  # -1 for a ray cast backwards
    rearmost: Floats  # (views,) nothing behind this depth can be crossed
    cell_start: Ints  # (cells + 1,) into the sorted rays
    summed: Ints  # the summed-area table of dots, over the views' grids stacked

    def boxes(self, view: Ints, u0: Floats, u1: Floats, v0: Floats, v1: Floats) -> tuple[Bools, tuple[Ints, ...]]:
        """Whether each box holds a dot, and its cells as half-open ranges of columns and of stacked rows."""
        margin = np.float32(0.01)
        c0, c1 = (np.clip(u, 0, self.columns).astype(np.int32) for u in (u0 - margin, u1 + (1 + margin)))
        r0, r1 = (np.clip(v, 0, self.rows).astype(np.int32) for v in (v0 - margin, v1 + (1 + margin)))
        base = (view * self.rows).astype(np.int32)
        r0, r1 = r0 + base, r1 + base
        top, bottom, table = r1 * (self.columns + 1), r0 * (self.columns + 1), self.summed
        held = pick(table, top + c1) - pick(table, top + c0) > pick(table, bottom + c1) - pick(table, bottom + c0)
        return held, (c0, c1, r0, r1)


@dataclass(frozen=True, eq=False)
class _Shapes:
    """Plates as seen in a view. Each of a, b and depth is the three factors of 1, u and v."""

    plate: Ints
    a: Floats
    b: Floats
    depth: Floats
    side_limit: Floats  # of a and of b: 1 and the seam
    sum_limit: Floats  # of a + b
    first_column: Floats
    last_column: Floats
    first_row: Ints  # stacked
    rows: Ints
    view_row: Ints  # the stacked row at which its view starts


def _sorted_dots(points: Floats, directions: Floats, wanted: Bools, backwards: Bools | None, plates: int) -> _Dots:
    views, count = wanted.shape
    azimuth = np.arctan2(directions[:, 0], directions[:, 1])
    across = np.stack([np.cos(azimuth), -np.sin(azimuth), np.zeros_like(azimuth)], axis=1)
    axes = np.stack([across, np.cross(across, directions), directions])
    ray = np.flatnonzero(wanted)
    first = np.searchsorted(ray, count * np.arange(views + 1))
    view = np.repeat(np.arange(views), np.diff(first))
    if len(ray) > SPARSE * wanted.size:
        u, v, w = pick(dot(axes.reshape(-1, 3), points).reshape(3, -1), ray, axis=1)
    else:
        each = np.repeat(axes.transpose(0, 2, 1), np.diff(first), axis=2)
        u, v, w = np.einsum("axr,xr->ar", each, pick(points, ray - view * count, axis=1))
    filled = np.diff(first) > 0

    def by_view(reduce: np.ufunc, values: Floats) -> Floats:
        reduced = np.zeros(views, np.float32)
        reduced[filled] = reduce.reduceat(values, first[:-1][filled])
        return reduced

    cells = cells_wanted(len(ray) // views, plates)
    rows = int(np.sqrt(cells / COLUMNS_TO_A_ROW))
    columns = cells // rows
    shift = np.empty((2, views), np.float32)
    for axis, (values, size) in enumerate(((u, columns), (v, rows))):
        low = by_view(np.minimum, values)
        scale = (size - 0.1) / np.maximum(by_view(np.maximum, values) - low, 1)
        values -= pick(low, view)
        values *= pick(scale, view)
        axes[axis] *= scale[:, None]
        shift[axis] = -low * scale
    cell = (view * rows + v.astype(np.int32)) * columns + u.astype(np.int32)
    order = np.empty_like(ray)
    for some in slices(views, SORTED_CELLS // cells):
        part = slice(first[some.start], first[some.stop])
        keys = (cell[part] - some.start * rows * columns).astype(np.uint16)
        order[part] = np.argsort(keys, kind="stable") + part.start
    ray = pick(ray, order)

    cell_start = np.zeros(views * rows * columns + 1, np.int32)
    np.cumsum(np.bincount(cell, minlength=views * rows * columns), out=cell_start[1:])
    summed = np.zeros((views * rows + 1, columns + 1), np.int32)
    np.cumsum(cell_start[1:].reshape(-1, columns), axis=0, out=summed[1:, 1:])
    np.cumsum(cell_start[:-1:columns], out=summed[1:, 0])
    return _Dots(
        axes, shift, rows, columns, ray, pick(u, order), pick(v, order), pick(w, order),
        sign=None if backwards is None else 1 - 2 * pick(backwards, ray).astype(np.float32),
        rearmost=by_view(np.minimum, w) if backwards is None else np.full(views, -np.inf, np.float32),
        cell_start=cell_start,
        summed=summed.ravel(),
    )  # fmt: skip


def _bundles_in_view(plates: Plates, dots: _Dots) -> tuple[Ints, Ints]:
    axes, views = dots.axes.reshape(-1, 3), len(dots.rearmost)
    u, v, w = dot(axes, plates.bundle_centre).reshape(3, views, -1)
    du, dv, dw = dot(np.abs(axes), plates.bundle_half_size).reshape(3, views, -1)
    u += dots.shift[0, :, None]
    v += dots.shift[1, :, None]
    near = (w + dw > dots.rearmost[:, None]) & (u + du > -1) & (u - du < dots.columns) & (v + dv > -1)
    pair = np.flatnonzero(near & (v - dv < dots.rows))
    view, bundle = np.divmod(pair, u.shape[1])
    u, v, du, dv = (pick(values, pair) for values in (u, v, du, dv))
    held, _ = dots.boxes(view, u - du, u + du, v - dv, v + dv)
    return view[held], bundle[held]


def _shapes(plates: Plates, dots: _Dots, view: Ints, bundle: Ints) -> _Shapes:
    frames = pick(plates.frames, bundle, axis=2)
    reach = pick(plates.reach.reshape(-1, BUNDLE), bundle, axis=0).ravel()
    u, v, w = np.einsum("akx,xfkp->afkp", dots.axes[:, view], frames)
    u[0] += dots.shift[0, view, None]
    v[0] += dots.shift[1, view, None]
    u, v, w, view = u.reshape(3, -1), v.reshape(3, -1), w.reshape(3, -1), np.repeat(view, BUNDLE)
    held, box = dots.boxes(view, *extent(u[0], u[1], u[2], reach), *extent(v[0], v[1], v[2], reach))
    area = u[1] * v[2] - u[2] * v[1]
    kept = np.flatnonzero(held & (np.abs(area) > 1e-9))
    (u0, ua, ub), (v0, va, vb), (w0, wa, wb) = (pick(values, kept, axis=1) for values in (u, v, w))
    c0, c1, r0, r1, view, reach, area = (pick(values, kept) for values in (*box, view, reach, area))

    a, b = np.empty((2, 3, len(kept)), np.float32)
    a[1], a[2], b[1], b[2] = vb / area, -ub / area, -va / area, ua / area
    a[0], b[0] = -(a[1] * u0 + a[2] * v0), -(b[1] * u0 + b[2] * v0)
    depth = a * wa + b * wb
    depth[0] += w0
    seam_u, seam_v = pick(SEAM_M * np.linalg.norm(dots.axes[:2], axis=2), view, axis=1)
    seam_a, seam_b = (np.abs(side[1]) * seam_u + np.abs(side[2]) * seam_v for side in (a, b))
    # A sliver's tips would grow without bound.
    seam = np.minimum(np.maximum(seam_a, seam_b), 0.002)
    a[0] += seam
    b[0] += seam
    plate = pick(bundle, kept // BUNDLE) * BUNDLE + kept % BUNDLE
    columns = c0.astype(np.float32), (c1 - 1).astype(np.float32)
    return _Shapes(plate, a, b, depth, 1 + 2 * seam, reach + 4 * seam, *columns, r0, r1 - r0, view * dots.rows)


def _spans(shapes: _Shapes, some: slice, dots: _Dots) -> tuple[Ints, Ints, Ints]:
    """(shape, first dot, count of dots) for each row of each shape that holds any dot."""
    shape, row = expand_ranges(shapes.first_row[some], shapes.rows[some])
    middle = (row - pick(shapes.view_row[some], shape)).astype(np.float32) + np.float32(0.5)
    left, right = pick(shapes.first_column[some], shape), pick(shapes.last_column[some], shape)
    a, b, side_limit = shapes.a[:, some], shapes.b[:, some], shapes.side_limit[some]
    for (at_zero, per_u, per_v), limit in ((a, side_limit), (b, side_limit), (a + b, shapes.sum_limit[some])):
        # Within a row, 0 <= at_zero + per_u * u + per_v * v <= limit confines u to an interval.
        inverse = 1 / np.where(np.abs(per_u) < 1e-12, np.float32(1e-12), per_u)
        centre = pick((limit / 2 - at_zero) * inverse, shape) - pick(per_v * inverse, shape) * middle
        half = pick((limit + np.abs(per_v)) * np.abs(inverse) * np.float32(0.501), shape)
        np.maximum(left, centre - half, out=left)
        np.minimum(right, centre + half, out=right)
    row = row * dots.columns
    first = pick(dots.cell_start, row + np.minimum(left, dots.columns).astype(np.int32))
    count = pick(dots.cell_start, row + (np.maximum(right, -1) + 1).astype(np.int32)) - first
    held = np.flatnonzero(count > 0)
    return pick(shape, held) + some.start, pick(first, held), pick(count, held)


def _tested(shapes: _Shapes, shape: Ints, dots: _Dots, candidate: Ints) -> tuple[Ints, Ints, Floats]:
    u, v = pick(dots.u, candidate), pick(dots.v, candidate)
    distance = _linear(shapes.depth, shape, u, v)
    distance -= pick(dots.w, candidate)
    if dots.sign is not None:
        distance *= pick(dots.sign, candidate)
    ahead = np.flatnonzero(distance > 0)
    shape, u, v = pick(shape, ahead), pick(u, ahead), pick(v, ahead)
    a, b = _linear(shapes.a, shape, u, v), _linear(shapes.b, shape, u, v)
    inside = np.minimum(a, b) >= 0
    inside &= np.maximum(a, b) <= pick(shapes.side_limit, shape)
    inside &= a + b <= pick(shapes.sum_limit, shape)
    hit = np.flatnonzero(inside)
    pair = pick(ahead, hit)
    return pick(dots.ray, pick(candidate, pair)), pick(shapes.plate, pick(shape, hit)), pick(distance, pair)


def _linear(factors: Floats, shape: Ints, u: Floats, v: Floats) -> Floats:
    value: Floats = pick(factors[1], shape)
    value *= u
    value += pick(factors[0], shape)
    rise = pick(factors[2], shape)
    rise *= v
    value += rise
    return value
