"""Operators that open or write a file."""

# mypy: disable-error-code="valid-type"

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty

from ...core.errors import InputError
from ...core.tables.text import TABLE_ENDINGS


def file_filter(patterns: str) -> Any:
    return StringProperty(default=patterns, description="The files that the browser lists", options={"HIDDEN"})


def table_filter(*more_endings: str) -> Any:
    return file_filter(";".join(f"*{ending}" for ending in (*more_endings, *TABLE_ENDINGS)))


class WithFile:
    """Asks for the file, unless a drop or a script has named it."""

    filepath: StringProperty(name="File", description="The file's path", subtype="FILE_PATH", options={"SKIP_SAVE"})

    @property
    def path(self) -> Path:
        if not self.filepath.strip():
            raise InputError("No file is chosen. Choose one.")
        return Path(bpy.path.abspath(self.filepath))

    def suggested(self) -> str:
        return ""

    def invoke(self: Any, context: Any, event: Any) -> set[Any]:
        if self.filepath:
            return set(self.execute(context))
        self.filepath = self.suggested()
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


class WithNewFile(WithFile):
    check_existing: BoolProperty(default=True, description="Warn of a file that is there", options={"HIDDEN"})
    ending = " report.html"

    @property
    def path(self) -> Path:
        path, suffix = super().path, Path(self.ending).suffix
        return path if path.suffix.lower() == suffix or path.is_dir() else path.with_name(path.name + suffix)

    def suggested(self) -> str:
        blend = Path(bpy.data.filepath or Path.home() / "Sunclad")
        return str(blend.with_name(blend.stem + self.ending))
