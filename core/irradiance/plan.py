"""The directions in which sensors look for the sun and the sky."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.groups import best, means, sums
from ..rays.directions import dome_lines, group_suns, ray_directions
from ..rays.fan import SECTOR, Fan, fan_of, fan_order
from ..rays.keys import numbered
from ..settings import AnalysisSettings, Horizon, SkyModel
from ..steps import Steps
from ..weather.series import Weather
from .broad_suns import BroadSuns, broad_suns
from .quality import Quality
from .sky import Sky, behind_terrain, sky_of
from .sun_hours import sun_path

NEIGHBOURS = 3
SUN, BETWEEN, SKY = range(3)  # towards a row's sun, towards the sun between rows, through the sky


@dataclass(frozen=True, eq=False)
class Plan:
    """Near-equal suns share a direction. Rays go first to the scouts, and to the rest where their scouts disagree."""

    quality: Quality
    sky: Sky
    row_season: Ints  # (rows,) 1 while trees are bare
    directions: Floats  # (directions, 3)
    kind: Ints  # (directions,)
    season: Ints  # (directions,)
    row_direction: Ints  # as in SunView
    part_direction: Ints
    scouts: Ints
    others: Ints
    nearest_scouts: Ints  # (others, NEIGHBOURS) into scouts

    @property
    def seasons(self) -> int:
        return int(self.season.max()) + 1

    @property
    def octets(self) -> int:
        """Of a sensor's bits."""
        return -(-len(self.directions) // SECTOR) * SECTOR // 8

    @cached_property
    def broad_suns(self) -> BroadSuns:
        return broad_suns(self.sky, self.row_season, self.quality.broad_suns)

    @cached_property
    def fan(self) -> Fan:
        return fan_of(self.directions, self.quality.fan_steps)


def plan_steps(weather: Weather, settings: AnalysisSettings, translucent: bool, quality: Quality) -> Steps[Plan]:
    bare = settings.leaf_off_months
    if bare is None:
        bare = (11, 12, 1, 2, 3) if weather.site.latitude >= 0 else (5, 6, 7, 8, 9)
    sun_path(weather)
    yield 0.3
    plan = _plan_of(weather, settings.sky, settings.horizon, bare if translucent else None, quality)
    yield 0.7
    if quality.fan_steps and plan.fan:
        yield 1.0
    return plan


@lru_cache(maxsize=4)  # panels, turned buildings and edits ask for the same again
def _plan_of(
    weather: Weather, model: SkyModel, horizon: Horizon | None, bare_months: tuple[int, ...] | None, quality: Quality
) -> Plan:
    """`bare_months` is None where nothing is translucent."""
    sky, row_season = sky_of(weather, model, horizon), np.isin(weather.month, bare_months or ()).astype(np.int8)
    # Dull rows keep some weight, for the count of sun hours.
    weight = (sky.beam + sky.circumsolar)[sky.sun_up] + 100.0
    row_group, suns, sun_season = _grouped(sky.sun[sky.sun_up], weight, row_season[sky.sun_up], quality.sun_directions)

    path = sun_path(weather)
    seen = np.flatnonzero(~behind_terrain(path.sun, horizon) & (quality.between_rows > 0))
    part_season = row_season[path.row[seen]]
    place = numbered(path.place[seen] * 2 + part_season)
    places, place_season = _centres(place, path.sun[seen], np.ones(len(place)), part_season)
    gap = 1.0001 - np.maximum(_closeness(places, place_season, suns, sun_season).max(1, initial=0), 0)
    _, between, between_season = _grouped(places, gap**2, place_season, quality.between_rows)

    seasons = 1 if bare_months is None else 2
    lines = dome_lines(max(quality.sky_lines, NEIGHBOURS - len(suns)))  # a plan for a night needs scouts too
    directions = np.vstack([suns, between, *[lines] * seasons])
    season = np.concatenate([sun_season, between_season, np.repeat(np.arange(seasons), len(lines))])
    kind = np.repeat([SUN, BETWEEN, SKY], [len(suns), len(between), seasons * len(lines)])
    order = fan_order(directions, kind)
    directions, season, kind, number = directions[order], season[order], kind[order], np.argsort(order)

    row_direction = np.full(len(row_season), -1, np.int32)
    row_direction[sky.sun_up] = number[row_group]
    part_direction, solar = np.full((len(row_season), path.parts), -1, np.int16), np.flatnonzero(kind != SKY)
    if len(places):
        nearest = _closeness(places, place_season, directions[solar], season[solar]).argmax(1)
        part_direction[path.row[seen], path.part[seen]] = solar[nearest][place]
    scouting = _scouting(directions, season, kind == SKY, number[: len(suns)], sums(row_group, weight, 0), quality)
    return Plan(quality, sky, row_season, directions, kind, season, row_direction, part_direction, *scouting)


def _scouting(
    directions: Floats, season: Ints, is_sky: Bools, suns: Ints, weight: Floats, quality: Quality
) -> tuple[Ints, Ints, Ints]:
    troop, centres, _ = _grouped(directions[suns], weight, season[suns], quality.scouts)
    leaders = suns[best(troop, (directions[suns] * centres[troop]).sum(1).astype(float), len(centres))]
    scouts = np.concatenate([leaders, np.flatnonzero(is_sky)])
    others = np.setdiff1d(np.arange(len(directions)), scouts)
    among = leaders if len(leaders) >= NEIGHBOURS else scouts
    closeness = _closeness(directions[others], season[others], directions[among], season[among])
    return scouts, others, np.argpartition(-closeness, NEIGHBOURS - 1, axis=1)[:, :NEIGHBOURS]


def _grouped(suns: Floats, weight: Floats, season: Ints, count: int) -> tuple[Ints, Floats, Ints]:
    group = group_suns(suns.astype(float), weight, season, count)
    return group, *_centres(group, suns, weight, season)


def _centres(group: Ints, suns: Floats, weight: Floats, season: Ints) -> tuple[Floats, Ints]:
    centres = ray_directions(means(group, suns.astype(float), weight, 0))
    group_season = np.zeros(len(centres), np.int64)
    group_season[group] = season
    return centres, group_season


def _closeness(these: Floats, these_season: Ints, those: Floats, those_season: Ints) -> Floats:
    """The cosine of the angle between each pair, less 2 where their seasons differ."""
    these, those = (
        np.column_stack([vectors, 1 - 2 * season]).astype(np.float32)
        for vectors, season in ((these, these_season), (those, those_season))
    )
    return np.asarray(these @ those.T - np.float32(1))
