"""The Sunclad tab of the 3D view's sidebar: the first view, then folds in the order of the work."""

from typing import Any

import bpy

from ..storage import stored
from . import design, first_view, model, money, notes, orientation, report, results, site, sunlight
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


_IN_ORDER = first_view, notes, site, model, sunlight, orientation, design, money, results, report
CLASSES = (SUNCLAD_PT_unreadable, *(each for module in _IN_ORDER for each in module.CLASSES))
