"""Level rings of panels, for a surface that cannot be unrolled."""

import numpy as np

from ....arrays import Floats, Ints
from ....geometry.frames import length, unit
from ....steps import Steps
from ...placement import Placement
from ..clearance import Clearance
from ..limits import high_enough, min_height_m, roof_setback_m
from ..mounting import Pattern, patterns
from .seats import Seats, apart_steps, clear_steps, evenest, fitted_steps, lifted_steps
from .skin import RELIEF_M, Skin
from .trace import along, run_m, traced

_FLATTEST_SINE = 0.12  # rings on a flatter crown would wander
_WIDER_GAPS_M = (0.03, 0.08, 0.15, 0.3)
_SUBSTEPS = 10  # from one ring up the slope to the next
_MOST_STEPS = 120
_WHOLLY = 0.995


def rings_steps(skin: Skin, clearance: Clearance) -> Steps[Placement]:
    settings, best = skin.settings, Placement.joined([])
    flush = settings.model_copy(update={"roof_mounting": "flush", "wall_mounting": "flush"})
    edge_m = max(settings.margin_m, 0 if skin.is_wall else roof_setback_m(settings, 90))
    for pattern in patterns(skin.study, np.eye(3), flush):
        tried = []
        for wider in _WIDER_GAPS_M:
            seats, ring = yield from _rings_steps(skin, pattern, settings.gap_m + wider, edge_m)
            if not len(seats):
                break
            column = np.arange(len(ring)) - np.searchsorted(ring, ring)
            seats = yield from fitted_steps(seats, skin, 2 * RELIEF_M)
            _, carrier = yield from lifted_steps(seats.grown(0.8 * settings.margin_m), skin, _WHOLLY)
            seats, facade = yield from lifted_steps(seats, skin, _WHOLLY)
            nearby = skin.nearby(clearance, pattern.reach_m)
            clear = yield from clear_steps(seats.grown(settings.margin_m), nearby, pattern.reach_m)
            kept = np.flatnonzero(clear & (facade >= 0) & (carrier >= 0))
            apart = yield from apart_steps(seats[kept], settings.standoff_m, pattern.reach_m)
            kept = kept[apart]
            slots = np.column_stack([ring, 0 * ring, column])[kept] if settings.layout == "tidy" else None
            placed = pattern.placed(seats.origins[kept], seats.axes[kept], facade[kept], slots)
            tried.append(placed[high_enough(skin.study, placed, settings)])
            if apart.all():
                break
        best = max(best, evenest(tried), key=len)
    return best


def _rings_steps(skin: Skin, pattern: Pattern, gap_m: float, edge_m: float) -> Steps[tuple[Seats, Ints]]:
    """Seats near the surface from the bottom up, and the ring of each."""
    corners, height = skin.triangles.reshape(-1, 3), pattern.height_m
    foot = corners[corners[:, 2].argmin()][None]
    level, rise_m = foot[0, 2] + 1e-3, edge_m + height / 2
    if (
        skin.is_wall
        and (missing := min_height_m(skin.settings) - skin.study.envelope.terrain.height_m(foot)[0]) > edge_m
    ):
        level, rise_m = level + missing, height / 2
    rings = [np.zeros((0, 4, 3))]
    while True:
        for _ in range(_SUBSTEPS):
            level += rise_m / _SUBSTEPS * _section(skin, level)[2]
        segments, normals, sine = _section(skin, level)
        if level > corners[:, 2].max():
            break
        for line in traced(segments, normals[:, :2], skin.poleward[:2], _MOST_STEPS) if len(segments) else []:
            rings.append(_ring(line, level, sine, pattern, gap_m, edge_m))
        rise_m = height + gap_m
        yield 0.0
    every = np.concatenate(rings)
    size = np.tile((pattern.width_m, height), (len(every), 1))
    return Seats(every[:, 0], every[:, 1:], size), np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])


def _section(skin: Skin, level_m: float) -> tuple[Floats, Floats, float]:
    """The level segments (n, 2, 2) of the surface, their normals, and the sine of its tilt where it is steep."""
    above = skin.triangles[..., 2] > level_m
    triangle, corner = np.nonzero(above != np.roll(above, -1, axis=1))
    if not len(triangle):
        return np.zeros((0, 2, 2)), np.zeros((0, 3)), 1.0
    start, end = skin.triangles[triangle, corner], skin.triangles[triangle, (corner + 1) % 3]
    points = start + (end - start) * ((level_m - start[:, 2]) / (end[:, 2] - start[:, 2]))[:, None]
    normals = skin.normal[triangle[::2]]
    sine = max(float(np.percentile(length(normals[:, :2]), 80)), _FLATTEST_SINE)
    return points[:, :2].reshape(-1, 2, 2), normals, sine


def _ring(line: Floats, level_m: float, sine: float, pattern: Pattern, gap_m: float, edge_m: float) -> Floats:
    """(n, 4, 3): each seat's middle and axes."""
    whole, cosine, is_closed = run_m(line)[-1], np.sqrt(max(1 - sine**2, 0)), np.array_equal(line[0], line[-1])
    # On a sloping curve, panels meet at their upper corners first.
    steps = np.diff(along(line, np.linspace(0, whole, int(whole / pattern.width_m) + 3)), axis=0) @ (1, 1j)
    bend = np.percentile(np.abs(np.angle(steps[1:] / steps[:-1]) / steps[1:]), 80)
    pitch = (pattern.width_m + gap_m) / max(1 - bend * cosine * pattern.height_m / 2, 0.2)
    count = int(whole / pitch if is_closed else max(whole - 2 * edge_m + gap_m, 0) / pitch)
    at = whole / 2 + (np.arange(count) - (count - 1) / 2) * (whole / max(count, 1) if is_closed else pitch)
    across = np.pad(unit(along(line, at + pitch / 2) - along(line, at - pitch / 2)), ((0, 0), (0, 1)))
    normal = sine * np.cross(across, (0, 0, 1)) + (0, 0, cosine)
    middle = np.column_stack([along(line, at), np.full(count, level_m)])
    return np.stack([middle, across, np.cross(normal, across), normal], axis=1)
