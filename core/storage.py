"""Results as bytes that outlive this version: a zip of one JSON manifest and plain .npy arrays. Nothing is pickled."""

import dataclasses
import io
import json
import zipfile
import zlib
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .steps import Steps

T = TypeVar("T")
Manifest = dict[str, Any]
Arrays = list[NDArray[Any]]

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


@dataclasses.dataclass(frozen=True)
class Record:
    """How a class is stored. Fields are parted by spaces; "stored=attribute" is one that the class has renamed."""

    kind: type
    fields: str

    @property
    def attributes(self) -> dict[str, str]:
        return {field.partition("=")[0]: field.rpartition("=")[2] for field in self.fields.split()}


@dataclasses.dataclass(frozen=True)
class Schema:
    format: int
    records: Mapping[str, Record]  # by stored name; no other class is ever written or built
    # migrations[n] rewrites a manifest and its arrays, in place, from format n to n + 1, where defaults do not do.
    migrations: Mapping[int, Callable[[Manifest, Arrays], None]] = dataclasses.field(default_factory=dict)


def pack_steps(value: object, schema: Schema) -> Steps[bytes]:
    """The bytes of a dataclass or settings object. The same value always gives the same bytes."""
    encoder = _Encoder(schema)
    encoder.encode(value)
    total, done = sum(array.nbytes for array in encoder.arrays), 0
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(_MANIFEST, "w") as member:
            manifest = {"format": schema.format, "arrays": len(encoder.arrays), "records": encoder.records}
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


def unpack(data: bytes, kind: type[T], schema: Schema) -> T:
    """The value that pack_steps wrote, in this format or an earlier one."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            if manifest["format"] <= schema.format:
                return _build(manifest, archive, kind, schema)
    except _DAMAGE as error:
        raise InputError("Sunclad's data in this file is damaged. Open a backup, or discard the data.") from error
    raise InputError("This file was saved by a newer Sunclad. Update Sunclad to use its results.")


def _build(manifest: Manifest, archive: zipfile.ZipFile, kind: type[T], schema: Schema) -> T:
    arrays = [np.load(io.BytesIO(archive.read(f"{n}.npy")), allow_pickle=False) for n in range(manifest["arrays"])]
    for version in range(manifest["format"], schema.format):
        if version in schema.migrations:
            schema.migrations[version](manifest, arrays)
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
        declared = schema.records[record["type"]]
        attribute = declared.attributes
        records.append(declared.kind(**{attribute[name]: decode(value) for name, value in record["fields"].items()}))
    if not isinstance(records[-1], kind):
        raise TypeError(f"not a {kind.__name__}")
    return records[-1]


class _Encoder:
    """Flattens a value into records, each after those it refers to. What is shared is written once."""

    def __init__(self, schema: Schema) -> None:
        self.declared = {record.kind: (name, record.attributes) for name, record in schema.records.items()}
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
        if type(value) not in self.declared:
            raise TypeError(f"{type(value).__name__} cannot be stored")
        name, attributes = self.declared[type(value)]
        fields = {field: self.encode(getattr(value, attribute)) for field, attribute in attributes.items()}
        self.records.append({"type": name, "fields": fields})
        return {"record": len(self.records) - 1}
