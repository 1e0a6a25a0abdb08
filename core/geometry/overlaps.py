"""Cutting away what lies on something else, so that no surface counts twice."""

import numpy as np

from ..arrays import Floats, Ints, expand_ranges
from ..steps import Steps
from .groups import batches, starts
from .polygons import Polygons

_BATCH = 20_000


def uncovered_steps(triangles: Floats, under: Ints, over: Ints, seam_m: float) -> Steps[tuple[Floats, Ints]]:
    """What is left of the triangles `under` outside the triangles `over` paired with them, and each part's source."""
    # In a scrambled order each cut parts the cutters left into like shares, so few rounds are needed.
    order = np.lexsort((over * 2654435761 % 2**32, under))
    covered, owner, counts = np.unique(under[order], return_inverse=True, return_counts=True)
    over, first = over[order], starts(owner, len(covered))
    parts, sources = [triangles[:0]], [under[:0]]
    for batch in batches(counts, _BATCH):
        pairs = slice(first[batch.start], first[batch.stop])
        source, piece, cutter = covered[batch], owner[pairs] - batch.start, over[pairs]
        pieces = Polygons.of_triangles(triangles[source])
        while len(pieces):
            hit = _split(pieces.take(piece), triangles[cutter])[-1].width > seam_m / 100
            piece, cutter = piece[hit], cutter[hit]
            cut, head, count = np.unique(piece, return_index=True, return_counts=True)
            free = np.setdiff1d(np.arange(len(pieces)), cut)
            fans, fan_piece = pieces.take(free).triangles()
            parts.append(fans)
            sources.append(source[free[fan_piece]])

            outside = Polygons.joined(_split(pieces.take(cut), triangles[cutter[head]])[:3])
            kept = np.flatnonzero(outside.width > seam_m / 8)
            parent = np.tile(np.arange(len(cut)), 3)[kept]
            pieces, source = outside.take(kept), source[cut[parent]]
            piece, remaining = expand_ranges(head[parent] + 1, count[parent] - 1)
            cutter = cutter[remaining]
            yield batch.start / len(covered)
    left, source = np.concatenate(parts), np.concatenate(sources)
    real = Polygons.of_triangles(left).area > 1e-12
    return left[real], source[real]


def _split(pieces: Polygons, cutters: Floats) -> list[Polygons]:
    """Each piece's three parts outside its triangle, then the part inside."""
    parts = []
    for corner in range(3):
        start, end = cutters[:, corner - 1], cutters[:, corner]
        parts.append(pieces.left_of(end, start))
        pieces = pieces.left_of(start, end)
    return [*parts, pieces]
