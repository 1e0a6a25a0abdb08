"""What shows, wholly or in part."""

from dataclasses import replace

import numpy as np
import pytest
from buildings import flat, seen
from shapes import box, model_of, wall
from sunclad.core.envelope import skin
from sunclad.core.envelope.survey import survey_steps
from sunclad.core.geometry.frames import turn
from sunclad.core.geometry.kinds import Kind
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish


def furnished(rng, count=30):
    shell = [box((8, 0.3, 3)), box((8, 0.3, 3), (0, 5.7, 0)), box((0.3, 5.4, 3), (0, 0.3, 0))]
    shell += [box((0.3, 5.4, 3), (7.7, 0.3, 0)), box((8, 6, 0.2), (0, 0, 3))]
    things = [box(rng.uniform(0.02, 1, 3), rng.uniform((0.3, 0.3, 0), (6.6, 4.6, 1.9))) for _ in range(count)]
    return {"shell": [face for part in shell for face in part], "things": [face for thing in things for face in thing]}


@pytest.mark.parametrize("first", [12_000, 40], ids=["at once", "in batches"])
def test_rooms_and_furniture_get_no_cells_and_cast_no_shade(rng, monkeypatch, first):
    monkeypatch.setattr(skin, "_FIRST_TRIANGLES", first)
    monkeypatch.setattr(skin, "_BATCH_TRIANGLES", 100)
    found = seen(furnished(rng) | {"bell": box((0.03, 0.02, 0.03), (1, -0.02, 1))}, rng)
    indoors, envelope = found.part == "things", found.survey.envelope
    assert (envelope.face_kind[indoors] == Kind.INTERIOR).all()
    assert not envelope.triangle_shows[indoors[found.model.triangle_face]].any()
    assert found.area("shell") == pytest.approx(28 * 3.2 + 48, rel=0.002)
    assert found.area("bell") > 0.03 * 0.03


def test_a_sill_is_measured_on_the_part_that_shows(rng):
    length, depth, shows = rng.uniform((0.8, 0.25, 0.04), (3, 0.5, 0.15))
    room = box((length, 3, 1.5), (0, shows, 1)) + box((length, 3 + shows - depth, 1), (0, depth, 0))
    sill = box((length, depth, 1))
    found = seen({"sill": sill[4:5], "rest": sill[:4] + room}, rng, rng.choice([0.25, 0.5, 1]))
    assert found.area("sill") == pytest.approx(length * shows, abs=0.05 * length * depth)
    cells = found.survey.cells
    sensors = cells.points[np.unique(cells.piece_cell[(found.part == "sill")[cells.piece_face]])]
    assert (turn(sensors - found.shift, -found.angle)[:, 1] < shows).all()


def test_a_wall_is_measured_without_what_its_neighbour_covers(rng):
    width, height = rng.uniform((2, 2.3), (7, 5))
    found = seen({"house": box((10, 8, 6))[:5], "wing": box((width, 4, height), (1.3, -4, 0))}, rng)
    assert found.area("house", Kind.WALL) == pytest.approx(36 * 6 - width * height, abs=1.5)


def survey_of_room(**changes):
    model = model_of(box()[1:] + box()[:1] + flat((2, 2), (4, 4, 1)), objects=[0] * 5 + [1, 2])
    return finish(survey_steps(replace(model, **changes), AnalysisSettings(grid_m=1)))


def test_clear_glass_opens_the_room_but_leaves_it_indoors():
    assert 6 not in survey_of_room().cells.piece_face
    survey = survey_of_room(object_transmittance=np.array([[0, 0], [0.7, 0.7], [0, 0]]))
    assert 6 in survey.cells.piece_face
    assert survey.envelope.triangle_shows.all()
    assert survey.envelope.face_kind[6] == Kind.INTERIOR


@pytest.mark.parametrize("asked", [{"picked_by_face": True}, {"face_mark": np.array([0] * 6 + [Kind.OTHER])}])
def test_a_hidden_face_that_is_asked_for_gets_cells(asked):
    assert 6 in survey_of_room(**asked).cells.piece_face


def test_the_inside_of_a_shell_with_no_roof_is_interior_and_a_note_says_so(rng):
    found = seen({"walls": furnished(rng, 0)["shell"][:-6]}, rng)
    assert found.area("walls", Kind.WALL) == pytest.approx(28 * 3)
    assert any("open shell" in note for note in found.survey.notes)


def test_ceilings_under_the_sky_are_no_roof():
    walls = furnished(np.random.default_rng(0), 0)["shell"][:-6]
    model = model_of(walls + box((7.4, 5.4, 0.05), (0.3, 0.3, 2.5)) + box((1, 1, 0.3), (3, 3, 2.55)))
    hint = np.where(np.arange(36) // 6 == 4, Kind.INTERIOR, 0)
    survey = finish(survey_steps(replace(model, face_hint=hint), AnalysisSettings(grid_m=1)))
    assert (survey.envelope.face_kind[24:] == Kind.INTERIOR).all()
    assert survey.cells.area_m2[survey.envelope.takes_panels[survey.cells.facade]].sum() == pytest.approx(28 * 3)
    assert any("no roof" in note for note in survey.notes)


def test_a_pane_laid_just_off_a_wall_covers_it(rng):
    pane = wall(3, 2, at=(2, -rng.uniform(0.005, 0.05), 2))
    found = seen({"house": box(), "pane": pane}, rng)
    assert found.area("house", Kind.WALL) == pytest.approx(36 * 6 - 6, abs=0.5)


def test_a_roof_that_the_user_leaves_out_is_no_ceiling():
    survey = survey_of_room(face_mark=np.array([0, 0, 0, Kind.INTERIOR, 0, 0, 0]))
    assert survey.envelope.face_kind[3] == Kind.INTERIOR
    assert not any("no roof" in note for note in survey.notes)
