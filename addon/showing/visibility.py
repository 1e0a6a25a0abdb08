"""Which of Sunclad's objects show: as the switch says, less those that an edit has left in the air."""

from typing import Any

from bpy.types import Scene

from .. import data_blocks, inputs
from ..reading import fillers, panels
from . import legend, legend_cards, sun_path

HEAT_MAP, PANELS = "heat_map", "panels"
_ADRIFT = "sunclad_adrift"  # on the scene, so that it follows undo and saving together with what it hid
_HIDDEN = "sunclad_hidden"  # on what was hidden here, and not by the user
# For each part: the roles of its objects, and of its collections.
_PARTS = {
    HEAT_MAP: ((legend.HOME, *legend_cards.ROLES), (legend.HOME,)),
    PANELS: ((panels.ROLE, fillers.ROLE), (panels.ROLE, fillers.ROLE)),
    "sun": ((sun_path.DIAGRAM, sun_path.DISC), ()),
}
SHOWN = {"heat_map": {HEAT_MAP, PANELS, "sun"}, "panels": {PANELS, "sun"}, "model": set()}
_FLAGS = ("hide_viewport", "hide_render")


def adrift(scene: Scene) -> set[str]:
    """The parts that no longer lie on the building."""
    return set(scene.get(_ADRIFT, "").split())


def set_adrift(scene: Scene, parts: set[str]) -> None:
    if parts != adrift(scene):
        scene[_ADRIFT] = " ".join(sorted(parts))
        if not parts:
            del scene[_ADRIFT]
        apply(scene)


def renewed(scene: Scene, part: str) -> None:
    """Call when a part has been made anew."""
    set_adrift(scene, adrift(scene) - {part})
    keep_hidden(scene)


def keep_hidden(scene: Scene) -> None:
    if len(_shown(scene)) < len(_PARTS):
        apply(scene)


def apply(scene: Scene) -> None:
    """By collection where that holds nothing else, as hiding thousands of objects one by one takes seconds."""
    data_blocks.separate(scene)
    shown = _shown(scene)
    groups = [group for group in scene.collection.children_recursive if not group.library]
    made = [(obj, role) for obj in scene.objects if (role := obj.get(data_blocks.ROLE)) and not obj.library]
    for part, (roles, homes) in _PARTS.items():
        loose = {obj for obj, role in made if role in roles}
        for group in (group for group in groups if group.get(data_blocks.ROLE) in homes):
            whole = part not in shown and not group.children and loose.issuperset(group.objects)
            _hide(group, whole)
            loose.difference_update(group.objects if whole else ())
        for obj in loose:
            _hide(obj, part not in shown)


def _shown(scene: Scene) -> set[str]:
    return SHOWN[inputs.of(scene).show.view] - adrift(scene)


def _hide(block: Any, hidden: bool) -> None:
    if hidden and _HIDDEN not in block:
        changed = [flag for flag in _FLAGS if not getattr(block, flag)]
        block[_HIDDEN] = " ".join(changed)
    else:
        changed = [] if hidden else block.pop(_HIDDEN, "").split()
    for flag in changed:
        setattr(block, flag, hidden)
