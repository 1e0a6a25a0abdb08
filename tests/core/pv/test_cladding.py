from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely
from designs import design_of, study_of
from shapes import box, placed, random_outline, sheet, wall
from sunclad.core.errors import InputError
from sunclad.core.geometry.polygons import Polygons
from sunclad.core.pv.cladding.finishes import made_to_measure
from sunclad.core.pv.cladding.layout import pieces_steps
from sunclad.core.pv.cladding.pieces import Pieces
from sunclad.core.pv.cladding.region import free_trapezoids, trapezoid_polygons
from sunclad.core.pv.cladding.schedule import Schedule, shape_numbers
from sunclad.core.pv.design import candidates_steps, choose, rate_steps
from sunclad.core.pv.layout import layout_steps
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.steps import finish

CLAD = {"layout": "cladding", "min_irradiation_kwh_m2": 0}


def pieces_of(study, layout="cladding", **more):
    settings = DesignSettings(layout=layout, **more)
    if layout == "cladding":
        return finish(pieces_steps(study, settings))[0]
    stock = finish(layout_steps(study, settings))[0]
    return Pieces.rectangles(stock.centre, stock.across, stock.up, stock.facade, stock.size_m)


def flat(pieces, azimuth=180, tilt=90):
    corners = pieces.outlines @ placed([(1, 0), (0, 1)], azimuth, tilt).T
    return np.array([shapely.Polygon(each) for each in np.split(corners, pieces.shapes.start[1:])][: len(pieces)])


def four_storeys(lefts, width=1.3):
    return [shapely.box(x, 0.9 + 3.1 * n, x + width, 2.35 + 3.1 * n) for n in range(4) for x in lefts]


def wall_with(shape, windows, how, azimuth=180):
    """Windows as holes, as recesses, drawn on the wall, or as other objects before it."""
    out = placed([(1, 0), (0, 1)], azimuth)
    out = np.cross(*out) * {"recess": -0.2, "before": 0.04}.get(how, 0)
    panes = [placed(each.exterior.coords[:4], azimuth) + out for each in windows if how != "hole"]
    solid = sheet(shape if how in ("drawn", "before") else shape - shapely.union_all(windows), azimuth)
    glass = range(len(solid), len(solid) + len(panes))
    if how == "before":
        return study_of(solid, context=panes, no_panels=glass, grid_m=3)
    return study_of(solid + panes, no_panels=glass, grid_m=3)


@pytest.mark.parametrize("how", ["hole", "recess", "drawn", "before"])
def test_a_wall_of_uneven_windows_takes_few_types_with_joints_that_run_through(how):
    shape, windows = shapely.box(0, 0, 20, 12.9), four_storeys([1.1, 4.35, 8.6, 11.2, 16.45])
    pieces = pieces_of(wall_with(shape, windows, how))
    drawn, solid = flat(pieces), shape - shapely.union_all(windows)
    assert shapely.area(drawn).sum() >= 0.96 * solid.area
    assert (shapely.union_all(drawn) & solid).area == pytest.approx(shapely.area(drawn).sum())
    assert shape_numbers(pieces).max() + 1 <= 14
    for left, low, right, high in shapely.bounds(windows):
        lines = [[(x, 0), (x, 13)] for x in (left, right)] + [[(0, y), (20, y)] for y in (low, high)]
        assert not shapely.intersects(shapely.multilinestrings(lines), drawn).any()


@pytest.mark.parametrize("seed", range(12))
def test_no_layout_overlaps_itself_or_covers_a_window(seed):
    rng = np.random.default_rng(seed)
    width, height, azimuth = rng.uniform(8, 16), rng.uniform(7, 11), rng.uniform(100, 260)
    shape = shapely.Polygon([(0, 0), (width, 0), (width, height), (width * 0.4, height + seed % 3 * 2), (0, height)])
    windows = []
    for corner in rng.uniform(0.2, (width - 2.4, height - 2.4), (12, 2)):
        window = shapely.box(*corner, *(corner + rng.uniform(0.6, 2, 2)))
        windows += [window] * all(window.distance(other) > 0.1 for other in windows)
    study = wall_with(shape, windows, ["hole", "recess", "drawn", "before"][seed % 4], azimuth)
    solid, joint = shape - shapely.union_all(windows), rng.choice([0, 0.01, 0.02])
    size = dict(zip(("piece_width_m", "piece_height_m"), rng.uniform(0.6, 1.8, 2), strict=True))
    for layout in ("densest", "tidy", "cladding"):
        drawn = flat(pieces_of(study, layout, gap_m=joint, **size), azimuth)
        assert len(drawn) and shapely.is_valid(drawn).all()
        assert (shapely.union_all(drawn) & solid).area == pytest.approx(shapely.area(drawn).sum(), abs=2e-3)
    assert shapely.area(drawn).sum() > (0.97 - 2.5 * joint) * solid.area


@pytest.mark.parametrize("seed", range(10))
def test_the_free_region_is_the_outline_less_what_blocks_it(seed):
    rng = np.random.default_rng(seed)
    shape, blocked = (
        shapely.orient_polygons(random_outline(rng)),
        rng.uniform(0, 12, (6, 1, 2)) + rng.normal(size=(6, 3, 2)),
    )
    rings = [np.array(ring.coords) for ring in shapely.get_rings(shapely.get_parts(shape))]
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    found = trapezoid_polygons(free_trapezoids(edges, blocked))
    free = shape - shapely.union_all(shapely.polygons(blocked))
    assert 0.97 * free.area < found.area.sum() < free.area + 0.01
    assert (shapely.union_all(shapely.make_valid(shapely.polygons(found.corners.reshape(-1, 4, 2)))) - free).area < 0.01


def test_raked_pieces_are_fillers_and_cover_a_gable_round_its_window():
    shape = shapely.Polygon([(0, 0), (9, 0), (9, 3), (4.5, 7), (0, 3)]) - shapely.Point(4.5, 4.5).buffer(0.6, 6)
    design = design_of(study_of(sheet(shape), grid_m=3), **CLAD)
    assert design.clad_area_m2 > 0.97 * shape.area
    assert (~design.fillers.is_rectangle).sum() >= 8
    assert shapely.contains(shape, flat(Schedule.of(design).pieces[np.arange(design.panel_count)])).all()
    triangles, _ = design.fillers.triangles()
    assert shapely.area(shapely.polygons(triangles[..., ::2])).sum() == pytest.approx(
        design.fillers.area_m2.sum(), 1e-3
    )


def test_power_comes_from_whole_cells_and_the_finish():
    # Within a border of 20 mm, 1000 mm hold 5 cells at 184 mm centres and 600 mm hold 6 at 93 mm.
    assert made_to_measure(1000, 600, "black").power_w == pytest.approx(30 * 0.182 * 0.091 * 225 * 0.97, abs=0.05)
    assert made_to_measure(400, 400, "black") is None
    for name, low, high in (("black", 170, 210), ("grey", 130, 170), ("terracotta", 120, 160), ("white", 90, 130)):
        assert low < 1000 * made_to_measure(1200, 1200, name).efficiency < high


def test_walls_share_their_courses_and_stop_short_of_each_other_in_an_inner_corner():
    south = sheet(shapely.box(0, 0, 8, 7) - shapely.box(2, 0.85, 3.5, 2.3) - shapely.box(2, 4.05, 3.5, 5.5))
    pieces = pieces_of(study_of(south + wall(5, 7, 270, at=(8, 0, 0)), grid_m=2))
    on_south = pieces.normal[:, 1] < -0.9
    levels = [np.unique(pieces[which].outlines[:, 2].round(4)) for which in (on_south, ~on_south)]
    assert levels[0] == pytest.approx(levels[1], abs=0.002)
    east, north = pieces[on_south].outlines[:, 0].max(), pieces[~on_south].outlines[:, 1].max()
    assert east <= 7.89 or north <= -0.11


def test_what_is_built_against_stays_bare_and_the_controls_hold():
    study = study_of(box((10, 8, 6)), context=box((4, 3, 3), (3, -3, 0)), grid_m=2)
    pieces = pieces_of(study)
    south = shapely.union_all(flat(pieces[pieces.normal[:, 1] < -0.9]))
    assert (south & shapely.box(3, 0, 7, 3)).area == 0 and south.area > 0.96 * 48
    assert pieces_of(study, on="walls", min_height_m=3.5).outlines[:, 2].min() == pytest.approx(3.5, abs=0.01)
    roof = pieces_of(study, on="roofs", roof_setback_m=1).outlines
    assert [*roof.min(axis=0)[:2], *roof.max(axis=0)[:2]] == pytest.approx([1, 1, 9, 7], abs=0.01)


@pytest.mark.parametrize("sides", [24, 96])
def test_a_round_tower_is_clad_in_flat_pieces_that_stand_clear(sides):
    rim = 4 * np.exp(2j * np.pi * np.arange(sides + 1) / sides)
    facets = [[(p.real, p.imag, z) for p, z in ((a, 0), (b, 0), (b, 5), (a, 5))] for a, b in pairwise(rim)]
    lid = [[(p.real, p.imag, 5) for p in rim[:-1]]]
    pieces = pieces_of(study_of(facets + lid, grid_m=3), on="walls")
    assert 0.95 < pieces.area_m2.sum() / (2 * np.pi * 4 * 5) < 1.02
    assert np.hypot(*pieces.centre[:, :2].T).min() > 4 * np.cos(np.pi / sides) + 0.1
    assert shape_numbers(pieces).max() < 2


@pytest.fixture(scope="module")
def block():
    study = study_of(box((6, 5, 4)), grid_m=2)
    return study, finish(candidates_steps(study, DesignSettings(**CLAD)))


def test_dull_pieces_become_fillers_and_the_whole_stays_clad(block):
    every, some = (choose(*block, DesignSettings(layout="cladding", min_irradiation_kwh_m2=least)) for least in (0, 2))
    assert some.panels.irradiation_kwh_m2.min() >= 2 and len(some.fillers) > len(every.fillers) == 0
    assert some.clad_area_m2 == pytest.approx(every.clad_area_m2) == pytest.approx(0.98 * 118, rel=0.01)
    assert some.capacity_kwp == pytest.approx(sum(each.capacity_kwp for each in some.by_facade))


def test_a_target_or_budget_clads_only_the_facades_that_it_needs(block):
    design = choose(*block, DesignSettings(**CLAD, target_kwh=5))
    assert 5 <= design.energy_kwh < 5 + design.panels.energy_kwh.max()
    assert design.clad_area_m2 == pytest.approx(0.98 * 30, rel=0.01)  # the roof, all of it
    design = choose(*block, DesignSettings(**CLAD, budget=6000, cost_per_m2=100))
    assert design.cost == pytest.approx(100 * design.clad_area_m2) and 5000 < design.cost <= 6000


def test_pieces_are_rated_as_the_user_left_them(block):
    settings = DesignSettings(layout="cladding", min_irradiation_kwh_m2=2)
    design = choose(*block, settings)
    panels, fillers = design.panels, design.fillers

    def rated(panels):
        edges = panels.across * panels.width_m[:, None], panels.up * panels.height_m[:, None]
        outlines = Polygons(fillers.outlines, fillers.corner_count)
        return finish(rate_steps(block[0], panels.centre, *edges, settings, None, outlines))

    same = rated(panels)
    assert (same.capacity_kwp, same.clad_area_m2) == pytest.approx((design.capacity_kwp, design.clad_area_m2))
    assert same.energy_kwh == pytest.approx(design.energy_kwh, rel=0.01)
    assert Schedule.of(same).type.tolist() == Schedule.of(design).type.tolist()
    shrunk = rated(replace(panels, width_m=np.append(0.2, panels.width_m[1:])))
    assert (shrunk.panel_count, len(shrunk.fillers)) == (len(panels) - 1, len(fillers) + 1)


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"gap_m": 1.5}, "joint of 1.5 m"),
        ({"piece_width_m": 0.05}, "Piece width"),
        ({"piece_height_m": 1200}, "Piece height"),
        ({"finish": "pink"}, "Finish"),
        ({"sizing": "moment"}, "Lattakia"),
    ],
)
def test_impossible_settings_are_refused_by_name(values, named):
    with pytest.raises(InputError, match=named):
        DesignSettings(layout="cladding", **values)
