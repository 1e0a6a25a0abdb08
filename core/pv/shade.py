"""Shadows across a module, from a few points on its glass."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .modules import Module
from .placement import Placement

# As (across the short edge, along the long one). No two of the six share a row or a column, so a straight shadow is
# measured in sixths whichever way it runs, and each half of each third holds one. The corners find a shadow's first
# bite, which costs little light and much power.
_SPREAD = (np.array([(0, 1), (1, 3), (2, 5), (3, 0), (4, 2), (5, 4)]) + 0.5) / 6 - 0.5
_CORNERS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])
_CORNER_INSET_M = 0.06  # most of the way to the middle of a corner cell
POINTS = len(_SPREAD) + len(_CORNERS)


def shade_points(placement: Placement, module: Module, lift_m: float) -> Floats:
    """(panels, POINTS, 3)."""
    inset = np.minimum(_CORNER_INSET_M / np.array([module.width_m, module.length_m]), 1 / 12)
    portrait = np.concatenate([_SPREAD, _CORNERS * (0.5 - inset)])
    is_landscape = placement.size_m[:, 0] > placement.size_m[:, 1]
    return placement.points(np.where(is_landscape[:, None, None], portrait[:, ::-1], portrait), lift_m)


@dataclass(frozen=True, eq=False)
class Shade:
    lit: Floats  # (panels, suns) the share of the beam that reaches the module
    strips: Floats  # (strips, panels, suns) the share that each diode's strip can use, least first

    @classmethod
    def of(cls, points_lit: Floats, module: Module) -> "Shade":
        """From (panels, POINTS, suns). Cells in series pass the current of the darkest; halves work in parallel."""
        spread, corners = points_lit[:, : len(_SPREAD)], points_lit[:, len(_SPREAD) :]
        if module.stripes:
            return cls(spread.mean(axis=1), _darkest_stripe(spread.mean(axis=1), corners, module)[None])
        count = min(module.bypass_diodes, 3)
        strip_of = np.floor((_SPREAD[:, 0] + 0.5) * count)
        strips = []
        for strip in range(count):
            halves = []
            for half in (0, 1):
                ends = corners[:, 2 * half : 2 * half + 2]
                own = ends[:, [strip == 0, strip == count - 1]]
                end = own.min(axis=1) if own.shape[1] else ends.max(axis=1)
                halves.append(
                    np.minimum(end, spread[:, (strip_of == strip) & ((_SPREAD[:, 1] > 0) == half)].min(axis=1))
                )
            strips.append((halves[0] + halves[1]) / 2 if module.half_cut else np.minimum(*halves))
        for a, b in ((0, 1), (1, 2), (0, 1)):  # np.sort is slow along so short an axis
            if b < count:
                strips[a], strips[b] = np.minimum(strips[a], strips[b]), np.maximum(strips[a], strips[b])
        return cls(spread.mean(axis=1), np.array(strips))

    def usable_w_m2(self, beam: Floats, diffuse: Floats, suns: Ints) -> Floats:
        """The even light that would give the same power, with as many of the darkest strips bypassed as pays best."""
        usable: Floats = diffuse + beam * self.strips[0].take(suns, axis=1)
        uneven = np.flatnonzero((self.strips[0] != self.strips[-1]).any(axis=1))
        for bypassed, strip in enumerate(self.strips[1:, uneven], 1):
            rest = (diffuse[uneven] + beam[uneven] * strip.take(suns, axis=1)) * (1 - bypassed / len(self.strips))
            usable[uneven] = np.maximum(usable[uneven], rest)
        return usable


def _darkest_stripe(lit: Floats, corners: Floats, module: Module) -> Floats:
    """The share of the beam on it. Under a straight shadow it is one of the two that join the corners."""
    ends = [(0, 2), (1, 3)] if module.stripes == "lengthwise" else [(0, 1), (2, 3)]
    (a, b), (c, d) = ((corners[:, one], corners[:, other]) for one, other in ends)
    # A shadow that crosses all stripes alike costs each the same. One over a corner is a triangle, whose deepest
    # stripe loses twice the mean, and what slips between the points. A stripe dark at both ends passes no beam.
    slanted = np.maximum(np.abs(a - c), np.abs(b - d))
    darkest = np.maximum(lit - slanted * (1 - lit + 1 / len(_SPREAD)), 0)
    return np.asarray(np.minimum(darkest, np.minimum(np.maximum(a, b), np.maximum(c, d))))
