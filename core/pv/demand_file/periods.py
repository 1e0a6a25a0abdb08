"""The days that each bill covers: a month, or the time between two dates."""

import re
from dataclasses import dataclass, field, replace
from itertools import permutations

import numpy as np

from ...arrays import Floats, Ints
from ...dates import COMMON_YEAR, Times, day_of, midnights
from ...tables.grid import Table
from ...tables.moments import date_readings, split_clock
from ...tables.spelling import FILLER_WORDS, MONTH_WORDS, STARTS, plain, words_of

_MOST_BILLS = 600
_MOST_YEARS = 30
_SHORTEST_DAYS = 6
_DAY = np.timedelta64(1, "D")
_RANGE = re.compile(r" +(?:-|to|bis|au|al?|tot|t/m) +|(?<=[./]\d{4})-")
_MONTH_HEADING = re.compile(r"\b(month|mo|\w*monat|mois|mes|mese|maand|manad|maned|miesiac)\b")
_YEAR_HEADING = re.compile(r"year|yr|jahr|annee|ano|anno|jaar")
_DAY_NUMBER = re.compile(r"[345]\d{4}([.,]0*)?")  # a spreadsheet's date that has lost its format
_DATE_HEADING = re.compile(r".*\b(date|datum|fecha|data)\b.*|month|monat|mois|period|from|to|von|bis|start|end")
_DAY_HEADING = re.compile(r"day|dy|tag|jour|dia|giorno|hour|hr")


@dataclass(frozen=True, eq=False)
class Periods:
    starts: Times  # each row's first day
    ends: Times  # the day after its last
    columns: tuple[int, ...]  # those that held them
    by_month: bool = False
    dates: Times | None = None  # where each row has only one
    notes: list[str] = field(default_factory=list)

    def of_rows(self, rows: Ints) -> "Periods":
        dates = None if self.dates is None else self.dates[rows]
        return replace(self, starts=self.starts[rows], ends=self.ends[rows], dates=dates)

    def since_last_reading(self) -> "Periods":
        """For a meter's readings: each row covers the days since the one before, and the first row a single day."""
        ends = self.ends if self.dates is None else self.dates
        each = np.unique(ends)
        starts = np.insert(each[:-1], 0, each[0] - _DAY)[np.searchsorted(each, ends)]
        return Periods(starts, ends, self.columns)

    @property
    def hours(self) -> Floats:
        return np.asarray((self.ends - self.starts) / _DAY * 24)


def find_periods(table: Table) -> Periods | None:
    """None for a table whose rows are days or shorter."""
    if len(table.rows) > _MOST_BILLS:
        return None
    columns = range(len(table.names))
    if dated := _dated(table):
        return _between_dates(table, dated)
    for column in columns:
        if (months := _months(table, column)) is not None:
            has_days = any(_DAY_HEADING.fullmatch(words_of(name)) for name in table.names)
            return None if has_days and 4 * len(set(months)) < len(months) else _by_month(table, column, months)
    headings = [words_of(name) for name in table.names]
    is_timed = any(_DAY_HEADING.fullmatch(words) or _YEAR_HEADING.fullmatch(words) for words in headings)
    if len(table.rows) == 12 and not is_timed and not any(":" in cell for cell in table.rows[0]):
        counters = tuple(column for column in columns if table.cells(column) == [str(n) for n in range(1, 13)])
        year = _by_month(table, None, np.arange(12))
        return replace(year, columns=counters, notes=["Its twelve rows were taken as January to December."])
    return None


def _months(table: Table, column: int) -> Ints | None:
    """Counted from January of the year 0, which stands for no year."""
    is_headed = bool(_MONTH_HEADING.search(words_of(table.names[column])))
    found = [_month(plain(cell[:40]), is_headed) for cell in table.cells(column)]
    return None if None in found else np.array(found)


def _month(text: str, is_headed: bool) -> int | None:
    """'Jan', 'Jan-24', '2024-01' or '01/2024'. Under a heading that says so, also '1', '202401' or '01/24'."""
    words = [word for word in re.findall(r"\d+|[a-z]+", text) if word not in (*FILLER_WORDS, "m")]
    if is_headed and re.fullmatch(r"\d{6}", text):
        words = [text[:4], text[4:]]
    if len(words) == 2 and (words[1] in MONTH_WORDS or (words[0].isdigit() and len(words[0]) == 4)):
        words.reverse()
    if len(words) not in (1, 2) or not re.fullmatch(r"(19|20)?\d\d|", year := "".join(words[1:])):
        return None
    is_sure = is_headed or "月" in text or (len(year) == 4 and not re.fullmatch(r"[\d.,]+", text))
    month = MONTH_WORDS.get(words[0]) or (int(words[0]) if words[0].isdigit() and is_sure else 0)
    return 12 * (int(year or 0) + 2000 * (len(year) == 2)) + month - 1 if 1 <= month <= 12 else None


def _by_month(table: Table, column: int | None, months: Ints) -> Periods:
    years = [at for at, name in enumerate(table.names) if _YEAR_HEADING.fullmatch(words_of(name))]
    if months.max() < 12:
        if years and all(re.fullmatch(r"\d{4}", cell) for cell in table.cells(years[0])):
            months = months + 12 * np.array(table.cells(years[0]), dtype=np.int64)
        else:
            months = months + 12 * (COMMON_YEAR + np.cumsum(np.diff(months, prepend=months[0]) == -11))
    starts = (months - 1970 * 12).astype("datetime64[M]")
    used = tuple(years) if column is None else (column, *years)
    return Periods(
        starts.astype("datetime64[D]"), (starts + np.timedelta64(1, "M")).astype("datetime64[D]"), used, by_month=True
    )


def _dated(table: Table) -> list[tuple[int, list[str]]]:
    """Each column of whole dates, with its texts. One of ranges comes twice, for its starts and for its ends."""
    dated = []
    for column in range(len(table.names)):
        cells = table.cells(column)
        if _DATE_HEADING.fullmatch(words_of(table.names[column])) and all(map(_DAY_NUMBER.fullmatch, cells)):
            cells = [str(np.datetime64("1899-12-30") + int(cell[:5])) for cell in cells]
        ranges = [_RANGE.split(plain(cell[:80])) for cell in cells]
        for side in range(min(2, *map(len, ranges))):
            texts = [split_clock(parts[side])[0] for parts in ranges]
            if all(any(len(order) == 3 for order in date_readings(text)) for text in texts):
                dated.append((column, texts))
    return dated


def _long_apart(texts: list[str]) -> Times | None:
    """The dates, in that order of day and month which sets them most evenly, and about a week or more apart."""
    readings = [date_readings(text) for text in texts]
    options = {}
    for order in (order for order in readings[0] if all(order in each for each in readings)):
        dates = np.array([each[order] for each in readings])
        days = midnights(dates[:, 0], dates).astype("datetime64[D]")
        gaps = np.diff(np.unique(days)) / _DAY
        if len(gaps) and _SHORTEST_DAYS <= np.median(gaps) <= 370 and gaps.sum() < 366 * _MOST_YEARS:
            options[abs(np.median(gaps) - 30) > 100, float(np.std(gaps) / np.mean(gaps))] = days
    return options[min(options)] if options else None


def _between_dates(table: Table, dated: list[tuple[int, list[str]]]) -> Periods | None:
    """From a date that begins or ends each bill, or from both. Other dates, such as when it is due, are passed over."""
    used = tuple(column for column, _ in dated)
    days = [_long_apart(texts) for _, texts in dated]
    pairs = sorted(permutations(range(min(len(days), 5)), 2), key=lambda pair: abs(pair[1] - pair[0] - 0.5))
    for starts, ends in ((days[first], days[second]) for first, second in pairs):
        if starts is not None and ends is not None and (ends > starts).all():
            first = np.unique(starts, return_index=True)[1]
            gap = np.median((starts[first][1:] - ends[first][:-1]) / _DAY)  # 1 where the last day is counted in
            if 0 <= gap <= 1:
                return Periods(starts, ends + round(gap) * _DAY, used)
    if (dates := days[0]) is None:
        return None
    each, on_firsts = np.unique(dates), (day_of(dates) == 1).all()
    usual, place = round(float(np.median(np.diff(each) / _DAY))), np.searchsorted(each, dates)
    if 28 <= usual <= 31 and (on_firsts or (day_of(dates + _DAY) == 1).all()):
        months = dates.astype("datetime64[M]")
        return Periods(months.astype("datetime64[D]"), (months + 1).astype("datetime64[D]"), used, True, dates)
    # A longer time between two dates is more likely a lost bill than a long one.
    between = np.diff(each)
    between[between > 1.6 * usual * _DAY] = usual * _DAY
    if on_firsts or STARTS.search(words_of(table.names[used[0]])):
        return Periods(dates, dates + np.append(between, usual * _DAY)[place], used, False, dates)
    note = "Each date was taken as the end of the days that its row covers."
    return Periods(dates - np.insert(between, 0, usual * _DAY)[place], dates, used, False, dates, [note])
