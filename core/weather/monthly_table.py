"""A table with a row for each month."""

import re
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..dates import MONTH_DAYS, MONTH_NAMES
from ..errors import InputError
from ..tables.grid import Table
from ..tables.numbers import numbers
from ..tables.spelling import MONTH_WORDS, plain, words_of
from ..tables.stamps import month_column
from . import columns

_LIGHT = r"flux|ghi|irrad|rad|glob|solar|\bw ?m"


def is_monthly(table: Table) -> bool:
    """A few rows that begin with a month and have no day or hour, or twelve with no times at all."""
    if len(table.rows) > 14:
        return False
    headings = [words_of(name) for name in table.names]
    timed = any(re.fullmatch(r"day|hour|minute", words) for words in headings) or ":" in "".join(table.rows[0])
    return not timed and (len(table.rows) == 12 or _months(table) is not None)


def monthly_columns(table: Table) -> list[Floats | None]:
    """January to December: GHI in kWh/m2, peak flux in W/m2, and mean, minimum and maximum temperature, where given."""
    table = _in_order(table)
    ghi, peak = columns.find_column(table, "GHI"), _find(table, r"peak|max", light=True)
    if ghi is not None and re.search(r"\bw ?m ?2", words_of(table.names[ghi])):
        ghi = None  # a flux, which could be a mean or a peak
    temperatures = [
        columns.find_column(table, "temperature"),
        _find(table, r"min|\blow", light=False),
        _find(table, r"max|\bhigh", light=False),
    ]
    return [
        None if ghi is None else _sums_kwh_m2(table, ghi),
        None if peak is None else numbers(table, peak),
        *(None if column is None else columns.temperature_c(table, column) for column in temperatures),
    ]


def _months(table: Table) -> int | None:
    """The column that names or numbers the months."""
    for column, name in enumerate(table.names[:3]):
        if re.match(r"month|monat|mois|mes\b", plain(name)) or plain(table.cells(column)[0]).rstrip(".") in MONTH_WORDS:
            return column
    return None


def _in_order(table: Table) -> Table:
    column = _months(table)
    if column is None and len(table.rows) == 12:
        return table
    if column is None:
        raise InputError(f"{table.label} has {len(table.rows):,} rows. Give one for each month, January to December.")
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
    return table.of_rows(np.argsort(months))


def _find(table: Table, pattern: str, light: bool) -> int | None:
    for column, name in enumerate(table.names):
        words = words_of(name)
        if (
            re.search(pattern, words)
            and bool(re.search(_LIGHT, words) or words == "peak") == light
            and "wind" not in words
        ):
            return column
    return None


def _sums_kwh_m2(table: Table, column: int) -> Floats:
    name = table.names[column]
    daily = re.search(r"\b(day|daily|d)\b", words_of(name))
    return numbers(table, column) * (columns.energy_wh_m2(name) or 1000) / 1000 * (np.array(MONTH_DAYS) if daily else 1)
