"""Which facades touch."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..steps import Steps
from .facades import Facades
from .frames import dot
from .pairs import box_pairs_steps


def contacts_steps(facades: Facades, chosen: Ints, reach_m: float) -> Steps[tuple[Ints, Floats]]:
    """The (pairs, 2) chosen facades whose bounding rectangles come within reach, and their least distances."""
    low, high = facades.bounds[:, chosen]
    centre, half = facades.to_world(chosen, (low + high) / 2), (high - low) / 2
    axes = np.stack([facades.across[chosen], facades.up[chosen], facades.normal[chosen]], axis=1)
    sides = axes[:, :2] * half[..., None]
    half_box = np.abs(sides).sum(axis=1) + reach_m / 2

    def gap_m(a: Ints, b: Ints) -> Floats:
        """The widest along either one's own axes."""
        tried = np.concatenate([axes[a], axes[b]], axis=1)
        extent = np.abs(tried @ np.concatenate([sides[a], sides[b]], axis=1).transpose(0, 2, 1)).sum(axis=2)
        return np.asarray((np.abs(dot(tried, (centre[a] - centre[b])[:, None])) - extent).max(axis=1))

    def near(a: Ints, b: Ints) -> Bools:
        return gap_m(a, b) <= reach_m

    pairs = yield from box_pairs_steps(centre - half_box, centre + half_box, np.arange(len(chosen)), near)
    return chosen[pairs], gap_m(*pairs.T)
