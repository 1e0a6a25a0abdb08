"""Tells when a result no longer fits the scene or the settings.

Settings are compared whenever asked. The model is read again only after an edit, once the user has paused.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import bpy
import numpy as np
from bpy.app.handlers import persistent
from bpy.types import Context, Depsgraph, Object, Scene

from ..core.errors import InputError
from ..core.geometry.groups import sums
from ..core.geometry.model import Model
from ..core.pv.demand import Demand
from ..core.pv.results import Design
from ..core.steps import Steps
from . import display, inputs, kept, owned, panels
from .fields import alike
from .scene import metres_per_unit, read_model_steps

_PAUSE_S = 0.6
_MOVED_M = 0.005


@dataclass
class _Seen:
    """What the last look found, for one analysis and design in one scene."""

    model_changed: bool = False
    panels_moved: bool = False
    model_due: bool = True
    panels_due: bool = True
    visible: object = None  # hiding an object is reported just as selecting one is, so the list must be compared


_seen: dict[int, tuple[tuple[str, str], _Seen]] = {}
_looking: Iterator[float] | None = None


def analysis_change(scene: Scene) -> str:
    """What has changed since the analysis, as 'The model'; empty if nothing or if there is none."""
    analysed = kept.ANALYSIS.get(scene)
    if analysed is None:
        return ""
    if _state(scene).model_changed:
        return "The model"
    if inputs.weather_key(scene) != analysed.weather_key:
        return "The site or weather"
    try:
        return "" if alike(inputs.analysis_settings(scene), analysed.study.settings) else "A setting"
    except InputError:
        return "A setting"


def design_change(scene: Scene) -> str:
    """What has changed since the panels were rated, apart from moving them."""
    study, design = kept.study(scene), kept.design(scene)
    if study is None or design is None:
        return "The analysis" if kept.DESIGN.get(scene) else ""
    try:
        same = alike(inputs.design_settings(scene), design.settings)
        same = same and _same_demand(inputs.demand(scene, study.weather), design.demand)
    except InputError:
        same = False
    return analysis_change(scene) or ("" if same else "A setting")


def panels_moved(scene: Scene) -> bool:
    return _state(scene).panels_moved


def note(scene: Scene) -> str:
    """For whatever is written from results that are out of date."""
    if kept.DESIGN.get(scene) and not kept.design(scene):
        return "The panels are left out, as they were placed before this analysis."
    change = analysis_change(scene) or design_change(scene) or ("The panels' layout" if panels_moved(scene) else "")
    return change and f"These figures are out of date: {change.lower()} has changed since they were worked out."


def look_steps(context: Context, thorough: bool = False) -> Steps[None]:
    """Bring the functions above up to date. A thorough look also finds what a script changed unannounced."""
    yield from model_look_steps(context, thorough)
    scene: Any = context.scene
    state, placed = _state(scene), kept.DESIGN.get(scene)
    if placed and (thorough or state.panels_due):
        yield 1.0
        state.panels_moved, state.panels_due = not panels_match(scene, placed.design), False


def model_look_steps(context: Context, thorough: bool = True) -> Steps[None]:
    """The same for analysis_change() alone."""
    scene: Any = context.scene
    layer: Any = context.view_layer
    layer.update()
    state, analysed = _state(scene), kept.ANALYSIS.get(scene)
    shown = {obj.session_uid for obj in layer.objects if obj and owned.ROLE not in obj and obj.visible_get()}
    visible = (shown, metres_per_unit(scene))
    if analysed and (thorough or state.model_due or visible != state.visible):
        try:
            model = yield from model_again_steps(context, analysed)
            yield 1.0
            state.model_changed = model.fingerprint() != analysed.fingerprint
        except InputError:
            state.model_changed = True
        state.model_due, state.visible = False, visible


def model_again_steps(context: Any, analysed: kept.Analysed) -> Steps[Model]:
    """The scene as it is now, with the same objects and faces chosen as before, whatever is selected."""
    names = set(analysed.objects)
    objects = [obj for obj in context.view_layer.objects if obj and obj.name_full in names and obj.visible_get()]
    if not objects:
        raise InputError("The analysed building is gone, hidden or renamed. Select a building and press Analyse.")
    model, before = (yield from read_model_steps(context, objects)), analysed.study.model
    numbers = {name: number for number, name in enumerate(before.object_names)}
    owner = np.array([numbers.get(name, -1) for name in model.object_names], np.int64)[model.face_object]
    whole = sums(before.face_object, 1.0 - before.face_analysed, len(numbers)) == 0
    picked = (before.face_object.astype(np.int64) << 32 | before.face_index)[before.face_analysed]
    chosen = whole[owner] | np.isin(owner << 32 | model.face_index, picked)
    return replace(model, face_analysed=np.where(owner < 0, model.face_analysed, chosen))


def panels_match(scene: Scene, design: Design) -> bool:
    """Whether the scene's panels stand where the design has them, in any order."""
    centres, across, up = panels.read_back(scene)
    rated = design.panels
    if len(centres) != len(rated):
        return False
    normals = np.cross(across, up) / design.settings.module.area_m2
    now, then = (
        np.hstack([centres, normals, np.abs(across)]),
        np.hstack([rated.centre, rated.normal, np.abs(rated.across) * rated.width_m[:, None]]),
    )
    return bool(np.allclose(np.sort(now, axis=0), np.sort(then, axis=0), rtol=0, atol=_MOVED_M))


def forget() -> None:
    """After an undo or with another file, anything may have changed."""
    _seen.clear()
    _look_soon()


@persistent
def on_edit(scene: Scene, depsgraph: Depsgraph) -> None:
    if not kept.ANALYSIS.token(scene):
        return
    state, worth_a_look = _state(scene), False
    update: Any
    for update in depsgraph.updates:
        block = update.id.original
        role = block.get(owned.ROLE)
        moved = isinstance(block, Object) and (update.is_updated_geometry or update.is_updated_transform)
        state.panels_due |= (moved and role == panels.ROLE) or isinstance(block, bpy.types.Collection)
        state.model_due |= role is None and (moved or isinstance(block, bpy.types.Material))
        worth_a_look |= role in (None, panels.ROLE)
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
    looking = _looking = _looking or look_steps(context)
    if next(looking, None) is not None:
        return 0.02 if looking is _looking else None  # an edit came to light, and has set a new timer
    _looking = None
    display.redraw("UI")
    return None


def _state(scene: Scene) -> _Seen:
    analysis, design = kept.ANALYSIS.token(scene), kept.DESIGN.token(scene)
    tokens, state = _seen.get(scene.session_uid, (("", ""), _Seen()))
    if tokens[0] != analysis:
        state = _Seen()
    elif tokens[1] != design:
        state.panels_moved, state.panels_due = False, True
    _seen[scene.session_uid] = (analysis, design), state
    return state


def _same_demand(one: Demand | None, other: Demand | None) -> bool:
    if one is None or other is None:
        return one is other
    hours = [np.zeros(0) if each.hourly_kwh is None else each.hourly_kwh for each in (one, other)]
    same_hours = hours[0].shape == hours[1].shape and np.allclose(hours[0], hours[1])
    return bool(same_hours and np.isclose(one.yearly_kwh, other.yearly_kwh, rtol=1e-6))
