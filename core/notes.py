"""Notes are plain text in every result. What one is about travels with it until the result is made."""

from collections.abc import Iterable

import numpy as np

from .arrays import Bools, Ints


class NoteOn(str):
    """A note about some of a model's faces, or in a design about some of a study's facades."""

    which: Ints

    def __new__(cls, which: Ints | Bools, text: str) -> "NoteOn":
        note = super().__new__(cls, text)
        note.which = np.flatnonzero(which) if which.dtype == bool else np.unique(which)
        return note

    def __reduce__(self) -> tuple[type["NoteOn"], tuple[Ints, str]]:
        return NoteOn, (self.which, str(self))


def plain(notes: Iterable[str]) -> list[str]:
    return [str(note) for note in notes]


def subjects(notes: Iterable[str]) -> dict[str, Ints]:
    return {str(note): note.which for note in notes if isinstance(note, NoteOn) and len(note.which)}
