"""Every piece of cladding on a model."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...geometry.groups import highest, lowest
from ...geometry.polygons import Polygons
from ...rays.probe import Probe
from ...steps import Steps, stage
from ...study import Study
from ..layout.clearance import Clearance, clearance_steps
from ..layout.limits import room_on
from ..layout.usable import MAX_ON_A_FACADE, MAX_PANELS, allowed_facades, sunniest_first
from ..settings import ArraySettings
from .cutting import box_middles, cut
from .finishes import THICKNESS_M
from .joints import TYPES, cells, level_edges, shared_courses
from .pieces import Pieces
from .region import free_trapezoids, squared, strips_along, trapezoid_polygons, trapezoid_triangles

_NARROWEST_M, _SMALLEST_M2 = 0.35, 0.5  # a lesser facade is a reveal, a sill or a coping
_PLUMB_DEG = 0.1
_LOW_WALL_M = 0.8  # such as a parapet's inner face, which has no say in the building's courses
_OPEN = 0.05  # the share of its rays that get out, under which a piece is indoors or built against


@dataclass(frozen=True, eq=False)
class _Field:
    """A facade's free part. On a plumb wall y is the model's z, so that walls can share their courses."""

    facade: int
    region: Floats
    lift_m: float  # added to the facade's own y
    courses_of: int  # the building; -1 for a facade that shares none


def pieces_steps(study: Study, settings: ArraySettings) -> Steps[tuple[Pieces, list[str]]]:
    """The pieces, course by course within each facade, and notes on what was left out."""
    facades, notes = _clad_facades(study, settings)
    if settings.roof_mounting != "flush" or settings.wall_mounting != "flush":
        notes.append("Cladding lies flush, so racks and tilted rows are not used. Choose another layout for those.")
    if not len(facades):
        return Pieces.joined([]), notes
    settings = settings.model_copy(update={"margin_m": 0})
    clearance = yield from stage(clearance_steps(study, facades, settings), 0, 0.05)
    fields = []
    for done, facade in enumerate(facades.tolist()):
        if len((field := _field(study, facade, settings, clearance)).region):
            fields.append(field)
        yield 0.05 + 0.45 * done / len(facades)

    shared = {-1: np.zeros((0, 2))}
    parts = []
    for done, field in enumerate(fields):
        if field.courses_of not in shared:
            edges = [level_edges(each.region) for each in fields if each.courses_of == field.courses_of]
            shared[field.courses_of] = shared_courses(np.concatenate(edges), settings.piece_height_m, settings.joint_m)
        shapes = _shapes(field.region, settings, shared[field.courses_of])
        parts.append(_placed(study, field, shapes, settings.standoff_m + THICKNESS_M))
        yield 0.5 + 0.35 * done / len(fields)
    pieces = Pieces.joined(parts)
    return pieces[(yield from stage(_outdoors_steps(study, pieces), 0.85, 1))], notes


def _clad_facades(study: Study, settings: ArraySettings) -> tuple[Ints, list[str]]:
    facades, notes = study.facades, []
    ends, starts = facades.edges_2d[:, 0], facades.edge_start[:-1]
    extent = np.maximum.reduceat(ends, starts) - np.minimum.reduceat(ends, starts)
    sides = np.diff(facades.edges_2d, axis=1)[:, 0]
    mean_width = 2 * facades.area_m2 / np.maximum(np.add.reduceat(np.hypot(*sides.T), starts), 1e-9)
    fits = allowed_facades(study, settings) & (facades.area_m2 >= _SMALLEST_M2)
    fits &= (extent.min(axis=1) >= _NARROWEST_M) & (mean_width >= np.minimum(_NARROWEST_M, 0.4 * extent.min(axis=1)))
    count = facades.area_m2 / (settings.piece_width_m * settings.piece_height_m)
    vast = fits & (count > MAX_ON_A_FACADE)
    if vast.any():
        notes.append(
            f"{study.facade_names[vast.argmax()]} would take over {MAX_ON_A_FACADE:,} pieces and gets none. "
            "Check the model's units, or choose a larger piece size."
        )
    chosen = sunniest_first(study, np.flatnonzero(fits & ~vast))
    within = np.cumsum(count[chosen]) - count[chosen] < MAX_PANELS
    if not within.all():
        notes.append(
            f"Cladding stops at about {MAX_PANELS:,} pieces, so the {(~within).sum():,} least sunny facades got none. "
            "Analyse fewer buildings at a time, or choose a larger piece size."
        )
    return chosen[within], notes


def _field(study: Study, facade: int, settings: ArraySettings, clearance: Clearance) -> _Field:
    """Also claims the room, so that at an inner corner the next facade's pieces stop at these."""
    facades, reach = study.facades, settings.standoff_m + THICKNESS_M
    axes = np.array([facades.across[facade], facades.up[facade], facades.normal[facade]])
    room = room_on(study, facade, settings, clearance, axes, reach)
    blocked = np.concatenate(
        [room.blocked, strips_along(room.outline[: None if room.setback_m else 0], room.setback_m)]
    )
    plumb = abs(facades.tilt_deg[facade] - 90) < _PLUMB_DEG
    lift = np.array([0, facades.origin[facade, 2] * plumb])
    region = squared(free_trapezoids(room.outline + lift, blocked + lift))
    if trapezoid_polygons(region).area.sum() < _SMALLEST_M2 / 2:
        region = region[:0]
    else:
        claimed = facades.to_world(facade, trapezoid_triangles(region) - lift)
        clearance.add(
            np.concatenate(
                [claimed + out * axes[2] for out in np.arange(reach, 0.02, -max(0.1, reach / 8))] or [claimed]
            )
        )
    shares = plumb and len(region) and np.ptp(region[:, :2]) > _LOW_WALL_M
    return _Field(facade, region, float(lift[1]), int(study.envelope.facade_building[facade]) if shares else -1)


def _shapes(region: Floats, settings: ArraySettings, shared: Floats) -> Polygons:
    """Pieces near the size wished, unless straying from it brings the facade down to few types."""
    tries = []
    for thrifty in (False, True):
        runs = cells(region, settings.piece_width_m, settings.piece_height_m, settings.joint_m, shared, thrifty)
        tries.append(shapes := cut(region, runs, settings.joint_m))
        sizes = highest(shapes.owner, shapes.corners, len(shapes)) - lowest(shapes.owner, shapes.corners, len(shapes))
        types = len(np.unique(sizes.round(3) @ (1, 1j)))
        if types <= TYPES:
            return shapes
        if types > 3 * TYPES:
            break
    return tries[0]


def _placed(study: Study, field: _Field, shapes: Polygons, out_m: float) -> Pieces:
    facades, facade = study.facades, np.full(len(shapes), field.facade)
    middles = box_middles(shapes)
    centre = facades.to_world(facade, middles - (0, field.lift_m)) + out_m * facades.normal[facade]
    corners = shapes.corners - middles[shapes.owner]
    return Pieces(centre, facades.across[facade], facades.up[facade], facade, shapes.sizes, corners)


def _outdoors_steps(study: Study, pieces: Pieces) -> Steps[Bools]:
    """A wall or roof may run on indoors, behind a neighbour or into the ground."""
    if not len(pieces):
        return np.zeros(0, bool)
    model, points = study.model, pieces.in_space(pieces.shapes.centroid, np.arange(len(pieces)))
    solid = study.envelope.triangle_shows & (model.object_transmittance[model.face_object, 0] == 0)[model.triangle_face]
    probe = yield from stage(Probe.of_steps(model.vertices[model.triangles[solid]], study.ground_z), 0, 0.3)
    outdoors = (yield from stage(probe.outdoors_steps(points, pieces.normal, 1), 0.3, 0.5)) > 0
    doubtful = np.flatnonzero(~outdoors)
    if len(doubtful):
        openness = yield from stage(probe.openness_steps(points[doubtful], pieces.normal[doubtful]), 0.5, 1)
        outdoors[doubtful] = openness >= _OPEN
    return np.asarray(outdoors & (study.envelope.terrain.height_m(points) > 0))
