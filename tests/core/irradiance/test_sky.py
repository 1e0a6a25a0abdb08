import numpy as np
import pytest
import references
from sunclad.core import read_weather
from sunclad.core.irradiance.sky import open_plane_w_m2

AZIMUTHS = np.array([0, 0, 90, 180, 270, 180, 135, 20, 200])
TILTS = np.array([0, 90, 90, 90, 90, 30, 60, 45, 135])


def normals_of(azimuth_deg, tilt_deg):
    azimuth, tilt = np.radians(azimuth_deg), np.radians(tilt_deg)
    return np.stack([np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth), np.cos(tilt)], axis=1)


def assert_matches_pvlib(weather, sky):
    result = references.in_the_open(weather, normals_of(AZIMUTHS, TILTS), sky=sky)
    hourly = result.hourly_w_m2(range(len(TILTS)))
    for plane, (azimuth, tilt) in enumerate(zip(AZIMUTHS, TILTS, strict=True)):
        expected = references.pvlib_w_m2(weather, azimuth, tilt, sky)
        assert result.total_kwh_m2[plane] == pytest.approx(expected.sum() * weather.step_hours / 1000, rel=0.005)
        assert np.sqrt(np.mean((hourly[plane] - expected) ** 2)) < 0.02 * expected.mean()


@pytest.mark.parametrize("sky", ["perez", "isotropic"])
def test_open_planes_match_pvlib(year, sky):
    assert_matches_pvlib(year, sky)


@pytest.mark.parametrize("name", ["denver_tmy3", "chicago_tmy3", "kashan_tmyx", "santiago_tmyx", "barrow_arctic_tmy3"])
def test_open_planes_match_pvlib_on_real_years(data, name):
    assert_matches_pvlib(read_weather(data(f"weather/{name}.epw")), "perez")


def test_planes_without_rays_match_pvlib(year):
    hourly = open_plane_w_m2(year, AZIMUTHS, TILTS).total
    for ours, azimuth, tilt in zip(hourly, AZIMUTHS, TILTS, strict=True):
        expected = references.pvlib_w_m2(year, azimuth, tilt)
        assert np.sqrt(np.mean((ours - expected) ** 2)) < 0.02 * expected.mean()


def test_case_600_lies_among_the_published_programs(data):
    table = references.ashrae_140(data)
    assert len(table) == 5 and table.ours.between(0.99 * table.least, 1.01 * table.most).all()


def test_measured_walls_are_as_near_as_pvlib_comes(data):
    table = references.holzkirchen(data)
    assert (table.bias.abs() < 7).all() and (table.hourly_rmse < 21).all()
