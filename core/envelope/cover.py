"""Cells cut down to what shows: without what lies indoors, under the ground or behind another part."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..geometry.cells import LIFT_M, Cells
from ..geometry.facades import Facades
from ..geometry.frames import dot, length, unit
from ..geometry.grid import Grid
from ..geometry.groups import best, highest, lowest, means, sums
from ..geometry.polygons import Polygons, cross_2d
from ..rays.probe import Probe
from ..rays.workers import slices
from ..steps import Steps, stage
from .terrain import Terrain

_CLEAR_M = 0.003  # less than a pane is thick
_CAVITY_M = 0.07
_CORNER_INSET_M = 0.012
_DIAGONALS = np.array([(1, 0.9), (-0.9, 1), (-1, -0.9), (0.9, -1)])
# A Fibonacci lattice has as many different columns, and rows, as it has points.
_COARSE, _FINE = ((np.arange(n)[:, None] * np.array([1, step]) % n + 0.5) / n for n, step in ((5, 3), (21, 13)))
_FINELY_M2 = 0.05
_LEAST_M2 = 0.008  # a smaller facade is judged by its sensor
_CELLS_AT_ONCE = 40_000


def shown_cells_steps(
    cells: Cells, facades: Facades, grid: Grid, probe: Probe, terrain: Terrain, land: Bools, asked: Bools
) -> Steps[Cells]:
    """A partly covered cell keeps its shape, but its area and its sensor are those of the part that shows.

    By facade: `land` is the ground's own surface, and `asked` ones keep their cells if none shows.
    """

    def shows_steps(points: Floats, facade: Ints, rounds: int = 2) -> Steps[Ints]:
        lifted = points + _CLEAR_M * facades.normal[facade]
        above = land[facade] | ~terrain.covers(lifted)
        shows = np.zeros(len(points), np.int64)
        shows[above] = yield from probe.outdoors_steps(lifted[above], facades.normal[facade[above]], rounds)
        # A little light creeps in behind a pane or a board that is laid just off the wall.
        dim = np.flatnonzero(shows > 1)
        distance, _ = yield from probe.cast_steps(lifted[dim], facades.normal[facade[dim]])
        shows[dim[distance < _CAVITY_M]] = 0
        return shows

    effort = yield from stage(shows_steps(cells.points - LIFT_M * cells.normals, cells.facade, 3), 0, 0.4)
    lit = effort > 0
    # Where light is so hard to find, the quicker test that follows would take shade for cover.
    tried = np.flatnonzero(_doubtful(cells, facades, grid, terrain, lit) & (effort < 3))
    narrow = grid.shape.min(axis=1) <= 4

    share, points = lit[cells.piece_cell] * 1.0, cells.points.copy()
    by_cell = np.argsort(cells.piece_cell, kind="stable")
    first = np.searchsorted(cells.piece_cell[by_cell], np.arange(len(cells) + 1))
    for part in slices(len(tried), _CELLS_AT_ONCE):
        some, (start, end) = tried[part], 0.4 + 0.6 * np.array([part.start, part.stop]) / len(tried)
        owner, place = expand_ranges(first[some], first[some + 1] - first[some])
        shapes = _Shapes(cells, facades, by_cell[place], owner)
        corners, corner_piece = shapes.far_corners()
        facade = shapes.facade[corner_piece]
        seen = (yield from stage(shows_steps(corners, facade), start, (start + end) / 2)) > 0
        mixed = (seen.reshape(4, -1) != lit[some]).any(axis=0)

        fine = narrow[cells.facade[some]] & (cells.area_m2[some] > _FINELY_M2)
        lattices = shapes.lattice(mixed & fine, _FINE), shapes.lattice(mixed & ~fine, _COARSE)
        samples, piece = (np.concatenate(each) for each in zip(*lattices, strict=True))
        left = np.setdiff1d(np.flatnonzero(mixed[owner]), piece)
        samples, piece, missed = np.vstack([samples, shapes.middles(left)]), np.append(piece, left), len(left)
        shows = (yield from stage(shows_steps(samples, shapes.facade[piece]), (start + end) / 2, end)) > 0
        # Corners and middles count for little, but find the slivers that the lattice steps over.
        extra = np.tile(mixed, 4)
        weight = np.concatenate([np.ones(len(piece) - missed), np.full(missed + extra.sum(), 0.02)])
        samples, piece = np.vstack([samples, corners[extra]]), np.append(piece, corner_piece[extra])
        shows, cell = np.append(shows, seen[extra]), owner[piece]
        share[shapes.piece[mixed[owner]]] = means(piece, shows * 1.0, weight, len(owner))[mixed[owner]]

        middle = means(cell[shows], samples[shows], weight[shows], len(some))
        nearest = best(cell[shows], -length(samples[shows] - middle[cell[shows]]), len(some))
        moved = (nearest >= 0) & (~lit[some] | (means(cell, shows * 1.0, weight, len(some)) < 0.8))
        points[some[moved]] = samples[shows][nearest[moved]] + LIFT_M * cells.normals[some[moved]]
    facade = cells.facade[cells.piece_cell]
    share[(asked & (sums(facade, share, len(facades)) == 0))[facade]] = 1
    return _cut_down(replace(cells, points=points), share)


def _doubtful(cells: Cells, facades: Facades, grid: Grid, terrain: Terrain, lit: Bools) -> Bools:
    """The cells that a cover may end in: where lit meets dark, and on the rim of a facade that is touched."""
    facade, offset = cells.facade, cells.points - facades.origin[cells.facade]
    plane = np.stack([dot(offset, axis[facade]) for axis in (facades.across, facades.up)], axis=1)
    column, row = ((plane - grid.low[facade]) // grid.pitch[facade]).astype(np.int64).T + 1
    width, squares = grid.shape[:, 0] + 2, (grid.shape + 2).prod(axis=1)
    square = (np.cumsum(squares) - squares)[facade] + row * width[facade] + column
    on_rim, changes = np.zeros((2, len(cells)), bool)
    for step in (1, -1, width[facade], -width[facade]):
        neighbour = np.minimum(np.searchsorted(square, square + step), len(square) - 1)
        there = square[neighbour] == square + step
        on_rim |= ~there
        changes |= there & (lit[neighbour] != lit)
    sunk = terrain.covers(facades.corners.reshape(-1, 3) + np.array([0, 0, 0.02])).reshape(-1, 3).any(axis=1)
    touched = (sums(facade, ~lit * 1.0, len(facades)) > 0) | (grid.shape.min(axis=1) <= 2)
    touched |= sums(facades.triangle_facade, sunk * 1.0, len(facades)) > 0
    return np.asarray((changes | (on_rim & touched[facade])) & (facades.area_m2 > _LEAST_M2)[facade])


class _Shapes:
    """Some cells' pieces, in their facades' planes."""

    def __init__(self, cells: Cells, facades: Facades, piece: Ints, cell: Ints) -> None:
        self.facades, self.piece, self.cell, self.count = facades, piece, cell, int(cell.max()) + 1
        self.facade = cells.facade[cells.piece_cell[piece]]
        world = Polygons(cells.piece_corners, np.diff(cells.piece_start)).take(piece)
        facade = self.facade[world.owner]
        offset = world.corners - facades.origin[facade]
        axes = (facades.across, facades.up, facades.normal)
        self.shapes = Polygons(np.stack([dot(offset, axis[facade]) for axis in axes], axis=1), world.sizes)
        self.centre = means(world.owner, self.shapes.corners, np.ones(len(offset)), len(piece))
        self.low, self.high = (
            end(cell[world.owner], self.shapes.corners[:, :2], self.count) for end in (lowest, highest)
        )

    def far_corners(self) -> tuple[Floats, Ints]:
        """Just inside each cell's four corners, as (4 x cells, 3), and their pieces. An edge cuts off one of them."""
        corners, piece = self.shapes.corners, self.shapes.owner
        chosen = np.concatenate([best(self.cell[piece], corners[:, :2] @ way, self.count) for way in _DIAGONALS])
        inward = self.centre[piece[chosen]] - corners[chosen]
        inside = corners[chosen] + inward * np.minimum(0.5, 4 * _CORNER_INSET_M / length(inward))[:, None]
        # A rectangle's corners can be set in squarely, however thin the piece that holds them.
        size = self.high - self.low
        square = np.tile(sums(self.cell, self.shapes.area, self.count) > 0.999 * size.prod(axis=1), 4)
        inset = (np.sign(_DIAGONALS)[:, None] * np.minimum(size / 4, _CORNER_INSET_M)).reshape(-1, 2)
        inside[square, :2] = (corners[chosen, :2] - inset)[square]
        return self._in_world(inside, piece[chosen]), piece[chosen]

    def lattice(self, chosen: Bools, shares: Floats) -> tuple[Floats, Ints]:
        """Even points over the chosen cells, and their pieces."""
        pieces = np.flatnonzero(chosen[self.cell])
        points = self.low[self.cell[pieces], None] + shares * (self.high - self.low)[self.cell[pieces], None]
        shapes = self.shapes.take(pieces)
        left = cross_2d(unit(shapes.sides)[:, None, :2], points[shapes.owner] - shapes.corners[:, None, :2])
        which, point = np.nonzero(np.minimum.reduceat(left, shapes.start) >= 0) if len(pieces) else (pieces, pieces)
        piece = pieces[which]
        return self._in_world(np.column_stack([points[which, point], self.centre[piece, 2]]), piece), piece

    def middles(self, pieces: Ints) -> Floats:
        return self._in_world(self.centre[pieces], pieces)

    def _in_world(self, local: Floats, piece: Ints) -> Floats:
        facade = self.facade[piece]
        return np.asarray(self.facades.to_world(facade, local[:, :2]) + local[:, 2:] * self.facades.normal[facade])


def _cut_down(cells: Cells, share: Floats) -> Cells:
    """With this share of each piece."""
    pieces = np.flatnonzero(share > 0)
    area = sums(cells.piece_cell, cells.piece_area_m2 * share, len(cells))
    kept = area > 0
    number, under = np.cumsum(kept) - 1, kept[cells.covered_cell]
    shapes = Polygons(cells.piece_corners, np.diff(cells.piece_start)).take(pieces)
    return Cells(
        cells.grid_m,
        *(cells.points[kept], cells.normals[kept], area[kept], cells.facade[kept]),
        *(number[cells.piece_cell[pieces]], cells.piece_face[pieces], (cells.piece_area_m2 * share)[pieces]),
        *(np.append(shapes.start, len(shapes.corners)), shapes.corners),
        *(cells.covered_face[under], number[cells.covered_cell[under]], cells.covered_area_m2[under]),
    )
