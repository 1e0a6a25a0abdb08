"""Live update: after an edit a first look is drawn, the analysis is redone, and the panels follow.

Each run starts from what the scene holds, so it can be dropped at any step and begun anew.
"""

from dataclasses import dataclass, field
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...core.errors import InputError
from ...core.geometry.groups import sums
from ...core.geometry.model import Model
from ...core.steps import Steps
from ...core.study import Study
from .. import data_blocks, inputs
from ..showing import display, draft, heatmap, viewports, visibility
from ..showing.visibility import HEAT_MAP, PANELS
from ..storage import freshness, stored
from ..storage.records import Analysed
from . import results, runner, undo
from .studies import study_steps

_FIRST_LOOK, _WAITING = "A first look, still being refined", "Out of date until the edit ends"


@dataclass
class State:
    scene: int = 0  # its session_uid
    problem: str = ""
    poses: dict[str, tuple[str, object]] = field(default_factory=dict)  # of the analysed objects, at the last run
    drafted: Study | None = None  # what is drawn in place of the stored study
    left_out: set[str] = field(default_factory=set)  # the model's objects that the draft no longer covers
    panels_came_along: bool = False  # the user moved them with the building


state = State()


def is_on(scene: Scene) -> bool:
    return bool(inputs.of(scene).show.live and not scene.library and stored.ANALYSIS.token(scene))


def is_at_work(scene: Scene) -> bool:
    """Whether what is out of date is about to be redone."""
    return is_on(scene) and not (state.problem or bpy.app.background)


def forget(scene: int = 0) -> None:
    global state
    state = State(scene)
    draft.clear()


def notice(scene: Scene, edited: list[Object], by_tool: bool, panels_too: bool) -> None:
    """Take the results off a building as soon as it moves. Selecting in Edit Mode is reported as an edit too."""
    known = [obj for obj in edited if obj.name_full in state.poses]
    names = {obj.name for obj in known if by_tool or _has_moved(obj)}
    study = state.drafted or stored.study(scene)
    if names and study and state.scene == scene.session_uid:
        parts = {name for name in study.model.object_names if name in names or name.partition("/")[0] in names}
        state.panels_came_along = panels_too
        _take_off(scene, study, parts)


def steps(context: Any) -> Steps[None]:
    scene = context.scene
    analysed = stored.ANALYSIS.get(scene)
    if analysed is None:
        return
    if state.scene != scene.session_uid:
        forget(scene.session_uid)
    state.problem = ""
    names = set(analysed.objects)
    state.poses = {obj.name_full: _pose(obj) for obj in context.view_layer.objects if obj and obj.name_full in names}
    try:
        yield from freshness.look_steps(context)
        by_hand = freshness.panels_moved(scene)  # a new analysis forgets it
        if freshness.analysis_change(scene):
            yield from _analysis_steps(context, analysed)
        _end_draft()
        _set_adrift(scene, visibility.adrift(scene) - {HEAT_MAP})
        yield from _design_steps(context, by_hand)
    except (InputError, MemoryError) as error:
        state.problem = runner.explained(error)
        _end_draft()
    display.redraw()


def give_up(scene: Scene) -> None:
    """With the switch off, the last result shows, and the sidebar calls it out of date."""
    forget()
    _set_adrift(scene, set())


def _analysis_steps(context: Any, analysed: Analysed) -> Steps[None]:
    scene = context.scene
    display.redraw("UI")
    shown = state.drafted or analysed.study
    try:
        model = yield from freshness.model_again_steps(context, analysed)
    except InputError:
        _set_adrift(scene, {HEAT_MAP, PANELS})
        raise
    _take_off(scene, shown, _reshaped(shown.model, model))
    rough = yield from study_steps(scene, model, coarse=True)
    yield 1.0
    state.left_out = set()
    _draw(scene, rough, _FIRST_LOOK)
    yield runner.SHOW
    packed = yield from results.analysis_steps(scene, model, analysed.objects)
    yield from _unrecorded(results.show_analysis_steps(scene, packed))
    _end_draft()
    viewports.add_to_local_views(scene)
    yield runner.SHOW


def _design_steps(context: Any, by_hand: bool) -> Steps[None]:
    scene = context.scene
    placed, token = stored.DESIGN.get(scene), stored.ANALYSIS.token(scene)
    editing_ours = context.edit_object and data_blocks.ROLE in context.edit_object
    if placed and not (by_hand or placed.by_hand or editing_ours) and freshness.design_change(scene):
        display.redraw("UI")
        study = stored.ANALYSIS.need(scene).study
        packed = yield from results.design_steps(scene, study, token)
        yield from _unrecorded(results.show_design_steps(scene, study, packed))
        viewports.add_to_local_views(scene)
    elif placed is None or placed.analysis == token:
        _set_adrift(scene, set())


def _take_off(scene: Scene, study: Study, parts: set[str]) -> None:
    """The other buildings keep their colours meanwhile."""
    if parts - state.left_out:
        state.left_out |= parts
        _draw(scene, study, _WAITING)
    if parts and not state.panels_came_along:
        _set_adrift(scene, visibility.adrift(scene) | {PANELS})


def _draw(scene: Scene, study: Study, remark: str) -> None:
    model, show = study.model, inputs.of(scene).show
    kept = np.array([name not in state.left_out for name in model.object_names])
    try:
        colouring = display.colouring(scene, study, show)
    except InputError:  # a date outside the weather, which the sidebar points out
        colouring = heatmap.by_value(study, study.result.total_kwh_m2, heatmap.total_scale(study).title)
    draft.show(scene, study, colouring, remark, kept[model.face_object[study.cells.piece_face]])
    state.drafted = study
    _set_adrift(scene, visibility.adrift(scene) | {HEAT_MAP})
    display.redraw()


def _end_draft() -> None:
    state.drafted, state.left_out, state.panels_came_along = None, set(), False
    draft.clear()


def _reshaped(before: Model, now: Model) -> set[str]:
    """The analysed objects that have moved, changed or gone."""

    def signatures(model: Model) -> dict[str, float]:
        by_triangle = np.sin(model.vertices @ (1.3, 2.1, 3.7))[model.triangles].sum(axis=1)
        owner = model.face_object[model.triangle_face]
        return dict(zip(model.object_names, sums(owner, by_triangle, len(model.object_names)), strict=True))

    old, new = signatures(before), signatures(now)
    names = {before.object_names[owner] for owner in np.unique(before.face_object[before.face_analysed])}
    return {name for name in names if abs(new.get(name, np.inf) - old[name]) > 1e-6}


def _pose(obj: Object) -> tuple[str, object]:
    return obj.mode, (obj.matrix_world.copy(), obj.dimensions.copy())


def _has_moved(obj: Object) -> bool:
    """Its modifiers may give it another size in another mode."""
    (mode, place), (old_mode, old_place) = _pose(obj), state.poses[obj.name_full]
    return mode == old_mode and place != old_place


def _set_adrift(scene: Scene, parts: set[str]) -> None:
    if parts != visibility.adrift(scene):
        undo.note_unrecorded_change()
        visibility.set_adrift(scene, parts)


def _unrecorded(changing: Steps[None]) -> Steps[None]:
    undo.note_unrecorded_change()  # an undo drops the run, so this still holds at its last step
    yield from changing
