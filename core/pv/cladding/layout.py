"""Every piece of cladding on a model."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...geometry.polygons import Polygons
from ...notes import NoteOn
from ...rays.probe import Probe
from ...steps import Steps, stage
from ...study import Study
from ..layout.clearance import Clearance, clearance_steps
from ..layout.limits import room_on
from ..layout.usable import MAX_ON_A_FACADE, MAX_PANELS, allowed_facades, sunniest_first
from ..settings import ArraySettings
from .curved import curved_pieces_steps, fine_surfaces
from .cutting import box_middles
from .division import division_steps, free_region
from .finishes import THICKNESS_M
from .joints import Wish
from .pieces import Pieces
from .region import trapezoid_polygons, trapezoid_triangles

_NARROWEST_M, _SMALLEST_M2 = 0.35, 0.5  # a lesser facade is a reveal, a sill or a coping
_AS_CLADDING = {"margin_m": 0, "path_every_m": 0, "roof_mounting": "flush", "wall_mounting": "flush"}
_LAYER_M = 0.12  # no piece fits between claims this far apart
_PLUMB_DEG = 0.1
_LOW_WALL_M = 0.8  # such as a parapet's inner face, which has no say in the building's courses
_OPEN = 0.05  # the share of its rays that get out, under which a piece is indoors or built against


@dataclass(frozen=True, eq=False)
class _Field:
    """A facade's free part. On a plumb wall y is the model's z, so that walls can share their courses."""

    facade: int
    region: Floats
    lift_m: float  # added to the facade's own y
    courses_of: int  # the building; a negative number of its own for a facade that shares none


def pieces_steps(study: Study, settings: ArraySettings) -> Steps[tuple[Pieces, list[str]]]:
    """The pieces, course by course within each facade, and notes on what was left out."""
    is_flush = settings.roof_mounting == settings.wall_mounting == "flush"
    settings = settings.model_copy(update=_AS_CLADDING)
    facades, surfaces, notes = _to_clad(study, settings)
    if not is_flush:
        notes.append("Cladding lies flush, so racks and tilted rows are not used. Choose another layout for those.")
    if not len(facades) and not surfaces:
        return Pieces.joined([]), notes
    clearance = yield from stage(clearance_steps(study, np.concatenate([facades, *surfaces]), settings), 0, 0.05)
    parts, fields = [], []
    for facets in surfaces:
        parts.append((yield from stage(curved_pieces_steps(study, facets, settings, clearance), 0.05, 0.05)))
    for done, facade in enumerate(facades.tolist()):
        if field := _field(study, facade, settings, clearance):
            fields.append(field)
        yield 0.05 + 0.45 * done / len(facades)

    wish, groups = Wish(settings.piece_width_m, settings.piece_height_m, settings.joint_m), defaultdict(list)
    for field in fields:
        groups[field.courses_of].append(field)
    for done, group in enumerate(groups.values()):
        shares = (0.5 + 0.35 * count / len(groups) for count in (done, done + 1))
        divisions = yield from stage(division_steps([field.region for field in group], wish), *shares)
        parts += [
            _placed(study, *each, settings.standoff_m + THICKNESS_M) for each in zip(group, divisions, strict=True)
        ]
    pieces = Pieces.joined(parts)
    return pieces[(yield from stage(_outdoors_steps(study, pieces), 0.85, 1))], notes


def _to_clad(study: Study, settings: ArraySettings) -> tuple[Ints, list[Ints], list[str]]:
    """The flat facades, sunniest first; the facets of each surface that is clad as one; and notes."""
    facades, notes = study.facades, list[str]()
    if not len(facades):
        return np.zeros(0, np.int64), [], notes
    ends, starts = facades.edges_2d[:, 0], facades.edge_start[:-1]
    width = (np.maximum.reduceat(ends, starts) - np.minimum.reduceat(ends, starts)).min(axis=1)
    sides = np.diff(facades.edges_2d, axis=1)[:, 0]
    mean_width = 2 * facades.area_m2 / np.maximum(np.add.reduceat(np.hypot(*sides.T), starts), 1e-9)
    allowed = allowed_facades(study, settings)
    fits = allowed & (facades.area_m2 >= _SMALLEST_M2) & (width >= _NARROWEST_M)
    fits &= mean_width >= np.minimum(_NARROWEST_M, 0.4 * width)
    surfaces = fine_surfaces(study, settings, width, fits)
    for facets in surfaces:
        fits[facets] = False
    groups = [*sunniest_first(study, np.flatnonzero(fits))[:, None], *surfaces]
    count = (
        np.array([facades.area_m2[each].sum() for each in groups]) / settings.piece_width_m / settings.piece_height_m
    )
    if (vast := count > MAX_ON_A_FACADE).any():
        text = (
            f"{study.facade_names[groups[vast.argmax()][0]]} would take over {MAX_ON_A_FACADE:,} pieces and gets none. "
            "Check the model's units, or choose a larger piece size."
        )
        notes.append(NoteOn(groups[vast.argmax()], text))
    if (late := np.cumsum(count * ~vast) - count * ~vast >= MAX_PANELS).any():
        notes.append(
            f"Cladding stops at about {MAX_PANELS:,} pieces, so {late.sum():,} facades got none. "
            "Analyse fewer buildings at a time, or choose a larger piece size."
        )
    kept = [each for each, left_out in zip(groups, vast | late, strict=True) if not left_out]
    return (
        np.array([each[0] for each in kept if len(each) == 1], np.int64),
        [each for each in kept if len(each) > 1],
        notes,
    )


def _field(study: Study, facade: int, settings: ArraySettings, clearance: Clearance) -> _Field | None:
    """Also claims the room, so that at an inner corner the next facade's pieces stop at these."""
    facades, reach = study.facades, settings.standoff_m + THICKNESS_M
    axes = np.array([facades.across[facade], facades.up[facade], facades.normal[facade]])
    plumb = abs(facades.tilt_deg[facade] - 90) < _PLUMB_DEG
    lift = float(facades.origin[facade, 2] * plumb)
    region = free_region(room_on(study, facade, settings, clearance, axes, reach), lift)
    if trapezoid_polygons(region).area.sum() < _SMALLEST_M2 / 2:
        return None
    claimed = facades.to_world(facade, trapezoid_triangles(region) - (0, lift))
    layers = np.linspace(reach, 0, min(int(np.ceil(reach / _LAYER_M)), 8), endpoint=False)
    clearance.add(np.concatenate([claimed + out * axes[2] for out in layers]))
    shares = plumb and np.ptp(region[:, :2]) > _LOW_WALL_M
    return _Field(facade, region, lift, int(study.envelope.facade_building[facade]) if shares else -2 - facade)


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
