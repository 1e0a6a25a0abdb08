"""Obstacles in the true-north frame, and what is asked of them: is a ray free, and what does it meet first."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..steps import Steps, stage
from .kernel import cells_wanted, crossings, dot
from .obstacles import Obstacles
from .plates import Plates, plates_steps
from .workers import in_parallel, slices

AT_GROUND_M = 0.05
NOTHING = -1  # in place of a plate: the ray leaves, to the sky if it rises
GROUND = -2  # the ground plane, near enough to the model to be shaded by it
SHADED_GROUND_HEIGHTS = 4  # further from the model than this many of its heights, the ground counts as open
CELLS_AT_ONCE = 200_000
POINT_VIEWS_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class Sight:
    """What each point meets along each line through the sky, followed the way that the point's normal faces."""

    points: Floats  # (3, n)
    normals: Floats  # (3, n)
    lines: Floats  # (lines, 3) pointing up
    surface: Ints  # (lines, n) a plate, GROUND or NOTHING
    distance: Floats  # (lines, n)
    passing: Floats | None  # (2 seasons, lines, n) the share that translucent bodies let through on the way

    def cosines(self, which: slice | Ints) -> Floats:
        """(lines, points): negative where the line is followed downwards."""
        return dot(self.lines, self.normals[:, which])


@dataclass(frozen=True, eq=False)
class Scene:
    opaque: Plates
    reflectance: Floats  # (opaque plates,)
    translucent: Plates
    body: Ints  # (translucent plates,)
    transmittance: Floats  # (bodies, 2 seasons)
    ground_z: float
    albedo: float
    shaded_ground: Floats  # (2: low high, 2: x y)

    def passing_steps(self, points: Floats, directions: Floats, wanted: Bools, season: Ints) -> Steps[Bools | Floats]:
        """(directions, n): whether each wanted ray is free or, among translucent bodies, the share that passes."""
        passing = wanted.astype(np.float32 if len(self.translucent) else bool)

        def cast(part: slice) -> None:
            for ray, _, _ in crossings(self.opaque, points, directions[part], wanted[part]):
                passing[part].ravel()[ray] = 0
            if len(self.translucent):
                shares = self._through_bodies(points, directions[part], passing[part] > 0)
                passing[part] *= shares[season[part], np.arange(shares.shape[1])]

        yield from in_parallel(cast, self._batches(wanted.shape, np.count_nonzero(wanted)))
        return passing

    def sight_steps(self, points: Floats, normals: Floats, lines: Floats) -> Steps[Sight]:
        shape = len(lines), points.shape[1]
        surface, distance = np.empty(shape, np.int32), np.empty(shape, np.float32)
        passing = np.empty((2, *shape), np.float32) if len(self.translucent) else None

        def cast(part: slice) -> None:
            falling = dot(lines[part], normals) <= 0
            wanted = np.ones_like(falling)
            # Positive floats order as their bits do, so one minimum finds the distance and its plate.
            nearest = np.full(falling.size, _packed(np.array([np.inf], np.float32), np.array([NOTHING]))[0])
            for ray, plate, length in crossings(self.opaque, points, lines[part], wanted, falling):
                np.minimum.at(nearest, ray, _packed(length, plate))
            surface[part] = nearest.astype(np.int32).reshape(falling.shape)
            distance[part] = (nearest >> 32).astype(np.int32).view(np.float32).reshape(falling.shape)
            self._meet_ground(points, lines[part], falling, surface[part], distance[part])
            if passing is not None:
                passing[:, part] = self._through_bodies(points, lines[part], wanted, falling, distance[part])

        yield from in_parallel(cast, self._batches(shape, surface.size))
        return Sight(points, normals, lines, surface, distance, passing)

    def _batches(self, shape: tuple[int, ...], rays: int) -> list[slice]:
        directions, points = shape
        cells = cells_wanted(rays // max(directions, 1), len(self.opaque) + len(self.translucent))
        return slices(directions, min(CELLS_AT_ONCE // cells, POINT_VIEWS_AT_ONCE // max(points, 1)))

    def _meet_ground(self, points: Floats, lines: Floats, falling: Bools, surface: Ints, distance: Floats) -> None:
        # For a point at or under the ground's level, the ground is right below it.
        length = np.maximum(points[2] - self.ground_z, 0.002) / lines[:, 2:]
        grounded = falling & (distance >= length)
        beyond = np.flatnonzero(grounded & (surface >= 0))
        # Modelled ground replaces the plane even where it lies lower; buried walls do not.
        grounded.ravel()[beyond] = np.abs(self.opaque.normal[2].take(surface.take(beyond))) < 0.5
        shaded = grounded.copy()
        for axis, (low, high) in enumerate(self.shaded_ground.T):
            place = points[axis] - length * lines[:, axis, None]
            shaded &= (place > low) & (place < high)
        np.copyto(distance, length, where=grounded)
        np.copyto(surface, NOTHING, where=grounded)
        np.copyto(surface, GROUND, where=shaded)

    def _through_bodies(
        self, points: Floats, directions: Floats, wanted: Bools, back: Bools | None = None, until: Floats | None = None
    ) -> Floats:
        bodies = len(self.transmittance)
        met = [np.zeros(0, np.int64)]
        for ray, plate, length in crossings(self.translucent, points, directions, wanted, back):
            crossing = ray * bodies + self.body.take(plate)
            met.append(crossing if until is None else crossing[length < until.take(ray)])
        ray, body = np.divmod(np.unique(np.concatenate(met)), bodies)
        shares = np.ones((2, wanted.size), np.float32)
        for season in range(2):
            np.multiply.at(shares[season], ray, self.transmittance[body, season])
        return shares.reshape(2, *wanted.shape)


def _packed(length: Floats, plate: Ints) -> Ints:
    return np.asarray(length.view(np.int32).astype(np.int64) << 32 | plate & 0xFFFFFFFF)


def scene_steps(obstacles: Obstacles, ground_z: float, albedo: float, reflectance: float) -> Steps[Scene]:
    """Triangles with no reflectance of their own take `albedo` if they lie at ground level, or else `reflectance`."""
    triangles = obstacles.triangles
    is_ground = (np.abs(triangles[..., 2] - ground_z) < AT_GROUND_M).all(axis=1)
    usual = np.where(is_ground, albedo, reflectance)
    reflectances = np.where(np.isnan(obstacles.reflectance), usual, obstacles.reflectance).astype(np.float32)
    lets_through = obstacles.transmittance.any(axis=1)[obstacles.body]
    opaque = yield from stage(plates_steps(triangles, np.flatnonzero(~lets_through), reflectances), 0, 0.8)
    translucent = yield from stage(plates_steps(triangles, np.flatnonzero(lets_through), obstacles.body * 1.0), 0.8, 1)

    centre = np.hstack([opaque.bundle_centre, translucent.bundle_centre])
    half_size = np.hstack([opaque.bundle_half_size, translucent.bundle_half_size])
    low, high = (centre - half_size).min(1, initial=np.inf), (centre + half_size).max(1, initial=-np.inf)
    margin = SHADED_GROUND_HEIGHTS * max(high[2] - ground_z, 0)
    return Scene(
        opaque,
        reflectances[opaque.triangle],
        translucent,
        obstacles.body[translucent.triangle],
        obstacles.transmittance.astype(np.float32),
        float(ground_z),
        albedo,
        np.array([low[:2] - margin, high[:2] + margin], np.float32),
    )
