"""The one table in a zip archive or a workbook, unpacked in memory and within a limit."""

import io
import re
import zipfile
import zlib

from ..errors import InputError
from .spelling import plain

MAX_UNPACKED_MB = 50
_MOST_MEMBERS = 10_000
# From the first choice to the last. Climate.OneBuilding packs an EPW with a .wea and five other files.
_WEATHER_ENDINGS = ((".epw",), (".csv", ".tsv", ".xlsx", ".json"), (".wea",), (".txt",))
_TABLE_ENDINGS = ((".csv", ".tsv", ".xlsx", ".json", ".hor", ".pan"), (".txt",))
# By the first word of what is being read: names of files and sheets that speak for it, and against it.
_NAMES = {
    "demand": (r"demand|load|usage|electric|consum|consom|verbrauch|verbruik|lastgang", r"gas|water|produ[ck]t"),
    "weather": (r"weather|wetter|meteo|[ck]lima", r"readme"),
    "horizon": (r"horizon", r"readme"),
}


class Archive:
    def __init__(self, content: bytes, label: str) -> None:
        self.label, self._left = label, MAX_UNPACKED_MB * 10**6
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):
            raise self.damaged() from None
        self.names = self._zip.namelist()
        if len(self.names) > _MOST_MEMBERS:
            raise InputError(f"{label} holds {len(self.names):,} files. Unpack it, and choose the table itself.")

    def damaged(self) -> InputError:
        return InputError(f"{self.label} is a zip archive or a workbook that is damaged. Download or save it again.")

    def too_large(self) -> InputError:
        return InputError(
            f"{self.label} unpacks to more than the limit of {MAX_UNPACKED_MB} MB. "
            "Check that it is the right file, or save a shorter table as CSV."
        )

    def read(self, name: str) -> bytes:
        """All that is read from one archive counts towards the limit."""
        if name not in self.names:
            raise self.damaged()
        member = self._zip.getinfo(name)
        if member.flag_bits & 1:
            raise InputError(f"{self.label} is locked with a password. Unpack it, and choose the table itself.")
        # Only these two methods can be stopped at a given size.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{self.label} is packed in an unusual way. Unpack it, and choose the table itself.")
        self._left -= member.file_size
        if self._left < 0:
            raise self.too_large()
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, NotImplementedError):
            raise self.damaged() from None

    def table_name(self, what: str) -> str:
        paths = [name for name in self.names if not re.search(r"(^|/)(\.|__MACOSX|~\$)|/$", name)]
        for endings in _WEATHER_ENDINGS if what == "weather" else _TABLE_ENDINGS:
            if names := named_for(what, [path for path in paths if path.lower().endswith(endings)]):
                if len(names) > 1:
                    raise InputError(f"{self.label} holds several tables: {listed(names)}. Unpack it, and choose one.")
                return names[0]
        raise InputError(f"{self.label} is a zip archive with no table in it. Check that it is the right file.")


def named_for(what: str, names: list[str]) -> list[str]:
    """Those of the files or sheets whose names suit best."""
    wanted, unwanted = _NAMES.get(what.split()[0], ("", r"readme"))
    names = [name for name in names if not re.search(unwanted, plain(name))] or names
    return [name for name in names if re.search(wanted, plain(name))] or names


def listed(names: list[str], most: int = 8) -> str:
    return ", ".join(f'"{name[:80]}"' for name in names[:most]) + (", ..." if len(names) > most else "")
