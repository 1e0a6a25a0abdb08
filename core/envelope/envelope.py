"""What the later stages ask about a model, instead of guessing for themselves."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.facades import Facades
from ..geometry.kinds import Kind
from ..geometry.model import Model
from ..rays.probe import Probe
from ..steps import finish
from .details import balconies_steps
from .terrain import Terrain

STEEPEST_ROOF_DEG = 70
STEEPEST_OVERHANG_DEG = 110  # a face that leans further out is a soffit


@dataclass(frozen=True, eq=False)
class Envelope:
    terrain: Terrain
    triangle_shows: Bools  # (model triangles,) in daylight and no crumb, so it shades and can be in a panel's way
    face_kind: Ints  # (model faces,) a Kind; for context only OPENING, GROUND and INTERIOR are told
    facade_kind: Ints  # (facades,) a wall with a window drawn on it is a WALL
    facade_building: Ints  # into building_names; -1 for none
    building_names: tuple[str, ...]  # the largest first
    facade_surface: Ints  # the same for the facets of one curved, warped, tiled or corrugated surface; else -1
    facade_lead: Ints  # the facade that stands for it in lists: itself, or a facet of its surface that faces alike

    @property
    def takes_panels(self) -> Bools:
        """By facade."""
        return np.isin(self.facade_kind, (Kind.ROOF, Kind.WALL))

    @classmethod
    def plain(cls, model: Model, facades: Facades, ground_z: float, rooms: Bools) -> "Envelope":
        """For a study of format 1, which has none: one building on level ground, with no panels in its `rooms`."""
        kind = np.select(
            [facades.interior, facades.ground], [Kind.INTERIOR, Kind.GROUND], kind_by_tilt(facades.tilt_deg)
        )
        kind[rooms & facades.outside & (kind != Kind.SOFFIT)] = Kind.OTHER
        roofs = np.flatnonzero((kind == Kind.ROOF) & (facades.area_m2 > 1))
        own = model.vertices[model.triangles[model.face_analysed[model.triangle_face]]]
        kind[finish(balconies_steps(facades, roofs, finish(Probe.of_steps(own, ground_z))))] = Kind.OTHER
        face_kind = np.where(model.face_no_panels, Kind.OPENING, np.append(kind, Kind.UNKNOWN)[facades.face_facade])
        shows, building = np.ones(len(model.triangles), bool), np.where(facades.outside, 0, -1)
        alone = np.full(len(facades), -1), np.arange(len(facades))
        return cls(Terrain(ground_z), shows, face_kind, kind, building, ("Building",), *alone)


def kind_by_tilt(tilt_deg: Floats) -> Ints:
    tilt_deg = np.round(tilt_deg, 2)
    return np.select(
        [tilt_deg <= STEEPEST_ROOF_DEG, tilt_deg <= STEEPEST_OVERHANG_DEG], [Kind.ROOF, Kind.WALL], Kind.SOFFIT
    )
