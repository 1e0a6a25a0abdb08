"""How near each point stands to anything that fills a good part of its view."""

import numpy as np

from ..arrays import Floats, Ints
from ..steps import Steps, stage
from .clusters import CLUSTER, Clusters, Sensors
from .kernel import pick
from .plates import extent
from .scene import Scene
from .tree import Tree, next_batch, tree_steps
from .workers import slices, together

LOOKS_LARGE = 0.1  # area over distance squared
SEES_NO_GROUND = 0.99  # of a normal's upward part
CLUSTERS_AT_ONCE = 1200
BOXES_AT_ONCE = 20_000


def nearness_steps(scene: Scene, sensors: Sensors, which: Ints, most_m: float) -> Steps[Floats]:
    """From each chosen sensor to the ground, or to the nearest such plate in front of it; at most `most_m`."""
    tree = yield from stage(tree_steps(scene.opaque), 0, 0.2)
    points, normals = sensors.points, sensors.normals
    clear_m, chosen = np.empty(len(sensors), np.float32), np.zeros(len(sensors), bool)
    chosen[which] = True
    members = sensors.clusters_with(chosen)

    def measure(part: slice) -> Steps[None]:
        some = members[:, part]
        clear_m[some] = yield from _nearest_steps(tree, Clusters.of(points, normals, some), normals[:, some], most_m)

    yield from stage(together(measure, slices(members.shape[1], CLUSTERS_AT_ONCE)), 0.2, 1)
    over_ground_m = np.where(normals[2, which] < SEES_NO_GROUND, np.abs(points[2, which] - scene.ground_z), np.inf)
    return np.asarray(np.minimum(clear_m[which], over_ground_m))


def _nearest_steps(tree: Tree, clusters: Clusters, normals: Floats, most_m: float) -> Steps[Floats]:
    nearest, ahead = np.full((CLUSTER, len(clusters)), most_m**2, np.float32), [tree.roots(len(clusters))]
    while ahead:
        cluster, node = next_batch(ahead, BOXES_AT_ONCE)
        centre, half = tree.boxes_from(clusters, cluster, node)
        gap = (np.maximum(np.abs(centre) - half, 0) ** 2).sum(0)
        near = (gap < pick(nearest.max(0), cluster)) & (pick(tree.area_m2, node) > LOOKS_LARGE * gap)
        is_plate = node < len(tree.plates)
        if len(inner := np.flatnonzero(near & ~is_plate)):
            ahead.append(tree.opened(cluster[inner], node[inner]))
        cluster, node = cluster[near & is_plate], node[near & is_plate]
        order = np.flatnonzero(tree.in_front(clusters, cluster, tree.plate[node]) > 0)
        order = order[np.argsort(cluster[order].astype(np.uint16), kind="stable")]
        for part in slices(len(order), 4000):
            some, plate = cluster[order[part]], tree.plate[node[order[part]]]
            squared = _squared_distances(tree, plate, pick(clusters.points, some, axis=2), pick(normals, some, axis=2))
            squared[squared * LOOKS_LARGE > tree.area_m2[node[order[part]]]] = np.inf
            first = np.flatnonzero(np.diff(some, prepend=-1))
            nearest[:, some[first]] = np.minimum(nearest[:, some[first]], np.minimum.reduceat(squared, first, axis=1))
        yield 0.0
    return np.sqrt(nearest)


def _squared_distances(tree: Tree, plate: Ints, points: Floats, normals: Floats) -> Floats:
    """(CLUSTER, plates): to the rectangle round each plate; infinite where it lies behind the point."""
    corner, side_a, side_b = tree.frames(plate).transpose(1, 0, 2)
    out, length = pick(tree.plates.normal, plate, axis=1), np.linalg.norm(side_a, axis=0)
    along, reach, offset = side_a / length, pick(tree.plates.reach, plate), points - corner[:, None]
    squared = np.einsum("xkp,xp->kp", offset, out) ** 2
    for axis in (along, np.cross(out, along, axis=0)):
        low, high = extent(length * 0, (side_a * axis).sum(0), (side_b * axis).sum(0), reach)
        place = np.einsum("xkp,xp->kp", offset, axis)
        squared += (place - np.minimum(np.maximum(place, low), high)) ** 2
    along_a, along_b = (np.einsum("xkp,xp->kp", normals, side) for side in (side_a, side_b))
    squared[extent(-np.einsum("xkp,xkp->kp", offset, normals), along_a, along_b, reach)[1] <= 0] = np.inf
    return np.asarray(squared)
