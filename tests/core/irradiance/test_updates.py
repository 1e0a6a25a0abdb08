"""A run that takes from the one before it, against a fresh one."""

from dataclasses import replace

import numpy as np
import pytest
import references
import shapes
from benchmarks import districts
from sunclad.core.irradiance import quality
from sunclad.core.irradiance.engine import simulate_steps
from sunclad.core.rays.obstacles import Obstacles
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish

STREET = [face for x in (0, 30, 200) for face in districts.standing_box((20, 10, 12), (x, 0, 0))]


@pytest.fixture(autouse=True)
def however_few_the_sensors(monkeypatch):
    monkeypatch.setattr(quality, "FEW_SENSORS", 0)


def tower(x=8, height=20):
    return districts.standing_box((8, 8, height), (x, -16, 0))


def run(weather, more=(), before=None, draft=False, tree=(), shine=np.nan, **settings):
    model = shapes.model_of([*STREET, *more], context=[*tree], transmittance=(0.3, 0.7))
    model.face_reflectance[len(STREET) :] = shine
    sensors, settings = districts.sensors([*STREET, *more], 2), AnalysisSettings(ground_z=0, **settings)
    return finish(simulate_steps(*sensors, Obstacles.of(model), weather, settings, draft, before))


def assert_agree(updated, fresh):
    assert references.errors_percent(updated.total_kwh_m2, fresh.total_kwh_m2)[0] < 0.7
    assert (updated.sun_view.bits != fresh.sun_view.bits).mean() < 0.002
    assert updated.sky_view_factor == pytest.approx(fresh.sky_view_factor, abs=0.01)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ({"more": tower()}, {"more": tower(x=20)}),
        ({"more": tower()}, {"more": tower(height=6)}),
        ({}, {"more": tower()}),
        ({"more": tower()}, {}),
        ({"more": tower(), "shine": 0.1}, {"more": tower(), "shine": 0.21}),
        ({"tree": tower()}, {"tree": tower(x=14)}),
    ],
    ids=["moved", "lowered", "new", "deleted", "painted", "tree moved"],
)
def test_an_update_agrees_with_a_fresh_run_and_keeps_what_is_far(year, old, new):
    before = run(year, **old)
    total = before.total_kwh_m2.copy()
    updated = run(year, before=before, **new)
    assert_agree(updated, run(year, **new))
    far = np.flatnonzero(districts.sensors(STREET, 2)[0][:, 0] > 190)
    assert (updated.reflected_sun_factors[far] == before.reflected_sun_factors[far]).all()
    assert (before.parts_kwh_m2.sum(0) == total).all()


def test_many_small_edits_do_not_drift(year):
    result = None
    for x in range(0, 36, 3):
        result = run(year, tower(x), result)
    assert_agree(result, run(year, tower(x)))


def test_a_draft_other_settings_and_other_weather_lend_nothing(year):
    fresh, dull = run(year), replace(year, dni=year.dni / 2)
    for before in (run(year, draft=True), run(year, albedo=0.6), run(dull)):
        assert (run(year, before=before).parts_kwh_m2 == fresh.parts_kwh_m2).all()
