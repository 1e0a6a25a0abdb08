"""On each facade, the regular grid of stock modules that gathers the most light."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...steps import Steps, stage
from ...study import Study
from ..placement import Placement
from ..settings import ArraySettings
from .clearance import Clearance, clearance_steps
from .grid import Grid, Light, Trials, corners, row_offsets, tidiest, try_offsets
from .limits import room_on
from .mounting import Pattern, patterns, row_axes
from .room import Room
from .usable import MAX_PANELS, usable

_PLUMB_DEG = 1
_LEADING_WALLS = 8  # the largest walls, which decide the heights of aligned rows


@dataclass(frozen=True, eq=False)
class _Option:
    """One pattern on one facade."""

    facade: int
    axes: Floats
    pattern: Pattern
    room: Room
    light: Light

    def tried(self, y: Floats) -> Trials:
        return try_offsets(self.room, self.pattern.grid, self.light, y)


def densest_steps(study: Study, settings: ArraySettings) -> Steps[tuple[Placement, list[str]]]:
    facades, notes = usable(study, settings)
    if not len(facades):
        return Placement.joined([]), notes
    clearance = yield from stage(clearance_steps(study, facades, settings), 0, 0.1)
    is_wall = np.abs(study.facades.tilt_deg - 90) <= _PLUMB_DEG
    shared = None
    if settings.align_rows and is_wall[facades].any():
        shared = yield from stage(_shared_rows_steps(study, facades[is_wall[facades]], settings, clearance), 0.1, 0.2)

    parts, count, balconies = [], 0, 0
    for done, facade in enumerate(facades):
        if count >= MAX_PANELS:
            notes.append(
                f"Layout stops at about {MAX_PANELS:,} panels, so the {len(facades) - done:,} least sunny facades got "
                "none. Analyse fewer buildings at a time to cover them."
            )
            break
        options = _options(study, facade, settings, clearance)
        trials = []
        if shared and is_wall[facade]:
            options = [options[shared[0]]]
            trials.append(options[0].tried(np.array([shared[1] - study.facades.origin[facade, 2]])))
        for option in options[len(trials) :]:
            trials.append(option.tried(row_offsets(option.room, option.pattern.grid)))
            yield 0.2 + 0.8 * max(done / len(facades), count / MAX_PANELS)
        which, trial = _best([np.array([t.light, t.count, t.off_centre_m]) for t in trials])
        part = _placed(study, options[which], trials[which].x[trial], trials[which].y[trial])
        if len(part) and clearance.is_balcony(facade):
            balconies += 1
        elif len(part):
            strips = part.strips(settings.gap_m + 1e-3)
            clearance.add(np.concatenate([strips.triangles(), strips.triangles(-settings.module.depth_m)]))
            parts.append(part)
            count += len(part)
        yield 0.2 + 0.8 * min(max(done / len(facades), count / MAX_PANELS), 1)
    if balconies:
        notes.append(f"Balcony floors get no panels: {balconies:,} found, as narrow floors between wall and railing.")
    return Placement.joined(parts), notes


def _options(study: Study, facade: int, settings: ArraySettings, clearance: Clearance) -> list[_Option]:
    facades, axes = study.facades, row_axes(study, facade, settings)
    cells = slice(*np.searchsorted(study.cells.facade, [facade, facade + 1]))
    points = (study.cells.points[cells] - facades.origin[facade]) @ axes[:2].T
    rooms: dict[float, Room] = {}
    options = []
    for pattern in patterns(study, facade, settings):
        if pattern.reach_m not in rooms:
            rooms[pattern.reach_m] = room_on(study, facade, settings, clearance, axes, pattern.reach_m)
        light = _light(points, study.result.total_kwh_m2[cells], study.cells.grid_m, pattern.grid)
        options.append(_Option(facade, axes, pattern, rooms[pattern.reach_m], light))
    return options


def _light(points: Floats, values: Floats, cell_m: float, grid: Grid) -> Light:
    """The heat map, smoothed over squares wide enough for each to hold a sensor."""
    if not len(points):
        return lambda x, y: np.ones(len(x))
    low, step = points.min(axis=0), max(1.45 * cell_m, float(np.ptp(points, axis=0).max()) / 500)
    square = np.round((points - low) / step).astype(np.int64)
    shape = square.max(axis=0) + 2
    sums, counts = np.zeros(shape), np.zeros(shape)
    np.add.at(sums, tuple(square.T), values)
    np.add.at(counts, tuple(square.T), 1)

    def at(x: Floats, y: Floats) -> Floats:
        u = np.clip((x + grid.width_m / 2 - low[0]) / step, 0, shape[0] - 2)
        v = np.clip((y + grid.height_m / 2 - low[1]) / step, 0, shape[1] - 2)
        i, j = u.astype(np.int64), v.astype(np.int64)
        u, v, both = u - i, v - j, sums + 1j * counts
        blend = (both[i, j] * (1 - v) + both[i, j + 1] * v) * (1 - u)
        blend += (both[i + 1, j] * (1 - v) + both[i + 1, j + 1] * v) * u
        return np.asarray((blend.real + 1e-6 * values.mean()) / (blend.imag + 1e-6))

    return at


def _best(scores: list[Floats]) -> tuple[int, int]:
    """The winning (option, trial), from each option's light, count and distance off centre, (3, trials)."""
    option = np.repeat(np.arange(len(scores)), [score.shape[1] for score in scores])
    light, count, off_centre = np.hstack(scores)
    best = int(tidiest(light, count, off_centre + 1e6 * option))
    return int(option[best]), best - int(np.searchsorted(option, option[best]))


def _shared_rows_steps(
    study: Study, walls: Ints, settings: ArraySettings, clearance: Clearance
) -> Steps[tuple[int, float]]:
    """The pattern, and the height of one row, that gather the most light on the leading walls together."""
    gathered = study.facade_area_m2 * study.facade_mean(study.result.total_kwh_m2)
    leading = walls[np.argsort(-gathered[walls], kind="stable")[:_LEADING_WALLS]]
    origins = study.facades.origin[leading, 2]
    scores, heights = [], []
    for options in zip(*[_options(study, wall, settings, clearance) for wall in leading], strict=True):
        wishes = [z + row_offsets(o.room, o.pattern.grid)[:24] for o, z in zip(options, origins, strict=True)]
        heights.append(np.concatenate(wishes))
        scores.append(np.zeros((3, len(heights[-1]))))
        for option, z in zip(options, origins, strict=True):
            for start in range(0, len(heights[-1]), 24):
                trials = option.tried(heights[-1][start : start + 24] - z)
                scores[-1][:, start : start + 24] += trials.light, trials.count, trials.off_centre_m
                yield (len(scores) - 1) / 2
    which, trial = _best(scores)
    return which, float(heights[which][trial])


def _placed(study: Study, option: _Option, x: float, y: float) -> Placement:
    pattern, axes = option.pattern, option.axes
    places = np.pad(corners(option.room, pattern.grid, x, y), ((0, 0), (0, 1)))
    centre = study.facades.origin[option.facade] + (places[:, None] + pattern.centres).reshape(-1, 3) @ axes
    across, up = (np.tile(vectors @ axes, (len(places), 1)) for vectors in (pattern.across, pattern.up))
    size = np.tile((pattern.width_m, pattern.height_m), (len(centre), 1))
    placement = Placement(centre, across, up, size, np.full(len(centre), option.facade))
    return placement[centre[:, 2] > study.ground_z]
