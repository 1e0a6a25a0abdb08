"""Ground against roofs, in any size and turned any way."""

import numpy as np
import pytest
from buildings import extruded, flat, house, land, seen
from shapes import box
from sunclad.core.geometry.kinds import Kind


def test_a_roof_with_long_eaves_is_no_ground(rng):
    width, length, pitch, overhang = rng.uniform((5, 6, 8, 0.4), (12, 18, 45, 1.4))
    parts = house(width, length, rng.uniform(2.4, 3), pitch, overhang)
    found = seen(parts | {"chimney": box((0.6, 0.6, 4 + width / 2), (2, 0.5, 0.5))}, rng)
    slopes = (width + 2 * overhang) * (length + 2 * overhang) / np.cos(np.radians(pitch))
    assert found.area("roof", Kind.ROOF) == pytest.approx(slopes, abs=1.5)
    assert Kind.GROUND not in found.survey.envelope.face_kind


def test_roads_pavements_and_water_at_several_levels_are_ground(rng):
    level, length = rng.uniform((0.2, 6), (2.5, 40))
    found = seen(
        {
            "houses": box((5, 5, 3), (0, -5, level + 0.15)) + box((4, 4, 2.5), (1, 16, level + 0.15)),
            "street": flat((length, 2), (0, 0, level + 0.15)) + flat((length, 5), (0, 2, level)),
            "canal": flat((length, 3), (0, 7, 0)),
            "lane": flat((length, 3), (0, 11, level)),
        },
        rng,
    )
    assert [found.takes_panels(part) for part in ("street", "canal", "lane")] == [False] * 3
    assert found.area("houses", Kind.ROOF) == pytest.approx(25 + 16)


def test_a_patio_puts_the_ground_above_the_foundation(rng):
    depth, side, patio = rng.uniform((0.6, 4, 2), (3, 12, 6))
    parts = {"hut": box((side, side, 2.8)), "footing": box((side, side, depth), (0, 0, -depth))}
    found = seen(parts | {"patio": box((patio, 3, 0.15), (side, 0.5, -0.13))}, rng)
    assert found.survey.envelope.terrain.level_m == 0
    assert found.area("footing") < 0.01
    assert not found.takes_panels("patio")
    assert any("foundations below it" in note for note in found.survey.notes)


def test_heights_follow_a_hillside_and_what_is_dug_in_is_left_out(rng):
    slope = rng.uniform(0.1, 0.4)
    found = seen({"hill": land(lambda x, y: slope * y), "house": box((10, 10, 12), (0, -5, -6))}, rng, 0.7)
    assert found.area("hill", Kind.GROUND) == pytest.approx(6300 * np.hypot(1, slope), rel=0.01)
    assert found.area("house", Kind.WALL) == pytest.approx(4 * 10 * 6, rel=0.02)
    assert found.height((5, -6, 3), (5, 6, 3)) == pytest.approx([3 + 6 * slope, 3 - 6 * slope], abs=1e-3)


def test_a_roof_that_meets_the_hill_behind_it_stays_a_roof(rng):
    found = seen({"hill": land(lambda x, y: 0.4 * y), "house": box((10, 10, 6), (0, -5, -3.9))}, rng, 2)
    assert found.area("house", Kind.ROOF) == pytest.approx(100, rel=0.05)


def test_a_block_of_rolling_terrain_with_deep_sides_is_ground(rng):
    top = land(lambda x, y: 6 + np.sin(x / 9) * np.cos(y / 7), reach=20)
    edges = [(a, b) for face in top for a, b in zip(face, np.roll(face, -1, axis=0), strict=True)]
    rim = [(a, b) for a, b in edges if ((np.abs(a[:2]) == 20) & (a[:2] == b[:2])).any()]
    sides = [np.array([b, a, a * (1, 1, 0), b * (1, 1, 0)]) for a, b in rim]
    found = seen({"site": top + sides, "house": box((8, 8, 8), (-4, -4, 4))}, rng, 2)
    assert not found.takes_panels("site")
    assert found.area("house", Kind.ROOF) == pytest.approx(64)


@pytest.mark.parametrize("lawn", [[], flat((60, 60), (-20, -20, 0))], ids=["no ground", "lawn"])
def test_carports_canopies_and_low_wings_stay_roofs(rng, lawn):
    height = rng.uniform(2.2, 3.2)
    parts = {
        "house": box((10, 8, 9)),
        "carport": box((6, 3, 0.15), (14, 0, height)),
        "posts": [face for x in (14, 19.9) for y in (0, 2.9) for face in box((0.1, 0.1, height), (x, y, 0))],
        "canopy": flat((4, 2), (3, -2, height)),
        "wing": box((4, 8, height), (-4, 0, 0)),
        "lawn": lawn,
    }
    found = seen(parts, rng, 2)
    assert [found.area(part, Kind.ROOF) for part in ("carport", "canopy", "wing")] == pytest.approx([18, 8, 32])
    assert not found.takes_panels("lawn")


@pytest.mark.parametrize(("level", "kind"), [(0.3, Kind.GROUND), (3.5, Kind.ROOF)])
def test_a_courtyard_is_ground_or_roof_by_its_level(rng, level, kind):
    ring = [box((20, 5, 9)), box((20, 5, 9), (0, 15, 0)), box((5, 10, 9), (0, 5, 0)), box((5, 10, 9), (15, 5, 0))]
    found = seen({"block": [face for wing in ring for face in wing], "court": flat((10, 10), (5, 5, level))}, rng, 2)
    assert found.area("court", kind) == pytest.approx(100)


def test_steps_up_to_a_roof_terrace_do_not_make_it_ground(rng):
    steps = [face for i in range(14) for face in box((0.3, 1.2, 0.2 * (i + 1)), (0.3 * i - 4.2, 0, 0))]
    found = seen({"house": box((8, 8, 3)), "steps": steps, "lawn": flat((40, 40), (-15, -15, 0))}, rng)
    assert found.area("house", Kind.ROOF) == pytest.approx(64)
    assert found.area("steps", Kind.ROOF) == 0


def test_a_tent_of_a_roof_beside_a_higher_house_is_no_hill(rng):
    found = seen({"tent": extruded([(0, 0), (8, 0), (4, 3.5)], 0, 20), "house": box((8, 8, 9), (0, 12, 0))}, rng, 2)
    assert found.area("tent", Kind.ROOF) == pytest.approx(40 * np.hypot(4, 3.5), rel=0.01)


def test_buildings_that_hover_at_different_levels_draw_a_note():
    notes = seen({"houses": box() + box(at=(30, 0, 5))}, grid_m=3).survey.notes
    assert any("No ground is modelled" in note and "set the ground level" in note for note in notes)


@pytest.mark.parametrize("height", [0.5, 1, 1.3])
def test_a_low_hall_alone_has_a_roof(height):
    assert seen({"hall": box((40, 9, height))}, grid_m=3).area("hall", Kind.ROOF) == pytest.approx(360)


def test_a_round_tree_is_no_building(rng):
    around, down = np.meshgrid(np.linspace(0, 2 * np.pi, 9), np.linspace(0.1, 3.04, 7))
    grid = 3 * np.stack([np.sin(down) * np.cos(around), np.sin(down) * np.sin(around), np.cos(down) + 2], axis=-1)
    crown = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 3)
    found = seen({"house": box(at=(10, 0, 0)), "tree": [*crown, *box((0.3, 0.3, 3.2))]}, rng, 2)
    assert not found.takes_panels("tree")


def test_land_selected_without_a_wall_is_analysed_with_a_note():
    found = seen({"land": land(lambda x, y: np.sin(x / 9), reach=10)}, grid_m=3)
    assert found.takes_panels("land")
    assert any("No wall is selected" in note for note in found.survey.notes)
