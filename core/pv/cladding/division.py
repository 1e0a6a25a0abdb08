"""From the room on flat or unrolled surfaces to their pieces."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ...geometry.groups import highest, lowest
from ...geometry.polygons import Polygons
from ...steps import Steps
from ..layout.room import Room
from .cutting import cut
from .joints import TYPES, Wish, cells, level_edges, shared_courses
from .region import free_trapezoids, squared, strips_along

_HOPELESS = 3 * TYPES


def free_region(room: Room, lift_m: float = 0) -> Floats:
    """Its trapezoids, with `lift_m` added to y."""
    setback = strips_along(room.outline[: None if room.setback_m else 0], room.setback_m)
    lift = np.array([0, lift_m])
    return squared(free_trapezoids(room.outline + lift, np.concatenate([room.blocked, setback]) + lift))


def division_steps(regions: Sequence[Floats], wish: Wish) -> Steps[list[Polygons]]:
    """The pieces of regions that share their y, and as far as they can their courses.

    They stray from the size wished, first in width and then in height, only if that brings each region down to few
    types. Otherwise one wall of a building would look unlike the next.
    """
    edges = np.concatenate([level_edges(region) for region in regions])
    courses, plain = shared_courses(edges, wish, thrifty=False), []
    for region in regions:
        plain.append(cut(region, cells(region, wish, courses, False, False), wish.joint_m))
        yield len(plain) / len(regions)
    types = np.array([_types(shapes) for shapes in plain])
    for in_height in (False, True) if TYPES < types.max() <= _HOPELESS else ():
        courses, thrifty = shared_courses(edges, wish, in_height), list(plain)
        for worst in np.argsort(-types, kind="stable")[: None if in_height else (types > TYPES).sum()]:
            region = regions[worst]
            tries = (
                cut(region, cells(region, wish, courses, in_height, in_width), wish.joint_m)
                for in_width in (False, True)
            )
            if (few := next((shapes for shapes in tries if _types(shapes) <= TYPES), None)) is None:
                break
            thrifty[worst] = few
            yield 1.0
        else:
            return thrifty
    return plain


def _types(shapes: Polygons) -> int:
    sizes = highest(shapes.owner, shapes.corners, len(shapes)) - lowest(shapes.owner, shapes.corners, len(shapes))
    return len(np.unique(sizes.round(3) @ (1, 1j)))
