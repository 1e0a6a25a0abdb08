"""On each sheet, the regular grid of stock modules that gathers the most light."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...steps import Steps
from ...study import Study
from ..placement import Placement
from .grid import Light, Trials, corners, row_offsets, tidiest, try_offsets
from .mounting import Pattern
from .room import Room
from .sheet import Sheet, smoothed


@dataclass(frozen=True)
class SharedRows:
    """What all plumb walls have in common when rows are aligned."""

    pattern: int
    level_m: float  # of the lower edge of any one row


@dataclass(frozen=True, eq=False)
class _Option:
    """One pattern on one sheet."""

    pattern: Pattern
    room: Room
    light: Light

    @property
    def offsets(self) -> Floats:
        return row_offsets(self.room, self.pattern.grid)

    def tried(self, y: Floats) -> Trials:
        return try_offsets(self.room, self.pattern.grid, self.light, y)


def densest_steps(study: Study, shared: SharedRows | None, sheets: list[Sheet]) -> Steps[Placement]:
    parts = []
    for sheet in sheets:
        options, trials = _options(study, sheet), []
        if shared and sheet.level_m is not None:
            options = [options[shared.pattern]]
            trials.append(options[0].tried(np.array([shared.level_m - sheet.level_m])))
        for option in options[len(trials) :]:
            trials.append(option.tried(option.offsets))
            yield 0.0
        which, trial = _best([np.array([t.light, t.count, t.off_centre_m]) for t in trials])
        option, x, y = options[which], trials[which].x[trial], trials[which].y[trial]
        parts.append((yield from sheet.placed_steps(option.pattern, corners(option.room, option.pattern.grid, x, y))))
    return Placement.joined(parts)


def shared_rows_steps(study: Study, walls: list[Sheet]) -> Steps[SharedRows]:
    """The rows that gather the most light on these plumb walls together."""
    levels, scores, heights = [wall.level_m or 0.0 for wall in walls], [], []
    for options in zip(*[_options(study, wall) for wall in walls], strict=True):
        heights.append(np.concatenate([z + option.offsets[:24] for option, z in zip(options, levels, strict=True)]))
        scores.append(np.zeros((3, len(heights[-1]))))
        for option, z in zip(options, levels, strict=True):
            for start in range(0, len(heights[-1]), 24):
                trials = option.tried(heights[-1][start : start + 24] - z)
                scores[-1][:, start : start + 24] += trials.light, trials.count, trials.off_centre_m
                yield (len(scores) - 1) / 2
    which, trial = _best(scores)
    return SharedRows(which, float(heights[which][trial]))


def _options(study: Study, sheet: Sheet) -> list[_Option]:
    heat = smoothed(sheet, study.result.total_kwh_m2, study.cells.grid_m)

    def light(pattern: Pattern) -> Light:
        return lambda x, y: heat(x + pattern.grid.width_m / 2, y + pattern.grid.height_m / 2)

    return [_Option(pattern, sheet.room(pattern), light(pattern)) for pattern in sheet.patterns]


def _best(scores: list[Floats]) -> tuple[int, int]:
    """The winning (option, trial), from each option's light, count and distance off centre, (3, trials)."""
    option = np.repeat(np.arange(len(scores)), [score.shape[1] for score in scores])
    light, count, off_centre = np.hstack(scores)
    best = int(tidiest(light, count, off_centre + 1e6 * option))
    return int(option[best]), best - int(np.searchsorted(option, option[best]))
