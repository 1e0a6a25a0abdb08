"""Moving sensors and obstacles into the engine's frame: true north along +Y, the origin among the sensors.

Results then depend neither on how the model is turned nor on where it stands, and 32-bit floats are exact enough.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..geometry.frames import turn
from ..settings import AnalysisSettings
from ..steps import Steps
from .directions import ray_directions
from .obstacles import Obstacles
from .scene import Scene, scene_steps
from .workers import slices

SKIN_M = 0.001  # a sensor that lies exactly on a surface must not be shaded by it
# One that lies exactly in the face of a fin is put on one side of it, the same for every ray.
ASIDE_M = np.array([0.23, -0.31, 0.37]) * SKIN_M


@dataclass(frozen=True, eq=False)
class Frame:
    centre: Floats
    to_north: Floats  # (3, 3)
    ground_z: float  # in the model

    @classmethod
    def of_model(cls, points: Floats, obstacles: Obstacles, settings: AnalysisSettings) -> "Frame":
        ground_z = settings.ground_z
        if ground_z is None:
            ground_z = min(points[:, 2].min(initial=np.inf), obstacles.triangles[..., 2].min(initial=np.inf))
        centre = points.mean(0, dtype=float) if len(points) else np.zeros(3)
        return cls(centre, turn(np.eye(3), -settings.north_deg), ground_z)

    def of(self, places: Floats) -> Floats:
        return np.asarray((places.reshape(-1, 3) - self.centre) @ self.to_north).reshape(places.shape)


def placed_steps(
    points: Floats, normals: Floats, obstacles: Obstacles, settings: AnalysisSettings, frame: Frame | None = None
) -> Steps[tuple[Scene, Floats, Floats]]:
    """The scene, and the points and unit normals as (3, n)."""
    frame = frame or Frame.of_model(points, obstacles, settings)
    points, normals = frame.of(points), ray_directions(normals @ frame.to_north)
    points += normals * (SKIN_M + 5e-7 * np.abs(points).max(initial=0))
    points += ASIDE_M
    corners = obstacles.triangles.reshape(-1, 3)
    turned = np.empty(corners.shape)
    for part in slices(len(corners), 1_000_000):
        turned[part] = frame.of(corners[part])
        yield 0.0
    obstacles = replace(obstacles, triangles=turned.reshape(-1, 3, 3))
    scene = yield from scene_steps(obstacles, frame.ground_z - frame.centre[2], settings.albedo, settings.reflectance)
    return scene, np.ascontiguousarray(points.T, np.float32), np.ascontiguousarray(normals.T)
