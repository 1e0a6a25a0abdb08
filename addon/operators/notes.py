"""Reading a note in full, and selecting what it is about."""

# mypy: disable-error-code="valid-type"

from typing import Any

import bpy
import numpy as np
from bpy.props import StringProperty

from ...core.errors import InputError
from ...core.phrases import counted
from .. import inputs
from ..showing import selection
from ..sidebar.parts import paragraph
from ..storage import stored
from ..workflow import notes
from ..workflow.runner import Action

_POPUP_WIDTH = 400


class SUNCLAD_OT_read_note(bpy.types.Operator):
    bl_idname = "sunclad.read_note"
    bl_label = "Note"
    bl_description = "Read the whole note"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    note: StringProperty(name="Note", description="Its full text", options={"HIDDEN"})

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return str(properties.note).removesuffix(".")  # Blender adds the full stop

    def invoke(self, context: Any, event: Any) -> set[Any]:
        return set(context.window_manager.invoke_popup(self, width=_POPUP_WIDTH))

    def draw(self, context: Any) -> None:
        paragraph(self.layout, self.note, width=_POPUP_WIDTH + 40)

    def execute(self, context: Any) -> set[Any]:
        return {"FINISHED"}


class SUNCLAD_OT_select_noted(Action):
    bl_idname = "sunclad.select_noted"
    bl_label = "Select"
    bl_description = "Select the objects that this note is about, or in Edit Mode the faces"

    note: StringProperty(name="Note", description="Its full text", options={"HIDDEN"})

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return "" if context.mode in ("OBJECT", "EDIT_MESH") else "Switch to Object Mode or Edit Mode first"

    def act(self, context: Any) -> str:
        faces = notes.faces_of(context.scene, self.note)
        model = stored.ANALYSIS.need(context.scene).study.model
        owners = selection.owners(context.view_layer, model, faces)
        if not owners:
            raise InputError("Those objects are gone, hidden or renamed. Show them, or press Analyse.")
        if context.mode == "OBJECT":
            selection.select_objects(context, list(owners))
            return f"{counted(len(owners), 'object')} selected. For the faces, press Tab and click here again"
        numbers = {
            obj: selection.edited_faces(context, obj, model, faces[np.isin(model.face_object[faces], parts)])
            for obj, parts in owners.items()
            if obj.mode == "EDIT"
        }
        if not numbers:
            raise InputError("Those faces are in other objects. Press Tab, and click here again to select them.")
        if not any(numbers.values()):
            raise InputError("Those faces are hidden, have changed or are made by a modifier, so none is selected.")
        selection.select_faces(context, numbers)
        if self.in_window:
            inputs.of(context.scene).show.kinds = True  # any other heat map hides the selection
        others = len(owners) - len(numbers)
        more = f". More are in {counted(others, 'other object')}" * bool(others)
        return f"{counted(sum(map(len, numbers.values())), 'face')} selected{more}"


CLASSES = (SUNCLAD_OT_read_note, SUNCLAD_OT_select_noted)
