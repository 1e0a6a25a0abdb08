"""The ground as a surface."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats
from ..rays.probe import Probe
from ..rays.workers import slices
from ..steps import finish

_NEAR_M = 30  # further from modelled ground than this, the plane is the ground
_MOST_CORNERS = 4000


@dataclass(frozen=True, eq=False)
class Terrain:
    level_m: float  # of the endless plane
    triangles: Floats = field(default_factory=lambda: np.zeros((0, 3, 3)))  # modelled ground, where there is any

    def modelled_m(self, points: Floats) -> Floats:
        """The level of the modelled ground straight under or over each (n, 3) point; NaN where there is none."""
        if not len(self.triangles) or not len(points):
            return np.full(len(points), np.nan)
        return finish(self._probe.top_steps(points))

    def covers(self, points: Floats) -> Bools:
        """Whether each point is buried. Modelled ground replaces the plane even where it lies lower."""
        level = np.full(len(points), np.nan)
        low = np.flatnonzero(points[:, 2] < self.triangles[..., 2].max(initial=self.level_m))
        level[low] = self.modelled_m(points[low])
        return np.asarray(points[:, 2] < np.where(np.isnan(level), self.level_m, level))

    def under_m(self, points: Floats) -> Floats:
        """The ground's level at each point. In a gap of the modelled ground, it is that of the nearest corner."""
        level = self.modelled_m(points)
        gaps = np.flatnonzero(np.isnan(level))
        level[gaps] = self.level_m
        for part in slices(len(gaps) if len(self.triangles) else 0, 500):
            x, y = (points[gaps[part], axis, None] - self._corners[:, axis] for axis in (0, 1))
            squared = x * x + y * y
            near = squared.min(axis=1) < _NEAR_M**2
            level[gaps[part][near]] = self._corners[squared.argmin(axis=1)[near], 2]
        return level

    def height_m(self, points: Floats) -> Floats:
        """How far each point lies above the ground beneath it."""
        return np.asarray(points[:, 2] - self.under_m(points))

    @cached_property
    def _probe(self) -> Probe:
        return finish(Probe.of_steps(self.triangles, self.level_m))

    @cached_property
    def _corners(self) -> Floats:
        corners: Floats = np.unique(self.triangles.reshape(-1, 3), axis=0)
        return corners[:: len(corners) // _MOST_CORNERS + 1]
