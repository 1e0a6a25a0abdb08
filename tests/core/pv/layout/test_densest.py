import numpy as np
import pytest
import shapely
from designs import CNCB, LATTAKIA, clear_year, corners_of, crossings, design_of, part_of, study_of
from shapely import affinity
from shapes import box, placed, sheet, wall
from sunclad.core.geometry.frames import turn
from sunclad.core.pv import layout
from sunclad.core.pv.layout.room import Room
from sunclad.core.pv.modules import BUILT_IN
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.steps import finish


def random_facade(rng):
    """Gabled, notched, or a turned star; with windows."""
    width, height, kind = rng.uniform(5, 13), rng.uniform(4, 9), rng.integers(3)
    shape = shapely.box(0, 0, width, height)
    if kind == 0:
        shape |= shapely.Polygon([(0, height), (width, height), (rng.uniform(0, width), height + rng.uniform(1, 4))])
    elif kind == 1:
        shape -= shapely.box(*rng.uniform(0.3, 0.7, 2) * (width, height), 20, 20)
    else:
        angles, radii = np.arange(7) * 0.897 + rng.uniform(0, 0.6, 7), rng.uniform(3, 7, 7)
        shape = affinity.translate(shapely.Polygon(np.c_[np.cos(angles), np.sin(angles)] * radii[:, None]), 7, 7)
    for _ in range(rng.integers(5)):
        corner = rng.uniform(0, 10, 2)
        window = shapely.box(*corner, *(corner + rng.uniform(0.4, 2, 2)))
        if shape.buffer(-0.1).contains(window):
            shape -= window
    return shape


def brute_force_count(shape, module, gap, margin, steps=20):
    allowed, best = shape.buffer(-margin, quad_segs=32), 0
    shapely.prepare(allowed)
    x0, y0, x1, y1 = allowed.bounds
    for w, h in ((module.width_m, module.length_m), (module.length_m, module.width_m)):
        shifts = np.arange(steps)[:, None] / steps
        xs = x0 + 1e-6 + (np.arange((x1 - x0) // (w + gap) + 1) + shifts) * (w + gap)
        ys = y0 + 1e-6 + (np.arange((y1 - y0) // (h + gap) + 1) + shifts) * (h + gap)
        x, y = np.broadcast_arrays(xs[:, None, :, None], ys[None, :, None, :])
        best = max(best, shapely.contains(allowed, shapely.box(x, y, x + w, y + h)).sum(axis=(2, 3)).max())
    return best


def seen(panels, axes):
    return shapely.polygons(corners_of(panels)[..., axes])


@pytest.mark.parametrize("seed", range(24))
def test_panels_fill_any_outline_within_its_margin(seed):
    rng = np.random.default_rng(seed)
    shape, module = random_facade(rng), list(BUILT_IN.values())[rng.choice([0, 1, 2, 8, 10])]
    gap, margin = rng.choice([0, 0.02, 0.2]), rng.choice([0, 0.1, 0.3, 0.6])
    azimuth, tilt = rng.uniform(90, 270), rng.choice([90, 35, 60])
    study = study_of(sheet(shape, azimuth, tilt))
    panels = design_of(study, module=module, gap_m=gap, margin_m=margin).panels

    rectangles = shapely.polygons(corners_of(panels) @ placed([(1, 0), (0, 1)], azimuth, tilt).T)
    assert shapely.contains(shape.buffer(1e-5), rectangles).all()
    assert shapely.distance(shape.boundary, rectangles).min() >= margin - 1e-5
    assert shapely.union_all(rectangles).area == pytest.approx(len(panels) * module.area_m2)
    assert np.sort(shapely.distance(rectangles[:, None], rectangles), axis=1)[:, 1].min() >= gap - 1e-6
    assert len(panels) >= 0.98 * brute_force_count(shape, module, gap, margin)


@pytest.mark.parametrize("seed", range(10))
def test_free_spans_are_the_gaps_between_grown_obstacles(seed):
    rng = np.random.default_rng(seed)
    square = np.array([(0, 0), (20, 0), (20, 10), (0, 10)], float)
    blocked = rng.uniform(1, 9, (12, 1, 2)) * (2, 1) + rng.normal(0, 0.8, (12, 3, 2))
    blocked[:3, 2] = blocked[:3, 1]
    bottoms = rng.uniform(0.3, 8.7, 8)
    row, left, right = Room(np.stack([square, np.roll(square, -1, 0)], 1), blocked, 0.3).free_spans(bottoms, 1)
    obstacles = shapely.union_all(shapely.convex_hull(shapely.multipoints(blocked)))
    x = np.linspace(0.31, 19.69, 300)
    for index, y in enumerate(bottoms):
        columns = shapely.linestrings([[(at, y), (at, y + 1)] for at in x])
        free = ((x[:, None] > left) & (x[:, None] < right) & (row == index)).any(axis=1)
        assert np.array_equal(free, shapely.distance(obstacles, columns) > 0.3)


@pytest.mark.parametrize(
    "polygons", [wall(), sheet(shapely.box(0, 0, 12, 9).segmentize(1.7)), wall(azimuth_deg=217, at=(4.5e6, 6e6, 30))]
)
def test_an_open_wall_takes_55_in_a_centred_block(polygons):
    design = design_of(study_of(polygons), module=CNCB, gap_m=0.02, margin_m=0.3)
    assert design.panel_count == 55
    corners = np.concatenate(polygons)
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    stand = design.panels.normal[0] * (0.1 + CNCB.depth_m)
    np.testing.assert_allclose(design.panels.centre.mean(axis=0) - middle, stand, atol=1e-4)


def test_an_exact_fit_is_found():
    study = study_of(wall(4 * 0.992 + 3 * 0.02 + 0.6, 2 * 1.65 + 0.02 + 0.6))
    assert design_of(study, module=CNCB, margin_m=0.3).panel_count == 8


def test_orientation_can_be_fixed():
    panels = design_of(study_of(wall()), module=CNCB, margin_m=0.3, orientation="landscape").panels
    assert len(panels) == 6 * 8
    assert (panels.width_m == 1.65).all()


def test_the_grid_moves_towards_the_light():
    study = study_of(wall(6, 2.2), context=box((20, 0.2, 1.4), (-7, -0.7, 0)), grid_m=0.2)
    assert corners_of(design_of(study, orientation="landscape").panels)[..., 2].max() > 2.05


@pytest.mark.parametrize("depth", [-0.25, -0.01, 0, 0.02, 0.4])
@pytest.mark.parametrize("analysed", [True, False])
def test_a_window_in_or_near_an_uncut_wall_stays_clear(depth, analysed):
    window = wall(3, 2, at=(4, -depth, 3))
    study = (
        study_of(wall() + window, no_panels=[1], objects=[0, 1])
        if analysed
        else study_of(wall(), context=window, no_panels=[1])
    )
    panels = design_of(study).panels
    assert len(panels) > 30
    assert shapely.distance(seen(panels, [0, 2]), shapely.box(4, 3, 7, 5)).min() >= 0.1 - 1e-5


def test_marking_one_side_of_a_thin_wall_leaves_the_other_free():
    panels = design_of(study_of(box((6, 0.2, 4)), no_panels=[2])).panels
    assert set(panels.azimuth_deg) == {180}


def test_panels_keep_clear_of_what_stands_on_or_crosses_a_facade():
    balcony, neighbour = box((3, 1.5, 0.2), (1, -1.5, 3)), box((4, 5, 5), (8, -5, 0))
    pipe = box((0.1, 0.1, 9), (6, -0.15, 0))
    panels = design_of(study_of(wall(), context=balcony + neighbour + pipe), margin_m=0.2).panels
    marks = shapely.union_all([shapely.box(1, 3, 4, 3.2), shapely.box(8, 0, 12, 5), shapely.box(6, 0, 6.1, 9)])
    assert len(panels) > 15
    assert shapely.distance(seen(panels, [0, 2]), marks).min() >= 0.2 - 1e-5


def test_foliage_against_a_wall_is_avoided():
    rng = np.random.default_rng(0)
    leaves = rng.uniform((4, -0.12, 2), (6, -0.05, 4), (6000, 1, 3)) + rng.uniform(-0.03, 0.03, (6000, 3, 3))
    study = study_of(wall(), context=list(leaves))
    panels = design_of(study).panels
    assert len(panels) > 30
    assert shapely.distance(seen(panels, [0, 2]), shapely.box(4, 2, 6, 4)).min() >= 0.1


@pytest.mark.parametrize("seed", range(6))
def test_no_panel_cuts_the_model_or_another_or_lies_inside(seed):
    rng = np.random.default_rng(seed)
    solids = [(rng.uniform(2, 7, 3), rng.uniform(0, 4, 3) * (1, 1, 0), rng.choice([0, 30])) for _ in range(4)]
    polygons = [turn(face, angle) for size, at, angle in solids for face in box(size, at)]
    study = study_of(polygons[:18], context=polygons[18:], objects=np.arange(18) // 6)
    mounting = {
        "roof_mounting": ["flush", "racks", "east_west"][seed % 3],
        "wall_mounting": ["flush", "tilted"][seed % 2],
    }
    panels = design_of(study, margin_m=0.0, standoff_m=0.2, **mounting).panels
    assert len(panels) > 15

    glass = corners_of(panels)
    faces = np.concatenate([glass, glass - 0.03 * panels.normal[:, None]])[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3)
    model = study.model.vertices[study.model.triangles]

    def edges(triangles):
        return np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2).reshape(-1, 2, 3)

    assert crossings(edges(faces), np.concatenate([model, faces])) == crossings(edges(model), faces) == 0
    for size, at, angle in solids:
        local = turn(panels.centre, -angle) - at
        assert not ((local > 0) & (local < size)).all(axis=1).any()
    assert (panels.tilt_deg <= 90.001).all()


def test_panels_stay_above_a_warped_roof():
    study = study_of([[(0, 0, 3), (10, 0, 3.5), (10, 10, 3), (0, 10, 3.5)]], ground_z=0)
    glass = corners_of(design_of(study, standoff_m=0.01).panels)
    edges = np.stack([glass, np.roll(glass, 1, axis=1)], axis=2).reshape(-1, 2, 3)
    assert len(glass)
    assert crossings(edges, study.model.vertices[study.model.triangles]) == 0


def test_a_room_with_an_open_window_gets_no_panels():
    front = sheet(shapely.box(0, 0, 6, 3) - shapely.box(1.5, 1, 4.5, 2.5))
    lining = [face[::-1] for face in box((5.6, 5.8, 2.6), (0.2, 0, 0.2))[1:]]
    panels = design_of(study_of(front + box((6, 6, 3))[1:] + lining)).panels
    assert len(panels) > 20
    assert not ((panels.centre > 0) & (panels.centre < (6, 6, 3))).all(axis=1).any()


def test_no_panel_is_below_the_ground():
    assert corners_of(design_of(study_of(wall(), ground_z=3.0)).panels)[..., 2].min() >= 3.1 - 1e-5


def test_a_balcony_floor_stays_free_but_a_canopy_does_not():
    slab, railing = box((6, 1.6, 0.2), (3, -1.6, 3)), box((6, 0.05, 1), (3, -1.6, 3.2))
    assert (design_of(study_of(wall() + slab)).panels.tilt_deg < 1).sum() == 3
    design = design_of(study_of(wall() + slab, context=railing))
    assert (design.panels.tilt_deg > 89).all()


def test_aligned_rows_share_their_heights():
    study = study_of(wall(8, 9) + wall(5.5, 6.4, 90, at=(8, 0, 0.7)) + wall(7, 7.3, 270, at=(0, 7, 0)))

    def phases(**settings):
        panels = design_of(study, **settings).panels
        assert len(set(panels.facade)) == 3
        return set(np.round(panels.centre[:, 2] % (panels.height_m + 0.02), 4))

    assert len(phases(align_rows=True)) == 1 < len(phases())


@pytest.mark.parametrize(("latitude", "azimuth"), [(35.52, 180), (-33.4, 0)])
def test_racks_face_the_equator_at_the_shading_limit(latitude, azimuth):
    weather = part_of(clear_year(LATTAKIA.model_copy(update={"latitude": latitude})), (3, 21), (3, 21))
    study = study_of(wall(14, 14, 200, 0, at=(0, 0, 5)), weather, north_deg=30, ground_z=0)
    panels = design_of(study, roof_mounting="racks", rack_tilt_deg=25, rack_shading_limit_deg=20).panels
    np.testing.assert_allclose([panels.azimuth_deg, panels.tilt_deg], [[azimuth] * len(panels), [25] * len(panels)])
    pitch = np.diff(np.unique(np.round(turn(panels.centre, -30)[:, 1], 5)))
    rise, run = panels.height_m[0] * np.sin(np.radians(25)), panels.height_m[0] * np.cos(np.radians(25))
    np.testing.assert_allclose(np.degrees(np.arctan2(rise, pitch - run)), 20, atol=0.01)
    assert corners_of(panels)[..., 2].min() == pytest.approx(5.1 + 0.03 * np.cos(np.radians(25)))


def test_racks_can_follow_the_roof_and_pair_east_and_west():
    study = study_of(wall(14, 10, 200, 0, at=(0, 0, 5)), ground_z=0)
    assert set(design_of(study, roof_mounting="racks", racks_follow_roof=True).panels.azimuth_deg) == {200}
    panels = design_of(study, roof_mounting="east_west").panels
    assert (panels.azimuth_deg == 90).sum() == (panels.azimuth_deg == 270).sum() == len(panels) / 2
    west, east = corners_of(panels)[np.argsort(panels.azimuth_deg[:2])[::-1]]
    assert west[2, 0] < east[2, 0] < west[2, 0] + 0.05  # their upper edges meet in a ridge


def test_tilted_wall_rows_hang_at_the_shading_limit():
    panels = design_of(study_of(wall()), wall_mounting="tilted", wall_tilt_deg=50, wall_shading_limit_deg=55).panels
    np.testing.assert_allclose(panels.tilt_deg, 50)
    glass = corners_of(panels)
    lower_edge, upper_edge = glass[-1, 0], glass[glass[:, 0, 2] < glass[-1, 0, 2] - 0.1][-1, 3]
    assert np.degrees(np.arctan2(lower_edge[2] - upper_edge[2], upper_edge[1] - lower_edge[1])) == pytest.approx(55)


def test_limits_leave_out_the_dullest_facades_and_say_so(monkeypatch):
    study = study_of(box())
    monkeypatch.setattr(layout.stock, "MAX_PANELS", 10)
    placement, notes = finish(layout.layout_steps(study, DesignSettings()))
    assert len(set(placement.facade)) == 1
    assert "4 least sunny" in notes[0]
    monkeypatch.setattr(layout.usable, "MAX_ON_A_FACADE", 35)
    assert "Roof would hold over 35" in finish(layout.layout_steps(study, DesignSettings()))[1][0]
