"""The skin grouped into buildings, and what is too small or too shapeless to be one."""

import re
from collections import Counter

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.facades import Facades
from ..geometry.groups import best, connected, highest, lowest, means, sums
from ..geometry.model import Model

REACH_M = 0.4  # parts this close belong together
_GARDEN_WALL_M = 2.2  # what is no higher does not make one building of two
_LOWEST_M = 1.75
_LEAST_ACROSS_M = 1.2
_LEAST_M2 = 3


def buildings_of(facades: Facades, area_m2: Floats, top_m: Floats, pairs: Ints, chosen: Bools, built: Bools) -> Ints:
    """The building of each `chosen` facade, the largest first; -1 for street furniture, cars and trees.

    `top_m` is the height above the ground. A thing with a facade that is known to be `built` is always a building.
    """
    high = top_m > _GARDEN_WALL_M
    thing = connected(len(facades), pairs[high[pairs[:, 0]] == high[pairs[:, 1]]])
    thing = _with_low_parts(thing, high, pairs)
    count, area = int(thing.max()) + 1, area_m2 * chosen
    owner = thing[facades.triangle_facade]
    size = highest(owner, facades.corners.max(axis=1), count) - lowest(owner, facades.corners.min(axis=1), count)
    total = sums(thing, area, count)

    tilt = facades.tilt_deg
    overhanging, plumb = (
        means(thing, each * 1.0, area, count) for each in ((tilt > 100) & (tilt < 170), abs(tilt - 90) < 1)
    )
    tree = (
        (overhanging > 0.25) & (plumb < 0.3) & (np.bincount(thing) >= 16) & (size[:, 2] > 0.4 * size[:, :2].max(axis=1))
    )
    lone_slope = (np.bincount(thing) == 1) & (sums(thing, area * (tilt < 80), count) > 0)
    large = (np.hypot(size[:, 0], size[:, 1]) >= _LEAST_ACROSS_M) & (total >= _LEAST_M2)
    real = large & ~tree & (lone_slope | (highest(thing, top_m, count) >= _LOWEST_M))
    real = (real | (sums(thing, area * built, count) > 0)) if real.any() else total > 0
    rank = np.argsort(np.argsort(-np.round(total * real, 3), kind="stable"))
    return np.where(chosen & real[thing], rank[thing], -1)


def _with_low_parts(thing: Ints, high: Bools, pairs: Ints) -> Ints:
    """Each low facade goes with the high thing that it is nearest to, counted in facades."""
    a, b = np.concatenate([pairs, pairs[:, ::-1]]).T
    thing, settled = thing.copy(), high.copy()
    while (reached := settled[b] & ~settled[a]).any():
        thing[a[reached]], settled[a[reached]] = thing[b[reached]], True
    return np.unique(thing, return_inverse=True)[1]


def building_names(model: Model, face_building: Ints, face_area_m2: Floats) -> tuple[str, ...]:
    """After the object that makes up most of each, unless that is an IFC element or is named for a part."""
    faces = np.flatnonzero(face_building >= 0)
    keys, key = np.unique(
        face_building[faces] * len(model.object_names) + model.face_object[faces], return_inverse=True
    )
    building, owner = np.divmod(keys, len(model.object_names))
    area, count = sums(key, face_area_m2[faces], 0), int(face_building.max(initial=-1)) + 1
    main = best(building, area, count)
    names = []
    for largest, total in zip(main, sums(building, area, count), strict=True):
        name = model.object_names[owner[largest]].strip() if largest >= 0 else ""
        is_part = re.match(r"Ifc\w+/|(?i:(walls?|roofs?|facades?|slabs?)[\W\d_]*$)", name)
        names.append(name if name and area[largest] > total / 3 and not is_part else "Building")
    repeated, seen = Counter(names), Counter[str]()
    for number, name in enumerate(names):
        while repeated[name] > 1 and names[number] in repeated:
            seen[name] += 1
            names[number] = f"{name} {seen[name]}"
    return tuple(names)
