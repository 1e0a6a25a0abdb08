"""A fixed set of rising directions as bits, so that one AND answers 256 rays.

The directions on one side of a plane through the eye are looked up in a table. Those that meet a plate lie inside the
planes through its edges (Kautz, Lehtinen and Aila, Hemispherical rasterization, 2004).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints, expand_ranges
from .kernel import pick
from .workers import slices

Masks = NDArray[np.uint64]  # the last axis holds a sector's WORDS

SECTOR = 256  # directions of neighbouring azimuth. numpy gathers rows of 32 bytes several times faster than longer ones
WORDS = SECTOR // 64
AZIMUTHS, HEIGHTS = 360, 128


@dataclass(frozen=True, eq=False)
class Fan:
    steps: int  # of the table of planes, from the zenith to the horizon
    sides: Masks  # (sectors, planes)
    later: Masks  # (azimuths of two turns + 1, sectors of two turns) the directions from that azimuth on
    higher: Masks  # (heights + 1, sectors) the directions from that height up
    sector_from: Ints  # (azimuths of two turns + 1,) the sector of the first direction from there on
    sector_until: Ints  # likewise, one past that of the last direction before it

    @property
    def sectors(self) -> int:
        return len(self.sides)

    def towards_boxes(self, centre: Floats, half: Floats) -> tuple[Ints, Ints, Masks]:
        """(box, sector, mask): at least the directions that meet each box, given as (3, boxes) from the eye."""
        across = np.abs(centre[:2])
        ahead = (across * (across - half[:2])).sum(0)
        spread = np.where(ahead > 0, np.arctan2(across[0] * half[1] + across[1] * half[0], ahead), np.float32(np.pi))
        first = _azimuth(centre[0], centre[1]) - spread * np.float32(AZIMUTHS / 2 / np.pi)
        first += (first < 0) * np.float32(AZIMUTHS)
        last = np.minimum(first + spread * np.float32(AZIMUTHS / np.pi) + 1, 2 * AZIMUTHS).astype(np.int64)
        begin = first.astype(np.int64)
        near, far = (np.sqrt((reach**2).sum(0)) for reach in (np.maximum(across - half[:2], 0), across + half[:2]))
        top, bottom = _height(centre[2] + half[2], near) + 1, _height(centre[2] - half[2], far)
        start = pick(self.sector_from, begin)
        count = np.maximum(pick(self.sector_until, last) - start, 0) * (centre[2] + half[2] > 0)
        box, turning = expand_ranges(start, count)
        sector = turning - (turning >= self.sectors) * self.sectors
        return (
            box,
            sector,
            _between(self.later, begin, last, box, turning) & _between(self.higher, bottom, top, box, sector),
        )

    def towards_plates(self, corners: Floats, sector: Ints) -> Masks:
        """(eyes, plates): the directions that meet each plate, given as (3, 5 corners in a loop, eyes, plates)."""
        (x, y, z), (next_x, next_y, next_z) = corners[:, :4], corners[:, 1:]
        east, north, up = y * next_z, z * next_x, x * next_y
        spare = z * next_y
        east -= spare
        north -= np.multiply(x, next_z, out=spare)
        up -= np.multiply(y, next_x, out=spare)
        winding = east[0] * x[3] + north[0] * y[3] + up[0] * z[3]
        scale = np.abs(east)
        np.maximum(scale, np.abs(north, out=spare), out=scale)
        scale += np.abs(up, out=spare)
        scale += np.float32(1e-20)
        np.divide(np.copysign(np.float32(self.steps), winding), scale, out=scale)
        for part in (east, north, up):
            part *= scale
        width = 2 * self.steps + 1
        entry = np.rint(east, out=east)
        entry *= width
        entry += np.rint(north, out=north)
        entry += np.copysign(np.float32(width**2 / 2), up, out=up)
        entry += (sector * (2 * width**2) + width**2).astype(np.float32)
        entries, sides = entry.astype(np.int64), self.sides.reshape(-1, WORDS)
        masks = pick(sides, entries[0], axis=0)
        for edge in entries[1:]:
            masks &= pick(sides, edge, axis=0)
        return masks


def fan_order(directions: Floats, kind: Ints) -> Ints:
    """The order in which a Fan needs its directions. Within a sector, those of a kind stay together."""
    order = np.argsort(_azimuth(directions[:, 0], directions[:, 1]), kind="stable")
    return np.asarray(order[np.lexsort((kind[order], np.arange(len(order)) // SECTOR))])


def fan_of(directions: Floats, steps: int) -> Fan:
    """Of unit directions in `fan_order`."""
    sectors, width = -(-len(directions) // SECTOR), 2 * steps + 1
    east, north = np.indices((width, width)).reshape(2, -1) - steps
    planes = np.stack([east, north, steps - np.maximum(np.abs(east), np.abs(north))], axis=1).astype(np.float32)
    sides = np.empty((sectors, 2 * width**2, WORDS), np.uint64)
    sides[:, width**2 :] = facing_masks(planes, directions).transpose(1, 0, 2)
    # Opposite planes share out the directions exactly, so no light slips between plates that share an edge.
    np.invert(sides[:, : width**2 - 1 : -1], out=sides[:, : width**2])

    azimuth = np.minimum(_azimuth(directions[:, 0], directions[:, 1]).astype(np.int64), AZIMUTHS - 1)
    bounds = np.arange(2 * AZIMUTHS + 1)[:, None]
    later = np.hstack([as_masks(azimuth + turn >= bounds) for turn in (0, AZIMUTHS)])
    height = _height(directions[:, 2], np.hypot(directions[:, 0], directions[:, 1]))
    starts = np.arange(0, len(azimuth), SECTOR)
    lowest, highest = (
        np.r_[end, end + AZIMUTHS] for end in (f.reduceat(azimuth, starts) for f in (np.minimum, np.maximum))
    )
    higher = as_masks(height >= np.arange(HEIGHTS + 2)[:, None])
    return Fan(
        steps, sides, later, higher, np.searchsorted(highest, bounds[:, 0]), np.searchsorted(lowest, bounds[:, 0])
    )


def facing_masks(normals: Floats, directions: Floats) -> Masks:
    """(normals, sectors): the directions in front of each."""
    masks = np.empty((len(normals), -(-len(directions) // SECTOR), WORDS), np.uint64)
    for part in slices(len(normals), 64):  # small enough for the cache, and for BLAS to start no threads
        masks[part] = as_masks(normals[part] @ directions.T > 0)
    return masks


def as_masks(chosen: Bools) -> Masks:
    """(n, directions) as (n, sectors, WORDS), whose bytes are np.packbits's."""
    packed = np.zeros((len(chosen), -(-chosen.shape[1] // SECTOR) * SECTOR // 8), np.uint8)
    packed[:, : -(-chosen.shape[1] // 8)] = np.packbits(chosen, axis=1)
    return packed.view(np.uint64).reshape(len(chosen), packed.shape[1] * 8 // SECTOR, WORDS)


def as_items(masks: Masks) -> NDArray[np.void]:
    """Each mask as one item, which numpy puts in place far faster than a row."""
    return masks.view(f"V{8 * WORDS}")[..., 0]


def any_set(masks: Masks) -> Bools:
    return np.asarray((masks != 0).view(np.uint32)[..., 0] != 0)


def bit_counts(masks: Masks) -> Ints:
    counts = masks - (masks >> np.uint64(1) & np.uint64(0x5555555555555555))
    counts = (counts & np.uint64(0x3333333333333333)) + (counts >> np.uint64(2) & np.uint64(0x3333333333333333))
    counts = (counts + (counts >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    counts = (counts * np.uint64(0x0101010101010101) >> np.uint64(56)).view(np.int64)
    return np.asarray(counts[..., 0] + counts[..., 1] + counts[..., 2] + counts[..., 3])


def _azimuth(east: Floats, north: Floats) -> Floats:
    """From 0 in the north to AZIMUTHS."""
    return np.asarray(np.arctan2(-east, -north) * np.float32(AZIMUTHS / 2 / np.pi) + np.float32(AZIMUTHS / 2))


def _height(up: Floats, level: Floats) -> Ints:
    """From 0 at the horizon and below to HEIGHTS."""
    up = np.maximum(up, 0)
    return np.asarray((HEIGHTS * up / (up + level + np.float32(1e-20))).astype(np.int64))


def _between(table: Masks, start: Ints, stop: Ints, box: Ints, sector: Ints) -> Masks:
    rows, sectors = table.reshape(-1, WORDS), table.shape[1]
    masks = pick(rows, pick(start * sectors, box) + sector, axis=0)
    masks ^= pick(rows, pick(stop * sectors, box) + sector, axis=0)
    return masks
