"""Cutting the cells between joints to the free part of a facade."""

import numpy as np

from ...arrays import Bools, Floats, Ints, expand_ranges
from ...geometry.groups import highest, lowest, sums
from ...geometry.polygons import Polygons, cross_2d
from .pieces import SQUARE
from .region import BOTTOM, LEFT, RIGHT, TOP, trapezoid_polygons

_NARROWEST_M = 0.14  # of a rectangle that is made; a narrower strip joins its neighbour or stays bare
_NARROW_M = 0.25  # a strip up to this wide joins its neighbour where it can
_TRIM_M = 0.06  # a narrower strip is left to the trim round an opening
_SMALLEST_RAKED_M2, _THINNEST_RAKED_M = 0.004, 0.02
_SLIGHT_RAKE_M2 = 0.001  # a corner this small is given up to keep a rectangle
_TOUCHING_M = 2e-4

Box = tuple[float, float, float, float]  # left, bottom, right, top


def cut(region: Floats, runs: list[tuple[Floats, Floats]], joint_m: float) -> Polygons:
    """The pieces, course by course."""
    whole, cut_boxes, raked = [np.zeros((0, 4))], [], []
    for courses, columns in runs:
        rows, columns = (spans + np.array([joint_m, -joint_m]) / 2 for spans in (courses, columns))
        rows, columns = (spans[spans[:, 1] - spans[:, 0] > 1e-3] for spans in (rows, columns))
        parts, row, column = _parts(region, rows, columns)
        _, first, cell = np.unique(row * len(columns) + column, return_index=True, return_inverse=True)
        boxes = np.stack([columns[column[first]], rows[row[first]]], axis=2).reshape(-1, 4)
        full = _is_free(boxes, sums(cell, parts.area, len(boxes)))
        whole.append(boxes[full])
        order = np.flatnonzero(~full[cell])
        order = order[np.argsort(cell[order], kind="stable")]
        outlines = np.split(parts.corners, parts.start[1:]) if len(order) else []
        for members in np.split(order, np.flatnonzero(np.diff(cell[order])) + 1):
            for stack in _stacks([outlines[member] for member in members], joint_m):
                rectangles, outline = _shaped(stack, joint_m)
                cut_boxes += rectangles
                raked += outline
    boxes = _without_strips(region, np.concatenate([*whole, np.reshape(cut_boxes, (-1, 4))]), joint_m)
    size = np.floor((boxes[:, 2:] - boxes[:, :2]) * 1000 + 0.01) / 1000
    corners = (boxes[:, None, :2] + boxes[:, None, 2:]) / 2 + SQUARE * size[:, None]
    sizes = np.array([4] * len(boxes) + [len(outline) for outline in raked], np.int64)
    pieces = Polygons(np.concatenate([corners.reshape(-1, 2), *raked]), sizes)
    low = lowest(pieces.owner, pieces.corners, len(pieces))
    return pieces.take(np.lexsort((low[:, 0], np.round(low[:, 1], 2))))


def box_middles(shapes: Polygons) -> Floats:
    return (lowest(shapes.owner, shapes.corners, len(shapes)) + highest(shapes.owner, shapes.corners, len(shapes))) / 2


def _is_free(boxes: Floats, free_m2: Floats) -> Bools:
    size = boxes[:, 2:] - boxes[:, :2]
    return np.asarray(size.prod(axis=1) - free_m2 < 1e-6 + _TOUCHING_M * size.min(axis=1))


def _parts(region: Floats, rows: Floats, columns: Floats) -> tuple[Polygons, Ints, Ints]:
    """What each trapezoid has in each cell, with the cell's row and column."""

    def met(spans: Floats, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        first = np.searchsorted(spans[:, 1], low, "right")
        return expand_ranges(first, np.maximum(np.searchsorted(spans[:, 0], high) - first, 0))

    trapezoid, row = met(rows, region[:, BOTTOM], region[:, TOP])
    strips = trapezoid_polygons(region[trapezoid]).between(1, *rows[row].T)
    strip, column = met(columns, region[trapezoid, LEFT].min(axis=1), region[trapezoid, RIGHT].max(axis=1))
    parts = strips.take(strip).between(0, *columns[column].T)
    real = np.flatnonzero(parts.sizes > 2)
    real = real[parts.take(real).area > 1e-8]
    return parts.take(real), row[strip[real]], column[real]


def _stacks(parts: list[Floats], joint_m: float) -> list[list[Floats]]:
    """The convex parts of one cell, each put on the one below that it shares the most with."""
    stacks: list[list[Floats]] = []
    for part in sorted(parts, key=lambda part: (round(part[:, 1].min(), 4), -np.ptp(part[:, 0]))):
        level, left, right = _end(part, BOTTOM)
        tops = [_end(stack[-1], TOP) for stack in stacks]
        shared = [(min(right, top[2]) - max(left, top[1])) * (abs(top[0] - level) < _TOUCHING_M) for top in tops]
        if max(shared, default=0) > 0.005:
            stacks[int(np.argmax(shared))].append(part)
        else:
            stacks.append([part])
    return [parted for stack in stacks if (parted := _parted(stack, parts, joint_m))] if len(stacks) > 1 else stacks


def _parted(stack: list[Floats], parts: list[Floats], joint_m: float) -> list[Floats]:
    """With a joint at an end where it meets another of the parts."""
    bounds = []
    for own, other, part in ((BOTTOM, TOP, stack[0]), (TOP, BOTTOM, stack[-1])):
        level, left, right = _end(part, own)
        ends = (_end(each, other) for each in parts if each is not part)
        meets = any(abs(y - level) < _TOUCHING_M and min(right, b) - max(left, a) > 0.005 for y, a, b in ends)
        bounds.append(np.full(len(stack), level + meets * joint_m * (1 if own == BOTTOM else -1)))
    if (bounds[0][0], bounds[1][0]) == (stack[0][:, 1].min(), stack[-1][:, 1].max()):
        return stack
    rest = Polygons(np.concatenate(stack), np.array([len(part) for part in stack])).between(1, *bounds)
    return [part for part in np.split(rest.corners, rest.start[1:]) if len(part) > 2 and np.ptp(part[:, 1]) > 1e-6]


def _end(part: Floats, end: int) -> tuple[float, float, float]:
    """The level, left and right of a part's bottom or top."""
    corners = part.tolist()
    level = (max if end == TOP else min)(y for _, y in corners)
    on_it = [x for x, y in corners if abs(y - level) < 1e-7]
    return level, min(on_it), max(on_it)


def _shaped(stack: list[Floats], joint_m: float) -> tuple[list[Box], list[Floats]]:
    """Rectangles, which can hold cells, where the stack parts neatly into them; else its raked or notched outline."""
    inner, rake = [], np.zeros(2)
    for part in stack:
        below, above = _end(part, BOTTOM), _end(part, TOP)
        inner.append((max(below[1], above[1]), below[0], min(below[2], above[2]), above[0]))
        if (run := abs(above[1] - below[1]) + abs(above[2] - below[2])) > 1e-6:
            rake += run, above[0] - below[0]
    outline = _outline(stack)
    shape = Polygons(outline, np.array([len(outline)]))
    area = float(shape.area[0]) if len(outline) > 2 else 0.0
    if rake.prod() / 2 <= _SLIGHT_RAKE_M2 and rake.prod() < area / 20:
        boxes = _rectangles(inner, joint_m)
        sizes = np.array([(right - left, top - bottom) for left, bottom, right, top in boxes]).reshape(-1, 2)
        made = sizes[sizes.min(axis=1) >= _TRIM_M]
        neat = len(made) < 2 or (len(made) == 2 and made.min() >= _NARROW_M)
        is_strip = not rake.any() and sizes.min(axis=1).max(initial=0) < _NARROW_M
        if is_strip or (neat and made.prod(axis=1).sum() > (0.99 if rake.any() else 0.96) * area):
            return boxes, []
    return [], [outline] * bool(area >= _SMALLEST_RAKED_M2 and shape.width[0] >= _THINNEST_RAKED_M)


def _outline(stack: list[Floats]) -> Floats:
    """Up the right sides and down the left, without corners that do not turn."""
    rights, lefts = [], []
    for part in stack:
        (low, _, start), (high, _, end) = _end(part, BOTTOM), _end(part, TOP)
        first, last = (int(np.abs(part - corner).sum(axis=1).argmin()) for corner in ((start, low), (end, high)))
        part, last = np.roll(part, -first, axis=0), (last - first) % len(part)
        rights.append(part[: last + 1])
        left = np.concatenate([part[last:], part[:1]])
        from_top, to_bottom = np.flatnonzero(left[:, 1] > high - 1e-7)[-1], np.flatnonzero(left[:, 1] < low + 1e-7)[0]
        lefts.append(left[from_top : to_bottom + 1])
    outline = np.concatenate([*rights, *lefts[::-1]])
    outline = outline[np.abs(outline - np.roll(outline, 1, axis=0)).max(axis=1) > _TOUCHING_M]
    before, after = outline - np.roll(outline, 1, axis=0), np.roll(outline, -1, axis=0) - outline
    return np.asarray(outline[np.abs(cross_2d(before, after)) > 1e-3 * np.hypot(*before.T) * np.hypot(*after.T)])


def _rectangles(stack: list[Box], joint_m: float) -> list[Box]:
    """The largest rectangle in a stack of boxes, then the same for what it leaves on each side."""
    best, largest = (0, 0, 0.0, 0.0), 0.0
    for first in range(len(stack)):
        left, right = -np.inf, np.inf
        for last in range(first, len(stack)):
            left, right = max(left, stack[last][0]), min(right, stack[last][2])
            if (area := (right - left) * (stack[last][3] - stack[first][1])) > largest:
                best, largest = (first, last, left, right), area
    if largest < _TRIM_M**2:
        return []
    first, last, left, right = best
    bottom, top, beside = stack[first][1], stack[last][3], stack[first : last + 1]
    rests = (
        [(a, low, b, min(high, bottom - joint_m)) for a, low, b, high in stack[:first]],
        [(a, max(low, top + joint_m), b, high) for a, low, b, high in stack[last + 1 :]],
        [(a, low, left - joint_m, high) for a, low, _, high in beside],
        [(right + joint_m, low, b, high) for _, low, b, high in beside],
    )
    found = [(left, bottom, right, top)]
    for rest in rests:
        found += _rectangles([box for box in rest if box[3] > box[1]], joint_m)
    return found


def _without_strips(region: Floats, boxes: Floats, joint_m: float) -> Floats:
    """A strip joins a neighbour that it lies along exactly, unless something stands in the joint."""
    size = boxes[:, 2:] - boxes[:, :2]
    kept = (size[:, 0] >= _TRIM_M) & (size[:, 1] >= _TRIM_M / 4)
    for strip in np.flatnonzero(kept & (size.min(axis=1) < _NARROW_M)):
        box = boxes[strip]
        thin = int(np.argmin(box[2:] - box[:2]))
        along = kept & (np.abs(boxes[:, 1 - thin :: 2] - box[1 - thin :: 2]).max(axis=1) < 0.002)
        apart = np.maximum(boxes[:, thin] - box[thin + 2], box[thin] - boxes[:, thin + 2])
        hosts = np.flatnonzero(along & (np.abs(apart - joint_m - 0.0015) < 0.002))
        for host in hosts if box[thin + 2] - box[thin] < _NARROW_M else ():
            both = boxes[host].copy()
            both[thin], both[thin + 2] = min(both[thin], box[thin]), max(both[thin + 2], box[thin + 2])
            if _is_free(both[None], _parts(region, both[None, 1::2], both[None, ::2])[0].area.sum()).all():
                boxes[host], kept[strip] = both, False
                break
    return np.asarray(boxes[kept & ((boxes[:, 2:] - boxes[:, :2]).min(axis=1) >= _NARROWEST_M)])
