"""Step 4: what goes to the client."""

from typing import Any

from .. import inputs
from ..storage import stored
from .parts import button, field, panel, paragraph


@panel("4. Report", folded=False)
def report(layout: Any, scene: Any) -> None:
    design = stored.design(scene)
    if design and design.panel_count:
        _why_no_money(layout, scene)
    button(layout, "sunclad.client_report", "FILE_TEXT", big=True)
    button(layout, "sunclad.save_picture", "RENDER_STILL")
    button(layout, "sunclad.report", "TEXT")


def _why_no_money(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).design
    if stored.ANALYSIS.need(scene).study.weather.is_upper_bound:
        paragraph(layout, "Under a clear sky the client report shows no money. Choose real weather under Site.", "INFO")
    elif not ((group.cost_per_kwp or group.cost_per_m2) and (group.price_per_kwh or group.export_price_per_kwh)):
        paragraph(layout, "For a payback, fill in Prices, or:", "INFO")
        layout.operator("sunclad.use_example_prices", icon="PRESET")


@panel("Title and Exports", report)
def tables(layout: Any, scene: Any) -> None:
    field(layout, inputs.of(scene), "title")
    field(layout, inputs.of(scene), "practice")
    logo, row = stored.LOGO.get(scene), layout.row(align=True)
    row.operator("sunclad.open_logo", icon="IMAGE_DATA", **({"text": logo.name, "translate": False} if logo else {}))
    row.operator("sunclad.remove_logo", text="", icon="X")
    column = layout.column(align=True)
    for name in ("panels", "schedule", "ifc", "dxf", "hourly", "curves"):
        column.operator(f"sunclad.export_{name}", icon="EXPORT")


CLASSES = (report, tables)
