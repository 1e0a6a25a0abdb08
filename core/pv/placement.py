"""Panels as rectangles in space, before they are rated."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints
from .modules import Module

_SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


@dataclass(frozen=True, eq=False)
class Placement:
    centre: Floats  # (panels, 3) the middle of the glass
    across: Floats  # (panels, 3) unit vectors
    up: Floats
    size_m: Floats  # (panels, 2) along across and up
    facade: Ints  # -1 for none
    module: NDArray[np.object_] = field(default_factory=lambda: np.zeros(0, object))  # None for the settings' own
    # (panels, 3) array, row and column in the tidy layout, else -1. A row number is skipped between two blocks.
    slot: Ints = field(default_factory=lambda: np.zeros((0, 3), np.int64))

    def __post_init__(self) -> None:
        if len(self.slot) != len(self):
            object.__setattr__(self, "slot", np.full((len(self), 3), -1))
        if len(self.module) != len(self):
            object.__setattr__(self, "module", np.full(len(self), None))

    def __len__(self) -> int:
        return len(self.centre)

    def __getitem__(self, which: Ints | Bools | slice) -> "Placement":
        return Placement(*(getattr(self, each.name)[which] for each in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence["Placement"]) -> "Placement":
        none = cls(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros((0, 3)), np.zeros((0, 2)), np.zeros(0, np.int64))
        return cls(*(np.concatenate([getattr(part, each.name) for part in (none, *parts)]) for each in fields(cls)))

    def made_of(self, module: Module) -> "Placement":
        return replace(self, module=module_array([module]).repeat(len(self)))

    def numbered_modules(self, default: Module) -> tuple[tuple[Module, ...], Ints]:
        """The distinct modules as they first appear, and each panel's number among them."""
        numbers: dict[Module, int] = {}
        objects = {id(each): each or default for each in self.module}  # hashing a module for every panel is slow
        number = {key: numbers.setdefault(module, len(numbers)) for key, module in objects.items()}
        return tuple(numbers), np.array([number[id(each)] for each in self.module], np.int64)

    @property
    def normal(self) -> Floats:
        return np.cross(self.across, self.up)

    def points(self, shares: Floats, lift_m: float) -> Floats:
        """(panels, k, 3) at shares (k, 2) or (panels, k, 2) of each panel's size from its centre, above the glass."""
        metres = shares * self.size_m[:, None]
        lifted = self.centre + lift_m * self.normal
        return np.asarray(lifted[:, None] + metres[..., :1] * self.across[:, None] + metres[..., 1:] * self.up[:, None])

    def triangles(self, lift_m: float = 0) -> Floats:
        return self.points(_SQUARE, lift_m)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3)

    def strips(self, widest_gap_m: float) -> "Placement":
        """Each run of neighbours in a row as one long panel, which casts the same shade from far fewer triangles."""
        if not len(self):
            return self
        along = np.einsum("ij,ij->i", self.centre, self.across)
        line = self.centre - along[:, None] * self.across
        key = np.round(np.column_stack([self.across, self.up, self.size_m, line]), 3)
        order = np.lexsort((along, *key.T))
        apart = np.diff(along[order]) > self.size_m[order[1:], 0] + widest_gap_m
        breaks = np.flatnonzero(apart | (np.diff(key[order], axis=0) != 0).any(axis=1))
        first, last = order[np.append(0, breaks + 1)], order[np.append(breaks, -1)]
        size = self.size_m[first] + np.outer(along[last] - along[first], (1, 0))
        middle = (self.centre[first] + self.centre[last]) / 2
        return Placement(middle, self.across[first], self.up[first], size, self.facade[first], self.module[first])


def module_array(modules: Sequence[Module | None]) -> NDArray[np.object_]:
    return np.fromiter(modules, object, len(modules))
