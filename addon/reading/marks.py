"""What the user tells Sunclad about objects, materials and faces."""

from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, PointerProperty
from bpy.types import Context, Operator, PropertyGroup

# isort: split
import bmesh  # under pip it exists only once bpy is imported

from ...core.geometry.kinds import Kind

# Face attributes, so that a mark follows its faces through edits and modifiers.
NO_PANELS = "sunclad_no_panels"
KIND = "sunclad_kind"

KIND_ITEMS = [
    (kind.name, label, description, int(kind))
    for kind, label, description in (
        (Kind.UNKNOWN, "Automatic", "Let Sunclad tell what this is"),
        (Kind.ROOF, "Roof", "A roof or canopy. It may take panels"),
        (Kind.WALL, "Wall", "A wall. It may take panels"),
        (Kind.SOFFIT, "Soffit", "The underside of eaves or of a balcony. It takes no panels"),
        (Kind.OPENING, "Opening", "A window or door. Panels keep clear of it"),
        (Kind.GROUND, "Ground", "Land, road, terrace or water. Heights are measured from it"),
        (Kind.INTERIOR, "Interior", "Indoors. It is left out of the analysis"),
        (Kind.OTHER, "Other", "A railing, steps or street furniture. It casts shade and takes no panels"),
    )
]


def _share(name: str, description: str, default: float, **more: Any) -> Any:
    return FloatProperty(name=name, description=description, default=default, min=0, max=1, subtype="FACTOR", **more)


def _use_reflectance(marks: Any, context: Context) -> None:
    marks.own_reflectance = True


class SuncladMarks(PropertyGroup):
    """On objects and materials. A material's values win over its object's."""

    kind: EnumProperty(name="Kind", description="What this surface is", items=KIND_ITEMS)  # type: ignore[valid-type]
    no_panels: BoolProperty(name="No Panels", description="Keep PV panels off this surface")  # type: ignore[valid-type]
    allow_panels: BoolProperty(  # type: ignore[valid-type]
        name="Not a Window", description="Allow panels here although Sunclad takes this for glass, a window or a door"
    )
    own_reflectance: BoolProperty(  # type: ignore[valid-type]
        name="Own Reflectance", description="Use the reflectance set here in place of the one for the whole scene"
    )
    reflectance: _share(  # type: ignore[valid-type]
        "Reflectance",
        "Share of sunlight reflected: about 0.1 for asphalt, 0.3 for brick or concrete, 0.7 for white paint",
        0.2,
        update=_use_reflectance,
    )
    transmittance: _share(  # type: ignore[valid-type]
        "Transmittance", "Share of sunlight let through: 0 is solid, about 0.2 for a tree in leaf", 0
    )
    deciduous: BoolProperty(  # type: ignore[valid-type]
        name="Bare in Winter", description="This tree drops its leaves, and lets more light through in those months"
    )
    leaf_off_transmittance: _share(  # type: ignore[valid-type]
        "Bare Transmittance", "Share of sunlight let through while the tree has no leaves", 0.7
    )


class SUNCLAD_OT_mark_faces(Operator):
    bl_idname = "sunclad.mark_faces"
    bl_label = "Mark Faces"
    bl_description = "Keep PV panels off the selected faces, or allow them again"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    no_panels: BoolProperty(  # type: ignore[valid-type]
        name="No Panels", description="Keep panels off these faces. Turn off to allow them again", default=True
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set("Select some faces in Edit Mode first")
        return selected_face_count(context) > 0

    def execute(self, context: Context) -> set[Any]:
        mark_selected_faces(context, NO_PANELS, int(self.no_panels))
        count = selected_face_count(context)
        self.report({"INFO"}, f"{'No panels' if self.no_panels else 'Panels allowed'} on {count} selected face(s)")
        return {"FINISHED"}


def selected_face_count(context: Context) -> int:
    return sum(mesh.total_face_sel for mesh in _edited_meshes(context))


def mark_selected_faces(context: Context, attribute: str, value: int) -> None:
    for mesh in _edited_meshes(context):
        if mesh.total_face_sel:
            edited = bmesh.from_edit_mesh(mesh)
            layer = edited.faces.layers.int.get(attribute) or edited.faces.layers.int.new(attribute)
            for face in edited.faces:
                if face.select:
                    face[layer] = value
            bmesh.update_edit_mesh(mesh)


def _edited_meshes(context: Context) -> list[Any]:
    return [obj.data for obj in context.objects_in_mode_unique_data] if context.mode == "EDIT_MESH" else []


CLASSES = (SuncladMarks, SUNCLAD_OT_mark_faces)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    for owner in (bpy.types.Object, bpy.types.Material):
        owner.sunclad = PointerProperty(type=SuncladMarks)  # type: ignore[union-attr]


def unregister() -> None:
    for owner in (bpy.types.Object, bpy.types.Material):
        del owner.sunclad  # type: ignore[union-attr]
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
