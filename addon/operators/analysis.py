"""Analyse, look at the result, and clear it."""

from typing import Any

import bpy
from bpy_extras import view3d_utils
from mathutils import Euler

from ...core.report.headlines import Weight, headlines
from ...core.steps import Steps, stage
from .. import data_blocks, demo, inputs
from ..showing import display, heatmap, viewports
from ..storage import freshness, stored
from ..storage.records import Analysed
from ..storage.slot import Packed
from ..workflow import results, runner
from ..workflow.runner import Action, Caution, Job
from ..workflow.scope import scope_steps

_WHOLE_STUDY = ". The whole study is up to date; press Analyse again for the selection alone"
_FROM_SOUTH_EAST = Euler((1.1, 0, 0.5))


def needs_analysis(context: Any) -> str:
    return "" if stored.study(context.scene) else "Press Analyse first"


def again_steps(context: Any) -> Steps[Packed[Analysed]]:
    """The last analysis, made anew for the scene and settings as they are."""
    analysed = stored.ANALYSIS.need(context.scene)
    model = yield from stage(freshness.model_again_steps(context, analysed), 0, 0.05)
    return (yield from stage(results.analysis_steps(context.scene, model, analysed.objects), 0.05, 1))


def _reveal(context: Any) -> None:
    show = inputs.of(context.scene).show
    if show.view != "heat_map":
        show.view = "heat_map"
    heatmap.reveal(context)


def _show_steps(context: Any, packed: Packed[Analysed], remark: str = "") -> Steps[str]:
    yield from stage(results.show_analysis_steps(context.scene, packed), 0.98, 1)
    _reveal(context)
    study = packed.value.study
    done = f"Analysed {study.cells.area_m2.sum():,.0f} m²{remark}"
    doubts = [each.text for each in headlines(study.notes) if each.weight == Weight.WRONG]
    return Caution(f"{done}. {doubts[0]}: see the notes") if doubts else done


class SUNCLAD_OT_example(Action):
    bl_idname = "sunclad.example"
    bl_label = "Try an Example"
    bl_description = "Open a new scene with a block of flats and its neighbours. Your own scene stays as it is"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return "" if context.mode == "OBJECT" else "Switch to Object Mode first"

    def begin(self, context: Any) -> None:
        """The user's own scene stays as it is."""

    def act(self, context: Any) -> str:
        place = inputs.of(context.scene).site.place
        context.window.scene = scene = bpy.data.scenes.new("Sunclad example")
        super().begin(context)
        if self.in_window:  # the field is above this button, so it is often filled first
            inputs.of(scene).site.place = place
        (building,) = demo.build(scene)
        layer = scene.view_layers[0]
        layer.update()
        building.select_set(True, view_layer=layer)
        layer.objects.active = building
        for area in viewports.areas([context.window.screen]):
            viewports.prepare(area.spaces.active, building.dimensions.length)
            view = area.spaces.active.region_3d
            view.view_perspective, view.view_rotation = "PERSP", _FROM_SOUTH_EAST.to_quaternion()
            view.view_location, view.view_distance = (3, 0, building.dimensions.z / 2), 2 * building.dimensions.length
        return "The example is a scene of its own. Go back to yours with the scene list at the top right"


class SUNCLAD_OT_analyse(Job):
    bl_idname = "sunclad.analyse"
    bl_label = "Analyse"
    bl_description = (
        "Work out the sunlight on the selected objects and show it as a heat map. All else that is visible casts "
        "shade. In Edit Mode, only the selected faces are analysed. After an edit, the whole study is brought up "
        "to date"
    )
    doing = "Analysing"

    def steps(self, context: Any) -> Steps[str]:
        model, names, whole = yield from stage(scope_steps(context, self.in_window), 0, 0.05)
        packed = yield from stage(results.analysis_steps(context.scene, model, names), 0.05, 0.98)
        return (yield from _show_steps(context, packed, _WHOLE_STUDY * whole))


class SUNCLAD_OT_update(Job):
    bl_idname = "sunclad.update"
    bl_label = "Update"
    bl_description = "Analyse the same objects as last time, whatever is selected now"
    doing = "Analysing"
    button = "sunclad.analyse"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    def steps(self, context: Any) -> Steps[str]:
        return (yield from _show_steps(context, (yield from stage(again_steps(context), 0, 0.98))))


class SUNCLAD_OT_show_heat_map(Action):
    bl_idname = "sunclad.show_heat_map"
    bl_label = "Bring Back the Heat Map"
    bl_description = "Draw the deleted heat map again from the stored result"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    def act(self, context: Any) -> str:
        heatmap.show(context.scene, stored.ANALYSIS.need(context.scene).study)
        display.refresh(context.scene)
        _reveal(context)
        return ""


def pick(scene: Any, origin: Any, direction: Any) -> bool:
    """Make the analysed face that this ray meets the picked one, and chart its day."""
    heat_map, study = data_blocks.first(scene, heatmap.ROLE, heatmap.ROLE), stored.study(scene)
    if not (heat_map and study and heat_map.visible_get()):
        return False
    to_local = heat_map.matrix_world.inverted_safe()
    hit, _, _, polygon = heat_map.ray_cast(to_local @ origin, to_local.to_3x3() @ direction)
    face = heatmap.face_at(heat_map, polygon, study) if hit else None
    if face is not None:
        inputs.of(scene).show.face, inputs.of(scene).show.chart = face, "face"
    return face is not None


class SUNCLAD_OT_pick_face(Action):
    bl_idname = "sunclad.pick_face"
    bl_label = "Pick a Face"
    bl_description = "Click a face of the heat map for its direction, its totals and a chart of its day"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context) or ("" if context.area else "Point at the viewport to pick a face")

    def invoke(self, context: Any, event: Any) -> set[Any]:
        context.window.cursor_modal_set("EYEDROPPER")
        runner.show_status("Click a face of the heat map. Esc cancels")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> set[Any]:
        if event.value != "PRESS" or event.type not in ("LEFTMOUSE", "RIGHTMOUSE", "ESC"):
            return {"PASS_THROUGH"}
        self.cancel(context)
        if event.type != "LEFTMOUSE":
            return {"CANCELLED"}
        for area in viewports.areas([context.screen]):
            for region in area.regions:
                x, y = event.mouse_x - region.x, event.mouse_y - region.y
                if region.type == "WINDOW" and 0 <= x < region.width and 0 <= y < region.height:
                    view = (region, region.data, (x, y))
                    ray = view3d_utils.region_2d_to_origin_3d(*view), view3d_utils.region_2d_to_vector_3d(*view)
                    if pick(context.scene, *ray):
                        return {"FINISHED"}
        self.report({"WARNING"}, "There is no analysed face there. Press Pick a Face and click on the heat map")
        return {"CANCELLED"}

    def cancel(self, context: Any) -> None:
        context.window.cursor_modal_restore()
        runner.show_status(None)


class SUNCLAD_OT_clear(Action):
    bl_idname = "sunclad.clear"
    bl_label = "Clear"
    bl_description = "Remove the heat map, the panels and their figures. Settings, weather and variants stay"

    def act(self, context: Any) -> str:
        results.clear(context.scene)
        return ""


class SUNCLAD_OT_discard(Action):
    bl_idname = "sunclad.discard"
    bl_label = "Discard Unreadable Data"
    bl_description = "Remove the stored data that this Sunclad cannot read, so that you can work in this scene again"

    @classmethod
    def refusal(cls, context: Any) -> str:
        return "" if stored.problem(context.scene) else "All stored data can be read"

    def invoke(self, context: Any, event: Any) -> set[Any]:
        return set(context.window_manager.invoke_confirm(self, event))

    def act(self, context: Any) -> str:
        if stored.ANALYSIS.problem(context.scene):
            results.clear(context.scene)
        for slot in stored.SLOTS:
            if slot.problem(context.scene):
                slot.clear(context.scene)
        return ""


class SUNCLAD_OT_stop(Action):
    bl_idname = "sunclad.stop"
    bl_label = "Stop"
    bl_description = "Stop the work under way and keep the last result. Esc does the same"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    @classmethod
    def refusal(cls, context: Any) -> str:
        return "" if runner.current else "Nothing is running"

    def act(self, context: Any) -> str:
        runner.stop()
        return ""


CLASSES = (
    SUNCLAD_OT_example,
    SUNCLAD_OT_analyse,
    SUNCLAD_OT_update,
    SUNCLAD_OT_show_heat_map,
    SUNCLAD_OT_pick_face,
    SUNCLAD_OT_clear,
    SUNCLAD_OT_discard,
    SUNCLAD_OT_stop,
)
