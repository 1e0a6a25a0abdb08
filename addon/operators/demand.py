"""Read a demand file, and let the user settle what it leaves unclear."""

# mypy: disable-error-code="valid-type"

from typing import Any

from bpy.props import EnumProperty, StringProperty
from bpy.types import Scene

from ...core.errors import InputError
from ...core.pv.demand import read_demand
from ...core.pv.demand_file.choice import UnclearDemand
from ...core.pv.demand_file.read import demand_columns
from ...core.pv.demand_file.units import CHOICES
from .. import inputs
from ..storage import stored
from ..storage.attachment import Attachment
from ..storage.records import DemandFile, DemandQuestion
from ..workflow.runner import Action
from .files import WithFile, table_filter

_AS_WRITTEN = "file"
_UNITS = [
    (_AS_WRITTEN, "As the File Says", "From the heading, or from a column of units"),
    *(
        (unit, unit, "The mean load in each row" if unit.endswith("W") else "The energy in each row")
        for unit in CHOICES
    ),
]


def _use(scene: Scene, file: Attachment, column: str = "", unit: str = "") -> str:
    """An unclear file waits beside the last good one until the user has chosen."""
    weather = inputs.weather(scene)
    try:
        demand = file.read(lambda path: read_demand(path, weather, column, unit))
    except UnclearDemand as question:
        stored.DEMAND_QUESTION.set(scene, DemandQuestion(file, str(question), column, unit))
        raise
    stored.DEMAND.set(scene, DemandFile(demand, file, column, unit))
    stored.DEMAND_QUESTION.clear(scene)
    inputs.of(scene).demand.source = "file"
    return f"Demand of {demand.yearly_kwh:,.0f} kWh a year"


def _in_question(scene: Scene) -> tuple[Attachment, str, str]:
    """The file to choose in, with its present column and unit."""
    held = stored.DEMAND_QUESTION.get(scene) or stored.DEMAND.get(scene)
    if not (held and held.file):
        raise InputError("No demand file is open. Open one first.")
    return held.file, held.column, held.unit


class SUNCLAD_OT_open_demand(WithFile, Action):
    bl_idname = "sunclad.open_demand"
    bl_label = "Open Demand File"
    bl_description = "Read a meter's table or a list of bills into this .blend: CSV, Excel or zip"

    filter_glob: table_filter()

    def act(self, context: Any) -> str:
        return _use(context.scene, Attachment.of(self.path, "demand"))


_offered: list[str] = []  # the columns of the file for which the dialog is open


class SUNCLAD_OT_choose_demand(Action):
    bl_idname = "sunclad.choose_demand"
    bl_label = "Choose Column and Unit"
    bl_description = "Say which of the file's columns is the electricity used, and in what unit"

    column: StringProperty(
        name="Column",
        description='Click for the list. "A + B" adds two columns. Empty leaves the choice to Sunclad',
        search=lambda operator, context, typed: _offered,
        search_options={"SUGGESTION"},
        options={"SKIP_SAVE"},
    )
    unit: EnumProperty(name="Unit", description="The unit of the column's values", items=_UNITS, options={"SKIP_SAVE"})

    def invoke(self, context: Any, event: Any) -> Any:
        try:
            file, self.column, unit = _in_question(context.scene)
            _offered[:] = file.read(demand_columns)
        except InputError:
            return self.execute(context)  # which reports it
        self.unit = unit or _AS_WRITTEN
        return context.window_manager.invoke_props_dialog(self, width=420)

    def act(self, context: Any) -> str:
        file, _, _ = _in_question(context.scene)
        return _use(context.scene, file, self.column, "" if self.unit == _AS_WRITTEN else self.unit)


CLASSES = (SUNCLAD_OT_open_demand, SUNCLAD_OT_choose_demand)
