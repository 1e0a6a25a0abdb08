"""Where the user is looking, and what a 3D view needs in order to show results."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.types import Object, Scene
from mathutils import Matrix

from .. import data_blocks


@dataclass(frozen=True)
class View:
    matrix: Matrix  # world to view, which looks along -Z
    projection: Matrix
    space: Any = None  # the 3D view that it is from

    @property
    def aspect(self) -> float:
        return float(self.projection[1][1] / self.projection[0][0])

    def window_at(self, z: float) -> tuple[float, float, float, float]:
        """Left, right, bottom and top of what is seen at this depth, in view coordinates."""
        rows = self.projection
        w = rows[3][2] * z + rows[3][3]
        left, right, bottom, top = (
            (side * w - rows[axis][2] * z - rows[axis][3]) / rows[axis][axis] for axis in (0, 1) for side in (-1, 1)
        )
        return left, right, bottom, top


def areas(screens: Iterable[Any]) -> Iterator[Any]:
    return (area for screen in screens for area in screen.areas if area.type == "VIEW_3D")


def largest() -> tuple[Scene | None, View | None]:
    """The largest 3D view on screen, with its scene."""
    windows = () if bpy.app.background else bpy.data.window_managers[0].windows
    shown = [(window, area) for window in windows for area in areas([window.screen])]
    if not shown:
        return None, None
    window, area = max(shown, key=lambda pair: pair[1].width * pair[1].height)
    region = area.spaces.active.region_3d
    return window.scene, View(region.view_matrix.copy(), region.window_matrix.copy(), area.spaces.active)


def make_overlay(shown: Object) -> None:
    """Seen by the camera alone: it neither shades nor lights the user's objects, and clicks pass through to them."""
    shown.hide_select = True
    shown.display.show_shadows = False
    shown.visible_shadow = shown.visible_diffuse = shown.visible_glossy = shown.visible_volume_scatter = False
    shown.hide_probe_volume = shown.hide_probe_sphere = shown.hide_probe_plane = True


def add_to_local_views(scene: Scene) -> None:
    screens = (window.screen for window in bpy.data.window_managers[0].windows if window.scene == scene)
    for space in (area.spaces.active for area in areas(screens)):
        for each in scene.objects if space.local_view else ():
            if each.get(data_blocks.ROLE):
                each.local_view_set(space, True)


def prepare(space: Any, radius: float) -> None:
    """Change what would keep results, on a building of this radius, from showing cleanly."""
    shading = space.shading
    if shading.type == "WIREFRAME":
        shading.type = "SOLID"
    if shading.type == "SOLID" and shading.color_type not in ("MATERIAL", "TEXTURE"):
        shading.color_type = "MATERIAL"
    # With Blender's 1 cm near plane, depth is too coarse to tell the heat map from the wall beyond about 40 m.
    space.clip_start = max(space.clip_start, radius / 100)
    space.clip_end = max(space.clip_end, radius * 40)
