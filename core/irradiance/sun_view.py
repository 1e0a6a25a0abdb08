"""Which sensors the sun reaches, in every weather row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..rays.kernel import pick
from ..rays.workers import slices

_BITS_OF_BYTE = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).astype(float)


@dataclass(frozen=True, eq=False)
class SunView:
    row_direction: Ints  # (rows,) the shared direction that stands for each row's sun; -1 while it is down
    # (sensors, planes, directions / 8). One plane among opaque things; else eight, a byte for the share passing.
    bits: NDArray[np.uint8]
    # Format 1 has neither of these.
    directions: Floats | None = None  # (directions, 3) towards the sun, and through the sky
    part_direction: Ints | None = None  # (rows, parts) like row_direction, for the parts of each row

    def at(self, indices: Ints | Sequence[int] | slice, rows: Ints | None = None) -> Floats:
        """(sensors, rows): the share of the beam that arrives."""
        direction = self.row_direction if rows is None else self.row_direction[rows]
        return np.asarray(self.by_direction(indices).take(direction, axis=1) * (direction >= 0))

    def by_direction(self, indices: Ints | Sequence[int] | slice) -> Floats:
        """(sensors, directions)."""
        planes = np.unpackbits(self.bits[indices], axis=2)
        if planes.shape[1] == 1:
            return planes[:, 0].astype(np.float32)
        level = planes[:, 0].copy()
        for plane in range(1, 8):
            level += level
            level += planes[:, plane]
        return level.astype(np.float32) / np.float32(255)

    def sums(self, per_row: Floats, which: slice | Ints = slice(None)) -> Floats:
        """(sensors, k): each column of `per_row`, (rows, k), summed over the rows as far as the sun arrives."""
        per_direction = np.zeros((self.bits.shape[2] * 8, per_row.shape[1]))
        lit = self.row_direction >= 0
        np.add.at(per_direction, self.row_direction[lit], per_row[lit])
        return self.direction_sums(per_direction, which)

    def direction_sums(self, per_direction: Floats, which: slice | Ints = slice(None)) -> Floats:
        """(sensors, k): each column of `per_direction`, (directions, k), summed as far as each direction is free."""
        columns = per_direction.shape[1]
        width = 1 << (columns - 1).bit_length()  # numpy gathers rows of such widths fastest
        per_octet = np.pad(per_direction, ((0, -len(per_direction) % 8), (0, width - columns))).reshape(-1, 8, width)
        used = np.flatnonzero(per_octet.any(axis=(1, 2)))
        # A table of the sum for each value of each byte spares unpacking the bits.
        table = (_BITS_OF_BYTE @ per_octet[used]).reshape(-1, width).astype(np.float32)
        bits, first_entry = self.bits[which], 256 * np.arange(len(used))[:, None]
        worth = 2.0 ** np.arange(bits.shape[1])[::-1] / (2 ** bits.shape[1] - 1)
        sums = np.zeros((len(bits), width))
        for part in slices(len(sums), 30_000 // max(len(used), 1)):
            for plane, share in enumerate(worth):
                sums[part] += share * pick(table, bits[part, plane].T[used] + first_entry, axis=0).sum(0)
        return sums[:, :columns]
