"""What a face can be."""

from enum import IntEnum


class Kind(IntEnum):
    """The numbers are stored in .blend files."""

    UNKNOWN = 0
    ROOF = 1
    WALL = 2
    SOFFIT = 3
    OPENING = 4
    GROUND = 5
    INTERIOR = 6
    OTHER = 7  # railings, steps, street furniture

    @property
    def label(self) -> str:
        return self.name.lower()
