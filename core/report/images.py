"""Pictures that a page carries within itself."""

import base64
import re
from pathlib import Path

from ..errors import InputError

_MOST_LOGO_MB = 5
_BEGINNINGS = {
    "png": rb"\x89PNG\r\n",
    "jpeg": rb"\xff\xd8\xff",
    "gif": rb"GIF8",
    "webp": rb"RIFF....WEBP",
    "svg+xml": rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<svg\s",  # in an img element it can run no script and fetch nothing
}


def image_address(data: bytes) -> str:
    return f"data:image/{_kind(data)};base64,{base64.b64encode(data).decode()}"


def read_logo(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_LOGO_MB * 1_000_000 + 1)
    except OSError as error:
        raise InputError(f"The logo {path} cannot be read ({error.strerror}). Check its name and folder.") from None
    if not _kind(data):
        raise InputError(f"The logo {path.name} is no picture that a web page shows. Save it as PNG, JPEG or SVG.")
    if len(data) > _MOST_LOGO_MB * 1_000_000:
        raise InputError(f"The logo {path.name} is larger than {_MOST_LOGO_MB} MB. Save a smaller copy.")
    return data


def _kind(data: bytes) -> str:
    return next((kind for kind, start in _BEGINNINGS.items() if re.match(start, data[:4096], re.DOTALL)), "")
