"""The sensor grid on facades."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..steps import Steps, stage
from .facades import Facades
from .frames import length
from .grid import Grid
from .groups import batches, best, highest, lowest, means, sums
from .model import Model
from .polygons import Polygons, cross_2d

LIFT_M = 0.01
_BATCH = 40_000


@dataclass(frozen=True, eq=False)
class Cells:
    """Grid cells clipped to their facade, sorted by facade. A piece is a cell's overlap with one triangle of a face."""

    grid_m: float
    points: Floats  # (cells, 3) where each is evaluated: on the facade, lifted a little along its normal
    normals: Floats  # (cells, 3)
    area_m2: Floats
    facade: Ints
    piece_cell: Ints  # (pieces,)
    piece_face: Ints  # (pieces,) into the model's faces
    piece_area_m2: Floats
    piece_start: Ints  # (pieces + 1,) each convex piece's range in piece_corners
    piece_corners: Floats  # (corners, 3) on the model's surface, anticlockwise seen from outside
    # A face that lies wholly on others has no pieces, and takes its value from the cells it lies on.
    covered_face: Ints
    covered_cell: Ints
    covered_area_m2: Floats

    def __len__(self) -> int:
        return len(self.area_m2)


@dataclass(frozen=True, eq=False)
class _Pieces:
    shapes: Polygons  # (across, up, height)
    triangle: Ints
    square: Ints  # the grid square, numbered through all facades
    area: Floats
    centroid: Floats


def cells_steps(model: Model, facades: Facades, grid: Grid) -> Steps[Cells]:
    triangle_facade = facades.triangle_facade
    triangles = np.dstack([facades.triangles_2d, facades.triangle_heights])
    pieces = yield from stage(_pieces_steps(triangles, triangle_facade, grid), 0, 0.6)
    squares, first, cell = np.unique(pieces.square, return_index=True, return_inverse=True)
    piece_facade = triangle_facade[pieces.triangle]
    facade = piece_facade[first]
    yield 0.65
    area = sums(cell, pieces.area, len(squares))
    sensors = _sensors(pieces, cell, area < 0.999 * grid.pitch.prod(axis=1)[facade])
    sensors[:, 2] += LIFT_M
    yield 0.7
    points = yield from stage(_in_world_steps(facades, facade, sensors), 0.7, 0.75)
    corner_facade = np.repeat(piece_facade, pieces.shapes.sizes)
    corners = yield from stage(_in_world_steps(facades, corner_facade, pieces.shapes.corners), 0.75, 0.9)
    piece_face = model.triangle_face[facades.triangle_ids[pieces.triangle]]
    covered = yield from stage(_covered_steps(model, facades, grid, piece_face, squares), 0.9, 1)
    piece_start = np.append(pieces.shapes.start, len(corners))
    normals = facades.normal[facade]
    return Cells(
        grid.size_m, points, normals, area, facade, cell, piece_face, pieces.area, piece_start, corners, *covered
    )


def _pieces_steps(triangles: Floats, facade: Ints, grid: Grid) -> Steps[_Pieces]:
    """Cut triangles into the rows of their facade's grid, and the rows into squares."""
    squares = grid.shape.prod(axis=1)
    first_square = np.cumsum(squares) - squares

    def slices(shapes: Polygons, facade: Ints, axis: int) -> Iterator[tuple[Polygons, Ints, Ints]]:
        low, pitch, last = grid.low[facade, axis], grid.pitch[facade, axis], grid.shape[facade, axis] - 1
        place = (shapes.corners[:, axis] - low[shapes.owner]) / pitch[shapes.owner]
        begin = np.clip(lowest(shapes.owner, place, len(shapes)) + 1e-9, 0, last).astype(np.int64)
        end = np.clip(highest(shapes.owner, place, len(shapes)) - 1e-9, begin, last).astype(np.int64)
        for batch in batches(end - begin + 1, _BATCH):
            source, number = expand_ranges(begin[batch], (end - begin + 1)[batch])
            source = np.asarray(source + batch.start)
            edge = low[source] + number * pitch[source]
            yield shapes.take(source).between(axis, edge, edge + pitch[source]), source, number

    parts = [_Pieces(Polygons.of_triangles(triangles[:0]), facade[:0], facade[:0], np.zeros(0), np.zeros((0, 3)))]
    for strips, strip_triangle, row in slices(Polygons.of_triangles(triangles), facade, 1):
        for shapes, strip, column in slices(strips, facade[strip_triangle], 0):
            real = np.flatnonzero(shapes.area > 1e-14)
            shapes, strip, triangle = shapes.take(real), strip[real], strip_triangle[strip[real]]
            square = first_square[facade[triangle]] + row[strip] * grid.shape[facade[triangle], 0] + column[real]
            parts.append(
                _Pieces(Polygons(shapes.corners, shapes.sizes), triangle, square, shapes.area, shapes.centroid)
            )
            yield float(triangle.max(initial=strip_triangle[0])) / len(triangles)
    arrays = zip(*((part.triangle, part.square, part.area, part.centroid) for part in parts), strict=True)
    return _Pieces(Polygons.joined([part.shapes for part in parts]), *map(np.concatenate, arrays))


def _sensors(pieces: _Pieces, cell: Ints, clipped: Bools) -> Floats:
    """Each cell's centroid or, where a hole or a notch has taken that spot, the centroid of its largest piece."""
    centroid = means(cell, pieces.centroid, pieces.area, len(clipped))
    tested = np.flatnonzero(clipped[cell])
    shapes, owner = pieces.shapes.take(tested), cell[tested]
    inside = cross_2d(shapes.sides, centroid[owner[shapes.owner]] - shapes.corners) + 1e-7 * length(shapes.sides)
    astray = clipped.copy()
    astray[owner[lowest(shapes.owner, inside, len(shapes)) >= 0]] = False
    centroid[astray] = pieces.centroid[tested[best(owner, pieces.area[tested], len(clipped))[astray]]]
    return centroid


def _in_world_steps(facades: Facades, facade: Ints, local: Floats) -> Steps[Floats]:
    axes = np.stack([facades.across, facades.up, facades.normal], axis=1)
    world = np.empty_like(local)
    for start in range(0, len(local), 5 * _BATCH):
        part = slice(start, start + 5 * _BATCH)
        world[part] = np.einsum("pa,pax->px", local[part], axes.take(facade[part], axis=0))
        world[part] += facades.origin.take(facade[part], axis=0)
        yield start / len(local)
    return world


def _covered_steps(
    model: Model, facades: Facades, grid: Grid, piece_face: Ints, squares: Ints
) -> Steps[tuple[Ints, Ints, Floats]]:
    """The faces that have an area but no piece, the cells they lie on, and how much of each."""
    covered = facades.face_facade >= 0
    covered[piece_face] = False
    ids = np.flatnonzero(covered[model.triangle_face])
    face = model.triangle_face[ids]
    facade = facades.face_facade[face]
    corners = model.vertices[model.triangles[ids]] - facades.origin[facade, None]
    corners[facades.face_flipped[face]] = corners[facades.face_flipped[face], ::-1]
    axes = np.stack([facades.across[facade], facades.up[facade], facades.normal[facade]], axis=2)
    pieces = yield from _pieces_steps(corners @ axes, facade, grid)
    cell = np.minimum(np.searchsorted(squares, pieces.square), len(squares) - 1)
    found = squares[cell] == pieces.square
    return face[pieces.triangle[found]], cell[found], pieces.area[found]
