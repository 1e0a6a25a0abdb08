"""Correcting what Sunclad takes a surface for."""

from typing import Any

from bpy.props import EnumProperty

from ...core.errors import InputError
from ...core.geometry.kinds import Kind
from ...core.phrases import counted
from ..reading import marks
from ..reading.scene import selected_buildings
from ..workflow.runner import Action


class SUNCLAD_OT_set_kind(Action):
    bl_idname = "sunclad.set_kind"
    bl_label = "Set Kind"
    bl_description = "Say what the selected objects are, or in Edit Mode the selected faces"

    kind: EnumProperty(name="Kind", description="What they are", items=marks.KIND_ITEMS)  # type: ignore[valid-type]

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return next(text for name, _, text, _ in marks.KIND_ITEMS if name == properties.kind)

    @classmethod
    def obstacle(cls, context: Any) -> str:
        if context.mode == "EDIT_MESH":
            return "" if marks.selected_face_count(context) else "Select some faces first"
        return "" if context.selected_objects else "Select an object first"

    def act(self, context: Any) -> str:
        kind = Kind[self.kind]
        said = f"set to {kind.label}" if kind else "left to Sunclad"
        if context.mode == "EDIT_MESH":
            marks.mark_selected_faces(context, marks.KIND, int(kind))
            return f"{counted(marks.selected_face_count(context), 'face')} {said}"
        objects: list[Any] = [obj for obj in selected_buildings(context) if not obj.library]
        if not objects:
            raise InputError("The selection is linked from another file. Set its kind in that file.")
        for obj in objects:
            obj.sunclad.kind = self.kind
            obj.update_tag()
        by_face = any(obj.type == "MESH" and marks.KIND in obj.data.attributes for obj in objects)
        return f"{counted(len(objects), 'object')} {said}{'. Faces set in Edit Mode keep their kind' * by_face}"


CLASSES = (SUNCLAD_OT_set_kind,)
