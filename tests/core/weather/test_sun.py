import numpy as np
import pandas as pd
import pvlib
import pytest
from sunclad.core.weather.sun import extraterrestrial_w_m2, sun_position

TIMES = pd.date_range("1960-01-01", "2080-01-01", periods=3001, tz="UTC").round("s")
UTC = TIMES.tz_localize(None).to_numpy()


@pytest.mark.parametrize(
    ("latitude", "longitude", "elevation"),
    [
        (35.5, 35.8, 0),
        (-33.4, -70.8, 474),
        (71.3, -156.8, 10),
        (-77.8, 166.7, 0),
        (0, 179.9, 0),
        (90, 0, 0),
        (30, 91, 3650),
    ],
)
def test_sun_is_within_a_twentieth_of_a_degree_of_spa(latitude, longitude, elevation):
    spa = pvlib.solarposition.get_solarposition(TIMES, latitude, longitude, elevation)
    azimuth, altitude = np.radians(spa.azimuth.to_numpy()), np.radians(spa.apparent_elevation.to_numpy())
    expected = np.stack([np.cos(altitude) * np.sin(azimuth), np.cos(altitude) * np.cos(azimuth), np.sin(altitude)], -1)
    apart = np.degrees(np.linalg.norm(sun_position(UTC, latitude, longitude, elevation).vectors - expected, axis=1))
    # Both switch refraction on, in a jump, as the disc's edge rises.
    assert apart[np.abs(spa.elevation + 0.8334) > 0.02].max() < 0.05


def test_solar_time_follows_the_equation_of_time():
    equation_min = pvlib.solarposition.get_solarposition(TIMES, 40, 30).equation_of_time.to_numpy()
    expected = TIMES.hour + TIMES.minute / 60 + TIMES.second / 3600 + 2 + equation_min / 60
    assert np.abs((sun_position(UTC, 40, 30).solar_hour - expected.to_numpy() + 12) % 24 - 12).max() < 10 / 3600


def test_extraterrestrial_beam_follows_the_earths_distance():
    expected = pvlib.irradiance.get_extra_radiation(TIMES, method="nrel").to_numpy()
    assert extraterrestrial_w_m2(UTC) == pytest.approx(expected, rel=5e-4)
