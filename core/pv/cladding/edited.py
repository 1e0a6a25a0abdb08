"""Cladding as the user left it, after moving, stretching, copying or deleting pieces."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...geometry.frames import dot, length, level_axis, unit
from ...geometry.groups import sums
from ...geometry.polygons import Polygons
from ...phrases import counted
from ...steps import Steps, stage
from ...study import Study
from ..edited import carriers_steps, edited_steps
from ..placement import Placement
from ..settings import DesignSettings
from .choice import Cladding
from .cutting import box_middles
from .pieces import Pieces


def edited_cladding_steps(
    study: Study, centres: Floats, across: Floats, up: Floats, fillers: Polygons | None, settings: DesignSettings
) -> Steps[tuple[Placement, Pieces, list[str]]]:
    """The active pieces, each with the cells that fit it as it is drawn; the fillers; and notes."""
    stood, notes = yield from stage(edited_steps(study, centres, across, up, None), 0, 0.5)
    cladding = Cladding.of(
        Pieces.rectangles(stood.centre, stood.across, stood.up, stood.facade, stood.size_m),
        settings.finish,
        study.envelope.facade_surface,
    )
    parts = [cladding.pieces[np.setdiff1d(np.arange(len(stood)), cladding.able)]]
    if len(parts[0]):
        notes.append(f"Cells do not fit {counted(len(parts[0]), 'resized piece')}, now counted among the fillers.")
    if fillers:
        parts.append((yield from stage(_fillers_steps(study, fillers), 0.5, 1)))
    return cladding.placement, Pieces.joined(parts), notes


def _fillers_steps(study: Study, outlines: Polygons) -> Steps[Pieces]:
    """From outlines in space."""
    first = outlines.corners[outlines.start]
    spokes = outlines.corners - first[outlines.owner]
    normal = sums(outlines.owner, np.cross(spokes, outlines.sides), len(outlines))
    real, normal = length(normal) > 1e-6, unit(normal)
    facade = yield from carriers_steps(study, first + sums(outlines.owner, spokes, 0) / outlines.sizes[:, None], normal)
    along = study.facades.across[facade]
    lies_on = (facade >= 0) & (dot(normal, study.facades.normal[facade]) > 0.999)
    across = np.where(lies_on[:, None], unit(along - dot(along, normal)[:, None] * normal), level_axis(normal))
    up = np.cross(normal, across)
    flat = np.column_stack([dot(spokes, axis[outlines.owner]) for axis in (across, up)])
    middles = box_middles(Polygons(flat, outlines.sizes))
    pieces = Pieces(first, across, up, facade, outlines.sizes, flat - middles[outlines.owner])
    return replace(pieces, centre=pieces.in_space(middles, np.arange(len(pieces))))[real]
