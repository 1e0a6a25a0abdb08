"""Unrolling a surface: as one plane, or as flat strips along its section."""

from dataclasses import dataclass

import numpy as np

from ....arrays import Bools, Floats, Ints
from ....geometry.frames import dot, length, level_axis, unit
from ....geometry.groups import highest, lowest
from ....geometry.polygons import Polygons
from ....steps import Steps
from .skin import RELIEF_M, Skin
from .trace import along, run_m, traced

_NEARLY_FLAT_M = 0.16
_SHALLOW_COS = np.cos(np.radians(35))
_MOSTLY = 0.9  # of a surface's area
_MOST_STRIPS = 500
_OVERRUN_M = 0.3
_DEEPEST_M = 2 * RELIEF_M


@dataclass(frozen=True, eq=False)
class Chart:
    """In a strip, a point's x, y and height over the chart are its distances from `origin` along `axes`."""

    origin: Floats  # (strips, 3)
    axes: Floats  # (strips, 3, 3)
    bounds: Floats  # (strips + 1,) along the axis that bends
    bend: int = 0  # 0 if x runs round the curve, as on a tower; 1 if y does, as on a vault

    @classmethod
    def plane(cls, origin: Floats, axes: Floats) -> "Chart":
        return cls(origin[None], axes[None], np.array([-1e9, 1e9]))

    @property
    def is_plane(self) -> bool:
        return len(self.origin) == 1

    def flattened(self, triangles: Floats, low_m: float, high_m: float) -> tuple[Floats, Ints]:
        """The parts (n, 3, 3) of triangles between two heights, in the chart's coordinates, and the strip of each."""
        near = []
        for origin, axes, start, end in zip(self.origin, self.axes, self.bounds[:-1], self.bounds[1:], strict=True):
            at, height = (triangles.reshape(-1, 3) @ axis - origin @ axis for axis in axes[[self.bend, 2]])
            misses = np.array([at <= start, at >= end, height <= low_m, height >= high_m])
            near.append(np.flatnonzero(~(misses[:, ::3] & misses[:, 1::3] & misses[:, 2::3]).any(axis=0)))
        strip = np.repeat(np.arange(len(near)), [len(each) for each in near])
        local = (triangles[np.concatenate(near)] - self.origin[strip, None]) @ self.axes[strip].swapaxes(1, 2)
        parts, owner = clipped(local, {self.bend: (self.bounds[strip], self.bounds[strip + 1]), 2: (low_m, high_m)})
        return parts, strip[owner]

    def flat(self, points: Floats) -> Floats:
        """The x, y and height of (n, 3) points, by the nearest strip."""
        nearest, found = np.full(len(points), np.inf), np.zeros_like(points)
        for origin, axes, start, end in zip(self.origin, self.axes, self.bounds[:-1], self.bounds[1:], strict=True):
            local = (points - origin) @ axes.T
            distance = np.hypot(local[:, 2], local[:, self.bend] - np.clip(local[:, self.bend], start, end))
            closer = distance < nearest
            nearest[closer], found[closer] = distance[closer], local[closer]
        return found

    def to_world(self, flat: Floats) -> tuple[Floats, Floats]:
        """The points at (n, 2), and the axes there."""
        strip = np.searchsorted(self.bounds[1:-1], flat[:, self.bend])
        return self.origin[strip] + np.einsum("ni,nij->nj", flat, self.axes[strip, :2]), self.axes[strip]

    def chords(self, middles: Floats, sizes: Floats) -> tuple[Floats, Floats]:
        """The middles and axes of flat rectangles whose ends lie on the chart."""
        half = sizes / 2 * np.eye(2)[self.bend]
        (start, axes), (end, _) = self.to_world(middles - half), self.to_world(middles + half)
        axes[:, self.bend] = unit(end - start)
        axes[:, 2] = np.cross(axes[:, 0], axes[:, 1])
        return (start + end) / 2, axes


def clipped(triangles: Floats, limits: dict[int, tuple[Floats | float, Floats | float]]) -> tuple[Floats, Ints]:
    """The parts of triangles within limits along some axes, for all or for each, and the triangle of each part."""
    bounds = {axis: np.broadcast_arrays(*pair, triangles[:, 0, 0])[:2] for axis, pair in limits.items()}
    near = np.arange(len(triangles))
    for axis, (low, high) in bounds.items():
        a, b, c = triangles[near, :, axis].T
        near = near[(np.maximum(np.maximum(a, b), c) > low[near]) & (np.minimum(np.minimum(a, b), c) < high[near])]
    polygons = Polygons.of_triangles(triangles[near])
    for axis, (low, high) in bounds.items():
        polygons = polygons.between(axis, low[near], high[near])
    parts, owner = polygons.triangles()
    return parts, near[owner]


def face_on(triangles: Floats) -> Bools:
    """Whether each lies about parallel to x and y, as a window of this surface does and one of another does not."""
    normal = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return np.asarray(np.abs(normal[:, 2]) > _SHALLOW_COS * length(normal) + 1e-12)


def charts_steps(skin: Skin) -> Steps[list[Chart]]:
    """One for each stretch of the surface; none if it cannot be unrolled."""
    plane = _mean_plane(skin)
    if plane and np.ptp((skin.triangles - plane.origin[0]) @ plane.axes[0, 2]) < _NEARLY_FLAT_M:
        return [plane]
    shallow = plane and skin.area_m2[skin.normal @ plane.axes[0, 2] > _SHALLOW_COS].sum() > _MOSTLY * skin.area_m2.sum()
    # Along the axis of a tower or a vault no normal points, unless corrugations run round it.
    spread, directions = np.linalg.eigh(skin.normal.T @ skin.area_vectors / skin.area_m2.sum())
    for axis in directions.T[: 3 if spread[0] > 1e-3 else 1]:
        yield 0.0
        if _could_run_along(skin, axis) and _fit(skin, charts := _extruded(skin, axis)):
            return charts
    return [plane] if plane and shallow else []


def _mean_plane(skin: Skin) -> Chart | None:
    total = skin.area_vectors.sum(axis=0)
    if length(total) < 0.4 * skin.area_m2.sum():
        return None
    normal, middles = unit(total), skin.triangles.mean(axis=1)
    origin = skin.area_m2 @ middles / skin.area_m2.sum()
    # Tiles all lean one way, so the plane is fitted to where they lie, not to how they face.
    sides = (skin.triangles + np.roll(skin.triangles, 1, axis=1)).reshape(-1, 3) / 2 - origin
    fitted = np.linalg.eigh((sides.T * skin.area_m2.repeat(3)) @ sides)[1][:, 0]
    normal = fitted * np.sign(fitted @ normal) if abs(fitted @ normal) > 0.95 else normal
    across = level_axis(normal[None])[0]
    if normal[2] > np.cos(np.radians(7)):
        across = _along_edges(skin, across, np.cross(normal, across))
    return Chart.plane(origin, np.array([across, np.cross(normal, across), normal]))


def _along_edges(skin: Skin, across: Floats, up: Floats) -> Floats:
    """The direction near `across` in which a flat roof fits the smallest rectangle."""
    corners = np.unique(np.round(skin.triangles.reshape(-1, 3) @ np.array([across, up]).T @ (1, 1j), 3))
    sides = (np.roll(skin.triangles, 1, axis=1) - skin.triangles).reshape(-1, 3) @ np.array([across, up]).T @ (1, 1j)
    turns = np.round((np.angle(sides) + np.pi / 4) % (np.pi / 2) - np.pi / 4, 4)
    distinct, which = np.unique(turns, return_inverse=True)
    turns = distinct[np.argsort(-np.bincount(which, np.abs(sides)), kind="stable")[:12]]
    turned = corners * np.exp(-1j * turns[:, None])
    turn = turns[np.argmin(np.round(np.ptp(turned.real, axis=1) * np.ptp(turned.imag, axis=1), 2))]
    return np.asarray(np.cos(turn) * across + np.sin(turn) * up)


def _could_run_along(skin: Skin, axis: Floats) -> bool:
    """Seen along its axis, a surface is a band no thicker than its relief."""
    edge_on = skin.triangles - dot(skin.triangles, axis)[..., None] * axis
    a, b, c = edge_on.swapaxes(0, 1)
    longest = np.max([length(b - a), length(c - b), length(a - c)], axis=0)
    thin = length(np.cross(b - a, c - a)) < RELIEF_M * longest + 1e-9
    return bool(skin.area_m2[thin].sum() > _MOSTLY * skin.area_m2.sum() > 2 * abs(skin.area_vectors.sum(axis=0) @ axis))


def _extruded(skin: Skin, axis: Floats) -> list[Chart]:
    axis = np.array([0.0, 0, 1]) if abs(axis[2]) > 0.9999 else axis * (1 if axis[2] >= 0 else -1)
    first = level_axis(axis[None])[0]
    section = np.array([first, np.cross(axis, first)])
    middle = skin.triangles.mean(axis=(0, 1))
    corners = (skin.triangles - middle) @ section.T
    sides = np.stack([corners, np.roll(corners, 1, axis=1)], axis=2)
    longest = sides[np.arange(len(sides)), length(sides[:, :, 1] - sides[:, :, 0]).argmax(axis=1)]
    charts = []
    for line in traced(longest, skin.normal @ section.T, section @ (skin.poleward - (0, 0, 1)), _MOST_STRIPS):
        run = run_m(line)
        bounds = run if len(run) > 2 else np.linspace(0, run[-1], 3)
        points = middle + along(line, bounds) @ section
        ahead = unit(np.diff(points, axis=0))
        origin, lengthwise, normal = points[:-1] - bounds[:-1, None] * ahead, 0 * ahead + axis, np.cross(ahead, axis)
        if not np.array_equal(line[0], line[-1]):
            bounds = np.concatenate([[-_OVERRUN_M], bounds[1:-1], [bounds[-1] + _OVERRUN_M]])
        bend = int(axis[2] < 0.7)
        axes = (-lengthwise, ahead, normal) if bend else (ahead, lengthwise, normal)
        charts.append(Chart(origin, np.stack(axes, axis=1), bounds, bend))
    return charts


def _fit(skin: Skin, charts: list[Chart]) -> bool:
    """Whether they hold most of the surface, and it keeps close to them."""
    held = 0.0
    for chart in charts:
        parts, strip = chart.flattened(skin.triangles, -_DEEPEST_M, _DEEPEST_M)
        count, heights = len(chart.origin), parts[..., 2]
        relief = highest(strip, heights.max(axis=1), count) - lowest(strip, heights.min(axis=1), count)
        area = length(np.cross(parts[:, 1] - parts[:, 0], parts[:, 2] - parts[:, 0])) / 2
        held += area[relief[strip] < RELIEF_M].sum()
    return bool(held > _MOSTLY * skin.area_m2.sum())
