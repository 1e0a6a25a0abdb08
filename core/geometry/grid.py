"""How finely each facade is divided, and the limit to that."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..errors import InputError
from ..limits import MAX_SENSORS
from .facades import Facades
from .groups import sums
from .model import Model

DEFAULT_CELLS = 40_000
_GROUND_CELLS = 10_000
_INTERIOR_COARSER = 10
_MEMBER_COARSER = 5
_SIZES_M = [
    size
    for power in range(-2, 4)
    for digits in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
    if 0.01 <= (size := round(digits * 10.0**power, 3)) <= 1000
]
_FINEST_DEFAULT_M = 0.05


@dataclass(frozen=True, eq=False)
class Grid:
    """Equal columns and rows that fill each facade's bounding rectangle exactly, none wider than the size asked."""

    size_m: float
    low: Floats  # (facades, 2) in plane coordinates
    pitch: Floats  # (facades, 2)
    shape: Ints  # (facades, 2) columns and rows


def choose_grid(facades: Facades, size_m: float | None, members: Bools | bool = False) -> Grid:
    """The grid of the given size, or of one that suits the model. Refuses one with too many cells.

    Where it chooses the size, narrow facades of `members`, such as beams and railings, get longer cells.
    """
    low, extent = facades.bounds[0], facades.bounds[1] - facades.bounds[0]
    rim = sums(facades.edge_facade, np.abs(facades.edges_2d[:, 1] - facades.edges_2d[:, 0]), len(facades))
    ground_m = 0.0 if size_m else _size_for(facades.area_m2[facades.ground].sum(), _GROUND_CELLS)

    def grid(size: float) -> Grid:
        sizes = np.select([facades.interior, facades.ground], [size * _INTERIOR_COARSER, max(size, ground_m)], size)
        sizes = np.where(
            members & (size_m is None) & (facades.width_m < size), np.maximum(sizes, _MEMBER_COARSER * size), sizes
        )
        # The allowance keeps a 10 m wall at ten columns when rounding has made it a hair longer.
        shape = np.maximum(np.ceil(extent / sizes[:, None] - 0.01), 1).astype(np.int64)
        return Grid(size, low, np.maximum(extent, 1e-9) / shape, shape)

    def cells(grid: Grid) -> int:
        """At most: the area's worth, and those that the outline crosses."""
        crossed = (rim / grid.pitch).sum(axis=1) + np.diff(facades.edge_start)
        return int(np.minimum(grid.shape.prod(axis=1), facades.area_m2 / grid.pitch.prod(axis=1) + crossed + 1).sum())

    asked = grid(size_m or _size_for(facades.area_m2[facades.outside].sum(), DEFAULT_CELLS))
    if cells(asked) <= MAX_SENSORS:
        return asked
    coarser = (grid(size) for size in _SIZES_M if size > asked.size_m)
    fitting = next((each for each in coarser if cells(each) <= MAX_SENSORS), None)
    if fitting is None:
        raise InputError(
            f"The selection has {len(facades):,} separate surfaces, too many for the limit of {MAX_SENSORS:,} cells. "
            "Select fewer objects, or simplify curved ones. What is not selected still casts shade."
        )
    if size_m is None:
        return fitting
    raise _too_fine(size_m, cells(asked), fitting.size_m)


def check_grid_roughly(model: Model, size_m: float | None) -> None:
    """Refuses, before any facade is found, a grid too fine even if three quarters of the faces prove to be interior."""
    area = model.face_area_m2[model.face_analysed].sum()
    if size_m and area / size_m**2 > 4 * MAX_SENSORS:
        raise _too_fine(size_m, area / size_m**2, _size_for(area, MAX_SENSORS * 2 // 3))


def _too_fine(size_m: float, cells: float, fitting_m: float) -> InputError:
    return InputError(
        f"A grid of {size_m:g} m makes about {float(f'{cells:.3g}'):,.0f} cells, and the limit is {MAX_SENSORS:,}. "
        f"Use a grid of {fitting_m:g} m or more, or select less."
    )


def _size_for(area_m2: float, cells: int) -> float:
    least = max(np.sqrt(area_m2 / cells) * 0.999, _FINEST_DEFAULT_M)
    return next((size for size in _SIZES_M if size >= least), _SIZES_M[-1])
