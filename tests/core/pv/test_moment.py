"""The manual's worked example, against the method's own textbook sun."""

import numpy as np
import pytest
from designs import CNCB, LATTAKIA, clear_year, study_of
from shapes import box
from sunclad.core.pv.demand import from_flats
from sunclad.core.pv.design import candidates_steps, choose
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.steps import finish

FLATS = from_flats(5, [90, 110, 125, 140])
ARRAY = {"module": CNCB, "margin_m": 0.3}
# Normal (east, north, up) and area. The north wall is marked to take no panels.
FREE = {
    "Roof": ((0, 0, 1), 480),
    "South wall": ((0, -1, 0), 360),
    "East wall": ((1, 0, 0), 300),
    "West wall": ((-1, 0, 0), 300),
}
LATITUDE, DECLINATION = np.radians(LATTAKIA.latitude), np.radians(23.45 * np.sin(2 * np.pi * (284 + 172) / 365))


@pytest.fixture(scope="module")
def at():
    study = study_of(box((24, 20, 15)), clear_year(), no_panels=[2], sky="isotropic", grid_m=3)
    candidates = finish(candidates_steps(study, DesignSettings(**ARRAY)))

    def design_at(hour, demand=FLATS, solar_time=True):
        settings = DesignSettings(sizing="moment", moment_hour=hour, moment_solar_time=solar_time, **ARRAY)
        design = choose(study, candidates, settings, demand)
        return design, [study.facade_names[facade] for facade in design.moment.facade]

    return design_at


def textbook_w_m2(solar_hour, normal):
    angle, sin, cos = np.radians(15 * (solar_hour - 12)), np.sin(DECLINATION), np.cos(DECLINATION)
    north = np.cos(LATITUDE) * sin - np.sin(LATITUDE) * cos * np.cos(angle)
    up = np.sin(LATITUDE) * sin + np.cos(LATITUDE) * cos * np.cos(angle)
    dni = 1370 * 0.921 / (1 + 0.3135 / up)
    return dni * max(np.dot((-cos * np.sin(angle), north, up), normal), 0) + 0.134 * dni * (1 + normal[2]) / 2


@pytest.mark.parametrize("hour", [7, 10, 15.25])
def test_the_worked_example(at, hour):
    design, names = at(hour)
    moment = design.moment
    assert moment.demand_kw == pytest.approx(5 * (1.413 + 1.5 + 1.535 + 1.699))
    assert moment.panels_needed == design.panel_count == 123
    assert sorted(names) == sorted(FREE)
    expected = np.array([textbook_w_m2(hour, FREE[name][0]) for name in names])
    np.testing.assert_allclose(moment.irradiance_w_m2, expected, rtol=0.03)
    np.testing.assert_allclose(moment.load_w, expected * [FREE[name][1] for name in names], rtol=0.03)
    assert moment.panel_count.tolist() == [31, 31, 31, 30]
    np.testing.assert_allclose(moment.area_m2, moment.panel_count * 1.65 * 0.992)
    assert [(design.panels.facade == facade).sum() for facade in moment.facade] == [31, 31, 31, 30]
    assert 0.6 < moment.delivered_kw / (0.25 * moment.panel_count @ expected / 1000) < 0.83


SUNRISE = 12 - np.degrees(np.arccos(-np.tan(LATITUDE) * np.tan(DECLINATION))) / 15


@pytest.mark.parametrize("hour", [0, SUNRISE, 24 - SUNRISE, 24])
def test_the_sun_is_too_weak_at_sunrise_sunset_and_night(at, hour):
    design, _ = at(hour)
    assert design.panel_count == 0
    assert "sun is too weak" in design.notes[0]


def test_just_after_sunrise_only_facades_above_1000_w_share(at):
    design, names = at(SUNRISE + 0.08)
    sunny = {name for name in names if textbook_w_m2(SUNRISE + 0.08, FREE[name][0]) * FREE[name][1] > 1500}
    assert sunny <= {name for name, count in zip(names, design.moment.panel_count, strict=True) if count}
    assert np.array_equal(design.moment.panel_count > 0, design.moment.load_w >= 1000)


def test_clock_time_differs_from_solar_time_by_longitude_and_the_equation_of_time(at):
    clock = 9 - (35.79 - 30) / 15 + 1.8 / 60
    by_clock, by_sun = at(clock, solar_time=False)[0].moment, at(9)[0].moment
    np.testing.assert_allclose(by_clock.irradiance_w_m2, by_sun.irradiance_w_m2, rtol=0.01)


def test_a_load_too_large_for_the_facades_says_what_is_missing(at):
    design, _ = at(10, from_flats(100, [140] * 4))
    assert f"lack room for {2719 - design.panel_count:,} panels" in design.notes[1]
