"""Linked data that Blender could not find."""

from typing import Any

import bpy

from ...core.geometry.checks import listed


def missing_notes(view_layer: Any) -> list[str]:
    """Blender puts an empty stand-in in the place of each block, so the sun would pass without a word."""
    blocks = (each.original for each in view_layer.depsgraph.ids) if bpy.data.libraries else ()
    missing = [block for block in blocks if block.is_missing and block.library]
    if not missing:
        return []
    files = sorted({bpy.path.basename(block.library.filepath.replace("\\", "/")) for block in missing})
    return [
        f"Linked data is missing and casts no shade: {listed(sorted({block.name for block in missing}))} from "
        f"{listed(files)}. Put the library back, or use File > External Data > Find Missing Files."
    ]
