"""Step 4: what goes to the client."""

from typing import Any

from .. import inputs
from .parts import button, field, panel


@panel("4. Report", folded=False)
def report(layout: Any, scene: Any) -> None:
    button(layout, "sunclad.report", "FILE_TEXT", big=True)


@panel("Title and Exports", report)
def tables(layout: Any, scene: Any) -> None:
    field(layout, inputs.of(scene), "title")
    column = layout.column(align=True)
    for name in ("panels", "schedule", "ifc", "dxf", "hourly", "curves"):
        column.operator(f"sunclad.export_{name}", icon="EXPORT")


CLASSES = (report, tables)
