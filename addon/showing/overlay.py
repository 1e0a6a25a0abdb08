"""Something drawn in every 3D view for as long as the add-on is on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import bpy


@dataclass(eq=False)
class Overlay:
    draw: Callable[[], None]
    when: Literal["POST_VIEW", "POST_PIXEL"]  # among the objects, or flat over them
    _handle: Any = None

    def register(self) -> None:
        self._handle = bpy.types.SpaceView3D.draw_handler_add(self.draw, (), "WINDOW", self.when)

    def unregister(self) -> None:
        bpy.types.SpaceView3D.draw_handler_remove(self._handle, "WINDOW")
