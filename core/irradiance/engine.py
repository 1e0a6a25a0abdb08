"""From sensors, obstacles and weather to a Result."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError
from ..limits import MAX_SENSORS, MAX_TRIANGLES
from ..rays.clusters import sensors_steps
from ..rays.obstacles import Obstacles
from ..rays.placing import Frame, placed_steps
from ..settings import AnalysisSettings, QualityName, SkyModel
from ..steps import Steps, finish, stage
from ..weather.series import Weather
from .plan import plan_steps
from .quality import quality_for
from .result import Result
from .run import run_steps
from .shadows import bits_steps, facing_steps
from .sun_view import SunView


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
    quality: QualityName = "standard",
) -> Result:
    """Sunlight on sensors among opaque, matt triangles, for every row of the weather.

    points, normals: (n, 3) each, in metres with Z up; at most MAX_SENSORS. Normals may have any length but 0.
    triangles: (m, 3, 3), blocking light from both sides; from none to MAX_TRIANGLES.
    north_deg: clockwise from +Y to true north.
    albedo: of the ground, an endless plane at `ground_z`; 0 to 1.
    reflectance: of the triangles, 0 to 1: one each, or one for all but those at ground level, which take `albedo`.
    sky: "perez" (Perez et al. 1990) or "isotropic".
    quality: "standard", or "full" to cast every ray from every sensor.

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
    settings = AnalysisSettings(
        north_deg=north_deg, albedo=albedo, reflectance=usual, ground_z=ground_z, sky=sky, quality=quality
    )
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
    """A `draft` is rough. `before` is an earlier result, which lends what no edit has reached if it can."""
    return run_steps(points, normals, obstacles, weather, settings, quality_for(len(points), settings, draft), before)


def sunlit_steps(
    points: Floats, normals: Floats, obstacles: Obstacles, weather: Weather, settings: AnalysisSettings
) -> Steps[SunView]:
    """The rows' suns alone."""
    frame, quality = Frame.of_model(points, obstacles, settings), quality_for(len(points), settings)
    scene, *placed = yield from stage(placed_steps(points, normals, obstacles, settings, frame), 0, 0.1)
    sensors = yield from stage(sensors_steps(*placed), 0.1, 0.12)
    suns_alone = replace(quality, between_rows=0, sky_lines=0)
    plan = yield from stage(plan_steps(weather, settings, len(scene.translucent) > 0, suns_alone), 0.12, 0.14)
    asked = yield from stage(facing_steps(plan, sensors.normals), 0.14, 0.15)
    return SunView(plan.row_direction, (yield from stage(bits_steps(scene, plan, sensors, asked), 0.15, 1)))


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
