"""The text form of IFC (ISO 10303-21)."""

import hashlib
import re
from datetime import UTC, datetime

_GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
_LONGEST_LABEL = 255


class Raw(str):
    """A value that is written as it stands: a reference, an enumeration or a typed measure."""


DERIVED = Raw("*")


def typed(kind: str, value: float | str) -> Raw:
    return Raw(f"{kind.upper()}({_written(value)})")


class StepFile:
    def __init__(self, seed: bytes) -> None:
        """The same seed gives the same GlobalIds."""
        self._lines: list[str] = []
        self._shared: dict[str, Raw] = {}
        self._seed = hashlib.sha256(seed).digest()

    def add(self, kind: str, *values: object) -> Raw:
        self._lines.append(f"#{len(self._lines) + 1}={kind.upper()}{_written(values)};")
        return Raw(f"#{len(self._lines)}")

    def shared(self, kind: str, *values: object) -> Raw:
        """One entity for all that are equal."""
        key = f"{kind}{values}"
        if key not in self._shared:
            self._shared[key] = self.add(kind, *values)
        return self._shared[key]

    def rooted(self, kind: str, name: str | None, *values: object) -> Raw:
        """An IfcRoot; `values` are those after its description."""
        number = int.from_bytes(hashlib.sha256(self._seed + b"%d" % len(self._lines)).digest()[:16], "big")
        guid = "".join([_GUID_DIGITS[number >> shift & 63] for shift in range(126, -1, -6)])
        return self.add(kind, Raw(f"'{guid}'"), None, name, None, *values)

    def text(self, name: str) -> str:
        made = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S}"
        header = (
            "FILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');",
            f"FILE_NAME{_written((name, made, [''], [''], 'Sunclad', 'Sunclad', ''))};",
            "FILE_SCHEMA(('IFC4'));",
        )
        parts = ("ISO-10303-21;", "HEADER;", *header, "ENDSEC;", "DATA;", *self._lines, "ENDSEC;", "END-ISO-10303-21;")
        return "\n".join(parts) + "\n"


def _written(value: object) -> str:
    if isinstance(value, Raw):
        return value
    if value is None:
        return "$"
    if isinstance(value, float):
        return f"{round(value, 9) + 0.0:.9f}".rstrip("0")
    if isinstance(value, str):
        plain = value[:_LONGEST_LABEL].replace("\\", "\\\\").replace("'", "''")
        return "'" + re.sub(r"[^ -~]", _encoded, plain) + "'"
    if isinstance(value, list | tuple):
        return "(" + ",".join(map(_written, value)) + ")"
    return str(value)


def _encoded(letter: re.Match[str]) -> str:
    code = ord(letter[0])
    if code == 0 or 0xD800 <= code < 0xE000:
        return "?"
    return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"
