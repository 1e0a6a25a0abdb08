from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from designs import corners_of, design_of, study_of
from shapes import box, sheet, wall
from sunclad.core.envelope.terrain import Terrain
from sunclad.core.errors import InputError
from sunclad.core.pv.demand import from_flats
from sunclad.core.pv.design import rate_steps
from sunclad.core.pv.modules import DEFAULT_MODULE, find_module
from sunclad.core.steps import finish

GLASS = find_module("Facade glass 120W")
LAYOUTS = ["densest", "tidy"]


@pytest.fixture(scope="module")
def house():
    return study_of(box((9, 7, 6)), grid_m=1.5)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_panels_go_only_on_roofs_or_only_on_walls(house, layout):
    assert set(design_of(house, layout=layout, on="roofs").panels.tilt_deg) == {0}
    assert set(design_of(house, layout=layout, on="walls").panels.tilt_deg) == {90}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_panels_go_only_on_the_named_material(layout):
    study = study_of(wall(6, 7) + wall(6, 7, at=(6, 0, 0)) + wall(6, 7, 90, at=(12, 0, 0)), grid_m=2)
    model = replace(study.model, face_material=np.array([0, 1, 0]), material_names=("Brick", "Render"))
    study = replace(study, model=model)
    x = corners_of(design_of(study, layout=layout, on_material=" render").panels)[..., 0]
    assert 6.1 - 1e-5 < x.min() < 7 < 11 < x.max() < 12
    with pytest.raises(InputError, match=r"no material named 'Zinc'.*Brick, Render"):
        design_of(study, layout=layout, on_material="Zinc")


def test_walls_take_their_own_module_also_when_recomputed(house):
    design = design_of(house, wall_module=GLASS)
    panels, on_wall = design.panels, design.panels.tilt_deg > 45
    np.testing.assert_allclose(panels.area_m2, np.where(on_wall, GLASS.area_m2, DEFAULT_MODULE.area_m2))
    assert design.capacity_kwp == pytest.approx(0.12 * on_wall.sum() + 0.43 * (~on_wall).sum())
    edges = panels.across * panels.width_m[:, None], panels.up * panels.height_m[:, None]
    again = finish(rate_steps(house, panels.centre, *edges, design.settings))
    assert (again.capacity_kwp, again.energy_kwh) == pytest.approx((design.capacity_kwp, design.energy_kwh))


def test_sizing_counts_each_module_at_its_own_power(house):
    bought = design_of(house, wall_module=GLASS, budget=14_000, cost_per_kwp=1000)
    assert len(bought.panels.modules) == 2
    assert 14_000 - 430 < bought.cost <= 14_000
    moment = {"sizing": "moment", "moment_month": 3, "moment_day": 21}
    sized = design_of(house, from_flats(3, [90]), wall_module=GLASS, **moment)
    assert len(sized.panels.modules) == 2
    assert 0 <= sized.capacity_kwp - 3 * 1.413 < 0.43


@pytest.mark.parametrize(
    ("layout", "given", "least"), [("densest", None, 0.1), ("densest", 3, 3), ("tidy", None, 2.5), ("tidy", 0, 0.1)]
)
def test_wall_panels_start_at_the_minimum_height(layout, given, least):
    study = study_of(wall(5, least + 3 * 1.742 + 0.081), grid_m=2)
    panels = design_of(study, layout=layout, min_height_m=given, orientation="portrait").panels
    assert len(panels) == 12
    assert corners_of(panels)[..., 2].min() == pytest.approx(least, abs=2e-3)


def test_the_minimum_height_follows_sloping_ground():
    study = study_of(wall(20, 10), grid_m=2)
    slope = np.array([(-5, -9, -1), (25, -9, 5), (25, 9, 5), (-5, 9, -1)], float)[[[0, 1, 2], [0, 2, 3]]]
    study = replace(study, found_envelope=replace(study.envelope, terrain=Terrain(-1, slope)))
    x, _, z = corners_of(design_of(study, min_height_m=2).panels).reshape(-1, 3).T
    assert 2 - 1e-4 < (z - x / 5).min() < 2.3
    assert z.min() < 3.5


@pytest.mark.parametrize(
    ("layout", "tilt", "given", "free"), [("densest", 0, 1.5, 1.5), ("tidy", 0, None, 1), ("tidy", 30, None, 0.4)]
)
def test_a_roof_keeps_its_setback_and_no_more(layout, tilt, given, free):
    for spare, columns in ((0.001, 5), (-0.01, 4)):
        study = study_of(wall(5 * 1.154 - 0.02 + 2 * free + spare, 2 + 2 * free, 180, tilt, (0, 0, 4)), ground_z=0)
        assert design_of(study, layout=layout, roof_setback_m=given, orientation="portrait").panel_count == columns


def test_the_setback_holds_at_a_courtyard_but_not_at_a_skylight():
    skylight, courtyard = shapely.box(4, 5, 5, 6), shapely.box(12, 4, 18, 9)
    study = study_of(sheet(shapely.box(0, 0, 24, 13) - skylight - courtyard, 180, 0, (0, 0, 4)), ground_z=0, grid_m=2)
    panels = shapely.polygons(corners_of(design_of(study, roof_setback_m=1.5).panels)[..., :2])
    assert 0.1 - 1e-5 < shapely.distance(skylight, panels).min() < 1
    assert shapely.distance(courtyard, panels).min() > 1.5 - 1e-5


@pytest.mark.parametrize("layout", LAYOUTS)
def test_paths_part_a_flat_roof_into_fields(layout):
    study = study_of(wall(29, 19, 180, 0, (0, 0, 4)), ground_z=0, grid_m=3)
    panels = design_of(study, layout=layout, path_every_m=9, path_width_m=1.5).panels
    fields = shapely.get_parts(
        shapely.union_all(shapely.polygons(corners_of(panels)[..., :2])).buffer(0.05).buffer(-0.05)
    )
    bounds = shapely.bounds(fields)
    assert len(fields) == 3 * 2
    assert (bounds[:, 2:] - bounds[:, :2]).max() <= 9
    assert np.sort(shapely.distance(fields[:, None], fields))[:, 1].min() > 1.5 - 1e-3


@pytest.mark.parametrize(
    ("falls_to", "mounting"), [(0, "racks"), (180, "racks"), (90, "east_west"), (270, "east_west")]
)
def test_racks_on_a_sloping_roof_shade_each_other_only_under_the_limit(falls_to, mounting):
    study = study_of(wall(4, 18, falls_to, 6, (0, 0, 5)), ground_z=0, grid_m=2)
    panels = design_of(study, roof_mounting=mounting, rack_shading_limit_deg=17, orientation="landscape").panels
    axis = 1 if mounting == "racks" else 0
    section = np.unique(np.round(corners_of(panels)[:, [0, 3]][..., [axis, 2]], 5), axis=0)
    # From each lower edge, towards the sun that it faces, the highest of the upper edges.
    run, rise = np.moveaxis(section[None, :, 1] - section[:, None, 0], -1, 0)
    before = run * np.sign(section[:, :1, 0] - section[:, 1:, 0]) > 0
    assert np.degrees(np.arctan2(rise, np.abs(run)))[before].max() == pytest.approx(17, abs=0.05)


@pytest.mark.parametrize(
    ("polygons", "reason"),
    [
        (wall(12, 3), "minimum height of 2.5 m"),
        (wall(12, 2.8, 180, 0, (0, 0, 4)), "roof setback of 1 m"),
        (sheet(shapely.box(0, 3, 9, 9) - shapely.box(1, 4, 8, 8)), "no room for a proper block"),
    ],
)
def test_a_sunny_surface_that_stays_bare_says_why(polygons, reason):
    study = study_of(polygons, ground_z=0, grid_m=1)
    [note] = [note for note in design_of(study, layout="tidy").notes if note.startswith("Sunny but")]
    assert reason in note
    assert study.facade_names[0] in note


def test_a_dull_or_excluded_surface_needs_no_note():
    study = study_of(box((12, 1, 3)), grid_m=1)
    notes = [" ".join(design_of(study, layout="tidy", on=on).notes) for on in ("walls", "roofs")]
    assert "without panels: South wall (" in notes[0]
    assert "South wall" not in notes[1]


def test_a_sunny_field_of_small_uneven_facets_says_so():
    """Folds 0.5 m wide and 0.3 m deep are no corrugation that a panel could lie on."""
    ends = [(0.4 * fold, 3 + 0.3 * (fold % 2)) for fold in range(17)]
    folds = [[(a, 0, low), (b, 0, high), (b, 5, high), (a, 5, low)] for (a, low), (b, high) in pairwise(ends)]
    design = design_of(study_of(folds, ground_z=0, grid_m=2))
    assert any("many facets" in note for note in design.notes)
