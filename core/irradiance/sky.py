"""Sky models: each weather row as a few sources of light, and what they give an unshaded plane."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from ..rays.directions import ray_directions
from ..settings import Horizon, SkyModel
from ..weather.series import Weather
from ..weather.sun import extraterrestrial_w_m2

# The diffuse sources. Perez's horizon band is a correction that can be negative, and its two signs are shaded apart.
DOME, BRIGHT_BAND, DARK_BAND, OPEN_GROUND = range(4)
DIFFUSE_SOURCES = 4
# For shading, the band fades out by this height: real skies have no sharp strip that a slit could frame.
BAND_HEIGHT = np.sin(np.radians(25))
LOWEST_SUN = 0.002
DARKEST_BAND = 0.2  # of the dome's source: with this limit on both sides of the product, no sky gives negative light

CLEARNESS_EDGES = (1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2)
# F11, F12, F13, F21, F22, F23 for each class of clearness: the all-sites composite of Perez et al. 1990, table 6.
PEREZ_1990 = np.array(
    [
        [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022],
        [0.130, 0.683, -0.151, -0.019, 0.066, -0.029],
        [0.330, 0.487, -0.221, 0.055, -0.064, -0.026],
        [0.568, 0.187, -0.295, 0.109, -0.152, -0.014],
        [0.873, -0.392, -0.362, 0.226, -0.462, 0.001],
        [1.132, -1.237, -0.412, 0.288, -0.823, 0.056],
        [1.060, -1.600, -0.359, 0.264, -1.127, 0.131],
        [0.678, -0.327, -0.250, 0.156, -1.377, 0.251],
    ]
)


@dataclass(frozen=True, eq=False)
class Hourly:
    """Irradiance in W/m2 by its origin, each (surfaces, rows)."""

    sun: Floats
    circumsolar: Floats
    sky: Floats  # dome and horizon band
    reflected: Floats
    cos_incidence: Floats  # 0 with the sun behind the surface

    @property
    def total(self) -> Floats:
        return self.sun + self.circumsolar + self.sky + self.reflected


@dataclass(frozen=True, eq=False)
class Sky:
    """The light of each weather row, in W/m2. Irradiance on any surface is linear in these."""

    sun: Floats  # (rows, 3) unit vectors: east, north, up
    sun_up: Bools  # over the horizon, far terrain included
    beam: Floats  # normal to the sun
    circumsolar: Floats  # normal to the sun
    diffuse: Floats  # (DIFFUSE_SOURCES, rows)


def sky_of(weather: Weather, model: SkyModel, horizon: Horizon | None = None) -> Sky:
    sun = weather.sun.vectors
    # A row's beam is real even if the sun sets before mid-interval: it then stands on the horizon.
    risen = (sun[:, 2] > 0) | (weather.dni > 0)
    sun = ray_directions(np.column_stack([sun[:, :2], np.maximum(sun[:, 2], LOWEST_SUN)]))
    f1, f2 = perez_1990(weather) if model == "perez" else (np.zeros(len(sun)), np.zeros(len(sun)))
    circumsolar = weather.dhi * f1 / np.maximum(sun[:, 2], np.cos(np.radians(85)))
    dome, band = weather.dhi * (1 - f1), weather.dhi * f2
    hidden = risen & behind_terrain(sun, horizon)
    ground = weather.ghi - hidden * (weather.dni + circumsolar) * sun[:, 2] - dome * _terrain_share(horizon)
    sun_up = risen & ~hidden
    diffuse = np.stack([dome, np.maximum(band, 0), np.clip(band, -DARKEST_BAND * dome, 0), np.maximum(ground, 0)])
    return Sky(
        sun,
        sun_up,
        (weather.dni * sun_up).astype(np.float32),
        (circumsolar * sun_up).astype(np.float32),
        diffuse.astype(np.float32),
    )


def perez_1990(weather: Weather) -> tuple[Floats, Floats]:
    """The circumsolar and horizon brightening F1 and F2 of each row; both 0, an even sky, while the sun is down.

    Perez, Ineichen, Seals, Michalsky and Stewart, Solar Energy 44(5), 1990, with the relative air mass of Kasten and
    Young (1989).
    """
    zenith_deg = np.minimum(90 - weather.sun.altitude_deg, 90)
    zenith = np.radians(zenith_deg)
    air_mass = 1 / (np.cos(zenith) + 0.50572 * (96.07995 - zenith_deg) ** -1.6364)
    brightness = weather.dhi * air_mass / extraterrestrial_w_m2(weather.times)
    clearness = 1 + weather.dni / np.maximum(weather.dhi, 1e-6) / (1 + 1.041 * zenith**3)
    f11, f12, f13, f21, f22, f23 = PEREZ_1990[np.digitize(clearness, CLEARNESS_EDGES)].T
    risen = weather.sun.altitude_deg > 0
    f1 = np.clip(f11 + f12 * brightness + f13 * zenith, 0, 1)
    return f1 * risen, (f21 + f22 * brightness + f23 * zenith) * risen


def behind_terrain(directions: Floats, horizon: Horizon | None) -> Bools:
    if horizon is None:
        return np.zeros(len(directions), bool)
    azimuth_deg = np.degrees(np.arctan2(directions[:, 0], directions[:, 1]))
    return np.asarray(directions[:, 2] < _terrain_height(azimuth_deg, horizon))


def _terrain_height(azimuth_deg: Floats, horizon: Horizon) -> Floats:
    altitude_deg = np.interp(azimuth_deg, horizon.azimuth_deg, horizon.altitude_deg, period=360)
    return np.asarray(np.sin(np.radians(np.maximum(altitude_deg, 0))))


def _terrain_share(horizon: Horizon | None) -> float:
    """The share of an even sky that far terrain hides from level ground."""
    return 0.0 if horizon is None else float(np.mean(_terrain_height(np.arange(360.0), horizon) ** 2))


def diffuse_factors(normal_z: Floats, dome_seen: Floats | float, band_seen: Floats | float, ground: Floats) -> Floats:
    """(surfaces, DIFFUSE_SOURCES), from the share that each surface sees of what it would see in the open."""
    dome = (1 + normal_z) / 2 * dome_seen
    band = np.sqrt(np.maximum(1 - normal_z**2, 0)) * band_seen
    return np.stack([dome, band, np.minimum(band, dome / DARKEST_BAND), ground], axis=-1)


def open_plane_w_m2(
    weather: Weather, azimuth_deg: Floats, tilt_deg: Floats, albedo: float = 0.2, sky: SkyModel = "perez"
) -> Hourly:
    """Irradiance on planes that nothing shades."""
    azimuth, tilt = np.broadcast_arrays(*np.atleast_1d(np.radians(azimuth_deg), np.radians(tilt_deg)))
    normals = np.stack([np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth), np.cos(tilt)], axis=1)
    light = sky_of(weather, sky)
    cosine = np.maximum(normals @ light.sun.T, 0)
    factors = diffuse_factors(normals[:, 2], 1, 1, albedo * (1 - normals[:, 2]) / 2)
    return Hourly(
        sun=cosine * light.beam,
        circumsolar=cosine * light.circumsolar,
        sky=factors[:, :OPEN_GROUND] @ light.diffuse[:OPEN_GROUND],
        reflected=factors[:, OPEN_GROUND:] @ light.diffuse[OPEN_GROUND:],
        cos_incidence=cosine,
    )
