"""Adds Sunclad to Blender, and takes every trace of it away again."""

import atexit
import sys
from typing import Any

import bpy
from bpy.app.handlers import persistent

from . import operators, properties, sidebar
from .reading import marks
from .showing import chart_overlay, display, draft, legend_cards, legend_overlay
from .workflow import edits, first_use, live, results, runner, undo

_CLASSES = (*properties.CLASSES, *operators.CLASSES, *sidebar.CLASSES)
_PARTS = (marks, legend_cards, draft.OVERLAY, legend_overlay.OVERLAY, chart_overlay.OVERLAY, edits)


def _stop_work() -> None:
    """Work under way holds data blocks that are about to be freed."""
    runner.stop()
    edits.stop()


@persistent
def _before_undo(*_: Any) -> None:
    _stop_work()
    undo.before()


@persistent
def _after_undo(*_: Any) -> None:
    undo.after()
    edits.forget()


@persistent
def _before_load(*_: Any) -> None:
    _stop_work()
    live.forget()
    results.forget()


@persistent
def _after_load(*_: Any) -> None:
    first_use.note_opened_file()
    edits.forget()
    if not bpy.app.background:
        for scene in bpy.data.scenes:
            display.take_over(scene)


_HANDLERS = (
    ("undo_pre", _before_undo),
    ("redo_pre", _before_undo),
    ("load_pre", _before_load),
    ("undo_post", _after_undo),
    ("redo_post", _after_undo),
    ("load_post", _after_load),
    ("depsgraph_update_post", edits.on_edit),
    ("frame_change_post", display.on_frame),
)


def _release_bpy() -> None:
    """The bpy 4.2 module never frees a property group's class, and crashes at exit if that still leads to bpy."""
    for module in [module for name, module in sys.modules.items() if name.startswith(f"{__package__}.")]:
        vars(module).pop("bpy", None)


def register() -> None:
    for each in _CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.sunclad = bpy.props.PointerProperty(type=properties.SuncladSettings)  # type: ignore[attr-defined]
    for part in _PARTS:
        part.register()
    for name, handler in _HANDLERS:
        getattr(bpy.app.handlers, name).append(handler)
    edits.forget()
    if not bpy.app.binary_path:  # as a Python module, Blender can hang at exit while an add-on is registered
        atexit.register(_release_bpy)
        atexit.register(unregister)


def unregister() -> None:
    atexit.unregister(unregister)
    _before_load()
    for name, handler in _HANDLERS:
        getattr(bpy.app.handlers, name).remove(handler)
    for part in reversed(_PARTS):
        part.unregister()
    del bpy.types.Scene.sunclad  # type: ignore[attr-defined]
    for each in reversed(_CLASSES):
        bpy.utils.unregister_class(each)
