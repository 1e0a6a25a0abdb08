"""Results as bytes that outlive this version: a zip of one JSON manifest and plain .npy arrays. Nothing is pickled."""

import dataclasses
import io
import json
import zipfile
import zlib
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, get_args, get_type_hints

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .steps import Steps
from .validated import Validated

T = TypeVar("T")
Manifest = dict[str, Any]
Arrays = list[NDArray[Any]]

FORMAT = 1
# MIGRATIONS[n] rewrites a manifest and its arrays, in place, from format n to n + 1.
# A new field with a default needs none; a renamed or removed class or field does.
MIGRATIONS: dict[int, Callable[[Manifest, Arrays], None]] = {}

_MANIFEST = "manifest.json"
_CHUNK_BYTES = 1 << 20
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    TypeError,
    ValueError,
    RuntimeError,
    AttributeError,
    OverflowError,
)


def pack_steps(value: object) -> Steps[bytes]:
    """The bytes of a dataclass or settings object. The same value always gives the same bytes."""
    encoder = _Encoder(_stored_types(type(value)))
    encoder.encode(value)
    total, done = sum(array.nbytes for array in encoder.arrays), 0
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(_MANIFEST, "w") as member:
            manifest = {"format": FORMAT, "arrays": len(encoder.arrays), "records": encoder.records}
            member.write(json.dumps(manifest).encode())
        for number, array in enumerate(encoder.arrays):
            array = np.asarray(array, order="C")
            raw = array.reshape(-1).view(np.uint8)
            with archive.open(f"{number}.npy", "w", force_zip64=True) as member:
                header = {"descr": array.dtype.str, "fortran_order": False, "shape": array.shape}
                np.lib.format.write_array_header_1_0(member, header)  # type: ignore[no-untyped-call,unused-ignore]
                for start in range(0, len(raw), _CHUNK_BYTES):
                    done += member.write(raw[start : start + _CHUNK_BYTES].tobytes())
                    yield done / total
    return buffer.getvalue()


def unpack(data: bytes, kind: type[T]) -> T:
    """The value that pack_steps wrote. Only `kind` and the classes named by its annotations are ever built."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            if manifest["format"] <= FORMAT:
                return _build(manifest, archive, kind)
    except _DAMAGE as error:
        raise InputError("Sunclad's data in this file is damaged. Open a backup, or discard the data.") from error
    raise InputError("This file was saved by a newer Sunclad. Update Sunclad to use its results.")


def _build(manifest: Manifest, archive: zipfile.ZipFile, kind: type[T]) -> T:
    arrays = [np.load(io.BytesIO(archive.read(f"{n}.npy")), allow_pickle=False) for n in range(manifest["arrays"])]
    for version in range(manifest["format"], FORMAT):
        MIGRATIONS[version](manifest, arrays)
    types = _stored_types(kind)
    records: list[object] = []

    def decode(value: Any) -> Any:
        match value:
            case {"array": int(number)}:
                return arrays[number]
            case {"record": int(number)}:
                return records[number]
            case {"tuple": list(members)}:
                return tuple(map(decode, members))
            case {"dict": list(pairs)}:
                return {decode(key): decode(member) for key, member in pairs}
            case list():
                return [decode(member) for member in value]
            case dict():
                raise TypeError("unknown kind of value")
        return value

    for record in manifest["records"]:
        records.append(types[record["type"]](**{name: decode(value) for name, value in record["fields"].items()}))
    if not isinstance(records[-1], kind):
        raise TypeError(f"not a {kind.__name__}")
    return records[-1]


class _Encoder:
    """Flattens a value into records, each after those it refers to. What is shared is written once."""

    def __init__(self, types: dict[str, type]) -> None:
        self.types = types
        self.records: list[dict[str, Any]] = []
        self.arrays: Arrays = []
        self.written: dict[int, dict[str, int]] = {}

    def encode(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            value = value.item()
        if value is None or isinstance(value, bool | int | float | str):
            return value
        if type(value) is list:
            return [self.encode(member) for member in value]
        if type(value) is tuple:
            return {"tuple": self.encode(list(value))}
        if type(value) is dict:
            return {"dict": [self.encode(list(pair)) for pair in value.items()]}
        if id(value) not in self.written:
            self.written[id(value)] = self._add(value)
        return self.written[id(value)]

    def _add(self, value: Any) -> dict[str, int]:
        if isinstance(value, np.ndarray) and value.dtype.kind in "biufmMU":
            self.arrays.append(value)
            return {"array": len(self.arrays) - 1}
        kind: type = type(value)
        if self.types.get(kind.__name__) is not kind:
            raise TypeError(f"{kind.__name__} cannot be stored")
        fields = {name: self.encode(getattr(value, name)) for name in _field_types(kind)}
        self.records.append({"type": kind.__name__, "fields": fields})
        return {"record": len(self.records) - 1}


@cache
def _field_types(kind: Any) -> dict[str, Any]:
    if issubclass(kind, Validated):
        return {name: field.annotation for name, field in kind.model_fields.items()}
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind) if field.init}


def _stored_types(root: type) -> dict[str, type]:
    """The whitelist: every dataclass and settings class that the annotations lead to from `root`, by name."""
    found: dict[str, type] = {}
    waiting: list[Any] = [root]
    while waiting:
        hint = waiting.pop()
        waiting += get_args(hint)
        storable = isinstance(hint, type) and (dataclasses.is_dataclass(hint) or issubclass(hint, Validated))
        if storable and hint.__name__ not in found:
            found[hint.__name__] = hint
            waiting += _field_types(hint).values()
    return found
