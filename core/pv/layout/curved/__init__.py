"""Flat modules on curved, warped, tiled and corrugated surfaces.

A surface that can be unrolled is laid out like a flat one. Any other, such as a dome, takes level rings.
"""

import numpy as np

from ....arrays import Ints
from ....geometry.groups import sums
from ....steps import Steps
from ....study import Study
from ...placement import Placement
from ...settings import ArraySettings
from ..clearance import Clearance
from ..sheet import Arrange
from ..usable import MAX_ON_A_FACADE, allowed_facades
from .chart import charts_steps
from .rings import rings_steps
from .seats import evenest
from .skin import Skin
from .unrolled import Unrolled

_LARGE_M, _LARGE_SHARE = 3, 0.1  # a facet this wide, and this much of its surface, is a roof or wall of its own
_WIDER_GAPS_M = (0, 0.02, 0.05, 0.12, 0.3)


def curved_surfaces(study: Study, settings: ArraySettings) -> list[Ints]:
    """The facets of each surface that may take panels. The densest layout leaves large flat facets to themselves."""
    facades, surface = study.facades, study.envelope.facade_surface
    if settings.layout == "densest":
        width = (facades.bounds[1] - facades.bounds[0]).min(axis=1)
        share = facades.area_m2 / sums(surface + 1, facades.area_m2, 0)[surface + 1]
        is_triangle = np.diff(facades.edge_start) <= 3  # as half of a warped face is
        surface = np.where((width > _LARGE_M) & (share > _LARGE_SHARE) & ~is_triangle, -1, surface)
    least_m2 = min(module.area_m2 for module in (settings.module, settings.wall_module) if module)
    area = sums(surface + 1, facades.area_m2 * allowed_facades(study, settings), 0)
    worthwhile = (area > 0.5 * least_m2) & (area < MAX_ON_A_FACADE * least_m2) & (np.bincount(surface + 1) > 1)
    return [np.flatnonzero(surface == number) for number in np.flatnonzero(worthwhile[1:])]


def curved_steps(
    study: Study, facets: Ints, settings: ArraySettings, clearance: Clearance, arrange: Arrange
) -> Steps[list[Placement]]:
    skin, clearance, parts = Skin.of(study, facets, settings), clearance.copy(), []
    charts = yield from charts_steps(skin)
    for chart in charts:
        sheet, tried = Unrolled(skin, chart, clearance), []
        # In a hollow, panels that stand clear of the surface crowd each other.
        for wider in _WIDER_GAPS_M:
            sheet.wider_m, sheet.crowded = wider, False
            tried.append((yield from arrange([sheet])))
            if not sheet.crowded:
                break
        best = evenest(tried)
        clearance.add_panels(best, settings)
        parts.append(best)
    return parts if charts else [(yield from rings_steps(skin, clearance))]
