"""PVGIS's JSON, turned into the table that its CSV would give."""

import json
from typing import Any

from ..errors import InputError
from ..tables.grid import MAX_ROWS, Table


def is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def pvgis_table(text: str, label: str, output: str, meaning: str) -> Table:
    """The rows under `outputs`/`output`, with the location above them. `meaning` names them in messages."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{label} is JSON that is cut short or damaged. Download it again.") from None
    rows, location = _find(document, "outputs", output), _find(document, "inputs", "location")
    if not (isinstance(rows, list) and 0 < len(rows) <= MAX_ROWS and all(isinstance(row, dict) for row in rows)):
        raise InputError(f"{label} is JSON, but holds no {meaning} from PVGIS. Check that it is the right file.")
    names = list(rows[0])[:50]
    preamble = [[key, str(value)] for key, value in location.items()] if isinstance(location, dict) else []
    cells = [[str(row.get(name, "")) for name in names] for row in rows]
    return Table(label, ",", [*preamble, names], names, cells, list(range(1, len(rows) + 1)))


def _find(node: Any, *keys: str) -> Any:
    for key in keys:
        node = node.get(key) if isinstance(node, dict) else None
    return node
