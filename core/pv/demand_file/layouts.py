"""Tables whose time runs across, turned so that it runs down."""

import re
from dataclasses import replace

from ...errors import InputError
from ...tables.grid import MAX_ROWS, Table
from ...tables.spelling import MISSING_WORDS, MONTH_WORDS, plain
from .headings import is_total
from .units import unit_in

_SLOTS_A_DAY = (24, 25, 48, 50, 96, 100)  # the longer of each pair has room for autumn's extra hour
_SLOT = re.compile(r"(?:[a-z]+[ _]?){0,2}(\d{1,3})(?:[:h.](\d\d)(?::00)?)? ?([ap]m|h|uhr)?(?: ?(?:-|to) ?\d.*)?")


def upright(table: Table) -> Table:
    return _months_across(table) or _hours_across(table) or _without_design_days(table)


def _months_across(table: Table) -> Table | None:
    """Each row under the twelve months becomes a column, headed by the cells before it."""
    rows = [*table.preamble, *table.rows]
    for top, row in enumerate(rows[:60]):
        months = [at for at, cell in enumerate(row) if re.sub(r"[\W\d]+$", "", plain(cell[:30])) in MONTH_WORDS]
        if len(months) < 12:
            continue
        below = [each for each in rows[top + 1 : top + 50] if len(each) > months[-1]]
        labels = [" ".join(cell.strip() for cell in each[: months[0]]).strip() for each in below]
        names = ["Month", *(label or f"row {number}" for number, label in enumerate(labels, 1))]
        cells = [[each[at] for each in (row, *below)] for at in months]
        above = [*rows[:top], row[: months[0]], names]
        return replace(table, preamble=above, names=names, rows=cells, lines=[table.lines[-1]] * len(cells))
    return None


def _hours_across(table: Table) -> Table | None:
    """A row for each day, with a column for each hour or part of one, becomes a row for each of those."""
    bare = [re.sub(r"\(.*?\)|\[.*?\]|[ _]?[km]?wh?$", "", plain(name)).strip() for name in table.names]
    slots = {column: found for column, name in enumerate(bare) if (found := _SLOT.fullmatch(name))}
    slots = {column: found for column, found in slots.items() if not bare[column].startswith("column ")}
    if len(slots) not in _SLOTS_A_DAY:
        return None
    if sorted(slots, key=lambda column: -_minutes(slots[column])) == list(slots):
        slots = dict(reversed(slots.items()))
    first, second = (_minutes(found) for found in list(slots.values())[:2])
    if not (first <= 60 and second > first and first in (0, second - first)):  # not from midnight on
        return None
    if len(table.rows) * len(slots) > MAX_ROWS:
        raise InputError(f"{table.label} has more values than the limit of {MAX_ROWS:,}. Keep one year of it.")
    kept = [column for column in range(len(bare)) if column not in slots and not is_total(bare[column])]
    kept = [column for column in kept if not unit_in(table.names[column])]
    heading = table.names[next(iter(slots))]
    unit = re.sub(r"[\d:_-]+", " ", heading).strip() if unit_in(heading) else ""
    rows, lines = [], []
    for row, line in zip(table.rows, table.lines, strict=True):
        padded = [*row, *[""] * (len(bare) - len(row))]
        for number, column in enumerate(slots, 1):
            if plain(padded[column]) not in MISSING_WORDS:
                rows.append([*(padded[at] for at in kept), str(number), padded[column]])
                lines.append(line)
    names = [*(table.names[column] for column in kept), "Interval ending", f"Use {unit}".strip()]
    return replace(table, names=names, rows=rows, lines=lines) if rows else None


def _minutes(slot: re.Match[str]) -> int:
    hour = int(slot[1]) % 12 if slot[3] == "am" else int(slot[1])
    return 60 * hour + int(slot[2] or 0)


def _without_design_days(table: Table) -> Table:
    """EnergyPlus writes the days for which it sized the plant before the year itself."""
    days = [cell[:6] for cell in table.cells(0)]
    if plain(table.names[0]) != "date/time" or "01/01 " not in days or days[-1] != "12/31 ":
        return table
    return table.of_rows(range(days.index("01/01 "), len(days)))
