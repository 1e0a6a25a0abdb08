"""Flat pieces of any outline, in space."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...geometry.groups import highest
from ...geometry.polygons import Polygons
from .region import free_trapezoids, trapezoid_triangles

SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


@dataclass(frozen=True, eq=False)
class Pieces:
    centre: Floats  # (pieces, 3) on the glass, in the middle of the rectangle around the piece
    across: Floats  # (pieces, 3) unit vectors
    up: Floats
    facade: Ints  # -1 for none
    corner_count: Ints
    corners: Floats  # (corners, 2) piece after piece, anticlockwise, from the centre along across and up

    def __len__(self) -> int:
        return len(self.centre)

    def __getitem__(self, which: Ints | Bools) -> "Pieces":
        which = np.arange(len(self))[which]
        shapes = self.shapes.take(which)
        frames = (self.centre[which], self.across[which], self.up[which])
        return Pieces(*frames, self.facade[which], shapes.sizes, shapes.corners)

    @classmethod
    def rectangles(cls, centre: Floats, across: Floats, up: Floats, facade: Ints, size_m: Floats) -> "Pieces":
        return cls(centre, across, up, facade, np.full(len(centre), 4), (size_m[:, None] * SQUARE).reshape(-1, 2))

    @classmethod
    def joined(cls, parts: Sequence["Pieces"]) -> "Pieces":
        nowhere = np.zeros((0, 3))
        none = cls.rectangles(nowhere, nowhere, nowhere, np.zeros(0, np.int64), np.zeros((0, 2)))
        return cls(*(np.concatenate([getattr(part, each.name) for part in (none, *parts)]) for each in fields(cls)))

    @cached_property
    def shapes(self) -> Polygons:
        """They may be concave."""
        return Polygons(self.corners, self.corner_count)

    @property
    def normal(self) -> Floats:
        return np.cross(self.across, self.up)

    @property
    def area_m2(self) -> Floats:
        return self.shapes.area

    @cached_property
    def size_m(self) -> Floats:
        """(pieces, 2) of the rectangle around each."""
        return 2 * highest(self.shapes.owner, self.corners, len(self))

    @property
    def is_rectangle(self) -> Bools:
        return np.asarray((self.corner_count == 4) & (self.area_m2 > (1 - 1e-4) * self.size_m.prod(axis=1)))

    def in_space(self, points: Floats, piece: Ints) -> Floats:
        """(n, 2) points, each of its own piece."""
        return np.asarray(self.centre[piece] + points[:, :1] * self.across[piece] + points[:, 1:] * self.up[piece])

    @property
    def outlines(self) -> Floats:
        """(corners, 3)."""
        return self.in_space(self.corners, self.shapes.owner)

    def triangles(self) -> tuple[Floats, Ints]:
        """(n, 3, 3) that cover the glass, and the piece of each."""
        shapes = self.shapes
        ahead = shapes.sides[shapes.following]
        inward = shapes.sides[:, 0] * ahead[:, 1] - shapes.sides[:, 1] * ahead[:, 0] < -1e-9
        concave = np.bincount(shapes.owner, inward, len(self)) > 0
        fans, owner = shapes.triangles()
        flat, owners = [fans[~concave[owner]]], [owner[~concave[owner]]]
        for piece in np.flatnonzero(concave):
            one = shapes.take(np.array([piece]))
            edges = np.stack([one.corners, one.corners[one.following]], axis=1)
            flat.append(trapezoid_triangles(free_trapezoids(edges, np.zeros((0, 3, 2)))))
            owners.append(np.full(len(flat[-1]), piece))
        owner = np.concatenate(owners)
        return self.in_space(np.concatenate(flat).reshape(-1, 2), owner.repeat(3)).reshape(-1, 3, 3), owner
