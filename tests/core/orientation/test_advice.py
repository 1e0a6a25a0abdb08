from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest
from sunclad.core.errors import InputError
from sunclad.core.orientation import OrientationSettings, advise, useful_sun_weights
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.site import site_at

METHODS = [
    OrientationSettings(direct_only=direct, temperature=split)
    for direct in (False, True)
    for split in ("daily", "hourly", "erbs")
]


@pytest.fixture(scope="module")
def kashan(data):
    return read_weather(data("weather/kashan_tmyx.epw"))


@pytest.mark.parametrize("settings", METHODS)
def test_kashan_faces_south_as_published(kashan, settings):
    advice = advise(kashan, settings)
    assert 165 <= advice.best_azimuth_deg["one"] <= 180
    assert advice.best["two"].azimuths_deg == (180, 0)


@pytest.mark.parametrize("direct", [False, True])
def test_santiago_faces_north(data, direct):
    advice = advise(read_weather(data("weather/santiago_tmyx.epw")), OrientationSettings(direct_only=direct))
    assert set(advice.best_azimuth_deg.values()) <= {345, 0, 15}


def test_the_cool_morning_of_a_hot_day_counts_as_hot():
    weather = clear_sky(site_at(0, 0))
    air = np.where(weather.sun.solar_hour < 9, 15.0, np.where(weather.month == 7, 30, 22))
    hot = useful_sun_weights(replace(weather, temperature_c=air), OrientationSettings()) < 0
    assert (hot == (weather.month == 7)).all()


def test_walls_match_pvlib_by_month_and_by_temperature(data, kashan):
    table, place = pvlib.iotools.read_epw(data("weather/kashan_tmyx.epw"), coerce_year=2021)
    times = table.index + pd.Timedelta(minutes=30)
    table = table.set_axis(times)
    sun = pvlib.solarposition.get_solarposition(times, place["latitude"], place["longitude"])
    advice = advise(kashan, OrientationSettings(threshold_c=18, temperature="hourly"))
    for wall in (0, 5, 12, 19):
        light = pvlib.irradiance.get_total_irradiance(
            90, 15 * wall, sun.apparent_zenith, sun.azimuth, table.dni, table.ghi, table.dhi,
            pvlib.irradiance.get_extra_radiation(times), albedo=0.2, model="perez",
        ).fillna(0) / 1000  # fmt: skip
        monthly = light.groupby(times.month).sum()
        assert advice.real.monthly_total_kwh_m2[wall] == pytest.approx(monthly.poa_global.to_numpy(), rel=0.02)
        assert advice.real.monthly_direct_kwh_m2[wall] == pytest.approx(monthly.poa_direct.to_numpy(), 0.02, 0.5)
        assert advice.real.cold_kwh_m2[wall] == pytest.approx(light.poa_global[table.temp_air < 18].sum(), rel=0.01)
        assert advice.real.hot_kwh_m2[wall] == pytest.approx(light.poa_global[table.temp_air >= 18].sum(), rel=0.01)


def test_the_clear_sky_has_more_beam_and_all_of_it_is_cold_or_hot(kashan):
    advice = advise(kashan, OrientationSettings(direct_only=True))
    beam = advice.clear.monthly_direct_kwh_m2.sum(axis=1)
    assert (beam > advice.real.monthly_direct_kwh_m2.sum(axis=1)).all()
    assert advice.clear.cold_kwh_m2 + advice.clear.hot_kwh_m2 == pytest.approx(beam)


@pytest.mark.parametrize(("hot_half", "best"), [("afternoon", 90), ("morning", 270)])
def test_a_wall_turns_its_back_on_the_hot_half_of_the_day(hot_half, best):
    equator = clear_sky(site_at(0, 0))
    hot = (equator.sun.solar_hour > 12) == (hot_half == "afternoon")
    advice = advise(
        replace(equator, temperature_c=30.0 * hot), OrientationSettings(direct_only=True, temperature="hourly")
    )
    assert advice.best_azimuth_deg["one"] == best
    assert (advice.best["one"].cold_share, advice.best["one"].hot_share) == pytest.approx((1, 0), abs=1e-3)


@pytest.mark.parametrize(("latitude", "equator_deg"), [(40, 180), (-40, 0)])
def test_rankings_list_each_placement_once_from_the_facade_nearest_the_equator(latitude, equator_deg):
    walls = advise(clear_sky(site_at(latitude, 0)), OrientationSettings()).real
    for facades in (1, 2, 4):
        ranking = walls.ranking(facades)
        assert sorted(azimuth for option in ranking for azimuth in option.azimuths_deg) == list(range(0, 360, 15))
        assert (np.diff([option.useful_kwh_m2 for option in ranking]) <= 1e-3).all()
        assert all(abs((option.azimuths_deg[0] - equator_deg + 180) % 360 - 180) <= 180 / facades for option in ranking)


def test_monthly_temperatures_replace_the_guess():
    weather = clear_sky(site_at(34, 0))
    assert "guessed" in advise(weather, OrientationSettings()).notes[0]
    lows = (0,) * 5 + (25, 16, 25) + (0,) * 4
    settings = OrientationSettings(
        temperature="hourly", monthly_min_c=lows, monthly_max_c=tuple(low + 10 for low in lows)
    )
    assert advise(weather, settings).notes == []
    hot = useful_sun_weights(weather, settings) < 0
    assert set(weather.month[hot]) == {6, 7, 8}
    july = weather.month == 7
    assert hot[july & (weather.hour == 15.5)].all()
    assert not hot[july & (weather.hour == 5.5)].any()


def test_a_climate_with_no_hot_times_is_named():
    advice = advise(replace(clear_sky(site_at(60, 0)), has_temperature=True), OrientationSettings(threshold_c=40))
    assert "always below 40" in advice.notes[0]
    assert advice.best_azimuth_deg["one"] == 180


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"threshold_c": 70}, "from -10 to 40"),
        ({"monthly_min_c": (1,) * 12}, "twelve lows and twelve highs"),
        ({"monthly_min_c": (9,) * 12, "monthly_max_c": (5,) * 12}, "January cannot run from 9 to 5"),
    ],
)
def test_bad_settings_are_refused_by_name(values, message):
    with pytest.raises(InputError, match=message):
        OrientationSettings(**values)
