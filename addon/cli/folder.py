"""The output folder, which changes only once a run has succeeded."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...core.errors import InputError

OUTPUTS = (
    "client.html",
    "report.html",
    "preview.png",
    "result.blend",
    "summary.json",
    "faces.csv",
    "cells.csv",
    "panels.csv",
    "schedule.csv",
    "panels.ifc",
    "elevations.dxf",
    "curves.csv",
    "hourly.csv",
    "orientation.csv",
    "turn.csv",
)


def check_folder(out: Path, inputs: Iterable[Path]) -> None:
    nearest = next(folder for folder in (out, *out.absolute().parents) if folder.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, not a folder. Give --out a folder.")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"The folder {nearest} cannot be written to. Give --out another.")
    for output in (out / name for name in OUTPUTS if (out / name).exists()):
        if output.is_dir():
            raise InputError(f"{output} is a folder, where a file of that name goes. Give --out another folder.")
        if any(path.exists() and path.samefile(output) for path in inputs):
            raise InputError(f"{output} is an input, and a result would replace it. Give --out another folder.")


@contextmanager
def staged(out: Path) -> Iterator[tuple[Path, list[str]]]:
    """A scratch folder whose files move into `out` if all goes well, and a list that then names them."""
    made = [folder for folder in (out, *out.parents) if not folder.exists()]
    written: list[str] = []
    try:
        out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".sunclad-", dir=out) as scratch:
            yield Path(scratch).absolute(), written
            written += [name for name in OUTPUTS if Path(scratch, name).exists()]
            for name in written:
                Path(scratch, name).replace(out / name)
    finally:
        for folder in () if written else made:
            with suppress(OSError):
                folder.rmdir()
