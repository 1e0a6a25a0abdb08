"""Values kept in the .blend.

Each lives as bytes on a hidden text block that the scene points to. So it is saved, appended, undone and redone by
Blender itself, with or without the add-on, and is not copied whenever the scene is evaluated.
"""

import hashlib
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import bpy

from ...core.errors import InputError
from ...core.steps import Steps, finish
from ...core.storage import pack_steps, unpack
from .. import data_blocks
from .schema import SCHEMA

T = TypeVar("T")

_KEY = "sunclad_store"
_CACHED = 2  # the present value and the one an undo away
_MAX_BYTES = 2_000_000_000  # Blender counts a property's length in 32 bits


@dataclass(frozen=True)
class Packed(Generic[T]):
    value: T
    data: bytes
    token: str


@dataclass(eq=False)
class Slot(Generic[T]):
    """A named place in each scene for one value of a kind."""

    name: str
    kind: type[T]
    _cache: dict[str, T | InputError] = field(default_factory=dict)

    def token(self, scene: bpy.types.Scene) -> str:
        """Changes whenever the value does; empty when there is none."""
        text = self._text(scene)
        return str(text.get("token", "lost")) if text else ""

    def get(self, scene: bpy.types.Scene) -> T | None:
        """None when there is no value or it cannot be read: see problem()."""
        found = self._read(scene)
        return None if isinstance(found, InputError) else found

    def need(self, scene: bpy.types.Scene) -> T:
        value = self.get(scene)
        if value is None:
            raise InputError(self.problem(scene) or f"This scene has no {self.name} yet. Make one first.")
        return value

    def problem(self, scene: bpy.types.Scene) -> str:
        found = self._read(scene)
        return str(found) if isinstance(found, InputError) else ""

    def pack_steps(self, value: T) -> Steps[Packed[T]]:
        """The slow half of set(). It changes nothing, so it can be cancelled."""
        data = yield from pack_steps(value, SCHEMA)
        if len(data) > _MAX_BYTES:
            raise InputError("The result is too large to keep in a .blend file. Use a larger grid size.")
        return Packed(value, data, hashlib.sha256(data).hexdigest())

    def put(self, scene: bpy.types.Scene, packed: Packed[T]) -> None:
        self.clear(scene)
        text = bpy.data.texts.new(f".Sunclad {self.name}")
        text.use_fake_user = False
        text.write(f"Sunclad keeps its {self.name} in this block's custom properties.\n")
        data_blocks.tag(text, "store")
        text["data"] = packed.data
        text["token"] = packed.token
        if scene.get(_KEY) is None:
            scene[_KEY] = {}
        scene[_KEY][self.name] = text
        self._remember(packed.token, packed.value)

    def set(self, scene: bpy.types.Scene, value: T) -> None:
        self.put(scene, finish(self.pack_steps(value)))

    def clear(self, scene: bpy.types.Scene) -> None:
        text = self._text(scene)
        if self.name in scene.get(_KEY, ()):
            del scene[_KEY][self.name]
            if not len(scene[_KEY]):
                del scene[_KEY]
        if text and not text.users:  # a copy of the scene may still use it
            bpy.data.texts.remove(text)

    def forget(self) -> None:
        """Free the memory. The .blend keeps the value."""
        self._cache.clear()

    def _text(self, scene: bpy.types.Scene) -> bpy.types.Text | None:
        text = scene.get(_KEY, {}).get(self.name)
        return text if isinstance(text, bpy.types.Text) else None

    def _read(self, scene: bpy.types.Scene) -> T | InputError | None:
        text = self._text(scene)
        if text is None:
            return None
        token = self.token(scene)
        if token not in self._cache:
            try:
                self._remember(token, unpack(text.get("data", b""), self.kind, SCHEMA))
            except InputError as error:
                self._remember(token, error)
        return self._cache[token]

    def _remember(self, token: str, value: T | InputError) -> None:
        self._cache.pop(token, None)
        self._cache[token] = value
        for old in list(self._cache)[:-_CACHED]:
            del self._cache[old]
