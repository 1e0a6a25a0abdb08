"""Kinds, buildings, smooth surfaces and names, from shape alone and with the user's marks."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from buildings import extruded, flat, house, seen
from designs import study_of
from shapes import box, model_of, sheet
from sunclad.core.envelope.names import facade_names
from sunclad.core.envelope.survey import survey_steps
from sunclad.core.geometry.groups import sums
from sunclad.core.geometry.kinds import Kind
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish


def areas_by_name(found):
    survey, areas = found.survey, {}
    area = sums(survey.cells.facade, survey.cells.area_m2, len(survey.facades))
    for name, each in zip(facade_names(survey.facades, survey.envelope, area), area, strict=True):
        areas[name] = areas.get(name, 0) + each
    return areas


def surfaces(found, part):
    facade = found.survey.facades.face_facade[found.part == part]
    return set(found.survey.envelope.facade_surface[facade[facade >= 0]])


def test_the_underside_of_a_roof_is_no_wall(rng):
    width, length, eaves, pitch = rng.uniform((3, 4, 2.5, 40), (8, 9, 3.5, 60))
    areas = areas_by_name(seen(house(width, length, eaves, pitch, 0.3), rng))
    assert areas["South wall"] == pytest.approx(length * eaves, rel=0.02)
    assert "Underside" in areas


def test_a_pane_in_a_reveal_is_an_opening_and_a_loggia_is_not(rng):
    parts, holes = {}, {"pane": (1, 1, 3, 2.5), "door": (4, 0, 5, 2.1), "loggia": (6, 3, 9, 5.5)}
    for (name, (x0, z0, x1, z1)), depth in zip(holes.items(), (rng.uniform(0.05, 0.4), 0.2, 1.5), strict=True):
        inner = [face[::-1] for face in box((x1 - x0, depth, z1 - z0), (x0, 0, z0))]
        parts |= {name: inner[2:3], f"{name} reveal": [inner[1], *inner[3:]]}
    front = shapely.box(0, 0, 10, 6) - shapely.union_all([shapely.box(*hole) for hole in holes.values()])
    found = seen(parts | {"house": sheet(front) + box()[1:]}, rng)
    assert [found.area(name, Kind.OPENING) for name in holes] == pytest.approx([3, 2.1, 0], rel=0.05)
    assert found.area("house", Kind.OPENING) == found.area("loggia reveal", Kind.ROOF) == 0


def test_balconies_cars_lamp_posts_and_garden_walls_take_no_panels(rng):
    parts = {
        "house": box(),
        "balcony": box((4, 1.6, 0.2), (2, -1.6, 2.8)) + box((4, 0.08, 1.1), (2, -1.6, 3)),
        "car": box((4.4, 1.8, 1.5), (0, -9, 0)),
        "lamp": box((0.2, 0.2, 6), (8, -7, 0)),
        "garden wall": box((12, 0.25, 1.9), (10, 3, 0)),
        "neighbour": box(at=(22, 0, 0)),
    }
    found = seen(parts, rng)
    assert [name for name in parts if found.area(name, Kind.ROOF, Kind.WALL) > 0.6] == ["house", "neighbour"]
    assert len(found.survey.envelope.building_names) == 2


def ring(radius, sides, height, start_deg=0, end_deg=360):
    angles = np.radians(np.linspace(start_deg, end_deg, sides + 1))
    foot = np.round(np.column_stack([radius * np.cos(angles), radius * np.sin(angles), 0 * angles]), 9)
    top = foot + np.array([0, 0, height])
    return [np.array([foot[i], foot[i + 1], top[i + 1], top[i]]) for i in range(sides)], [top[:-1]]


def test_a_round_tower_is_one_surface_listed_by_the_compass(rng):
    walls, roof = ring(rng.uniform(3, 9), rng.choice([32, 48, 96]), 12)
    found = seen({"walls": walls, "roof": roof}, rng, 2)
    assert surfaces(found, "walls") == {0}
    assert surfaces(found, "roof") == {-1}
    assert len(areas_by_name(found)) == 8 + 1


@pytest.mark.parametrize("profile", ["tiles", "ribs"])
def test_a_tiled_or_corrugated_roof_is_one_roof_on_each_side(rng, profile):
    pitch, step, depth = np.radians(rng.uniform(15, 45)), rng.uniform(0.2, 0.4), rng.uniform(0.02, 0.05)
    shares, lifts = ((0, 1), (1, 0)) if profile == "tiles" else ((0, 0.3, 0.5, 0.8), (0, 0, 1, 1))
    along = np.array([step * (row + share) for row in range(14) for share in shares])
    lift, run = depth * np.tile(lifts, 14), along.max()
    if profile == "tiles":
        lines = [
            [(x, s * np.cos(pitch), 3 + s * np.sin(pitch) + z) for x in (0, 6)]
            for s, z in zip(along, lift, strict=True)
        ]
    else:
        lines = [
            [(s, y * np.cos(pitch), 3 + y * np.sin(pitch) + z) for y in (run, 0)]
            for s, z in zip(along, lift, strict=True)
        ]
    south = [np.array([*a, *b[::-1]]) for a, b in pairwise(lines)]
    half = run * np.cos(pitch)
    north = [face[::-1] * (1, -1, 1) + (0, 2 * half, 0) for face in south]
    walls = extruded(
        [(0, 0), (2 * half, 0), (2 * half, 2.99), (half, 2.99 + run * np.sin(pitch)), (0, 2.99)], 0, lines[-1][1][0]
    )
    found = seen({"south": south, "north": north, "walls": walls}, rng)
    areas = areas_by_name(found)
    for side in ("south", "north"):
        assert areas[f"{side.title()} roof"] == pytest.approx(found.area(side), rel=0.1)


@pytest.mark.parametrize("pitch", [5, 12, 30])
def test_the_two_sides_of_a_roof_are_no_curve(pitch):
    assert surfaces(seen(house(8, 12, 3, pitch, 0.3), grid_m=3), "roof") == {-1}


def test_buildings_lend_their_names_and_the_plain_names_still_answer():
    study = study_of(box() + box((6, 4, 3), (20, 0, 0)), objects=[0] * 6 + [1] * 6, grid_m=2)
    assert study.envelope.building_names == ("Building", "Building 2")
    spelt = dict(reversed(study.facade_spellings))
    assert (spelt["South wall"], spelt["South wall 2"]) == (
        spelt["Building: south wall"],
        spelt["Building 2: south wall"],
    )
    assert study.facade_area_m2[spelt["Building 2: roof"]] == pytest.approx(24)


@pytest.mark.parametrize(("face", "kind"), [(0, Kind.OTHER), (4, Kind.GROUND), (4, Kind.OPENING), (6, Kind.ROOF)])
def test_a_mark_wins_and_parts_its_face_from_the_rest(face, kind):
    model = model_of(box() + flat((10, 5), (0, -5, 0)) + flat((10, 5), (0, -10, 0)))
    marks = np.where(np.arange(8) == face, kind, 0)
    survey = finish(survey_steps(replace(model, face_mark=marks), AnalysisSettings(grid_m=2)))
    assert survey.envelope.face_kind[face] == survey.envelope.facade_kind[survey.facades.face_facade[face]] == kind
    assert survey.envelope.face_kind[[2, 7]].tolist() == [Kind.WALL, Kind.GROUND]


def test_a_study_stored_without_an_envelope_still_knows_its_balcony():
    study = study_of(box() + box((4, 1.6, 0.2), (2, -1.6, 2.8)) + box((4, 0.08, 1.1), (2, -1.6, 3)), grid_m=2)
    kinds = replace(study, found_envelope=None).envelope.face_kind
    assert kinds[[0, 4, 10]].tolist() == [Kind.WALL, Kind.ROOF, Kind.OTHER]
