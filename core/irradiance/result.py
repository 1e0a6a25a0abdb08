"""Irradiance on sensors, held as factors from which any hour or period follows without a ray."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..errors import InputError
from ..rays.workers import slices
from ..weather.series import Weather
from .sky import DIFFUSE_SOURCES, DOME, Hourly, Sky
from .sun_hours import sun_hours
from .sun_view import SunView


@dataclass(frozen=True, eq=False)
class Result:
    """Totals cover all of the weather's rows, one value a sensor."""

    weather: Weather
    sky: Sky
    normals: Floats  # (sensors, 3) east, north, up
    sun_view: SunView
    season: Ints  # (rows,) 1 while trees are bare, if the model has any
    sky_factors: Floats  # (sensors, diffuse sources of each season)
    reflected_factors: Floats  # likewise
    reflected_sun_factors: Floats  # (sensors, broad suns)
    broad_sun_w_m2: Floats  # (broad suns, rows)
    parts_kwh_m2: Floats  # (3: sun sky reflected, sensors)

    @property
    def sun_kwh_m2(self) -> Floats:
        return np.asarray(self.parts_kwh_m2[0])

    @property
    def sky_kwh_m2(self) -> Floats:
        """Circumsolar light included."""
        return np.asarray(self.parts_kwh_m2[1])

    @property
    def reflected_kwh_m2(self) -> Floats:
        return np.asarray(self.parts_kwh_m2[2])

    @cached_property
    def total_kwh_m2(self) -> Floats:
        return self.sun_kwh_m2 + self.sky_kwh_m2 + self.reflected_kwh_m2

    @cached_property
    def sun_hours(self) -> Floats:
        """Hours with a clear line to the sun, whatever the clouds. Behind a tree an hour counts in part."""
        return self.sun_hours_in(np.ones(len(self.season), bool))

    def sun_hours_in(self, rows: Bools | Floats) -> Floats:
        return sun_hours(self.sun_view, self.normals, self.weather, np.asarray(rows, float))

    @property
    def sky_view_factor(self) -> Floats:
        """1 on an open roof, 0.5 on an open wall. Trees are in leaf."""
        return self.sky_factors[:, DOME].astype(float)

    def irradiation_kwh_m2(self, rows: Bools | Floats, direct_only: bool = False) -> Floats:
        """The sum over the weather's rows, each taken as a mask or a weight says."""
        if np.shape(rows) != self.season.shape:
            raise InputError(f"The rows must be a mask with a value for each of the weather's {len(self.season):,}.")
        sun, sky, reflected = self.weighted_parts(np.asarray(rows, float) * self.weather.step_hours / 1000)
        return sun if direct_only else sun + sky + reflected

    def irradiance_w_m2(self, row: int) -> Floats:
        sun, sky, reflected = self.weighted_parts(
            (np.arange(len(self.season)) == _chosen(row, len(self.season), "rows")) * 1.0
        )
        return sun + sky + reflected

    def hourly_w_m2(self, indices: Ints | Sequence[int]) -> Floats:
        """(len(indices), rows of the weather)."""
        sensors = _chosen(indices, len(self.normals), "sensors").reshape(-1)
        hourly = np.empty((len(sensors), len(self.season)))
        for part in slices(len(sensors), 128):
            hourly[part] = self.hourly_parts(sensors[part]).total
        return hourly

    def hourly_parts(self, indices: Ints, rows: Ints | None = None) -> Hourly:
        which = slice(None) if rows is None else rows
        cosine = np.maximum(self.normals[indices] @ self.sky.sun[which].T, 0)
        arriving = cosine * self.sun_view.at(indices, rows)
        reflected = self.reflected_factors[indices] @ self._diffuse_w_m2[:, which]
        reflected += self.reflected_sun_factors[indices].astype(np.float32) @ self.broad_sun_w_m2[:, which]
        sky = self.sky_factors[indices] @ self._diffuse_w_m2[:, which]
        beam, circumsolar = arriving * self.sky.beam[which], arriving * self.sky.circumsolar[which]
        return Hourly(beam, circumsolar, np.maximum(sky, 0), np.maximum(reflected, 0), cosine)

    def mean_hourly_w_m2(self, indices: Ints, groups: Ints, weights: Floats, count: int) -> Floats:
        """(count, rows): the weighted mean of the sensors `indices` in each group; 0 for an empty group."""
        weights = weights / np.maximum(np.bincount(groups, weights, count), 1e-30)[groups]
        # Sensors of one group and one normal share their cosines, so their factors are averaged before the hours.
        order = np.lexsort((*self.normals[indices].T, groups))
        indices, groups, weights = indices[order], groups[order], weights[order, None].astype(np.float32)
        direction, strength = self.sun_view.row_direction, self.sky.beam + self.sky.circumsolar
        sources = np.vstack([self._diffuse_w_m2, self.broad_sun_w_m2])
        hourly = np.zeros((count, len(self.season)))
        for part in slices(len(indices), 1024):
            sensors, group = indices[part], groups[part]
            normals = self.normals[sensors]
            first = np.flatnonzero(np.r_[True, (np.diff(group) != 0) | np.diff(normals, axis=0).any(1)])
            diffuse = self.sky_factors[sensors] + self.reflected_factors[sensors]
            factors = np.add.reduceat(np.hstack([diffuse, self.reflected_sun_factors[sensors]]) * weights[part], first)
            lit = np.add.reduceat(self.sun_view.by_direction(sensors) * weights[part], first)
            light = np.maximum(normals[first] @ self.sky.sun.T, 0) * strength * lit.take(direction, axis=1)
            present, start = np.unique(group[first], return_index=True)
            hourly[present] += np.add.reduceat(light + factors @ sources, start)
        return np.maximum(hourly, 0)

    @cached_property
    def _diffuse_w_m2(self) -> Floats:
        seasons = self.sky_factors.shape[1] // DIFFUSE_SOURCES
        return np.vstack([self.sky.diffuse * (self.season == season) for season in range(seasons)])

    def weighted_parts(self, weight: Floats, which: slice | Ints = slice(None)) -> tuple[Floats, Floats, Floats]:
        """Sun, sky and reflected light, summed over the rows with these weights."""
        strengths = np.stack([self.sky.beam, self.sky.circumsolar], axis=1) * weight[:, None]
        arriving = self.sun_view.sums((strengths[:, :, None] * self.sky.sun[:, None]).reshape(-1, 6), which)
        sun, circumsolar = np.einsum("nkx,nx->kn", arriving.reshape(-1, 2, 3), self.normals[which])
        sky = circumsolar + self.sky_factors[which] @ (self._diffuse_w_m2 @ weight)
        reflected = self.weighted_reflected(weight, which)
        if weight.min(initial=0) < 0:
            return sun, sky, reflected
        # A grazing sun can lie just behind a surface that faces the direction standing for it.
        return np.maximum(sun, 0), np.maximum(sky, 0), np.maximum(reflected, 0)

    def weighted_reflected(self, weight: Floats, which: slice | Ints) -> Floats:
        from_suns = self.reflected_sun_factors[which] @ (self.broad_sun_w_m2 @ weight.astype(np.float32))
        return np.asarray(self.reflected_factors[which] @ (self._diffuse_w_m2 @ weight) + from_suns)


def _chosen(which: int | Ints | Sequence[int], count: int, what: str) -> Ints:
    try:
        return np.asarray(np.arange(count)[list(which) if isinstance(which, tuple) else which])
    except IndexError:
        raise InputError(f"There are {count:,} {what}. Choose among them by whole numbers, from 0.") from None
