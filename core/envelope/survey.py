"""From a heap of triangles to buildings on their ground: the skin, its facades and cells, and what each is."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Ints
from ..errors import InputError
from ..geometry.cells import Cells, cells_steps
from ..geometry.facades import Facades, framed_steps
from ..geometry.grid import choose_grid
from ..geometry.groups import means, sums
from ..geometry.kinds import Kind
from ..geometry.model import Model
from ..geometry.patches import Surface, patches_steps, surface_steps
from ..notes import NoteOn
from ..rays.probe import Probe
from ..settings import AnalysisSettings
from ..steps import Steps, stage
from .cover import shown_cells_steps
from .envelope import Envelope
from .ground import Evidence, ground_steps, level_of
from .kinds import envelope_steps
from .notes import NO_ROOF, survey_notes
from .roofless import under_ceilings_steps
from .sides import sides_steps
from .skin import STEEPEST_LAND, skin_steps
from .terrain import Terrain

_MOST_CONTEXT = 250_000  # triangles that are looked at; the further ones all cast shade


@dataclass(frozen=True, eq=False)
class Survey:
    facades: Facades
    cells: Cells
    envelope: Envelope
    notes: list[str]


def survey_steps(model: Model, settings: AnalysisSettings) -> Steps[Survey]:
    surface = yield from stage(surface_steps(model, _near(model)), 0, 0.05)
    face = model.triangle_face[surface.ids]
    analysed, marked = model.face_analysed[face], model.marked[face] > 0
    if not analysed.any():
        raise InputError("The selection has no faces with an area. Select a mesh with walls or a roof.")
    known = _evidence(model, settings, face)
    centre = np.median(surface.corners[analysed, 0], axis=0)
    opaque = ~model.face_lets_through[face]
    skin = yield from stage(skin_steps(surface, opaque, known.lowest_z, centre), 0.05, 0.35)

    # A building's own glass encloses a room, but a tree that leans on a wall does not.
    shades = skin.shows & ~skin.crumb
    solid = opaque | np.isin(model.face_object[face], model.face_object[face[analysed]])
    probed = np.flatnonzero(shades & solid)
    probe = yield from stage(Probe.of_steps(surface.corners[probed], known.lowest_z, centre), 0.35, 0.37)
    ground = yield from stage(ground_steps(surface, skin, probe, probed, known), 0.37, 0.42)
    land = ground & skin.shows_above
    terrain = Terrain(level_of(surface.corners[ground], known), surface.corners[land])
    probe = probe.with_ground(terrain.level_m)

    asked = analysed & (model.picked_by_face | (marked & (known.kind != Kind.INTERIOR)))
    if not (analysed & skin.shows).any():
        asked = analysed
    inside = yield from stage(
        under_ceilings_steps(surface, skin, known.kind * ~marked, ground, terrain, probe), 0.42, 0.42
    )
    chosen = (analysed & skin.shows & ~inside) | asked
    steps = _facades_steps(
        model,
        surface.take(chosen),
        ground[chosen],
        land[chosen],
        skin.from_behind[chosen],
        probe,
        terrain,
        settings.north_deg,
    )
    facades = yield from stage(steps, 0.42, 0.65)

    def by_triangle(values: Bools, elsewhere: bool = False) -> Bools:
        spread = np.full(len(model.triangles), elsewhere)
        spread[surface.ids] = values
        return spread

    def by_facade(values: Bools) -> Bools:
        return sums(facades.triangle_facade, by_triangle(values)[facades.triangle_ids] * 1.0, len(facades)) > 0

    grid = choose_grid(facades, settings.grid_m, by_facade(known.kind == Kind.OTHER))
    every_cell = yield from stage(cells_steps(model, facades, grid), 0.65, 0.72)
    daylight = probe
    if not opaque[probed].all():
        blockers = surface.corners[shades & opaque]
        daylight = yield from stage(Probe.of_steps(blockers, terrain.level_m, centre), 0.72, 0.72)
    steps_cells = shown_cells_steps(every_cell, facades, grid, daylight, terrain, by_facade(land), by_facade(asked))
    cells = yield from stage(steps_cells, 0.72, 0.9)
    dark = np.bincount(cells.facade, minlength=len(facades)) == 0
    cells = cells if len(cells) else every_cell
    facades = replace(facades, interior=facades.interior | dark)

    shows = by_triangle(shades | (asked & ~skin.shows).any(), True)
    found = model, facades, cells, terrain, shows, by_triangle(ground), probe, settings.north_deg
    envelope = yield from stage(envelope_steps(*found), 0.9, 1)
    kind = envelope.facade_kind
    facades = replace(facades, interior=kind == Kind.INTERIOR, ground=kind == Kind.GROUND)
    has_area = np.bincount(face, minlength=len(model.face_object)) > 0
    notes = survey_notes(model, facades, every_cell, cells, envelope, has_area, settings.ground_z is not None)
    return Survey(facades, cells, envelope, notes + [NoteOn(face[inside & skin.shows], NO_ROOF)] * bool(inside.any()))


def _near(model: Model) -> Ints:
    """The analysed triangles, and as many of the others around them as are worth a look."""
    analysed = model.face_analysed[model.triangle_face]
    context = np.flatnonzero(~analysed)
    if len(context) <= _MOST_CONTEXT or not analysed.any():
        return np.arange(len(analysed))
    own = model.vertices[model.triangles[analysed, 0]]
    off = np.maximum(own.min(axis=0) - model.vertices, model.vertices - own.max(axis=0)).max(axis=1)
    # Seen from the selection, the largest count most.
    size = np.sqrt(model.face_area_m2)[model.triangle_face[context]]
    far = (np.maximum(off[model.triangles[context]].min(axis=1), 0) + 1) / (size + 1e-6)
    analysed[context[np.argpartition(far, _MOST_CONTEXT // 5)[: _MOST_CONTEXT // 5]]] = True
    return np.flatnonzero(analysed)


def _evidence(model: Model, settings: AnalysisSettings, face: Ints) -> Evidence:
    marked = model.marked[face] > 0
    return Evidence(
        kind=np.where(marked, model.marked[face], model.hinted[face]),
        marked=marked,
        analysed=model.face_analysed[face],
        stated_z=model.ground_z if settings.ground_z is None else settings.ground_z,
        lowest_z=model.lowest_z,
    )


def _facades_steps(
    model: Model,
    surface: Surface,
    ground: Bools,
    land: Bools,
    from_behind: Bools,
    probe: Probe,
    terrain: Terrain,
    north_deg: float,
) -> Steps[Facades]:
    """Each turned to face outdoors."""
    patches = yield from stage(patches_steps(surface), 0, 0.3)
    sides = yield from stage(sides_steps(surface, patches, from_behind, probe, terrain.level_m), 0.3, 0.7)
    flipped = np.where(land, surface.normal[:, 2] < 0, sides.flipped)
    interior = sides.interior & ~(ground & (land | (np.abs(surface.normal[:, 2]) < STEEPEST_LAND)))
    # Rays cannot tell which way an enclosed face should look, but in an object that is inside out it is wrong too.
    owner = model.face_object[model.triangle_face[surface.ids]]
    flipped |= interior & (means(owner, sides.flipped * 1.0, surface.area * ~interior, 0) > 0.75)[owner]
    if flipped.any():
        surface = surface.flipped(flipped)
        patches = yield from stage(patches_steps(surface), 0.7, 0.85)
    return (yield from stage(framed_steps(model, surface, patches, north_deg, flipped, interior, ground), 0.85, 1))
