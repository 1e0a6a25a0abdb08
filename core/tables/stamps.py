"""Each row's date and time, however they are spelled."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Floats, Ints
from ..dates import LEAP_YEAR, Times, date_label, dates_exist, day_of, midnights, month_of
from .grid import Table
from .moments import CLOCK, COMPACT, date_readings, split_clock
from .numbered import interval_ends
from .numbers import numbers
from .spelling import ENDS, MONTH_WORDS, plain, words_of

_PARTS = {
    "year": "year|yr|yyyy|jahr|annee|ano|anno|jaar",
    "month": "month|mo|mon|monat|mois|mes|mese|maand",
    "day": "day|dy|dd|tag|jour|dia|giorno",
    "day of year": "doy|jday|julian",
    "hour": "hour|hours|hr|hh|h|stunde|heure|hora|ora|uur|godzina|time|he",
    "interval": "period|periodo|interval|settlement|quarter|quarto|slot",
    "minute": "minute|minutes|min|mn|mi|minuto",
}
_TIME_NAME = re.compile(r"time|date|datum|zeit|fecha|epoch|unix")
_DATE_CURE = "Write dates like 2024-03-31 14:00."


@dataclass(frozen=True, eq=False)
class Stamps:
    """Times as written. The year is 0 where there is none, and an hour may be 24."""

    dates: Ints  # (rows, 3) year, month, day
    hours: Floats
    zone_hours: Floats | None = None  # each row's offset from UTC, where the file states it
    columns: tuple[int, ...] = ()  # those that held them
    notes: list[str] = field(default_factory=list)
    heading: str = ""  # of the columns that were read, which may say whether a time starts or ends its interval

    def of_rows(self, rows: Ints) -> "Stamps":
        zone = None if self.zone_hours is None else self.zone_hours[rows]
        return replace(self, dates=self.dates[rows], hours=self.hours[rows], zone_hours=zone)


def find_stamps(table: Table) -> Stamps | None:
    """From a column of dates, with or without one of times, or from columns of month, day and hour."""
    words = [re.split(r"[^a-z]+", plain(name).strip("([ "))[0] for name in table.names]
    named = {
        part: column
        for part, pattern in _PARTS.items()
        for column in reversed(range(len(words)))
        if re.fullmatch(pattern, words[column]) and not re.search(r"[km]wh?\b", plain(table.names[column]))
    }
    sample = [cell.strip() for cell in table.rows[len(table.rows) // 2]]
    starts_first = sorted(enumerate(sample), key=lambda each: bool(ENDS.search(words_of(table.names[each[0]]))))
    dated = [column for column, cell in starts_first if _is_date(cell, table.names[column])]
    clocks = [column for column, cell in starts_first if column not in dated and CLOCK.match(plain(cell))]
    zone: Floats | None = None
    notes: list[str] = []
    # Some files repeat, in every row, the dates between which they were exported.
    read = sorted(dated, key=lambda column: len(set(table.cells(column))) == 1)[:1]
    if dated:
        dates, hours, zone, notes = _date_column(table, read[0])
    elif {"month", "day"} <= named.keys():
        dates = dates_from(table, named.get("year"), named["month"], named["day"])
        hours = np.zeros(len(dates))
    elif {"year", "day of year"} <= named.keys():
        firsts = (whole_column(table, named["year"], 1900, 2200) - 1970).astype(np.int64).astype("datetime64[Y]")
        dates = _dates_of(firsts + (whole_column(table, named["day of year"], 1, 366) - 1).astype("timedelta64[D]"))
        hours = np.zeros(len(dates))
    else:
        return None
    if not hours.any() and clocks:
        _, hours, zone = _split_clocks(table, clocks[0], table.cells(clocks[0]), dates)
        read.append(clocks[0])
    elif not hours.any() and (counted := _numbered_column(table, named, dates)):
        hours = counted[1]
        read.append(counted[0])
    elif not hours.any() and "hour" in named and named["hour"] not in dated:
        hours = whole_column(table, named["hour"], 0, 2400)
        hours = hours // 100 + hours % 100 / 60 if hours.max() >= 100 else hours
        hours = hours + (whole_column(table, named["minute"], 0, 60) / 60 if "minute" in named else 0)
        read.append(named["hour"])
    used = (*dated, *clocks, *named.values())
    stated = _zone_in(" ".join(table.names[column] for column in (*read, *used)))
    zone = np.full(len(hours), stated) if zone is None and stated is not None else zone
    return Stamps(dates, hours, zone, used, notes, " ".join(table.names[column] for column in read))


def _numbered_column(table: Table, named: dict[str, int], dates: Ints) -> tuple[int, Floats] | None:
    """The column that numbers each day's intervals from 1, and the hour at which each ends."""
    for column in (named[part] for part in ("hour", "interval") if part in named and "minute" not in named):
        is_count = all(re.fullmatch(r"\d[\d.,eE+]*", cell) for cell in set(table.cells(column)))
        if is_count and (ends := interval_ends(dates, numbers(table, column))) is not None:
            return column, ends
    return None


def dates_from(table: Table, year: int | None, month: int, day: int) -> Ints:
    """From columns of numbers; a month may be named."""
    months = month_column(table, month)
    years = np.zeros(len(months)) if year is None else whole_column(table, year, 0, 9999)
    dates = np.stack([years, months, whole_column(table, day, 1, 31)], axis=1).astype(np.int64)
    if not (exist := dates_exist(dates)).all():
        row = int(np.argmin(exist))
        raise table.refuse(row, f"there is no {date_label(*dates[row, 1:])}. Correct the date.")
    return dates


def month_column(table: Table, column: int) -> Floats:
    named = {cell: MONTH_WORDS.get(plain(cell).rstrip("."), 0) for cell in set(table.cells(column))}
    if all(named.values()):
        return np.array([named[cell] for cell in table.cells(column)], dtype=float)
    return whole_column(table, column, 1, 12)


def whole_column(table: Table, column: int, low: float, high: float) -> Floats:
    """A column with no gaps, all within limits."""
    values = numbers(table, column)
    if not (inside := (values >= low) & (values <= high)).all():
        row = int(np.argmin(inside))
        cell = table.cells(column)[row][:30]
        raise table.refuse(row, f'"{cell}" in {table.names[column]} must be from {low:g} to {high:g}. Correct it.')
    return values


def _is_date(cell: str, name: str) -> bool:
    if re.fullmatch(r"\d{5,13}(?:[.,]\d+)?", cell) and _TIME_NAME.search(plain(name)):
        return True
    if re.fullmatch(r"[-+]?\d*[.,]?\d*", cell) and not COMPACT.fullmatch(cell):
        return False
    return bool(date_readings(split_clock(cell)[0]))


def _zone_in(heading: str) -> float | None:
    """The offset in a heading such as 'time (UTC)', 'UTC+3:30' or 'timestamp_utc_minus_7'."""
    match = re.search(r"(?:utc|gmt)(?:[ _]?(\+|-|plus|minus)[ _]?(\d\d?(?:\.\d+)?)(?::?(\d\d))?)?", plain(heading))
    if not match:
        return None
    hours = float(match[2] or 0) + int(match[3] or 0) / 60
    return None if hours > 14 else -hours if match[1] in ("-", "minus") else hours


def _date_column(table: Table, column: int) -> tuple[Ints, Floats, Floats | None, list[str]]:
    cells = table.cells(column)
    if not COMPACT.fullmatch(cells[0]) and re.fullmatch(r"\d{5,13}(?:[.,]\d+)?", cells[0]):
        return (*_counted_times(table, column), [])
    days, hours, zone = _split_clocks(table, column, cells)
    dates, notes = _dates(table, column, days)
    return dates, hours, zone, notes


def _counted_times(table: Table, column: int) -> tuple[Ints, Floats, Floats | None]:
    """A spreadsheet's days since 1900, or seconds or milliseconds of Unix time."""
    counts = whole_column(table, column, 10_000, 5e12)
    unix = counts[0] > 1e6
    seconds = counts / (1000 if counts[0] > 1e11 else 1) if unix else (counts - 25569) * 86400
    days, rest = np.divmod(np.clip(np.round(seconds / 60), -1e9, 1e9).astype(np.int64), 1440)
    return _dates_of(days.astype("datetime64[D]")), rest / 60, np.zeros(len(rest)) if unix else None


def _dates_of(days: Times) -> Ints:
    return np.stack([days.astype("datetime64[Y]").astype(np.int64) + 1970, month_of(days), day_of(days)], axis=1)


def _split_clocks(
    table: Table, column: int, cells: list[str], dates: Ints | None = None
) -> tuple[list[str], Floats, Floats | None]:
    """Each cell's date as text, its hour, and its offset from UTC if all have one."""
    days, written, zones = zip(*map(split_clock, cells), strict=True)
    hours = np.array(written)
    if dates is not None and hours.max() in (24, 25) and (ends := interval_ends(dates, hours)) is not None:
        hours = ends
    if (wrong := (hours > 24) | (np.abs(zones) > 14)).any():
        row = int(np.argmax(wrong))
        raise table.refuse(row, f'"{cells[row][:40]}" in {table.names[column]} is not a time. {_DATE_CURE}')
    return list(days), hours, None if np.isnan(zones).any() else np.array(zones)


def _dates(table: Table, column: int, days: list[str]) -> tuple[Ints, list[str]]:
    """The one order of year, month and day that suits every row; of several, the one whose days follow on."""
    spelled = list(dict.fromkeys(days))
    options = [date_readings(text) for text in spelled]
    orders = list(options[0])
    for text, readings in zip(spelled, options, strict=True):
        if not (orders := [order for order in orders if order in readings]):
            row = days.index(text)
            cell = table.cells(column)[row][:40]
            raise table.refuse(row, f'"{cell}" in {table.names[column]} is not a date like the others. {_DATE_CURE}')
    found = np.unique([[readings[order] for readings in options] for order in orders], axis=0)
    following = np.array(
        [np.sum(np.abs(np.diff(midnights(LEAP_YEAR, dates).astype(np.int64))) == 86400) for dates in found]
    )
    best = found[np.argmax(following)]
    notes = []
    if len(found) > 1:
        differs = int(np.argmax((found != best).any(axis=(0, 2))))
        row, meant = days.index(spelled[differs]), date_label(*best[differs, 1:])
        if np.sum(following == following.max()) > 1:
            other = next(dates[differs] for dates in found if (dates[differs] != best[differs]).any())
            problem = f'the date "{spelled[differs]}" is ambiguous: {meant} or {date_label(*other[1:])}.'
            raise table.refuse(row, f"{problem} {_DATE_CURE}")
        if len(spelled) <= 12:
            notes.append(f'The date "{spelled[differs]}" was read as {meant}, so that the days follow one another.')
    position = {text: index for index, text in enumerate(spelled)}
    return best[[position[text] for text in days]], notes
