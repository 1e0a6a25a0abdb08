"""Moving sensors and obstacles into the engine's frame: true north along +Y, the origin among the sensors.

Results then depend neither on how the model is turned nor on where it stands, and 32-bit floats are exact enough.
"""

from dataclasses import replace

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


def placed_steps(
    points: Floats, normals: Floats, obstacles: Obstacles, settings: AnalysisSettings
) -> Steps[tuple[Scene, Floats, Floats]]:
    """The scene, and the points and unit normals as (3, n)."""
    ground_z = settings.ground_z
    if ground_z is None:
        ground_z = min(points[:, 2].min(initial=np.inf), obstacles.triangles[..., 2].min(initial=np.inf))
    to_north = turn(np.eye(3), -settings.north_deg)
    centre = points.mean(0, dtype=float) if len(points) else np.zeros(3)
    normals = ray_directions(normals @ to_north)
    points = (points - centre) @ to_north
    points += normals * (SKIN_M + 5e-7 * np.abs(points).max(initial=0))
    corners = obstacles.triangles.reshape(-1, 3)
    turned = np.empty(corners.shape)
    for part in slices(len(corners), 1_000_000):
        turned[part] = (corners[part] - centre) @ to_north
        yield 0.0
    obstacles = replace(obstacles, triangles=turned.reshape(-1, 3, 3))
    scene = yield from scene_steps(obstacles, ground_z - centre[2], settings.albedo, settings.reflectance)
    return scene, np.ascontiguousarray(points.T, np.float32), np.ascontiguousarray(normals.T)
