"""What the free directions say of the sky that each sensor sees."""

import numpy as np

from ..arrays import Floats, Ints
from ..rays.kernel import dot
from ..rays.keys import distinct_normals
from ..rays.workers import in_parallel, slices
from ..settings import Horizon
from ..steps import Steps
from .plan import SKY, Plan
from .sky import BAND_HEIGHT, DIFFUSE_SOURCES, behind_terrain, diffuse_factors
from .sun_view import SunView


def sky_factors_steps(
    plan: Plan, horizon: Horizon | None, view: SunView, normals: Floats, which: Ints
) -> Steps[tuple[Floats, Floats]]:
    """Result.sky_factors of the chosen sensors, and their outlook: the sum of their free lines through the sky.

    The outlook is scaled so that an open roof's is (0, 0, 1).
    """
    seasons = plan.seasons
    in_band = np.maximum(1 - plan.directions[:, 2] / np.float32(BAND_HEIGHT), 0)
    lines = [(plan.kind == SKY) & (plan.season == season) for season in range(seasons)]
    towards = np.hstack([plan.directions, plan.directions * in_band[:, None]])
    towards *= ~behind_terrain(plan.directions, horizon)[:, None]
    factors, outlook = (
        np.empty((len(which), seasons, DIFFUSE_SOURCES), np.float32),
        np.empty((len(which), 3), np.float32),
    )

    def gather(part: slice) -> None:
        facing = normals[which[part]]
        planes, plane = distinct_normals(facing)
        cosine = np.maximum(dot(plan.directions[lines[0]], np.ascontiguousarray(planes.T)), 0)
        # As shares of what an open plane sees, which then gets its exact view however few the lines.
        in_the_open = np.stack([cosine.sum(0), np.einsum("d,dn->n", in_band[lines[0]], cosine)])[:, plane]
        for season in reversed(range(seasons)):
            seen = view.direction_sums(towards * lines[season][:, None], which[part]).reshape(-1, 2, 3)
            dome, band = np.clip(np.einsum("nkx,nx->kn", seen, facing) / np.maximum(in_the_open, 1e-6), 0, 1)
            factors[part, season] = diffuse_factors(facing[:, 2], dome, band, np.zeros(len(dome)))
        outlook[part] = seen[:, 0] * (2 / plan.quality.sky_lines)

    yield from in_parallel(gather, slices(len(which), 16_000 // seasons**3))
    return factors.reshape(len(which), seasons * DIFFUSE_SOURCES), outlook
