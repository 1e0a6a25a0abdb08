"""Named designs."""

# mypy: disable-error-code="valid-type"

from typing import Any

from bpy.props import StringProperty

from ...core.errors import InputError
from ...core.pv.variants import comparison_table
from ...core.steps import Steps, stage
from ..storage import freshness, stored
from ..storage.records import KeptVariant, Variants
from ..workflow import results
from ..workflow.runner import Action, Job
from .analysis import needs_analysis
from .design import needs_design

_LETTER_WIDTH = 6.5


class _Named:
    variant: StringProperty(name="Name", description="The variant's name", maxlen=100, options={"SKIP_SAVE"})

    def found(self, scene: Any) -> KeptVariant:
        for each in stored.variants(scene):
            if each.name == self.variant:
                return each
        raise InputError(f'There is no variant called "{self.variant}". Choose one from the list.')


class SUNCLAD_OT_keep_variant(_Named, Action):
    bl_idname = "sunclad.keep_variant"
    bl_label = "Keep as Variant"
    bl_description = "Keep this design under a name, to compare it with others here and in the report"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_design(context)

    def invoke(self, context: Any, event: Any) -> set[Any]:
        self.variant = _free_name(context.scene)
        return set(context.window_manager.invoke_props_dialog(self))

    def act(self, context: Any) -> str:
        scene = context.scene
        name, others = self.variant.strip() or _free_name(scene), stored.variants(scene)
        if any(each.name == name for each in others):
            raise InputError(f'There is already a variant called "{name}". Give this one another name.')
        placed = stored.DESIGN.need(scene)
        if not freshness.panels_match(scene, placed.design):
            raise InputError("The panels were moved or deleted. Press Recompute as They Stand, then keep the variant.")
        stored.VARIANTS.set(scene, Variants((*others, KeptVariant(name, placed))))
        return f"Kept {name}"


class SUNCLAD_OT_show_variant(_Named, Job):
    bl_idname = "sunclad.show_variant"
    bl_label = "Show Variant"
    bl_description = "Put this variant's panels and settings in place of the present ones"
    doing = "Placing panels"
    button = "sunclad.place_panels"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    def steps(self, context: Any) -> Steps[str]:
        scene, placed = context.scene, self.found(context.scene).placed
        packed = yield from stage(stored.DESIGN.pack_steps(placed), 0, 0.5)
        yield from stage(results.show_design_steps(scene, stored.ANALYSIS.need(scene).study, packed), 0.5, 1)
        results.set_design(scene, placed.design.settings)
        return f"Showing {self.variant}"


class SUNCLAD_OT_delete_variant(_Named, Action):
    bl_idname = "sunclad.delete_variant"
    bl_label = "Delete Variant"
    bl_description = "Remove this variant from the list"

    def act(self, context: Any) -> str:
        scene, doomed = context.scene, self.found(context.scene)
        stored.VARIANTS.set(scene, Variants(tuple(each for each in stored.variants(scene) if each is not doomed)))
        return f"Deleted {doomed.name}"


class SUNCLAD_OT_compare_variants(Action):
    bl_idname = "sunclad.compare_variants"
    bl_label = "Compare"
    bl_description = "Show the variants side by side"
    bl_options = set()  # noqa: RUF012

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return "" if stored.variants(context.scene) else "Keep a design as a variant first"

    def invoke(self, context: Any, event: Any) -> set[Any]:
        return set(context.window_manager.invoke_popup(self, width=round(sum(map(_width, _columns(context.scene))))))

    def draw(self: Any, context: Any) -> None:
        row = self.layout.row(align=True)
        for texts in _columns(context.scene):
            column = row.column(align=True)
            column.ui_units_x = _width(texts) / 20
            column.box().label(text=texts[0], translate=False)
            for text in texts[1:]:
                column.label(text=text, translate=False)

    def act(self, context: Any) -> str:
        return "\n".join("\t".join(row) for row in zip(*_columns(context.scene), strict=True))


def _columns(scene: Any) -> list[tuple[str, ...]]:
    return list(zip(*comparison_table(stored.compared(scene)), strict=True))


def _width(texts: tuple[str, ...]) -> float:
    return 30 + _LETTER_WIDTH * max(map(len, texts))


def _free_name(scene: Any) -> str:
    taken = {each.name for each in stored.variants(scene)}
    return next(name for number in range(1, len(taken) + 2) if (name := f"Variant {number}") not in taken)


CLASSES = (SUNCLAD_OT_keep_variant, SUNCLAD_OT_show_variant, SUNCLAD_OT_delete_variant, SUNCLAD_OT_compare_variants)
