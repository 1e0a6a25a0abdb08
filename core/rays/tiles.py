"""Points in compact tiles, which bounds the memory used and lets far obstacles be passed over."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ..arrays import Floats, Ints
from ..steps import Steps, stage

T = TypeVar("T")

TILE_POINTS = 32_000


def tiles(points: Floats, most: int) -> list[Ints]:
    """Indices into (3, n) points, in tiles of about equal count."""

    def split(indices: Ints, count: int) -> list[Ints]:
        if count <= 1:
            return [np.sort(indices)] * count
        inside = points.take(indices, axis=1)
        cut = len(indices) * (count // 2) // count
        order = indices[np.argsort(inside[np.ptp(inside, axis=1).argmax()], kind="stable")]
        return split(order[:cut], count // 2) + split(order[cut:], count - count // 2)

    return split(np.arange(points.shape[1]), -(-points.shape[1] // most))


def by_tile(
    work: Callable[..., Steps[T]],
    keep: Callable[[Ints, T], None],
    points: Floats,
    *more: Floats | Ints,
    scale: float = 1,
) -> Steps[None]:
    """Run `work` on each tile's share of `points` and of `more`, and hand `keep` the tile's indices and answer.

    Work that needs little memory for each point may `scale` the tiles up.
    """
    parts = tiles(points, int(scale * TILE_POINTS))
    for done, tile in enumerate(parts):
        steps = work(*(values.take(tile, axis=-1) for values in (points, *more)))
        keep(tile, (yield from stage(steps, done / len(parts), (done + 1) / len(parts))))
