"""Seeded scenes for the benchmark, as lists of polygons. Changing one makes the published figures incomparable."""

from itertools import product

import numpy as np
from shapes import box
from sunclad.core.geometry.frames import turn

PLOT_M = 32
STOREY_M = 3


def standing_box(size, at=(0, 0, 0)):
    """A box without its floor."""
    return box(size, at)[:5]


def house(width, depth, eaves, rise):
    """Four walls under a roof whose ridge runs from west to east."""
    *walls, (south_west, south_east, north_east, north_west) = standing_box((width, depth, eaves))
    west, east = (np.array([x, depth / 2, eaves + rise]) for x in (0, width))
    slopes = [south_west, south_east, east, west], [north_east, north_west, west, east]
    gables = [south_east, north_east, east], [north_west, south_west, west]
    return [*walls, *map(np.array, slopes + gables)]


def flats(width, depth, storeys):
    """A block with balconies to the south and upright fins to the west."""
    height = storeys * STOREY_M
    faces = standing_box((width, depth, height))
    for floor, left in product(range(STOREY_M, height, STOREY_M), np.arange(1, width - 4, 6)):
        slab, parapet = box((4, 1.5, 0.2), (left, -1.5, floor - 0.2)), standing_box((4, 0.1, 1), (left, -1.5, floor))
        faces += slab + parapet
    for along in np.arange(1.5, depth, 3):
        faces += standing_box((0.8, 0.15, height), (-0.8, along, 0))
    return faces


def building(rng):
    """Of ten, three are houses, three flats, three plain blocks and one a tower."""
    width, depth, draw = rng.uniform((12, 10, 0), (20, 16, 1))
    if draw < 0.3:
        return house(width, depth, *rng.uniform((6, 3), (12, 5)))
    if draw < 0.6:
        return flats(width, depth, int(rng.integers(4, 9)))
    return standing_box((width, depth, rng.uniform(10, 28 if draw <= 0.9 else 60)))


def district(plots, seed=1, moved=None):
    """A square of `plots` by `plots` buildings, each turned by up to 20 degrees. One may be `moved` by 5 m."""
    rng, faces = np.random.default_rng(seed), []
    for corner in product(range(plots), range(plots), [0]):
        shape, anticlockwise_deg = building(rng), rng.uniform(-20, 20)
        place = PLOT_M * np.array(corner) + np.array([4, 3, 0]) * (corner == moved)
        faces += [turn(face, -anticlockwise_deg) + place for face in shape]
    return faces


def cluttered_wall():
    """A south wall, and the small awnings, fins and lamp post that shade it."""
    things = [face for x, z in product((2.2, 7.7, 13.1), (2.9, 7.3)) for face in box((0.9, 0.7, 0.05), (x, -0.7, z))]
    things += [face for x in (16.3, 17.9, 20.6) for face in box((0.06, 0.5, 3), (x, -0.5, 5.2))]
    things += box((0.15, 0.15, 6), (10.4, -1.2, 0)) + box((0.5, 0.9, 0.2), (10.2, -1.2, 6))
    return box((24, 8, 11))[:1], things


def tower():
    """What the city and the wood shade."""
    return standing_box((40, 40, 52), (80, 80, 0))


def city(plots):
    """The triangles of 399 copies of a district, round the empty place of the 400th."""
    block = triangles(district(plots))
    places = [place for place in product(range(-10, 10), range(-10, 10), [0]) if any(place)]
    return np.concatenate([block + max(plots, 7) * PLOT_M * np.array(place) for place in places])


def wood(leaves_per_tree):
    """The leaves of 500 trees round the tower, a triangle each."""
    rng = np.random.default_rng(0)
    crowns = np.array([100, 100, 7]) + rng.uniform(-150, 150, (520, 3)) * (1, 1, 0)
    crowns = crowns[np.abs(crowns[:, :2] - 100).max(1) > 28][:500, None, None]
    leaves = crowns + rng.normal(0, 1.5, (500, leaves_per_tree, 1, 3))
    return (leaves + rng.normal(0, 0.06, (500, leaves_per_tree, 3, 3))).reshape(-1, 3, 3)


def triangles(faces):
    return np.array([face[[0, last - 1, last]] for face in faces for last in range(2, len(face))])


def obj_text(faces):
    def lines(face):
        yield from ("v {:.6f} {:.6f} {:.6f}".format(*corner) for corner in face)
        yield "f " + " ".join(map(str, range(-len(face), 0)))

    return "".join(f"{line}\n" for face in faces for line in lines(face))


def sensors(faces, spacing_m):
    """(points, normals) 2 cm off every rectangle with sides of 2 m or more."""
    rows = []
    for origin, right, _, top in (face for face in faces if len(face) == 4):
        sides = np.array([right, top]) - origin
        lengths = np.linalg.norm(sides, axis=1)
        if lengths.min() >= 2:
            normal = np.cross(*sides) / lengths.prod()
            counts = np.maximum(np.rint(lengths / spacing_m), 1).astype(int)
            shares = (np.indices(counts).reshape(2, -1).T + 0.5) / counts
            rows.append(np.broadcast_arrays(origin + shares @ sides + 0.02 * normal, normal))
    return tuple(np.concatenate(rows, axis=1))
