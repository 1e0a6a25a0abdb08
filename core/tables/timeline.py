"""From times as written to intervals of equal length, in order, in standard time."""

from dataclasses import dataclass, field
from itertools import product

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..dates import COMMON_YEAR, LEAP_YEAR, Times, day_label, duration, hour_of, midnights, month_of, year_rows
from ..errors import InputError
from .grid import MAX_ROWS, Table
from .numbered import CHANGEOVER_MONTHS
from .numbers import holds_numbers, numbers
from .spelling import ENDS, STARTS, words_of
from .stamps import Stamps, find_stamps

_HOUR = 3600
_STEPS_MIN = (1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60)


@dataclass(frozen=True, eq=False)
class Timeline:
    times: Times  # mid-interval, ascending
    step_hours: float
    rows: Ints  # the table's row for each time
    utc_offset_hours: float | None = None  # the zone of the times, where the file states it
    stamp_hours: float = 0.0  # how long after mid-interval the written time was taken to be
    guessed: bool = False  # nothing showed whether the written times begin or end their intervals
    columns: tuple[int, ...] = ()  # those that held the times
    notes: list[str] = field(default_factory=list)


def find_timeline(table: Table) -> Timeline:
    """By the table's dates and times or, with none, by its having a whole year of rows."""
    stamps = find_stamps(table)
    if stamps:
        return timeline_of(table, stamps)
    count = len(table.rows)
    slots = [np.arange(count)]
    if len(table.names) == 1 and table.lines[-1] - table.lines[0] < 1.1 * count:
        slots.append(np.array(table.lines) - table.lines[0])  # in a single column, an empty line may be an empty cell
    for slot, (year, days), minutes in product(slots, ((COMMON_YEAR, 365), (LEAP_YEAR, 366)), _STEPS_MIN):
        if (slot[-1] + 1) * minutes == days * 1440:
            counters = tuple(column for column in range(min(2, len(table.names) - 1)) if _counts_time(table, column))
            return Timeline(year_rows(minutes / 60, year)[slot], minutes / 60, np.arange(count), columns=counters)
    raise InputError(
        f"{table.label} has {count:,} rows and no dates that can be read. Add a column of times like "
        "2024-03-31 14:00, or give one row for each of the year's 8,760 hours."
    )


def timeline_of(table: Table, stamps: Stamps, centred: bool = False) -> Timeline:
    """`centred`: the stamps are known to stand in the middle of their intervals."""
    notes = list(stamps.notes)
    seconds = _on_one_calendar(stamps)
    rows: Ints = np.arange(len(seconds))
    if np.sum(np.diff(seconds) < 0) > len(rows) / 2:
        rows = rows[::-1]
    step = _step(table, seconds)
    first_hour = float(stamps.hours[rows[0]])
    zone = None
    if stamps.zone_hours is not None:
        zone = float(stamps.zone_hours.min())
        seconds = seconds - np.round((stamps.zone_hours - zone) * _HOUR).astype(np.int64)
    elif not centred and step <= _HOUR:
        rows = _as_they_happened(seconds, rows, step)
        if (summer := _daylight_saving(seconds[rows], step)).any():
            seconds[rows] = seconds[rows] - summer * _HOUR
            notes.append("The times follow daylight saving, and were set back to standard time.")
    rows = rows[np.argsort(seconds[rows], kind="stable")]
    if (np.diff(rows) < 0).any():
        notes.append("The rows were not in order of time, and were sorted.")
    rows = _without_repeats(table, seconds, rows, step, notes)
    place = 0.0 if centred else _stamp_place(words_of(stamps.heading), first_hour, stamps.hours, step / _HOUR)
    stamp_hours = (-0.5 if place is None else place) * step / _HOUR
    times = (seconds[rows] - round(stamp_hours * _HOUR)).astype("datetime64[s]")
    return Timeline(times, step / _HOUR, rows, zone, stamp_hours, place is None, stamps.columns, notes)


def absent_note(times: Times, step_hours: float) -> list[str]:
    """Tells of the intervals for which there is no row."""
    absent = np.round(np.diff(times) / duration(step_hours)) - 1
    if not (absent > 0).any():
        return []
    first = day_label(times[int(np.argmax(absent > 0))])
    return [f"There are no rows for {absent[absent > 0].sum() * step_hours:.4g} hours, the first on {first}."]


def _counts_time(table: Table, column: int) -> bool:
    """A running number, or the hour of the day."""
    return holds_numbers(table, column) and bool(np.mean(np.diff(numbers(table, column)) == 1) > 0.95)


def _on_one_calendar(stamps: Stamps) -> Ints:
    """Seconds since 1970, in the file's own years unless the rows run on more evenly in a single one."""
    years, months = stamps.dates[:, 0], stamps.dates[:, 1]
    later = np.cumsum(np.diff(months, prepend=months[0]) == -11)  # past New Year
    calendars = [COMMON_YEAR + later, LEAP_YEAR + later, LEAP_YEAR - 1 + later]
    if years.min() >= 1900 and years.max() <= 2200:
        calendars.insert(0, years)
    within_day = np.round(stamps.hours * 60).astype(np.int64) * 60
    options = [midnights(year, stamps.dates).astype(np.int64) + within_day for year in calendars]
    leaps = [np.sum((np.diff(seconds) > 12 * _HOUR) | (np.diff(seconds) < -12 * _HOUR)) for seconds in options]
    spans = [np.ptp(seconds) > 367 * 24 * _HOUR for seconds in options]
    return np.asarray(options[np.lexsort((spans, leaps))[0]])


def _step(table: Table, seconds: Ints) -> int:
    between = np.diff(np.unique(seconds))
    if not len(between):
        raise InputError(f"{table.label} holds only one time. It needs a row for each hour, or for shorter steps.")
    lengths, counts = np.unique(between, return_counts=True)
    step = int(lengths[np.argmax(counts)])
    if step > 24 * _HOUR:
        raise InputError(f"{table.label} has a row every {step / _HOUR / 24:g} days. Give one for each hour.")
    if step * len(seconds) > MAX_ROWS * _HOUR:
        raise InputError(f"{table.label} covers more than {MAX_ROWS:,} hours. Keep one year of it.")
    return step


def _clocks_may_change(seconds: Ints) -> Bools:
    """In the small hours of spring and autumn, from Thursday night to Sunday."""
    times = seconds.astype("datetime64[s]")
    weekend = (seconds // (24 * _HOUR) + 3) % 7 >= 3
    return np.asarray(np.isin(month_of(times), CHANGEOVER_MONTHS) & ((hour_of(times) + 1) % 24 <= 4) & weekend)


def _as_they_happened(seconds: Ints, rows: Ints, step: int) -> Ints:
    """A file sorted by the clock has autumn's repeated hour as 2:00, 2:00, 2:15, 2:15 and so on."""
    twice = np.flatnonzero((np.diff(seconds[rows]) == 0) & _clocks_may_change(seconds[rows[1:]]))
    rows = rows.copy()
    for run in np.split(twice, np.flatnonzero(np.diff(twice) != 2) + 1):
        if len(run) * step == _HOUR:
            rows[run[0] : run[-1] + 2] = rows[np.concatenate([run, run + 1])]
    return rows


def _daylight_saving(seconds: Ints, step: int) -> Ints:
    """1 for rows between an hour skipped and an hour repeated, in the small hours of spring and autumn."""
    change = np.diff(seconds) - step
    turns = np.where(_clocks_may_change(seconds[:-1]) & (np.abs(change) == _HOUR), np.sign(change), 0)
    summer = np.concatenate([[0], np.cumsum(turns)])
    summer -= summer.min()
    # One such hour alone is a gap or a repeat, unless it is after 1:00 on a Sunday and leaves summer short enough.
    sunday = ((seconds[1:] // (24 * _HOUR) + 3) % 7 == 6) & (seconds[1:] % (24 * _HOUR) >= _HOUR)
    certain = np.ptp(turns) == 2 or (turns[sunday].any() and summer.sum() * step < 240 * 24 * _HOUR)
    return np.asarray(summer * (certain and summer.max() == 1))


def _without_repeats(table: Table, seconds: Ints, rows: Ints, step: int, notes: list[str]) -> Ints:
    repeats = np.flatnonzero(np.diff(seconds[rows]) < 0.6 * step) + 1
    # Autumn's repeated hour, in a file that shows no other sign of daylight saving.
    excused = len(repeats) * step == _HOUR and _clocks_may_change(seconds[rows[repeats]]).all()
    for index in () if excused else repeats:
        if table.rows[rows[index]] != table.rows[rows[index - 1]]:
            raise table.refuse(
                rows[index],
                f"its time overlaps that of line {table.lines[rows[index - 1]]}, with other values. "
                f"Keep one row for each step of {step // 60} minutes.",
            )
    if len(repeats):
        notes.append(
            f"Repeated rows were left out: {len(repeats)}, the first being line {table.lines[rows[repeats[0]]]}."
        )
    return np.delete(rows, repeats)


def _stamp_place(heading: str, first_hour: float, hours: Floats, step_hours: float) -> float | None:
    """Where in its interval a written time stands: -0.5 at the start, 0.5 at the end, None if nothing shows it."""
    steps = first_hour / step_hours
    if STARTS.search(heading):
        return -0.5
    if ENDS.search(heading) or hours.max() == 24 or abs(steps - 1) < 0.01:
        return 0.5
    if abs(steps % 1 - 0.5) < 0.01:
        return 0.0
    return -0.5 if steps == 0 else None
