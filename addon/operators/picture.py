"""The current view as a picture for the client."""

# mypy: disable-error-code="valid-type"

from itertools import count
from pathlib import Path
from typing import Any

import bpy
from bpy.props import IntProperty

from ...core.errors import InputError
from ...core.steps import Steps, stage
from .. import inputs
from ..showing import cameras, picture, rendering, viewports, visibility
from ..storage import freshness, stored
from ..workflow import runner
from ..workflow.runner import Caution, Job
from .analysis import needs_analysis
from .files import WithFile, WithNewFile, file_filter


class SUNCLAD_OT_save_picture(WithNewFile, Job):
    bl_idname = "sunclad.save_picture"
    bl_label = "Save Picture"
    bl_description = (
        "Render this view beside the .blend file: the heat map with its legend, or the panels on your own materials "
        "under the site's sun. Blender waits meanwhile. Your render settings, cameras and world stay as they are"
    )
    bl_options = set()  # noqa: RUF012
    doing = "Rendering"
    ending = " picture.png"

    filter_glob: file_filter("*.png;*.jpg;*.jpeg")
    size: IntProperty(name="Size", description="Pixels along the longer side", default=1920, min=16, max=8192)

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    @property
    def path(self) -> Path:
        given: Path = WithFile.path.fget(self)  # type: ignore[attr-defined]
        return given if given.suffix.lower() in rendering.JPEG_ENDINGS else super().path

    def suggested(self) -> str:
        first = Path(super().suggested())
        names = (first.with_stem(f"{first.stem} {number}") for number in count(1))
        return str(next(name for name in names if not name.exists()))

    def invoke(self, context: Any, event: Any) -> set[Any]:
        if bpy.data.filepath and not self.filepath:
            self.filepath = self.suggested()
        return super().invoke(context, event)

    def steps(self, context: Any) -> Steps[str]:
        scene, path, view = context.scene, self.path, _view(context.scene)
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"Cannot write {path}. Choose a file's name in a folder that exists.")
        yield from stage(freshness.look_steps(context, thorough=True), 0, 0.05)
        look = inputs.of(scene).show.view
        if visibility.adrift(scene) & visibility.SHOWN[look]:
            raise InputError("The result does not fit the edited model yet. Bring it up to date, then try again.")
        if self.in_window:
            runner.show_status("Sunclad: rendering the picture, for up to a minute")
            context.window.cursor_set("WAIT")
            yield runner.SHOW
        try:
            sun = picture.render(scene, stored.ANALYSIS.need(scene).study, path, look, view=view, width=self.size)
        finally:
            if self.in_window:
                context.window.cursor_set("DEFAULT")
        if self.in_window:
            bpy.ops.wm.url_open(url=path.resolve().as_uri())
        note = freshness.note(scene)
        return Caution(f"Wrote {path}. {note}") if note else f"Wrote {path}. {sun}"


def _view(scene: Any) -> viewports.View | None:
    """With no window, the scene's camera if it has one."""
    view = viewports.largest()[1]
    by_camera = view is None or view.space.region_3d.view_perspective == "CAMERA"
    return (
        cameras.view_through(scene.camera, scene)
        if by_camera and getattr(scene.camera, "type", "") == "CAMERA"
        else view
    )


CLASSES = (SUNCLAD_OT_save_picture,)
