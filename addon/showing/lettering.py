"""Text as triangles. Glyphs are traced once, so that a legend can change at every frame without new data blocks."""

import string
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils.geometry import delaunay_2d_cdt

from ...core.arrays import Floats

_glyphs: dict[str, tuple[Floats, float]] = {}  # triangles and advance, for capitals one unit high


def width(text: str, size: float) -> float:
    trace(text)
    return size * sum(_glyphs[character][1] for character in text)


def triangles(text: str, x: float, y: float, z: float, size: float, align: float = 0) -> Floats:
    """One line in the XY plane, with capitals `size` high. `align` is 0 to start at x, 0.5 to centre, 1 to end."""
    x -= align * width(text, size)
    parts = [np.zeros((0, 3, 3))]
    for character in text:
        glyph, advance = _glyphs[character]
        parts.append(glyph * size + (x, y, z))
        x += advance * size
    return np.concatenate(parts)


def wrap(text: str, size: float, room: float, most_lines: int) -> list[str]:
    """Lines that fit in `room`, cut short with an ellipsis after `most_lines`."""
    trace(text)
    lines: list[str] = []
    rest = " ".join(text.split())
    while rest and len(lines) < most_lines:
        end = 1
        while end < len(rest) and width(rest[: end + 1], size) <= room:
            end += 1
        if end < len(rest) and " " in rest[: end + 1]:
            end = rest.rindex(" ", 0, end + 1)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    if rest:
        lines[-1] = lines[-1][:-1] + "…"
    return lines


def trace(text: str) -> None:
    """Learn these characters and the digits, at about 7 ms each."""
    if _glyphs.keys() >= set(text):
        return
    data: Any = bpy.data
    fonts = set(data.fonts)
    with data.temp_data() as scratch:
        _trace(set(text + string.digits) - _glyphs.keys(), scratch)
    for font in set(data.fonts) - fonts:  # any new text adds Blender's default font to the open file
        data.fonts.remove(font)


def _trace(characters: set[str], scratch: Any) -> None:
    curve = scratch.curves.new("Lettering", "FONT")
    curve.resolution_u, curve.fill_mode, curve.offset = 3, "NONE", 0.004
    holder = scratch.objects.new(curve.name, curve)
    font = Path(bpy.utils.system_resource("DATAFILES", path="fonts")) / "Inter.woff2"  # type: ignore[attr-defined]
    if font.is_file():  # Blender's interface font; some Linux packages leave it out
        curve.font = scratch.fonts.load(str(font))

    def outline(body: str) -> Floats:
        curve.body = body
        mesh = holder.to_mesh()
        edges = mesh.edges if mesh else ()  # a space has no mesh
        corners = [[mesh.vertices[index].co[:2] for index in edge.vertices] for edge in edges]
        return np.array(corners).reshape(-1, 2, 2)

    def right_edge(body: str) -> float:
        return float(outline(body)[..., 0].max())

    capital, bars = outline("H")[..., 1].max(), right_edge("||")
    for character in characters:
        advance = right_edge(f"|{character}|") - bars
        _glyphs[character] = _filled(outline(character)) / capital, advance / capital


def _filled(edges: Floats) -> Floats:
    """Triangles where the outlines wind round a point. Blender's own fill breaks where a font's strokes overlap."""
    if not len(edges):
        return np.zeros((0, 3, 3))
    pairs = np.arange(2 * len(edges)).reshape(-1, 2).tolist()
    points, _, faces, *_ = delaunay_2d_cdt(edges.reshape(-1, 2).tolist(), pairs, [], 0, 1e-5, False)
    flat = np.array([point[:] for point in points])[np.array(faces)]
    start, end = (edges[:, side] @ (1, 1j) - (flat.mean(axis=1) @ (1, 1j))[:, None] for side in (0, 1))
    inside = np.abs(np.angle(end * start.conj()).sum(axis=1)) > np.pi
    return np.pad(flat[inside], ((0, 0), (0, 0), (0, 1)))
