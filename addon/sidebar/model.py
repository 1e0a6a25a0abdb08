"""How the model is read, and how finely it is analysed."""

from typing import Any

import bpy

from ...core.dates import MONTH_NAMES
from .. import inputs
from ..reading.marks import KIND_ITEMS
from ..reading.scene import can_analyse
from ..storage import stored
from .parts import fields, panel, paragraph


@panel("Model and Analysis")
def model(layout: Any, scene: Any) -> None:
    if stored.study(scene):
        layout.prop(inputs.of(scene).show, "live")


@panel("Roofs, Walls, Ground", model, folded=False)
def kinds(layout: Any, scene: Any) -> None:
    if stored.study(scene):
        layout.prop(inputs.of(scene).show, "kinds", toggle=True, icon="COLOR")
    editing = bpy.context.mode == "EDIT_MESH"
    layout.label(text=f"Set the selected {'faces' if editing else 'objects'} to:")
    grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
    for name, label, *_ in (*KIND_ITEMS[1:], KIND_ITEMS[0]):
        grid.operator("sunclad.set_kind", text=label).kind = name
    if not editing:
        paragraph(layout, "For single faces, press Tab and select them.")


@panel("Windows, Trees, Surfaces", model)
def surfaces(layout: Any, scene: Any) -> None:
    obj: Any = bpy.context.active_object
    if obj is None or not can_analyse(obj):
        paragraph(layout, "Click an object to keep panels off it, make it a tree, or set its reflectance.")
        return
    if obj.mode == "EDIT":
        layout.label(text="Selected faces", icon="FACESEL")
        row = layout.row(align=True)
        row.operator("sunclad.mark_faces", text="No Panels").no_panels = True
        row.operator("sunclad.mark_faces", text="Allow").no_panels = False
    for owner, icon in ((obj, "OBJECT_DATA"), (obj.active_material, "MATERIAL")):
        if owner:
            box, marks = layout.box().column(), owner.sunclad
            box.label(text=owner.name, icon=icon, translate=False)
            own = ["reflectance"] * marks.own_reflectance
            bare = ["leaf_off_transmittance"] * marks.deciduous
            fields(box, marks, "kind", "no_panels", "allow_panels", "own_reflectance", *own)
            fields(box, marks, "transmittance", "deciduous", *bare)


@panel("Analysis Settings", model)
def analysis_settings(layout: Any, scene: Any) -> None:
    group = inputs.of(scene).analysis
    fields(layout, group, "grid_m", "quality", "ground_z", "albedo", "reflectance", "sky", "leaf_off_months_automatic")
    if not group.leaf_off_months_automatic:
        grid = layout.grid_flow(row_major=True, columns=4, align=True)
        for index, name in enumerate(MONTH_NAMES):
            grid.prop(group, "leaf_off_months", index=index, text=name[:3], toggle=True)
    if study := stored.study(scene):
        paragraph(layout, f"Last run: {len(study.cells):,} cells of {study.cells.grid_m:g} m")


CLASSES = (model, kinds, surfaces, analysis_settings)
