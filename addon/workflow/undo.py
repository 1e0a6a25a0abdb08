"""Lets the scene change without an undo step of its own.

Blender's undo keeps each data block that is the same in two steps, though it has changed since. It then points at
freed blocks, and Blender crashes. With Global Undo off for that moment, Blender reads the whole step instead.
"""

from typing import Any

import bpy

_unrecorded = False
_before: tuple[bool, int] | None = None  # whether the preferences were unsaved, and where the first scene was


def note_unrecorded_change() -> None:
    global _unrecorded
    _unrecorded = True


def before() -> None:
    global _before
    preferences: Any = bpy.context.preferences
    if _unrecorded and preferences.edit.use_global_undo:
        _before = preferences.is_dirty, bpy.data.scenes[0].as_pointer()
        preferences.edit.use_global_undo = False


def after() -> None:
    global _before, _unrecorded
    if _before:
        preferences: Any = bpy.context.preferences
        preferences.edit.use_global_undo = True
        preferences.is_dirty = _before[0]
        _unrecorded = bpy.data.scenes[0].as_pointer() == _before[1]  # an undo in Edit Mode reads nothing
        _before = None
