"""The room on an unrolled surface, from a grid of cells whose lines pass through the surface's corners."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Bools, Floats, Ints, expand_ranges
from ....geometry.groups import highest, sums
from ....geometry.polygons import cross_2d
from .chart import clipped

_CELL_M, _MOST_CELLS = 0.2, 20_000  # of the even lines that fill in between the corners
_MOST_CORNERS = 100_000  # crossings of the lines through corners, beyond which the axis with more does without
_SAME_LINE_M = 0.002
_SLIT_M = 0.08  # a panel bridges the gaps between tiles or boards


@dataclass(frozen=True, eq=False)
class Relief:
    triangles: Floats  # (n, 3, 3) the surface as x, y and height

    @cached_property
    def outline(self) -> Floats:
        """(edges, 2, 2), the surface to their left."""
        (xs, ys), covered = self._lines, np.pad(self._covered, 1).astype(np.int8)
        edges = []
        for steps, at, run, order in (
            (np.diff(covered, axis=0)[:, 1:-1], xs, ys, 1),
            (-np.diff(covered)[1:-1].T, ys, xs, -1),
        ):
            for sign in (-1, 1):
                line, end = np.nonzero(np.diff(steps == sign, prepend=False, append=False))
                edges.append(np.column_stack([at[line], run[end]]).reshape(-1, 2, 2)[:, ::-sign, ::order])
        return np.concatenate(edges)

    def reaching(self, triangles: Floats, low_m: float, high_m: float) -> Floats:
        """The parts (n, 3, 2) of other triangles that come between two heights over the surface's crests."""
        parts, cell = self._in_cells(triangles)
        heights = parts[..., 2] - self._crest_m.ravel()[cell, None]
        return np.asarray(parts[(heights.max(axis=1) > low_m) & (heights.min(axis=1) < high_m), :, :2])

    @cached_property
    def _lines(self) -> tuple[Floats, Floats]:
        xs, ys = (_distinct(self.triangles[..., axis].ravel()) for axis in (0, 1))
        while len(xs) * len(ys) > _MOST_CORNERS:
            xs, ys = (xs[[0, -1]], ys) if len(xs) > len(ys) else (xs, ys[[0, -1]])
        (width, height), cells = np.ptp(self.triangles[..., :2], axis=(0, 1)), _MOST_CELLS
        step = max(_CELL_M, np.sqrt(width * height / cells))
        return _filled_in(xs, max(step, width * len(ys) / cells)), _filled_in(ys, max(step, height * len(xs) / cells))

    @cached_property
    def _own(self) -> tuple[Floats, Ints]:
        return self._in_cells(self.triangles)

    @cached_property
    def _covered(self) -> Bools:
        (parts, cell), (xs, ys) = self._own, self._lines
        area = cross_2d(parts[:, 1] - parts[:, 0], parts[:, 2] - parts[:, 0]) / 2
        whole = np.outer(np.diff(xs), np.diff(ys))
        share = sums(cell, np.maximum(area, 0), whole.size).reshape(whole.shape) / whole
        covered = (share > 0.97) | (-_widened(-share, 0) > 0.6)
        return _bridged(_bridged(covered, ys).T, xs).T

    @cached_property
    def _crest_m(self) -> Floats:
        (parts, cell), (xs, ys) = self._own, self._lines
        crest = highest(cell, parts[..., 2].max(axis=1), (len(xs) - 1) * (len(ys) - 1))
        return _widened(crest.reshape(len(xs) - 1, -1), -np.inf)

    def _in_cells(self, triangles: Floats) -> tuple[Floats, Ints]:
        cell = np.zeros(len(triangles), np.int64)
        for axis, lines in enumerate(self._lines):
            first = np.maximum(np.searchsorted(lines, triangles[..., axis].min(axis=1), "right") - 1, 0)
            last = np.minimum(np.searchsorted(lines, triangles[..., axis].max(axis=1)), len(lines) - 1)
            owner, step = expand_ranges(first, np.maximum(last - first, 0))
            triangles, part = clipped(triangles[owner], {axis: (lines[step], lines[step + 1])})
            cell = (cell[owner] * (len(lines) - 1) + step)[part]
        return triangles, cell


def _distinct(coordinates: Floats) -> Floats:
    firsts = coordinates[np.unique(np.round(coordinates / _SAME_LINE_M), return_index=True)[1]]
    return np.concatenate([[coordinates.min()], firsts[1:-1], [coordinates.max() + 1e-9]])


def _filled_in(corners: Floats, step_m: float) -> Floats:
    low, high = corners[[0, -1]]
    inner = np.sort(np.append(np.linspace(low, high, int((high - low) / step_m) + 2), corners))
    inner = inner[(np.diff(inner, prepend=low) > _SAME_LINE_M / 2) & (inner < high - _SAME_LINE_M)]
    return np.concatenate([[low], inner, [high]])


def _widened(values: Floats, outside: float) -> Floats:
    """Each cell's highest among itself and the eight around it."""
    padded = np.pad(values, 1, constant_values=outside)
    rows = np.maximum(np.maximum(padded[:-2], padded[2:]), padded[1:-1])
    return np.asarray(np.maximum(np.maximum(rows[:, :-2], rows[:, 2:]), rows[:, 1:-1]))


def _bridged(covered: Bools, lines: Floats) -> Bools:
    """With the slits along the second axis filled."""
    before = np.maximum.accumulate(np.where(covered, lines[1:], -np.inf), axis=1)
    after = np.minimum.accumulate(np.where(covered, lines[:-1], np.inf)[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(after - before < _SLIT_M)
