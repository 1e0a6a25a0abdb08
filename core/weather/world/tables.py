"""The packed tables that tools/build_world.py writes. Each column is unpacked when it is first asked for."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError

FOLDER = Path(__file__).parent
PLACE_STEPS_PER_DEG = 100
OWN, OTHER = "=", "|"  # among the keys of a place, what precedes its own name and each other spelling
CELL_DEG = 0.25  # cells count from the South Pole and from 180 degrees west
# A cell's figure is its byte x step + base. The byte 0 stands for no land.
CELL_SCALES = {
    "ghi_kwh_m2_day": (0.03, 0.0),
    "mean_c": (0.25, -27.0),
    "range_c": (1.0, 0.0),  # from the lowest temperature on record to the highest
    "wind_m_s": (0.25, 0.0),
    "dry_winter": (1.0, -1.0),  # 1 in the Koppen classes Aw, Cw and Dw
}


@cache
def column(table: str, name: str) -> NDArray[Any]:
    try:
        with np.load(FOLDER / f"{table}.npz", allow_pickle=False) as packed:
            return np.asarray(packed[name])
    except OSError:
        raise InputError(f"Sunclad's table of {table} is missing. Install Sunclad again.") from None


def packed_lines(lines: list[str]) -> NDArray[np.uint8]:
    return np.frombuffer("".join(f"{line}\n" for line in lines).encode(), np.uint8)


class Lines:
    """A column of text, left as bytes: splitting it into strings would take longer than a search."""

    def __init__(self, packed: NDArray[np.uint8]) -> None:
        self.text = packed.tobytes()
        self.ends = np.flatnonzero(packed == ord("\n"))

    def __getitem__(self, row: int) -> str:
        return self.text[self.ends[row - 1] + 1 if row else 0 : self.ends[row]].decode()

    def row_at(self, position: int) -> int:
        return int(np.searchsorted(self.ends, position))


@cache
def lines(name: str) -> Lines:
    return Lines(column("places", name))
