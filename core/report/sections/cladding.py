"""The schedule of a design's pieces of cladding."""

import numpy as np

from ...phrases import counted
from ...pv.cladding.finishes import CELL_EFFICIENCY, CELL_M, FINISHES
from ...pv.cladding.schedule import Schedule
from ...pv.results import Design
from ...pv.settings import DesignSettings
from ..markup import Html, figure, number, percent, table

_MOST_TYPES = 24


def cladding_intro(design: Design) -> str:
    fillers = design.fillers or ()
    return (
        f"{number(design.clad_area_m2)} m² are clad in {design.settings.finish} glass, made to measure: "
        f"{counted(design.panel_count, 'active piece')}, here called panels, and {counted(len(fillers), 'filler')} "
        "in the same finish, which have no cells."
    )


def cladding_facts(settings: DesignSettings) -> dict[str, str]:
    kept = percent(FINISHES[settings.finish].passing)
    return {
        "Cladding": f"{settings.finish.capitalize()} glass, which leaves {kept} of the cells' power",
        "Pieces": f"Near {settings.piece_width_m:g} by {settings.piece_height_m:g} m",
        "Joints": f"{settings.joint_m * 1000:g} mm",
        "Cells": f"{CELL_M[0] * 1000:g} by {CELL_M[1] * 1000:g} mm, {percent(CELL_EFFICIENCY, 1)} efficient",
    }


def piece_schedule(design: Design) -> Html:
    schedule = Schedule.of(design)
    pieces, names = schedule.pieces, schedule.type_names
    columns = (schedule.active, ~schedule.active, pieces.area_m2, schedule.power_w / 1000)
    totals = np.column_stack([np.bincount(schedule.type, column, len(names)) for column in columns])
    square = int(pieces.is_rectangle[schedule.example].sum())
    listed = square if square <= _MOST_TYPES + 1 else _MOST_TYPES

    def figures(types: slice) -> list[str]:
        active, fillers, area, kwp = totals[types].sum(axis=0)
        return [number(active), number(fillers), number(area, 1), number(kwp, 2)]

    rows = []
    for each, (width, height) in enumerate(1000 * pieces.size_m[schedule.example[:listed]]):
        watts = number(1000 * totals[each, 3] / totals[each, 0]) if totals[each, 0] else ""
        rows.append([names[each], number(width), number(height), watts, *figures(slice(each, each + 1))])
    for first, last, what in ((listed, square, "other sizes"), (square, len(names), "raked or notched")):
        if last > first:
            span = " to ".join(dict.fromkeys((names[first], names[last - 1])))
            rows.append([f"{span}, {what}", "", "", "", *figures(slice(first, last))])
    head = ["Type", "Width|mm", "Height|mm", "Each active|W", "Active", "Fillers", "Area|m²", "Power|kWp"]
    total = [counted(len(names), "type"), "", "", "", *figures(slice(None))]
    caption = "Pieces of one type have the same outline. schedule.csv lists each piece with its corners."
    return figure("Piece schedule", table(head, rows, total), caption=caption)
