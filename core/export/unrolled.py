"""A curved surface and its pieces, laid flat for a drawing."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.frames import level_axis, unit
from ..geometry.groups import highest, lowest
from ..geometry.polygons import Polygons
from ..pv.cladding.pieces import Pieces
from ..pv.layout.curved.chart import Chart, charts_steps
from ..pv.layout.curved.relief import Relief
from ..pv.layout.curved.skin import Skin
from ..pv.settings import ArraySettings
from ..steps import Steps
from ..study import Study

_DEPTH_M = 0.5


@dataclass(frozen=True, eq=False)
class Stretch:
    pieces: Ints
    shapes: Polygons
    edges: Floats
    level_m: float | None
    how: str


def stretches_steps(study: Study, facets: Ints, pieces: Pieces) -> Steps[list[Stretch]]:
    """One for each part of the surface that unrolls. A surface that does not, such as a dome, is projected."""
    skin = Skin.of(study, facets, ArraySettings())
    charts, how = (yield from charts_steps(skin)), "Unrolled at the face of the panels"
    if not charts:
        mean = skin.area_vectors.sum(axis=0)
        normal = unit(mean) if np.linalg.norm(mean) > 0.2 * skin.area_m2.sum() else np.array([0.0, 0, 1])
        across = level_axis(normal[None])[0]
        charts = [Chart.plane(skin.triangles.mean(axis=(0, 1)), np.array([across, np.cross(normal, across), normal]))]
    middles = np.array([chart.flat(pieces.centre) for chart in charts])
    apart = [
        np.linalg.norm(c.to_world(m[:, :2])[0] - pieces.centre, axis=1) for c, m in zip(charts, middles, strict=True)
    ]
    stretches, nearest = [], np.argmin(apart, axis=0)
    for number in np.unique(nearest):
        chart, own = charts[number], np.flatnonzero(nearest == number)
        depth = 1e6 if chart.is_plane else _DEPTH_M
        edges = Relief(chart.flattened(skin.triangles, -depth, depth)[0]).outline
        corners, stretch = _laid(chart, pieces[own], middles[number, own, :2])
        level = float(chart.origin[0, 2]) if chart.axes[:, 1, 2].min() > 0.9998 else None
        shapes = Polygons(corners, pieces.corner_count[own])
        edges = edges * stretch if len(edges) else np.stack([corners, corners[shapes.following]], axis=1)
        stretches.append(Stretch(own, shapes, edges, level, "Projected" if chart.is_plane else how))
    return stretches


def _laid(chart: Chart, pieces: Pieces, middles: Floats) -> tuple[Floats, Floats]:
    """The pieces' corners, and by how much the chart is stretched so that they keep their true size."""
    owner, axes = pieces.shapes.owner, chart.to_world(middles)[1]
    if chart.is_plane:
        return chart.flat(pieces.outlines)[:, :2], np.ones(2)
    # A piece may be turned on the chart, and one in a tilted row is seen foreshortened.
    own = np.stack([pieces.across, pieces.up], axis=1) @ axes[:, :2].swapaxes(1, 2)
    own = np.where(np.abs(own) > 0.97, np.sign(own), own)
    spokes = np.einsum("ci,cij->cj", pieces.corners, own[owner])
    seen = np.stack([chart.flat(pieces.outlines)[:, chart.bend], spokes[:, chart.bend]], axis=1)
    on_chart, true = (highest(owner, seen, len(pieces)) - lowest(owner, seen, len(pieces))).T
    stretch = np.ones(2)
    stretch[chart.bend] = np.clip(np.median(true / np.maximum(on_chart, 1e-6)), 0.5, 2)
    return middles[owner] * stretch + spokes, stretch
