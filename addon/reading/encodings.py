"""Names in a Windows code page. Blender's importers take all text for UTF-8, and drop the letters that are not."""

import codecs
import locale
import re

_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_WESTERN, _CYRILLIC = "cp1252", "cp1251"
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]+")


def code_page(content: bytes) -> str:
    """Text does not state its code page, so this is the computer's own, or else a guess between the commonest two."""
    own = codecs.lookup(locale.getencoding()).name
    if own.startswith("cp") and own not in (_WESTERN, "cp65001"):
        return own
    # Western words have an accent here and there; Cyrillic ones have nothing else.
    runs = [len(run) for run in _BEYOND_ASCII.findall(content)]
    return _CYRILLIC if sum(run for run in runs if run > 3) > sum(runs) / 2 else _WESTERN


def is_utf8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode())
    except UnicodeDecodeError:
        return False


def as_utf8(content: bytes, page: str | None = None) -> bytes:
    """Line by line, since files that were joined or edited mix encodings."""
    if content.startswith(_WIDE_MARKS):
        return content.decode("utf-16", "replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8)
    if is_utf8(content):
        return content
    lines = content.split(b"\n")
    foreign = [number for number, line in enumerate(lines) if not is_utf8(line)]
    page = page or code_page(b"\n".join(lines[number] for number in foreign))
    for number in foreign:
        lines[number] = lines[number].decode(page, "replace").encode()
    return b"\n".join(lines)
