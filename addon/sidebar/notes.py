"""The one place for notes: a few that matter under the first view, and the rest in a fold."""

from typing import Any

from ...core.phrases import counted
from ...core.report.headlines import Headline, Weight
from ..workflow import notes
from .first_view import first_view
from .parts import panel, wrapped

_MOST_IN_VIEW = 3
_ICONS = {Weight.WRONG: "ERROR", Weight.CHECK: "QUESTION", Weight.ROUTINE: "DOT"}


def _in_view(scene: Any) -> list[Headline]:
    return [each for each in notes.of(scene)[:_MOST_IN_VIEW] if each.weight != Weight.ROUTINE]


def _folded(scene: Any) -> list[Headline]:
    return notes.of(scene)[len(_in_view(scene)) :]


def _rows(layout: Any, scene: Any, headlines: list[Headline]) -> None:
    """Each is a flat button, as a label can have no tooltip."""
    column = layout.column(align=True)
    for each in headlines:
        row, selects = column.row(align=True), notes.is_about_faces(scene, each.note)
        lines = row.column(align=True)
        for number, text in enumerate(wrapped(each.text, icons=1 + selects)):
            line, icon = lines.row(), "BLANK1" if number else _ICONS[each.weight]
            line.alignment, line.alert = "LEFT", each.weight == Weight.WRONG
            line.operator("sunclad.read_note", text=text, icon=icon, emboss=False, translate=False).note = each.note
        if selects:
            row.operator("sunclad.select_noted", text="", icon="RESTRICT_SELECT_OFF").note = each.note


@panel("Notes", first_view, folded=False, shown=_in_view)
def weighty_notes(layout: Any, scene: Any) -> None:
    _rows(layout, scene, _in_view(scene))


@panel("", first_view, shown=_folded)
def other_notes(layout: Any, scene: Any) -> None:
    _rows(layout, scene, _folded(scene))


def _count(self: Any, context: Any) -> None:
    rest = _folded(context.scene)
    is_routine = all(each.weight == Weight.ROUTINE for each in rest)
    self.layout.label(text=counted(len(rest), "routine note" if is_routine else "more note"))


other_notes.draw_header = _count  # type: ignore[method-assign]
weighty_notes.bl_options = {"HIDE_HEADER"}

CLASSES = (weighty_notes, other_notes)
