"""What Blender's importer does not tell of an FBX file: its unit, and names that are not UTF-8."""

import re
import struct
from collections.abc import Iterable
from typing import Any

from .encodings import code_page, is_utf8

# The property's name, three more strings, then a double.
_UNIT = re.compile(rb"S\x0f\0\0\0UnitScaleFactor(?:S.\0\0\0[a-zA-Z]*){3}D(.{8})", re.DOTALL)
_NAME = re.compile(rb"S.\0\0\0([^\0]+)\0\x01(?:Model|Material)", re.DOTALL)


def stated_unit_m(content: bytes) -> float:
    found = _UNIT.search(content)
    return 0.01 * float(struct.unpack("<d", found[1])[0] if found else 1)


def restore_names(content: bytes, blocks: Iterable[Any]) -> None:
    foreign = [name for name in _NAME.findall(content) if not is_utf8(name)]
    page = code_page(b"\n".join(foreign))
    spellings: dict[str, list[str]] = {}
    for name in dict.fromkeys(foreign):
        spellings.setdefault(name.decode(errors="replace"), []).append(name.decode(page, "replace"))
    for block in blocks if foreign else ():
        # Names that differ only in their lost letters came in with numbers, in the file's order.
        stem, dot, number = block.name.rpartition(".")
        if block.name in spellings:
            block.name = spellings[block.name][0]
        elif dot and number.isdigit() and stem in spellings:
            block.name = spellings[stem][min(int(number), len(spellings[stem]) - 1)]
