import re

import numpy as np
import pytest
import shapely
from shapes import box, facades_of, model_of, random_outline, sheet, survey_of, wall
from sunclad.core import InputError
from sunclad.core.geometry.cells import cells_steps
from sunclad.core.geometry.frames import turn
from sunclad.core.geometry.grid import choose_grid
from sunclad.core.limits import MAX_SENSORS
from sunclad.core.steps import finish


def cells_of(polygons, grid_m=None):
    facades = facades_of(polygons)
    return finish(cells_steps(model_of(polygons), facades, choose_grid(facades, grid_m)))


@pytest.mark.parametrize("seed", range(10))
def test_cells_are_the_grid_clipped_to_the_outline(seed):
    rng = np.random.default_rng(seed)
    shape = max(shapely.get_parts(random_outline(rng)), key=lambda part: part.area)
    grid_m = rng.uniform(0.4, 4)
    cells = cells_of(sheet(shape), grid_m)

    x0, y0, x1, y1 = shape.bounds
    xs, ys = (np.linspace(a, b, int(np.ceil((b - a) / grid_m - 0.01)) + 1) for a, b in ((x0, x1), (y0, y1)))
    clipped = shapely.intersection(shapely.box(xs[:-1], ys[:-1, None], xs[1:], ys[1:, None]).ravel(), shape)
    clipped = clipped[shapely.area(clipped) > 1e-12]
    assert cells.area_m2 == pytest.approx(shapely.area(clipped))
    assert shapely.distance(shapely.points(cells.points[:, ::2]), clipped).max() < 1e-6
    assert cells.points[:, 1] == pytest.approx(-0.01)

    rings = shapely.linearrings(
        cells.piece_corners[:, ::2], indices=np.repeat(np.arange(len(cells.piece_cell)), np.diff(cells.piece_start))
    )
    assert shapely.is_ccw(rings[cells.piece_area_m2 > 1e-9]).all()
    assert shapely.area(shapely.polygons(rings)) == pytest.approx(cells.piece_area_m2, abs=1e-9)
    assert np.bincount(cells.piece_face, cells.piece_area_m2) == pytest.approx(model_of(sheet(shape)).face_area_m2)


@pytest.mark.parametrize("seed", range(10))
def test_a_heap_of_boxes_has_the_area_of_its_union_in_each_plane(seed):
    rng = np.random.default_rng(seed)
    low, size = rng.integers(0, 5, (14, 3)), rng.integers(1, 5, (14, 3))
    degrees = rng.uniform(0, 360)
    polygons = [turn(each, degrees).astype(np.float32) for at, s in zip(low, size, strict=True) for each in box(s, at)]
    expected = 0
    for axis in range(3):
        rectangles = shapely.box(*np.delete(low, axis, 1).T, *np.delete(low + size, axis, 1).T)
        for planes in (low[:, axis], (low + size)[:, axis]):
            expected += sum(shapely.union_all(rectangles[planes == plane]).area for plane in set(planes))
    assert cells_of(polygons, 0.7).area_m2.sum() == pytest.approx(expected, rel=1e-4)


def test_the_sensor_of_a_cell_around_a_hole_is_on_the_wall():
    frame = shapely.box(0, 0, 2, 2) - shapely.box(0.2, 0.2, 1.8, 1.8)
    ((x, _, z),) = cells_of(sheet(frame), 2).points
    assert frame.contains(shapely.Point(x, z))


def test_sensors_follow_a_warped_wall():
    (corners,) = wall()
    corners[2, 1] += 0.04
    x, y, z = cells_of([corners], 0.5).points.T
    assert y == pytest.approx(0.04 * np.minimum(x / 12, z / 9) - 0.01, abs=5e-4)


@pytest.mark.parametrize("degrees", [17, 90, 211.3])
def test_the_grid_turns_and_moves_with_the_model(degrees):
    polygons = box() + sheet(random_outline(np.random.default_rng(1)), tilt_deg=0, at=(0, 0, 9))
    far = np.array([4.5e6, 6e6, 0])
    moved = cells_of([turn(each, degrees) + far for each in polygons], 0.7)
    assert turn(moved.points - far, -degrees) == pytest.approx(cells_of(polygons, 0.7).points, abs=1e-4)


@pytest.mark.parametrize(("size", "grid_m"), [((2, 2, 2), 0.05), ((20, 20, 20), 0.25), ((200, 200, 200), 2.5)])
def test_the_default_grid_suits_the_size_of_the_model(size, grid_m):
    assert choose_grid(facades_of(box(size)), None).size_m == grid_m


def test_floors_inside_and_ground_outside_do_not_coarsen_the_default_grid():
    alone = survey_of(box((20, 20, 20)), None).cells
    floors = [each for z in range(1, 20) for each in wall(20, 20, tilt_deg=0, at=(0, 0, z))]
    full = survey_of(box((20, 20, 20)) + floors + wall(1000, 1000, tilt_deg=0, at=(-500, -500, 0)), None).cells
    assert full.grid_m == alone.grid_m
    assert len(full) < len(alone) + 12_000


def test_too_fine_a_grid_is_refused_naming_one_that_fits():
    facades = facades_of(box((100, 100, 100)))
    with pytest.raises(InputError, match="limit is 2,000,000") as refusal:
        choose_grid(facades, 0.01)
    named = float(re.search(r"Use a grid of ([\d.]+) m", str(refusal.value))[1])
    assert MAX_SENSORS / 2 < choose_grid(facades, named).shape.prod(axis=1).sum() <= MAX_SENSORS
