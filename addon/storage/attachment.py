"""A user's table carried in the .blend, so that it can be matched to another weather without the original file."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeVar

from ...core.tables import read_text

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Attachment:
    name: str
    text: str

    @classmethod
    def of(cls, path: Path, what: str) -> Self:
        return cls(path.name, read_text(path, what))

    def read(self, reader: Callable[[Path], T]) -> T:
        # The name came with a .blend from any system, so it is no path to trust.
        name = "".join(letter if letter.isalnum() or letter in " .-()" else "_" for letter in self.name)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / (name[-100:].strip(" .") or "table")
            path.write_bytes(self.text.encode("utf-8-sig"))
            return reader(path)
