"""Flipped normals, enclosed faces and modelled ground."""

import numpy as np
import pytest
import shapely
from shapes import box, random_outline, sheet, survey_of, wall
from sunclad.core.geometry.kinds import Kind


def facades_of(polygons, **more):
    return survey_of(polygons, grid_m=2, **more).facades


OUTWARD = [(0, -1, 0), (1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, 0, 1), (0, 0, -1)]


def flip(polygons):
    return [each[::-1] for each in polygons]


def test_the_floor_of_a_box_on_the_ground_is_enclosed_and_not_flipped():
    facades = facades_of(box())
    assert facades.interior.tolist() == [False] * 5 + [True]
    assert not facades.face_flipped.any()


def test_an_inside_out_box_is_turned_right():
    facades = facades_of(flip(box()))
    assert facades.face_flipped.all()
    assert facades.normal == pytest.approx(np.array(OUTWARD))


def test_a_wall_with_one_flipped_triangle_is_one_facade():
    south, *rest = box()
    facades = facades_of([south[[0, 1, 2]], south[[3, 2, 0]], *rest])
    assert np.flatnonzero(facades.face_flipped).tolist() == [1]
    assert facades.area_m2 == pytest.approx([60, 48, 60, 48, 80, 80])


def test_a_double_sided_box_counts_once():
    facades = facades_of(box() + flip(box()))
    assert facades.area_m2[facades.outside] == pytest.approx([60, 48, 60, 48, 80])


@pytest.mark.parametrize(
    "polygons",
    [wall(), wall(4, 3, tilt_deg=135, at=(0, -4, 2.5)), wall(azimuth_deg=0, at=(11, -3, 0))],
    ids=["wall", "leaning screen", "screen facing a building"],
)
def test_a_sheet_that_is_open_on_both_sides_keeps_its_normal(polygons):
    facades = facades_of(polygons, context=box(at=(0, 1, 0)))
    assert not facades.face_flipped.any()
    assert not facades.interior.any()


def test_a_canopy_is_analysed_on_top_unless_something_covers_it():
    canopy = wall(4, 3, tilt_deg=180, at=(0, 0, 2.5))
    assert facades_of(canopy, context=box(at=(0, 1, 0))).tilt_deg == pytest.approx([0], abs=1e-6)
    under_a_slab = facades_of(canopy, context=[*box(at=(0, 1, 0)), *box((4, 3, 0.2), (0, -3, 2.51))])
    assert under_a_slab.tilt_deg == pytest.approx([180])


def test_party_walls_are_enclosed_but_one_that_peeps_over_its_neighbour_is_not():
    assert survey_of(box(), context=box(at=(10, 0, 0))).envelope.face_kind[1] == Kind.INTERIOR
    facades = facades_of(box((10, 30, 20.3)), context=box((10, 30, 20), at=(10, 0, 0)))
    assert not facades.interior[1]
    assert not facades.face_flipped.any()


def test_window_openings_do_not_turn_a_floor_or_wall_over():
    front = sheet(shapely.box(0, 0, 10, 6) - shapely.box(1, 1, 9, 5))
    assert not facades_of(box()[1:] + front).face_flipped.any()


def test_the_inner_face_of_a_thin_pane_is_not_outdoors():
    survey = survey_of(box()[1:] + box((10, 0.006, 6)))
    assert not survey.facades.face_flipped[:10].any()
    assert survey.envelope.face_kind[7] == Kind.INTERIOR


def test_a_tree_around_a_wall_does_not_enclose_it():
    facades = facades_of(box((2, 2, 2)), context=box((6, 6, 6), at=(-2, -2, 0)), transmittance=0.3)
    assert facades.outside.sum() == 5


@pytest.mark.parametrize("tilt_deg", [0, 180])
def test_a_ground_plane_is_ground_whichever_way_it_faces(tilt_deg):
    plane = wall(200, 200, tilt_deg=tilt_deg, at=(-100, -100 if tilt_deg == 0 else 100, 0))
    facades = facades_of(box() + plane)
    assert facades.area_m2[facades.ground] == pytest.approx([40_000])
    assert facades.outside.sum() == 5


def test_ground_that_faces_down_above_a_basement_is_turned_up():
    facades = facades_of(box(at=(0, 0, -2)) + wall(30, 30, tilt_deg=180, at=(-10, 20, 0)))
    assert facades.tilt_deg[facades.ground] == pytest.approx([0])


def test_a_flipped_wall_that_rises_into_a_high_parapet_is_turned_right():
    facades = facades_of(flip(wall(10, 10)) + box()[1:])
    assert facades.normal[0] == pytest.approx([0, -1, 0])


def test_a_flipped_roof_deep_in_a_courtyard_is_turned_right():
    facades = facades_of(box()[:4] + flip(box()[4:5]), context=box((12, 10, 20), at=(-1, -1, 0))[:4])
    assert facades.face_flipped.tolist()[:5] == [False] * 4 + [True]


def test_a_hillside_and_a_site_slab_are_ground():
    for land in (wall(100, 100, tilt_deg=10, at=(-50, -50, -8.5)), box((60, 60, 1), at=(-30, -30, -1))):
        facades = facades_of(box() + land)
        assert facades.area_m2[facades.outside & (facades.tilt_deg < 135)] == pytest.approx([60, 48, 60, 48, 80])


def test_a_lone_plane_a_wide_roof_and_a_podium_are_not_ground():
    for tilt_deg in (0, 52, 60):
        assert not facades_of(sheet(random_outline(np.random.default_rng(1)), 33, tilt_deg)).ground.any()
    assert not facades_of(box() + wall(30, 30, tilt_deg=0, at=(-10, -10, 6.1))).ground.any()
    assert not facades_of(box((80, 80, 3)) + box((10, 10, 40), at=(30, 30, 3))).ground.any()
