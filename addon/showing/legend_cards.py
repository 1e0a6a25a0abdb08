"""The legend as objects, for where nothing can be drawn on the screen.

One card sits in the camera's frame, for renders. Its twin stands beside the building in files made without a window,
which may be opened without Sunclad.
"""

from typing import Any

import bpy
import numpy as np
from bpy.app.handlers import persistent
from bpy.types import Collection, Object, Scene
from mathutils import Matrix, Vector

from ...core.arrays import Floats
from .. import data_blocks
from . import legend, viewports
from .legend import ABOVE, Legend
from .meshes import Shapes, shade_alike

ROLES = IN_VIEW, IN_RENDER = ("legend", "render_legend")
WIDTH = 0.5  # a card is one unit high, with its middle at the origin
_SHARE_OF_VIEW = 0.5


def create(into: Collection, centre: Floats, radius: float) -> None:
    """Blank cards for a building with this bounding sphere, in scene units."""
    mesh = data_blocks.new_mesh("Sunclad legend", IN_VIEW)
    for name, role in (("Sunclad legend", IN_VIEW), ("Sunclad legend in renders", IN_RENDER)):
        card = data_blocks.new_object(name, role, mesh, into)
        viewports.make_overlay(card)
        card.hide_render, card.hide_viewport = role == IN_VIEW, role == IN_RENDER or not bpy.app.background
        card["centre"], card["radius"] = centre.tolist(), radius
        card.location, card.scale = (centre - (1.2 * radius, 0, 0)).tolist(), (0.6 * radius,) * 3
        card.rotation_euler.x = np.pi / 2


def update(scene: Scene, shown: Legend) -> None:
    card = data_blocks.first(scene, IN_VIEW, legend.HOME) or data_blocks.first(scene, IN_RENDER, legend.HOME)
    if card is None or card.mode != "OBJECT":
        return
    shapes = Shapes()
    shapes.rectangles(-WIDTH / 2, -0.5, WIDTH / 2, 0.5, 0, legend.PAPER)
    legend.draw(shapes, shown, 0.04 - WIDTH / 2, 0.455, -0.45, 0.025, WIDTH - 0.08)
    shapes.write(card.data, legend.looks(shown))  # type: ignore[arg-type]
    _shade_as_heat_map(card)


def put_away(scene: Scene) -> None:
    """The screen has a legend of its own."""
    card = data_blocks.first(scene, IN_VIEW, legend.HOME)
    if card and not card.hide_viewport:
        card.hide_viewport = True


def face_view(scene: Scene, view: viewports.View) -> None:
    """Stand the card left of the building as this view sees it, or at the view's edge if that is nearer."""
    card = data_blocks.first(scene, IN_VIEW, legend.HOME)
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
    card, camera = data_blocks.first(scene, IN_RENDER, legend.HOME), scene.camera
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


def register() -> None:
    bpy.app.handlers.render_init.append(pin_to_camera)


def unregister() -> None:
    bpy.app.handlers.render_init.remove(pin_to_camera)
