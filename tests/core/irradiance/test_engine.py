from dataclasses import replace

import numpy as np
import pytest
import references
import shapes
from sunclad.core import InputError, simulate
from sunclad.core.geometry.frames import turn
from sunclad.core.irradiance.engine import MAX_SENSORS, simulate_steps
from sunclad.core.rays import tiles
from sunclad.core.rays.obstacles import Obstacles
from sunclad.core.settings import AnalysisSettings, Horizon
from sunclad.core.steps import finish

UP, DOWN, SOUTH = (0, 0, 1), (0, 0, -1), (0, -1, 0)
BLACK = {"albedo": 0, "reflectance": 0}


def triangles_of(polygons):
    return Obstacles.of(shapes.model_of(polygons)).triangles


def level_square(half, z):
    return np.array([(-half, -half, z), (half, -half, z), (half, half, z), (-half, half, z)], float)


def run(points, normals, model, weather, **settings):
    arrays = np.array(points, float), np.array(normals, float)
    return finish(simulate_steps(*arrays, Obstacles.of(model), weather, AnalysisSettings(**settings)))


@pytest.fixture(scope="module")
def street():
    """Two blocks and a canopy, with sensors on all their upper faces."""
    polygons = [*shapes.box((20, 10, 15))[:5], *shapes.box((14, 8, 9), (4, -16, 0))[:5]]
    polygons += shapes.box((8, 2, 0.3), (3, -2, 6))
    triangles, rng = triangles_of(polygons), np.random.default_rng(3)
    chosen = triangles[rng.integers(len(triangles), size=200)]
    normals = np.cross(chosen[:, 1] - chosen[:, 0], chosen[:, 2] - chosen[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    return np.einsum("nc,ncx->nx", rng.dirichlet([1, 1, 1], 200), chosen) + 0.02 * normals, normals, triangles


@pytest.fixture(scope="module")
def lit_street(street, year):
    return simulate(*street, year, reflectance=0.4)


@pytest.mark.parametrize("name", references.RADIANCE_CASES)
def test_agrees_with_radiance(data, name):
    result, case = references.radiance_case(data, name)
    rmse, bias, p95 = references.errors_percent(result.total_kwh_m2, case["total"])
    assert rmse < 2.5 and abs(bias) < 1.5 and p95 < 8
    assert references.errors_percent(result.sun_kwh_m2, case["sun"])[0] < 1
    black, _ = references.radiance_case(data, name, **BLACK)
    assert references.errors_percent(black.total_kwh_m2, case["sun"] + case["sky"])[0] < 2.5


def test_sky_view_in_a_long_canyon_is_the_closed_form(overcast):
    walls = triangles_of([*shapes.wall(4000, 10, at=(-2000, -5, 0)), *shapes.wall(4000, 10, at=(-2000, 5, 0))])
    result = simulate([(0, 0, 0.01), (0, 4.99, 5)], [UP, SOUTH], walls, overcast, sky="isotropic", **BLACK)
    expected = [np.sin(np.arctan(5 / 10)), (1 - np.sin(np.arctan(5 / 10))) / 2]
    assert result.sky_view_factor == pytest.approx(expected, abs=0.015)
    assert result.total_kwh_m2 == pytest.approx(1000 * np.array(expected), abs=15)


def test_an_overhang_cuts_off_the_sun_at_its_profile_angle(year):
    overhang = triangles_of(shapes.wall(4000, 1, tilt_deg=0, at=(-2000, -1, 6)))
    result = simulate([(0, 0, 5)], [SOUTH], overhang, year, **BLACK)
    _, north, up = year.sun.vectors.T
    reaches = (up > 0) & (-north > up)
    assert result.sun_kwh_m2[0] == pytest.approx((year.dni * -north)[reaches].sum() / 1000, rel=0.01)
    assert result.sun_hours[0] == pytest.approx(reaches.sum(), rel=0.01)
    assert (result.sun_view.at([0])[0] != reaches).sum() < 0.03 * reaches.sum()


def test_white_surroundings_under_an_even_sky_lose_no_light(street, overcast):
    x, y, z = street[0].T
    indoors = (x > 0) & (x < 20) & (y > 0) & (y < 10) & (z < 15)
    total = simulate(*street, overcast, albedo=1, reflectance=1, sky="isotropic").total_kwh_m2[~indoors]
    assert total.mean() == pytest.approx(1000, rel=0.01) and total == pytest.approx(1000, rel=0.05)


def test_ground_in_a_roof_s_shade_reflects_less(overcast):
    """Just above the ground under a square roof, looking down: albedo times the ground's view of the sky."""
    roof = triangles_of([level_square(5, 5)])
    result = simulate([(0, 0, 0.1)], [DOWN], roof, overcast, reflectance=0, albedo=0.5, sky="isotropic")
    roof_view = 4 / np.pi * np.sqrt(0.5) * np.arctan(np.sqrt(0.5))
    assert result.reflected_kwh_m2[0] == pytest.approx(500 * (1 - roof_view), rel=0.05)


@pytest.mark.parametrize("z", [0, -0.5, 0.5])
def test_modelled_ground_replaces_the_plane(overcast, z):
    ground = triangles_of([level_square(2000, z)])
    result = simulate([(0, 0, 3)], [SOUTH], ground, overcast, reflectance=[0.6, 0.6], sky="isotropic")
    assert result.reflected_kwh_m2[0] == pytest.approx(1000 * 0.6 / 2, rel=0.01)


def test_modelled_ground_with_no_reflectance_of_its_own_takes_the_albedo(overcast):
    ground = triangles_of([level_square(2000, 0)])
    result = simulate([(0, 0, 3)], [SOUTH], ground, overcast, albedo=0.7, reflectance=0.1, sky="isotropic")
    assert result.reflected_kwh_m2[0] == pytest.approx(1000 * 0.7 / 2, rel=0.01)


def test_enclosed_points_stay_dark_beside_lit_ones(year):
    house = triangles_of([*shapes.box((6, 6, 3))[:5], *shapes.box((6, 2, 0.2), (0, -2, 2.5))])
    inside = np.random.default_rng(0).uniform(0.02, (5.98, 5.98, 2.98), (100, 3))
    points = np.concatenate([inside, inside * (1, 0, 0.8) - (0, 0.02, 0), [(3, -1, 2.48)]])
    normals = np.concatenate([np.random.default_rng(1).normal(size=(100, 3)), np.tile(SOUTH, (100, 1)), [DOWN]])
    total = simulate(points, normals, house, year, reflectance=0.7).total_kwh_m2
    assert (total[:100] == 0).all() and (total[100:] > 100).all()


def test_the_underside_of_a_building_on_the_ground_is_dark(year):
    assert simulate([(5, 4, -0.01)], [DOWN], triangles_of(shapes.box()), year).total_kwh_m2[0] < 5


def test_a_point_on_its_surface_is_not_shaded_by_it(year):
    wall = triangles_of(shapes.wall(azimuth_deg=140))
    on_it = simulate(wall.mean(1), turn(np.array([SOUTH] * 2, float), -40), wall, year, **BLACK)
    assert on_it.total_kwh_m2 == pytest.approx(references.in_the_open(year, on_it.normals, **BLACK).total_kwh_m2)


def test_hours_and_periods_sum_to_the_totals(lit_street, year):
    hourly, july = lit_street.hourly_w_m2(range(200)), year.month == 7
    assert hourly.min() >= 0
    assert hourly.sum(1) / 1000 == pytest.approx(lit_street.total_kwh_m2, rel=5e-4)
    assert hourly[:, july].sum(1) / 1000 == pytest.approx(lit_street.irradiation_kwh_m2(july), rel=2e-3)
    assert hourly[:, 4021] == pytest.approx(lit_street.irradiance_w_m2(4021), abs=0.5)
    signed = np.where(july, -1.0, 1.0)
    assert hourly @ signed / 1000 == pytest.approx(lit_street.irradiation_kwh_m2(signed), abs=0.5)


def test_group_means_are_the_means_of_their_hours(lit_street):
    rng = np.random.default_rng(0)
    indices, groups, weights = rng.integers(200, size=1500), rng.integers(3, size=1500), rng.random(1500)
    means = lit_street.mean_hourly_w_m2(indices, groups, weights, 4)
    hourly = lit_street.hourly_w_m2(range(200))
    for group in range(3):
        expected = np.average(hourly[indices[groups == group]], axis=0, weights=weights[groups == group])
        assert means[group] == pytest.approx(expected, abs=0.05)
    assert not means[3].any()


def test_turning_with_north_or_moving_far_changes_nothing(street, lit_street, year):
    points, normals, triangles = street
    far = np.array([4.5e6, 6e6, 300])
    moved = turn(points, 37) + far, turn(normals, 37), turn(triangles, 37) + far
    result = simulate(*moved, year, reflectance=0.4, north_deg=37, ground_z=300)
    assert result.total_kwh_m2 == pytest.approx(lit_street.total_kwh_m2, rel=0.005)


def test_two_runs_are_identical(street, lit_street, year):
    assert (simulate(*street, year, reflectance=0.4).total_kwh_m2 == lit_street.total_kwh_m2).all()


def test_tiles_do_not_show(street, lit_street, year, monkeypatch):
    monkeypatch.setattr(tiles, "TILE_POINTS", 90)
    result = simulate(*street, year, reflectance=0.4)
    assert result.sun_kwh_m2 == pytest.approx(lit_street.sun_kwh_m2, abs=1)
    assert references.errors_percent(result.total_kwh_m2, lit_street.total_kwh_m2)[0] < 1


@pytest.mark.parametrize(("latitude", "bare"), [(46, [11, 12, 1, 2, 3]), (-46, [5, 6, 7, 8, 9])])
def test_a_tree_dims_light_once_by_its_season(year, latitude, bare):
    weather = replace(year, site=year.site.model_copy(update={"latitude": latitude}))
    crown = [*shapes.box((4, 4, 4), (-2, -2, 3)), *shapes.box((2, 2, 2), (-1, -1, 4))]
    model = shapes.model_of(shapes.wall(0.01, 0.01, at=(900, 0, 0)), context=crown, transmittance=(0.2, 0.6))
    result = run([(0, 0, 5)], [UP], model, weather, **BLACK)
    expected = references.in_the_open(weather, [UP], **BLACK).hourly_w_m2([0])[0]
    expected *= np.where(np.isin(weather.month, bare), 0.6, 0.2)
    assert result.hourly_w_m2([0])[0] == pytest.approx(expected, rel=0.005, abs=0.5)
    assert result.total_kwh_m2[0] == pytest.approx(expected.sum() / 1000, rel=0.005)


def test_a_far_horizon_hides_low_sun_and_sky(year):
    hills = Horizon(azimuth_deg=(0, 120, 240), altitude_deg=(20, 20, 20))
    result = run([(0, 0, 5)], [UP], shapes.model_of([level_square(1, 0)]), year, horizon=hills, **BLACK)
    above = year.sun.altitude_deg > 20
    assert result.sun_kwh_m2[0] == pytest.approx((year.dni * year.sun.vectors[:, 2])[above].sum() / 1000, rel=1e-3)
    assert result.sky_view_factor[0] == pytest.approx(np.cos(np.radians(20)) ** 2, abs=0.005)


def test_no_sensors_and_no_daylight_are_answered(street, year):
    assert simulate(np.zeros((0, 3)), np.zeros((0, 3)), street[2], year).total_kwh_m2.shape == (0,)
    rows = ("times", "ghi", "dni", "dhi", "temperature_c", "wind_m_s")
    night = replace(year, **{name: getattr(year, name)[:3] for name in rows})
    assert not simulate(*street, night).hourly_w_m2([0, -1]).any()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"points": [(0, 0)]}, "shape"),
        ({"points": [(0, 0, np.nan)]}, "finite"),
        ({"points": [(0, 0, 1), (0, 0)]}, "equal length"),
        ({"points": np.broadcast_to(0.0, (MAX_SENSORS + 1, 3))}, "limit"),
        ({"normals": [UP, UP]}, "one normal for each"),
        ({"normals": [(0, 0, 0)]}, "no length"),
        ({"triangles": np.zeros((2, 4, 3))}, "shape"),
        ({"albedo": 20}, "from 0 to 1"),
        ({"reflectance": -1}, "from 0 to 1"),
        ({"sky": "blue"}, "perez"),
        ({"weather": "site.epw"}, "read_weather"),
    ],
)
def test_bad_input_is_named(year, change, words):
    with pytest.raises(InputError, match=words):
        simulate(**{"points": [(0, 0, 1)], "normals": [UP], "triangles": [], "weather": year, **change})


def test_rows_and_sensors_that_do_not_exist_are_refused(lit_street):
    for ask, which in (("irradiation_kwh_m2", [7]), ("irradiance_w_m2", 8760), ("hourly_w_m2", [200])):
        with pytest.raises(InputError, match=r"8,760|200"):
            getattr(lit_street, ask)(which)
