"""The colours in which the heat map shows what Sunclad takes each face for."""

import numpy as np

from ...core.arrays import Ints
from ...core.geometry.kinds import Kind
from ...core.study import Study
from .legend import Key

# They differ in lightness as well as in hue, for colour-blind eyes.
_COLOURS = {
    Kind.ROOF: (0.84, 0.37, 0.0),
    Kind.WALL: (0.95, 0.85, 0.5),
    Kind.SOFFIT: (0.8, 0.47, 0.65),
    Kind.OPENING: (0.34, 0.7, 0.91),
    Kind.GROUND: (0.0, 0.55, 0.4),
    Kind.INTERIOR: (0.2, 0.22, 0.45),
    Kind.OTHER: (0.6, 0.6, 0.6),
}
KEY = Key(
    "Kinds of surface",
    tuple(kind.label.capitalize() for kind in _COLOURS),
    tuple(_COLOURS.values()),
    "Roofs and walls can take panels",
)


def piece_entries(study: Study) -> Ints:
    """For each polygon of the heat map, its entry in KEY."""
    entry = np.array([list(_COLOURS).index(kind or Kind.OTHER) for kind in Kind])
    return entry[study.envelope.face_kind[study.cells.piece_face]]
