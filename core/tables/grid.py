"""Text cut into cells: what stands above the table, its headings and its rows."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby

from ..errors import InputError
from .spelling import MISSING_WORDS, is_value, plain

MAX_ROWS = 110_000  # a year of 5-minute rows
MAX_COLUMNS = 500
_LONGEST_LINE = 10_000
_SAMPLE = 200
_LONGEST_PREAMBLE_RUN = 12  # PVGIS lists its twelve months above the table
_UNIT = re.compile(r"[(\[].*[)\]]|.*/.*|.?[cfk]|deg ?\w*|%|[km]?wh?|mbar|hpa|pa|mm|ts|rn|avg|smp|tot|-")


@dataclass(frozen=True, eq=False)
class Table:
    label: str  # how messages begin: "The weather file site.csv"
    separator: str
    preamble: list[list[str]]  # every row above the values, the headings included
    names: list[str]
    rows: list[list[str]]
    lines: list[int]  # each row's line in the file, from 1
    notes: list[str] = field(default_factory=list)

    def cells(self, column: int) -> list[str]:
        return [row[column].strip() if column < len(row) else "" for row in self.rows]

    def of_rows(self, rows: Iterable[int]) -> "Table":
        kept = list(rows)
        return replace(self, rows=[self.rows[row] for row in kept], lines=[self.lines[row] for row in kept])

    def refuse(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.label}, line {self.lines[row]}: {problem}")


def cut_short(label: str) -> InputError:
    return InputError(f"{label} is cut short. Download or save it again.")


def _too_long(label: str, rows: int) -> InputError:
    return InputError(f"{label} has {rows:,} rows, and the limit is {MAX_ROWS:,}. Save hourly means.")


def parse_table(text: str, label: str) -> Table:
    """Finds the separator and the headings, and passes over titles, empty rows, comments and footers."""
    if (count := text.count("\n")) > 3 * MAX_ROWS:
        raise _too_long(label, count)
    numbered = [
        (number, line[:_LONGEST_LINE]) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"\xa0')
    ]
    if len(numbered) > MAX_ROWS:
        raise _too_long(label, len(numbered))
    stride = len(numbered) // _SAMPLE + 1
    sample = [line for _, line in numbered[::stride]]
    separator = _separator(sample, [line for _, line in numbered[:_SAMPLE]])
    key = _key_column([_split(line, separator) for line in sample])
    if key is None:
        raise InputError(f"{label} holds no table of numbers. Check that it is the right file, and complete.")
    rows = [_split(line, separator) for _, line in numbered]
    valued = [key < len(row) and _holds_value(row, key) for row in rows]
    first, last = _body(valued)
    if last - first > 2 and _is_total(rows[last - 1]) and not any(map(_is_total, rows[first : last - 1][-30:])):
        last -= 1
    if first > 1 and _has_lost_its_key(rows[first - 1], rows[first - 2], rows[first], key):
        first -= 1
    names = _names(rows[:first], max(map(len, rows[first:last])))
    body = [index for index in range(first, last) if valued[index]]
    # A whole file ends with a line end or with a row as long as the one before.
    unfinished = numbered[-1][0] > count and last == len(rows)
    if unfinished and len(body) > 1 and len(rows[body[-1]]) < len(rows[body[-2]]):
        raise cut_short(label)
    strays = [
        numbered[index][0]
        for index in range(first, last)
        if not (valued[index] or rows[index] in rows[:first] or numbered[index][1].startswith("#"))
    ]
    notes = (
        [f"Lines that hold no values were left out: {len(strays)}, the first being line {strays[0]}."] if strays else []
    )
    return Table(label, separator, rows[:first], names, [rows[i] for i in body], [numbered[i][0] for i in body], notes)


def _separator(sample: list[str], top: list[str]) -> str:
    """Tab, semicolon, bar, comma or space; empty for a single column."""
    lines = [line.strip(" ") for line in sample if re.search(r"\d", line)]
    # In a short file the remarks can outnumber the rows.
    lines = [line for line in lines if not re.search(r"[^\W\d]{4}", line)] or lines
    for separator in "\t;|":
        if sum(separator in line for line in lines) > len(lines) / 2:
            return separator
    lone = [line.strip('"') for line in lines if re.fullmatch(r'"?-?[\d.]*\d(?:[ \xa0\u202f]\d{3})*(,\d+)?"?', line)]
    if len(lone) > len(lines) / 2 and _is_one_column(top):
        return ""
    spaced = sum(bool(re.search(r"\d +-?\d+(,\d+)?( |$)", line)) and ", " not in line for line in lines)
    commas = sum("," in line for line in lines)
    return "," if commas > len(lines) / 2 >= spaced else " "


def _is_one_column(top: list[str]) -> bool:
    """Whether lines like 1,5 hold a decimal comma, not two cells."""
    values = [line for line in top if is_value(line)]
    if not values or not all("," in line for line in values):
        return True
    headings = top[: top.index(values[0])]
    wholes = [line.split(",")[0].strip('" ') for line in values]
    counts_up = all(whole == str(index + (wholes[0] != "0")) for index, whole in enumerate(wholes))
    return not counts_up and not (headings and "," in headings[-1])


def _split(line: str, separator: str) -> list[str]:
    if not separator:
        return [line.strip().strip('"')]
    if separator == " ":
        # A time belongs to the date before it, and a unit in brackets to its heading.
        return re.findall(r'"[^"]*"|\S+(?: +\d\d?:\d\d\S*(?: [AP]M)?| [(\[]\S*[)\]])?', line)
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True))[:MAX_COLUMNS]
        except csv.Error:
            pass
    return line.split(separator, MAX_COLUMNS)


def _key_column(sample: list[list[str]]) -> int | None:
    """The first column that holds a value in most rows: it tells the rows of values from all others."""
    counts = [sum(column < len(row) and is_value(row[column].strip()) for row in sample) for column in range(8)]
    return next((column for column, count in enumerate(counts) if count > 0.6 * max(counts)), None)


def _holds_value(row: list[str], key: int) -> bool:
    cell = row[key].strip()
    return cell.isdigit() or is_value(cell) or (len(row) == 1 and cell.lower() in MISSING_WORDS)


def _has_lost_its_key(row: list[str], above: list[str], below: list[str], key: int) -> bool:
    """Whether it is the first row of values with a flawed date, which must not pass for the headings."""

    def numeric(cells: list[str]) -> list[bool]:
        return [bool(re.fullmatch(r"-?[\d.,]+", cell.strip())) for at, cell in enumerate(cells) if at != key]

    has_headings_above = len(above) == len(row) and all(map(str.strip, above)) and not any(numeric(above))
    return has_headings_above and any(numeric(row)) and numeric(row) == numeric(below)


def _is_total(row: list[str]) -> bool:
    return any(plain(cell[:20]).rstrip(":") in ("total", "totals", "totale", "totaal", "sum", "summe") for cell in row)


def _body(valued: list[bool]) -> tuple[int, int]:
    """From the first long run of rows with values to the last row with one."""
    runs, start = [], 0
    for has_values, run in groupby(valued):
        length = len(list(run))
        if has_values:
            runs.append((start, length))
        start += length
    long = min(_LONGEST_PREAMBLE_RUN + 1, max(length for _, length in runs))
    return next(start for start, length in runs if length >= long), sum(runs[-1])


def _names(above: list[list[str]], width: int) -> list[str]:
    """The last row of headings, joined with a row of units below it; 'column 3' where there is none."""
    rows = [[cell.strip().strip('"') for cell in row[:width]] + [""] * (width - len(row)) for row in above[-6:]]
    rows = [row for row in rows if 2 * sum(map(bool, row)) > min(width, 3) - 1 and not row[0].startswith("sep=")]
    rows = [row for row in rows if not row[0].startswith("#")] or rows
    units = [""] * width
    while len(rows) > 1 and _is_units(rows[-1]):
        units = rows.pop()
    names: list[str] = []
    for number, (heading, unit) in enumerate(zip(rows[-1] if rows else [""] * width, units, strict=True), 1):
        name = " ".join(heading.lstrip("#").split())[:100] or f"column {number}"
        name += f" ({unit.strip('()[]')})" if unit else ""
        names.append(f"{name} ({number})" if name in names else name)
    return names


def _is_units(row: list[str]) -> bool:
    filled = [plain(cell[:40]) for cell in row if cell]
    return 2 * sum(bool(_UNIT.fullmatch(cell)) and not re.search(r"\w ?[(\[]", cell) for cell in filled) > len(filled)
