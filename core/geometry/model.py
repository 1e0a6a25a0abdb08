"""A scene as plain arrays."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..irradiance.obstacles import Obstacles
from .frames import length, turn, unit
from .groups import sums


@dataclass(frozen=True, eq=False)
class Model:
    """Everything that casts shade, in world metres with Z up. Triangles wind anticlockwise about their face's normal."""

    vertices: Floats  # (vertices, 3)
    triangles: Ints  # (triangles, 3) into vertices
    triangle_face: Ints  # (triangles,) into the face arrays
    face_object: Ints  # (faces,) into the object arrays
    face_index: Ints  # (faces,) the face's number in its own mesh
    face_analysed: Bools  # (faces,) False for context, which only shades and reflects
    face_no_panels: Bools  # (faces,) windows, doors, glass, and what the user marked
    face_reflectance: Floats  # (faces,) NaN where the settings' reflectance applies
    object_names: tuple[str, ...]
    object_transmittance: Floats  # (objects, 2) in leaf and leaf-off; 0 is opaque
    notes: list[str] = field(default_factory=list)
    face_transmittance: Floats | None = None  # (faces, 2) from materials; NaN where the object's applies
    ground_z: float | None = None  # where the model itself says the ground is
    rounding_m: float = 0.0  # how far storing the coordinates may have moved a vertex

    @cached_property
    def face_area_m2(self) -> Floats:
        return sums(self.triangle_face, length(self._area_vectors()), len(self.face_object))

    @cached_property
    def face_normal(self) -> Floats:
        """As the face is wound; zero for a face with no area."""
        return unit(sums(self.triangle_face, self._area_vectors(), len(self.face_object)))

    def _area_vectors(self) -> Floats:
        a, b, c = (self.vertices[corner] for corner in self.triangles.T)
        return np.cross(b - a, c - a) / 2

    def obstacles(self) -> Obstacles:
        """Each object is one body, and so are its faces of each transmittance that a material sets."""
        body, transmittance = self.face_object, self.object_transmittance
        if self.face_transmittance is not None:
            own = ~np.isnan(self.face_transmittance[:, 0])
            rows = np.column_stack([body[own], self.face_transmittance[own]])
            kinds, kind = np.unique(rows, axis=0, return_inverse=True)
            body = body.copy()
            body[own] = len(transmittance) + kind.ravel()
            transmittance = np.concatenate([transmittance, kinds[:, 1:]])
        face = self.triangle_face
        return Obstacles(self.vertices[self.triangles], self.face_reflectance[face], body[face], transmittance)

    def fingerprint(self) -> str:
        """Changes with anything that changes the sunlight or where panels may go. Names do not count."""
        digest = hashlib.sha256(repr(self.ground_z).encode())
        for whole in (self.triangles, self.triangle_face, self.face_object, self.face_analysed, self.face_no_panels):
            digest.update(whole.astype("<i4").tobytes())
        for real in (self.vertices, self.face_reflectance, self.object_transmittance, self.face_transmittance):
            if real is not None:
                digest.update(np.rint(np.nan_to_num(real, nan=-1) * 1000).astype("<i8").tobytes())
        return digest.hexdigest()

    def turned(self, degrees: float, objects: Sequence[int] | Ints, pivot: Floats | None = None) -> "Model":
        """With these objects turned clockwise about the vertical through `pivot`, by default their own."""
        moving = self._vertices_of(objects)
        pivot = self.pivot(objects) if pivot is None else np.asarray(pivot)
        vertices = self.vertices.copy()
        vertices[moving] = turn(vertices[moving] - pivot, degrees) + pivot
        return replace(self, vertices=vertices)

    def pivot(self, objects: Sequence[int] | Ints) -> Floats:
        """The middle of the base of these objects' bounding box."""
        points = self.vertices[self._vertices_of(objects)]
        low, high = points.min(axis=0), points.max(axis=0)
        return np.append((low[:2] + high[:2]) / 2, low[2])

    def _vertices_of(self, objects: Sequence[int] | Ints) -> Bools:
        used = np.zeros(len(self.vertices), bool)
        used[self.triangles[np.isin(self.face_object, objects)[self.triangle_face]]] = True
        return used
