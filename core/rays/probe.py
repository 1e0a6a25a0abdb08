"""Questions about a set of solid triangles that a few rays answer, in the model's own coordinates."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.frames import unit
from ..geometry.groups import row_numbers
from ..steps import Steps, stage
from .directions import ZENITH, dome_lines, ray_directions
from .kernel import crossings, dot
from .obstacles import Obstacles
from .scene import Scene, scene_steps
from .tiles import by_tile
from .workers import in_parallel, slices

DOWN = np.array([0.0, 0, -1])
# Four steep lines, of which nearly every point in the open sees one, then ever more of the dome's.
_FIRST_LINES = ray_directions(np.array([(0.9, 0.4, 2), (-0.4, 0.9, 2), (-0.9, -0.4, 2), (0.4, -0.9, 2)]))
_ROUNDS = (dome_lines(5), dome_lines(13))
_LOOKOUT = 0.8  # the share of a stopped ray after which it is asked whether the sky is overhead
_SHORTEST_LOOKOUT_M = 0.2
_AIMS = 40  # a ray's own direction is rounded to one part in this many
_POINTS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class Probe:
    scene: Scene
    centre: Floats
    top_m: float

    @classmethod
    def of_steps(cls, triangles: Floats, ground_z: float, centre: Floats | None = None) -> Steps["Probe"]:
        """Rays are exact to a few parts in ten million of their distance from `centre`."""
        if centre is None:
            centre = np.median(triangles[:, 0], axis=0) if len(triangles) else np.zeros(3)
        scene = yield from scene_steps(Obstacles.opaque(triangles - centre), ground_z - centre[2], 0, 0)
        return cls(scene, centre, float(triangles[..., 2].max(initial=ground_z)) + 1)

    def with_ground(self, ground_z: float) -> "Probe":
        return replace(self, scene=replace(self.scene, ground_z=ground_z - float(self.centre[2])))

    def openness_steps(self, points: Floats, normals: Floats, rays: int = 48) -> Steps[Floats]:
        """For each point, the share of its rays that reach the sky, or ground under the sky. 0 is enclosed."""

        def probe(points: Floats, normals: Floats) -> Steps[Floats]:
            return np.asarray((yield from self._get_out_steps(points, normals, dome_lines(rays), True)).mean(0))

        openness = np.zeros(len(points))
        yield from by_tile(probe, openness.__setitem__, *self._placed(points, normals))
        return openness

    def outdoors_steps(self, points: Floats, normals: Floats, rounds: int | Ints) -> Steps[Ints]:
        """The round, from 1, in which a ray of each point first gets under the open sky; 0 if none does.

        The first round is one ray, the second five and the third thirteen. `rounds` is the most for each point.
        """

        def probe(points: Floats, normals: Floats, rounds: Floats) -> Steps[Ints]:
            cosines = dot(_FIRST_LINES, normals)
            wanted = (cosines == cosines.max(0)) & (cosines > 0)
            out: Ints = (yield from stage(self._free_steps(points, _FIRST_LINES, wanted), 0, 0.1)).sum(0).clip(0, 1)
            for number, lines in enumerate(_ROUNDS):
                left = np.flatnonzero((out == 0) & (rounds >= number + 2))
                steps = self._get_out_steps(points[:, left], normals[:, left], lines, False)
                out[left] = (yield from stage(steps, 0.1 + 0.45 * number, 0.55 + 0.45 * number)).any(0) * (number + 2)
            return out

        outdoors = np.zeros(len(points), np.int64)
        yield from by_tile(probe, outdoors.__setitem__, *self._placed(points, normals), outdoors + 1.0 * rounds)
        return outdoors

    def top_steps(self, points: Floats) -> Steps[Floats]:
        """The level of the highest surface over or under each point; NaN where there is none."""
        above = np.column_stack([points[:, :2], np.full(len(points), self.top_m)])
        distance, _ = yield from self.cast_steps(above, DOWN)
        return np.where(np.isfinite(distance), self.top_m - distance, np.nan)

    def cast_steps(self, points: Floats, directions: Floats) -> Steps[tuple[Floats, Ints]]:
        """How far each point's own ray gets and which triangle stops it: infinity and -1 if none does.

        Directions are rounded to about a degree, so that rays can share them.
        """
        rounded = np.broadcast_to(np.rint(unit(directions) * _AIMS).astype(np.int64), points.shape)
        aim = row_numbers(rounded)
        order = np.argsort(aim, kind="stable")
        distance, triangle = np.full(len(points), np.inf), np.full(len(points), -1)

        def cast(rays: Ints) -> None:
            aims, first = np.unique(aim[rays], return_index=True)
            local = np.ascontiguousarray((points[rays] - self.centre).T, np.float32)
            lines, wanted = ray_directions(rounded[rays[first]] * 1.0), aim[rays] == aims[:, None]
            for ray, plate, length in crossings(self.scene.opaque, local, lines, wanted):
                point = rays[ray % len(rays)]
                np.minimum.at(distance, point, length.astype(float))
                nearest = distance[point] == length
                triangle[point[nearest]] = self.scene.opaque.triangle[plate[nearest]]

        groups = np.split(order, np.flatnonzero(np.diff(aim[order] // 16)) + 1)
        yield from in_parallel(cast, [rays[part] for rays in groups for part in slices(len(rays), _POINTS_AT_ONCE)])
        return distance, triangle

    def _placed(self, points: Floats, normals: Floats) -> tuple[Floats, Floats]:
        local = points - self.centre
        local += normals * (0.001 + 5e-7 * np.abs(local).sum(axis=1, keepdims=True))
        return np.ascontiguousarray(local.T, np.float32), np.ascontiguousarray(normals.T, np.float32)

    def _free_steps(self, points: Floats, lines: Floats, wanted: Bools) -> Steps[Bools]:
        return np.asarray((yield from self.scene.passing_steps(points, lines, wanted, np.zeros(len(lines), int))), bool)

    def _get_out_steps(self, points: Floats, normals: Floats, lines: Floats, by_ground: bool) -> Steps[Bools]:
        """(lines, points): whether each ray leaves, or comes under the sky: only falling ones, if `by_ground`."""
        if not points.shape[1]:
            return np.zeros((len(lines), 0), bool)
        sight = yield from stage(self.scene.sight_steps(points, normals, lines), 0, 0.7)
        out, falling = np.isinf(sight.distance), sight.cosines(slice(None)) <= 0
        line, point = np.nonzero(~out & (falling if by_ground else falling | (sight.distance > _SHORTEST_LOOKOUT_M)))
        run = np.where(falling[line, point], np.float32(-_LOOKOUT), np.float32(_LOOKOUT)) * sight.distance[line, point]
        places = points[:, point] + lines.T[:, line] * run

        def look_up(part: slice) -> None:
            free = np.ones((1, part.stop - part.start), bool)
            for ray, _, _ in crossings(self.scene.opaque, places[:, part], ZENITH, free.copy()):
                free[0, ray] = False
            out[line[part], point[part]] = free[0]

        yield from stage(in_parallel(look_up, slices(len(line), _POINTS_AT_ONCE)), 0.7, 1)
        return out
