"""The table of buildings, where there are several."""

from dataclasses import astuple

import numpy as np

from ...phrases import counted
from ...pv.results import Design
from ...study import Study
from ..buildings import building_totals
from ..markup import Child, figure, number, table
from .wording import totals_note

_MOST_ROWS = 12


def buildings_table(study: Study, design: Design | None) -> Child:
    totals = building_totals(study, design)
    if len(totals) < 2:
        return ""
    figures = np.array([astuple(each)[1:] for each in totals])

    def row(name: str, some: slice) -> list[Child]:
        area, light, panels, kwp, kwh = figures[some].sum(axis=0)
        cells: list[Child] = [name, number(area), number(light / max(area, 1e-9))]
        return [*cells, number(panels), number(kwp, 1), number(kwh)] if design else cells

    rows = [row(each.name, slice(at, at + 1)) for at, each in enumerate(totals[:_MOST_ROWS])]
    if len(totals) > _MOST_ROWS:
        rows.append(row(counted(len(totals) - _MOST_ROWS, "other building"), slice(_MOST_ROWS, None)))
    head = ["Building", "Surface|m²", "Sunlight|kWh/m²", "Panels", "Power|kWp", "Energy|kWh"][: len(rows[0])]
    caption = f"Parts that touch count as one building. {totals_note(study.weather)}"
    return figure("Building by building", table(head, rows, row("All together", slice(None))), caption=caption)
