import numpy as np
import pytest
from shapes import box, model_of
from sunclad.core.curves import Measured, facade_curves, read_measured
from sunclad.core.errors import InputError
from sunclad.core.period import Period
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.monthly import sine_days
from sunclad.core.weather.site import site_at

ADRAR = site_at(27.88, -0.27, 1)
JULY_17 = Period(start=(7, 17), end=(7, 17))
SKIES = {
    "clear": lambda: clear_sky(ADRAR),
    "sine": lambda: sine_days(ADRAR, [600] * 6 + [1000] + [600] * 5, [28] * 12, [47] * 12),
}


def box_in(weather):
    return finish(analyse_steps(model_of(box()), weather, AnalysisSettings(grid_m=2, albedo=0.25, sky="isotropic")))


@pytest.fixture(scope="module")
def study():
    return box_in(clear_sky(ADRAR))


def named(study, *names):
    return [study.facade_names.index(name) for name in names]


@pytest.mark.parametrize("sky", SKIES)
def test_adrar_on_17_july_is_symmetric_about_solar_noon(sky):
    study = box_in(SKIES[sky]())
    curves = facade_curves(study, named(study, "East wall", "West wall", "South wall", "Roof"), JULY_17, True)
    hours, (east, west, south, roof) = curves.mean_day(curves.w_m2)
    assert 6 < hours[east.argmax()] < 11
    # Rows are an hour apart and not centred on solar noon, so mirroring interpolates, which fails at sunrise.
    day = np.abs(hours - 12) < 5
    for one, mirrored in ((east, west), (south, south), (roof, roof)):
        assert np.interp(24 - hours[day], hours, mirrored) == pytest.approx(one[day], abs=0.05 * one.max())


def test_clock_noon_is_late_by_the_zone_and_the_equation_of_time(study):
    curves = facade_curves(study, named(study, "Roof"), JULY_17)
    assert np.average(curves.hour, weights=curves.w_m2[0]) == pytest.approx(12 + 15.27 / 15 + 6.1 / 60, abs=0.03)
    assert curves.w_m2[0] == pytest.approx(study.weather.ghi[curves.rows], abs=2)


def test_a_period_across_new_year_runs_from_its_first_day(study):
    curves = facade_curves(study, [0], Period(start=(12, 31), end=(1, 1)))
    assert study.weather.month[curves.rows].tolist() == [12] * 24 + [1] * 24


def test_the_error_is_model_less_measured_over_measured(study):
    (roof,) = named(study, "Roof")
    readings = study.facade_hourly_w_m2(np.array([roof]))[0] / 1.25
    readings[study.weather.hour == 9.5] = np.nan
    curves = facade_curves(study, named(study, "East wall"), JULY_17, measured=[Measured(roof, readings, "")])
    assert (curves.names, curves.measured.tolist()) == (("East wall", "Roof"), [1])
    fit = curves.agreement(1)
    assert (fit.bias, fit.noon) == pytest.approx((0.25, 0.25))
    assert np.isnan(curves.relative_error[1, [0, 9]]).all()


def written(tmp_path, head, *values):
    rows = [f"2014-07-17 {hour:02}:30," + ",".join(map(str, values)) for hour in range(24)]
    (tmp_path / "station.csv").write_text("\n".join([f"time,{head}", *rows]), encoding="utf-8")
    return tmp_path / "station.csv"


@pytest.mark.parametrize("head", ["South wall", "SOUTH_WALL (W/m²)", "south90", "South wall w_m2", "south"])
def test_a_column_is_found_by_its_facades_name(study, tmp_path, head):
    (found,) = read_measured(written(tmp_path, f"ghi,{head}", 900, 300), study)
    assert study.facade_names[found.facade] == "South wall"
    assert found.w_m2[JULY_17.rows(study.weather)][1:-1] == pytest.approx(300)


def test_a_lone_column_goes_to_the_facade_asked_for(study, tmp_path):
    (found,) = read_measured(written(tmp_path, "pyranometer", 300), study, "west wall")
    assert study.facade_names[found.facade] == "West wall"


@pytest.mark.parametrize(
    ("head", "value", "facade", "message"),
    [
        ("south30", 300, None, "named after a facade"),
        ("Roof", 300, "Attic", 'no facade called "Attic"'),
        ("Roof", 0.3, None, "W/m²"),
        ("Roof", 90_000, None, "W/m²"),
    ],
)
def test_unusable_readings_are_refused(study, tmp_path, head, value, facade, message):
    with pytest.raises(InputError, match=message):
        read_measured(written(tmp_path, head, value), study, facade)
