"""Which sensors daylight can reach at all."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..rays.directions import dome_lines
from ..rays.landings import Surfaces, landings
from ..rays.scene import NOTHING, Scene, Sight
from ..rays.workers import slices
from ..steps import Steps, stage

LOOKOUT_DIRECTIONS = 16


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
