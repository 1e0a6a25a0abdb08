"""What each facade and face is: by its shape, unless the model or the user says better."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.cells import Cells
from ..geometry.contacts import contacts_steps
from ..geometry.facades import Facades
from ..geometry.frames import azimuth_tilt_deg
from ..geometry.groups import highest, lowest, means, sums
from ..geometry.kinds import Kind
from ..geometry.model import Model
from ..rays.probe import Probe
from ..steps import Steps, stage
from .buildings import REACH_M, building_names, buildings_of
from .details import balconies_steps, free_standing_steps, recessed_steps, sheltered_steps
from .envelope import Envelope, kind_by_tilt
from .names import ways_of
from .roofless import roofless_steps
from .smooth import leads_of, surfaces_steps
from .terrain import Terrain

_LEDGE_M = 0.45  # a narrower top is a sill, a step or a coping
_KERB_M = 0.25
_PANEL_M = 1.5  # a beam or a column this wide is a wall that was exported as one


def envelope_steps(
    model: Model,
    facades: Facades,
    cells: Cells,
    terrain: Terrain,
    shows: Bools,
    land: Bools,
    probe: Probe,
    north_deg: float,
) -> Steps[Envelope]:
    """`shows` and `land` are by triangle of the model."""
    count = len(facades)
    area = sums(cells.facade, cells.area_m2, count)
    piece_facade = cells.facade[cells.piece_cell]

    def mostly(faces: Bools, share: float = 0.5) -> Bools:
        return means(piece_facade, faces[cells.piece_face] * 1.0, cells.piece_area_m2, count) > share

    mark = np.maximum(highest(piece_facade, model.marked[cells.piece_face] * 1.0, count), 0).astype(np.int64)
    mark[(mark == Kind.OPENING) & ~mostly(model.marked == Kind.OPENING, 0.999)] = Kind.UNKNOWN
    top_m = facades.top_z - terrain.under_m(facades.origin + 0.1 * facades.normal)
    # A roof terrace that the user calls ground does not take the walls under it along.
    spared = (np.diff(facades.bounds[..., 1], axis=0)[0] > 2.5) & (model.marked == Kind.GROUND).any()
    ground = facades.ground | (
        (mark == Kind.UNKNOWN) & ~mostly(model.hinted == Kind.OPENING) & ~spared & _holds_ground(terrain, facades)
    )
    chosen = (area > 0) & ((~facades.interior & ~ground) | np.isin(mark, (Kind.ROOF, Kind.WALL)))
    yield 0.1
    pairs, gap_m = yield from stage(contacts_steps(facades, np.flatnonzero(chosen), REACH_M), 0.1, 0.4)
    surface, facing = yield from stage(surfaces_steps(facades, pairs, gap_m), 0.4, 0.6)
    by_tilt = kind_by_tilt(azimuth_tilt_deg(facing)[1])

    built = mostly(np.isin(model.hinted, (Kind.ROOF, Kind.WALL)))
    building = buildings_of(facades, area, top_m, pairs, chosen, np.isin(mark, (Kind.ROOF, Kind.WALL)))
    kind = np.where(building >= 0, by_tilt, Kind.OTHER)
    flat = np.where(surface < 0, kind, Kind.UNKNOWN)
    kind[(yield from stage(_details_steps(facades, cells, flat, top_m, building, probe), 0.6, 0.9))] = Kind.OTHER
    unknown_walls = np.flatnonzero((flat == Kind.WALL) & ~built & ~mostly(model.hinted == Kind.OPENING))
    kind[(yield from stage(recessed_steps(facades, unknown_walls, probe), 0.9, 1))] = Kind.OPENING

    roofless = yield from stage(roofless_steps(facades, area, kind, building, terrain, probe), 1, 1)
    wide = (facades.width_m >= _PANEL_M) & ~mostly(model.face_no_panels)
    kind[mostly(model.hinted == Kind.OTHER) & ~wide] = Kind.OTHER
    kind[mostly(model.hinted == Kind.OPENING, 0.999)] = Kind.OPENING
    kind[roofless] = Kind.INTERIOR
    kind = np.select(
        [area == 0, mark > 0, facades.interior, ground], [Kind.INTERIOR, mark, Kind.INTERIOR, Kind.GROUND], kind
    )

    face_kind = _face_kinds(model, facades, cells, kind, shows, land)
    face_m2 = sums(cells.piece_face, cells.piece_area_m2, len(face_kind))
    names = building_names(model, np.append(building, -1)[facades.face_facade], face_m2)
    surface = np.where(np.isin(kind, (Kind.INTERIOR, Kind.GROUND)), -1, surface)
    lead = leads_of(facades, surface, facing, ways_of(kind, facing, north_deg), area)
    return Envelope(terrain, shows, face_kind, kind.astype(np.int8), building, names, surface, lead)


def _holds_ground(terrain: Terrain, facades: Facades) -> Bools:
    """Kerbs, quays, retaining walls and the sides of a block of terrain: nowhere above the ground behind them."""
    facade = facades.triangle_facade
    holds = facades.top_z < terrain.triangles[..., 2].max(initial=-np.inf) + _KERB_M
    tried = np.flatnonzero(holds[facade])
    corners = facades.corners[tried]
    behind = 0.99 * corners + 0.01 * corners.mean(axis=1, keepdims=True) - 0.05 * facades.normal[facade[tried], None]
    level = terrain.modelled_m(behind.reshape(-1, 3)).reshape(-1, 3)
    lies_under = means(facade[tried], (behind[..., 2] < level + _KERB_M).mean(axis=1), np.ones(len(tried)), len(holds))
    rises = -lowest(facade[tried], np.nan_to_num(level - behind[..., 2]).min(axis=1), len(holds)) > _KERB_M
    return np.asarray(holds & (lies_under > 0.6) & ~rises)


def _details_steps(
    facades: Facades, cells: Cells, kind: Ints, top_m: Floats, building: Ints, probe: Probe
) -> Steps[Ints]:
    """The flat walls and roofs that are mere details of a higher building."""
    has_roof = sums(building + 1, (kind == Kind.ROOF) * 1.0, 0)[building + 1] > 0
    minor = has_roof | (
        facades.top_z < highest(building + 1, facades.top_z, int(building.max()) + 2)[building + 1] - 0.5
    )
    walls, roofs = minor & (kind == Kind.WALL), kind == Kind.ROOF
    rim_m = sums(facades.edge_facade, np.hypot(*(facades.edges_2d[:, 1] - facades.edges_2d[:, 0]).T), len(facades))
    narrow = (facades.width_m < _LEDGE_M) | (facades.area_m2 < 0.2 * rim_m)
    ledges = (roofs & narrow) | (walls & (top_m < 2 * _KERB_M))
    found: list[Ints] = [np.flatnonzero(ledges & (sums(building + 1, facades.area_m2 * ~ledges, 0)[building + 1] > 0))]
    found.append((yield from stage(free_standing_steps(facades, np.flatnonzero(walls), top_m, probe), 0, 0.4)))
    found.append((yield from stage(balconies_steps(facades, np.flatnonzero(roofs & ~narrow), probe), 0.4, 0.8)))
    found.append((yield from stage(sheltered_steps(facades, cells, roofs & ~narrow, probe), 0.8, 1)))
    return np.concatenate(found)


def _face_kinds(model: Model, facades: Facades, cells: Cells, kind: Ints, shows: Bools, land: Bools) -> Ints:
    def any_of(triangles: Bools) -> Bools:
        return np.bincount(model.triangle_face[triangles], minlength=len(model.face_object)) > 0

    has_cells = np.zeros(len(model.face_object), bool)
    has_cells[cells.piece_face] = has_cells[cells.covered_face] = True
    told = np.where(model.marked > 0, model.marked, np.where(model.hinted == Kind.OPENING, Kind.OPENING, 0))
    context = np.select([~any_of(shows), told > 0, any_of(land)], [Kind.INTERIOR, told, Kind.GROUND], Kind.UNKNOWN)
    own = np.where(has_cells, np.append(kind, Kind.INTERIOR)[facades.face_facade], Kind.INTERIOR)
    own = np.where((told > 0) & ~np.isin(own, (Kind.INTERIOR, Kind.GROUND)), told, own)
    return np.where(model.face_analysed, own, context).astype(np.int8)
