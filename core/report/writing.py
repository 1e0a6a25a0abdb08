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
            fields = (csv_fields(column, slice(start, start + chunk)) for column in columns.values())
            file.writelines(",".join(row) + "\r\n" for row in zip(*fields, strict=True))
            yield min(1, (start + chunk) / count)
