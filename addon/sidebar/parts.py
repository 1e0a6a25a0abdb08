"""What the sidebar's panels are built from."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import blf
import bpy

from ...core.dates import MONTH_NAMES
from ...core.errors import InputError
from ..fields import AUTOMATIC
from ..storage import stored
from ..workflow import runner

Draw = Callable[[Any, Any], None]  # of a layout and a scene

MOST_ROWS = 12  # of facades or buildings in a list
_MARGINS, _ICON_WIDTH = 66, 22  # pixels at an interface scale of 1
_WIDTH_UNSEEN = 280


def panel(
    label: str, parent: Any = None, folded: bool = True, shown: Callable[[Any], object] = lambda scene: True
) -> Callable[[Draw], type[bpy.types.Panel]]:
    """Turns a function into a panel of the Sunclad tab. None is shown while the stored data is unreadable."""

    def make(draw: Draw) -> type[bpy.types.Panel]:
        members = {
            "bl_label": label,
            "bl_space_type": "VIEW_3D",
            "bl_region_type": "UI",
            "bl_category": "Sunclad",
            "bl_parent_id": parent.__name__ if parent else "",
            "bl_options": {"DEFAULT_CLOSED"} if folded else set(),
            "poll": classmethod(lambda cls, context: not stored.problem(context.scene) and bool(shown(context.scene))),
            "draw": lambda self, context: draw(self.layout, context.scene),
        }
        if not parent:
            del members["bl_parent_id"]
        return type(f"SUNCLAD_PT_{draw.__name__}", (bpy.types.Panel,), members)

    return make


def wrapped(text: str, icons: int = 0, width: float | None = None) -> list[str]:
    """Lines that fit the sidebar beside so many icons, since a label is never wrapped."""
    context: Any = bpy.context
    scale = context.preferences.system.ui_scale or 1
    width = width or (context.region.width / scale if context.region else _WIDTH_UNSEEN)
    room = width - _MARGINS - _ICON_WIDTH * icons
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and blf.dimensions(0, longer)[0] > room * scale:
            lines.append(word)
        else:
            lines[-1] = longer
    return lines


def paragraph(layout: Any, text: str, icon: str = "NONE", width: float | None = None) -> None:
    """An ERROR is red."""
    if not text:
        return
    column = layout.column(align=True)
    column.scale_y, column.alert = 0.8, icon == "ERROR"
    for number, line in enumerate(wrapped(text, icon != "NONE", width)):
        column.label(text=line, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)


@contextmanager
def refusals(layout: Any) -> Iterator[None]:
    """Shows what is wrong with the settings read inside, in place of the rest."""
    try:
        yield
    except InputError as error:
        paragraph(layout, str(error), "ERROR")


def figure(layout: Any, label: str, value: str) -> None:
    row = layout.row()
    row.label(text=label, translate=False)
    right = row.row()
    right.alignment = "RIGHT"
    right.label(text=value, translate=False)


def field(layout: Any, group: Any, name: str) -> None:
    """A number fills the row, so that its label has room. One that may be automatic has a switch for that."""
    rna = group.bl_rna.properties[name]
    if rna.type in ("ENUM", "STRING"):
        row = layout.split(factor=0.38)
        row.label(text=rna.name)
        row.prop(group, name, text="")
    elif hasattr(group, name + AUTOMATIC):
        row = layout.row(align=True)
        if getattr(group, name + AUTOMATIC):
            row.label(text=rna.name)
        else:
            row.prop(group, name)
        switch = row.row(align=True)
        switch.ui_units_x = 2
        switch.prop(group, name + AUTOMATIC, text="Auto", toggle=True)
    else:
        layout.prop(group, name)


def fields(layout: Any, group: Any, *names: str) -> None:
    column = layout.column()
    for name in names:
        field(column, group, name)


def monthly_table(layout: Any, group: Any, names: tuple[str, ...]) -> None:
    row = layout.row(align=True)
    months = row.column(align=True)
    months.ui_units_x = 1.8
    for text in ("", *MONTH_NAMES):
        months.label(text=text[:3])
    for name in names:
        column = row.column(align=True)
        column.label(text=group.bl_rna.properties[name].name)
        column.prop(group, name, text="")


def button(layout: Any, name: str, icon: str, clear: str = "", big: bool = False) -> None:
    """An operator that takes time, with the progress of work of its kind below."""
    row = layout.row(align=True)
    row.scale_y = 1.6 if big else 1
    row.operator(name, icon=icon)
    if clear:
        row.operator(clear, text="", icon="TRASH")
    progress(layout, name)


def progress(layout: Any, name: str) -> None:
    run = runner.current
    if run and run.button == name:
        row = layout.row(align=True)
        row.progress(factor=run.done, text=f"{run.doing} {run.done:.0%}")
        row.operator("sunclad.stop", text="", icon="CANCEL")
