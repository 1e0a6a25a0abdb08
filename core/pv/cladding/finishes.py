"""The colours of cladding, and the module that a piece of a given size makes."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from ..modules import Module

Finish = Literal["black", "grey", "terracotta", "white"]

THICKNESS_M = 0.01
CELL_M = (0.182, 0.091)  # a half cell
CELL_GAP_M = 0.002
CELL_BORDER_M = 0.02
CELL_EFFICIENCY = 0.225  # behind clear glass
FEWEST_CELLS = 12
_SHORTEST_SIDE_M, _LONGEST_SIDE_M = 0.3, 6
_CELLS_A_DIODE = 24


@dataclass(frozen=True)
class Look:
    colour: str
    passing: float  # the share of the cells' power that the coloured glass leaves


FINISHES: dict[Finish, Look] = {
    "black": Look("#2e323a", 0.97),
    "grey": Look("#82888e", 0.8),
    "terracotta": Look("#b56f52", 0.74),
    "white": Look("#ecebe6", 0.58),
}


def cells_that_fit(width_m: float, height_m: float) -> tuple[int, int]:
    """Whole cells across and up, turned whichever way holds more."""

    def along(side_m: float, cell_m: float) -> int:
        return max(int((side_m - 2 * CELL_BORDER_M + CELL_GAP_M + 1e-9) / (cell_m + CELL_GAP_M)), 0)

    ways = [(along(width_m, across), along(height_m, up)) for across, up in (CELL_M, CELL_M[::-1])]
    return max(ways, key=lambda way: way[0] * way[1])


@lru_cache(4096)
def made_to_measure(width_mm: int, height_mm: int, finish: Finish) -> Module | None:
    """None for a piece that cannot be made with cells."""
    short_m, long_m = sorted((width_mm / 1000, height_mm / 1000))
    columns, rows = cells_that_fit(short_m, long_m)
    if columns * rows < FEWEST_CELLS or short_m < _SHORTEST_SIDE_M or long_m > _LONGEST_SIDE_M:
        return None
    return Module(
        name=f"{finish.capitalize()} {width_mm} x {height_mm}",
        length_m=long_m,
        width_m=short_m,
        depth_m=THICKNESS_M,
        power_w=round(columns * rows * CELL_M[0] * CELL_M[1] * 1000 * CELL_EFFICIENCY * FINISHES[finish].passing, 1),
        bypass_diodes=max(1, min(3, columns * rows // _CELLS_A_DIODE, columns // 2)),
        cell_columns=columns,
        cell_rows=rows,
        colour=FINISHES[finish].colour,
        framed=False,
    )
