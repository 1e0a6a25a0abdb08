"""Flat drawing over a 3D view. Sizes are pixels at an interface scale of 1."""

import blf
import gpu
import numpy as np
from gpu_extras.batch import batch_for_shader

from ...core.arrays import Floats

PAPER, INK = "#fafafa", "#222222"


class Pen:
    def __init__(self, origin: Floats, scale: float) -> None:
        self.origin, self.scale = origin, scale

    def fill(self, low: Floats, high: Floats, colour: str) -> None:
        corners = np.array([low, [high[0], low[1]], high, low, high, [low[0], high[1]]])
        self._triangles(corners, colour)

    def bands(self, low: Floats, high: Floats, srgb: Floats) -> None:
        """A rectangle in these colours, from the bottom up."""
        rungs = np.arange(len(srgb))[:, None] + (0, 0, 1, 0, 1, 1)
        shares = np.column_stack([np.tile((0, 1, 1, 0, 1, 0), len(srgb)), rungs.ravel() / len(srgb)])
        corners = self.origin + self.scale * (low + shares * (high - low))
        colours = np.repeat(np.column_stack([srgb, np.ones(len(srgb))]), 6, axis=0)
        shader = gpu.shader.from_builtin("FLAT_COLOR")
        batch_for_shader(shader, "TRIS", {"pos": corners.tolist(), "color": colours.tolist()}).draw(shader)

    def stroke(self, points: Floats, colour: str, width: float, dotted: bool = False) -> None:
        """As strips, since not every graphics backend has wide lines. An unknown point leaves a gap."""
        start, along = points[:-1], np.diff(points, axis=0)
        across = along[:, ::-1] * (-width / 2, width / 2) / np.maximum(np.linalg.norm(along, axis=1), 1e-9)[:, None]
        end = start + along * (0.5 if dotted else 1)
        strips = np.stack([start - across, end - across, end + across, start - across, end + across, start + across], 1)
        self._triangles(strips[np.isfinite(strips).all(axis=(1, 2))].reshape(-1, 2), colour)

    def text(self, text: str, x: float, y: float, colour: str = INK, align: float = 0) -> None:
        blf.size(0, 11 * self.scale)
        blf.color(0, *_rgba(colour))
        left, bottom = self.origin + self.scale * np.array([x, y])
        blf.position(0, round(left - align * blf.dimensions(0, text)[0]), round(bottom), 0)
        blf.draw(0, text)

    def wrap(self, text: str, room: float) -> list[str]:
        blf.size(0, 11 * self.scale)
        lines: list[str] = []
        for word in text.split():
            if lines and blf.dimensions(0, f"{lines[-1]} {word}")[0] <= room * self.scale:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def _triangles(self, corners: Floats, colour: str) -> None:
        shader = gpu.shader.from_builtin("UNIFORM_COLOR")
        shader.uniform_float("color", _rgba(colour))
        batch_for_shader(shader, "TRIS", {"pos": (self.origin + self.scale * corners).tolist()}).draw(shader)


def _rgba(colour: str) -> tuple[float, float, float, float]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red / 255, green / 255, blue / 255, 1.0
