"""The colours of heat maps and charts, the same in Blender and in the report."""

import math
from functools import cache

import numpy as np

from ..arrays import Floats

# Told apart with the common kinds of colour blindness too.
SERIES = ("#d9730d", "#1f6fb2", "#178a6b", "#b5508f", "#5b4bb7", "#4aa8d8", "#a38a00", "#7a4a2b")

# Stops as Oklab lightness, chroma and hue. Oklab's distances follow perceived differences (Ottosson, 2020).
_SUNLIGHT = (
    (0.28, 0.11, 275),
    (0.42, 0.17, 305),
    (0.56, 0.19, 355),
    (0.71, 0.17, 45),
    (0.84, 0.16, 80),
    (0.96, 0.13, 105),
)
_HARM = ((0.96, 0.0, 50), (0.72, 0.13, 45), (0.46, 0.17, 27))
_GAIN = ((0.96, 0.0, 235), (0.72, 0.11, 235), (0.46, 0.14, 258))
_OKLAB_TO_CONES = np.array([[1, 0.39633778, 0.21580376], [1, -0.10556135, -0.06385417], [1, -0.08948418, -1.29148555]])
_CONES_TO_RGB = np.array(
    [
        [4.07674166, -3.30771159, 0.23096993],
        [-1.26843800, 2.60975740, -0.34131940],
        [-0.00419609, -0.70341861, 1.70761470],
    ]
)
_HALF = 512


def ramp(t: Floats, diverging: bool = False) -> Floats:
    """sRGB, (n, 3) in 0..1, for t in 0..1: indigo to yellow, or red through white (at 0.5) to blue."""
    table = _table(diverging)
    entry = np.rint(np.clip(np.nan_to_num(t), 0, 1) * (len(table) - 1)).astype(np.intp)
    return np.asarray(table.take(entry, axis=0))


def hex_colour(rgb: Floats) -> str:
    return "#" + bytes(np.rint(rgb * 255).astype(np.uint8)).hex()


def nice_ticks(low: float, high: float, most: int = 6) -> Floats:
    """Evenly spaced round numbers, at least two, that enclose low..high in at most `most` steps."""
    if not high - low > 1e-9 * max(1.0, abs(high)):
        high = low + 1
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    for step in power * np.array([1, 2, 2.5, 5, 10, 20]):
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        if last - first <= most:
            break
    return np.asarray(np.round(np.arange(first, last + 1) * step, 12))


@cache
def _table(diverging: bool) -> Floats:
    if diverging:
        oklab = np.concatenate([_even_path(_HARM, _HALF + 1)[:0:-1], _even_path(_GAIN, _HALF + 1)])
    else:
        oklab = _even_path(_SUNLIGHT, 2 * _HALF + 1)
    linear = np.clip((oklab @ _OKLAB_TO_CONES.T) ** 3 @ _CONES_TO_RGB.T, 0, 1)
    return np.where(linear < 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def _even_path(stops: tuple[tuple[float, float, float], ...], count: int) -> Floats:
    """Oklab colours an equal distance apart, along a path through the stops."""
    lightness, chroma, hue_deg = np.array(stops).T
    along = np.linspace(0, len(stops) - 1, count)
    lightness, chroma, hue = (
        np.interp(along, np.arange(len(stops)), part) for part in (lightness, chroma, np.unwrap(np.radians(hue_deg)))
    )
    path = np.stack([lightness, chroma * np.cos(hue), chroma * np.sin(hue)], axis=1)
    distance = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
    return np.stack([np.interp(np.linspace(0, distance[-1], count), distance, part) for part in path.T], axis=1)
