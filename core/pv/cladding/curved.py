"""Flat pieces on a curved, warped, tiled or corrugated surface whose facets are too small to be clad one by one."""

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...geometry.frames import length
from ...geometry.groups import sums
from ...steps import Steps
from ...study import Study
from ..layout.clearance import Clearance
from ..layout.curved import curved_surfaces
from ..layout.curved.chart import Chart, charts_steps
from ..layout.curved.rings import rings_steps
from ..layout.curved.skin import Skin
from ..layout.curved.unrolled import Unrolled
from ..modules import Module
from ..settings import ArraySettings
from .cutting import box_middles
from .division import division_steps, free_region
from .finishes import THICKNESS_M
from .joints import Wish
from .pieces import Pieces

_WIDE_FACET_M, _MOSTLY = 0.55, 0.85
_MOST_TURN = np.radians(16)  # from one piece to the next, so that the curve still reads
_NARROWEST_M = 0.4
_WIDER_JOINTS_M = (0, 0.01, 0.03, 0.08, 0.2)


def fine_surfaces(study: Study, settings: ArraySettings, facet_width_m: Floats, fits: Bools) -> list[Ints]:
    """The facets of each surface that is to be clad as one. `fits` tells the facades that could be clad alone."""
    facades = study.facades
    # The halves of a warped face are triangles, and would take raked pieces along their fold.
    wide = fits & (facet_width_m >= _WIDE_FACET_M) & (np.diff(facades.edge_start) > 3)
    surfaces = curved_surfaces(study, settings)
    return [each for each in surfaces if facades.area_m2[each] @ wide[each] < _MOSTLY * facades.area_m2[each].sum()]


def curved_pieces_steps(study: Study, facets: Ints, settings: ArraySettings, clearance: Clearance) -> Steps[Pieces]:
    """Whole rectangles only. They claim their room in `clearance`."""
    short, long = sorted((settings.piece_width_m, settings.piece_height_m))
    sized = Module(name="Piece", length_m=long, width_m=short, depth_m=THICKNESS_M, power_w=1)
    way = "portrait" if settings.piece_width_m == short else "landscape"
    as_stock = {"module": sized, "wall_module": None, "gap_m": settings.joint_m, "orientation": way}
    skin, parts = Skin.of(study, facets, settings.model_copy(update=as_stock)), []
    charts = yield from charts_steps(skin)
    for chart in charts:
        parts.append((yield from _unrolled_steps(Unrolled(skin, chart, clearance), settings)))
    if not charts:
        rings = yield from rings_steps(skin, clearance)
        parts.append(Pieces.rectangles(rings.centre, rings.across, rings.up, rings.facade, rings.size_m))
    pieces = Pieces.joined(parts)
    if len(pieces):
        clearance.add(pieces.triangles()[0])
    return pieces


def _unrolled_steps(sheet: Unrolled, settings: ArraySettings) -> Steps[Pieces]:
    reach, size = settings.standoff_m + THICKNESS_M, [settings.piece_width_m, settings.piece_height_m]
    region, bend = free_region(sheet.room_for(reach)), sheet.chart.bend
    size[bend] = min(size[bend], max(_radius_m(sheet.chart) * _MOST_TURN, _NARROWEST_M))
    best = Pieces.joined([])
    # In a hollow, pieces that stand clear of the surface crowd each other.
    for wider in _WIDER_JOINTS_M if len(region) else ():
        (shapes,) = yield from division_steps([region], Wish(size[0], size[1], settings.joint_m + wider))
        middles = box_middles(shapes)
        sizes = 2 * np.abs(shapes.corners[shapes.start] - middles)
        square = (shapes.sizes == 4) & (np.abs(shapes.area - sizes.prod(axis=1)) < 1e-6)
        seats, facade, _ = yield from sheet.seated_steps((middles - sizes / 2)[square], sizes[square], reach)
        across, up, normal = seats.axes.swapaxes(0, 1)
        pieces = Pieces.rectangles(seats.middle + reach * normal, across, up, facade, seats.size_m)
        best = max(best, pieces, key=lambda tried: tried.area_m2.sum())
        if not sheet.crowded:
            break
    return best


def _radius_m(chart: Chart) -> float:
    """Where it bends most, over about a metre."""
    turns = length(np.diff(chart.axes[:, 2], axis=0))
    per_metre = sums((chart.bounds[1:-1] - chart.bounds[0]).astype(np.int64), turns, 1) if len(turns) else np.zeros(1)
    return 1 / max(float(np.percentile(per_metre, 75)), 1e-6)
