"""The terminal during a run: a progress bar, and none of Blender's chatter."""

import ctypes
import os
import sys
from typing import Self, TypeVar

from ...core.steps import Steps, finish

T = TypeVar("T")
_BAR = 24


class Console:
    """Blender writes straight to file descriptors 1 and 2, so those are shut and the bar goes to a copy."""

    def __enter__(self) -> Self:
        _flush()
        self._kept = {number: os.dup(number) for number in (1, 2)}
        self._bar = ""
        nowhere = os.open(os.devnull, os.O_WRONLY)
        for number in self._kept:
            os.dup2(nowhere, number)
        os.close(nowhere)
        return self

    def __exit__(self, *_: object) -> None:
        self._draw("")
        _flush()
        for number, kept in self._kept.items():
            os.dup2(kept, number)
            os.close(kept)

    def progress(self, label: str, done: float) -> None:
        """A bar on a terminal. In a log or a pipe, nothing."""
        filled = round(done * _BAR)
        self._draw(f"[{'#' * filled}{'.' * (_BAR - filled)}] {done:4.0%} {label}")

    def finish(self, label: str, steps: Steps[T], start: float, end: float) -> T:
        """Run steps that take this part of the bar."""
        self.progress(label, start)
        return finish(steps, lambda done: self.progress(label, start + (end - start) * done))

    def _draw(self, bar: str) -> None:
        if bar != self._bar and os.isatty(self._kept[2]):
            os.write(self._kept[2], f"\r{bar.ljust(len(self._bar))}\r".encode())
            self._bar = bar


def _flush() -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)  # C's buffers, which Blender fills
