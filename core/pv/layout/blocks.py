"""Composing whole blocks of modules in a sheet's free rectangles."""

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Floats
from ...steps import Steps
from .grid import Grid
from .places import PLAY_M, overlapping, without

_SEAM_M = 0.1  # between blocks, on top of the gap, so that each reads as one
_EQUAL_M = 0.02  # places that differ by less get the same block
_CENTRED_M = 0.15
_LARGE = 6  # modules: a block that holds its own, even off centre
# In modules: what one more block must add, and one more shape of block. The share is of all that stands already.
_BLOCK_COST, _SHAPE_COST, _SHAPE_SHARE = 0.5, 1.2, 0.06
_WALL_SHAPE_KEEPS = 0.92  # of a composition's worth, for each shape in it: walls are looked at
ORDERS = ("largest", "widest", "tallest")  # the last two give bands and upright strips


@dataclass(frozen=True)
class Block:
    sheet: int
    x: float  # of the lower left corner
    y: float
    columns: int
    rows: int


@dataclass(frozen=True)
class _Run:
    start: float
    count: int
    off_centre_m: float


@dataclass(eq=False)
class Lines:
    """The columns, or the rows, that blocks have taken. A later block shares them or keeps clear of them."""

    size_m: float
    pitch_m: float
    starts: Floats = field(default_factory=lambda: np.zeros(0))

    def holds(self, span_m: Floats) -> Floats:
        return np.asarray(np.floor((span_m - self.size_m + PLAY_M) / self.pitch_m) + 1)

    def length_m(self, count: int) -> float:
        return self.size_m + (count - 1) * self.pitch_m

    def take(self, start: float, count: int) -> None:
        self.starts = np.unique(np.append(self.starts, np.round(start + self.pitch_m * np.arange(count), 9)))

    def centred(self, low: float, high: float) -> _Run:
        count = int(self.holds(np.array(high - low)))
        return _Run((low + high - self.length_m(count)) / 2, count, 0.0)

    def lined_up(self, low: float, high: float, most: int = 10**9) -> _Run:
        """The longest run that agrees with those taken, and of those the best centred."""
        pitch, best = self.pitch_m, _Run(low, 0, 0.0)
        near = self.starts[(self.starts > low - pitch) & (self.starts < high - self.size_m + pitch)]
        distinct = np.unique(np.round(near % pitch, 4), return_index=True)[1]
        for anchor in (*near[distinct], self.centred(low, high).start):
            first, last = (low - anchor - PLAY_M) / pitch, (high - self.size_m - anchor + PLAY_M) / pitch
            starts = anchor + pitch * np.arange(np.ceil(first), np.floor(last) + 1)
            apart = np.abs(starts[:, None] - near)
            agrees = (apart < 1e-3).any(axis=1) | (apart > pitch - 1e-3).all(axis=1)
            for begin, end in np.flatnonzero(np.diff(agrees, prepend=False, append=False)).reshape(-1, 2):
                count = min(int(end - begin), most)
                off = starts[begin : end - count + 1] + (self.length_m(count) - low - high) / 2
                run = _Run(starts[begin + np.abs(off).argmin()], count, float(np.abs(off).min()))
                if (run.count, -run.off_centre_m) > (best.count, 1e-3 - best.off_centre_m):
                    best = run
        return best


def blocks_steps(
    places: Floats, grid: Grid, order: str, is_wall: bool, given_rows: Floats | None
) -> Steps[tuple[list[Block], float]]:
    """The blocks, and their worth in modules. A place's fifth column is its sheet.

    The first place in this order is filled together with all its equals, then the first of what is left, and so on.
    """
    columns, rows = Lines(grid.width_m, grid.pitch_x_m), Lines(grid.height_m, grid.pitch_y_m)
    rows.starts = rows.starts if given_rows is None else given_rows
    least = np.array([grid.width_m, grid.height_m])
    gaps = np.array([grid.pitch_x_m, grid.pitch_y_m]) - least
    seam = np.maximum(gaps, gaps.min() + _SEAM_M)
    reach, blocks, total, worth = np.concatenate([-seam, seam]), list[Block](), 0, 0.0
    calm = 1.0
    while True:
        size = places[:, 2:4] - places[:, :2]
        across, up = columns.holds(size[:, 0]), rows.holds(size[:, 1])
        if not (roomy := across * up >= 2).any():
            return blocks, worth * calm
        places, size, across, up = places[roomy], size[roomy], across[roomy], up[roomy]
        lead = {"largest": across * up, "widest": across, "tallest": up}[order]
        first = np.lexsort((np.round(size.prod(axis=1), 3), across * up, lead))[-1]
        equal = (np.abs(size - size[first]) < _EQUAL_M).all(axis=1)
        alike, places = _apart(places[equal], reach), places[~equal]

        made = _filled(alike, columns, rows, is_wall, given_rows is not None or not is_wall)
        count = sum(block.columns * block.rows for block in made)
        gain = count - _BLOCK_COST * len(made) - min(max(_SHAPE_COST, _SHAPE_SHARE * total), _LARGE)
        if made and (gain > 0 or not blocks):
            blocks, total, worth = blocks + made, total + count, worth + gain
            calm *= _WALL_SHAPE_KEEPS if is_wall else 1
            for block, place in zip(made, alike, strict=True):
                columns.take(block.x, block.columns)
                rows.take(block.y, block.rows)
                right, top = block.x + columns.length_m(block.columns), block.y + rows.length_m(block.rows)
                # On a wall a block owns its whole pier or spandrel, so that the next lines up with the openings.
                taken = place[:4] if is_wall else np.array([block.x, block.y, right, top])
                places = without(places, taken + reach, least)
        yield 0.0


def _apart(places: Floats, reach: Floats) -> Floats:
    """Those that keep a seam from the ones before them."""
    kept = np.ones(len(places), bool)
    for number, place in enumerate(places):
        if kept[number]:
            kept[number + 1 :] &= ~overlapping(places[number + 1 :], place[:4] + reach)
    return np.asarray(places[kept])


def _filled(places: Floats, columns: Lines, rows: Lines, is_wall: bool, rows_run_through: bool) -> list[Block]:
    """The same block in each of these equal places, or none in any."""
    up = _equal_runs(rows, places[:, [1, 3]])
    if not rows_run_through:
        centred = _equal_runs(Lines(rows.size_m, rows.pitch_m), places[:, [1, 3]])
        # A tall block gives up a row to share its neighbours' joints. A low one stays centred in its spandrel.
        lost = centred[0].count - up[0].count
        worth_it = lost <= (up[0].count >= 3) and (up[0].count > 1 or up[0].off_centre_m < _CENTRED_M)
        up = up if worth_it and np.ptp(places[:, 1]) < _EQUAL_M else centred
    across = _equal_runs(columns, places[:, [0, 2]])
    if is_wall and max(run.off_centre_m for run in across) > _CENTRED_M:
        fewer = _equal_runs(columns, places[:, [0, 2]], across[0].count - 1)
        if fewer[0].count * up[0].count >= 2 and max(run.off_centre_m for run in fewer) <= _CENTRED_M:
            across = fewer
        elif across[0].count * up[0].count < _LARGE:
            return []
    if across[0].count * up[0].count < 2:
        return []
    return [
        Block(int(place[4]), x.start, y.start, x.count, y.count) for place, x, y in zip(places, across, up, strict=True)
    ]


def _equal_runs(lines: Lines, spans: Floats, most: int = 10**9) -> list[_Run]:
    """A run in each span, all of one length. They agree with each other too."""
    distinct, which = np.unique(np.round(spans, 7), axis=0, return_inverse=True)
    while most > 0:
        trial, runs = Lines(lines.size_m, lines.pitch_m, lines.starts), []
        for low, high in distinct:
            runs.append(trial.lined_up(low, high, most))
            trial.take(runs[-1].start, runs[-1].count)
        most = min(run.count for run in runs)
        if most == max(run.count for run in runs):
            return [runs[number] for number in which.ravel()]
    return [_Run(0, 0, 0)] * len(spans)
