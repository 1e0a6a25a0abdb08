"""A file's text, whatever its encoding and packing."""

import codecs
import re
import stat
from pathlib import Path

from ..errors import InputError
from .archive import Archive
from .workbook import WORKBOOK, workbook_text

MAX_FILE_MB = 50
TABLE_ENDINGS = (".csv", ".txt", ".tsv", ".xlsx", ".zip")
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "holds another zip archive. Unpack it, and choose the table itself"),
    (
        b"\xd0\xcf\x11\xe0",
        "is an old Excel workbook, or has a password. Save the sheet as .xlsx or CSV, with no password",
    ),
    (b"\x1f\x8b", "is compressed. Unpack it first"),
)


def file_label(path: str | Path, what: str) -> str:
    """How messages begin: 'The weather file site.epw'."""
    return f"The {what if what.endswith(('file', 'table', 'series')) else f'{what} file'} {Path(path).name}"


def read_text(path: str | Path, what: str) -> str:
    """The text with \\n line ends; of a zip or a workbook, its table's. `what` names the file: "weather", "demand"."""
    label = file_label(path, what)
    if not str(path).strip():
        raise InputError(f"{label.strip()} has not been chosen. Choose one.")
    try:
        status = Path(path).stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{label} is a folder or a device, not a file. Choose the file itself.")
        if status.st_size > MAX_FILE_MB * 1e6:
            raise InputError(
                f"{label} holds {status.st_size / 1e6:,.0f} MB, and the limit is {MAX_FILE_MB} MB. "
                "Check that it is the right file, or save a shorter one."
            )
        content = Path(path).read_bytes()
    except (FileNotFoundError, NotADirectoryError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{label} was not found in {Path(path).parent}. Choose it again.") from None
    except OSError as error:
        raise InputError(f"{label} cannot be opened ({error.strerror}). Close it in other programs.") from None
    if content.startswith(_ZIP):
        content = _unpacked(Archive(content, label), what)
    for signature, problem in _NOT_TEXT:
        if content.startswith(signature):
            raise InputError(f"{label} {problem}.")
    encoding = _wide_encoding(content)
    if re.search(r"[\x00-\x08\x0e-\x19]", content[:4096].decode(encoding or "latin-1", "replace").rstrip("\0")):
        raise InputError(f"{label} is not a text file. Check that it is the right file.")
    text = _decode(content, encoding).replace("\ufeff", "").rstrip("\0\x1a")
    if not text.strip():
        raise InputError(f"{label} is empty. Download or save it again.")
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def _unpacked(archive: Archive, what: str) -> bytes:
    if {"mimetype", "xl/workbook.bin", "Index/Document.iwa"} & set(archive.names):
        raise InputError(f"{archive.label} is a kind of document that cannot be read. Save the sheet as .xlsx or CSV.")
    if WORKBOOK not in archive.names:
        name = archive.table_name(what)
        if not name.lower().endswith(".xlsx"):
            return archive.read(name)
        archive = Archive(archive.read(name), archive.label)
    return workbook_text(archive, what).encode()


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = content[0:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2 > 4 * even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > 4 * odd.count(0) else None


def _decode(content: bytes, wide_encoding: str | None) -> str:
    try:
        return content.decode(wide_encoding or "utf-8")
    except UnicodeDecodeError:
        mended = content.decode("utf-8", "replace")
        if not wide_encoding and 10 * mended.count("\ufffd") < len(re.findall(r"[^\x00-\x7f]", mended[: 10**6])):
            return mended  # UTF-8 with a stray byte
        # Code pages agree on digits and separators, so a wrong guess can only misspell a name.
        return content.decode(wide_encoding or "cp1252", "replace")
