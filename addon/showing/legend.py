"""The heat map's legend: a card beside the building that turns to the viewer, and its twin in the camera's frame."""

from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from bpy.app.handlers import persistent
from bpy.types import Collection, Material, Object, Scene
from mathutils import Matrix, Vector

from ...core.arrays import Floats
from ...core.report.colours import nice_ticks
from .. import data_blocks
from . import lettering, materials, viewports
from .materials import LEVELS
from .meshes import Shapes, shade_alike

ROLES = IN_VIEW, IN_RENDER = ("legend", "render_legend")
HOME = "heatmap"
INK, PAPER = LEVELS, LEVELS + 1  # material slots, after the ramp's
WIDTH = 0.5  # the card is one unit high, with its middle at the origin
_SHARE_OF_VIEW = 0.5
ABOVE = 0.004  # ink over paper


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


@dataclass(frozen=True)
class Key:
    """What the colours mean where they stand for classes, not amounts."""

    title: str
    labels: tuple[str, ...]
    colours: tuple[tuple[float, float, float], ...]  # sRGB
    caveat: str


def key_slots(key: Key) -> list[Material]:
    """The key's colours take the place of the ramp's first levels."""
    return [*map(materials.unlit, key.colours), *slots(False)[len(key.colours) :]]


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


def draw(shapes: Shapes, scale: Scale | Key, left: float, top: float, bottom: float, size: float, room: float) -> None:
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
    ticks = nice_ticks(scale.low, scale.high, 12)
    margin = (ticks[1] - ticks[0]) / 2
    for tick in (scale.low, *ticks[(ticks > scale.low + margin) & (ticks < scale.high - margin)], scale.high):
        y = bottom + (top - bottom) * float(scale.share(np.array(tick)))
        shapes.rectangles(right, y - 0.06 * size, right + 0.5 * size, y + 0.06 * size, ABOVE, INK)
        shapes.add(lettering.triangles(f"{tick + 0.0:.5g}", right + size, y - size / 2, ABOVE, size), INK)


def create(into: Collection, centre: Floats, radius: float) -> None:
    """Blank cards for a building with this bounding sphere, in scene units."""
    mesh = data_blocks.new_mesh("Sunclad legend", IN_VIEW)
    for name, role in (("Sunclad legend", IN_VIEW), ("Sunclad legend in renders", IN_RENDER)):
        card = data_blocks.new_object(name, role, mesh, into)
        viewports.make_overlay(card)
        card.show_in_front = True
        card.hide_render, card.hide_viewport = role == IN_VIEW, role == IN_RENDER
        card["centre"], card["radius"] = centre.tolist(), radius
        card.location, card.scale = (centre - (1.6 * radius, 0, 0)).tolist(), (2 * radius,) * 3
        card.rotation_euler.x = np.pi / 2


def update(scene: Scene, scale: Scale | Key, looks: list[Material]) -> None:
    card = data_blocks.first(scene, IN_VIEW, HOME) or data_blocks.first(scene, IN_RENDER, HOME)
    if card is None or card.mode != "OBJECT":
        return
    shapes = Shapes()
    shapes.rectangles(-WIDTH / 2, -0.5, WIDTH / 2, 0.5, 0, PAPER)
    draw(shapes, scale, 0.04 - WIDTH / 2, 0.455, -0.45, 0.025, WIDTH - 0.08)
    shapes.write(card.data, looks)  # type: ignore[arg-type]
    _shade_as_heat_map(card)


def face_view(scene: Scene, view: viewports.View) -> None:
    """Stand the card left of the building as this view sees it, or at the view's edge if that is nearer."""
    card = data_blocks.first(scene, IN_VIEW, HOME)
    if card is None:
        return
    centre, radius = Vector(card["centre"]), card["radius"]
    x, y, z = (view.matrix @ centre).to_tuple()
    left, right, bottom, top = view.window_at(z)
    if not (left < right and bottom < top):  # the building is behind the viewer
        return
    height = min(_SHARE_OF_VIEW * (top - bottom), 5 * radius)
    beside = radius + 0.6 * WIDTH * height
    # Toolbar and sidebar cover the view's sides. The card stays near the building, so that Frame All ignores it.
    shift_x = np.clip(-beside, left + 0.06 * (right - left) + WIDTH * height / 2 - x, (left + right) / 2 - x)
    shift_y = np.clip(0, bottom + 0.55 * height - y, top - 0.85 * height - y)
    shift = Vector((*np.clip((shift_x, shift_y), -beside, beside), 0))
    turn = view.matrix.to_quaternion().inverted()
    card.location, card.rotation_euler, card.scale = centre + turn @ shift, turn.to_euler(), (height,) * 3
    _shade_as_heat_map(card)


@persistent
def pin_to_camera(scene: Scene, *_: Any) -> None:
    """Hold the render's card just before the lens, at the frame's left edge."""
    card, camera = data_blocks.first(scene, IN_RENDER, HOME), scene.camera
    if card is None or camera is None or camera.type != "CAMERA":
        return
    lens: Any = camera.data
    frame = np.array([corner[:] for corner in lens.view_frame(scene=scene)])
    depth = max(2 * lens.clip_start, 1e-3 * camera.matrix_world.translation.length)  # float32 needs room far out
    if lens.type != "ORTHO":
        frame *= depth / -frame[0, 2]
    (left, bottom, _z), (right, top, _z) = frame.min(axis=0), frame.max(axis=0)
    height = _SHARE_OF_VIEW * min(top - bottom, right - left)
    middle = Vector((left + (WIDTH / 2 + 0.04) * height, bottom + 0.54 * height, -depth - ABOVE * height))
    if card.parent != camera:
        card.parent = camera
    unscaled = Matrix.Diagonal([*(1 / part if part else 1 for part in camera.matrix_world.to_scale().to_tuple()), 1])
    card.matrix_parent_inverse = unscaled
    card.location, card.rotation_euler, card.scale = middle, (0, 0, 0), (height,) * 3


def _shade_as_heat_map(card: Object) -> None:
    if len(card.data.polygons):  # type: ignore[union-attr]
        shade_alike(card.data, card.rotation_euler.to_matrix()[2][:])  # type: ignore[arg-type]


_last_views: list[object] = [None, None]


def _follow_view() -> float:
    """Turn the card once the user's view has come to rest somewhere new."""
    scene, view = viewports.largest()
    state = view and (view.matrix, view.projection)
    if scene and view and state == _last_views[1] != _last_views[0]:
        face_view(scene, view)
    _last_views[:] = _last_views[1], state
    return 0.15


def register() -> None:
    bpy.app.handlers.render_init.append(pin_to_camera)
    bpy.app.timers.register(_follow_view, persistent=True)


def unregister() -> None:
    bpy.app.handlers.render_init.remove(pin_to_camera)
    if bpy.app.timers.is_registered(_follow_view):
        bpy.app.timers.unregister(_follow_view)
