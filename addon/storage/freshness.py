"""Tells when a result no longer fits the scene or the settings.

Settings are compared whenever asked. The model is read again only after an edit, once the user has paused.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from bpy.types import Context, Scene

from ...core.errors import InputError
from ...core.geometry.model import Model
from ...core.pv.demand import Demand
from ...core.pv.results import Design
from ...core.steps import Steps
from .. import data_blocks, inputs
from ..fields import alike
from ..reading import fillers, panels
from ..reading.parts import backgrounds
from ..reading.scene import metres_per_unit, read_model_steps
from . import stored
from .records import Analysed

_MOVED_M = 0.005


@dataclass
class Seen:
    """What the last look found, for one analysis and design in one scene."""

    model_changed: bool = False
    panels_moved: bool = False
    model_due: bool = True
    panels_due: bool = True
    visible: object = None  # hiding an object is reported just as selecting one is, so the list must be compared


_seen: dict[int, tuple[tuple[str, str], Seen]] = {}


def analysis_change(scene: Scene) -> str:
    """What has changed since the analysis, as 'The model'; empty if nothing or if there is none."""
    analysed = stored.ANALYSIS.get(scene)
    if analysed is None:
        return ""
    if seen(scene).model_changed:
        return "The model"
    if inputs.weather_key(scene) != analysed.weather_key:
        return "The site or weather"
    try:
        return "" if alike(inputs.analysis_settings(scene), analysed.study.settings) else "A setting"
    except InputError:
        return "A setting"


def design_change(scene: Scene) -> str:
    """What has changed since the panels were rated, apart from moving them."""
    study, design = stored.study(scene), stored.design(scene)
    if study is None or design is None:
        return "The analysis" if stored.DESIGN.get(scene) else ""
    try:
        same = alike(inputs.design_settings(scene), design.settings)
        same = same and _same_demand(inputs.demand(scene, study.weather), design.demand)
    except InputError:
        same = False
    return analysis_change(scene) or ("" if same else "A setting")


def panels_moved(scene: Scene) -> bool:
    return seen(scene).panels_moved


def note(scene: Scene) -> str:
    """For whatever is written from results that are out of date."""
    if stored.DESIGN.get(scene) and not stored.design(scene):
        return "The panels are left out, as they were placed before this analysis."
    change = analysis_change(scene) or design_change(scene) or ("The panels' layout" if panels_moved(scene) else "")
    return change and f"These figures are out of date: {change.lower()} has changed since they were worked out."


def look_steps(context: Context, thorough: bool = False) -> Steps[None]:
    """Bring the functions above up to date. A thorough look also finds what a script changed unannounced."""
    yield from model_look_steps(context, thorough)
    scene: Any = context.scene
    state, placed = seen(scene), stored.DESIGN.get(scene)
    if placed and (thorough or state.panels_due):
        yield 1.0
        state.panels_moved, state.panels_due = not panels_match(scene, placed.design), False


def model_look_steps(context: Context, thorough: bool = True) -> Steps[None]:
    """The same for analysis_change() alone."""
    scene: Any = context.scene
    layer: Any = context.view_layer
    layer.update()
    state, analysed = seen(scene), stored.ANALYSIS.get(scene)
    shown = visible(context)
    if analysed and (thorough or state.model_due or shown != state.visible):
        try:
            model = yield from model_again_steps(context, analysed)
            yield 1.0
            state.model_changed = model.fingerprint() != analysed.fingerprint
        except InputError:
            state.model_changed = True
        state.model_due, state.visible = False, shown


def visible(context: Any) -> object:
    scene, layer = context.scene, context.view_layer
    shown = {obj.session_uid for obj in layer.objects if obj and data_blocks.ROLE not in obj and obj.visible_get()}
    return (shown, metres_per_unit(scene), [(each.session_uid, len(each.objects)) for each in backgrounds(scene)])


def model_again_steps(context: Any, analysed: Analysed, objects_named: Sequence[str] = ()) -> Steps[Model]:
    """The scene as it is now, with the same objects and faces chosen as before, whatever is selected."""
    names = set(objects_named or analysed.objects)
    objects = [obj for obj in context.view_layer.objects if obj and obj.name_full in names and obj.visible_get()]
    if not objects:
        raise InputError("The analysed building is gone, hidden or renamed. Select a building and press Analyse.")
    return (yield from read_model_steps(context, objects, analysed.study.model))


def panels_match(scene: Scene, design: Design) -> bool:
    """Whether the scene's panels stand where the design has them, in any order."""
    centres, across, up = panels.read_back(scene)
    rated = design.panels
    if len(centres) != len(rated) or not fillers.fillers_match(scene, design, _MOVED_M):
        return False
    normals = np.cross(across, up)
    now, then = (
        np.hstack([centres, normals, np.abs(across)]),
        np.hstack([rated.centre, rated.normal * rated.area_m2[:, None], np.abs(rated.across) * rated.width_m[:, None]]),
    )
    return bool(np.allclose(np.sort(now, axis=0), np.sort(then, axis=0), rtol=0, atol=_MOVED_M))


def forget() -> None:
    _seen.clear()


def seen(scene: Scene) -> Seen:
    analysis, design = stored.ANALYSIS.token(scene), stored.DESIGN.token(scene)
    tokens, state = _seen.get(scene.session_uid, (("", ""), Seen()))
    if tokens[0] != analysis:
        state = Seen()
    elif tokens[1] != design:
        state.panels_moved, state.panels_due = False, True
    _seen[scene.session_uid] = (analysis, design), state
    return state


def _same_demand(one: Demand | None, other: Demand | None) -> bool:
    if one is None or other is None:
        return one is other
    shapes = [each.monthly_kwh if each.hourly_kwh is None else each.hourly_kwh for each in (one, other)]
    first, second = (np.zeros(0) if shape is None else shape for shape in shapes)
    same_shape = first.shape == second.shape and np.allclose(first, second)
    return bool(same_shape and np.isclose(one.yearly_kwh, other.yearly_kwh, rtol=1e-6))
