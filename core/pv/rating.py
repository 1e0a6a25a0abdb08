"""What each panel receives and yields, with all the others standing."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.frames import azimuth_tilt_deg, dot
from ..geometry.groups import row_numbers
from ..irradiance.engine import simulate_steps, sunlit_steps
from ..irradiance.result import Result
from ..irradiance.sky import open_plane_w_m2
from ..irradiance.sun_view import SunView
from ..rays.obstacles import Obstacles
from ..rays.workers import in_parallel, slices
from ..steps import Steps, stage
from ..study import Study
from . import power
from .layout.limits import FLAT_ROOF_DEG
from .modules import Module
from .placement import Placement
from .results import Panels
from .settings import ArraySettings
from .shade import POINTS, Shade, shade_points

LOSSES = ("Shading", "Incidence angle", "Partial shade", "Temperature", "System", "Inverter", "Clipping")
_LIFT_M = 0.003  # of sensors above the glass
_GLASS_REFLECTANCE = 0.06
_SEAM_M = 0.051  # a gap up to this wide lets no light worth counting between panels
_RAISED_COS = np.cos(np.radians(3))
_GAUSS_POINTS = np.array([(0, -1), (0, 1)]) / 12**0.5
_PROFILES = 600
_CHUNK = 48


@dataclass(frozen=True, eq=False)
class Rating:
    """Hours are kept as sums over groups of like panels, which bounds the memory and makes any choice quick to add."""

    panels: Panels
    lead: Ints  # (panels,) the facade that it is listed under: one stands for many facets of a curve
    flush: Bools  # (panels,) parallel to the facade
    sky_view: Floats  # (panels,)
    stages_kwh: Floats  # (panels, LOSSES + 1) nominal energy, then what each loss leaves
    monthly_kwh: Floats  # (panels, 12)
    group: Ints  # (panels,)
    rows: Ints  # the weather's rows with any light
    group_kwh: Floats  # (groups, rows)

    def hourly_kwh(self, chosen: Ints, month: Ints) -> Floats:
        """In each weather row. A group chosen in part lends its shape; the months' sums are exact."""
        groups, energy = len(self.group_kwh), self.panels.energy_kwh
        share = np.bincount(self.group[chosen], energy[chosen], groups)
        share = share / np.maximum(np.bincount(self.group, energy, groups), 1e-30)
        hourly = np.zeros(len(month))
        hourly[self.rows] = share.astype(np.float32) @ self.group_kwh
        scale = self.monthly_kwh[chosen].sum(axis=0) / np.maximum(np.bincount(month - 1, hourly, 12), 1e-30)
        return np.asarray(hourly * scale[month - 1])


@dataclass(frozen=True, eq=False)
class _Light:
    result: Result  # a sensor for each panel, then a second for each that is tilted off its facade
    upper: Ints  # (panels,) the second sensor, or else the only one
    sun_view: SunView  # the shade points, panel by panel

    def cosine_and_diffuse(self, which: Ints, rows: Ints) -> tuple[Floats, Floats]:
        lower, twice = self.result.hourly_parts(which, rows), self.upper[which] != which
        diffuse = lower.sky + lower.reflected
        if twice.any():
            upper = self.result.hourly_parts(self.upper[which[twice]], rows)
            diffuse[twice] = (diffuse[twice] + upper.sky + upper.reflected) / 2
        return lower.cos_incidence, diffuse


def rating_steps(study: Study, placement: Placement, settings: ArraySettings) -> Steps[Rating]:
    weather, count, normal = study.weather, len(placement), placement.normal
    rows = np.flatnonzero(weather.ghi + weather.dni + weather.dhi > 0)
    azimuth, tilt = azimuth_tilt_deg(normal, study.settings.north_deg)
    flush = _is_flush(study, placement, tilt, settings)
    stages, monthly = np.zeros((count, len(LOSSES) + 1)), np.zeros((count, 12))
    sky_view, group, group_kwh = np.zeros(count), np.zeros(count, np.int64), np.zeros((0, len(rows)), np.float32)
    modules, module = placement.numbered_modules(settings.module)
    kwp = np.array([each.power_w for each in modules], float)[module] / 1000
    by_module = np.split(np.argsort(module, kind="stable"), np.cumsum(np.bincount(module))[:-1])

    if count:
        points = np.zeros((count, POINTS, 3))
        for each, own in zip(modules, by_module, strict=True):
            points[own] = shade_points(placement[own], each, _LIFT_M)
        light = yield from stage(_light_steps(study, placement, flush, points), 0, 0.7)
        plane = row_numbers(np.round(np.column_stack([azimuth, tilt]), 2))
        unshaded = yield from stage(_unshaded_steps(study, azimuth, tilt, plane), 0.7, 0.72)
        noct = np.where(flush, power.VENTILATED_C if settings.ventilated else power.CLOSED_C, power.OPEN_RACK_C)
        order = np.lexsort((light.result.total_kwh_m2[:count], plane))
        rank = np.arange(count) - np.searchsorted(plane[order], plane[order])
        group[order] = np.cumsum(rank % -(-count // _PROFILES) == 0) - 1
        group_kwh = np.zeros((group.max() + 1, len(rows)), np.float32)
        by_month = (weather.month[rows, None] == np.arange(1, 13)).astype(np.float32)

        def rate(which: Ints) -> tuple[Ints, Floats]:
            own = modules[module[which[0]]]
            to_kwh = own.power_w / 1000 * weather.step_hours / 1000
            sums, ac = _convert(light, which, rows, tilt[which], noct[which], own, settings)
            stages[which, 1:], monthly[which] = sums * to_kwh, (ac @ by_month) * to_kwh
            present, starts = np.unique(group[which], return_index=True)
            return present, np.add.reduceat(ac, starts) * to_kwh

        place = np.argsort(order)
        runs = [order[np.sort(place[own])] for own in by_module]
        chunks = [run[part] for run in runs for part in slices(len(run), _CHUNK)]
        for present, kwh in (yield from stage(in_parallel(rate, chunks), 0.72, 1)):
            group_kwh[present] += kwh
        monthly *= stages[:, -1:] / np.maximum(monthly.sum(axis=1, keepdims=True), 1e-30)  # undoes float32's rounding
        stages[:, 0], sky_view = unshaded * kwp, light.result.sky_view_factor[light.upper]

    panels = Panels(
        centre=placement.centre,
        across=placement.across,
        up=placement.up,
        normal=normal,
        width_m=placement.size_m[:, 0],
        height_m=placement.size_m[:, 1],
        azimuth_deg=azimuth,
        tilt_deg=tilt,
        facade=placement.facade,
        irradiation_kwh_m2=stages[:, 1] / kwp,
        energy_kwh=stages[:, -1],
        module=module,
        modules=modules,
    )
    lead = np.append(study.envelope.facade_lead, -1)[placement.facade]
    return Rating(panels, lead, flush, sky_view, stages, monthly, group, rows, group_kwh)


def _is_flush(study: Study, placement: Placement, tilt_deg: Floats, settings: ArraySettings) -> Bools:
    """A flush panel on a curved surface is parallel to no one facet, so there only the mounting's own tilt tells."""
    parallel = dot(placement.normal, study.facades.normal[placement.facade]) > _RAISED_COS
    on_flat = study.facades.tilt_deg[placement.facade] <= FLAT_ROOF_DEG
    raised = on_flat & (settings.roof_mounting != "flush") & (tilt_deg > settings.rack_tilt_deg - FLAT_ROOF_DEG)
    raised |= (settings.wall_mounting == "tilted") & (np.abs(tilt_deg - settings.wall_tilt_deg) < 1)
    on_curve = study.envelope.facade_surface[placement.facade] >= 0
    return np.asarray((placement.facade >= 0) & (parallel | (on_curve & ~raised)))


def _light_steps(study: Study, placement: Placement, flush: Bools, points: Floats) -> Steps[_Light]:
    obstacles = study.obstacles.joined(Obstacles.opaque(placement.strips(_SEAM_M).triangles(), _GLASS_REFLECTANCE))
    scene, normal = (obstacles, study.weather, study.engine_settings), placement.normal
    yield 0.0
    # The next row hides much more sky from one edge than from the other, and the centre alone would miss some of that.
    pairs = placement.points(_GAUSS_POINTS * ~flush[:, None, None], _LIFT_M)
    sensors, facing = np.concatenate([pairs[:, 0], pairs[~flush, 1]]), np.concatenate([normal, normal[~flush]])
    result = yield from stage(simulate_steps(sensors, facing, *scene), 0, 0.5)
    sun_view = yield from stage(sunlit_steps(points.reshape(-1, 3), np.repeat(normal, POINTS, axis=0), *scene), 0.5, 1)
    return _Light(result, np.where(flush, np.arange(len(flush)), len(flush) + np.cumsum(~flush) - 1), sun_view)


def _unshaded_steps(study: Study, azimuth_deg: Floats, tilt_deg: Floats, plane: Ints) -> Steps[Floats]:
    """The kWh/m2 each panel would get in an open field."""
    first = np.unique(plane, return_index=True)[1]
    weather, settings, sums = study.weather, study.settings, np.zeros(len(first))
    for part in slices(len(first), 100):
        light = open_plane_w_m2(weather, azimuth_deg[first[part]], tilt_deg[first[part]], settings.albedo, settings.sky)
        sums[part] = light.total.sum(axis=1) * weather.step_hours / 1000
        yield part.stop / len(first)
    return sums[plane]


def _convert(
    light: _Light, which: Ints, rows: Ints, tilt: Floats, noct: Floats, module: Module, settings: ArraySettings
) -> tuple[Floats, Floats]:
    """For a few panels, in W per kWp: what each loss leaves, summed over the rows, and the AC power in each row."""
    result, sun_view = light.result, light.sun_view
    weather, suns = result.weather, sun_view.row_direction[rows]
    points = (which[:, None] * POINTS + np.arange(POINTS)).ravel()
    shade = Shade.of(sun_view.by_direction(points).reshape(len(which), POINTS, -1), module)
    (cosine, diffuse), lit = light.cosine_and_diffuse(which, rows), shade.lit.take(suns, axis=1)
    beam = cosine * result.sky.beam[rows]
    halo = cosine * result.sky.circumsolar[rows] * lit
    incident = beam * lit + halo + diffuse

    # The glow around the sun casts no sharp shadow, so the diodes see it as diffuse light.
    passing = power.martin_ruiz(cosine)
    beam, diffuse = beam * passing, halo * passing + diffuse * _column(power.martin_ruiz_diffuse(tilt))
    absorbed = beam * lit + diffuse
    usable = np.minimum(shade.usable_w_m2(beam, diffuse, suns), absorbed)

    air_c, wind = weather.temperature_c[rows].astype(np.float32), weather.wind_m_s[rows].astype(np.float32)
    cell_c = power.noct_cell_temperature_c(incident, air_c, wind, _column(noct), module)
    warm = usable * np.maximum(1 + module.temperature_percent_c / 100 * (cell_c - 25), 0)
    dc = warm * (1 - settings.system_loss_percent / 100)
    unclipped, ac = power.pvwatts_inverter(dc, settings.inverter_efficiency_percent / 100, settings.dc_ac_ratio)
    left = (incident, absorbed, usable, warm, dc, unclipped, ac)
    return np.stack([watts.sum(axis=1) for watts in left], axis=1).astype(float), ac


def _column(values: Floats) -> Floats:
    return values[:, None].astype(np.float32)
