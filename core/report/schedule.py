"""schedule.csv: a row for each piece of cladding."""

import numpy as np

from ..pv.cladding.schedule import Schedule
from ..pv.results import Design
from ..study import Study
from .writing import Column, Numbers


def schedule_columns(design: Design, study: Study | None) -> dict[str, Column]:
    """The active pieces come first, in the order of panels.csv."""
    schedule = Schedule.of(design)
    pieces = schedule.pieces
    corners = ["{:.4f} {:.4f} {:.4f}".format(*corner) for corner in (pieces.outlines.round(4) + 0.0).tolist()]
    spans = zip(pieces.shapes.start.tolist(), pieces.corner_count.tolist(), strict=True)
    return {
        "row": (np.arange(1, len(pieces) + 1), 0),
        "facade": [study.facade_names[facade] if study and facade >= 0 else "" for facade in pieces.facade.tolist()],
        "type": [schedule.type_names[number] for number in schedule.type.tolist()],
        "active": (schedule.active.astype(int), 0),
        "width_m": (pieces.size_m[:, 0], 3),
        "height_m": (pieces.size_m[:, 1], 3),
        "area_m2": (pieces.area_m2, 6),
        "power_w": (schedule.power_w, 1),
        "outline": [Numbers(";".join(corners[start : start + count])) for start, count in spans],
    }
