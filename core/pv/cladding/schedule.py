"""A design's pieces, active and filler together, sorted into types."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Bools, Floats, Ints
from ..results import Design
from .pieces import Pieces


@dataclass(frozen=True, eq=False)
class Schedule:
    """The design's panels in their order, then its fillers. Pieces of one type have the same outline."""

    pieces: Pieces
    power_w: Floats  # 0 for a filler
    type: Ints
    type_names: list[str]  # T1, T2 ... for rectangles, then R1 ... for raked pieces; the commonest first
    example: Ints  # (types,) a piece of each

    @classmethod
    def of(cls, design: Design) -> "Schedule":
        panels = design.panels
        size = np.column_stack([panels.width_m, panels.height_m])
        pieces = Pieces.rectangles(panels.centre, panels.across, panels.up, panels.facade, size)
        pieces = Pieces.joined([pieces, *filter(None, [design.fillers])])
        shape = shape_numbers(pieces)
        _, example, count = np.unique(shape, return_index=True, return_counts=True)
        raked = ~pieces.is_rectangle[example]
        order = np.lexsort((-pieces.area_m2[example].round(6), -count, raked))
        names = [f"{letter}{n + 1}" for letter, some in (("T", ~raked), ("R", raked)) for n in range(some.sum())]
        power = np.pad(panels.power_w, (0, len(pieces) - len(panels)))
        return cls(pieces, power, np.argsort(order)[shape], names, example[order])

    @property
    def active(self) -> Bools:
        return self.power_w > 0


def shape_numbers(pieces: Pieces) -> Ints:
    """From 0, the same for outlines that agree to the millimetre."""
    shapes, numbers = pieces.shapes, dict[object, int]()
    keys: list[object] = list(map(tuple, np.rint(pieces.size_m * 1000).tolist()))
    from_corner = np.rint((pieces.corners + pieces.size_m[shapes.owner] / 2) * 1000)
    for piece in np.flatnonzero(~pieces.is_rectangle):
        keys[piece] = frozenset(map(tuple, from_corner[shapes.start[piece] :][: shapes.sizes[piece]].tolist()))
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
