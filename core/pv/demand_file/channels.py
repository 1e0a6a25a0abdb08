"""The series of numbers in a demand table: its columns, or its registers where these share one column."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Floats, Ints
from ...tables.grid import Table
from ...tables.numbers import holds_numbers, numbers
from ...tables.series import without_gap_codes
from ...tables.spelling import MISSING_WORDS, plain, words_of
from .headings import Claim, claim_of, is_something_else, is_unit_heading
from .units import Unit, is_foreign, is_only_a_unit, unit_in

_MOST_REGISTERS = 24
_KIND_HEADING = re.compile(
    r"\b(\w*type?|tipo|art|register|direction|richtung|flow|channel|commodity|fuel|metier|obis)\b"
)
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]{1,3})")


@dataclass(frozen=True, eq=False)
class Channel:
    name: str
    claim: Claim
    unit: Unit | None
    table: Table  # the rows that hold it
    column: int
    slots: Ints  # each row's place among the table's times
    length: int  # how many times there are
    unit_in_doubt: bool = False  # a column of units cannot be read, or disagrees with the heading

    @cached_property
    def values(self) -> Floats:
        """At each of the table's times. Read only when needed, so that a flaw in another column does no harm."""
        values = np.full(self.length, np.nan)
        values[self.slots] = without_gap_codes(numbers(self.table, self.column))
        return values


def find_channels(table: Table, times: Sequence[Hashable], time_columns: Sequence[int]) -> tuple[list[Channel], Ints]:
    """The channels, and a row of the table for each time. `times` holds anything that is equal for rows of one time."""
    free = [column for column in range(len(table.names)) if column not in time_columns]
    table = _with_units_in_headings(table, free)
    numeric = [column for column in free if holds_numbers(table, column)]
    few = [column for column in free if len(set(table.cells(column)) - {""}) in range(1, _MOST_REGISTERS + 1)]
    units = [column for column in few if column not in numeric and _holds_units(table, column)]
    labels = _label_columns(table, times, [column for column in few if column not in units], numeric, units)
    marking = [*map(table.cells, labels), *(_unit_cells(table, column) for column in units)]
    marks = list(zip(*marking, strict=True)) or [()] * len(times)
    slots, rows = _slots(times, marks)
    channels = []
    for mark in list(dict.fromkeys(marks))[:_MOST_REGISTERS]:
        own = np.flatnonzero([each == mark for each in marks])
        part = table.of_rows(own)
        register, stated = " ".join(mark[: len(labels)]).strip(), dict(zip(units, mark[len(labels) :], strict=True))
        for column in numeric:
            if column not in labels and (len(own) == len(times) or holds_numbers(part, column)):
                name, claim, unit, in_doubt = _described(table, column, register, stated)
                channels.append(Channel(name, claim, unit, part, column, slots[own], len(rows), in_doubt))
    return channels, rows


def _with_units_in_headings(table: Table, columns: list[int]) -> Table:
    """A column of cells like '730 kWh' becomes one of numbers."""
    for column in columns:
        cells = table.cells(column)
        found = _WITH_UNIT.fullmatch(cells[len(cells) // 2][:40])
        if found and unit_in(found[2]):
            rows = [
                [*row[:column], cell.removesuffix(found[2]), *row[column + 1 :]]
                for row, cell in zip(table.rows, cells, strict=True)
            ]
            names = [f"{name} ({found[2]})" if at == column else name for at, name in enumerate(table.names)]
            names[column] = re.sub(r"[(\[].*[)\]] (?=\()", "", names[column])
            table = replace(table, rows=rows, names=names)
    return table


def _holds_units(table: Table, column: int) -> bool:
    cells = [cell for cell in set(table.cells(column)) if plain(cell) not in MISSING_WORDS]
    if is_unit_heading(table.names[column]):
        return True
    # A flag such as J or W is no unit, unless the column has no heading.
    sure = any(len(cell) > 1 for cell in cells) or table.names[column].startswith("column ")
    return bool(cells) and sure and all(map(is_only_a_unit, cells))


def _unit_cells(table: Table, column: int) -> list[str]:
    """A unit that is written only in some rows serves all."""
    cells = table.cells(column)
    written = set(cells) - {""}
    return [written.pop()] * len(cells) if len(written) == 1 else cells


def _label_columns(
    table: Table, times: Sequence[Hashable], few: list[int], numeric: list[int], units: list[int]
) -> list[int]:
    """Those that say what each row measures, or that tell apart rows of one time, as a meter's number does."""
    labels = [
        column
        for column in few
        if column not in numeric
        and _KIND_HEADING.search(words_of(table.names[column]))
        and any(map(_says_what_is_measured, set(table.cells(column))))
    ]

    def distinct(columns: list[int]) -> int:
        return len(set(zip(times, *(table.cells(column) for column in (*columns, *units)), strict=True)))

    for column in sorted(few, key=lambda column: column in numeric):
        may_label = column not in numeric or claim_of(table.names[column]) == Claim.NONE
        if may_label and (apart := distinct(labels)) < 0.8 * len(times) and distinct([*labels, column]) > 1.2 * apart:
            labels.append(column)
    return labels


def _says_what_is_measured(cell: str) -> bool:
    return bool(unit_in(cell)) or is_something_else(cell) or claim_of(cell) > Claim.READING


def _slots(times: Sequence[Hashable], marks: list[tuple[str, ...]]) -> tuple[Ints, Ints]:
    """Each row's slot, and each slot's first row. A time that comes twice in one register takes two slots."""
    seen: Counter[Hashable] = Counter()
    places: dict[Hashable, int] = {}
    slots = np.zeros(len(times), dtype=np.int64)
    for row, (time, mark) in enumerate(zip(times, marks, strict=True)):
        seen[time, mark] += 1
        slots[row] = places.setdefault((time, seen[time, mark]), len(places))
    return slots, np.unique(slots, return_index=True)[1]


def _described(
    table: Table, column: int, register: str, stated: dict[int, str]
) -> tuple[str, Claim, Unit | None, bool]:
    """A channel's name, claim and unit, and whether that is in doubt. `stated` is the cell of each unit column."""
    heading, own = table.names[column], unit_in(table.names[column])
    name = f"{register}: {heading}" if register else heading
    is_next = column + 1 in stated
    beside = stated[min(stated, key=lambda at: abs(at - column - 0.1))] if stated and (is_next or not own) else ""
    # Under the heading "Amount" or "Bill", only a unit in the very next column shows that it is energy.
    if claim_of(f"{heading} ({beside})" if is_next else heading) == Claim.NONE or is_something_else(register):
        return name, Claim.NONE, own or (unit_in(beside) if is_next else None), False
    given = (unit_in(beside) if is_only_a_unit(beside) else None) or unit_in(register)
    if beside and (given != own or not own):
        name += f" ({beside})"
    in_doubt = bool(own and given and own != given) or bool(stated and not (own or given))
    claim = Claim.NONE if is_foreign(beside) else max(Claim.SILENT, claim_of(f"{name} (kWh)"))
    return name, claim, None if in_doubt else own or given, in_doubt
