"""The open demand file, and what is still to be settled about it."""

from typing import Any

from ..storage import stored
from .parts import paragraph


def demand_file(layout: Any, scene: Any) -> None:
    layout.operator("sunclad.open_demand", icon="FILEBROWSER")
    loaded, question = stored.DEMAND.get(scene), stored.DEMAND_QUESTION.get(scene)
    if loaded:
        paragraph(layout, f"{loaded.demand.yearly_kwh:,.0f} kWh a year, from {loaded.demand.source}")
    if question:
        layout = layout.box()
        paragraph(layout, question.text, "QUESTION")
    if question or (loaded and loaded.file):
        layout.operator("sunclad.choose_demand")
