"""The user's own PV modules."""

# mypy: disable-error-code="valid-type"

from typing import Any

from bpy.props import FloatVectorProperty, StringProperty

from ...core.errors import InputError
from ...core.pv.modules import BUILT_IN, DEFAULT_MODULE, Module, find_module
from ...core.pv.pan import read_pan
from .. import inputs
from ..fields import add_fields, read_fields, write_fields
from ..sidebar.parts import paragraph
from ..storage import stored
from ..storage.records import OwnModules
from ..workflow.runner import Action
from .files import WithFile, file_filter

_DIALOG_WIDTH = 500


def _chosen(scene: Any) -> Module:
    return find_module(inputs.of(scene).design.module or DEFAULT_MODULE.name, stored.own_modules(scene))


def _needs_own_module(context: Any) -> str:
    is_built_in = _chosen(context.scene).name in BUILT_IN
    return "Built-in modules cannot be changed. Press + to make your own from this one" if is_built_in else ""


def _others(scene: Any, module: Module, replaces: str) -> list[Module]:
    """The scene's own modules that stay, having checked that none has this one's name."""
    others = [each for each in stored.own_modules(scene) if each.name != replaces]
    try:
        namesake = find_module(module.name, others)
    except InputError:
        return others
    raise InputError(f'There is already a module called "{namesake.name}". Give this one another name.')


def _save(scene: Any, module: Module, replaces: str = "") -> str:
    group = inputs.of(scene).design
    on_walls = bool(replaces) and group.wall_module == replaces
    stored.MODULES.set(scene, OwnModules((*_others(scene, module, replaces), module)))
    group.module = module.name
    if on_walls:
        group.wall_module = module.name
    return f"{module.name}: {module.power_w:g} W, {module.efficiency:.1%} efficient"


class _ModuleForm:
    """What a script leaves out is taken from the chosen module."""

    colour: FloatVectorProperty(
        name="Colour", description="The colour of the cells", subtype="COLOR_GAMMA", min=0, max=1
    )
    name: StringProperty(name="Name", description="The name shown in lists", maxlen=100)

    def replaces(self, scene: Any) -> str:
        return ""

    def module(self: Any, scene: Any) -> Module:
        colour = "#" + bytes(round(255 * part) for part in self.colour).hex()
        entered = read_fields(self.properties, Module, colour=colour, name=self.properties.name.strip())
        given = {name: value for name, value in entered.items() if self.properties.is_property_set(name, ghost=False)}
        return Module(**{**dict(_chosen(scene)), **given})

    def invoke(self: Any, context: Any, event: Any) -> set[Any]:
        start = _chosen(context.scene)
        write_fields(self.properties, start, "colour")
        self.colour = [part / 255 for part in bytes.fromhex(start.colour[1:])]
        self.properties.name = self.replaces(context.scene) or f"My {start.name}"
        return set(context.window_manager.invoke_props_dialog(self, width=_DIALOG_WIDTH))

    def draw(self: Any, context: Any) -> None:
        layout = self.layout
        layout.use_property_split = True
        for name in Module.model_fields:
            layout.prop(self.properties, name)
        try:
            _others(context.scene, self.module(context.scene), self.replaces(context.scene))
        except InputError as error:
            paragraph(layout, str(error), "ERROR", width=_DIALOG_WIDTH)

    def act(self, context: Any) -> str:
        return _save(context.scene, self.module(context.scene), self.replaces(context.scene))


add_fields(_ModuleForm, Module, {name: {"precision": 3} for name in ("length_m", "width_m", "depth_m")})


class SUNCLAD_OT_add_module(_ModuleForm, Action):
    bl_idname = "sunclad.add_module"
    bl_label = "Add Module"
    bl_description = "Make a module of your own from a data sheet, starting from the chosen one"


class SUNCLAD_OT_edit_module(_ModuleForm, Action):
    bl_idname = "sunclad.edit_module"
    bl_label = "Edit Module"
    bl_description = "Change the chosen module"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return _needs_own_module(context)

    def replaces(self, scene: Any) -> str:
        return _chosen(scene).name


class SUNCLAD_OT_delete_module(Action):
    bl_idname = "sunclad.delete_module"
    bl_label = "Delete Module"
    bl_description = "Remove the chosen module from the list. Placed panels and variants keep their figures"

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return _needs_own_module(context)

    def act(self, context: Any) -> str:
        scene, doomed = context.scene, _chosen(context.scene)
        group = inputs.of(scene).design
        group.module = DEFAULT_MODULE.name
        if group.wall_module == doomed.name:
            group.wall_module = inputs.SAME_MODULE
        stored.MODULES.set(scene, OwnModules(tuple(each for each in stored.own_modules(scene) if each != doomed)))
        return f"Deleted {doomed.name}"


class SUNCLAD_OT_open_module(WithFile, Action):
    bl_idname = "sunclad.open_module"
    bl_label = "Open PAN File"
    bl_description = "Add a module from its maker's PVsyst .PAN file"

    filter_glob: file_filter("*.pan;*.PAN")

    def act(self, context: Any) -> str:
        return _save(context.scene, read_pan(self.path))


CLASSES = (SUNCLAD_OT_add_module, SUNCLAD_OT_edit_module, SUNCLAD_OT_delete_module, SUNCLAD_OT_open_module)
