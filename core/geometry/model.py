"""A scene as plain arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, Ints
from .frames import length, turn, unit
from .groups import sums


@dataclass(frozen=True, eq=False)
class Model:
    """All that casts shade, in world metres with Z up. Triangles wind anticlockwise about their face's normal."""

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
    face_hint: Ints | None = None  # (faces,) the Kind that an IFC class, a name or a material suggests
    face_mark: Ints | None = None  # (faces,) the Kind that the user set
    picked_by_face: bool = False  # the analysed faces were chosen one by one, so even hidden ones get cells
    face_material: Ints | None = None  # (faces,) into material_names; -1 for none
    material_names: tuple[str, ...] = ()

    @cached_property
    def hinted(self) -> Ints:
        return np.zeros(len(self.face_object), np.int8) if self.face_hint is None else self.face_hint

    @cached_property
    def marked(self) -> Ints:
        return np.zeros(len(self.face_object), np.int8) if self.face_mark is None else self.face_mark

    @cached_property
    def lowest_z(self) -> float:
        return float(self.vertices[:, 2][self.triangles].min())

    @cached_property
    def face_lets_through(self) -> Bools:
        shares = self.object_transmittance[self.face_object]
        if self.face_transmittance is not None:
            shares = np.where(np.isnan(self.face_transmittance), shares, self.face_transmittance)
        return np.asarray(shares.any(axis=1))

    @cached_property
    def face_area_m2(self) -> Floats:
        return sums(self.triangle_face, self.triangle_area_m2, len(self.face_object))

    @cached_property
    def triangle_area_m2(self) -> Floats:
        return length(self._area_vectors())

    @cached_property
    def face_normal(self) -> Floats:
        """As the face is wound; zero for a face with no area."""
        return unit(sums(self.triangle_face, self._area_vectors(), len(self.face_object)))

    def _area_vectors(self) -> Floats:
        a, b, c = (self.vertices[corner] for corner in self.triangles.T)
        return np.asarray(np.cross(b - a, c - a) / 2)

    def fingerprint(self) -> str:
        """Changes with what changes the sunlight or where panels may go; not with names, order or selection."""
        vertex = _hashed(self.vertices.T)
        a, b, c = (vertex[corner] for corner in self.triangles.T)
        triangle = _mixed(a * 3 + b) + _mixed(b * 3 + c) + _mixed(c * 3 + a)
        body = _hashed(self.object_transmittance.T)[self.face_object]
        by_material = () if self.face_transmittance is None else self.face_transmittance.T
        face = _hashed([self.face_no_panels * 1.0, self.face_reflectance, *by_material]) + body
        face += self.marked.astype(np.uint64)
        return f"{_mixed(triangle + face[self.triangle_face]).sum():016x} {self.ground_z}"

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


def joined_models(models: Sequence[Model]) -> Model:
    def joined(name: str, counted: str = "") -> Any:
        arrays = [getattr(model, name) for model in models]
        whole = np.concatenate(arrays)
        if counted:
            counts = np.array([len(getattr(model, counted)) for model in models])
            whole = (whole.T + np.repeat(np.cumsum(counts) - counts, [len(array) for array in arrays])).T
        return whole

    by_material = None
    if any(model.face_transmittance is not None for model in models):
        unset = (np.full((len(model.face_object), 2), np.nan) for model in models)
        own = (model.face_transmittance for model in models)
        by_material = np.concatenate([nan if some is None else some for some, nan in zip(own, unset, strict=True)])
    materials = {name: number for number, name in enumerate(sorted({n for m in models for n in m.material_names}))}

    def face_material(model: Model) -> Ints:
        numbers = np.array([*(materials[name] for name in model.material_names), -1], np.int32)
        return np.full(len(model.face_object), -1) if model.face_material is None else numbers[model.face_material]

    return Model(
        vertices=joined("vertices"),
        triangles=joined("triangles", "vertices"),
        triangle_face=joined("triangle_face", "face_object"),
        face_object=joined("face_object", "object_names"),
        face_index=joined("face_index"),
        face_analysed=joined("face_analysed"),
        face_no_panels=joined("face_no_panels"),
        face_reflectance=joined("face_reflectance"),
        object_names=tuple(name for model in models for name in model.object_names),
        object_transmittance=joined("object_transmittance"),
        face_transmittance=by_material,
        rounding_m=max(model.rounding_m for model in models),
        face_hint=joined("hinted"),
        face_mark=joined("marked"),
        picked_by_face=any(model.picked_by_face for model in models),
        face_material=np.concatenate([face_material(model) for model in models]) if materials else None,
        material_names=tuple(materials),
    )


def _hashed(columns: Iterable[Floats]) -> Ints:
    """A 64-bit number for each row, from its values to three decimals."""
    hashed: Any = np.uint64(0)
    for column in columns:
        hashed = _mixed(hashed + np.rint(np.nan_to_num(column, nan=-1) * 1000).astype(np.int64).view(np.uint64))
    return np.asarray(hashed)


def _mixed(values: Any) -> Any:
    """Scrambles unsigned 64-bit numbers, so that sums of them tell sets apart."""
    values = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    return values ^ (values >> np.uint64(29))
