"""Reflected light on sensors: traced from as few as will do, and most finely where there is little other light."""

from functools import partial

import numpy as np

from ..arrays import Floats, Ints
from ..rays.clusters import Sensors
from ..rays.kernel import pick
from ..rays.nearness import nearness_steps
from ..rays.tiles import by_tile
from ..steps import Steps, stage
from .quality import BRIGHT, DIM
from .reflection import Transport
from .sharing import LATTICES, Sharing, sharing_steps

# The widest lattice that a sensor may take from, in distances to the nearest large thing. Under 1 / sqrt(2), no wall
# can stand between the sensor and a node.
REACH, DIM_REACH = 2.0, 0.7
MOST_SPACING_M = 4  # scattered sensors may stand among things much smaller than their spacing


def reflected_steps(
    transport: Transport,
    sensors: Sensors,
    which: Ints,
    outlook: Floats,
    brightness: Ints,
    into: list[Floats],
) -> Steps[None]:
    """Fills the rows `which` of the arrays `into`, whose columns are together those of the transport's factors.

    `outlook` and `brightness` are of those sensors only.
    """
    points, normals = pick(sensors.points, which, axis=1), pick(sensors.normals, which, axis=1)
    sharing, quality = Sharing.none(len(which)), transport.plan.quality
    spacing_m = sensors.spacing_m if quality.shared_within else 0
    if quality.shared_within:
        dim = brightness == DIM
        reach = np.where(dim, DIM_REACH, REACH)
        widest_m = 1.01 * LATTICES[0] * spacing_m / REACH
        clear_m = yield from stage(nearness_steps(transport.scene, sensors, which, widest_m), 0, 0.05)
        within = quality.shared_within * np.where(brightness == BRIGHT, 2, 1)
        choosing = sharing_steps(points, normals, outlook, dim, clear_m * reach, spacing_m, within)
        sharing = yield from stage(choosing, 0.05, 0.1)
    some = sharing.traced
    traced = np.zeros((len(some), sum(array.shape[1] for array in into)), np.float32)
    trace = partial(transport.reflected_steps, spacing_m=min(spacing_m, MOST_SPACING_M))
    tracing = by_tile(trace, traced.__setitem__, points[:, some], normals[:, some], brightness[some])
    yield from stage(tracing, 0.1, 0.95)
    yield from stage(sharing.spread_steps(traced, into, which), 0.95, 1)
