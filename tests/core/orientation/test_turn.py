from dataclasses import replace

import numpy as np
import pytest
from shapes import box, model_of, wall
from sunclad.core.geometry.frames import turn
from sunclad.core.orientation import OrientationSettings, Turn, turn_steps, useful_sun_kwh_m2, useful_sun_weights
from sunclad.core.orientation.building import building_objects
from sunclad.core.orientation.turn import pv_potential_kwh
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.site import site_at

WEATHER = clear_sky(site_at(30, 0))
SETTINGS = OrientationSettings()
MIDDLE = np.array([130.0, -45, 0])
# No mirror or half turn maps it on itself, so a turn the wrong way shows.
HOUSE = [face + MIDDLE for face in (*box((20, 5, 12), (-10, -6, 0)), *box((5, 7, 6), (5, -1, 0)))]
TOWERS = [turn(face, 25) + MIDDLE for face in (*box((30, 8, 22), (-8, -23, 0)), *box((8, 12, 15), (14, 0, 0)))]


def analysed(model, **settings):
    return finish(analyse_steps(model, WEATHER, AnalysisSettings(**{"grid_m": 0.5, **settings})))


@pytest.mark.parametrize(("context", "north_deg"), [((), 0), (TOWERS, 40)], ids=["alone", "among turned neighbours"])
def test_steps_agree_with_analysing_the_turned_model(context, north_deg):
    turned = finish(turn_steps(analysed(model_of(HOUSE, context), north_deg=north_deg), SETTINGS))
    assert turned.angles_deg.tolist() == list(range(0, 360, 15))
    assert turned.pivot == pytest.approx(MIDDLE)
    assert not turned.clashes.any()
    cold = useful_sun_weights(WEATHER, SETTINGS) > 0
    for step in (0, 3, 8, 19):
        moved = [turn(face - MIDDLE, 15 * step) + MIDDLE for face in HOUSE]
        study = analysed(model_of(moved, context), north_deg=north_deg)
        area, result = study.cells.area_m2 * study.facades.outside[study.cells.facade], study.result
        assert turned.winter_gain_kwh[step] == pytest.approx(result.irradiation_kwh_m2(cold) @ area, rel=0.02)
        assert turned.summer_load_kwh[step] == pytest.approx(result.irradiation_kwh_m2(~cold) @ area, rel=0.02)
        assert turned.pv_potential_kwh[step] == pytest.approx(pv_potential_kwh(result.total_kwh_m2, area), rel=0.02)


def test_a_west_wall_is_turned_to_the_sunny_cold_side():
    cold_at_noon = replace(WEATHER, temperature_c=np.where(np.abs(WEATHER.sun.solar_hour - 12) < 3, 0.0, 30))
    model = model_of(wall(4, 3, azimuth_deg=270), context=box((0.1, 0.1, 0.1), (0, 200, 0)))
    study = finish(analyse_steps(model, cold_at_noon, AnalysisSettings(grid_m=2, albedo=0, reflectance=0)))
    direct = OrientationSettings(direct_only=True, temperature="hourly")
    turned = finish(turn_steps(study, direct))
    assert (turned.best_deg, turned.best_label) == (270, "90° anticlockwise")
    assert useful_sun_kwh_m2(study, direct) @ study.cells.area_m2 == pytest.approx(turned.useful_kwh[0], rel=0.02)


def test_angles_that_run_into_a_neighbour_are_not_advised():
    model = model_of(box((30, 4, 6), (-15, -2, 0)), context=box((10, 20, 9), (-5, 8, 0)))
    study = analysed(model, grid_m=2, albedo=0, reflectance=0)
    turned = finish(turn_steps(study, OrientationSettings(threshold_c=-10)))
    assert turned.clashes[[6, 18]].all()
    assert not turned.clashes[[0, 1, 11, 12, 13, 23]].any()
    assert not turned.clashes[turned.best_step]
    assert "runs into" in turned.notes[-1]


@pytest.mark.parametrize(
    ("gains", "best_deg"),
    [({2: 1}, 0), ({10: 50, 22: 50}, 330), ({5: 90, 7: 50}, 105)],
    ids=["slight", "equal", "clash"],
)
def test_the_best_angle_is_the_least_turn_worth_making(gains, best_deg):
    steps, level = np.arange(24), np.full(24, 1000.0)
    winter = level + [gains.get(step, 0) for step in steps]
    assert Turn(SETTINGS, 15.0 * steps, winter, level, level, steps == 5, MIDDLE, (), []).best_deg == best_deg


def test_pv_potential_covers_the_sunnier_half():
    assert pv_potential_kwh(np.array([500.0, 2000, 1000]), np.array([6.0, 1, 3])) == pytest.approx(0.16 * 5500)


def test_attached_things_turn_with_the_building_and_neighbours_stay():
    things = {
        "balcony": box((3, 1.5, 0.2), (2, -1.5, 3)),
        "porch": box((2, 2, 2.5), (6, -2, 0)),
        "bin": box((0.7, 0.7, 1), (12, 3, 0)),
        "terraced house": box((10, 8, 6), (-10, 0, 0)),
    }
    model = model_of([*box(), *sum(things.values(), [])], objects=np.arange(5).repeat(6))  # noqa: RUF017
    model = replace(model, face_analysed=model.face_object == 0, object_names=("house", *things))
    study = analysed(model, albedo=0, reflectance=0)
    assert [model.object_names[each] for each in building_objects(study)] == ["house", "balcony", "porch"]
