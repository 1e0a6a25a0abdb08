import numpy as np
import pytest
from sunclad.core.geometry.frames import unit
from sunclad.core.rays.clusters import Clusters, sensors_steps
from sunclad.core.rays.directions import dome_lines
from sunclad.core.rays.fan import facing_masks, fan_of, fan_order
from sunclad.core.rays.plates import plates_steps
from sunclad.core.rays.sweep import sweep_steps
from sunclad.core.rays.tree import tree_steps
from sunclad.core.steps import finish


def blocked_by_brute_force(points, directions, triangles):
    """A ray meets a triangle if it is a positive mix of the vectors to its corners."""
    mixes = np.linalg.inv((triangles - points[:, None, None]).transpose(0, 1, 3, 2)) @ directions.T
    return (mixes > 0).all(2).any(1)


@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_blocks_what_rays_would_and_leaves_the_rest_in_doubt(seed):
    rng, directions = np.random.default_rng(seed), dome_lines(600)
    directions = directions[fan_order(directions, np.zeros(600, int))]
    sizes = rng.choice([0.1, 1, 6], (150, 1, 1), p=(0.5, 0.4, 0.1))
    triangles = rng.normal(0, 8, (150, 1, 3)) + sizes * rng.normal(size=(150, 3, 3))
    points, normals = rng.normal(0, 3, (60, 3)), unit(rng.normal(size=(60, 3)))
    points[:40, 1], normals[:40] = 0, (0, -1, 0)
    sensors = finish(sensors_steps(points.T.astype(np.float32), normals.T.astype(np.float32)))
    assert set(sensors.members.ravel()) == set(range(60))

    tree = finish(tree_steps(finish(plates_steps(triangles, np.arange(150), np.zeros(150)))))
    free = facing_masks(normals, directions)[sensors.members].transpose(0, 2, 1, 3).copy()
    clusters = Clusters.of(sensors.points, sensors.normals, sensors.members)
    doubtful = free & finish(sweep_steps(fan_of(directions, 220), tree, clusters, free))
    free, doubtful = (
        np.unpackbits(masks.transpose(0, 2, 1, 3).copy().view(np.uint8)).reshape(*sensors.members.shape, -1)[..., :600]
        for masks in (free, doubtful)
    )
    expected = (normals @ directions.T > 0) & ~blocked_by_brute_force(points, directions, triangles)
    assert 0.1 < expected.mean() < 0.45 and doubtful.mean() < 0.1
    assert ((free != expected[sensors.members]) & (doubtful == 0)).mean() < 0.005
