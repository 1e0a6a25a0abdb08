"""Tables with headings: TMY3, PVGIS, NSRDB and SAM, and whatever a station or a spreadsheet writes."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..dates import duration
from ..errors import InputError
from ..tables.grid import Table
from ..tables.numbers import lone_number
from ..tables.timeline import find_timeline
from . import columns
from .formats import check_ends_a_day
from .header import site_from, stated_figures
from .record import Record
from .series import Site
from .site import distance_note


def named_site(table: Table, given: Site | None) -> Site | None:
    """The site that the table names, on the clock of the given one if it is near and the table names none."""
    station = next((row for row in table.preamble[:-1] if len(row) >= 7 and row[0].strip().isdigit()), None)
    if station:  # TMY3: number, name, state, zone, latitude, longitude, elevation
        zone, latitude, longitude, elevation = map(lone_number, station[3:7])
        return site_from(table.label, latitude, longitude, zone, elevation, station[1])
    figures = stated_figures(table.preamble, table.separator)
    if not {"latitude", "longitude"} & figures.keys():
        return None
    zone = figures.get("local_zone", figures.get("zone"))
    site = site_from(table.label, figures.get("latitude"), figures.get("longitude"), zone, figures.get("elevation"), _city(table))
    if zone is None and given and not distance_note(site, given):
        return site.model_copy(update={"utc_offset_hours": given.utc_offset_hours})
    return site


def site_needed(table: Table) -> InputError:
    return InputError(
        f"{table.label} does not say where it is from. Enter the site's latitude and longitude, "
        'or add lines like "Latitude: 35.52" and "Longitude: 35.79" above the table.'
    )


def read_tabular(table: Table, given: Site | None) -> Record:
    ghi, dni, dhi, temperature, wind = (columns.find_column(table, name) for name in ("GHI", "DNI", "DHI", "temperature", "wind"))
    if ghi is None and (dni is None or dhi is None):
        raise InputError(
            f"{table.label} has no column of irradiance among {', '.join(table.names[:6])[:120]}. Choose an EPW, TMY3, "
            "PVGIS, NSRDB or .wea file, or head the column GHI."
        )
    own = named_site(table, given)
    site = own or given
    if site is None:
        raise site_needed(table)
    timeline = find_timeline(table)
    figures = stated_figures(table.preamble, table.separator)
    step, rows = timeline.step_hours, timeline.rows
    if own and (len(table.names) > 60 or "offset" in figures or "local_zone" in figures):
        check_ends_a_day(table, timeline)

    zone = figures.get("zone") if timeline.utc_offset_hours is None else timeline.utc_offset_hours
    zone = site.utc_offset_hours if zone is None or abs(zone) > 14 else zone
    times = timeline.times + duration(site.utc_offset_hours - zone)
    fair = tuple(timeline.stamp_hours + place * step for place in (-0.5, 0, 0.5))
    if abs(figures.get("offset", 99)) <= 1:  # PVGIS says how long after each time its satellite looked
        times, fair = times + duration(timeline.stamp_hours + figures["offset"]), (0.0,)

    nothing: Floats = np.full(len(rows), np.nan)
    light = [nothing if column is None else columns.irradiance_w_m2(table, column, step)[rows] for column in (ghi, dni, dhi)]
    record = Record(
        label=table.label,
        site=site,
        times=times,
        step_hours=step,
        ghi=light[0],
        dni=light[1],
        dhi=light[2],
        temperature_c=nothing if temperature is None else columns.temperature_c(table, temperature)[rows],
        wind_m_s=nothing if wind is None else columns.wind_m_s(table, wind)[rows],
        notes=[*table.notes, *timeline.notes],
        fair_shifts_hours=fair,
    )
    return _from_level_beam(record) if dni is not None and _is_level_beam(record, table.names[dni]) else record


def _city(table: Table) -> str:
    for row, below in zip(table.preamble[:60], table.preamble[1:], strict=False):
        for name, value in zip(row, below, strict=False):
            if name.strip().lower() == "city":
                return value
    return ""


def _is_level_beam(record: Record, heading: str) -> bool:
    """Whether the 'direct' column is on the horizontal: it says so, or it adds up with DHI to GHI."""
    beam = np.nansum(record.dni + 0 * record.ghi * record.dhi)
    return columns.is_horizontal_beam(heading) or bool(np.nansum(np.abs(record.ghi - record.dhi - record.dni)) < 0.02 * beam)


def _from_level_beam(record: Record) -> Record:
    beam = np.where((record.dni > -90) & (record.dni < 9000), record.dni, np.nan)
    return replace(
        record,
        ghi=np.where(np.isnan(record.ghi), record.dhi + beam, record.ghi),
        dhi=np.where(np.isnan(record.dhi), record.ghi - beam, record.dhi),
        dni=np.full(len(beam), np.nan),
    )
