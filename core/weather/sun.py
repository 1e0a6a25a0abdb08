"""Where the sun stands."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..dates import Times

SOLAR_CONSTANT_W_M2 = 1366.1
_J2000 = np.datetime64("2000-01-01T12:00:00")


@dataclass(frozen=True, eq=False)
class SunPosition:
    azimuth_deg: Floats  # clockwise from true north
    altitude_deg: Floats  # apparent: refraction included
    solar_hour: Floats  # true solar time, 12 at solar noon
    declination_deg: Floats

    @property
    def cos_zenith(self) -> Floats:
        """What a level surface takes of the beam: 0 at night."""
        return np.asarray(np.maximum(np.sin(np.radians(self.altitude_deg)), 0))

    @property
    def vectors(self) -> Floats:
        """Unit vectors to the sun, (rows, 3), as east, north, up."""
        azimuth, altitude = np.radians(self.azimuth_deg), np.radians(self.altitude_deg)
        level = np.cos(altitude)
        return np.stack([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(altitude)], axis=-1)


def sun_position(utc: Times, latitude: float, longitude: float, elevation_m: float = 0) -> SunPosition:
    """The sun by the low-accuracy series of Meeus, Astronomical Algorithms, chapter 25: good to about 0.01 degrees."""
    days = (utc - _J2000) / np.timedelta64(1, "D")
    centuries = days / 36525
    anomaly = np.radians(357.52911 + 35999.05029 * centuries)
    centre = (1.914602 - 0.004817 * centuries) * np.sin(anomaly) + 0.019993 * np.sin(2 * anomaly)
    centre += 0.000289 * np.sin(3 * anomaly)
    node = np.radians(125.04 - 1934.136 * centuries)
    nutation = -0.00478 * np.sin(node)
    ecliptic = np.radians(280.46646 + 36000.76983 * centuries + centre - 0.00569 + nutation)
    obliquity = np.radians(23.439291 - 0.0130042 * centuries + 0.00256 * np.cos(node))
    declination = np.arcsin(np.sin(obliquity) * np.sin(ecliptic))
    ascension = np.arctan2(np.cos(obliquity) * np.sin(ecliptic), np.cos(ecliptic))
    sidereal = 280.46061837 + 360.98564736629 * days + nutation * np.cos(obliquity)
    hour_angle = np.radians(sidereal + longitude) - ascension

    phi = np.radians(latitude)
    east = -np.cos(declination) * np.sin(hour_angle)
    north = np.cos(phi) * np.sin(declination) - np.sin(phi) * np.cos(declination) * np.cos(hour_angle)
    up = np.sin(phi) * np.sin(declination) + np.cos(phi) * np.cos(declination) * np.cos(hour_angle)
    altitude = np.degrees(np.arctan2(up, np.hypot(east, north)))
    return SunPosition(
        azimuth_deg=np.degrees(np.arctan2(east, north)) % 360,
        altitude_deg=altitude + _refraction_deg(altitude, elevation_m),
        solar_hour=(np.degrees(hour_angle) / 15 + 12) % 24,
        declination_deg=np.degrees(declination),
    )


def pressure_ratio(elevation_m: float) -> float:
    """Air pressure over that at sea level, in the standard atmosphere."""
    return float((1 - 2.25577e-5 * elevation_m) ** 5.25588)


def _refraction_deg(altitude_deg: Floats, elevation_m: float) -> Floats:
    """Saemundsson's formula at 12 C, applied while any of the disc is up."""
    safe = np.maximum(altitude_deg, -1)
    lift = 1.02 / (60 * np.tan(np.radians(safe + 10.3 / (safe + 5.11))))
    return np.where(altitude_deg >= -0.8334, lift * pressure_ratio(elevation_m) * (1013.25 / 1010) * (283 / 285), 0.0)


def extraterrestrial_w_m2(times: Times) -> Floats:
    """The sun's beam above the atmosphere, by the Earth's distance."""
    anomaly = np.radians(357.52911 + 0.98560028 * ((times - _J2000) / np.timedelta64(1, "D")))
    return np.asarray(SOLAR_CONSTANT_W_M2 / (1.00014 - 0.01671 * np.cos(anomaly) - 0.00014 * np.cos(2 * anomaly)) ** 2)
