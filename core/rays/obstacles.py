"""What stands between sensors and the sky."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.model import Model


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

    @classmethod
    def of(cls, model: Model, kept: Bools | slice = slice(None)) -> "Obstacles":
        """The `kept` triangles. An object is one body, as are its faces of each transmittance that a material sets."""
        body, transmittance = model.face_object, model.object_transmittance
        if model.face_transmittance is not None:
            own = ~np.isnan(model.face_transmittance[:, 0])
            rows = np.column_stack([body[own], model.face_transmittance[own]])
            kinds, kind = np.unique(rows, axis=0, return_inverse=True)
            body = body.copy()
            body[own] = len(transmittance) + kind.ravel()
            transmittance = np.concatenate([transmittance, kinds[:, 1:]])
        face = model.triangle_face[kept]
        return cls(model.vertices[model.triangles[kept]], model.face_reflectance[face], body[face], transmittance)

    def joined(self, other: "Obstacles") -> "Obstacles":
        return Obstacles(
            np.concatenate([self.triangles, other.triangles]),
            np.concatenate([self.reflectance, other.reflectance]),
            np.concatenate([self.body, other.body + len(self.transmittance)]),
            np.concatenate([self.transmittance, other.transmittance]),
        )
