"""The search for the regular grid that gathers the most light on one facade."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, expand_ranges
from .room import Room

Light = Callable[[Floats, Floats], Floats]  # irradiation on rectangles whose lower left corners are at x, y

_PLAY_M = 5e-7  # lets an exact fit survive rounding
_WORK = 400_000  # places and blocked stretches tried on a facade, which bounds the time
_NEARLY = 0.99  # a fuller or better centred grid is worth this much light


@dataclass(frozen=True)
class Grid:
    """Rectangles of one size at a regular pitch. An offset is the lower left corner of any one of them."""

    width_m: float
    height_m: float
    pitch_x_m: float
    pitch_y_m: float


@dataclass(frozen=True, eq=False)
class Trials:
    """The best offset in x for each offset in y, and what it gives."""

    x: Floats
    y: Floats
    light: Floats
    count: Floats
    off_centre_m: Floats


def row_offsets(room: Room, grid: Grid) -> Floats:
    """Offsets worth trying: even steps, and around those at which a row meets a level edge."""
    edges = np.concatenate([room.outline, room.blocked_edges.reshape(-1, 2, 2)])
    run = np.abs(edges[:, 1] - edges[:, 0])
    levels = np.concatenate([edges[(run[:, 1] < 1e-3) & (run[:, 0] > 0.05), 0, 1], room.outline[:, 0, 1]])
    meets = np.concatenate([levels + room.margin_m - _PLAY_M, levels - room.margin_m - grid.height_m + _PLAY_M])
    meets = np.append(meets, (room.low[1] - _PLAY_M, room.high[1] - grid.height_m + _PLAY_M))
    meets = np.unique(np.round(meets % grid.pitch_y_m, 8))
    widths = np.diff(meets, append=meets[0] + grid.pitch_y_m)

    places = np.prod((room.high - room.low) / (grid.pitch_x_m, grid.pitch_y_m))
    most = int(np.clip(_WORK / (4 * max(places, 0) + (run[:, 1] / grid.pitch_y_m + 1.5).sum()), 12, 256))
    widest = np.argsort(-widths, kind="stable")[: most // 4]
    meets, widths = meets[widest], widths[widest]
    nudge = np.minimum(widths / 2, 1e-4)
    centred = (room.low[1] + room.high[1] - grid.height_m) / 2 + np.array([0, grid.pitch_y_m / 2])
    steps = max(most - 3 * len(meets), 4) if (run.min(axis=1) > 1e-3).any() else 4  # slopes have no special offsets
    even = room.low[1] + (np.arange(steps) + 0.5) / steps * grid.pitch_y_m
    return np.concatenate([centred, meets + widths / 2, meets + nudge, meets + widths - nudge, even])


def try_offsets(room: Room, grid: Grid, light: Light, y: Floats) -> Trials:
    trial, bottom, left, right = _stretches(room, grid, y)
    worth = sum(light(left + share * (right - left), bottom) for share in (0.1, 0.5, 0.9)) + np.zeros(len(left))
    start, width = _best_phase(trial, left, right, worth, grid.pitch_x_m, len(y))
    nudge = np.minimum(width / 2, 1e-4)
    choices = np.stack([start + width / 2, start + nudge, start + width - nudge])

    middle = (room.low[1] + room.high[1] - grid.height_m) / 2
    scores = np.zeros((3, *choices.shape))
    for choice, x in enumerate(choices):
        stretch, corner = _places(left, right, x[trial], grid.pitch_x_m)
        owner, level = trial[stretch], bottom[stretch]
        lowest, highest = np.full(len(y), room.high[1]), np.full(len(y), room.low[1])
        np.minimum.at(lowest, owner, level)
        np.maximum.at(highest, owner, level)
        scores[0, choice] = np.bincount(owner, light(corner, level), len(y))
        scores[1, choice] = np.bincount(owner, minlength=len(y))
        scores[2, choice] = np.abs((lowest + highest) / 2 - middle) + np.abs(x - choices[0])
    best = tidiest(*scores), np.arange(len(y))
    return Trials(choices[best], y, scores[0][best], scores[1][best], scores[2][best])


def tidiest(light: Floats, count: Floats, off_centre_m: Floats) -> Ints:
    """Along the first axis: of those with nearly the most light, the fullest, and of those the best centred."""
    count = np.where(light >= _NEARLY * light.max(axis=0), count, -1)
    return np.asarray(np.where(count == count.max(axis=0), np.round(off_centre_m, 4), np.inf).argmin(axis=0))


def corners(room: Room, grid: Grid, x: float, y: float) -> Floats:
    """The lower left corners (n, 2) of the rectangles that fit at this offset, row by row."""
    _, bottom, left, right = _stretches(room, grid, np.array([y]))
    stretch, corner = _places(left, right, np.full(len(left), x), grid.pitch_x_m)
    return np.stack([corner, bottom[stretch]], axis=-1)


def _stretches(room: Room, grid: Grid, y: Floats) -> tuple[Ints, Floats, Floats, Floats]:
    """Where a lower left corner may lie, as (index into y, bottom, leftmost, rightmost)."""
    lowest, highest = room.low[1] - _PLAY_M, room.high[1] - grid.height_m + _PLAY_M
    trial, bottom = _places(np.full(len(y), lowest), np.full(len(y), highest), y, grid.pitch_y_m)
    row, left, right = room.free_spans(bottom + _PLAY_M, grid.height_m - 2 * _PLAY_M)
    left, right = left - _PLAY_M, right - grid.width_m + _PLAY_M
    wide = right >= left
    return trial[row[wide]], bottom[row[wide]], left[wide], right[wide]


def _places(low: Floats, high: Floats, offset: Floats, pitch: float) -> tuple[Ints, Floats]:
    """Every offset + k x pitch within each range, as (index of the range, place)."""
    first = np.ceil((low - offset) / pitch).astype(np.int64)
    last = np.floor((high - offset) / pitch).astype(np.int64)
    owner, step = expand_ranges(first, np.maximum(last - first + 1, 0))
    return owner, offset[owner] + step * pitch


def _best_phase(
    trial: Ints, left: Floats, right: Floats, worth: Floats, pitch: float, trials: int
) -> tuple[Floats, Floats]:
    """Each trial's best range of offsets in x, as (start, width), found exactly.

    A stretch holds one more rectangle over an arc of the pitch. The best offsets lie under the most arcs, by worth.
    """
    start, width = np.zeros(trials), np.zeros(trials)
    if not len(trial):
        return start, width
    votes = 1 + np.round(1000 * worth / max(worth.max(), 1e-9)).astype(np.int64)  # whole, so that sums cancel
    owner, at = np.tile(trial, 2), np.concatenate([left, right]) % pitch
    order = np.lexsort((at, owner))
    owner, at = owner[order], at[order]
    cover = np.cumsum(np.concatenate([votes, -votes])[order])
    is_last = np.append(owner[1:] != owner[:-1], True)
    span = np.where(is_last, at[np.searchsorted(owner, owner)] + pitch, np.roll(at, -1)) - at
    best = np.lexsort((span, np.where(span > 1e-9, cover, cover.min() - 1), owner))[is_last]
    start[owner[best]], width[owner[best]] = at[best], span[best]
    return start, width
