"""Where the joints run: along the edges of openings and on through the facade, and evenly between those."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...arrays import Floats
from ...geometry.groups import sums
from .region import BOTTOM, LEFT, RIGHT, TOP, widths
from .spacing import LONGEST, divided

TYPES, _HEIGHTS = 14, 3  # the most sizes aimed at on one facade, and the most heights
_SAME_M = 0.15  # edges this near make one joint, as a window's jamb and the end of its sill do
_IN_LINE_M = 0.006
_NEAREST_M = 0.28  # two joints that run through are no nearer
_SHORTEST_EDGE_M = 0.4  # a shorter one is cut round
_LONG_EDGE = 0.2  # of the longest; a shorter edge gets a joint only well away from the others
_FEW_EDGES = 4  # a door or two are cut in wherever they fall
_MOST_LINES = 0.75  # edges that run through, for each piece's width
_FAINT_EDGE = 0.2  # of the longest on a building, foot and top aside; a shorter edge does not run on round the corners


@dataclass(frozen=True)
class Wish:
    width_m: float
    height_m: float
    joint_m: float


def level_edges(region: Floats) -> Floats:
    """(n, 2) the level of each edge and its length, which is negative where the free side is below."""
    levels, at = np.unique(np.round(region[:, :2], 3).ravel(), return_inverse=True)
    lengths = sums(at, (widths(region) * (1, -1)).ravel(), len(levels))
    # The eaves of a gable count as an edge, so that raked pieces start on a joint.
    rake = np.maximum(np.ptp(region[:, LEFT], axis=1), np.ptp(region[:, RIGHT], axis=1))
    eaves = at[::2][(rake > 1) & (region[:, TOP] - region[:, BOTTOM] > 1)]
    lengths[eaves] = np.where(np.abs(lengths[eaves]) < 0.01, _SHORTEST_EDGE_M, lengths[eaves])
    return np.column_stack([levels, lengths])[np.abs(lengths) >= 0.01]


def shared_courses(edges: Floats, wish: Wish, thrifty: bool) -> Floats:
    """(courses, 2) for all the walls of a building, from their level edges together; none if they have no order."""
    lines = _lines(edges, wish.height_m, _FAINT_EDGE)
    courses = divided([lines], wish.height_m, wish.joint_m, _HEIGHTS * thrifty)[0] if len(lines) else np.zeros((0, 2))
    return courses if _heights(courses) <= 2 * _HEIGHTS else courses[:0]


def cells(
    region: Floats, wish: Wish, shared: Floats, thrifty_courses: bool, thrifty_columns: bool
) -> list[tuple[Floats, Floats]]:
    """Runs of courses whose upright joints line up, as their (courses, 2) and (columns, 2), joints included."""
    courses, width_m = _courses(region, wish, shared, thrifty_courses), wish.width_m
    sides = np.concatenate([_upright_edges(region, LEFT, 1), _upright_edges(region, RIGHT, -1)])
    extent = region[:, LEFT].min(), region[:, RIGHT].max()
    sides = sides[(sides[:, 0] > extent[0] + 1e-3) & (sides[:, 0] < extent[1] - 1e-3)]
    runs = [courses[first:last] for first, last in _runs(courses, sides, width_m, extent[1] - extent[0])]
    lines = [_bounded(_lines(_within(sides, run[0, 0], run[-1, 1]), width_m), *extent) for run in runs]
    # Each width comes in every height, unless the storeys differ.
    most_widths = TYPES // _heights(courses) if len(runs) < 4 else TYPES - _heights(courses)
    columns = divided(lines, width_m, wish.joint_m, most_widths * thrifty_columns, mirrored=True)
    return list(zip(runs, columns, strict=True))


def _heights(courses: Floats) -> int:
    return len(np.unique(np.round(np.diff(courses), 3)))


def _courses(region: Floats, wish: Wish, shared: Floats, thrifty: bool) -> Floats:
    """The facade's own edges come first; between them it follows the building's courses where it can."""
    height_m = wish.height_m
    own = _bounded(_lines(level_edges(region), height_m), region[:, BOTTOM].min(), region[:, TOP].max())
    joints = np.append(shared[:, 0], shared[-1:, 1])
    apart = np.abs(own[:, None] - joints)
    on_joint = apart.min(axis=1, initial=np.inf) < _IN_LINE_M
    if not len(shared) or 2 * on_joint[1:-1].sum() < len(own) - 2:
        return divided([own], height_m, wish.joint_m, _HEIGHTS * thrifty)[0]
    parts, room = [], max(_NEAREST_M, 0.3 * height_m)
    for span, (low, high) in enumerate(pairwise(own)):
        first, last = apart[span : span + 2].argmin(axis=1)
        if on_joint[span : span + 2].all() and last > first:
            parts.append(shared[first:last])
            continue
        for pair in np.array(list(pairwise([low, *joints[(joints > low + room) & (joints < high - room)], high]))):
            same = shared[(np.abs(shared - pair) < _IN_LINE_M).all(axis=1)]
            is_tall = pair[1] - pair[0] > LONGEST * height_m
            parts.append(
                same if len(same) else divided([pair], height_m, wish.joint_m, 0)[0] if is_tall else pair[None]
            )
    return np.concatenate(parts)


def _lines(edges: Floats, wished_m: float, faintest: float = 0) -> Floats:
    """The longest edges, each moved clear of those nearly in line with it, as far as they leave room for pieces."""
    if not len(edges):
        return np.zeros(0)
    keys, at = np.unique(np.round(edges[:, 0], 3) + 1j * np.sign(edges[:, 1]), return_inverse=True)
    side, length = keys.imag, sums(at, np.abs(edges[:, 1]), 0)
    place = np.full(len(keys), -np.inf)
    np.maximum.at(place, at, edges[:, 0] * side[at])
    place *= side
    lines: list[float] = []
    longest_inner = length[(place > place.min()) & (place < place.max())].max(initial=0)
    for edge in np.argsort(-length.round(3), kind="stable"):
        if length[edge] < max(_SHORTEST_EDGE_M, faintest * longest_inner):
            break
        near = (side == side[edge]) & (np.abs(place - place[edge]) < _SAME_M) & (length >= 0.02 * length[edge])
        line = float(side[edge] * (side[edge] * place[near]).max())
        room = _NEAREST_M if length[edge] >= _LONG_EDGE * length.max() else max(_NEAREST_M, 0.4 * wished_m)
        if all(abs(line - other) >= room for other in lines):
            lines.append(line)
    return np.sort(lines)


def _bounded(lines: Floats, low: float, high: float) -> Floats:
    return np.array([low, *lines[(lines > low + 0.02) & (lines < high - 0.02)], high])


def _upright_edges(region: Floats, side: slice, free_side: int) -> Floats:
    """(n, 4) x, bottom, top, and 1 or -1 as the free side is to the right or left."""
    upright = region[np.ptp(region[:, side], axis=1) < 1e-6]
    return np.column_stack([upright[:, side.start], upright[:, :2], np.full(len(upright), free_side)])


def _within(sides: Floats, low: float, high: float) -> Floats:
    length = np.minimum(sides[:, 2], high) - np.maximum(sides[:, 1], low)
    return np.asarray(np.column_stack([sides[:, 0], length * sides[:, 3]])[length > 0.01])


@dataclass
class _Run:
    first: int
    last: int  # one past
    lines: Floats
    storeys: int = 1


def _runs(courses: Floats, sides: Floats, width_m: float, extent_m: float) -> list[tuple[int, int]]:
    """Joints run through while the openings above and below agree. Where they do not, a plain band parts the two."""
    runs: list[_Run] = []
    for course, (low, high) in enumerate(courses.tolist()):
        edges = _within(sides, low, high)
        edges = edges[np.abs(edges[:, 1]) > 0.5 * (high - low)]
        lines = _lines(np.column_stack([edges[:, 0], np.sign(edges[:, 1])]), width_m)
        if not len(lines):
            continue
        if runs:
            run = runs[-1]
            apart = np.abs(lines[:, None] - run.lines).min(axis=1)
            shared, new = (apart < _SAME_M).sum(), lines[apart >= _NEAREST_M]
            fewer = min(len(lines), len(run.lines))
            crowded = len(run.lines) + len(new) > _MOST_LINES * extent_m / width_m and shared < fewer / 2
            if fewer <= _FEW_EDGES or (shared + len(new) >= 0.7 * len(lines) and not crowded):
                run.storeys += course > run.last
                run.last, run.lines = course + 1, np.append(run.lines, new)
                continue
        runs.append(_Run(course, course + 1, lines))
    if len(runs) < 2:
        return [(0, len(courses))]
    for run, before, after in zip(runs, [None, *runs], [*runs[1:], None], strict=False):
        if run.storeys > 1:
            run.first, run.last = before.last if before else 0, after.first if after else len(courses)
    cuts = sorted({0, len(courses), *(end for run in runs for end in (run.first, run.last))})
    return list(pairwise(cuts))
