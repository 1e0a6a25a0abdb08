"""A design's facades laid flat at their true size, with the pieces on them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.frames import FLAT_DEG, turn
from ..geometry.groups import row_numbers, sums
from ..geometry.kinds import Kind
from ..geometry.polygons import Polygons
from ..pv.cladding.pieces import Pieces
from ..pv.layout.usable import sunniest_first
from ..steps import Steps, stage
from ..study import Study
from .unrolled import stretches_steps

_PARALLEL_COS = np.cos(np.radians(0.5))
_OPENING_M = 0.7  # an opening this near a facade's plane is drawn on it
_NAMES = 2


@dataclass(frozen=True, eq=False)
class Elevation:
    name: str
    view: str  # which way it faces, or how it was laid flat
    pieces: Ints
    shapes: Polygons  # of those pieces
    edges: Floats  # (n, 2, 2) of the facades
    openings: Floats  # (n, 2, 2)
    level_m: float | None  # the model's z at y = 0, on an upright wall
    north: Floats | None  # (2,) on a plan


def elevations_steps(study: Study, pieces: Pieces) -> Steps[list[Elevation]]:
    """Parallel facades of a building share a drawing unless one would hide another."""
    facades, envelope = study.facades, study.envelope
    carriers, owner = np.unique(pieces.facade, return_inverse=True)
    order = np.argsort(-sums(owner, pieces.area_m2, 0).round(3), kind="stable")
    left = [facade for facade in carriers[order].tolist() if facade >= 0]
    openings, drawings, total = _opening_edges(study), [], len(left)
    surface = np.append(envelope.facade_surface, -1)
    for number in np.unique(surface[carriers][surface[carriers] >= 0]):
        own, facets = np.flatnonzero(surface[pieces.facade] == number), np.flatnonzero(surface == number)
        name = _name(study, sunniest_first(study, np.unique(envelope.facade_lead[pieces.facade[own]])).tolist())
        for each in (yield from stage(stretches_steps(study, facets, pieces[own]), 0, 0)):
            drawings.append(
                Elevation(name, each.how, own[each.pieces], each.shapes, each.edges, each.edges[:0], each.level_m, None)
            )
    left = [facade for facade in left if surface[facade] < 0]
    while left:
        lead, rest = left[0], np.array(left)
        alike = rest[
            (facades.normal[rest] @ facades.normal[lead] > _PARALLEL_COS)
            & (np.abs(facades.across[rest] @ facades.across[lead]) > _PARALLEL_COS)
        ]
        group = _side_by_side(study, alike[envelope.facade_building[alike] == envelope.facade_building[lead]].tolist())
        drawings.append(_flat(study, pieces, group, openings))
        left = [facade for facade in left if facade not in group]
        yield 1 - len(left) / total
    return drawings


def _name(study: Study, facades: list[int]) -> str:
    listed = facades if len(facades) <= _NAMES else facades[:1]
    more = f" and {len(facades) - 1:,} more" * (len(listed) < len(facades))
    return ", ".join(study.facade_names[facade] for facade in listed) + more


def _seen(study: Study, lead: int, points: Floats) -> Floats:
    facades = study.facades
    return np.asarray((points - facades.origin[lead]) @ np.array([facades.across[lead], facades.up[lead]]).T)


def _edges(study: Study, lead: int, facade: int) -> Floats:
    return _seen(study, lead, study.facades.to_world(facade, study.facades.outline(facade)))


def _side_by_side(study: Study, parallel: list[int]) -> list[int]:
    group, boxes = [], np.zeros((0, 2, 2))
    for facade in parallel:
        edges = _edges(study, parallel[0], facade)
        box = np.array([edges.min(axis=(0, 1)), edges.max(axis=(0, 1))])
        if not (np.minimum(boxes[:, 1], box[1]) - np.maximum(boxes[:, 0], box[0]) > 0.02).all(axis=1).any():
            group.append(facade)
            boxes = np.concatenate([boxes, box[None]])
    return group


def _flat(study: Study, pieces: Pieces, group: list[int], openings: tuple[Floats, Floats]) -> Elevation:
    facades, lead = study.facades, group[0]
    own = np.flatnonzero(np.isin(pieces.facade, group))
    shapes = Polygons(_seen(study, lead, pieces[own].outlines), pieces.corner_count[own])
    edges = np.concatenate([_edges(study, lead, facade) for facade in group])
    normal = facades.normal[lead]
    lines = openings[0][np.abs(openings[1] @ normal) > 0.95]
    near = np.abs((lines[:, 0] @ normal)[:, None] - np.unique(facades.origin[group] @ normal)) < _OPENING_M
    lines = _seen(study, lead, lines[near.any(axis=1)])
    inside = ((lines >= edges.min(axis=(0, 1)) - 0.01) & (lines <= edges.max(axis=(0, 1)) + 0.01)).all(axis=(1, 2))
    azimuth, tilt = facades.azimuth_deg[lead], facades.tilt_deg[lead]
    view = "Plan" if tilt <= FLAT_DEG else f"Azimuth {azimuth:.0f}°, tilt {tilt:.0f}°"
    level = float(facades.origin[lead, 2]) if abs(facades.tilt_deg[lead] - 90) < 0.5 else None
    north = _seen(study, lead, facades.origin[lead] + turn(np.array([0.0, 1, 0]), study.settings.north_deg))
    return Elevation(
        _name(study, group),
        view,
        own,
        shapes,
        edges,
        lines[inside],
        level,
        north if facades.tilt_deg[lead] <= FLAT_DEG else None,
    )


def _opening_edges(study: Study) -> tuple[Floats, Floats]:
    """(n, 2, 3) around the flat parts of windows and doors, and the normal of each part."""
    model, envelope = study.model, study.envelope
    shown = (envelope.face_kind == Kind.OPENING)[model.triangle_face] & envelope.triangle_shows
    corners = model.vertices[model.triangles[shown]]
    edges = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2, 3)
    normals = model.face_normal[model.triangle_face[shown]].repeat(3, axis=0)
    ends = np.column_stack([edges.sum(axis=1), np.abs(edges[:, 1] - edges[:, 0])])
    twins = row_numbers(np.column_stack([ends.round(4), normals.round(2)]))
    alone = np.bincount(twins)[twins] == 1
    return edges[alone], normals[alone]
