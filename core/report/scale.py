"""A colour scale: values to palette entries, and its legend."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .colours import hex_colour, nice_ticks, ramp
from .markup import Html, tag, tick_labels

LEVELS = 96


@dataclass(frozen=True, eq=False)
class Scale:
    title: str
    ticks: Floats  # the first and last are its ends
    diverging: bool = False

    @classmethod
    def of(cls, title: str, values: Floats, diverging: bool = False) -> "Scale":
        """From zero, or about zero if diverging."""
        top = float(np.abs(values).max(initial=0))
        ticks = nice_ticks(0, top, 6 if diverging else 11)
        return cls(title, np.concatenate([-ticks[:0:-1], ticks]) if diverging else ticks, diverging)

    @property
    def palette(self) -> Floats:
        return ramp((np.arange(LEVELS) + 0.5) / LEVELS, self.diverging)

    def level(self, values: Floats) -> Ints:
        share = (values - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return np.asarray(np.clip(share * LEVELS, 0, LEVELS - 1), np.uint8)

    @property
    def gradient(self) -> str:
        stops = ",".join(hex_colour(colour) for colour in ramp(np.linspace(0, 1, 17), self.diverging))
        return f"linear-gradient(90deg,{stops})"

    def legend(self) -> Html:
        bar = tag("div.bar", style=f"background:{self.gradient}")
        labels = tick_labels(self.ticks)
        if len(labels) > 8:
            zero = int(np.abs(self.ticks).argmin())
            labels = ["" if (at - zero) % 2 else label for at, label in enumerate(labels)]
        marks = tag("div.marks", (tag("span", label) for label in labels))
        return tag("div.scale", tag("div.title", self.title), tag("div.ramp", bar, marks))
