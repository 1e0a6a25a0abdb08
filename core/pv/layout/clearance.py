"""What panels must keep clear of on a facade: things that stand on it or cross it, windows, and other panels."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...geometry.kinds import Kind
from ...geometry.polygons import Polygons
from ...steps import Steps
from ...study import Study
from ..placement import Placement
from ..settings import ArraySettings
from .usable import allowed_faces

ON_SURFACE_M = 0.003  # what lies flatter than this on a facade is part of it
HEADROOM_M = 0.05  # kept clear in front of the glass
WINDOW_DEPTH_M = 0.5  # a window this far behind the facade or before the panels still belongs to the facade
_IN_WALL_M = 0.3  # glass that never shows and lies deeper than this is indoors
_PARALLEL_COS = 0.95
_CHUNK = 100_000
_MANY = 4000  # past this many triangles on a facade, the small ones count as the squares they touch
_SQUARE_M = 0.1


@dataclass(frozen=True, eq=False)
class Nearby:
    """Triangles in world coordinates."""

    solid: Floats
    windows: Floats  # and other faces that take no panels


class Clearance:
    """The model's triangles near the facades that may take panels, and the panels placed so far."""

    def __init__(self, study: Study, ids: Ints, boxes: Floats, face_allowed: Bools) -> None:
        self._face_allowed = face_allowed
        self._study, self._ids, self._boxes = study, ids, boxes
        self._placed: list[Floats] = []
        self._placed_boxes = np.zeros((6, 0))

    def copy(self) -> "Clearance":
        """To which panels can be added on trial."""
        return copy(self)

    def add_panels(self, placement: Placement, settings: ArraySettings) -> None:
        if len(placement):
            strips, module = placement.strips(settings.gap_m + 1e-3), placement.module[0] or settings.module
            self.add(np.concatenate([strips.triangles(), strips.triangles(-module.depth_m)]))

    def add(self, triangles: Floats) -> None:
        self._placed = [*self._placed, triangles]
        self._placed_boxes = np.hstack([self._placed_boxes, _boxes(triangles.reshape(1, -1, 3))])

    def blocked(self, facade: int, axes: Floats, standoff_m: float, reach_m: float) -> Floats:
        """Triangles (n, 3, 2) in the plane of `axes` that cover all that panels standing `reach_m` out would meet."""
        model, facades = self._study.model, self._study.facades
        origin, front = facades.origin[facade], reach_m + HEADROOM_M
        outline = facades.to_world(facade, facades.outline(facade)[:, 0])
        pad = front + WINDOW_DEPTH_M
        low, high = outline.min(axis=0) - pad, outline.max(axis=0) + pad
        ids, local = self._near(low, high, origin, axes)
        face = model.triangle_face[ids]
        facing = model.face_normal[face] @ axes[2]
        # The far side of a thin wall is no window, even if it is marked to take no panels.
        own_object = model.face_object[model.triangle_face[facades.triangle_ids[facades.triangle_start[facade]]]]
        far_side = (model.face_object[face] == own_object) & (facing < 0) & (local[..., 2].max(axis=1) < -ON_SURFACE_M)
        shows, is_window = self._study.envelope.triangle_shows[ids], _is_window(self._study, face)
        is_window &= shows | (local[..., 2].max(axis=1) > -_IN_WALL_M)
        windows = local[is_window & (np.abs(facing) > _PARALLEL_COS) & ~far_side]

        own = facades.face_facade[face] == facade
        windows = np.concatenate([windows, local[own & ~self._face_allowed[face] & ~is_window]])
        solid = [local[~own & shows]]
        others = [self._placed[index] for index in _touching(self._placed_boxes, low, high)]
        terrain = self._study.envelope.terrain
        if not len(terrain.triangles) and low[2] + pad < terrain.level_m - ON_SURFACE_M:
            others.append(_ground(low, high, terrain.level_m))
        solid += [(triangles - origin) @ axes.T for triangles in others]
        pieces = [
            _between(np.concatenate(solid), ON_SURFACE_M, front),
            _between(local[own], standoff_m + ON_SURFACE_M, front),  # where a warped facade bulges
            _between(windows, -WINDOW_DEPTH_M, front + WINDOW_DEPTH_M),
        ]
        flat, extent = np.concatenate(pieces)[..., :2], (outline - origin) @ axes[:2].T
        return thinned(flat[_touching(_boxes(flat), extent.min(axis=0) + 1e-6, extent.max(axis=0) - 1e-6)])

    def nearby(self, facets: Ints, low: Floats, high: Floats) -> Nearby:
        """What lies within this box, apart from the facets themselves."""
        model, ids = self._study.model, self._ids[_touching(self._boxes, low, high)]
        face, corners = model.triangle_face[ids], model.vertices[model.triangles[ids]]
        own, shows = np.isin(self._study.facades.face_facade[face], facets), self._study.envelope.triangle_shows[ids]
        placed = [self._placed[index] for index in _touching(self._placed_boxes, low, high)]
        barred = np.where(own, ~self._face_allowed[face], _is_window(self._study, face) & shows)
        return Nearby(np.concatenate([corners[~own & shows], *placed]), corners[barred])

    def _near(self, low: Floats, high: Floats, origin: Floats, axes: Floats) -> tuple[Ints, Floats]:
        model, ids = self._study.model, self._ids[_touching(self._boxes, low, high)]
        return ids, (model.vertices[model.triangles[ids]] - origin) @ axes.T


def clearance_steps(study: Study, facades: Ints, settings: ArraySettings) -> Steps[Clearance]:
    """Sets aside the distant context once, so that each facade searches only what is near."""
    model, modules = study.model, filter(None, (settings.module, settings.wall_module))
    within_m = settings.standoff_m + max(module.length_m + module.depth_m for module in modules)
    corners = model.vertices[model.triangles[np.isin(study.facades.face_facade[model.triangle_face], facades)]]
    pad = within_m + HEADROOM_M + WINDOW_DEPTH_M
    low, high = corners.min(axis=(0, 1)) - pad, corners.max(axis=(0, 1)) + pad
    ids, boxes = [], []
    for start in range(0, len(model.triangles), _CHUNK):
        part = slice(start, start + _CHUNK)
        counts = study.envelope.triangle_shows[part] | _is_window(study, model.triangle_face[part])
        chunk = _boxes(model.vertices[model.triangles[part][counts]])
        near = _touching(chunk, low, high)
        ids.append(start + np.flatnonzero(counts)[near])
        boxes.append(chunk[:, near])
        yield start / len(model.triangles)
    return Clearance(study, np.concatenate(ids), np.ascontiguousarray(np.hstack(boxes)), allowed_faces(study, settings))


def _is_window(study: Study, face: Ints) -> Bools:
    return np.asarray(study.model.face_no_panels[face] | (study.envelope.face_kind[face] == Kind.OPENING))


def _boxes(shapes: Floats) -> Floats:
    """A column for each shape: its least coordinates, then its greatest."""
    return np.vstack([shapes.min(axis=1).T, shapes.max(axis=1).T])


def _touching(boxes: Floats, low: Floats, high: Floats) -> Ints:
    near = np.flatnonzero((boxes[0] <= high[0]) & (boxes[len(low)] >= low[0]))
    for axis in range(1, len(low)):
        near = near[(boxes[axis, near] <= high[axis]) & (boxes[len(low) + axis, near] >= low[axis])]
    return near


def _ground(low: Floats, high: Floats, z: float) -> Floats:
    (x, y), (dx, dy) = low[:2], 2 * (high - low)[:2]
    return np.array([[(x, y, z), (x + dx, y, z), (x, y + dy, z)]])


def _between(triangles: Floats, low: float, high: float) -> Floats:
    """The parts of triangles whose third coordinate is between two levels."""
    triangles = triangles[(triangles[..., 2].max(axis=1) > low) & (triangles[..., 2].min(axis=1) < high)]
    bounds = (np.full(len(triangles), level) for level in (low, high))
    return Polygons.of_triangles(triangles).between(2, *bounds).triangles()[0]


def thinned(triangles: Floats) -> Floats:
    """Fine detail, such as foliage against a wall, as a bounded number of squares that cover it."""
    if len(triangles) <= _MANY:
        return triangles
    first, last = np.floor(_boxes(triangles) / _SQUARE_M).reshape(2, 2, -1)
    small = (last - first <= 2).all(axis=0)
    first, last = first[:, small], last[:, small]
    cells = [np.minimum(first + np.array([[i], [j]]), last) for i in range(3) for j in range(3)]
    squares = np.unique(np.concatenate([np.unique(x + 1j * y) for x, y in cells]))
    halves = np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]])
    covers = (np.column_stack([squares.real, squares.imag])[:, None, None] + halves).reshape(-1, 3, 2) * _SQUARE_M
    return np.concatenate([triangles[~small], covers]) if len(covers) < small.sum() else triangles
