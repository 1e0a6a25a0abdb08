"""Whose reports they are, the full one, and files for other programs."""

from typing import Any

from .. import inputs
from ..storage import stored
from .parts import button, field, panel


@panel("Reports and Exports")
def exports(layout: Any, scene: Any) -> None:
    field(layout, inputs.of(scene), "title")
    field(layout, inputs.of(scene), "practice")
    logo, row = stored.LOGO.get(scene), layout.row(align=True)
    row.operator("sunclad.open_logo", icon="IMAGE_DATA", **({"text": logo.name, "translate": False} if logo else {}))
    row.operator("sunclad.remove_logo", text="", icon="X")
    button(layout, "sunclad.report", "TEXT")
    column = layout.column(align=True)
    for name in ("panels", "schedule", "ifc", "dxf", "hourly", "curves"):
        column.operator(f"sunclad.export_{name}", icon="EXPORT")


CLASSES = (exports,)
