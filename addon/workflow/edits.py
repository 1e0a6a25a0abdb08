"""Notices the user's edits, and looks at the scene again once they pause."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Object, Scene

from .. import data_blocks
from ..reading import edit_mode, fillers, panels
from ..showing import display
from ..storage import freshness, stored

_PAUSE_S = 0.6
_PLACED = (panels.ROLE, fillers.ROLE)

_looking: Iterator[float] | None = None


def forget() -> None:
    """After an undo or with another file, anything may have changed."""
    freshness.forget()
    _look_soon()


@persistent
def on_edit(scene: Scene, depsgraph: Depsgraph) -> None:
    if not stored.ANALYSIS.token(scene) or edit_mode.is_quiet():
        return
    state, worth_a_look = freshness.seen(scene), False
    update: Any
    for update in depsgraph.updates:
        block = update.id.original
        role = block.get(data_blocks.ROLE)
        moved = isinstance(block, Object) and (update.is_updated_geometry or update.is_updated_transform)
        state.panels_due |= (moved and role in _PLACED) or isinstance(block, bpy.types.Collection)
        state.model_due |= role is None and (moved or isinstance(block, bpy.types.Material))
        worth_a_look |= role in (None, *_PLACED)
    if worth_a_look:
        _look_soon()


def stop() -> None:
    global _looking
    _looking = None
    if bpy.app.timers.is_registered(_look):
        bpy.app.timers.unregister(_look)


def _look_soon() -> None:
    stop()
    if not bpy.app.background:
        bpy.app.timers.register(_look, first_interval=_PAUSE_S)


def _look() -> float | None:
    global _looking
    context: Any = bpy.context
    playing = any(window.screen.is_animation_playing for window in context.window_manager.windows)
    if playing or bpy.app.is_job_running("RENDER"):
        _looking = None
        return _PAUSE_S
    looking = _looking = _looking or freshness.look_steps(context)
    if next(looking, None) is not None:
        return 0.02 if looking is _looking else None  # an edit came to light, and has set a new timer
    _looking = None
    display.redraw("UI")
    return None
