"""What stands between sensors and the sky."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Obstacles:
    triangles: Floats  # (m, 3, 3) in metres
    reflectance: Floats  # (m,) NaN where the settings' reflectance applies
    body: Ints  # (m,) into transmittance; a ray is dimmed once by each body it crosses
    transmittance: Floats  # (bodies, 2) in leaf and leaf-off; 0 is opaque

    @classmethod
    def opaque(cls, triangles: Floats, reflectance: Floats | float = np.nan) -> "Obstacles":
        count = len(triangles)
        return cls(triangles, np.broadcast_to(reflectance, count), np.zeros(count, np.int64), np.zeros((1, 2)))

    def joined(self, other: "Obstacles") -> "Obstacles":
        return Obstacles(
            np.concatenate([self.triangles, other.triangles]),
            np.concatenate([self.reflectance, other.reflectance]),
            np.concatenate([self.body, other.body + len(self.transmittance)]),
            np.concatenate([self.transmittance, other.transmittance]),
        )
