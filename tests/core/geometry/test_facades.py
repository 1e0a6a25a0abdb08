"""Facades and their outlines, with shapely as the judge."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapes import box, facades_of, model_of, placed, random_outline, sheet, survey_of, triangulated, wall
from sunclad.core import InputError
from sunclad.core.geometry.frames import turn


def in_plane(facades, facade, flat, where):
    """A facade's plane coordinates as those of the outline it was `placed` from."""
    origin, across, up = placed([(0, 0), (1, 0), (0, 1)], **where)
    return (facades.to_world(facade, flat) - origin) @ np.stack([across - origin, up - origin], axis=1)


def assert_is(facades, shape, where, tolerance_m=1e-6):
    parts = sorted(shapely.get_parts(shape), key=lambda part: part.area)
    assert len(facades) == len(parts)
    for facade, part in zip(np.argsort(facades.area_m2), parts, strict=True):
        slack = part.length * tolerance_m
        triangles = shapely.polygons(
            in_plane(facades, facade, facades.triangles_2d[slice(*facades.triangle_start[facade : facade + 2])], where)
        )
        assert facades.area_m2[facade] == pytest.approx(part.area, abs=slack)
        assert shapely.union_all(triangles, grid_size=1e-8).symmetric_difference(part).area < slack
        edges = in_plane(facades, facade, facades.outline(facade), where)
        assert shapely.length(shapely.linestrings(edges)).sum() == pytest.approx(part.length, abs=0.02 + slack)
        assert shapely.distance(shapely.points(edges.mean(axis=1)), part.boundary).max() < 3 * tolerance_m
        # With the facade to the left of every edge, the shoelace formula gives its area.
        shoelace = (edges[:, 0, 0] * edges[:, 1, 1] - edges[:, 0, 1] * edges[:, 1, 0]).sum() / 2
        assert shoelace == pytest.approx(part.area, rel=0.005)


def anywhere(rng):
    return {"azimuth_deg": rng.uniform(0, 360), "tilt_deg": rng.choice([0, 30, 90]), "at": rng.uniform(-50, 50, 3)}


def cut_up(shape, rng):
    """The shape in strips that are triangulated apart, which leaves T-junctions along every cut."""
    cuts = [-99, *np.sort(rng.uniform(0, 12, 3)), 99]
    strips = [shape & shapely.box(a, -99, b, 99) for a, b in pairwise(cuts)]
    return [each for strip in strips for each in triangulated(shapely.segmentize(strip, rng.uniform(1, 5)))]


@pytest.mark.parametrize("seed", range(12))
def test_concave_outlines_with_holes_merge_across_t_junctions(seed):
    rng = np.random.default_rng(seed)
    shape, where = random_outline(rng), anywhere(rng)
    assert_is(facades_of([placed(each, **where) for each in cut_up(shape, rng)]), shape, where)


@pytest.mark.parametrize("seed", range(12))
def test_overlapping_sheets_count_once(seed):
    rng = np.random.default_rng(100 + seed)
    first, second, where = random_outline(rng), random_outline(rng), anywhere(rng)
    polygons = sheet(first, **where) + sheet(second, **where) + [placed(each, **where) for each in cut_up(first, rng)]
    assert_is(facades_of(polygons), first | second, where, 1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_seams_that_miss_by_a_fraction_of_a_millimetre_close(seed):
    rng = np.random.default_rng(200 + seed)
    shape, where = random_outline(rng), anywhere(rng)
    polygons = [each + rng.uniform(-2e-4, 2e-4, (3, 3)) for each in sheet(shape, **where)]
    assert_is(facades_of(polygons), shape, where, 1e-3)


def test_a_box_has_its_azimuths_with_north_applied():
    facades = facades_of(box(), north_deg=30)
    assert facades.azimuth_deg[:4] == pytest.approx([150, 60, 330, 240])
    assert facades.tilt_deg == pytest.approx([90, 90, 90, 90, 0, 180])
    assert np.cross(facades.across, facades.up) == pytest.approx(facades.normal)
    assert facades.up[:4] == pytest.approx(np.tile([0, 0, 1], (4, 1)))


@pytest.mark.parametrize("at", [(12.05, 0, 0), (12, 0, 9), (12, 0.05, 0)], ids=["gap", "corner", "step"])
def test_walls_that_share_no_edge_stay_apart(at):
    assert len(facades_of(wall() + wall(at=at))) == 2


@pytest.mark.parametrize("sides", [24, 360, 5000])
def test_a_round_tower_does_not_chain_into_bent_facades(sides):
    angles = np.arange(sides + 1) % sides * 2 * np.pi / sides
    ring = np.stack([20 * np.cos(angles), 20 * np.sin(angles), 0 * angles], axis=1)
    rise = np.array([0, 0, 30])
    polygons = [[a, b, b + rise, a + rise] for a, b in pairwise(ring)]
    facades, model = facades_of(polygons), model_of(polygons)
    assert facades.area_m2.sum() == pytest.approx(model.face_area_m2.sum(), rel=5e-4)
    assert np.einsum("fx,fx->f", facades.normal[facades.face_facade], model.face_normal).min() > np.cos(np.radians(2.1))
    assert np.abs(facades.triangle_heights).max() < 0.025


def test_a_slightly_warped_wall_is_one_facade_and_a_twisted_one_is_two():
    for warp_m, count in ((0.04, 1), (1.5, 2)):
        (corners,) = wall()
        corners[2, 1] += warp_m
        assert len(facades_of([corners])) == count


def test_faces_with_no_area_belong_to_no_facade():
    line, point = [(0, 0, 0), (1, 0, 0), (2, 0, 0)], [(1, 1, 1)] * 3
    assert facades_of([*wall(), line, point]).face_facade.tolist() == [0, -1, -1]
    with pytest.raises(InputError, match="no faces with an area"):
        survey_of([line, point], context=wall())


def test_a_window_drawn_on_a_wall_keeps_its_place():
    facades = facades_of(wall() + wall(2, 1, at=(3, 0, 4)), no_panels=[1])
    window = shapely.polygons(facades.triangles_2d[facades.triangle_ids >= 2])
    assert facades.area_m2 == pytest.approx([108])
    assert shapely.area(window).sum() == pytest.approx(2)
    assert len(facades.outline(0)) >= 4


@pytest.mark.parametrize("degrees", [0, 17, 45, 123.4])
def test_a_flat_roof_runs_along_its_walls_and_not_its_one_long_bevel(degrees):
    outline = shapely.Polygon([(0, 0), (10, 0), (10, 1), (1, 10), (0, 10)])
    facades = facades_of([turn(each, degrees) for each in sheet(outline, tilt_deg=0)])
    assert np.abs(turn(facades.across[0], -degrees)).max() == pytest.approx(1)
