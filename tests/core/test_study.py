import re
from dataclasses import replace

import numpy as np
import pytest
from shapes import box, facades_of, model_of, wall
from sunclad.core import InputError, simulate
from sunclad.core.geometry.frames import turn
from sunclad.core.geometry.grid import choose_grid
from sunclad.core.geometry.model import joined_models
from sunclad.core.limits import MAX_TRIANGLES
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.site import site_at

WEATHER = clear_sky(site_at(40, 0))
NEIGHBOUR = box((6, 4, 9), at=(-2, -7, 0))


def study_of(model, **settings):
    return finish(analyse_steps(model, WEATHER, AnalysisSettings(**{"grid_m": 1, **settings})))


def notes_on(polygons, **settings):
    return " ".join(study_of(model_of(polygons), grid_m=1000, **settings).notes)


@pytest.fixture(scope="module")
def study():
    """A shaded box, then a copy of the left half of its south wall, and a face with no area."""
    return study_of(model_of([*box(), *wall(5, 6), np.zeros((3, 3))], context=NEIGHBOUR))


def test_a_face_is_the_mean_of_sensors_set_out_by_hand(study):
    x, z = np.meshgrid(np.arange(10) + 0.5, np.arange(6) + 0.5)
    points = np.stack([x.ravel(), np.full(60, -0.01), z.ravel()], axis=1)
    by_hand = simulate(points, np.tile([0, -1, 0], (60, 1)), study.obstacles.triangles, WEATHER).total_kwh_m2
    faces = study.face_mean(study.result.total_kwh_m2)
    assert faces[0] == pytest.approx(by_hand.mean(), rel=0.005)
    assert faces[6] == pytest.approx(by_hand[points[:, 0] < 5].mean(), rel=0.005)
    assert faces[6] < 0.95 * faces[0]
    assert study.face_area_m2[:8] == pytest.approx([60, 48, 60, 48, 80, 80, 0, 0])
    assert not faces[7:].any()


def test_hours_of_faces_and_facades_sum_to_their_totals(study):
    faces, facades, totals = np.array([6, 0, 7, 4, 0]), np.array([3, 1]), study.result.total_kwh_m2
    assert study.face_hourly_w_m2(faces).sum(axis=1) / 1000 == pytest.approx(study.face_mean(totals)[faces], rel=1e-3)
    by_facade = study.facade_hourly_w_m2(facades).sum(axis=1) / 1000
    assert by_facade == pytest.approx(study.facade_mean(totals)[facades], rel=1e-3)


def test_repairs_are_reported(study):
    assert 'Duplicate or overlapping surface on 1 face of "Building": counted once.' in study.notes
    assert 'No area on 1 face of "Building": left out.' in study.notes
    assert "Flipped normals on 5 faces" in notes_on([each[::-1] for each in box()])
    assert study_of(model_of(box())).notes == WEATHER.notes


def test_facades_are_named_by_the_compass_and_ranked_by_size():
    study = study_of(model_of(box() + wall(20, 9, at=(10.2, 0, 0)) + wall(3, 3, 135, 30, (30, 0, 9))), north_deg=90)
    assert study.facade_names == (
        *("East wall 2", "North wall", "West wall", "South wall", "Roof", "Interior"),
        *("East wall", "North-east roof"),
    )
    assert study.main_facades(3).tolist() == [6, 4, 0]


def test_turning_model_and_north_together_far_from_the_origin_changes_nothing():
    model = model_of(box(), context=NEIGHBOUR)
    moved = replace(model, vertices=turn(model.vertices, 37) + np.array([4.5e6, 6e6, 300]))
    here, there = study_of(model, grid_m=0.7), study_of(moved, grid_m=0.7, north_deg=37)
    assert there.facade_names == here.facade_names
    assert there.face_mean(there.result.total_kwh_m2) == pytest.approx(here.face_mean(here.result.total_kwh_m2), 2e-3)


@pytest.mark.parametrize("scale", [0.001, 100, 1000])
def test_a_wrong_unit_draws_a_warning(scale):
    assert "unlikely size" in notes_on([each * scale for each in box()])


def test_a_wrong_up_axis_draws_a_warning_but_a_lone_pitched_roof_does_not():
    on_its_side = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
    assert "on its side" in notes_on([turn(each, 25) @ on_its_side for each in box(at=(20, 20, 5))])
    slope = np.array([[0.8, 0, 0.6], [0, 1, 0], [-0.6, 0, 0.8]])
    assert "on its side" not in notes_on([each @ slope for each in box((6, 12, 0.3), at=(5, 5, 5))])


def test_a_buried_model_draws_a_warning():
    assert "below the ground" in notes_on(box(), ground_z=5)


def test_too_many_triangles_are_refused_at_the_first_step():
    model = replace(model_of(box()), triangles=np.broadcast_to([0, 1, 2], (MAX_TRIANGLES + 1, 3)))
    with pytest.raises(InputError, match="limit is 5,000,000"):
        next(analyse_steps(model, WEATHER, AnalysisSettings()))


def test_far_too_fine_a_grid_is_refused_at_the_first_step_naming_one_that_fits():
    polygons = box((300, 200, 100))
    with pytest.raises(InputError, match="limit is 2,000,000") as refusal:
        next(analyse_steps(model_of(polygons), WEATHER, AnalysisSettings(grid_m=0.05)))
    named = float(re.search(r"Use a grid of ([\d.]+) m", str(refusal.value))[1])
    assert 500_000 < choose_grid(facades_of(polygons), named).shape.prod(axis=1).sum() <= 2_000_000


def test_the_fingerprint_follows_shape_and_marks_but_not_order_or_names():
    a, b = model_of(box()), model_of(NEIGHBOUR, name="Other")
    model = joined_models([a, b])
    assert joined_models([b, replace(a, object_names=("New",))]).fingerprint() == model.fingerprint()
    changed = [
        model,
        model.turned(1, [0]),
        replace(model, vertices=model.vertices + 0.01),
        replace(model, triangles=model.triangles[:, ::-1]),
        replace(model, face_no_panels=np.arange(12) == 3),
        replace(model, face_no_panels=np.arange(12) == 4),
        replace(model, face_reflectance=np.full(12, 0.5)),
        replace(model, object_transmittance=np.array([[0, 0], [0, 0.5]])),
    ]
    assert len({each.fingerprint() for each in changed}) == len(changed)


def test_turning_moves_only_the_chosen_objects_clockwise():
    model = model_of(box(), context=NEIGHBOUR)
    turned = model.turned(90, [0])
    assert turned.face_normal[0] == pytest.approx([-1, 0, 0])
    assert turned.pivot([0]) == pytest.approx([5, 4, 0])
    assert np.array_equal(turned.vertices[24:], model.vertices[24:])


def test_the_covered_part_of_a_roof_is_left_out_of_its_figures():
    study = study_of(model_of(box((10, 8, 6)), context=box((12, 5, 0.5), (-1, 4, 5.9))), albedo=0, reflectance=0)
    roof = study.facade_names.index("Roof")
    assert study.facade_area_m2[roof] == pytest.approx(10 * 4)
    assert study.facade_mean(study.result.total_kwh_m2)[roof] == pytest.approx(WEATHER.ghi_kwh_m2, rel=0.03)
    assert study.facade_hourly_w_m2(np.array([roof])).sum() / 1000 == pytest.approx(WEATHER.ghi_kwh_m2, rel=0.03)
    assert any(note.startswith("40 m² of the walls and roofs is covered") for note in study.notes)
