"""Smooth lines through a surface's section, however its mesh is cut up or rippled."""

import numpy as np

from ....arrays import Bools, Floats, Ints, expand_ranges
from ....geometry.frames import length, unit

_SAMPLE_M = 0.02
_STEP_M, _REACH_M = 0.25, 0.3  # ripples shorter than the reach are smoothed away
_STEPS_IN_VIEW = 16


def traced(segments: Floats, normals: Floats, poleward: Floats, most_steps: int) -> list[Floats]:
    """Lines (points, 2) along segments (n, 2, 2), running to the right seen from outside.

    One that closes ends where it starts, on the poleward side. A long section is traced in longer steps.
    """
    scale = max(np.pi * float(np.ptp(segments, axis=(0, 1)).max()) / _STEP_M / most_steps, 1)
    points, source = _samples(segments / scale)
    normals, lines = normals[source], list[Floats]()
    left = np.ones(len(points), bool)
    while left.sum() * _SAMPLE_M > 2 * _STEP_M:
        own, facing = points[left], normals[left]
        seed = np.argmax((own - own.mean(axis=0)) @ poleward)
        near = length(own - own[seed]) < _REACH_M
        out = unit(facing[near].sum(axis=0))
        start = own[seed] + out * ((own[near] - own[seed]) @ out).mean()
        right = np.array([-out[1], out[0]])
        line = _followed(own, start, right)
        if len(line) < 3 or not np.array_equal(line[0], line[-1]):
            line = _followed(own, line[-1], unit(line[-2] - line[-1]))[::-1] if len(line) > 1 else line
            line = line if len(line) > 1 else _followed(own, start, -right)[::-1]
        left &= ~_beside(points, np.vstack([line, own[seed]]))
        if len(line) > 1:
            lines.append(line * scale)
    return lines


def along(line: Floats, distances_m: Floats) -> Floats:
    """The points at these distances from the line's start."""
    run = run_m(line)
    return np.stack([np.interp(distances_m, run, column) for column in line.T], axis=-1)


def run_m(line: Floats) -> Floats:
    return np.append(0, np.cumsum(length(np.diff(line, axis=0))))


def _samples(segments: Floats) -> tuple[Floats, Ints]:
    """Evenly dense points on the segments, however many lie on each other, and the segment of each."""
    distinct = np.unique(np.round(segments.reshape(-1, 4) / _SAMPLE_M), axis=0, return_index=True)[1]
    start, run = segments[distinct, 0], segments[distinct, 1] - segments[distinct, 0]
    counts = (length(run) / _SAMPLE_M).astype(np.int64) + 2
    owner, step = expand_ranges(0 * counts, counts)
    points = start[owner] + run[owner] * (step / (counts[owner] - 1))[:, None]
    first = np.unique(np.round(points / _SAMPLE_M) @ (1, 1j), return_index=True)[1]
    return points[first], distinct[owner[first]]


def _beside(points: Floats, line: Floats) -> Bools:
    """Whether each point lies in or next to a square that holds a corner of the line."""
    squares, taken = (np.floor(each / _STEP_M) @ (1, 1j) for each in (points, line))
    return np.isin(squares, taken[:, None] + [x + 1j * y for x in (-1, 0, 1) for y in (-1, 0, 1)])


def _followed(points: Floats, start: Floats, heading: Floats) -> Floats:
    line = [start]
    for step in range(len(points)):
        if step % _STEPS_IN_VIEW == 0:
            in_view = points[length(points - line[-1]) < 2 * _STEP_M * _STEPS_IN_VIEW]
        ahead = line[-1] + _STEP_M * heading
        near = in_view[length(in_view - ahead) < _REACH_M] - ahead
        furthest = (near @ heading).max(initial=-_STEP_M)
        if furthest < 0.1 * _SAMPLE_M - _STEP_M:
            break
        side = np.array([-heading[1], heading[0]])
        is_end = furthest < 0
        near = near[near @ heading > furthest - 2 * _SAMPLE_M] if is_end else near
        line.append(ahead + min(furthest, 0) * heading + (near @ side).mean() * side)
        if len(line) > 6 and length(line[-1] - start) < 0.8 * _STEP_M:
            return np.array([*line[:-1], start])
        if is_end:
            break
        heading = unit(line[-1] - line[-2])
    if len(line) > 2 and length(line[-1] - line[-2]) < _STEP_M / 2:
        del line[-2]  # so short a last step has no reliable direction
    return np.array(line)
