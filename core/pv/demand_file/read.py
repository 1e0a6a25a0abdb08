"""A demand file matched to a weather."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...dates import duration
from ...errors import InputError
from ...tables import Series
from ...tables.archive import listed
from ...tables.grid import Table, parse_table
from ...tables.series import timeline_notes
from ...tables.stamps import find_stamps
from ...tables.text import file_label, read_text
from ...tables.timeline import Timeline, find_timeline, timeline_of
from ...weather.series import Weather
from .bills import monthly_kwh
from .channels import Channel, find_channels
from .choice import chosen_channels, unit_of
from .headings import Claim, is_own_supply, is_reading
from .layouts import upright
from .metered import load_by_row_kw, only_rises, use_between
from .nem12 import is_nem12, nem12_table
from .periods import Periods, find_periods
from .units import Unit

_USUAL_KWH = (300, 5e6)  # a year: from a holiday cabin to a large office block
_LONGEST_STEP_HOURS = 3  # that still tells day from night
_READINGS_NOTE = "It holds meter readings, so the demand is the rise from each to the next."


@dataclass(frozen=True, eq=False)
class Use:
    yearly_kwh: float
    hourly_kwh: Floats | None  # in each row of the weather
    monthly_kwh: Floats | None  # (12,), where the hours are not known
    notes: list[str]


@dataclass(frozen=True, eq=False)
class _Contents:
    table: Table  # with one row for each time
    when: Timeline | Periods
    channels: list[Channel]


def demand_columns(path: str | Path) -> list[str]:
    """The names that the user can choose from, the likeliest first."""
    return [channel.name for channel in sorted(_contents(path).channels, key=lambda channel: -channel.claim)]


def read_use(path: str | Path, weather: Weather, column: str = "", unit: str = "") -> Use:
    """Raises UnclearDemand where `column` or `unit` is needed."""
    contents = _contents(path)
    table, when, notes = contents.table, contents.when, list(contents.table.notes)
    step_hours = float(np.median(when.hours)) if isinstance(when, Periods) else when.step_hours
    chosen = chosen_channels(table.label, contents.channels, column, step_hours)
    parts = [(channel, unit_of(table.label, channel, unit, step_hours, notes)) for channel in chosen]
    notes += _choice_notes(chosen, contents.channels)
    if isinstance(when, Periods):
        use = _from_bills(table, when, parts, notes)
    else:
        use = _from_meter(table, when, parts, weather, notes)
    if not _USUAL_KWH[0] <= use.yearly_kwh <= _USUAL_KWH[1]:
        size = "little" if use.yearly_kwh < _USUAL_KWH[0] else "much"
        notes.append(f"{use.yearly_kwh:,.0f} kWh a year is unusually {size} for a building. Check the column and unit.")
    return replace(use, notes=[f"{Path(path).name}: {note}" for note in dict.fromkeys(notes)])


def _contents(path: str | Path) -> _Contents:
    text, label = read_text(path, "demand"), file_label(path, "demand")
    table = nem12_table(text, label) if is_nem12(text) else upright(parse_table(text, label))
    when: Timeline | Periods
    if periods := find_periods(table):
        channels, rows = find_channels(table, periods.starts.tolist(), periods.columns)
        table, when = table.of_rows(rows), periods.of_rows(rows)
    elif stamps := find_stamps(table):
        times = list(zip(map(tuple, stamps.dates.tolist()), stamps.hours.tolist(), strict=True))
        channels, rows = find_channels(table, times, stamps.columns)
        table = table.of_rows(rows)
        when = timeline_of(table, stamps.of_rows(rows))
    else:
        when = find_timeline(table)
        channels, _ = find_channels(table, range(len(table.rows)), when.columns)
    if not channels:
        raise InputError(f"{table.label} has times but no column of numbers. Add the electricity used.")
    return _Contents(table, when, channels)


def _choice_notes(chosen: list[Channel], channels: list[Channel]) -> list[str]:
    names = listed([channel.name for channel in chosen])
    notes = [f"The demand is the sum of {names}." if len(chosen) > 1 else f"The demand was read from {names}."]
    fed = [each for each in channels if each not in chosen and is_own_supply(each.name) and each.unit]
    if chosen[0].claim == Claim.IMPORT and any(
        set("".join(each.table.cells(each.column))) & set("123456789") for each in fed
    ):
        notes.append("The building also generates, so it uses more than it draws from the grid.")
    return notes if len(channels) > 1 else []


def _from_bills(table: Table, periods: Periods, parts: list[tuple[Channel, Unit]], notes: list[str]) -> Use:
    order = np.argsort(periods.starts, kind="stable")
    rising = [not unit.is_power and _counts_up(table, channel, channel.values[order]) for channel, unit in parts]
    if all(rising):
        periods = periods.since_last_reading()
        notes.append(_READINGS_NOTE)
    kwh = np.zeros((len(parts), len(order)))
    for row, (channel, unit) in enumerate(parts):
        values = channel.values[order]
        kwh[row, order] = np.diff(values, prepend=np.nan) if all(rising) else values
        kwh[row] *= unit.size * (periods.hours if unit.is_power else 1)
    notes += periods.notes
    months = monthly_kwh(table, periods, _summed(table, kwh), notes)
    return Use(float(months.sum()), None, months, notes)


def _counts_up(table: Table, channel: Channel, bills: Floats) -> bool:
    """Whether a column of bills holds the meter's readings. With so few rows, its heading must agree."""
    if not only_rises(bills) or (np.diff(bills) > 0).mean() < 0.7:
        return False
    if is_reading(channel.name) or channel.claim > Claim.READING:
        return is_reading(channel.name)
    raise InputError(
        f'{table.label} has values that only rise in "{channel.name}". '
        'Head the column "Reading" if they are meter readings, or else "Consumption".'
    )


def _from_meter(
    table: Table, timeline: Timeline, parts: list[tuple[Channel, Unit]], weather: Weather, notes: list[str]
) -> Use:
    step, times = timeline.step_hours, timeline.times
    values = [channel.values[timeline.rows] for channel, _ in parts]
    rising = [
        not unit.is_power and only_rises(each) and (len(each) > 48 or is_reading(channel.name))
        for each, (channel, unit) in zip(values, parts, strict=True)
    ]
    if any(rising):
        if not (all(rising) and find_stamps(table)):
            raise InputError(
                f"{table.label} holds meter readings that only rise. Give the energy used in each interval."
            )
        values = [use_between(each, timeline) for each in values]
        times, timeline = times + duration(timeline.stamp_hours + step / 2), replace(timeline, guessed=False)
        notes.append(_READINGS_NOTE)
    notes += timeline_notes(timeline)
    known_kw = _summed(
        table, np.array([each * unit.mean_kw(step) for each, (_, unit) in zip(values, parts, strict=True)])
    )
    series = Series(times, step, {"kW": known_kw}, [], timeline.utc_offset_hours)
    rows_kwh = load_by_row_kw(table.label, series, weather, notes) * weather.step_hours
    yearly_kwh = float(rows_kwh.sum()) * (1 if weather.is_full_year else 365 / weather.days)
    if step <= _LONGEST_STEP_HOURS:
        return Use(yearly_kwh, rows_kwh, None, notes)
    notes.append("Its rows are too long to tell day from night.")
    months = np.bincount(weather.month - 1, rows_kwh, 12).astype(float) if weather.is_full_year else None
    return Use(yearly_kwh, None, months, notes)


def _summed(table: Table, parts: Floats) -> Floats:
    """(parts, times) to (times,), NaN where no part has a value."""
    known = parts[np.isfinite(parts)]
    if (known < 0).any() or not known.any() or known.max() > 1e12:
        raise InputError(f"{table.label} has negative or impossible values, or no demand at all. Give the energy used.")
    return np.where(np.isfinite(parts).any(axis=0), np.nansum(parts, axis=0), np.nan)
