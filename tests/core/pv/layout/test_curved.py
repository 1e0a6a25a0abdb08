import numpy as np
import pytest
import shapely
from designs import crossings, design_of, study_of
from shapes import box, wall
from sunclad.core.geometry.frames import turn
from sunclad.core.pv.design import rate_steps
from sunclad.core.pv.layout import layout_steps
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.steps import finish

SQUARE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
TAU = 2 * np.pi


def meshed(point, across, up=1):
    """Quads of a surface whose `point` runs right and up, seen from outside, as its two arguments go from 0 to 1."""
    at = np.array([[point(u, v) for v in np.linspace(0, 1, up + 1)] for u in np.linspace(0, 1, across + 1)], float)
    return [at[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]] for i in range(across) for j in range(up)]


def tower(radius, height, facets, storeys=1, top_radius=None):
    def point(u, v):
        reach = radius + v * ((top_radius or radius) - radius)
        return reach * np.cos(TAU * u), reach * np.sin(TAU * u), height * v

    return meshed(point, facets, storeys)


def places(polygons, **settings):
    study = study_of(
        polygons, ground_z=0, grid_m=3, **{k: settings.pop(k) for k in ("context", "no_panels") if k in settings}
    )
    return study, finish(layout_steps(study, DesignSettings(**settings)))[0]


def assert_clear(study, placement):
    """No panel cuts the model or another, and each lies close over the surface."""

    def edges(triangles):
        return np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2).reshape(-1, 2, 3)

    model = study.model.vertices[study.model.triangles]
    faces = np.concatenate([placement.triangles(), placement.triangles(-0.03)])
    assert crossings(edges(faces), np.concatenate([model, faces])) == crossings(edges(model), faces) == 0
    for corner in 0.99 * SQUARE:
        posts = [
            np.concatenate([placement.points(corner[None], -depth) for depth in (0, end)], 1) for end in (0.125, 0.4)
        ]
        assert crossings(posts[0], model) == 0
        assert crossings(posts[1], model) >= len(placement)


def random_surface(kind, rng):
    size, radius, facets = rng.uniform(6, 9), rng.uniform(4, 7), int(rng.integers(14, 22))
    arc, rise = rng.uniform(1, 2.2), rng.uniform(0.3, 0.6)

    def dome(u, v):
        return (
            radius * np.cos(TAU * u) * np.cos(1.3 * v),
            radius * np.sin(TAU * u) * np.cos(1.3 * v),
            3 + radius * np.sin(1.3 * v),
        )

    return {
        "vault": lambda: meshed(
            lambda u, v: (size * u, radius * np.sin(arc * (v - 0.5)), radius * np.cos(arc * (v - 0.5))), 1, facets
        ),
        "hollow": lambda: meshed(
            lambda u, v: (radius * np.sin(arc * (u - 0.5)), radius * np.cos(arc * (u - 0.5)), size * v), facets
        ),
        "wave": lambda: meshed(lambda u, v: (14 * u, size * v, 4 + rise * np.sin(TAU * u)), 2 * facets),
        "saddle": lambda: meshed(lambda u, v: (size * u, 9 * v, 4 + 6 * rise * (u - 0.5) * (v - 0.5)), 6, 6),
        "corrugated": lambda: meshed(lambda u, v: (6 * u, 5 * v, 3 + 4 * rise * v + 0.02 * np.cos(20 * TAU * u)), 80),
        "cone": lambda: tower(radius, 6.5, 32, top_radius=radius - 1.5),
        "dome": lambda: meshed(dome, 32, 8),
    }[kind]()


@pytest.mark.parametrize("layout", ["densest", "tidy"])
@pytest.mark.parametrize("kind", ["vault", "hollow", "wave", "saddle", "corrugated", "cone", "dome"])
def test_flat_modules_cover_a_random_surface_and_stand_clear_of_it(kind, layout):
    rng = np.random.default_rng([len(kind), len(layout)])
    polygons, angle = random_surface(kind, rng), rng.uniform(0, 360)
    polygons = [turn(polygon, angle) + np.array([300, -200, 0]) for polygon in polygons]
    study, placement = places(polygons, layout=layout, min_height_m=0, roof_setback_m=0)
    assert placement.size_m.prod(axis=1).sum() > 0.55 * study.facades.area_m2.sum()
    assert_clear(study, placement)


@pytest.mark.parametrize(("radius", "facets"), [(2.5, 16), (5, 96), (13, 21)])
@pytest.mark.parametrize("layout", ["densest", "tidy"])
def test_a_tower_takes_nearly_as_many_as_its_unrolled_wall(radius, facets, layout):
    unrolled = wall(2 * facets * radius * np.sin(np.pi / facets), 8)
    assert len(places(tower(radius, 8, facets), layout=layout)[1]) >= 0.9 * len(places(unrolled, layout=layout)[1])


@pytest.mark.parametrize("layout", ["densest", "tidy"])
def test_a_towers_windows_and_neighbours_stay_free(layout):
    windows = [6 * facet + storey for facet in range(36) for storey in (2, 4) if facet % 9 < 2]
    bridge = box((2, 6, 2.5), (-1, -10, 4))
    study, placement = places(tower(5, 9, 36, 6), no_panels=windows, context=bridge, layout=layout)
    assert len(placement) > 30
    assert_clear(study, placement)
    x, y, z = np.moveaxis(placement.points(SQUARE, 0), -1, 0)
    facet = np.unwrap(np.arctan2(y, x)) / TAU * 36
    glass = [shapely.box(start, level, start + 2, level + 1.5) for start in range(-27, 28, 9) for level in (3, 6)]
    assert not shapely.intersects(shapely.polygons(np.stack([facet, z], -1)), shapely.union_all(glass)).any()


def test_each_panel_on_a_tower_is_rated_as_a_flat_wall_facing_its_way():
    study = study_of(tower(4, 2.2, 32), grid_m=2)
    design = design_of(study, ventilated=False, orientation="portrait")
    panels = design.panels
    np.testing.assert_allclose(panels.normal[:, :2], panels.centre[:, :2] / 4.13, atol=0.02)
    for bearing in (100, 190):
        one = np.abs(panels.azimuth_deg - bearing).argmin()
        flat = design_of(study_of(wall(1.4, 2.2, panels.azimuth_deg[one])), ventilated=False)
        assert panels.energy_kwh[one] == pytest.approx(flat.energy_kwh, rel=0.01)
    assert len(design.by_facade) <= 8
    edges = panels.across * panels.width_m[:, None], panels.up * panels.height_m[:, None]
    again = finish(rate_steps(study, panels.centre, *edges, design.settings))
    assert again.energy_kwh == pytest.approx(design.energy_kwh, rel=1e-3)


def test_panels_on_tiles_share_the_plane_of_the_roof():
    courses = []
    for foot in np.arange(0, 4.2, 0.3):
        low, high = (foot, 3.025 + 0.7 * foot), (foot + 0.3, 3 + 0.7 * (foot + 0.3))
        for start, end in (((foot, 3 + 0.7 * foot), low), (low, high)):
            courses.append(np.array([(0, *start), (7.2, *start), (7.2, *end), (0, *end)]))
    study, placement = places(courses)
    smooth = places(wall(7.2, np.hypot(4.2, 0.7 * 4.2), 180, 35, (0, 0, 3)))[1]
    assert len(placement) >= len(smooth) > 0
    assert np.abs(placement.normal - smooth.normal[0]).max() < 3e-3
    assert np.ptp(placement.centre @ placement.normal[0]) < 1e-6
    assert_clear(study, placement)


@pytest.mark.parametrize("mounting", ["flush", "racks"])
def test_a_warped_roof_takes_as_many_as_a_flat_one(mounting):
    flat, warped = (
        places([[(0, 0, 3), (9.6, 0, 3), (9.6, 7.5, 3 + lift), (0, 7.5, 3)]], roof_mounting=mounting)[1]
        for lift in (0, 0.25)
    )
    assert len(warped) == len(flat)
    np.testing.assert_allclose(warped.normal.mean(axis=0), flat.normal[0], atol=0.03)


def test_the_densest_layout_keeps_to_each_side_of_a_shallow_ridge():
    sides = wall(12, 4.4, 180, 2, (0, 0, 3)) + wall(12, 4.4, 0, 2, (12, 8.8 * np.cos(np.radians(2)), 3))
    tilts = np.degrees(np.arccos(places(sides)[1].normal[:, 2]))
    np.testing.assert_allclose(tilts, 2, atol=1e-3)


def test_a_surface_too_tightly_curved_says_so():
    design = design_of(study_of(tower(0.55, 15, 24), grid_m=2))
    assert not design.panel_count
    assert any("curves too tightly" in note for note in design.notes)


@pytest.mark.parametrize("seed", range(3))
def test_a_barrel_roof_cut_into_slivers_is_still_one_surface(seed):
    """As exporters cut it: the two ends are divided differently, and long triangles run between them."""
    rng = np.random.default_rng(seed)
    ends = [np.concatenate([[-0.7], np.sort(rng.uniform(-0.7, 0.7, 22)), [0.7]]) for _ in range(2)]
    left, right = (
        np.column_stack([0 * a + x, 6 * np.sin(a), 6 * np.cos(a)]) for x, a in zip((0, 14), ends, strict=True)
    )
    slivers, i, j = [], 0, 0
    while i + j < 46:
        on_left = j == 23 or (i < 23 and ends[0][i + 1] < ends[1][j + 1])
        slivers.append([left[i], right[j], left[i + 1] if on_left else right[j + 1]])
        i, j = i + on_left, j + (not on_left)
    assert len(places(slivers)[1]) >= 0.9 * len(places(wall(14, 8.4, 180, 20, (0, 0, 4)))[1])
