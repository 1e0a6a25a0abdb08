"""Prices for someone who has none to hand."""

from typing import Any

from .. import inputs
from ..workflow import examples, results
from ..workflow.runner import Action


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
        return "Example prices are filled in. Type over them under Prices"


CLASSES = (SUNCLAD_OT_use_example_prices,)
