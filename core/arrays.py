"""Names for the arrays that travel through core."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


def expand_ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Every member of the ranges [start, start + count), as (index of its range, member)."""
    owner = np.repeat(np.arange(len(counts)), counts)
    shift = starts - (np.cumsum(counts) - counts)
    return owner, np.arange(len(owner)) + shift[owner]
