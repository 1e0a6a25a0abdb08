"""Triangles made ready for ray casting: paired into parallelograms where they can be, and bundled by place."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..steps import Steps, stage
from .workers import in_parallel, slices

BUNDLE = 16
SAME_POINT_M = 1e-4


@dataclass(frozen=True, eq=False)
class Plates:
    """A plate is the points corner + a * side_a + b * side_b, with a and b in 0..1 and a + b at most `reach`."""

    frames: Floats  # (3: x y z, 3: corner side_a side_b, bundles, BUNDLE); the last bundle is padded with repeats
    reach: Floats  # (plates,) 1 for a triangle, 2 for a parallelogram
    normal: Floats  # (3, plates)
    triangle: Ints  # (plates,) one of the triangles it was made from
    bundle_centre: Floats  # (3, bundles)
    bundle_half_size: Floats  # (3, bundles)

    def __len__(self) -> int:
        return len(self.reach)


def plates_steps(triangles: Floats, chosen: Ints, kind: Floats) -> Steps[Plates]:
    """Plates of the `chosen` triangles. Only those of one `kind` are paired."""
    chunks = [chosen[part] for part in slices(len(chosen), 50_000)] or [chosen]
    parts = yield from stage(in_parallel(lambda ids: _paired(triangles[ids], ids, kind[ids]), chunks), 0, 0.6)
    frames, reach, triangle = (np.concatenate(column) for column in zip(*parts, strict=True))
    yield 0.6
    order = _by_size_and_place(frames)
    order = np.pad(order, (0, -len(order) % BUNDLE), mode="edge") if len(order) else order
    yield 0.7
    frames = np.ascontiguousarray(frames[order].T)
    reach = reach[order]
    yield 0.8
    corner, side_a, side_b = frames[:, 0], frames[:, 1], frames[:, 2]
    normal = np.cross(side_a, side_b, axis=0)
    normal /= np.linalg.norm(normal, axis=0)
    yield 0.9
    low, high = extent(corner, side_a, side_b, reach)
    bundles = len(reach) // BUNDLE
    low, high = low.reshape(3, bundles, BUNDLE).min(2), high.reshape(3, bundles, BUNDLE).max(2)
    return Plates(
        frames.reshape(3, 3, bundles, BUNDLE), reach, normal, triangle[order], (low + high) / 2, (high - low) / 2
    )


def extent(corner: Floats, side_a: Floats, side_b: Floats, reach: Floats) -> tuple[Floats, Floats]:
    """The least and greatest value on each plate of a coordinate, given its value at the corner and along the sides."""
    far = (side_a + side_b) * (reach - 1)
    low = np.minimum(np.minimum(side_a, side_b), np.minimum(far, 0))
    high = np.maximum(np.maximum(side_a, side_b), np.maximum(far, 0))
    return corner + low, corner + high


def _paired(triangles: Floats, ids: Ints, kind: Floats) -> tuple[Floats, Floats, Ints]:
    opposite = np.roll(triangles, -1, axis=1) - np.roll(triangles, -2, axis=1)
    widest = np.einsum("tcx,tcx->tc", opposite, opposite).argmax(1)
    rows = np.arange(len(triangles))
    corner, a, b = (triangles[rows, (widest + turn) % 3] for turn in range(3))
    # The halves of a parallelogram share the middle of their longest edge, so this order brings them together.
    order = np.argsort((a + b) @ np.array([0.6180339887, 0.4142135624, 0.7320508076]), kind="stable")
    corner, a, b, ids, kind = corner[order], a[order], b[order], ids[order], kind[order]

    def same(first: Floats, second: Floats) -> Ints:
        return np.asarray(np.abs(first[:-1] - second[1:]).max(1, initial=0) < SAME_POINT_M)

    pairs = np.zeros(len(triangles), bool)
    shared_edge = (same(a, b) & same(b, a)) | (same(a, a) & same(b, b))
    pairs[:-1] = shared_edge & same(a + b - corner, corner) & (kind[:-1] == kind[1:])
    pairs &= ~np.roll(pairs, 1)
    frames = np.stack([corner, a - corner, b - corner], axis=1).astype(np.float32)
    has_area = np.linalg.norm(np.cross(frames[:, 1], frames[:, 2]), axis=1) > 1e-9
    kept = has_area & ~np.roll(pairs, 1)
    return frames[kept], (1 + pairs[kept]).astype(np.float32), ids[kept]


def _by_size_and_place(frames: Floats) -> Ints:
    """Morton order within classes of size, so that one large plate does not swell a bundle of small ones."""
    if not len(frames):
        return np.zeros(0, np.int64)
    centre = frames[:, 0] + (frames[:, 1] + frames[:, 2]) / 2
    centre = centre - centre.min(0)
    cell = (centre * (65535 / max(float(centre.max()), 1e-6))).astype(np.int64)
    for shift, mask in ((16, 0xFF0000FF), (8, 0xF00F00F00F), (4, 0xC30C30C30C3), (2, 0x249249249249)):
        cell = (cell | cell << shift) & mask
    size = np.abs(frames[:, 1] - frames[:, 2]).max(1)
    size_class = np.log2(np.maximum(size, 1)).astype(np.int64) // 2
    return np.argsort(size_class << 48 | cell[:, 0] << 2 | cell[:, 1] << 1 | cell[:, 2], kind="stable")
