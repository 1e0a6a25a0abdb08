"""Numbers as they are written: decimal points or commas, thousands marks and gaps."""

import re
from collections.abc import Iterable

import numpy as np

from ..arrays import Floats
from .grid import Table
from .spelling import MISSING_WORDS, plain

_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {mark: re.compile(rf"[-+]?\d{{1,3}}(?:\{mark}\d{{2,3}})*\{mark}\d{{3}}(?!\d).*") for mark in ".,"}
_LARGEST = 1e15


def numbers(table: Table, column: int) -> Floats:
    """A column's values, NaN where a cell is empty or says so. Refuses other text, and a 1,234 that could be either."""
    cells = table.cells(column)
    try:
        values = np.array(cells, dtype=float)
        if table.separator in ", " or _decimal_mark(cells) == "." or not any("." in cell for cell in cells):
            return np.where(np.abs(values) < _LARGEST, values, np.nan)
    except ValueError:
        pass
    spelled = {cell: _tidy(cell) for cell in dict.fromkeys(cells)}
    decimal = _decimal_mark(spelled.values()) or _settle_mark(table, column, spelled)
    found = {}
    for cell, text in spelled.items():
        value = np.nan if text in MISSING_WORDS else _value(text, decimal)
        if value is None:
            raise table.refuse(
                cells.index(cell), f'"{cell[:30]}" in {table.names[column]} is not a number. Correct or empty the cell.'
            )
        found[cell] = value if abs(value) < _LARGEST else np.nan
    return np.array([found[cell] for cell in cells])


def holds_numbers(table: Table, column: int) -> bool:
    filled = [text for cell in set(table.cells(column)) if (text := _tidy(cell)) not in MISSING_WORDS]
    return 2 * sum(bool(_NUMBER.fullmatch(text)) for text in filled) >= len(filled) > 0


def lone_number(cell: str) -> float | None:
    """A figure in a heading, such as a latitude, where either mark is the decimal one."""
    return _value(_tidy(cell).replace(",", "."), ".")


def _tidy(cell: str) -> str:
    return re.sub(r"(?<=\d)[ '\u2019](?=\d{3})", "", plain(cell[:60])).lstrip("'")


def _value(text: str, decimal: str) -> float | None:
    thousands = "," if decimal == "." else "."
    if not _NUMBER.fullmatch(text) or (thousands in text and not _GROUPED[thousands].fullmatch(text)):
        return None
    try:
        return float(text.replace(thousands, "").replace(decimal, "."))
    except ValueError:
        return None


def _decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark shown by the first number that can be read only one way."""
    for text in texts:
        marks = re.findall("[.,]", text)
        if marks and _NUMBER.fullmatch(text) and not _THOUSANDS.fullmatch(text):
            if marks.count(marks[-1]) == 1:
                return str(marks[-1])
            if _GROUPED[marks[-1]].fullmatch(text):
                return "," if marks[-1] == "." else "."
    return None


def _settle_mark(table: Table, column: int, spelled: dict[str, str]) -> str:
    """The decimal mark of a column whose only marks are like the one in 1,234."""
    doubtful = next((cell for cell, text in spelled.items() if _THOUSANDS.fullmatch(text)), None)
    if doubtful is None:
        return "."
    mark = "," if "," in doubtful else "."
    if any(re.fullmatch(r"[1-9]\d\d", text) and text != "999" for text in spelled.values()):
        return "," if mark == "." else "."  # 987 beside 1,012
    elsewhere = _decimal_mark(cell.strip(" $€£\xa0") for row in table.rows[:2000] for cell in row)
    if elsewhere or (mark == "." and table.separator != ";"):
        return elsewhere or "."
    raise table.refuse(
        table.cells(column).index(doubtful),
        f'"{doubtful}" in {table.names[column]} is ambiguous: its mark could set off thousands or decimals. '
        "Save the numbers with no thousands mark and with one or two decimals.",
    )
