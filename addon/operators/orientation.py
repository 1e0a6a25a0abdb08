"""Which way to face."""

import re
from math import radians
from typing import Any

import bpy
from mathutils import Matrix

from ...core.errors import InputError
from ...core.orientation import advise, turn_steps
from ...core.steps import Steps, finish, stage
from .. import data_blocks, inputs
from ..reading import fillers
from ..reading.scene import metres_per_unit
from ..showing import panels
from ..storage import freshness, stored
from ..storage.records import Advised, Turned
from ..workflow.runner import Action, Job
from .analysis import needs_analysis

_OUT_OF_DATE = "The analysis is out of date. Press Update, then Try All Turns"


class SUNCLAD_OT_advise(Action):
    bl_idname = "sunclad.advise"
    bl_label = "Best Way to Face"
    bl_description = (
        "Rank the ways an unshaded building could face here: most sun while it is cold, least while it is hot"
    )

    def act(self, context: Any) -> str:
        scene = context.scene
        analysis = inputs.analysis_settings(scene)
        advice = advise(inputs.weather(scene), inputs.orientation_settings(scene), analysis.albedo, analysis.sky)
        stored.ADVICE.set(scene, Advised(advice, inputs.weather_key(scene)))
        return f"One main facade is best facing {advice.best_azimuth_deg['one']:g}°"


class SUNCLAD_OT_turn(Job):
    bl_idname = "sunclad.turn"
    bl_label = "Try All Turns"
    bl_description = "Rate the analysed building at every 15° among its neighbours. The model is not moved"
    doing = "Turning"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    def steps(self, context: Any) -> Steps[str]:
        scene = context.scene
        settings = inputs.orientation_settings(scene)
        yield from stage(freshness.model_look_steps(context), 0, 0.02)
        if freshness.analysis_change(scene):
            raise InputError(f"{_OUT_OF_DATE}.")
        turn = yield from stage(turn_steps(stored.ANALYSIS.need(scene).study, settings), 0.02, 1)
        stored.TURN.set(scene, Turned(turn, stored.ANALYSIS.token(scene)))
        inputs.of(scene).show.chart = "turn"
        return f"Best: {turn.best_label}"


class SUNCLAD_OT_apply_turn(Action):
    bl_idname = "sunclad.apply_turn"
    bl_label = "Turn the Building"
    bl_description = (
        "Turn the building, with its windows and panels, to the best angle and analyse again. Two undos turn it back"
    )

    @classmethod
    def obstacle(cls, context: Any) -> str:
        turn = stored.turn(context.scene)
        if not turn:
            return "Press Try All Turns first"
        if freshness.analysis_change(context.scene):
            return _OUT_OF_DATE
        if context.mode != "OBJECT":
            return "Switch to Object Mode first"
        return "" if turn.best_deg else "The building already faces the best way"

    def act(self, context: Any) -> str:
        scene, turn = context.scene, stored.TURN.need(context.scene).turn
        finish(freshness.model_look_steps(context))
        if freshness.analysis_change(scene):
            raise InputError(f"{_OUT_OF_DATE}.")
        objects = {obj.name: obj for obj in scene.objects}
        moving = {*(_owner(name, objects) for name in turn.object_names), *data_blocks.find(scene, panels.ROLE)}
        moving.update(data_blocks.find(scene, fillers.ROLE))
        for obj in moving:
            if obj.library or obj.constraints:
                raise InputError(f"{obj.name} is linked or constrained. Turn the building {turn.best_label} yourself.")
        pivot = Matrix.Translation((turn.pivot / metres_per_unit(scene)).tolist())
        change = pivot @ Matrix.Rotation(-radians(turn.best_deg), 4, "Z") @ pivot.inverted()
        for obj in moving:
            if not _follows(obj, moving):
                obj.matrix_world = change @ obj.matrix_world
        in_window = self.options.is_invoke and not bpy.app.background
        bpy.ops.sunclad.update("INVOKE_DEFAULT" if in_window else "EXEC_DEFAULT", True)  # type: ignore[attr-defined]
        return f"Turned the building {turn.best_label}"


def _owner(name: str, objects: dict[str, bpy.types.Object]) -> bpy.types.Object:
    """The object behind a name in the model, where an instance is called "Owner/Source (2)"."""
    parts = re.sub(r" \(\d+\)$", "", name).split("/")
    for candidate in (name, *("/".join(parts[:count]) for count in range(len(parts), 0, -1))):
        if candidate in objects:
            return objects[candidate]
    raise InputError(f"{name} was renamed after the analysis. Press Analyse, then Try All Turns.")


def _follows(obj: bpy.types.Object, moving: set[bpy.types.Object]) -> bool:
    return bool(obj.parent and (obj.parent in moving or _follows(obj.parent, moving)))


CLASSES = (SUNCLAD_OT_advise, SUNCLAD_OT_turn, SUNCLAD_OT_apply_turn)
