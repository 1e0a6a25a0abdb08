"""The formats whose columns have fixed places: EnergyPlus's EPW and Radiance's .wea."""

import re
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..dates import duration
from ..errors import InputError
from ..tables.grid import Table, cut_short
from ..tables.numbers import lone_number, numbers
from ..tables.spelling import plain
from ..tables.stamps import Stamps, dates_from, whole_column
from ..tables.timeline import Timeline, timeline_of
from .header import could_be_site, site_from, stated_figures
from .record import Record

_EPW_VALUES = {"GHI": 13, "DNI": 14, "DHI": 15, "temperature": 6, "wind speed": 21}
_EPW_NAMES = {0: "year", 1: "month", 2: "day", 3: "hour", 4: "minute"} | {at: name for name, at in _EPW_VALUES.items()}


def heading(table: Table, word: str) -> list[str] | None:
    """The cells of the first row above the values that begins with the word."""
    return next((row for row in table.preamble[:60] if plain(row[0][:40]) == word), None)


def read_epw(table: Table, location: list[str]) -> Record:
    """A row's hour, 1 to 24, is the one that ends then."""
    latitude, longitude, zone, elevation = _epw_figures(location)
    site = site_from(table.label, latitude, longitude, zone, elevation, "".join(location[1:2]))
    if len(table.rows[-1]) < max(len(table.rows[0]), _EPW_VALUES["DHI"] + 1):
        raise cut_short(table.label)
    table = replace(table, names=[_EPW_NAMES.get(column, "") for column in range(max(_EPW_NAMES) + 1)])
    dates, hours = dates_from(table, 0, 1, 2), whole_column(table, 3, 0, 24)

    # Files disagree about the minute, so a row's place within its hour decides.
    begins = np.flatnonzero(np.diff(hours, prepend=-1))
    lengths = np.diff(begins, append=len(hours))
    per_hour = int(np.median(lengths))
    if per_hour > 60:
        raise table.refuse(0, "the hour does not advance from row to row. Download the file again.")
    place = (np.arange(len(hours)) - np.repeat(begins, lengths)) % per_hour
    notes = list(table.notes)
    if per_hour > 1 and numbers(table, 4)[0] == 0:
        notes.append(
            "The file's minutes mark the start of each interval, not its end as the format has it, and were read so."
        )
    timeline = timeline_of(table, Stamps(dates, hours - 1 + (place + 0.5) / per_hour), centred=True)
    check_ends_a_day(table, timeline)
    ghi, dni, dhi, temperature, wind = (numbers(table, column)[timeline.rows] for column in _EPW_VALUES.values())
    notes += timeline.notes
    record = Record(table.label, site, timeline.times, timeline.step_hours, ghi, dni, dhi, temperature, wind, notes)
    return _at_stated_offset(record, stated_figures(table).get("offset"))


def _at_stated_offset(record: Record, offset_hours: float | None) -> Record:
    """PVGIS says how long after each row's hour its light was taken, and counts hours in UTC whatever the zone."""
    if offset_hours is None or abs(offset_hours) > 1:
        return record
    zone = record.site.utc_offset_hours
    times = record.times + duration(record.step_hours / 2 + offset_hours + zone)
    return replace(record, times=times, fair_shifts_hours=(0.0, -zone), states_offset=True)


def _epw_figures(location: list[str]) -> list[float | None]:
    """Latitude, longitude, zone and elevation. A comma in a name moves them on, and more fields may follow them."""
    cells = [cell.strip() for cell in location[:30]] + [""] * 10
    options = [
        [lone_number(cell) for cell in cells[at : at + 4]]
        for at in range(6, len(cells) - 3)
        if not re.fullmatch(r"\d{5,}", cells[at])  # the station's number
    ]
    if lone_number(cells[5]) is not None:  # the station's number is in its place
        return options[0]
    whole = [figures for figures in options if None not in figures]
    return next((figures for figures in whole if could_be_site(*figures[:3])), (whole or options)[0])


def read_wea(table: Table) -> Record:
    """Longitude and the zone's meridian count westwards, and a row's hour is the middle of its interval."""

    def figure(word: str, factor: float = 1) -> float | None:
        value = lone_number("".join((heading(table, word) or [])[1:2]))
        return None if value is None else value * factor + 0.0

    name = " ".join((heading(table, "place") or [])[1:]).replace("_", ", ")
    zone = figure("time_zone", -1 / 15)
    zone = zone and round(zone * 4) / 4
    site = site_from(table.label, figure("latitude"), figure("longitude", -1), zone, figure("site_elevation"), name)
    units = figure("weather_data_file_units")
    if units not in (None, 1):
        raise InputError(
            f"{table.label} has units of kind {units:g}. Export it as DNI and DHI in W/m2, which is kind 1."
        )
    if len(table.rows[-1]) < 5:
        raise cut_short(table.label)
    table = replace(table, names=["month", "day", "hour", "DNI", "DHI"])
    timeline = timeline_of(table, Stamps(dates_from(table, None, 0, 1), whole_column(table, 2, 0, 24)), centred=True)
    check_ends_a_day(table, timeline)
    nothing: Floats = np.full(len(timeline.rows), np.nan)
    dni, dhi = (numbers(table, column)[timeline.rows] for column in (3, 4))
    step, notes = timeline.step_hours, [*table.notes, *timeline.notes]
    return Record(table.label, site, timeline.times, step, nothing, dni, dhi, nothing, nothing, notes, sun_only=True)


def check_ends_a_day(table: Table, timeline: Timeline) -> None:
    """A published file that runs round the clock from midnight, but stops in the middle of a day, has lost its end."""
    step = duration(timeline.step_hours)
    first, last = (time - time.astype("datetime64[D]") for time in timeline.times[[0, -1]])
    unbroken = len(timeline.times) * step > 0.9 * (timeline.times[-1] - timeline.times[0])
    if unbroken and first < step and duration(1) <= last < duration(23) - step / 2:
        raise cut_short(table.label)


def has_epw_rows(table: Table) -> bool:
    return len(table.rows[0]) >= 30 and bool(re.match(r"[?*A-Z].*[?*]", table.rows[0][5][:60]))
