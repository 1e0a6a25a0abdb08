"""A table with a row for each month."""

import re
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..dates import MONTH_DAYS, MONTH_NAMES
from ..errors import InputError
from ..tables.grid import Table
from ..tables.numbers import numbers
from ..tables.spelling import MONTH_WORDS, plain
from ..tables.stamps import month_column
from . import columns
from .monthly import sine_days, year_from_monthly
from .series import Site, Weather
from .tabular import named_site, site_needed
from .temperature import DEFAULT_DAILY_RANGE_C

_LIGHT = r"flux|ghi|irrad|rad|glob|solar|\bw ?m"


def is_monthly(table: Table) -> bool:
    """A few rows that begin with a month and have no day or hour, or twelve with no times at all."""
    if len(table.rows) > 14:
        return False
    headings = [columns.words_of(name) for name in table.names]
    timed = any(re.fullmatch(r"day|hour|minute", words) for words in headings) or ":" in "".join(table.rows[0])
    return not timed and (len(table.rows) == 12 or _months(table) is not None)


def monthly_weather(table: Table, given: Site | None, source: str) -> Weather:
    site = named_site(table, given) or given
    if site is None:
        raise site_needed(table)
    table = _in_order(table)
    low, high = (_temperature_limit(table, pattern) for pattern in (r"min|\blow", r"max|\bhigh"))
    peak = _find(table, r"peak|max", light=True)
    ghi = columns.find_column(table, "GHI")
    if ghi is not None and not re.search(r"\bw ?m ?2", columns.words_of(table.names[ghi])):
        mean_column = columns.find_column(table, "temperature")
        mean = None if mean_column is None else columns.temperature_c(table, mean_column)
        if low is None or high is None:
            weather = year_from_monthly(site, _sums_kwh_m2(table, ghi), mean, DEFAULT_DAILY_RANGE_C)
        else:
            weather = year_from_monthly(site, _sums_kwh_m2(table, ghi), (low + high) / 2 if mean is None else mean, high - low)
    elif peak is not None and low is not None and high is not None:
        weather = sine_days(site, numbers(table, peak), low, high)
    else:
        raise InputError(
            f'{table.label} needs the columns "GHI (kWh/m2)" and "Temperature", '
            'or "Peak flux (W/m2)", "Min temperature" and "Max temperature". Add or rename them.'
        )
    return replace(weather, source=source)


def _months(table: Table) -> int | None:
    """The column that names or numbers the months."""
    for column, name in enumerate(table.names[:3]):
        if re.match(r"month|monat|mois|mes\b", plain(name)) or plain(table.cells(column)[0]).rstrip(".") in MONTH_WORDS:
            return column
    return None


def _in_order(table: Table) -> Table:
    column = _months(table)
    if column is None:
        return table
    cells = table.cells(column)
    if all(match := [re.match(r"\d{4}-(\d\d)|([^\W\d]+)\W+\d+$", cell) for cell in cells]):  # 2024-01 or Jan-24
        short = [[found[1] or found[2]] for found in match if found]
        months = month_column(replace(table, rows=short, names=["month"]), 0)
    else:
        months = month_column(table, column)
    counts = np.bincount(months.astype(np.int64) - 1, minlength=12)
    if (counts != 1).any():
        month = int(np.argmax(counts != 1))
        raise InputError(f"{table.label} has {counts[month]} rows for {MONTH_NAMES[month]}. Give one for each month.")
    order = np.argsort(months)
    return replace(table, rows=[table.rows[row] for row in order], lines=[table.lines[row] for row in order])


def _find(table: Table, pattern: str, light: bool) -> int | None:
    for column, name in enumerate(table.names):
        words = columns.words_of(name)
        if re.search(pattern, words) and bool(re.search(_LIGHT, words) or words == "peak") == light and "wind" not in words:
            return column
    return None


def _temperature_limit(table: Table, pattern: str) -> Floats | None:
    column = _find(table, pattern, light=False)
    return None if column is None else columns.temperature_c(table, column)


def _sums_kwh_m2(table: Table, column: int) -> Floats:
    name = table.names[column]
    daily = re.search(r"\b(day|daily|d)\b", columns.words_of(name))
    return numbers(table, column) * (columns.energy_wh_m2(name) or 1000) / 1000 * (np.array(MONTH_DAYS) if daily else 1)
