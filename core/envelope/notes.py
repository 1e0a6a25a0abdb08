"""What the survey put right or had to assume, and how the user can correct it."""

import numpy as np

from ..arrays import Bools
from ..geometry.cells import Cells
from ..geometry.checks import listed, plausibility_notes
from ..geometry.facades import Facades
from ..geometry.groups import lowest, sums
from ..geometry.kinds import Kind
from ..geometry.model import Model
from ..notes import NoteOn
from ..phrases import counted
from .envelope import STEEPEST_ROOF_DEG, Envelope

_CORRECT = "If that is wrong, select the faces and set their kind."
_BURIED_M = 0.3
NO_ROOF = (
    "The model has no roof: its ceilings lie under the open sky. All within its outer walls is taken as interior and "
    "gets no panels. Export it again with its roof, or select the ceilings and set their kind to Roof."
)


def survey_notes(
    model: Model, facades: Facades, whole: Cells, cells: Cells, envelope: Envelope, has_area: Bools, level_set: bool
) -> list[str]:
    """`whole` are the cells before the covered parts were cut from them."""

    def on_faces(chosen: Bools, text: str) -> str:
        owners, owner = np.unique(model.face_object[chosen], return_inverse=True)
        largest_first = np.argsort(-np.round(sums(owner, model.face_area_m2[chosen], 0), 3), kind="stable")
        names = listed(model.object_names[each] for each in owners[largest_first])
        return NoteOn(chosen, text.format(f"{counted(int(chosen.sum()), 'face')} of {names}"))

    kind, level = envelope.face_kind, envelope.terrain.level_m
    notes = plausibility_notes(model, facades, level)
    outdoors = model.face_analysed & (kind != Kind.INTERIOR)
    slight_m2 = 0.005 * cells.area_m2[facades.outside[cells.facade]].sum()  # every BIM model has such crumbs
    if (flipped := facades.face_flipped & outdoors).any() and model.face_area_m2[flipped].sum() > slight_m2:
        notes.append(on_faces(flipped, "Flipped normals on {}: analysed on the side that sees the sky."))
    counted_m2 = sums(whole.piece_face, whole.piece_area_m2, len(kind))
    shown_m2 = sums(model.triangle_face, model.triangle_area_m2 * envelope.triangle_shows, len(kind))
    if (doubled := outdoors & (counted_m2 < 0.99 * shown_m2 - 1e-4)).any() and (shown_m2 - counted_m2)[
        doubled
    ].sum() > slight_m2:
        notes.append(on_faces(doubled, "Duplicate or overlapping surface on {}: counted once."))
    if (empty := model.face_analysed & ~has_area).any():
        notes.append(on_faces(empty, "No area on {}: left out."))
    if (ground := outdoors & (kind == Kind.GROUND) & (model.marked == 0) & (model.hinted != Kind.GROUND)).any():
        notes.append(on_faces(ground, "Taken as ground, which gets no panels: {}. " + _CORRECT))
    loose = np.append((envelope.facade_building < 0) & (envelope.facade_kind == Kind.OTHER), False)
    if (furniture := outdoors & loose[facades.face_facade] & (model.marked == 0) & (model.hinted == 0)).any():
        notes.append(on_faces(furniture, "Taken as trees or street furniture, which get no panels: {}. " + _CORRECT))
    covered_m2, whole_m2 = (each.area_m2 @ envelope.takes_panels[each.facade] for each in (cells, whole))
    if (covered_m2 := whole_m2 - covered_m2) > 0.05 * whole_m2:
        cut = sums(cells.piece_face, cells.piece_area_m2, len(kind)) < 0.99 * counted_m2
        text = (
            f"{covered_m2:,.0f} m² of the walls and roofs is covered by other parts of the model or by the ground. "
            "It is left out of the facades' areas and means."
        )
        notes.append(NoteOn(cut & np.append(envelope.takes_panels, False)[facades.face_facade], text))
    on_the_ground = model.vertices[
        model.triangles[(outdoors & (kind == Kind.ROOF) & (model.marked == 0))[model.triangle_face]], 2
    ]
    has_walls = (facades.tilt_deg[facades.outside] > STEEPEST_ROOF_DEG).any()
    if not has_walls and on_the_ground.min(initial=np.inf) < level + _BURIED_M:
        notes.append(f"No wall is selected, so what lies at ground level is taken as a roof. {_CORRECT}")
    notes += _open_shell_notes(model, facades, cells, envelope)
    return notes if level_set else notes + _level_notes(model, facades, envelope)


def _open_shell_notes(model: Model, facades: Facades, cells: Cells, envelope: Envelope) -> list[str]:
    lit_m2 = sums(cells.facade, cells.area_m2, len(facades))
    indoors_m2, skin_m2 = lit_m2[facades.interior].sum(), lit_m2[facades.outside].sum()
    if model.picked_by_face or not skin_m2 or indoors_m2 < 0.1 * skin_m2:
        return []
    text = (
        f"The building is an open shell: its roof or windows are missing, or its glass is clear. {indoors_m2:,.0f} m² "
        f"that daylight reaches inside is taken as interior and gets no panels. {_CORRECT}"
    )
    return [NoteOn(np.append(facades.interior & (lit_m2 > 0), False)[facades.face_facade], text)]


def _level_notes(model: Model, facades: Facades, envelope: Envelope) -> list[str]:
    level = envelope.terrain.level_m
    cure = "If that is wrong, set the ground level."
    if model.lowest_z < level - _BURIED_M:
        return [
            f"The ground is taken to be at {level:g} m, with a basement or foundations below it that reach down "
            f"to {model.lowest_z:.2f} m. {cure}"
        ]
    if len(envelope.terrain.triangles):
        return []
    building = envelope.facade_building[facades.triangle_facade]
    feet = lowest(building + 1, facades.corners[..., 2].min(axis=1), len(envelope.building_names) + 1)[1:]
    if (feet > level + 1).any() and model.face_analysed.all():
        return [
            f"No ground is modelled, and not all buildings reach down to the lowest point at {level:g} m, which is "
            f"taken as its level. {cure}"
        ]
    return []
