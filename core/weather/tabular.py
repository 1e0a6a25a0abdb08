"""Tables with headings: TMY3, PVGIS, NSRDB and SAM, and whatever a station or a spreadsheet writes."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..dates import duration
from ..errors import InputError
from ..tables.grid import Table
from ..tables.timeline import find_timeline
from . import columns
from .formats import check_ends_a_day
from .header import stated_figures, table_site, tmy3_station
from .record import Record
from .series import Site


def read_tabular(table: Table, given: Site | None) -> Record:
    ghi, dni, dhi, temperature, wind = (
        columns.find_column(table, name) for name in ("GHI", "DNI", "DHI", "temperature", "wind")
    )
    if ghi is None and (dni is None or dhi is None):
        raise InputError(
            f"{table.label} has no column of irradiance among {', '.join(table.names[:6])[:120]}. Choose an EPW, TMY3, "
            "PVGIS, NSRDB or .wea file, or head the column GHI."
        )
    site = table_site(table, given)
    timeline = find_timeline(table)
    figures = stated_figures(table)
    step, rows = timeline.step_hours, timeline.rows
    if tmy3_station(table) or {"offset", "local_zone"} & figures.keys():
        check_ends_a_day(table, timeline)

    zone = figures.get("zone") if timeline.utc_offset_hours is None else timeline.utc_offset_hours
    zone = site.utc_offset_hours if zone is None or abs(zone) > 14 else zone
    times = timeline.times + duration(site.utc_offset_hours - zone)
    fair = tuple(timeline.stamp_hours + place * step for place in (-0.5, 0, 0.5))
    states_offset = abs(figures.get("offset", 99)) <= 1
    if states_offset:  # PVGIS says how long after each time its satellite looked
        times, fair = times + duration(timeline.stamp_hours + figures["offset"]), (0.0,)

    nothing: Floats = np.full(len(rows), np.nan)
    light = [
        nothing if column is None else columns.irradiance_w_m2(table, column, step)[rows] for column in (ghi, dni, dhi)
    ]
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
        states_offset=states_offset,
    )
    return _from_level_beam(record) if dni is not None and _is_level_beam(record, table.names[dni]) else record


def _is_level_beam(record: Record, heading: str) -> bool:
    """Whether the 'direct' column is on the horizontal: it says so, or it adds up with DHI to GHI."""
    beam = np.nansum(record.dni + 0 * record.ghi * record.dhi)
    return columns.is_horizontal_beam(heading) or bool(
        np.nansum(np.abs(record.ghi - record.dhi - record.dni)) < 0.02 * beam
    )


def _from_level_beam(record: Record) -> Record:
    beam = np.where((record.dni > -90) & (record.dni < 9000), record.dni, np.nan)
    return replace(
        record,
        ghi=np.where(np.isnan(record.ghi), record.dhi + beam, record.ghi),
        dhi=np.where(np.isnan(record.dhi), record.ghi - beam, record.dhi),
        dni=np.full(len(beam), np.nan),
    )
