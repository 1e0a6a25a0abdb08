"""Directions: azimuth and tilt, turning about the vertical, and the axes of a plane."""

import numpy as np

from ..arrays import Bools, Floats

# Up to this tilt a surface is flat: its slope is only there for drainage and says nothing about its axes.
FLAT_DEG = 2.0


def dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i->...", a, b))


def length(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(dot(vectors, vectors)))


def unit(vectors: Floats) -> Floats:
    """The vectors at length 1. Zero stays zero."""
    return np.asarray(vectors / np.maximum(length(vectors), 1e-30)[..., None])


def turn(vectors: Floats, clockwise_deg: float) -> Floats:
    """The vectors turned about Z, clockwise seen from above."""
    cos, sin = np.cos(np.radians(clockwise_deg)), np.sin(np.radians(clockwise_deg))
    x, y, z = np.moveaxis(np.asarray(vectors), -1, 0)
    return np.stack([cos * x + sin * y, cos * y - sin * x, z], axis=-1)


def azimuth_tilt_deg(normals: Floats, north_deg: float = 0.0) -> tuple[Floats, Floats]:
    """Azimuth clockwise from true north, and tilt from facing up. A level surface is given the azimuth 180."""
    x, y, z = np.moveaxis(np.asarray(normals), -1, 0)
    level = np.hypot(x, y)
    # Rounded so that due north is 0 and never 359.99999.
    azimuth = np.round(np.degrees(np.arctan2(x, y)) - north_deg, 4) % 360
    return np.where(level > 1e-5, azimuth, 180.0), np.degrees(np.arctan2(level, z))


def is_flat(normals: Floats) -> Bools:
    return np.asarray(np.abs(normals[..., 2]) > np.cos(np.radians(FLAT_DEG)))


def level_axis(normals: Floats) -> Floats:
    """The direction in each plane that runs to the right seen from outside; on a flat one, the nearest to +X."""
    along_x = np.array([1.0, 0, 0]) - normals[:, :1] * normals
    return unit(np.where(is_flat(normals)[:, None], along_x, np.cross([0, 0, 1.0], normals)))
