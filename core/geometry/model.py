"""A scene as plain arrays."""

from dataclasses import dataclass, field

from ..arrays import Bools, Floats, Ints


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
