"""The Sunclad tab of the 3D view's sidebar, to be followed from top to bottom."""

from typing import Any

import bpy

from ..storage import stored
from . import design, money, orientation, report, site, sunlight
from .parts import paragraph


class SUNCLAD_PT_unreadable(bpy.types.Panel):
    bl_label = "Sunclad"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Sunclad"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(stored.problem(context.scene))

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        paragraph(layout, stored.problem(context.scene), "ERROR")
        paragraph(layout, "The data stays in the file as it is, also when you save.")
        layout.operator("sunclad.discard", icon="TRASH")


CLASSES = (
    SUNCLAD_PT_unreadable,
    *(each for module in (site, sunlight, design, money, report, orientation) for each in module.CLASSES),
)
