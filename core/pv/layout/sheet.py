"""A surface as a layout sees it: flat, with x along the rows."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...geometry.kinds import Kind
from ...steps import Steps
from ...study import Study
from ..placement import Placement
from ..settings import ArraySettings
from .clearance import Clearance
from .limits import room_on
from .mounting import Pattern, patterns, row_axes
from .room import Room
from .usable import settings_on

_PLUMB_DEG = 1


class Sheet(Protocol):
    @property
    def patterns(self) -> list[Pattern]: ...

    @property
    def is_wall(self) -> bool: ...

    @property
    def building(self) -> int: ...

    @property
    def level_m(self) -> float | None:
        """How high y = 0 lies, if y is plumb."""

    @property
    def cells(self) -> tuple[Ints, Floats]:
        """The study's cells on it, and where they lie."""

    def room(self, pattern: Pattern) -> Room: ...

    def placed_steps(self, pattern: Pattern, corners: Floats, slots: Ints | None = None) -> Steps[Placement]:
        """The panels of the places with these lower left corners."""


Arrange = Callable[[list[Sheet]], Steps[Placement]]  # of sheets that share their x and y


@dataclass(frozen=True, eq=False)
class FlatSheet:
    study: Study
    facade: int
    settings: ArraySettings
    clearance: Clearance
    frame: int  # the facade whose origin is that of x and y: itself, or one in its plane
    _rooms: dict[float, Room] = field(default_factory=dict)

    @cached_property
    def patterns(self) -> list[Pattern]:
        return patterns(self.study, self._axes, settings_on(self.study, self.facade, self.settings))

    @property
    def is_wall(self) -> bool:
        return bool(self.study.envelope.facade_kind[self.facade] == Kind.WALL)

    @property
    def building(self) -> int:
        return int(self.study.envelope.facade_building[self.facade])

    @property
    def level_m(self) -> float | None:
        facades = self.study.facades
        return float(facades.origin[self.frame, 2]) if is_plumb(facades.tilt_deg)[self.facade] else None

    @cached_property
    def cells(self) -> tuple[Ints, Floats]:
        cells = np.arange(*np.searchsorted(self.study.cells.facade, [self.facade, self.facade + 1]))
        return cells, (self.study.cells.points[cells] - self._origin) @ self._axes[:2].T + self._shift

    def room(self, pattern: Pattern) -> Room:
        if pattern.reach_m not in self._rooms:
            room = room_on(self.study, self.facade, self.settings, self.clearance, self._axes, pattern.reach_m)
            shifted = replace(room, outline=room.outline + self._shift, blocked=room.blocked + self._shift)
            self._rooms[pattern.reach_m] = shifted
        return self._rooms[pattern.reach_m]

    def placed_steps(self, pattern: Pattern, corners: Floats, slots: Ints | None = None) -> Steps[Placement]:
        yield 0.0
        origins, count = self._origin + (corners - self._shift) @ self._axes[:2], len(corners)
        return pattern.placed(origins, np.broadcast_to(self._axes, (count, 3, 3)), np.full(count, self.facade), slots)

    @cached_property
    def _axes(self) -> Floats:
        return row_axes(self.study, self.facade, self.settings)

    @property
    def _origin(self) -> Floats:
        return np.asarray(self.study.facades.origin[self.facade])

    @cached_property
    def _shift(self) -> Floats:
        return np.asarray(self._axes[:2] @ (self._origin - self.study.facades.origin[self.frame]))


def is_plumb(tilt_deg: Floats) -> Bools:
    return np.asarray(np.abs(tilt_deg - 90) <= _PLUMB_DEG)


def smoothed(sheet: Sheet, cell_values: Floats, cell_m: float) -> Callable[[Floats, Floats], Floats]:
    """The cells' values at any x and y, smoothed over squares wide enough for each to hold a sensor.

    What is covered has no cells, and gets 0.
    """
    cells, points = sheet.cells
    if not len(points):
        return lambda x, y: np.ones(len(x))
    values = cell_values[cells]
    step = max(1.45 * cell_m, float(np.ptp(points, axis=0).max()) / 500)
    low = points.min(axis=0) - step
    square = np.round((points - low) / step).astype(np.int64)
    shape = square.max(axis=0) + 3
    both = np.zeros(shape, complex)
    np.add.at(both, tuple(square.T), values + 1j)  # the sum and the count

    def at(x: Floats, y: Floats) -> Floats:
        u, v = np.clip((x - low[0]) / step, 0, shape[0] - 2), np.clip((y - low[1]) / step, 0, shape[1] - 2)
        i, j = u.astype(np.int64), v.astype(np.int64)
        u, v = u - i, v - j
        blend = (both[i, j] * (1 - v) + both[i, j + 1] * v) * (1 - u)
        blend += (both[i + 1, j] * (1 - v) + both[i + 1, j + 1] * v) * u
        return np.asarray(blend.real / (blend.imag + 1e-6))

    return at
