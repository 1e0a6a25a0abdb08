"""The colours in which the heat map shows what Sunclad takes each face for."""

import bpy
import numpy as np
from bpy.types import Scene

from ...core.arrays import Ints
from ...core.geometry.kinds import Kind
from ...core.study import Study
from ..reading.scene import metres_per_unit
from . import viewports
from .legend import Key

_IN_FRONT_M = 0.1875  # of the heat map, even seen aslant; the odd figure shows that Sunclad turned the overlay on

# They differ in lightness as well as in hue, for colour-blind eyes.
_COLOURS = {
    Kind.ROOF: (0.84, 0.37, 0.0),
    Kind.WALL: (0.95, 0.85, 0.5),
    Kind.SOFFIT: (0.95, 0.6, 0.7),
    Kind.OPENING: (0.34, 0.7, 0.91),
    Kind.GROUND: (0.0, 0.55, 0.4),
    Kind.INTERIOR: (0.2, 0.22, 0.45),
    Kind.OTHER: (0.55, 0.3, 0.8),
}
KEY = Key(
    "Kinds of surface",
    tuple(kind.label.capitalize() for kind in _COLOURS),
    tuple(_COLOURS.values()),
    "Roofs and walls can take panels",
)


def show_selection(scene: Scene, on: bool) -> None:
    """The heat map would hide which faces are selected in Edit Mode. Blender's Retopology overlay draws them on top."""
    offset = _IN_FRONT_M / metres_per_unit(scene)
    for area in viewports.areas(window.screen for window in bpy.data.window_managers[0].windows):
        overlay = area.spaces.active.overlay
        if on and not overlay.show_retopology:
            overlay.show_retopology, overlay.retopology_offset = True, offset
        elif not on and np.isclose(overlay.retopology_offset, offset):
            overlay.show_retopology = False
            overlay.retopology_offset = overlay.bl_rna.properties["retopology_offset"].default


def piece_entries(study: Study) -> Ints:
    """For each polygon of the heat map, its entry in KEY."""
    entry = np.array([list(_COLOURS).index(kind or Kind.OTHER) for kind in Kind])
    return entry[study.envelope.face_kind[study.cells.piece_face]]
