import numpy as np
import pytest
import shapes
from sunclad.core.rays.directions import dome_lines
from sunclad.core.rays.kernel import crossings
from sunclad.core.rays.obstacles import Obstacles
from sunclad.core.rays.plates import plates_steps
from sunclad.core.steps import finish


def plates_of(triangles):
    return finish(plates_steps(triangles, np.arange(len(triangles)), np.zeros(len(triangles))))


def nearest_by_kernel(triangles, points, directions, wanted, backwards=None):
    nearest = np.full(wanted.size, np.inf)
    for ray, _, distance in crossings(plates_of(triangles), np.float32(points.T), directions, wanted, backwards):
        np.minimum.at(nearest, ray, distance)
    return nearest.reshape(wanted.shape)


def nearest_by_solving(triangles, point, direction, grow):
    """Solve point + t * direction = corner + a * side + b * other side, for every triangle."""
    sides = triangles[:, 1:] - triangles[:, :1]
    matrices = np.stack([sides[:, 0], sides[:, 1], np.broadcast_to(-direction, sides[:, 0].shape)], axis=2)
    a, b, t = np.linalg.solve(matrices, (point - triangles[:, 0])[..., None])[..., 0].T
    return t[(a > -grow) & (b > -grow) & (a + b < 1 + grow) & (t > 0)].min(initial=np.inf)


@pytest.mark.parametrize("seed", range(6))
def test_rays_agree_with_solving_for_every_triangle(seed):
    rng = np.random.default_rng(seed)
    soup = rng.uniform(-20, 20, (80, 1, 3)) + rng.normal(size=(80, 3, 3)) * 10 ** rng.uniform(-1, 1.3, (80, 1, 1))
    boxes = [face for _ in range(6) for face in shapes.box(rng.uniform(1, 15, 3), rng.uniform(-20, 10, 3))]
    triangles = np.concatenate([soup, Obstacles.of(shapes.model_of(boxes)).triangles])
    points, directions = rng.uniform(-20, 20, (60, 3)), dome_lines(12)
    wanted = rng.random((12, 60)) < 0.8
    wanted[[0, 5, 11]], points[-1] = False, (-22, -22, -22)  # empty views, and a last ray that sets its view's bounds
    wanted[10, -1] = True
    backwards = rng.random((12, 60)) < 0.5 if seed % 2 else None

    nearest = nearest_by_kernel(triangles, points, directions, wanted, backwards)

    assert np.isinf(nearest[~wanted]).all() and np.isfinite(nearest).sum() > 50
    for line, point in zip(*np.nonzero(wanted), strict=True):
        direction = directions[line] * (-1.0 if seed % 2 and backwards[line, point] else 1.0)
        soonest, latest = (nearest_by_solving(triangles, points[point], direction, grow) for grow in (5e-3, -1e-5))
        assert soonest - 0.01 <= nearest[line, point] <= latest + 0.01


def test_no_ray_slips_between_the_triangles_of_a_closed_shell():
    turns, rings = np.meshgrid(np.linspace(0, 2 * np.pi, 41), np.linspace(0, np.pi, 21))
    grid = 30 * np.stack([np.sin(rings) * np.cos(turns), np.sin(rings) * np.sin(turns), np.cos(rings)], axis=2) + 300
    corners = [grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]]
    shell = np.concatenate([np.stack(corners[:3], 2), np.stack([*corners[2:], corners[0]], 2)]).reshape(-1, 3, 3)
    points = np.random.default_rng(0).uniform(285, 315, (20_000, 3))
    assert np.isfinite(nearest_by_kernel(shell, points, dome_lines(16), np.ones((16, 20_000), bool))).all()


def test_the_halves_of_a_rectangle_become_one_plate_and_slivers_none():
    triangles = np.concatenate([Obstacles.of(shapes.model_of(shapes.box())).triangles, np.ones((3, 3, 3))])
    plates = plates_of(triangles)
    assert len(set(plates.triangle)) == 6 and (plates.reach == 2).all()
