"""A curved surface as a sheet."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ....arrays import Floats, Ints
from ....geometry.frames import azimuth_tilt_deg, unit
from ....geometry.groups import highest, lowest
from ....steps import Steps
from ...placement import Placement
from ..clearance import HEADROOM_M, ON_SURFACE_M, WINDOW_DEPTH_M, Clearance, thinned
from ..limits import FLAT_ROOF_DEG, high_enough, on_roof, on_wall
from ..mounting import Pattern, patterns, rack_axes
from ..room import Room
from .chart import Chart, face_on
from .relief import Relief
from .seats import Seats, apart_steps, clear_steps, fitted_steps, lifted_steps
from .skin import RELIEF_M, Skin

_LEAST_COVER = 0.7  # the room has seen to the edges; what is missing now is slits


@dataclass(eq=False)
class Unrolled:
    skin: Skin
    chart: Chart
    clearance: Clearance
    wider_m: float = 0.0  # added to the gap
    crowded: bool = False  # some panels were left out for overlapping others
    _rooms: dict[float, Room] = field(default_factory=dict)

    def __post_init__(self) -> None:
        settings = self.skin.settings
        if self._tilt_deg <= FLAT_ROOF_DEG and settings.roof_mounting != "flush" and settings.layout != "cladding":
            self.chart = Chart.plane(
                self.chart.origin[0], rack_axes(self.skin.study, self.chart.axes[0], settings, True)
            )

    @property
    def patterns(self) -> list[Pattern]:
        settings, axes = self.skin.settings, self.chart.axes[0]
        changes: dict[str, object] = {"gap_m": settings.gap_m + self.wider_m}
        if self._tilt_deg > FLAT_ROOF_DEG:
            changes["roof_mounting"] = "flush"
        if self.level_m is None:
            changes["wall_mounting"] = "flush"
        return patterns(self.skin.study, axes, settings.model_copy(update=changes))

    @property
    def is_wall(self) -> bool:
        return self.skin.is_wall

    @property
    def building(self) -> int:
        return int(self.skin.study.envelope.facade_building[self.skin.facets[0]])

    @property
    def level_m(self) -> float | None:
        return float(self.chart.origin[0, 2]) if self.chart.axes[:, 1, 2].min() > 0.9998 else None

    @cached_property
    def cells(self) -> tuple[Ints, Floats]:
        cells = self.skin.study.cells
        own = np.flatnonzero(np.isin(cells.facade, self.skin.facets))
        flat = self.chart.flat(cells.points[own])
        near = np.abs(flat[:, 2]) < self._depth_m
        return own[near], flat[near, :2]

    def room(self, pattern: Pattern) -> Room:
        return self.room_for(pattern.reach_m)

    def room_for(self, reach_m: float) -> Room:
        """For panels that stand this far out."""
        if reach_m not in self._rooms:
            skin, front, nearby = self.skin, reach_m + HEADROOM_M, self.skin.nearby(self.clearance, reach_m)
            relief, back, before = self._relief, -WINDOW_DEPTH_M, front + WINDOW_DEPTH_M
            low, high = relief.triangles[..., 2].min(), relief.triangles[..., 2].max()
            solid = self.chart.flattened(nearby.solid, low, high + front)[0]
            windows = self.chart.flattened(nearby.windows, low + back, high + before)[0]
            blocked = [
                relief.reaching(solid, ON_SURFACE_M, front),
                relief.reaching(windows[face_on(windows)], back, before),
            ]
            outline = self._relief.outline if len(self._relief.outline) else np.zeros((1, 2, 2))
            room = Room(outline, thinned(np.concatenate(blocked)), skin.settings.margin_m)
            self._rooms[reach_m] = (
                on_wall(room, skin.study, skin.settings, self.chart.to_world)
                if skin.is_wall
                else on_roof(room, skin.settings, self._tilt_deg)
            )
        return self._rooms[reach_m]

    def placed_steps(self, pattern: Pattern, corners: Floats, slots: Ints | None = None) -> Steps[Placement]:
        sizes = np.tile((pattern.grid.width_m, pattern.grid.height_m), (len(corners), 1))
        seats, facade, kept = yield from self.seated_steps(corners, sizes, pattern.reach_m)
        slots = None if slots is None else slots[kept]
        placement = pattern.placed(seats.origins, seats.axes, facade, slots)
        return placement[high_enough(self.skin.study, placement, self.skin.settings)]

    def seated_steps(self, corners: Floats, sizes: Floats, reach_m: float) -> Steps[tuple[Seats, Ints, Ints]]:
        """Of rectangles with these lower left corners, those that stand clear: their seats, facades and numbers."""
        skin, seats = self.skin, Seats(*self.chart.chords(corners + sizes / 2, sizes), sizes)
        if not len(seats):
            return seats, np.zeros(0, np.int64), np.zeros(0, np.int64)
        is_even = self.chart.is_plane and (yield from self._is_even_steps(seats))
        if is_even:
            seats = replace(seats, middle=seats.middle + self._relief.triangles[..., 2].max() * seats.axes[:, 2])
        elif self.chart.is_plane:
            seats = yield from fitted_steps(seats, skin, self._depth_m)
        lifted, facade = yield from lifted_steps(seats, skin, _LEAST_COVER)
        seats = seats if is_even else lifted
        clear = yield from clear_steps(seats, skin.nearby(self.clearance, reach_m), reach_m)
        kept = np.flatnonzero(clear & (facade >= 0))
        apart = yield from apart_steps(seats[kept], skin.settings.standoff_m, reach_m)
        self.crowded, kept = not apart.all(), kept[apart]
        return seats[kept].upright() if self.chart.bend else seats[kept], facade[kept], kept

    def _is_even_steps(self, seats: Seats) -> Steps[bool]:
        """Whether the surface only ripples, as tiles do, so that all panels can share one plane."""
        whole = np.ptp(self._relief.triangles[..., 2])
        if whole > RELIEF_M:
            return False
        parts, seat, _ = yield from seats.within_steps(self.skin.triangles, -RELIEF_M, RELIEF_M)
        crest = highest(seat, parts[..., 2].max(axis=1), len(seats))
        trough = lowest(seat, parts[..., 2].min(axis=1), len(seats))
        return bool(np.median(crest - trough) > 0.6 * whole)

    @cached_property
    def _depth_m(self) -> float:
        """How far the surface can lie from the chart."""
        if not self.chart.is_plane:
            return 2 * RELIEF_M
        return float(np.abs((self.skin.triangles - self.chart.origin[0]) @ self.chart.axes[0, 2]).max()) + 0.01

    @cached_property
    def _relief(self) -> Relief:
        return Relief(self.chart.flattened(self.skin.triangles, -self._depth_m, self._depth_m)[0])

    @cached_property
    def _tilt_deg(self) -> float:
        """The steepest, ripples aside. Only a plane can be a flat roof."""
        if not self.chart.is_plane:
            return 90.0
        normals = unit(self.chart.axes[:1, 2]) if self._depth_m < RELIEF_M else self.skin.normal
        return float(np.percentile(azimuth_tilt_deg(normals)[1], 90))
