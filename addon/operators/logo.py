"""The practice's logo, which the .blend carries for the client report."""

# mypy: disable-error-code="valid-type"

from typing import Any

from ...core.report.images import read_logo
from ..storage import stored
from ..storage.records import Logo
from ..workflow.runner import Action
from .files import WithFile, file_filter


class SUNCLAD_OT_open_logo(WithFile, Action):
    bl_idname = "sunclad.open_logo"
    bl_label = "Choose Logo"
    bl_description = "Put a PNG, JPEG or SVG picture at the head of the client report"

    filter_glob: file_filter("*.png;*.jpg;*.jpeg;*.svg;*.webp;*.gif")

    def act(self, context: Any) -> str:
        stored.LOGO.set(context.scene, Logo.of(self.path.name, read_logo(self.path)))
        return f"The logo is {self.path.name}"


class SUNCLAD_OT_remove_logo(Action):
    bl_idname = "sunclad.remove_logo"
    bl_label = "Remove Logo"
    bl_description = "Write the client report without a logo"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return "" if stored.LOGO.token(context.scene) else "There is no logo"

    def act(self, context: Any) -> str:
        stored.LOGO.clear(context.scene)
        return ""


CLASSES = (SUNCLAD_OT_open_logo, SUNCLAD_OT_remove_logo)
