"""The `sunclad` command. Only blender_run.py imports bpy, and only after the input has been checked."""

import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from ...core.errors import InputError
from ...core.report.contents import Contents
from ...core.report.files import write_outputs
from .console import Console
from .folder import staged
from .options import parse
from .request import Request, read_request
from .site import site_notes, weather_at
from .summary import summary_lines

_NO_BPY = (
    'This command needs Blender as a Python module (bpy), which is not installed. Run pip install ".[blender]" in '
    "Sunclad's folder, with Python 3.11 or 3.13."
)


def main() -> NoReturn:
    try:
        code = run(sys.argv[1:])
    except Exception:  # a fault in Sunclad, which must still reach the exit below
        traceback.print_exc()
        code = 1
    if bpy := sys.modules.get("bpy"):
        # As Python ends, some versions of bpy print leak reports, crash or hang.
        with suppress(OSError):
            Path(bpy.app.tempdir).rmdir()
        os._exit(code)
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    try:
        request = read_request(parse(arguments))
        out = request.options.out
        with Console() as console, staged(out) as (folder, written):
            needs_model = request.options.command != "orient"
            contents = _model(request, folder, console) if needs_model else _orient(request, folder)
    except InputError as error:
        print(f"sunclad: {error}", file=sys.stderr, flush=True)
        return 2
    except OSError as error:
        print(
            f"sunclad: {error}. Check the name, and that it is neither in use nor on a full disk.",
            file=sys.stderr,
            flush=True,
        )
        return 2
    except KeyboardInterrupt:
        print("sunclad: Stopped. No file was changed.", file=sys.stderr, flush=True)
        return 130
    text, encoding = "\n".join(summary_lines(contents, out, written)), sys.stdout.encoding
    with suppress(BrokenPipeError):
        print(text.encode(encoding, "replace").decode(encoding), flush=True)
    return 0


def _orient(request: Request, folder: Path) -> Contents:
    weather = request.weather or weather_at(request.options, None)
    title = request.options.title or "Which way to face"
    notes = site_notes(request.options, weather, request.site)
    contents = Contents(weather, title, advice=request.advice(weather), notes=notes)
    write_outputs(folder, contents)
    return contents


def _model(request: Request, folder: Path, console: Console) -> Contents:
    if not find_spec("bpy"):
        raise InputError(_NO_BPY)
    console.progress("Starting Blender", 0)
    try:
        import bpy  # noqa: F401
    except ImportError as error:
        raise InputError(f"Blender's module (bpy) cannot start: {error}. Install the library it names.") from None
    from .blender_run import run_in_blender

    return run_in_blender(request, folder, console)
