"""The Lattakia sizing rule: enough rated power for the load, shared among sunny facades."""

from bisect import bisect_left
from dataclasses import dataclass
from math import ceil

import numpy as np

from ..arrays import Floats, Ints
from ..dates import date_label, duration
from ..geometry.frames import turn
from ..geometry.groups import means, sums
from ..period import row_at
from ..phrases import clock
from ..study import Study
from ..weather.series import Weather
from .demand import Demand
from .money.use import needs_kwh
from .rating import Rating
from .results import Moment
from .settings import DesignSettings
from .sizing import best_of, equal_shares

LEAST_LOAD_W = 1000
_RISEN_DEG = 1.0  # refraction shows the sun about this high before the method's textbook sun has cleared the horizon


@dataclass(frozen=True, eq=False)
class _Instant:
    sun: Floats  # (3,) east, north, up
    rows: Ints  # the two of the weather on either side
    weights: Floats  # of those rows; they fade to nothing at sunrise and sunset


def size_at_moment(
    study: Study, rating: Rating, free: Ints, settings: DesignSettings, demand: Demand
) -> tuple[Ints, Moment, list[str]]:
    """The chosen panels among `free`, the rule's working, and notes."""
    weather, panels, module = study.weather, rating.panels, settings.module
    row = row_at(weather, settings.moment_month, settings.moment_day, settings.moment_hour, settings.moment_solar_time)
    instant = _instant(weather, row, settings)
    label = f"{date_label(settings.moment_month, settings.moment_day)}, {clock(settings.moment_hour)}"
    label += " solar time" * settings.moment_solar_time

    lead, area = study.envelope.facade_lead, study.facade_area_m2
    facade, first, room = np.unique(rating.lead[free], return_index=True, return_counts=True)
    at_moment = _irradiance_w_m2(study, instant)
    irradiance, load = means(lead, at_moment, area, 0)[facade], sums(lead, at_moment * area, 0)[facade]
    order = np.argsort(-load, kind="stable")
    facade, room, irradiance, load = facade[order], room[order], irradiance[order], load[order]
    power_w, area_m2 = panels.power_w[free[first[order]]], panels.area_m2[free[first[order]]]

    demand_kw = demand.design_load_kw or float(needs_kwh(demand, weather, settings)[row]) / weather.step_hours
    sunny = load >= LEAST_LOAD_W
    needed = _needed(1000 * demand_kw, room * sunny, power_w, module.power_w)
    shares = equal_shares(needed, room * sunny)
    blocks = [np.zeros(0, np.int64)]
    for one, share in zip(facade[shares > 0], shares[shares > 0], strict=True):
        own = free[rating.lead[free] == one]
        blocks.append(own[best_of(share, panels.energy_kwh[own], panels.facade[own])])
    chosen = np.sort(np.concatenate(blocks))
    hourly = rating.hourly_kwh(chosen, weather.month)
    delivered_kw = float(hourly[instant.rows] @ instant.weights) / weather.step_hours

    notes = []
    if len(free) and not sunny.any():
        notes.append(
            f"The sun is too weak on {label}: no free facade receives {LEAST_LOAD_W} W. Choose a time nearer noon."
        )
    elif len(free):
        notes.append(
            f"The load of {demand_kw:.1f} kW needs {needed:,} panels at their rated power. On {label} the "
            f"{len(chosen):,} placed give {delivered_kw:.1f} kW."
        )
        if len(chosen) < needed:
            missing = needed - len(chosen)
            notes.append(
                f"The sunny facades lack room for {missing:,} panels, {missing * module.power_w / 1000:.1f} kW."
            )
        elif np.ptp(shares[sunny]) > 1:
            notes.append("Some facades cannot hold an equal share of the panels, so the others take the rest.")
    return (
        chosen,
        Moment(label, demand_kw, needed, delivered_kw, facade, irradiance, load, shares, shares * area_m2),
        notes,
    )


def _needed(demand_w: float, room: Ints, power_w: Floats, spare_w: float) -> int:
    """The fewest panels, shared equally, whose rated power meets the load. Those beyond the room have `spare_w`."""
    demand_w, whole = demand_w - 1e-7, int(room.sum())
    if room @ power_w < demand_w:
        return whole + ceil((demand_w - room @ power_w) / spare_w)
    return bisect_left(range(whole), demand_w, key=lambda count: float(equal_shares(count, room) @ power_w))


def _instant(weather: Weather, row: int, settings: DesignSettings) -> _Instant:
    hours = weather.sun.solar_hour if settings.moment_solar_time else weather.hour
    after = float(settings.moment_hour - hours[row])
    sun = weather.site.sun_at(weather.times[row : row + 1] + duration(after))
    other = int(np.clip(row + np.sign(after), 0, len(hours) - 1))
    adjoins = abs(weather.times[other] - weather.times[row]) < duration(1.5 * weather.step_hours)
    share = min(abs(after) / weather.step_hours, 1) * adjoins
    rows, weights = np.array([row, other]), np.array([1 - share, share])
    heights = weather.sun.altitude_deg[rows]
    if heights.min() <= 0:
        weights = (heights > 0) * np.minimum(sun.altitude_deg / np.maximum(heights, 1e-9), 1)
    return _Instant(sun.vectors[0], rows, np.where(sun.altitude_deg >= _RISEN_DEG, weights, 0.0))


def _irradiance_w_m2(study: Study, instant: _Instant) -> Floats:
    """On each facade. The beam's strength and shade come from the rows, and its angle from the instant's own sun."""
    weather, result, normals = study.weather, study.result, turn(study.facades.normal, -study.settings.north_deg)
    totals, beams = [], []
    for row in instant.rows:
        totals.append(study.facade_mean(result.irradiance_w_m2(row)))
        only = (np.arange(len(weather.times)) == row) * 1000 / weather.step_hours
        beams.append(study.facade_mean(result.irradiation_kwh_m2(only, direct_only=True)))
    cosines = np.maximum(weather.sun.vectors[instant.rows] @ normals.T, 0)
    beam = instant.weights @ beams
    arriving = beam / np.maximum(instant.weights @ cosines, 1e-3) * instant.weights.sum()
    return np.asarray(instant.weights @ totals - beam + arriving * np.maximum(normals @ instant.sun, 0))
