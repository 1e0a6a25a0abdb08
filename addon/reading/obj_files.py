"""OBJ files, made fit for Blender's importer."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from .encodings import as_utf8, code_page, is_utf8

_VERTEX = re.compile(rb"^[ \t]*v[ \t]+(\S+)[ \t]+(\S+)[ \t]+(\S+)", re.MULTILINE)
_LIBRARY = re.compile(rb"^[ \t]*mtllib[ \t]+(.+?)[ \t\r]*$", re.MULTILINE)
_TEXTURE = re.compile(rb"^([ \t]*map_\w+[ \t]+)([^-\s].*?)[ \t\r]*$", re.MULTILINE)
_FAR = 2000


@contextmanager
def importable(path: Path) -> Iterator[tuple[Path, Floats]]:
    """The file, or a copy in UTF-8 that is moved back by the offset given."""
    stored = path.read_bytes()
    text, origin = _near_origin(as_utf8(stored), path)
    # Blender also looks for materials under the file's own name.
    named = [path.parent / name.decode().strip('"').replace("\\", "/") for name in _LIBRARY.findall(text)]
    libraries = [each.read_bytes() for each in dict.fromkeys([*named, path.with_suffix(".mtl")]) if each.is_file()]
    if text == stored and all(as_utf8(each) == each for each in libraries):
        yield path, origin
        return
    page = None if is_utf8(stored) else code_page(stored)  # a material must get the same name in both files
    materials = b"\n".join(as_utf8(each, page) for each in libraries)
    materials = _TEXTURE.sub(lambda line: line[1] + str(path.parent / line[2].decode()).encode(), materials)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.name
        copy.with_name("materials.mtl").write_bytes(materials)
        copy.write_bytes(b"mtllib materials.mtl\n" + _LIBRARY.sub(b"", text))
        yield copy, origin


def _near_origin(text: bytes, path: Path) -> tuple[bytes, Floats]:
    """Blender's float32 would round survey coordinates to half a metre."""
    try:
        first = _VERTEX.search(text)
        start = np.array([float(number) for number in first.groups()] if first else [0, 0, 0])
        origin = np.where(np.isfinite(start) & (np.abs(start) > _FAR), np.round(start, -3), 0)
        if origin.any():
            x, y, z = origin.tolist()
            text = _VERTEX.sub(lambda v: b"v %r %r %r" % (float(v[1]) - x, float(v[2]) - y, float(v[3]) - z), text)
    except ValueError:
        raise InputError(f"{path.name} has a vertex that is not three numbers. Export it again.") from None
    return text, origin
