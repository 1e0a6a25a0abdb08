"""Names for facades that an architect would use."""

import numpy as np

from .facades import Facades

_COMPASS = ("North", "North-east", "East", "South-east", "South", "South-west", "West", "North-west")
_KINDS = (
    *(f"{point} {kind}" for kind in ("wall", "roof") for point in _COMPASS),
    *("Interior", "Ground", "Roof", "Underside"),
)


def facade_names(facades: Facades) -> tuple[str, ...]:
    """The largest of each kind is "South wall", the next "South wall 2"."""
    tilt = facades.tilt_deg
    sloped = (np.round(facades.azimuth_deg, 2) + 22.5) // 45 % 8 + 8 * (np.round(tilt, 2) <= 70)
    special = [facades.interior, facades.ground, tilt < 4.9, tilt > 135.1]
    kind = np.select(special, [16, 17, 18, 19], sloped).astype(np.int64)
    order = np.lexsort((-np.round(facades.area_m2, 3), kind))
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order)) - np.searchsorted(kind[order], kind[order])
    pairs = zip(kind.tolist(), rank.tolist(), strict=True)
    return tuple(f"{_KINDS[each]} {earlier + 1}" if earlier else _KINDS[each] for each, earlier in pairs)
