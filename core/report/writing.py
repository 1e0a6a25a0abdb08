"""Writing a file whole or not at all, and CSV that is safe in a spreadsheet."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..steps import Steps

# Text, or numbers with their count of decimals.
Column = list[str] | tuple[Floats | Ints, int]

_VALUES_A_STEP = 200_000
# Where lists are separated by semicolons, a spreadsheet starts a new cell after each one, quoted or not.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")


class Numbers(str):
    """Text of our own that holds only figures, whose minus signs must not be taken for formulas."""


@contextmanager
def replacing(path: str | Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """A file that takes the place of `path` only once it is complete."""
    path = Path(path)
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file to write.")
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding=encoding, errors="replace", newline="") as file:
            yield file
        draft.replace(path)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}). Close it if it is open, or choose another folder."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def csv_text(text: str) -> str:
    """One CSV field. An apostrophe goes before whatever a spreadsheet would run as a formula."""
    if not isinstance(text, Numbers):
        text = _FORMULA.sub(r"\1'", text.replace("\0", ""))
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"\t\r\n]', text) else text


def csv_encoding(texts: Sequence[str]) -> str:
    """Excel needs a byte-order mark to read more than ASCII; other readers are better off without."""
    return "utf-8" if all(text.isascii() for text in texts) else "utf-8-sig"


def csv_fields(column: Column, part: slice) -> list[str]:
    """NaN becomes an empty field."""
    if not isinstance(column, tuple):
        fields = {text: csv_text(text) for text in set(column[part])}
        return [fields[text] for text in column[part]]
    values, decimals = column
    rounded = np.round(values[part].astype(float), decimals) + 0.0  # adding 0 turns -0 into 0
    shown = list(map(f"%.{decimals}f".__mod__, rounded.tolist()))
    for unknown in np.flatnonzero(~np.isfinite(rounded)):
        shown[unknown] = ""
    return shown


def csv_steps(path: str | Path, columns: Mapping[str, Column]) -> Steps[None]:
    """Write columns of equal length."""
    texts = {text for column in columns.values() if not isinstance(column, tuple) for text in column}
    first = next(iter(columns.values()))
    count = len(first[0] if isinstance(first, tuple) else first)
    chunk = max(1, _VALUES_A_STEP // len(columns))
    with replacing(path, csv_encoding([*columns, *texts])) as file:
        file.write(",".join(map(csv_text, columns)) + "\r\n")
        for start in range(0, count, chunk):
            file.write(_lines(list(columns.values()), slice(start, start + chunk)))
            yield min(1, (start + chunk) / count)


def _lines(columns: list[Column], part: slice) -> str:
    """A table of plain numbers is spelled out by numpy, which is ten times as quick."""
    numbers = [
        (np.rint(each[0][part] * np.float64(10 ** each[1])), each[1]) for each in columns if isinstance(each, tuple)
    ]
    if len(numbers) < len(columns) or not all((np.abs(whole) < 2**31).all() for whole, _ in numbers):
        return "".join(
            ",".join(row) + "\r\n" for row in zip(*(csv_fields(each, part) for each in columns), strict=True)
        )
    characters = [character for whole, decimals in numbers for character in _characters(whole, decimals)]
    characters[-1:] = [np.full_like(characters[0], ord(end)) for end in "\r\n"]
    return np.stack(characters).T.tobytes().translate(None, b"\0").decode()


def _characters(whole: Floats, decimals: int) -> list[Ints]:
    """The sign, digits and comma of numbers given times ten to the `decimals`; 0 where a number is shorter."""
    left, backwards = np.abs(whole).astype(np.uint32), [np.full(len(whole), ord(","), np.uint8)]
    for place in range(max(len(str(left.max())), decimals + 1)):
        if place == decimals > 0:
            backwards.append(np.full(len(whole), ord("."), np.uint8))
        tens = left // np.uint32(10)
        backwards.append((left - 10 * tens + ord("0")).astype(np.uint8) * ((left > 0) | (place <= decimals)))
        left = tens
    return [(whole < 0) * np.uint8(ord("-")), *reversed(backwards)]
