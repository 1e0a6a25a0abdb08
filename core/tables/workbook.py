"""An .xlsx workbook's table, as the text of a tab-separated file whose lines are the sheet's rows."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, ParseError, iterparse

from ..errors import InputError
from .archive import MAX_UNPACKED_MB, Archive, listed, named_for
from .grid import MAX_COLUMNS, MAX_ROWS

WORKBOOK = "xl/workbook.xml"
# The formats that Excel knows by number, as far as they show a date or a time. 27 to 58 are East Asian.
_BUILT_IN = {
    **dict.fromkeys((14, 15, 16, 17, *range(27, 32), 36, *range(50, 59)), "d"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 46, 47), "h"),
    22: "d h",
}
_FEWEST_ROWS = 2  # of numbers, for a sheet to count as a table
_DWARFS = 10  # a sheet with this many times the rows of any other is the table, and the rest are summaries


@dataclass(frozen=True)
class _Book:
    strings: list[str]
    formats: list[str]  # of each style: with "d" if it shows a date and "h" if a time
    epoch: datetime


def workbook_text(archive: Archive, what: str) -> str:
    try:
        sheets = _sheets(archive)
    except InputError:
        raise
    except (ParseError, ValueError, LookupError, OverflowError):
        raise archive.damaged() from None
    sizes = {name: sum(bool(re.search(r"\d", line)) for line in lines) for name, lines in sheets.items()}
    names = named_for(what, [name for name, size in sizes.items() if size >= _FEWEST_ROWS])
    if not names:
        raise InputError(f"{archive.label} is a workbook with no table of numbers. Check that it is the right file.")
    names = [name for name in names if sizes[name] * _DWARFS > max(sizes[other] for other in names)]
    if len(names) > 1:
        raise InputError(
            f"{archive.label} has tables on several sheets: {listed(names)}. Save the right one as a file of its own."
        )
    return "\n".join(sheets[names[0]]) + "\n"


def _sheets(archive: Archive) -> dict[str, list[str]]:
    """The lines of each sheet that is not hidden."""
    parts = {
        link.attrib["Id"]: re.sub(r"^/?(xl/)?", "xl/", link.attrib["Target"])
        for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    sheets, epoch = {}, datetime(1899, 12, 30)
    for element in _elements(archive, WORKBOOK, "sheet", "workbookPr"):
        if element.get("date1904") in ("1", "true"):
            epoch = datetime(1904, 1, 1)
        for key, link in element.items():
            if key.endswith("}id") and element.get("state", "visible") == "visible":
                sheets[element.attrib["name"]] = parts[link]
    strings = [_text(item) for item in _elements(archive, "xl/sharedStrings.xml", "si")]
    book = _Book(strings, _formats(archive), epoch)
    return {name: _lines(archive, part, book) for name, part in sheets.items()}


def _elements(archive: Archive, part: str, *tags: str) -> Iterator[Element]:
    """Each is emptied once it has been used, so that a sheet never stands whole in memory."""
    if part not in archive.names:
        return
    content = archive.read(part)
    if b"<!DOCTYPE" in content or b"\0" in content:  # entities could swell past the limit
        raise archive.damaged()
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag.rpartition("}")[2] in tags:
            yield element
            element.clear()


def _text(item: Element) -> str:
    """Plain or in runs of several fonts, without the guide to pronunciation."""
    return "".join(part.text or "" for part in (*item.findall("{*}t"), *item.findall("{*}r/{*}t")))


def _formats(archive: Archive) -> list[str]:
    known, styles = dict(_BUILT_IN), []
    for group in _elements(archive, "xl/styles.xml", "numFmts", "cellXfs"):
        if group.tag.endswith("cellXfs"):
            styles = [int(style.get("numFmtId", 0)) for style in group]
            continue
        for entry in group:
            code = re.sub(r'"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|am/pm', "", entry.get("formatCode", "")[:255].lower())
            dated, timed = re.search(r"[dy]|mmm", code), re.search(r"h", code)
            known[int(entry.attrib["numFmtId"])] = "" if "#" in code else "d" * bool(dated) + "h" * bool(timed)
    return [known.get(style, "") for style in styles]


def _lines(archive: Archive, part: str, book: _Book) -> list[str]:
    rows: dict[int, dict[int, str]] = {}
    number = letters = 0
    for row in _elements(archive, part, "row"):
        number, column, cells = int(row.get("r", number + 1)), -1, {}
        for cell in row:
            column = _column(cell.get("r", ""), column + 1)
            if column < MAX_COLUMNS and (text := _cell(cell, book)):
                cells[column] = text
        # One stored string can fill any number of cells.
        letters += sum(map(len, cells.values()))
        if letters > MAX_UNPACKED_MB * 1e6:
            raise archive.too_large()
        if cells and number > MAX_ROWS:
            raise InputError(f"{archive.label} has more rows than the limit of {MAX_ROWS:,}. Save hourly means.")
        if cells:
            rows[number] = cells
    used = sorted({column for cells in rows.values() for column in cells})
    # In a sheet of one column, a cell may be a whole line of a CSV file that was never split.
    quoted = _quoted if len(used) > 1 else str
    return [
        "\t".join(quoted(rows[line].get(column, "")) for column in used) if line in rows else ""
        for line in range(1, max(rows, default=0) + 1)
    ]


def _column(reference: str, otherwise: int) -> int:
    """'AB12' gives 27."""
    number = 0
    for letter in reference.rstrip("0123456789")[:3]:
        number = number * 26 + ord(letter) - 64
    return number - 1 if number > 0 else otherwise


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell


def _cell(cell: Element, book: _Book) -> str:
    kind = cell.get("t", "n")
    content = next((child for child in cell if child.tag.endswith("is" if kind == "inlineStr" else "v")), None)
    value = "" if content is None else _text(content) if kind == "inlineStr" else content.text or ""
    if not value or kind == "e":
        return "n/a" if value else ""
    if kind != "n":
        return " ".join((book.strings[int(value)] if kind == "s" else value)[:1000].split())
    style, number = int(cell.get("s", 0)), float(value)
    if style < len(book.formats) and book.formats[style] and 0 <= number < 1e6:
        return _moment(number, book.formats[style], book.epoch)
    # A last zero keeps 1.234 from looking like a thousand.
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{number:.15g}")


def _moment(days: float, shows: str, epoch: datetime) -> str:
    minutes = round(days * 1440)
    if days < 2:
        return f"{minutes // 60:02}:{minutes % 60:02}"
    moment = epoch + timedelta(minutes=minutes)
    return moment.isoformat(" ", "minutes") if "h" in shows or minutes % 1440 else moment.date().isoformat()
