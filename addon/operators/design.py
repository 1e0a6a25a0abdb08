"""Place panels, and rate them after edits by hand."""

from typing import Any

from ...core.phrases import counted
from ...core.pv.design import rate_steps
from ...core.pv.results import Design
from ...core.report.headlines import headlines
from ...core.steps import Steps, finish, stage
from ...core.study import Study
from ...core.weather.series import Weather
from .. import inputs
from ..reading.fillers import read_fillers
from ..reading.panels import read_back
from ..showing import instances
from ..storage import freshness, stored
from ..storage.records import Placed
from ..storage.slot import Packed
from ..workflow import results
from ..workflow.runner import Action, Caution, Job
from .analysis import again_steps, needs_analysis

_AS_PLACED = ("module", "wall_module", "layout", "finish", "joint_m")


def needs_design(context: Any) -> str:
    if stored.design(context.scene):
        return ""
    return "Place the panels again: the analysis is newer" if stored.DESIGN.get(context.scene) else "Place panels first"


class _DesignJob(Job):
    """Analyses again first if the result is out of date, as panels on an old model would mislead."""

    def design_steps(self, scene: Any, study: Study, analysis: str) -> Steps[Packed[Placed]]:
        raise NotImplementedError

    def steps(self, context: Any) -> Steps[str]:
        scene = context.scene
        inputs.design_settings(scene)  # a slip is refused before the long work
        yield from stage(freshness.model_look_steps(context), 0, 0.05)
        study, token, newer, start = stored.ANALYSIS.need(scene).study, stored.ANALYSIS.token(scene), None, 0.05
        if freshness.analysis_change(scene):
            newer = yield from stage(again_steps(context), start, 0.5)
            study, token, start = newer.value.study, newer.token, 0.5
        packed = yield from stage(self.design_steps(scene, study, token), start, 0.98)
        if packed.value.by_hand:
            stored.DESIGN.put(scene, packed)
        else:
            yield from stage(results.show_design_steps(scene, study, packed), 0.98, 1)
        if newer:
            finish(results.show_analysis_steps(scene, newer))
        _reveal(scene, packed.value.design, self.in_window)
        return _closing(packed.value.design, study.weather)


def _reveal(scene: Any, design: Design, in_window: bool) -> None:
    """Cladding covers the heat map, which would only peep out at its edges."""
    show = inputs.of(scene).show
    if show.view == "model" or (in_window and design.fillers is not None and design.panel_count):
        show.view = "panels"


def _closing(design: Design, weather: Weather) -> str:
    if not design.panel_count and design.notes:
        return Caution(headlines(design.notes)[0].note)
    count = counted(design.panel_count, "panel")
    caveat = f" ({weather.caveat})" if weather.caveat else ""
    return f"{count}, {design.capacity_kwp:,.1f} kWp, {design.energy_kwh:,.0f} kWh {weather.span_label}{caveat}"


class SUNCLAD_OT_place_panels(_DesignJob):
    bl_idname = "sunclad.place_panels"
    bl_label = "Place Panels"
    bl_description = "Lay out PV panels on the sunny parts of the analysed building, in place of any placed before"
    doing = "Placing panels"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    def design_steps(self, scene: Any, study: Study, analysis: str) -> Steps[Packed[Placed]]:
        return results.design_steps(scene, study, analysis)


class SUNCLAD_OT_recompute(_DesignJob):
    bl_idname = "sunclad.recompute"
    bl_label = "Recompute as They Stand"
    bl_description = "Work out the yield of the panels where they are now, after you moved, copied or deleted some"
    doing = "Recomputing"
    button = "sunclad.place_panels"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context) or ("" if stored.DESIGN.get(context.scene) else "Place panels first")

    def design_steps(self, scene: Any, study: Study, analysis: str) -> Steps[Packed[Placed]]:
        # The panels in the scene are still the module that was placed, whichever is chosen now.
        placed = stored.DESIGN.need(scene).design.settings
        settings = inputs.design_settings(scene).model_copy(update={name: getattr(placed, name) for name in _AS_PLACED})
        demand = inputs.demand(scene, study.weather)
        design = yield from rate_steps(study, *read_back(scene), settings, demand, read_fillers(scene))
        return finish(stored.DESIGN.pack_steps(Placed(design, analysis, by_hand=True)))


class SUNCLAD_OT_make_real(Action):
    bl_idname = "sunclad.make_real"
    bl_label = "Make Real Objects"
    bl_description = "Give each panel an object of its own, to move, delete or export. Thousands of objects are slow"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        if not instances.find(context.scene):
            return "No panels are instanced"
        return "" if context.mode == "OBJECT" else "Switch to Object Mode first"

    def act(self, context: Any) -> str:
        count, show = instances.make_real(context.scene), inputs.of(context.scene).show
        show.instances = False
        return f"{counted(count, 'panel')}, each an object of its own"


class SUNCLAD_OT_clear_panels(Action):
    bl_idname = "sunclad.clear_panels"
    bl_label = "Remove Panels"
    bl_description = "Remove the panels and their figures. The heat map stays"

    def act(self, context: Any) -> str:
        results.clear_design(context.scene)
        return ""


CLASSES = (SUNCLAD_OT_place_panels, SUNCLAD_OT_recompute, SUNCLAD_OT_make_real, SUNCLAD_OT_clear_panels)
