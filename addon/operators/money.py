"""Prices for someone who has none to hand."""

from typing import Any

from .. import inputs
from ..storage import freshness
from ..workflow import examples, results
from ..workflow.runner import Action, Caution


class SUNCLAD_OT_use_example_prices(Action):
    bl_idname = "sunclad.use_example_prices"
    bl_label = "Use Example Prices"
    bl_description = (
        "Fill the prices that you have not entered with round European figures. "
        "The reports call each one an example until you type over it"
    )

    def act(self, context: Any) -> str:
        examples.fill(inputs.of(context.scene).design)
        results.follow_edit(context.scene)
        if freshness.design_change(context.scene):
            return Caution("Example prices are filled in. Press Place Panels or Recompute to use them")
        return "Example prices are filled in. Type over them under Prices and Demand"


CLASSES = (SUNCLAD_OT_use_example_prices,)
