"""Stock modules in whole blocks, centred between a sheet's edges and openings.

Only the geometry decides, so equal places get equal blocks. Shade has its say once the places are rated.
"""

from itertools import product

import numpy as np

from ...arrays import Floats, Ints
from ...steps import Steps
from ...study import Study
from ..placement import Placement
from .blocks import ORDERS, Block, blocks_steps
from .densest import SharedRows
from .grid import Grid
from .places import free_rectangles, without
from .room import Room
from .sheet import Sheet, smoothed

_DARK = 0.04  # a place that sees less of the sky is indoors or hidden, and must not shape what shows
_ACROSS_EAVES = 0.85  # the worth of blocks that rise into a gable, each to a height of its own
_AGAINST_HABIT = 0.85  # and of blocks turned the other way than on the building's main wall
_LARGE_WALL, _LEAST_ON_A_WALL = 12, 4  # modules; beside a large wall, a smaller patch would look like a stray


def tidy_steps(
    study: Study, shared: SharedRows | None, habits: dict[int, int], sheets: list[Sheet]
) -> Steps[Placement]:
    """`habits` gathers, by building, the pattern of its first large wall, which the others take if it costs little."""
    lead, best = sheets[0], (-np.inf, 0, list[Block]())
    aligned = shared if lead.level_m is not None else None
    habit = habits.get(lead.building) if lead.is_wall else None
    skies = [smoothed(sheet, study.result.sky_view_factor, study.cells.grid_m) for sheet in sheets]
    for number in [aligned.pattern] if aligned else range(len(lead.patterns)):
        grid, found = lead.patterns[number].grid, []
        for index, (sheet, sky) in enumerate(zip(sheets, skies, strict=True)):
            free = free_rectangles(sheet.room(sheet.patterns[number]), np.array([grid.width_m, grid.height_m]))
            spots = [free[:, :2] + (free[:, 2:] - free[:, :2]) * (x, y) for x in (0.2, 0.8) for y in (0.2, 0.8)]
            free = free[np.max([sky(*spot.T) for spot in spots], axis=0) > _DARK]
            found.append(np.column_stack([free, np.full(len(free), index)]))
            yield 0.0
        if not len(places := np.concatenate(found)):
            continue
        rows = _rows_over(places, aligned.level_m - (lead.level_m or 0), grid) if aligned else None
        ways = [(places, 1.0)]
        if lead.is_wall and (eaves := _eaves([sheet.room(sheet.patterns[number]) for sheet in sheets])) is not None:
            line = np.array([-np.inf, eaves, np.inf, eaves])
            ways = [(without(places, line, np.array([grid.width_m, grid.height_m])), 1.0), (places, _ACROSS_EAVES)]
        for (free, weight), order in product(ways, ORDERS[:1] if len(places) == 1 else ORDERS):
            blocks, worth = yield from blocks_steps(free, grid, order, lead.is_wall, rows)
            worth -= abs(worth) * (1 - weight * (1 if habit in (None, number) else _AGAINST_HABIT))
            if blocks and worth > best[0] + 1e-9:
                best = worth, number, blocks

    _, number, blocks = best
    corners, slots, owner = _spread(blocks, lead.patterns[number].grid, lead.is_wall)
    if habit is not None and len(corners) < _LEAST_ON_A_WALL:
        return Placement.joined([])
    if lead.is_wall and len(corners) >= _LARGE_WALL:
        habits.setdefault(lead.building, number)
    parts = []
    for index in np.unique(owner):
        sheet, own = sheets[index], owner == index
        parts.append((yield from sheet.placed_steps(sheet.patterns[number], corners[own], slots[own])))
    return Placement.joined(parts)


def _eaves(rooms: list[Room]) -> float | None:
    """The y at which a wall's top starts to rake."""
    edges = np.concatenate([room.outline for room in rooms])
    run = edges[:, 1] - edges[:, 0]
    rakes = edges[(run[:, 0] < -1) & (np.abs(run[:, 1]) > 0.5)]
    return float(rakes[..., 1].min()) if len(rakes) else None


def _rows_over(places: Floats, any_row: float, grid: Grid) -> Floats:
    first, last = (np.array([places[:, 1].min(), places[:, 3].max()]) - any_row) // grid.pitch_y_m
    return np.asarray(any_row + grid.pitch_y_m * np.arange(first, last + 1))


def _spread(blocks: list[Block], grid: Grid, is_wall: bool) -> tuple[Floats, Ints, Ints]:
    """Each place's corner, slot and sheet. On a wall, the blocks that stand in the same columns are one array."""
    arrays: dict[tuple[float, ...], tuple[int, int]] = {}  # the number of each, and of its next row
    corners, slots, owner = [np.zeros((0, 2))], [np.zeros((0, 3), np.int64)], [np.zeros(0, np.int64)]
    for block in sorted(blocks, key=lambda block: (round(block.y, 3), block.x)):
        key = (round(block.x, 2), block.columns) if is_wall else (len(arrays),)
        array, first_row = arrays.get(key, (len(arrays), 0))
        arrays[key] = array, first_row + block.rows + 1
        row, column = np.divmod(np.arange(block.rows * block.columns), block.columns)
        corners.append(np.column_stack([block.x + column * grid.pitch_x_m, block.y + row * grid.pitch_y_m]))
        slots.append(np.column_stack([np.full(len(row), array), first_row + row, column]))
        owner.append(np.full(len(row), block.sheet))
    return np.concatenate(corners), np.concatenate(slots), np.concatenate(owner)
