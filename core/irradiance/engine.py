"""From sensors, obstacles and weather to a Result."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..errors import InputError
from ..limits import MAX_SENSORS, MAX_TRIANGLES
from ..rays.landings import surfaces_of
from ..rays.obstacles import Obstacles
from ..rays.placing import placed_steps
from ..rays.scene import Scene
from ..rays.tiles import by_tile
from ..rays.workers import slices
from ..settings import AnalysisSettings, SkyModel
from ..steps import Steps, finish, stage
from ..weather.series import Weather
from .quality import DRAFT, FULL
from .reflection import Transport, broad_suns
from .result import Result
from .sky import DIFFUSE_SOURCES, OPEN_GROUND, sky_of
from .sun_view import SunPlan, SunView, plan_suns, sun_bits_steps


def simulate(
    points: ArrayLike,
    normals: ArrayLike,
    triangles: ArrayLike,
    weather: Weather,
    north_deg: float = 0,
    albedo: float = 0.2,
    reflectance: float | ArrayLike = 0.2,
    ground_z: float = 0.0,
    sky: SkyModel = "perez",
) -> Result:
    """Sunlight on sensors among opaque, matt triangles, for every row of the weather.

    points, normals: (n, 3) each, in metres with Z up; at most MAX_SENSORS. Normals may have any length but 0.
    triangles: (m, 3, 3), blocking light from both sides; from none to MAX_TRIANGLES.
    north_deg: clockwise from +Y to true north.
    albedo: of the ground, an endless plane at `ground_z`; 0 to 1.
    reflectance: of the triangles, 0 to 1: one each, or one for all but those at ground level, which take `albedo`.
    sky: "perez" (Perez et al. 1990) or "isotropic".

    Raises InputError for anything else.
    """
    points, normals = _numbers(points, "points", (3,)), _numbers(normals, "normals", (3,))
    triangles, reflectances = _numbers(triangles, "triangles", (3, 3)), _numbers(reflectance, "reflectance", ())
    if len(normals) != len(points):
        raise InputError(f"There are {len(points)} points but {len(normals)} normals. Give one normal for each point.")
    if not normals.any(axis=1).all():
        raise InputError(f"Normal {normals.any(axis=1).argmin()} has no length. Give the direction its sensor faces.")
    if len(reflectances) not in (1, len(triangles)) or ((reflectances < 0) | (reflectances > 1)).any():
        raise InputError("Reflectance must be a number from 0 to 1, or one such number for each triangle.")
    if not isinstance(weather, Weather):
        raise InputError("The weather must be what read_weather returns. Call read_weather(path) first.")
    usual, own = (reflectances[0], np.nan) if np.ndim(reflectance) == 0 else (0, reflectances)
    settings = AnalysisSettings(north_deg=north_deg, albedo=albedo, reflectance=usual, ground_z=ground_z, sky=sky)
    return finish(simulate_steps(points, normals, Obstacles.opaque(triangles, own), weather, settings))


def simulate_steps(
    points: Floats,
    normals: Floats,
    obstacles: Obstacles,
    weather: Weather,
    settings: AnalysisSettings,
    draft: bool = False,
    before: Result | None = None,
) -> Steps[Result]:
    quality = DRAFT if draft else FULL
    scene, points, normals = yield from stage(placed_steps(points, normals, obstacles, settings), 0, 0.03)
    sky, season = sky_of(weather, settings.sky, settings.horizon), _seasons(scene, weather, settings)
    surfaces = surfaces_of(scene)
    seasons = 2 if len(scene.translucent) else 1
    transport = Transport(
        scene, surfaces, broad_suns(sky, season, quality.broad_suns), seasons, settings.horizon, quality
    )
    reflects = transport.bounces() > 0
    sun_done = 0.3 if reflects else 0.65
    sun_view = yield from stage(_sun_view(scene, plan_suns(sky, season, quality), points, normals), 0.03, sun_done)

    broad_sun_w_m2 = transport.suns.w_m2 if reflects else transport.suns.w_m2[:0]
    count, columns = points.shape[1], transport.diffuse_columns
    sky_factors, reflected_factors = np.zeros((2, count, columns), np.float32)
    reflected_sun_factors = np.zeros((count, len(broad_sun_w_m2)), np.float16)
    from_ground = np.arange(columns) % DIFFUSE_SOURCES == OPEN_GROUND

    def keep(tile: Ints, factors: tuple[Floats, Floats]) -> None:
        direct, reflected = factors
        sky_factors[tile], reflected_factors[tile] = direct * ~from_ground, direct * from_ground
        if reflects:
            reflected_factors[tile] += reflected[:, :columns]
            reflected_sun_factors[tile] = reflected[:, columns:]

    yield from stage(by_tile(transport.diffuse_steps, keep, points, normals, np.zeros(count, np.float32)), sun_done, 1)
    factors = sky_factors, reflected_factors, reflected_sun_factors
    parts = np.empty((3, count))
    result = Result(weather, sky, np.ascontiguousarray(normals.T), sun_view, season, *factors, broad_sun_w_m2, parts)
    for some in slices(count, 30_000):
        parts[:, some] = result.weighted_parts(np.full(len(season), weather.step_hours / 1000), some)
        yield 1.0
    return result


def sunlit_steps(
    points: Floats, normals: Floats, obstacles: Obstacles, weather: Weather, settings: AnalysisSettings
) -> Steps[SunView]:
    """The sun's rays alone."""
    scene, points, normals = yield from stage(placed_steps(points, normals, obstacles, settings), 0, 0.1)
    sky, season = sky_of(weather, settings.sky, settings.horizon), _seasons(scene, weather, settings)
    return (yield from stage(_sun_view(scene, plan_suns(sky, season, FULL), points, normals), 0.1, 1))


def _sun_view(scene: Scene, plan: SunPlan, points: Floats, normals: Floats) -> Steps[SunView]:
    planes = 8 if len(scene.translucent) else 1
    bits = np.zeros((points.shape[1], planes, -(-len(plan.directions) // 8)), np.uint8)
    yield from by_tile(partial(sun_bits_steps, scene, plan), bits.__setitem__, points, normals)
    return SunView(plan.row_direction, bits)


def _seasons(scene: Scene, weather: Weather, settings: AnalysisSettings) -> Ints:
    bare = settings.leaf_off_months
    if bare is None:
        bare = (11, 12, 1, 2, 3) if weather.site.latitude >= 0 else (5, 6, 7, 8, 9)
    return np.asarray(np.isin(weather.month, bare) & (len(scene.translucent) > 0), np.int8)


def _numbers(values: ArrayLike, name: str, shape: tuple[int, ...]) -> Floats:
    """`values` as (count, *shape) finite floats, within the limits."""
    try:
        array: Floats = np.atleast_1d(np.asarray(values))
        most = MAX_SENSORS if shape == (3,) else MAX_TRIANGLES
        if len(array) <= most:
            array = array.astype(float, copy=False)
    except (TypeError, ValueError):
        raise InputError(f"The {name} must be an array of numbers, with rows of equal length.") from None
    if len(array) > most:
        raise InputError(f"There are {len(array):,} {name}, and the limit is {most:,}. Use a coarser grid or model.")
    if array.size and array.shape[1:] != shape:
        raise InputError(f"The {name} have shape {array.shape}. Give them as {('n', *shape)}.".replace("'", ""))
    if not np.isfinite(array).all():
        raise InputError(f"Some of the {name} are not finite numbers. Remove every NaN and infinity.")
    return array.reshape(-1, *shape)
