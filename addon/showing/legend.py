"""What the heat map's colours mean: as data, and as lettering and swatches in a mesh."""

import json
from dataclasses import asdict, dataclass

import numpy as np
from bpy.types import Material, Object

from ...core.arrays import Floats
from ...core.report.colours import nice_ticks, ramp
from . import lettering, materials
from .materials import LEVELS
from .meshes import Shapes

HOME = "heatmap"
INK, PAPER = LEVELS, LEVELS + 1  # material slots, after the ramp's
ABOVE = 0.004  # ink over paper
_KEPT = "sunclad_legend"


@dataclass(frozen=True)
class Scale:
    """What a heat map's colours mean."""

    title: str
    low: float
    high: float
    diverging: bool
    caveat: str

    def share(self, values: Floats) -> Floats:
        return (values - self.low) / (self.high - self.low)

    @property
    def colours(self) -> Floats:
        """(levels, 3) in sRGB."""
        return ramp((np.arange(LEVELS) + 0.5) / LEVELS, self.diverging)

    def ticks(self) -> list[tuple[float, str]]:
        """Each one's share of the bar, and its label."""
        ticks = nice_ticks(self.low, self.high, 12)
        margin = (ticks[1] - ticks[0]) / 2
        values = np.array([self.low, *ticks[(ticks > self.low + margin) & (ticks < self.high - margin)], self.high])
        return [(share, f"{value + 0.0:.5g}") for share, value in zip(self.share(values), values, strict=True)]


@dataclass(frozen=True)
class Key:
    """What the colours mean where they stand for classes, not amounts."""

    title: str
    labels: tuple[str, ...]
    colours: tuple[tuple[float, float, float], ...]  # sRGB
    caveat: str


Legend = Scale | Key


def keep_on(heat_map: Object, shown: Legend) -> None:
    """There it follows undo, and is saved, with the colours that it explains."""
    heat_map[_KEPT] = json.dumps(asdict(shown))


def kept_on(heat_map: Object) -> Legend | None:
    try:
        fields = json.loads(heat_map[_KEPT])
        return Key(**fields) if "labels" in fields else Scale(**fields)
    except (KeyError, TypeError, ValueError):  # from another version
        return None


def looks(shown: Legend) -> list[Material]:
    """A key's colours take the place of the ramp's first levels."""
    if isinstance(shown, Scale):
        return slots(shown.diverging)
    return [*map(materials.unlit, shown.colours), *slots(False)[len(shown.colours) :]]


def slots(diverging: bool) -> list[Material]:
    return [*materials.levels(diverging), materials.unlit(materials.INK), materials.unlit(materials.PAPER)]


def write_lines(
    shapes: Shapes, text: str, x: float, top: float, size: float, room: float, most_lines: int = 4
) -> float:
    """Wrapped text in ink, downwards from `top`. Gives the top of what may follow."""
    for line in lettering.wrap(text, size, room, most_lines):
        shapes.add(lettering.triangles(line, x, top - size, ABOVE, size), INK)
        top -= 1.75 * size
    return top


def draw(shapes: Shapes, scale: Legend, left: float, top: float, bottom: float, size: float, room: float) -> None:
    """The title, the caveat and the colour bar with its ticks, in lettering of this size."""
    top = write_lines(shapes, scale.title, left, top, size, room)
    top = write_lines(shapes, scale.caveat, left, top, 0.85 * size, room) - size
    if isinstance(scale, Key):
        row = (top - bottom) / len(scale.labels)
        for entry, label in enumerate(scale.labels):
            y = top - (entry + 0.5) * row
            shapes.rectangles(left, y - 0.4 * row, left + 2.6 * size, y + 0.4 * row, ABOVE, entry)
            shapes.add(lettering.triangles(label, left + 3.6 * size, y - size / 2, ABOVE, size), INK)
        return
    edges, right = np.linspace(bottom, top, LEVELS + 1), left + 2.6 * size
    shapes.rectangles(left, edges[:-1], right, edges[1:], ABOVE, np.arange(LEVELS))
    for share, label in scale.ticks():
        y = bottom + (top - bottom) * share
        shapes.rectangles(right, y - 0.06 * size, right + 0.5 * size, y + 0.06 * size, ABOVE, INK)
        shapes.add(lettering.triangles(label, right + size, y - size / 2, ABOVE, size), INK)
