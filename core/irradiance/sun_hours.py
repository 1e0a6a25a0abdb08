"""Hours of sun, counted in parts of a weather row."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Ints
from ..dates import duration
from ..geometry.groups import means, sums
from ..rays.directions import ray_directions
from ..rays.keys import distinct_normals, key_of, numbered
from ..rays.workers import slices
from ..weather.series import Weather
from .sun_view import SunView

PARTS_OF_AN_HOUR = 12
DECLINATION_STEP_DEG = 2


@dataclass(frozen=True, eq=False)
class SunPath:
    """The parts of rows in which the sun is up."""

    parts: int  # of each row
    row: Ints
    part: Ints
    sun: Floats  # (parts in which it is up, 3)
    place: Ints  # shared by the parts with nearly the same sun


@lru_cache(maxsize=1)
def sun_path(weather: Weather) -> SunPath:
    parts = max(round(weather.step_hours * PARTS_OF_AN_HOUR), 1)
    near = np.flatnonzero(weather.sun.altitude_deg > -7.5 * weather.step_hours - 1)
    offsets = np.array([duration(((part + 0.5) / parts - 0.5) * weather.step_hours) for part in range(parts)])
    sun = weather.site.sun_at((weather.times[near, None] + offsets).ravel())
    up = np.flatnonzero(sun.altitude_deg > 0)
    place = key_of(sun.solar_hour[up] * PARTS_OF_AN_HOUR, np.floor(sun.declination_deg[up] / DECLINATION_STEP_DEG))
    return SunPath(parts, near[up // parts], up % parts, ray_directions(sun.vectors[up]), numbered(place))


def sun_hours(view: SunView, normals: Floats, weather: Weather, rows: Floats) -> Floats:
    """For each sensor, over the rows with these weights.

    The hours that a plane would have in the open follow from the sun's path. A sensor gets the share of them in which
    the direction nearest to the sun is free.
    """
    if view.directions is None or view.part_direction is None:
        return view.sums((rows * (weather.sun.altitude_deg > 0))[:, None] * weather.step_hours)[:, 0]
    path = sun_path(weather)
    direction, hours = view.part_direction[path.row, path.part], rows[path.row] * weather.step_hours / path.parts
    counted = np.flatnonzero((direction >= 0) & (hours > 0))
    hours, place = hours[counted], numbered(path.place[counted])
    by_direction = sums(direction[counted], hours, len(view.directions))
    planes, plane = distinct_normals(normals)
    in_the_open = _facing_sums(planes, means(place, path.sun[counted], hours, 0), sums(place, hours, 0))
    scale = in_the_open / np.maximum(_facing_sums(planes, view.directions, by_direction), 1e-9)
    return np.minimum(view.direction_sums(by_direction[:, None])[:, 0] * scale[plane], in_the_open[plane])


def _facing_sums(normals: Floats, directions: Floats, weights: Floats) -> Floats:
    totals, directions, weights = np.empty(len(normals)), directions.astype(np.float32), weights.astype(np.float32)
    for part in slices(len(normals), 64):
        totals[part] = (normals[part] @ directions.T > 0).astype(np.float32) @ weights
    return totals
