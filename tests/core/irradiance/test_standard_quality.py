"""Many sensors are swept and share reflected light. Casting every ray from every one is the reference."""

import numpy as np
import pytest
import references
import shapes
from benchmarks import districts
from sunclad.core import simulate
from sunclad.core.geometry.frames import turn
from sunclad.core.irradiance import quality
from sunclad.core.irradiance.engine import simulate_steps, sunlit_steps
from sunclad.core.rays.obstacles import Obstacles
from sunclad.core.settings import AnalysisSettings, Horizon
from sunclad.core.steps import finish


@pytest.fixture(autouse=True)
def however_few_the_sensors(monkeypatch):
    monkeypatch.setattr(quality, "FEW_SENSORS", 0)


def both(points, normals, obstacles, weather, **settings):
    return [
        finish(simulate_steps(points, normals, obstacles, weather, AnalysisSettings(quality=name, **settings)))
        for name in ("standard", "full")
    ]


def test_no_small_shadow_or_bright_awning_is_stepped_over(year):
    wall, things = districts.cluttered_wall()
    triangles = districts.triangles([*wall, *things])
    obstacles = Obstacles.opaque(triangles, np.where(np.arange(len(triangles)) < 2, 0.3, 0.8))
    standard, full = both(*districts.sensors(wall, 0.4), obstacles, year, ground_z=0)
    assert np.ptp(full.total_kwh_m2) > 500
    assert np.abs(standard.total_kwh_m2 - full.total_kwh_m2).max() < 100
    assert np.abs(standard.sun_hours - full.sun_hours).max() < 0.04 * full.sun_hours.max()
    assert standard.sky_view_factor == pytest.approx(full.sky_view_factor, abs=0.03)
    some = range(0, len(full.normals), 9)
    assert (np.abs(standard.hourly_w_m2(some) - full.hourly_w_m2(some)) > 50).mean() < 0.01


def test_a_street_with_holes_in_its_grid_trees_and_hills(year):
    rng, polygons = np.random.default_rng(5), districts.district(2, seed=3)
    points, normals = districts.sensors(polygons, 1.6)
    kept = rng.random(len(points)) < 0.8
    points = points + np.cross(normals, rng.uniform(-0.01, 0.01, points.shape))
    leaves = np.array([24, 20, 9]) + rng.normal(0, 2, (600, 1, 3)) + rng.normal(0, 0.2, (600, 3, 3))
    crown = shapes.box((6, 6, 8), (5, -12, 3))
    model = shapes.model_of([*polygons, *leaves], context=crown, transmittance=(0.2, 0.6))
    hills = Horizon(azimuth_deg=(0, 120, 240), altitude_deg=(5, 15, 10))
    standard, full = both(points[kept], normals[kept], Obstacles.of(model), year, horizon=hills, north_deg=25)
    rmse, bias, p95 = references.errors_percent(standard.total_kwh_m2, full.total_kwh_m2)
    assert rmse < 1 and abs(bias) < 0.4 and p95 < 4


def test_a_closed_room_stays_dark_beside_the_lit_part_of_its_wall(year):
    wall, room = shapes.wall(24, 8), shapes.box((7.3, 4, 5.2), (6.1, -3.9, -0.1))
    points, normals = districts.sensors(wall, 0.5)
    inside = (points[:, 0] > 6.1) & (points[:, 0] < 13.4) & (points[:, 2] < 5.1)
    scene = (turn(each, 31) for each in (points, normals, districts.triangles([*wall, *room])))
    total = simulate(*scene, year, reflectance=0.6).total_kwh_m2
    assert (total[inside] == 0).all() and (total[~inside] > 100).all()


def test_panels_get_the_same_suns_as_cells(year):
    wall, things = districts.cluttered_wall()
    scene = *districts.sensors(wall, 1), Obstacles.opaque(districts.triangles(things)), year
    swept, cast = (finish(sunlit_steps(*scene, AnalysisSettings(quality=name))) for name in ("standard", "full"))
    assert (swept.at(slice(None)) != cast.at(slice(None))).mean() < 0.01


def test_two_runs_are_identical_on_any_number_of_threads(year, monkeypatch):
    polygons = districts.district(2)
    scene = *districts.sensors(polygons, 2), districts.triangles(polygons), year
    first = simulate(*scene)
    monkeypatch.setattr("sunclad.core.rays.workers.THREADS", 1)
    assert (simulate(*scene).parts_kwh_m2 == first.parts_kwh_m2).all()


def test_no_triangles_and_no_daylight_are_answered(year, overcast):
    sensors = districts.sensors(shapes.wall(), 2)
    for weather in (year, overcast):
        expected = simulate(*sensors, [], weather, quality="full").total_kwh_m2
        assert simulate(*sensors, [], weather).total_kwh_m2 == pytest.approx(expected, rel=0.002)
