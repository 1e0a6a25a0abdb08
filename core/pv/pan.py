"""PVsyst module files (.PAN) in the text form of version 6.40 and later."""

import math
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..tables.text import file_label, read_text
from .modules import Module

_WHAT = "PVsyst module"
_NEEDED = {"height": "Height", "width": "Width", "pnom": "PNom (the rated power)"}
_THIN_FILMS = ("cdte", "cis", "cigs", "mtasi", "amorph", "ucsi")  # within the Technol entry
_STRIPES, _MOST_STRIPES = 20, 600


def read_pan(path: str | Path) -> Module:
    """Size, power, temperature coefficient, cells and diodes. The file's one-diode model is not used."""
    label = file_label(path, _WHAT)
    entries: dict[str, str] = {}
    for line in read_text(path, _WHAT).split("\n"):
        key, _, value = line.partition("=")
        entries.setdefault(key.strip().lower(), value.strip())
    if entries.get("pvobject_", "").lower() != "pvmodule":
        raise InputError(f"{label} does not describe a module. Export a .PAN file from PVsyst 6.40 or later.")
    for key, name in _NEEDED.items():
        if not entries.get(key):
            raise InputError(f"{label} gives no {name}. Add it in PVsyst, or enter the module by hand.")
    if "end of pvobject pvmodule" not in entries:
        raise InputError(f"{label} is cut short. Download or export it again.")

    def number(key: str) -> float:
        """0 if absent."""
        try:
            value = float(entries.get(key, "").replace(",", ".") or 0)
        except ValueError:
            value = math.nan
        if not abs(value) < 1e6:
            raise InputError(f"{label} gives {entries[key][:20]!r} for {key}, which is no usable number. Correct it.")
        return value

    maker, model = entries.get("manufacturer", ""), entries.get("model", "")
    width, length = sorted((number("width"), number("height")))
    cells = number("ncels") * max(number("ncelp"), 1)
    half_cut = "half" in entries.get("submodulelayout", "").lower()
    # Cells are square, or half of a square, which settles how they are arranged.
    columns = round(math.sqrt(max(cells / (1 + half_cut) * width / length, 0))) if length else 0
    rows = columns and round(cells / columns)
    if any(film in entries.get("technol", "").lower() for film in _THIN_FILMS):
        columns, rows, half_cut = int(min(max(number("ncels"), _STRIPES), _MOST_STRIPES)), 1, False
    optional = {
        "depth_m": number("depth"),
        "temperature_percent_c": number("mupmpreq"),
        "bypass_diodes": round(number("ndiode")),
        "cell_columns": columns,
        "cell_rows": rows,
        "voltage_v": number("vmp"),
        "current_a": number("imp"),
        "weight_kg": number("weight"),
    }
    name, power_w = (f"{maker} {model}".strip() or Path(path).stem)[:100], number("pnom")
    given: dict[str, Any] = {key: value for key, value in optional.items() if value}
    try:
        return Module(name=name, length_m=length, width_m=width, power_w=power_w, half_cut=half_cut, **given)
    except InputError as error:
        raise InputError(f"{label} holds an impossible value. {error}") from None
