"""Totals by building."""

from dataclasses import dataclass

import numpy as np

from ..geometry.groups import sums
from ..pv.results import Design
from ..study import Study


@dataclass(frozen=True)
class BuildingTotal:
    name: str
    surface_m2: float
    sunlight_kwh: float
    panel_count: int
    capacity_kwp: float
    energy_kwh: float


def building_totals(study: Study, design: Design | None) -> list[BuildingTotal]:
    """The largest first."""
    names, area_m2 = study.envelope.building_names, study.facade_area_m2 * study.facades.outside
    columns = np.zeros((len(area_m2) + 1, 5))  # the last row is for panels on no facade
    columns[:-1, 0], columns[:-1, 1] = area_m2, area_m2 * study.facade_mean(study.result.total_kwh_m2)
    for part in design.by_facade if design else ():
        columns[part.facade, 2:] = part.panel_count, part.capacity_kwp, part.energy_kwh
    totals = sums(np.append(study.envelope.facade_building, -1) + 1, columns, len(names) + 1)[1:].tolist()
    return [
        BuildingTotal(name, surface, light, round(panels), kwp, kwh)
        for name, (surface, light, panels, kwp, kwh) in zip(names, totals, strict=True)
    ]
