"""Each row's date and time, however they are spelled."""

import re
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats, Ints
from ..dates import LEAP_YEAR, Times, date_label, dates_exist, day_of, midnights, month_of
from .grid import Table
from .numbers import numbers
from .spelling import FILLER_WORDS, MONTH_WORDS, plain

_PARTS = {
    "year": "year|yr|yyyy|jahr|annee|ano|anno",
    "month": "month|mo|mon|monat|mois|mes|mese",
    "day": "day|dy|dd|tag|jour|dia|giorno",
    "day of year": "doy|jday|julian",
    "hour": "hour|hours|hr|hh|h|stunde|heure|hora|ora|time",
    "minute": "minute|minutes|min|mn|mi|minuto",
}
_TIME_NAME = re.compile(r"time|date|datum|zeit|fecha|epoch|unix")
_CLOCK = re.compile(
    r"(?<![\d:])(?P<hour>\d\d?)(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?|(?= ?[ap]\.?m\b))"
    r" ?(?:(?P<half>[ap])\.? ?m\b\.?|uhr|h\b)?(?P<rest>.*)"
)
_COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)(?:[:t_ ]?(\d\d)(\d\d)?(?:\d\d)?)?(z?)")  # 20240331:1400
_LOOSE_CLOCK = re.compile(r"(\d+[-./]\d+[-./]\d+)[ :t](\d\d?)(?:[.:](\d\d)(?:\.\d\d)?)?")  # 31.03.2024 14.00
_ZONE = re.compile(r" ?(?:z|utc|gmt)? ?(?:([-+])(\d\d?):?(\d\d)?)?")
_DATE_CURE = "Write dates like 2024-03-31 14:00."


@dataclass(frozen=True, eq=False)
class Stamps:
    """Times as written. The year is 0 where there is none, and an hour may be 24."""

    dates: Ints  # (rows, 3) year, month, day
    hours: Floats
    zone_hours: Floats | None = None  # each row's offset from UTC, where the file states it
    columns: tuple[int, ...] = ()  # those that held them
    notes: list[str] = field(default_factory=list)


def find_stamps(table: Table) -> Stamps | None:
    """From a column of dates, with or without one of times, or from columns of month, day and hour."""
    words = [re.split(r"[^a-z]+", plain(name).strip("([ "))[0] for name in table.names]
    named = {
        part: column
        for part, pattern in _PARTS.items()
        for column in reversed(range(len(words)))
        if re.fullmatch(pattern, words[column])
    }
    sample = [cell.strip() for cell in table.rows[len(table.rows) // 2]]
    dated = [column for column, cell in enumerate(sample) if _is_date(cell, table.names[column])]
    clocks = [column for column, cell in enumerate(sample) if column not in dated and _CLOCK.match(plain(cell))]
    zone: Floats | None = None
    notes: list[str] = []
    if dated:
        dates, hours, zone, notes = _date_column(table, dated[0])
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
        _, hours, zone = _split_clocks(table, clocks[0], table.cells(clocks[0]))
    elif not hours.any() and "hour" in named and named["hour"] not in dated:
        hours = whole_column(table, named["hour"], 0, 2400)
        hours = hours // 100 + hours % 100 / 60 if hours.max() >= 100 else hours
        hours = hours + (whole_column(table, named["minute"], 0, 60) / 60 if "minute" in named else 0)
    used = (*dated, *clocks, *named.values())
    stated = _zone_in(" ".join(table.names[column] for column in used))
    return Stamps(
        dates, hours, np.full(len(hours), stated) if zone is None and stated is not None else zone, used, notes
    )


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
    if re.fullmatch(r"[-+]?\d*[.,]?\d*", cell) and not _COMPACT.fullmatch(cell):
        return False
    return bool(_readings(_split_clock(cell)[0]))


def _zone_in(heading: str) -> float | None:
    """The offset in a heading such as 'time (UTC)', 'UTC+3:30' or 'timestamp_utc_minus_7'."""
    match = re.search(r"(?:utc|gmt)(?:[ _]?(\+|-|plus|minus)[ _]?(\d\d?(?:\.\d+)?)(?::?(\d\d))?)?", plain(heading))
    if not match:
        return None
    hours = float(match[2] or 0) + int(match[3] or 0) / 60
    return None if hours > 14 else -hours if match[1] in ("-", "minus") else hours


def _date_column(table: Table, column: int) -> tuple[Ints, Floats, Floats | None, list[str]]:
    cells = table.cells(column)
    if not _COMPACT.fullmatch(cells[0]) and re.fullmatch(r"\d{5,13}(?:[.,]\d+)?", cells[0]):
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


def _split_clocks(table: Table, column: int, cells: list[str]) -> tuple[list[str], Floats, Floats | None]:
    """Each cell's date as text, its hour, and its offset from UTC if all have one."""
    days, hours, zones = zip(*map(_split_clock, cells), strict=True)
    if (wrong := (np.array(hours) > 24) | (np.abs(zones) > 14)).any():
        row = int(np.argmax(wrong))
        raise table.refuse(row, f'"{cells[row][:40]}" in {table.names[column]} is not a time. {_DATE_CURE}')
    return list(days), np.array(hours), None if np.isnan(zones).any() else np.array(zones)


def _split_clock(cell: str) -> tuple[str, float, float]:
    text = cell[:80].lower() if cell.isascii() else plain(cell[:80])
    if compact := _COMPACT.fullmatch(text):
        text = f"{compact[1]} {compact[2] or 0}:{compact[3] or '00'}{compact[4]}"
    elif loose := _LOOSE_CLOCK.fullmatch(text):
        text = f"{loose[1]} {loose[2]}:{loose[3] or '00'}"
    clock = _CLOCK.search(text)
    if not clock:
        return text, 0, np.nan
    hour = int(clock["hour"]) % 12 + 12 * (clock["half"] == "p") if clock["half"] else int(clock["hour"])
    minutes = int(clock["minute"] or 0) + float((clock["second"] or "0").replace(",", ".")) / 60
    day, zone = _after_clock(re.sub(r"(?<=\d)t$", "", text[: clock.start()]).rstrip("_ ,"), clock["rest"])
    return day, hour + minutes / 60 if minutes <= 60 else np.inf, zone


def _after_clock(day: str, rest: str) -> tuple[str, float]:
    """The date and the offset from UTC, given what follows the time: a zone, a range's end or more of the date."""
    if not rest:
        return day, np.nan
    zone = _ZONE.fullmatch(rest)
    if zone and (day or not rest.strip().startswith("-")):
        hours = int(zone[2] or 0) + int(zone[3] or 0) / 60
        return day, -hours if zone[1] == "-" else hours
    return (day if re.match(r" ?(-|to )", rest) else f"{day} {rest}"), np.nan


def _dates(table: Table, column: int, days: list[str]) -> tuple[Ints, list[str]]:
    """The one order of year, month and day that suits every row; of several, the one whose days follow on."""
    spelled = list(dict.fromkeys(days))
    options = [_readings(text) for text in spelled]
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


def _readings(text: str) -> dict[str, tuple[int, int, int]]:
    """Every date that the text could mean, by the order of its parts."""
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text.strip())
    words = [word for word in re.findall(r"\d{1,9}|[a-z]+", text) if word not in FILLER_WORDS]
    if not all(word.isdigit() or word in MONTH_WORDS for word in words):
        return {}
    month_first = not re.match(r"\d+\.", text)  # nobody writes month.day.year
    orders = {2: ("dm", "md"), 3: ("dmy", "mdy", "ymd")}.get(len(words), ())
    readings = {}
    for order in orders:
        parts = dict(zip(order, words, strict=True))
        year, month, day = parts.get("y", "0000"), parts["m"], parts["d"]
        if not (year.isdigit() and day.isdigit() and len(year) in (2, 4) and len(day) <= 2):
            continue
        short_year_first = order == "ymd" and len(year) == 2
        if (order[0] == "m" and not month_first) or (short_year_first and not re.fullmatch(r"[\d-]+", text)):
            continue
        century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
        date = (century + int(year), MONTH_WORDS.get(month) or int(month), int(day))
        if dates_exist(np.array([date]))[0]:
            readings[order] = date
    return readings
