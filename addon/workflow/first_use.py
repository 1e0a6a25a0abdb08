"""Better choices than the released defaults, written into a scene when it is first used from the window.

Scripts and stored files keep the defaults that they were made with, so the defaults themselves never change.
"""

from typing import Any

import bpy
from bpy.types import Scene

from .. import inputs
from ..storage import stored

# By group of Scene.sunclad, then by property. The demo takes them too.
RECOMMENDED: dict[str, dict[str, Any]] = {
    "site": {"weather": "climate", "zone_from_town": True},
    "analysis": {},
    "show": {"live": True, "instances": True},
    "design": {"layout": "tidy", "load_profile": "home"},
}

_opened_with_settings: set[int] = set()  # the session_uid of scenes that came so from their file


def is_due(scene: Scene) -> bool:
    """Whether the next button pressed in this scene will be its first use."""
    return not (bpy.app.background or scene.library) and is_unused(scene)


def is_unused(scene: Scene) -> bool:
    return scene.session_uid not in _opened_with_settings and not any(slot.token(scene) for slot in stored.SLOTS)


def begin(scene: Scene) -> None:
    """Call before doing what a person asked for in the window, and never for a script."""
    if is_due(scene):
        recommend(scene)


def recommend(scene: Scene, *only: str) -> None:
    """Write each recommended choice, or those of some groups, unless the scene has a value of its own."""
    for group_name in only or RECOMMENDED:
        group = getattr(inputs.of(scene), group_name)
        for name, value in RECOMMENDED[group_name].items():
            if not group.is_property_set(name):
                setattr(group, name, value)


def note_opened_file() -> None:
    """A scene whose site was searched for was set up with the recommended choices in view."""
    _opened_with_settings.clear()
    for scene in bpy.data.scenes:
        if _has_settings(inputs.of(scene)) and not inputs.of(scene).site.zone_from_town:
            _opened_with_settings.add(scene.session_uid)


def _has_settings(group: Any) -> bool:
    """Blender counts a nested group or a list as set once it has been looked at."""
    return any(
        _has_settings(getattr(group, name)) if about.type == "POINTER" else group.is_property_set(name)
        for name, about in group.bl_rna.properties.items()
        if name in type(group).__annotations__ and about.type != "COLLECTION" and not _is_computed(group, name)
    )


def _is_computed(group: Any, name: str) -> bool:
    return "get" in type(group).__annotations__[name].keywords
