"""Where rays land, and what they land on."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .directions import ZENITH
from .kernel import pick
from .scene import GROUND, Scene, Sight

LIFT_M = 0.004


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Normal, reflectance and kind by a Sight's surface number; the ground's are at GROUND, counted from the end."""

    normal: Floats  # (3, surfaces)
    reflectance: Floats
    kind: Ints  # (2: front back, surfaces) equal where facing and reflectance are alike


def surfaces_of(scene: Scene) -> Surfaces:
    normal = np.hstack([scene.opaque.normal, ZENITH.T, ZENITH.T])
    reflectance = np.append(scene.reflectance, np.zeros(2, np.float32))
    reflectance[GROUND] = scene.albedo
    facing = np.array([1, 7, 49]) @ np.rint(normal * 1.3).astype(np.int64)
    shade = np.rint(reflectance * 200).astype(np.int64) * 512
    return Surfaces(normal, reflectance, np.stack([shade + facing, shade - facing]))


def landings(sight: Sight, surfaces: Surfaces, line: Ints, point: Ints) -> tuple[Floats, Floats]:
    """Where the chosen rays land, drawn back along themselves into free air, and the normals there: each (3, rays)."""
    ray = pick(sight.lines.T, line, axis=1)
    ray = ray * np.where((ray * pick(sight.normals, point, axis=1)).sum(0) > 0, np.float32(1), np.float32(-1))
    normal = pick(surfaces.normal, sight.surface[line, point], axis=1)
    cosine = (ray * normal).sum(0)
    length = sight.distance[line, point]
    back = np.minimum((LIFT_M + length * 1e-5) / np.maximum(np.abs(cosine), 1e-3), length / 2)
    return pick(sight.points, point, axis=1) + ray * (length - back), np.where(cosine > 0, -normal, normal)
