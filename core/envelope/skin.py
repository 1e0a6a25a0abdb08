"""Which triangles daylight can reach. Most of a BIM model is rooms, furniture and the insides of walls.

The test errs towards showing. Sheets are tried from the largest down, each against the larger ones that show and no
others, so that few triangles are ever in a ray's way.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.groups import batches, connected, highest, sums
from ..geometry.patches import Surface, welded_neighbours
from ..geometry.samples import Rim, spread
from ..rays.probe import Probe
from ..steps import Steps, stage

STEEPEST_LAND = np.cos(np.radians(52))
RIM_INSET_M = 0.01
_FIRST_TRIANGLES = 12_000
_BATCH_TRIANGLES = 40_000
_CRUMB_M2, _CRUMBS = 0.002, 0.002  # each at most so large, and all together at most this share of the area
_RIMMED_M = 0.2  # a smaller sheet is judged by one point


@dataclass(frozen=True, eq=False)
class Skin:
    """By triangle of the surface."""

    shows: Bools
    shows_above: Bools  # no steeper than land, with daylight on its upper side
    from_behind: Bools  # it was on its back that daylight was first found
    crumb: Bools  # a bolt's facet or the like, too small to cast shade
    sheet: Ints  # the welded flat piece that it belongs to


def skin_steps(surface: Surface, opaque: Bools, ground_z: float, centre: Floats) -> Steps[Skin]:
    gentle = np.abs(surface.normal[:, 2]) >= STEEPEST_LAND
    sheet = connected(len(surface), welded_neighbours(surface))
    yield 0.05
    turned = gentle & (surface.normal[:, 2] < 0)
    surface = surface.flipped(turned)
    # Rounded, so that the order does not hang on how the model is turned.
    area = sums(sheet, surface.area, 0)
    by_size = np.argsort(-np.round(area, 6), kind="stable")
    from_smallest = np.cumsum(area[by_size][::-1])[::-1]
    rank = np.argsort(by_size)[sheet]
    crumb = (area[sheet] < _CRUMB_M2) & (from_smallest[rank] < _CRUMBS * area.sum())
    counts = np.bincount(rank)
    first = max(int(np.searchsorted(np.cumsum(counts), _FIRST_TRIANGLES)), 1)
    later = [slice(first + some.start, first + some.stop) for some in batches(counts[first:], _BATCH_TRIANGLES)]

    front, back = np.zeros((2, len(surface)), bool)
    shares = np.linspace(0.05, 1, len(later) + 2)
    for number, sheets in enumerate([slice(0, first), *later]):
        batch = (rank >= sheets.start) & (rank < sheets.stop)
        blockers = surface.corners[opaque & ~crumb & (front | back if number else batch)]
        probe = yield from stage(Probe.of_steps(blockers, ground_z, centre), shares[number], shares[number])
        steps = _sides_steps(surface.take(batch), rank[batch] - sheets.start, probe)
        front[batch], back[batch] = yield from stage(steps, shares[number], shares[number + 1])
    return Skin(front | back, front & gentle, np.where(turned, front, back), crumb, sheet)


def _sides_steps(surface: Surface, sheet: Ints, probe: Probe) -> Steps[tuple[Bools, Bools]]:
    """Whether each triangle's sheet shows from the front and, if not, from behind."""
    size = np.sqrt(sums(sheet, surface.area, 0))
    shown = np.zeros((2, len(size)), bool)

    def look(side: int, points: Floats, triangle: Ints, rounds: Ints) -> Steps[None]:
        left = ~shown[: side + 1].any(axis=0)[sheet[triangle]]
        normals = surface.normal[triangle[left]] * (1 - 2 * side)
        out = yield from probe.outdoors_steps(
            points[left] + surface.seam_m * normals, normals, rounds[sheet[triangle[left]]]
        )
        shown[side] |= highest(sheet[triangle[left]], out * 1.0, len(size)) > 0

    quick, thorough = np.full(len(size), 2), 2 + (size > _RIMMED_M / 2)
    middle = spread(surface, sheet, np.ones(len(size)))
    yield from stage(look(0, *middle, thorough), 0, 0.2)
    # What shows of a sheet that is mostly covered is nearly always at its rim.
    large = (size > _RIMMED_M) & ~shown[0]
    rim = Rim.of(surface, sheet, large[sheet], 4, 6)
    points, triangle = spread(surface, sheet, np.minimum(size, 40) * large, 1)
    wide = size[sheet[rim.triangle]] > 3 * _RIMMED_M
    tips = 0.96 * rim.corners[wide] + 0.04 * surface.corners[rim.triangle[wide]].mean(axis=1)
    more = (
        np.vstack([points, rim.inset(RIM_INSET_M), tips]),
        np.concatenate([triangle, rim.triangle, rim.triangle[wide]]),
    )
    yield from stage(look(0, *more, quick), 0.2, 0.5)
    yield from stage(look(1, *middle, thorough), 0.5, 0.7)
    yield from stage(look(1, *more, quick), 0.7, 1)
    return shown[0, sheet], shown[1, sheet]
