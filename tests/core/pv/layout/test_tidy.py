import numpy as np
import pytest
import shapely
from designs import corners_of, design_of, study_of
from shapes import box, placed, random_outline, sheet, wall
from sunclad.core.geometry.groups import connected
from sunclad.core.pv.design import candidates_steps, choose
from sunclad.core.pv.layout import layout_steps
from sunclad.core.pv.layout.places import free_rectangles
from sunclad.core.pv.layout.room import Room
from sunclad.core.pv.modules import BUILT_IN
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.pv.whole import levelled, whole_blocks
from sunclad.core.steps import finish

SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])


def laid_out(study, axes, **settings):
    """Each place as a shapely rectangle in the plane of two axes."""
    placement, _ = finish(layout_steps(study, DesignSettings(**{"layout": "tidy", **settings})))
    return shapely.polygons(placement.points(SQUARE, 0) @ np.asarray(axes).T)


def blocks_of(rectangles, gap_m=0.02):
    """The bounds and count of each group of neighbours, having checked that it is a whole rectangle of two or more."""
    group = connected(len(rectangles), np.argwhere(shapely.distance(rectangles[:, None], rectangles) < gap_m + 0.03))
    found = []
    for number in np.unique(group):
        bounds = shapely.bounds(rectangles[group == number])
        columns, rows = (len(np.unique(np.round(bounds[:, axis] + 1e-5, 3))) for axis in (0, 1))
        assert 2 <= len(bounds) == columns * rows
        found.append((*bounds[:, :2].min(axis=0), *bounds[:, 2:].max(axis=0), len(bounds)))
    return np.array(sorted(found, key=lambda block: (round(block[1], 3), block[0]))).reshape(-1, 5)


def random_wall(rng):
    """Storeys of windows, some missing and some out of line, under a level or a gabled top."""
    width, storeys = rng.uniform(9, 24), rng.integers(2, 6)
    shape = shapely.box(0, 0, width, 3.2 * storeys + rng.uniform(0, 2))
    if rng.random() < 0.4:
        shape |= shapely.Polygon([(0, 3.2 * storeys), (width, 3.2 * storeys), (width / 2, 3.2 * storeys + 5)])
    lefts, size = np.sort(rng.uniform(0.3, width - 3.4, rng.integers(1, 6))), rng.uniform((0.6, 0.8), (2.4, 2))
    corners = np.array([(x, 3.2 * storey + 0.9) for x in lefts for storey in range(storeys) if rng.random() < 0.9])
    corners[:, 0] += rng.uniform(0, 0.6, len(corners)) * (rng.random(len(corners)) < 0.2)
    return shape, shapely.box(*corners.T, *(corners + size).T)


FRONT, PLAN = [(1, 0, 0), (0, 0, 1)], [(1, 0, 0), (0, 1, 0)]


@pytest.mark.parametrize("seed", range(16))
def test_no_layout_of_a_random_wall_overlaps_itself_or_covers_a_window(seed):
    rng = np.random.default_rng(seed)
    (shape, windows), azimuth = random_wall(rng), rng.uniform(90, 270)
    glass = shapely.union_all(windows)
    solid = sheet(shape - glass if seed % 2 else shape, azimuth)
    panes = [] if seed % 2 else sheet(glass, azimuth, at=0.02 * np.cross(*placed([(1, 0), (0, 1)], azimuth)))
    study = study_of(solid + panes, no_panels=len(solid) + np.arange(len(panes)), grid_m=2)
    module, gap, margin = list(BUILT_IN.values())[seed % 3], rng.choice([0, 0.02, 0.1]), rng.choice([0, 0.1, 0.25])
    for layout in ("densest", "tidy"):
        axes = placed([(1, 0), (0, 1)], azimuth)
        panels = laid_out(study, axes, layout=layout, module=module, gap_m=gap, margin_m=margin)
        assert len(panels) >= 2
        assert shapely.union_all(panels).area == pytest.approx(len(panels) * module.area_m2)
        assert shapely.contains((shape - glass).buffer(1e-5 - margin), panels).all()

    blocks_of(panels, gap)
    left, bottom, right, _ = shapely.bounds(panels).T
    assert np.ptp(right - left) < 1e-6
    assert bottom.min() > 2.5 - 1e-5
    apart = np.abs(left[:, None] - left)
    assert ((apart < 2e-3) | (apart > right[0] - left[0] - 2e-3)).all()  # columns run through


@pytest.mark.parametrize("seed", range(6))
def test_a_random_roof_takes_whole_blocks_within_its_setback(seed):
    shape = shapely.affinity.scale(random_outline(np.random.default_rng(seed)), 2, 2, origin=(0, 0))
    tilt, setback = ((0, 1), (30, 0.4))[seed % 2]
    study = study_of(sheet(shape, tilt_deg=tilt, at=(0, 0, 5)), ground_z=0, grid_m=2)
    facades = study.facades
    axes = np.array([facades.across[0], facades.up[0]])
    panels = laid_out(study, axes)
    blocks_of(panels)
    rim = shapely.transform(shapely.convex_hull(shape), lambda xy: placed(xy, 180, tilt, (0, 0, 5)) @ axes.T)
    assert shapely.union_all(panels).area > 0.2 * shape.area
    assert shapely.contains(rim.buffer(1e-4 - setback), panels).all()


@pytest.mark.parametrize("seed", range(8))
def test_free_rectangles_are_free_and_hold_every_free_square(seed):
    rng = np.random.default_rng(seed)
    corners = np.array([(0, 0), (12, 0), (12, 9), (0, 9)], float)
    low = rng.uniform(0, 9, (7, 2))
    high = low + rng.uniform(0.3, 2.5, (7, 2))
    halves = np.where(
        np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]])[:, None], high[:, None], low[:, None]
    )
    room = Room(np.stack([corners, np.roll(corners, -1, 0)], 1), halves.reshape(-1, 3, 2), 0.2)
    found = shapely.box(*free_rectangles(room, np.ones(2)).T)
    free = shapely.box(0.2, 0.2, 11.8, 8.8) - shapely.union_all(shapely.box(*(low - 0.2).T, *(high + 0.2).T))
    assert shapely.contains(free.buffer(5e-3), found).all()
    spots = rng.uniform(0, 11, (400, 2))
    squares = shapely.box(*spots.T, *(spots + 1.01).T)
    squares = squares[shapely.contains(free, squares)]
    assert shapely.contains(shapely.buffer(found, 5e-3)[:, None], squares).any(axis=0).all()


@pytest.mark.parametrize("half_m", [7, 8])
def test_equal_spandrels_get_equal_centred_rows(half_m):
    """The ribbon windows stop short of the corners, or part the wall into separate facades."""
    ribbons = shapely.union_all([shapely.box(8 - half_m, z, 8 + half_m, z + 1.8) for z in 1.5 + 3.3 * np.arange(4)])
    blocks = blocks_of(laid_out(study_of(sheet(shapely.box(0, 0, 16, 14) - ribbons), grid_m=1), FRONT))
    assert blocks[:, 4].tolist() == [9, 9, 9]
    np.testing.assert_allclose((blocks[:, :2] + blocks[:, 2:4]) / 2, [(8, 4.05), (8, 7.35), (8, 10.65)], atol=1e-4)


def test_equal_piers_get_equal_centred_strips():
    windows = [shapely.box(x, z, x + 1.3, z + 2.2) for x in (2.9, 7.1, 11.3) for z in (0.5, 3.5, 6.5, 9.5)]
    study = study_of(sheet(shapely.box(0, 0, 15.5, 12.2) - shapely.union_all(windows)), grid_m=1)
    blocks = blocks_of(laid_out(study, FRONT))
    assert blocks[:, 4].tolist() == [10] * 4
    np.testing.assert_allclose((blocks[:, 0] + blocks[:, 2]) / 2, 1.45 + 4.2 * np.arange(4), atol=1e-4)


def test_aligned_rows_hold_in_the_tidy_layout():
    study = study_of(wall(8, 9) + wall(5.5, 7.4, 90, at=(8, 0, 0)), grid_m=1)
    for aligned in (False, True):
        panels = design_of(study, layout="tidy", align_rows=aligned).panels
        assert len(set(panels.facade)) == 2
        assert (len(set(np.round(panels.centre[:, 2] % (panels.height_m + 0.02), 4))) == 1) == aligned


def test_racks_follow_a_turned_roof_and_keep_their_spacing_round_a_stair_head():
    study = study_of(wall(22, 16, 200, 0, at=(0, 0, 5)), context=box((3, 3, 2.5), (11, 3, 5)), ground_z=0, grid_m=2)
    panels = design_of(study, layout="tidy", roof_mounting="racks", rack_shading_limit_deg=20).panels
    assert set(panels.azimuth_deg) == {200}
    rows = np.unique(np.round(panels.centre @ placed([(0, 1)], 200, 0)[0], 3))
    lift, run = panels.height_m[0] * np.sin(np.radians(15)), panels.height_m[0] * np.cos(np.radians(15))
    assert np.diff(rows).min() == pytest.approx(run + lift / np.tan(np.radians(20)), abs=2e-3)


@pytest.fixture(scope="module")
def shaded_roof():
    study = study_of(wall(16, 12, 180, 0, at=(0, 0, 4)), context=box((3, 3, 11), (10, -3.2, 0)), ground_z=0, grid_m=2)
    candidates = finish(candidates_steps(study, DesignSettings(layout="tidy")))

    def chosen(**settings):
        design = choose(
            study, candidates, DesignSettings(**{"layout": "tidy", "min_irradiation_kwh_m2": 0, **settings})
        )
        return design, blocks_of(shapely.polygons(corners_of(design.panels)[..., :2]))

    return chosen


def test_shade_takes_away_whole_rows_or_columns(shaded_roof):
    light = shaded_roof()[0].panels.irradiation_kwh_m2
    for least in np.percentile(light, [5, 20, 50]):
        design, _ = shaded_roof(min_irradiation_kwh_m2=least)
        assert design.panels.irradiation_kwh_m2.min() >= least
        assert 0.5 * (light >= least).sum() < design.panel_count < len(light)


def test_a_target_adds_whole_rows_and_a_budget_stops_at_one(shaded_roof):
    whole, [(left, _, right, _, count)] = shaded_roof()
    row = len(set(np.round(whole.panels.centre[:, 0], 3)))
    for share in (0.2, 0.45, 0.8):
        design, [block] = shaded_roof(target_kwh=share * whole.energy_kwh)
        assert 0 <= design.energy_kwh - share * whole.energy_kwh < row * whole.panels.energy_kwh.max()
        assert block[[0, 2]] == pytest.approx((left, right))
        bought, _ = shaded_roof(budget=share * count * 430, cost_per_kwp=1000)
        assert bought.panel_count == share * count // row * row


def test_a_small_target_or_budget_takes_the_middle_of_a_row(shaded_roof):
    one_kwh = shaded_roof()[0].panels.energy_kwh.max()
    assert shaded_roof(target_kwh=2.5 * one_kwh)[0].panel_count == 3
    assert shaded_roof(budget=4.5 * 430, cost_per_kwp=1000)[0].panel_count == 4


@pytest.mark.parametrize("seed", range(20))
def test_what_is_kept_of_an_array_includes_its_largest_rectangle_or_a_centred_one(seed):
    passes = np.random.default_rng(seed).random((6, 8)) < 0.8
    row, column = np.divmod(np.arange(48), 8)
    kept = whole_blocks(np.column_stack([0 * row, row, column]), np.flatnonzero(passes))
    assert passes.ravel()[kept].all()
    spans = [[slice(a, b) for b in range(count + 1) for a in range(b)] for count in (6, 8)]
    largest = max(passes[y, x].size for y in spans[0] for x in spans[1] if passes[y, x].all())
    left, _, right, _, count = max(blocks_of(shapely.box(column, row, column + 1, row + 1)[kept]), key=lambda b: b[4])
    assert count == largest or (left + right == 8 and count >= 0.85 * largest)


@pytest.mark.parametrize(("shaded_rows", "left"), [(0, [8, 40]), (2, [6, 30]), (5, [8, 15])])
def test_strips_side_by_side_end_at_one_row_if_that_costs_little(shaded_rows, left):
    row, column = np.divmod(np.arange(48), 6)
    slot = np.column_stack([column > 0, row, column])
    kept = levelled(slot, np.flatnonzero((column == 0) | (row >= shaded_rows)), 0 * row, 1.7 * row)
    assert np.bincount(slot[kept, 0]).tolist() == left
