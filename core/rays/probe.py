"""Telling points in the open air from enclosed ones."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..settings import AnalysisSettings
from ..steps import Steps, stage
from .directions import ZENITH, dome_lines
from .landings import Surfaces, landings, surfaces_of
from .obstacles import Obstacles
from .placing import placed_steps
from .scene import NOTHING, Scene, Sight
from .tiles import by_tile
from .workers import slices

PROBE_LINES = 48
LOOKOUT_DIRECTIONS = 16


def openness_steps(points: Floats, normals: Floats, triangles: Floats, ground_z: float) -> Steps[Floats]:
    """For each point, the share of a few rays that reach the sky or ground that is open to it. 0 is enclosed."""
    placing = placed_steps(points, normals, Obstacles.opaque(triangles), AnalysisSettings(ground_z=ground_z))
    scene, points, normals = yield from stage(placing, 0, 0.1)
    surfaces = surfaces_of(scene)

    def probe(points: Floats, normals: Floats) -> Steps[Floats]:
        sight = yield from stage(scene.sight_steps(points, normals, dome_lines(PROBE_LINES)), 0, 0.8)
        leaves = sight.surface == NOTHING
        level = np.abs(surfaces.normal[2].take(sight.surface)) > 0.5
        line, point = np.nonzero(~leaves & level & (sight.cosines(slice(None)) <= 0))
        leaves[line, point] = yield from stage(_sky_from(scene, surfaces, sight, line, point, ZENITH), 0.8, 1)
        return np.asarray(leaves.mean(0))

    openness = np.zeros(points.shape[1])
    yield from stage(by_tile(probe, openness.__setitem__, points, normals), 0.1, 1)
    return openness


def reached_steps(scene: Scene, surfaces: Surfaces, sight: Sight) -> Steps[Bools]:
    """Whether daylight reaches each point: it sees out of the model, or sees a place that sees the sky."""
    reached: Bools = (sight.surface == NOTHING).any(0)
    lookouts = dome_lines(LOOKOUT_DIRECTIONS)
    # Most blind points are soffits, which the first round settles.
    for lines in (np.arange(0, len(sight.lines), 8), np.arange(1, len(sight.lines), 2)):
        blind = np.flatnonzero(~reached)
        line, point = np.tile(lines, len(blind)), np.repeat(blind, len(lines))
        reached[point[(yield from stage(_sky_from(scene, surfaces, sight, line, point, lookouts), 0, 0))]] = True
    return reached


def _sky_from(
    scene: Scene, surfaces: Surfaces, sight: Sight, line: Ints, point: Ints, directions: Floats
) -> Steps[Bools]:
    """Whether the sky shows from where each ray lands, in one of `directions`, taken in turn."""
    shows = np.zeros(len(line), bool)
    for part in slices(len(line), 200_000):
        places, _ = landings(sight, surfaces, line[part], point[part])
        turn = np.arange(places.shape[1]) % len(directions) == np.arange(len(directions))[:, None]
        casting = scene.passing_steps(places, directions, turn, np.zeros(len(directions), np.int64))
        shows[part] = (yield from stage(casting, part.start / len(line), part.stop / len(line))).any(0)
    return shows
