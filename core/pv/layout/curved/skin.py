"""The triangles of one curved surface."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Bools, Floats, Ints, expand_ranges
from ....geometry.frames import length, unit
from ....geometry.kinds import Kind
from ....study import Study
from ...settings import ArraySettings
from ..clearance import HEADROOM_M, WINDOW_DEPTH_M, Clearance, Nearby
from ..usable import allowed_facades, settings_on

RELIEF_M = 0.25  # the most that the surface may fall away behind a flat panel


@dataclass(frozen=True, eq=False)
class Skin:
    study: Study
    facets: Ints
    settings: ArraySettings  # with the module that this surface takes
    is_wall: bool
    triangles: Floats  # (n, 3, 3) anticlockwise seen from outside
    facade: Ints  # (n,)
    allowed: Bools  # (n,) its facade may take panels

    @classmethod
    def of(cls, study: Study, facets: Ints, settings: ArraySettings) -> "Skin":
        facades, allowed = study.facades, allowed_facades(study, settings)
        owner, index = expand_ranges(facades.triangle_start[facets], np.diff(facades.triangle_start)[facets])
        facade = facets[owner]
        triangles = facades.to_world(facade[:, None], facades.triangles_2d[index])
        triangles += facades.triangle_heights[index][..., None] * facades.normal[facade, None]
        area, walls = (facades.area_m2 * allowed)[facets], study.envelope.facade_kind[facets] == Kind.WALL
        is_wall = bool(area[walls].sum() > area[~walls].sum())
        typical = facets[np.argmax(area * (walls == is_wall))]
        return cls(study, facets, settings_on(study, typical, settings), is_wall, triangles, facade, allowed[facade])

    @cached_property
    def area_vectors(self) -> Floats:
        a, b, c = self.triangles.swapaxes(0, 1)
        return np.asarray(np.cross(b - a, c - a) / 2)

    @cached_property
    def area_m2(self) -> Floats:
        return length(self.area_vectors)

    @cached_property
    def normal(self) -> Floats:
        return unit(self.area_vectors)

    @property
    def poleward(self) -> Floats:
        """The way to the dullest side, where a ring of panels is best left open."""
        bearing = np.radians(self.study.settings.north_deg + 180 * (self.study.weather.site.latitude < 0))
        return np.array([np.sin(bearing), np.cos(bearing), 0])

    def nearby(self, clearance: Clearance, reach_m: float) -> Nearby:
        pad = reach_m + RELIEF_M + HEADROOM_M + WINDOW_DEPTH_M
        low, high = self.triangles.min(axis=(0, 1)) - pad, self.triangles.max(axis=(0, 1)) + pad
        return clearance.nearby(self.facets, low, high)
