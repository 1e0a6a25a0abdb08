"""A depth buffer for parallel projections, and PNG files with a palette."""

import struct
import zlib
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..geometry.frames import dot, unit
from ..geometry.groups import batches
from ..steps import Steps

_TRIANGLES_A_STEP = 20_000
_PIXELS_A_STEP = 300_000
_ID_BITS = 26
_DEPTHS_A_PIXEL = 64
_EMPTY = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class Camera:
    axes: Floats  # (3, 3) rightwards, downwards and into the picture
    centre: Floats  # the point in the middle of the picture
    px_per_m: float
    width: int
    height: int

    @classmethod
    def framing(cls, points: Floats, axes: Floats, width: int, height: int, fill: float) -> "Camera":
        """The points fill this share of the picture's width or height."""
        seen = points @ axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        px_per_m = fill * float(np.min((width, height) / np.maximum((high - low)[:2], 1e-3)))
        return cls(axes, (low + high) / 2 @ axes, px_per_m, width, height)

    def project(self, points: Floats) -> Floats:
        """Across, down and depth, all in pixels."""
        flat = (points.reshape(-1, 3) - self.centre) @ (self.axes.T * self.px_per_m)
        return np.asarray((flat + np.array([self.width / 2, self.height / 2, 0])).reshape(points.shape))


def axes_from(azimuth_deg: float, altitude_deg: float) -> Floats:
    """Of a camera that stands in this direction, clockwise from +Y."""
    azimuth, altitude = np.radians(azimuth_deg), np.radians(altitude_deg)
    into = -np.array([np.cos(altitude) * np.sin(azimuth), np.cos(altitude) * np.cos(azimuth), np.sin(altitude)])
    right = np.array([-np.cos(azimuth), np.sin(azimuth), 0])
    return np.array([right, np.cross(into, right), into])


@dataclass(frozen=True, eq=False)
class Frame:
    """What each pixel sees. Arrays by triangle end with an entry for the background, so that -1 finds it."""

    triangle: Ints  # (height, width) -1 for none
    depth: Floats  # (height, width) in pixels
    normal: Floats  # (triangles + 1, 3) along the camera's axes, on the side that is seen
    front: Bools  # (triangles + 1,) wound anticlockwise as seen

    def outlines(self, part: Ints | None = None) -> Bools:
        """Pixels at a crease, at a step in depth, or between triangles of unlike `part`."""
        height, width = self.triangle.shape
        triangle, depth = self.triangle.ravel(), self.depth.ravel()
        lines = np.zeros(height * width, bool)
        for axis, shift in enumerate((1, width)):
            here = np.flatnonzero(triangle[:-shift] != triangle[shift:])
            here = here[here % width != width - 1] if axis == 0 else here
            one, other = triangle[here], triangle[here + shift]
            normal, rise = self.normal[one], depth[here + shift] - depth[here]
            apart = (dot(normal, self.normal[other]) < 0.9) | (np.abs(normal[:, axis] + normal[:, 2] * rise) > 0.8)
            if part is not None:
                apart |= part[one] != part[other]
            lines[(here + shift * ((one < 0) | (other >= 0) & (rise < 0)))[apart]] = True
        return lines.reshape(height, width)


def frame_steps(camera: Camera, triangles: Floats) -> Steps[Frame]:
    """Of coincident triangles the one seen from its front wins, and else the first."""
    nearest = np.full(camera.height * camera.width, _EMPTY)
    normals = np.zeros((len(triangles) + 1, 3), np.float32)
    front = np.zeros(len(triangles) + 1, bool)
    size = np.array([camera.width, camera.height])
    for start in range(0, len(triangles), _TRIANGLES_A_STEP):
        corners = camera.project(triangles[start : start + _TRIANGLES_A_STEP])
        a, b, c = corners.transpose(1, 0, 2)
        normal = unit(np.cross(b - a, c - a))
        facing = normal[:, 2] < 0
        front[start : start + len(a)] = facing
        normals[start : start + len(a)] = np.where(facing[:, None], normal, -normal)
        low, high = (np.clip(np.ceil(end(end(a, b), c)[:, :2] - 0.5), 0, size) for end in (np.minimum, np.maximum))
        pixels = np.multiply(*(high - low).T).astype(np.int64)
        drawn = np.flatnonzero((pixels > 0) & (np.abs(normal[:, 2]) > 1e-4))
        for batch in batches(pixels[drawn], _PIXELS_A_STEP):
            some = drawn[batch]
            rows = low[some, 1].astype(np.int64), high[some, 1].astype(np.int64)
            _fill(nearest, camera.width, corners[some], normal[some], rows, start + some)
            yield (start + int(some[-1])) / len(triangles)
        yield (start + len(a)) / len(triangles)
    nearest = nearest.reshape(camera.height, camera.width)
    triangle = np.where(nearest == _EMPTY, -1, nearest & (1 << _ID_BITS) - 1).astype(np.int32)
    return Frame(triangle, (nearest >> _ID_BITS).astype(np.float32) / _DEPTHS_A_PIXEL, normals, front)


def _fill(nearest: Ints, width: int, corners: Floats, normal: Floats, rows: tuple[Ints, Ints], ids: Ints) -> None:
    """Keep for each pixel the least of depth and triangle, packed in one number."""
    owner, row = expand_ranges(rows[0], rows[1] - rows[0])
    y = row + 0.5
    # Each row runs from the side that joins top and bottom to one of the two others.
    top, middle, bottom = np.take_along_axis(corners, corners[..., 1:2].argsort(axis=1), axis=1).transpose(1, 2, 0)

    def along(start: Floats, end: Floats) -> Floats:
        run = (end[0] - start[0]) / np.maximum(end[1] - start[1], 1e-9)
        return np.asarray(start[0].take(owner) + (y - start[1].take(owner)) * run.take(owner))

    one, other = along(top, bottom), np.where(y < middle[1].take(owner), along(top, middle), along(middle, bottom))
    # Spans reach a hair further, so that rounding opens no pinhole along a shared edge.
    ends = np.minimum(one, other) - 1e-3, np.maximum(one, other) + 1e-3
    first, last = (np.clip(np.ceil(end - 0.5), 0, width).astype(np.int64) for end in ends)
    across, down = -normal.T[:2] / normal[:, 2] * _DEPTHS_A_PIXEL
    at_origin = (top[2] + 0.25 * (normal[:, 2] > 0)) * _DEPTHS_A_PIXEL + across * (0.5 - top[0]) - down * top[1]
    count = np.maximum(last - first, 0)
    span, column = expand_ranges(first, count)
    depth = across.take(owner).take(span) * column
    depth += (at_origin.take(owner) + down.take(owner) * y).take(span)
    packed = np.rint(depth, out=depth).astype(np.int64)
    packed <<= _ID_BITS
    packed |= ids.take(owner).take(span)
    np.minimum.at(nearest, (row * width).take(span) + column, packed)


def png(indices: Ints, palette: Floats) -> bytes:
    """`indices` is (height, width) into at most 256 sRGB colours in 0..1."""

    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    height, width = indices.shape
    return b"".join(
        [
            b"\x89PNG\r\n\x1a\n",
            chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0)),
            chunk(b"PLTE", np.rint(palette * 255).astype(np.uint8).tobytes()),
            chunk(b"IDAT", zlib.compress(np.pad(indices.astype(np.uint8), ((0, 0), (1, 0))).tobytes())),
            chunk(b"IEND", b""),
        ]
    )
