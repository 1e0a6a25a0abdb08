"""Notices the user's edits. Once they pause, it looks at the scene again, or runs live update."""

import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Object, Scene

from ...core.errors import InputError
from ...core.steps import Steps
from .. import data_blocks, inputs
from ..reading import edit_mode, fillers, panels
from ..showing import display, visibility
from ..storage import freshness, stored
from . import live, runner

_PAUSE_S, _LIVE_PAUSE_S = 0.6, 0.12
_SLICE_S, _TICK_S = 0.025, 0.002
_PLACED = (panels.ROLE, fillers.ROLE)
# Blender's own tools, by the start of their names. Some add-ons keep an operator running for good.
_EDITING = ("TRANSFORM_OT", "MESH_OT", "CURVE_OT", "OBJECT_OT", "SCULPT_OT", "GIZMOGROUP_OT")
_NAVIGATING = ("VIEW3D_OT",)


@dataclass
class _Look:
    steps: Steps[None]
    results: object  # the scene and stored results that it was begun for
    basis: object  # and the settings and visible objects
    in_doubt: bool = False  # something happened meanwhile, if only a click


_looking: _Look | None = None
_watched: object = None


def register() -> None:
    bpy.app.timers.register(_watch_scene, persistent=True)


def unregister() -> None:
    if bpy.app.timers.is_registered(_watch_scene):
        bpy.app.timers.unregister(_watch_scene)


def forget() -> None:
    """After an undo or with another file, anything may have changed."""
    freshness.forget()
    live.forget()
    look_soon()


@persistent
def on_edit(scene: Scene, depsgraph: Depsgraph) -> None:
    if not stored.ANALYSIS.token(scene) or edit_mode.is_quiet():
        return
    state, worth_a_look = freshness.seen(scene), False
    edited, restyled, panels_edited = [], False, False
    update: Any
    for update in depsgraph.updates:
        block = update.id.original
        role = block.get(data_blocks.ROLE)
        moved = isinstance(block, Object) and (update.is_updated_geometry or update.is_updated_transform)
        edited += [block] * (moved and role is None)
        restyled |= role is None and isinstance(block, bpy.types.Material)
        panels_edited |= moved and role in _PLACED
        state.panels_due |= panels_edited or isinstance(block, bpy.types.Collection)
        worth_a_look |= role in (None, *_PLACED)
    state.model_due |= bool(edited) or restyled
    if edited and live.is_on(scene) and not (bpy.app.background or runner.current or _is_playing()):
        live.notice(scene, edited, _is_running(_EDITING), panels_edited)
    if _looking and not (edited or restyled or panels_edited):
        _looking.in_doubt = True
    elif worth_a_look:
        look_soon()


def stop() -> None:
    global _looking
    _looking = None
    if bpy.app.timers.is_registered(_look):
        bpy.app.timers.unregister(_look)


def look_soon() -> None:
    stop()
    if not bpy.app.background:
        scene = getattr(bpy.context, "scene", None)  # there is none while the add-on is being enabled
        bpy.app.timers.register(_look, first_interval=_LIVE_PAUSE_S if scene and live.is_on(scene) else _PAUSE_S)


def _watch_scene() -> float:
    """No handler tells of going back to a scene, which may have been left in mid-update."""
    global _watched
    context: Any = bpy.context
    before, _watched = _watched, (context.scene.session_uid, context.view_layer.name)
    if _watched != before:
        look_soon()
    return _PAUSE_S


def _look() -> float | None:
    global _looking
    context: Any = bpy.context
    is_live = live.is_on(context.scene)
    if _is_playing() or bpy.app.is_job_running("RENDER") or (is_live and runner.current):
        _looking = None
        return _PAUSE_S
    if is_live and _is_running(_EDITING + _NAVIGATING):
        return _LIVE_PAUSE_S / 2
    look = _looking = _current(context, is_live)
    end = time.monotonic() + _SLICE_S
    for done in look.steps:
        if look is not _looking:
            return None  # an edit came to light, and has set a new timer
        if done == runner.SHOW or time.monotonic() > end:
            return _TICK_S
    if look is not _looking:
        return None
    _looking = None
    display.redraw("UI")
    return _LIVE_PAUSE_S if look.in_doubt else None


def _current(context: Any, is_live: bool) -> _Look:
    """The look under way, unless what it was begun for has changed."""
    scene = context.scene
    results = [scene.session_uid, is_live, stored.ANALYSIS.token(scene), stored.DESIGN.token(scene)]
    look = _looking
    if look and look.results == results and (not look.in_doubt or look.basis == _basis(context)):
        look.in_doubt = False
        return look
    display.take_over(scene)
    if not is_live and (visibility.adrift(scene) or live.state.drafted):
        live.give_up(scene)
    return _Look(live.steps(context) if is_live else freshness.look_steps(context), results, _basis(context))


def _basis(context: Any) -> list[object]:
    scene = context.scene
    basis: list[object] = [freshness.visible(context), len(scene.objects), inputs.weather_key(scene)]
    with suppress(InputError):
        basis.append(inputs.analysis_settings(scene).model_dump_json())
        basis.append(inputs.design_settings(scene).model_dump_json())
    return basis


def _is_playing() -> bool:
    return any(window.screen.is_animation_playing for window in bpy.data.window_managers[0].windows)


def _is_running(tools: tuple[str, ...]) -> bool:
    windows = bpy.data.window_managers[0].windows
    return any(each.bl_idname.startswith(tools) for window in windows for each in window.modal_operators)
