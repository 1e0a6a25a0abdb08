"""What an object or material is, from the user's marks, its IFC class, its name or its shader."""

import re
from math import isnan, nan
from typing import Any, NamedTuple

from bpy.types import Material, Object

from ...core.geometry.kinds import Kind

# Bonsai names each object "IfcClass/Name". The first are volumes and drawing aids, not things that were built.
_IFC_UNBUILT = re.compile(
    r"Ifc(Space|SpatialZone|ExternalSpatial|Opening|VoidingFeature|VirtualElement|Annotation|Grid|RelSpaceBoundary"
    r"|Structural|\w+(Type|Style)/)"
)
_IFC_NO_PANELS = re.compile(r"Ifc(Window|Door|Railing|Stair|Ramp|Furni|Site|GeographicElement|SolarDevice)")
# Slabs, plates, most coverings and proxies can be anything.
_IFC_KINDS = {
    Kind.OPENING: re.compile(r"Ifc(Window|Door)"),
    Kind.ROOF: re.compile(r"IfcRoof"),
    Kind.WALL: re.compile(r"Ifc(Curtain)?Wall"),
    Kind.GROUND: re.compile(r"IfcSite"),
    Kind.INTERIOR: re.compile(r"IfcCovering/.*(?i:ceiling|decke|plafond|techo|soffitto)"),
    Kind.OTHER: re.compile(
        r"Ifc(Railing|Stair|Ramp|(System)?Furni|GeographicElement|Footing|Pile|\w*Foundation|Column|Beam|Member"
        r"|SolarDevice|TransportElement|Vehicle|Reinforcing|Tendon|\w*Fastener|DiscreteAccessory|Sign"
        # Building services, by their general classes and by those of IFC4.
        r"|Flow|Distribution|EnergyConversion|Electric|Pipe|Duct|Cable|Air|\w*Terminal|\w*Appliance|Unitary|Light|Lamp"
        r"|Fan|Pump|Tank|Valve|Damper|Boiler|Chiller|Condenser|CoolingTower|\w*Heat|Transformer|Outlet|Sensor|Alarm)"
    ),
}
_OPENING_WORDS = frozenset({
    "window", "windows", "door", "doors", "glazing", "skylight", "skylights", "rooflight",
    "fenster", "tür", "türen", "fenêtre", "fenêtres", "fenetre", "ventana", "ventanas", "puerta", "puertas",
    "finestra", "finestre", "janela", "janelas",
})  # fmt: skip
_GLASS_WORDS = frozenset({"glass", "glas", "verre", "vitrage", "vidrio", "vetro", "vidro"})
# "Wall with windows" is a wall.
_HOST_WORDS = frozenset({
    "wall", "walls", "facade", "house", "building", "tower", "block", "with", "without", "no", "next",
})  # fmt: skip
_NOT_GLASS_WORDS = frozenset({"wool", "fibre", "fiber", "reinforced"})
_TRANSPARENT_SHADERS = ("BSDF_GLASS", "BSDF_REFRACTION")


class Traits(NamedTuple):
    """NaN where nothing is set."""

    no_panels: bool = False  # by the user's word
    unsuited: bool = False  # for panels, by Sunclad's guess
    hint: int = Kind.UNKNOWN
    mark: int = Kind.UNKNOWN
    reflectance: float = nan
    in_leaf: float = nan  # transmittance
    leaf_off: float = nan

    def over(self, other: "Traits") -> "Traits":
        numbers = (theirs if isnan(ours) else ours for ours, theirs in zip(self[4:], other[4:], strict=True))
        # The glass of a railing is still railing, and a pond is still ground.
        hint = other.hint if other.hint in (Kind.OTHER, Kind.GROUND) else self.hint or other.hint
        bans = self.no_panels or other.no_panels, self.unsuited or other.unsuited
        return Traits(*bans, hint, self.mark or other.mark, *numbers)


def is_unbuilt(name: str) -> bool:
    """Whether an object of this name is an IFC space, opening or the like, which casts no shade."""
    return bool(_IFC_UNBUILT.match(name))


def object_traits(obj: Object) -> Traits:
    if re.match(r"Ifc\w+/", obj.name):
        hint = next((kind for kind, classes in _IFC_KINDS.items() if classes.match(obj.name)), Kind.UNKNOWN)
        return _traits(obj, bool(_IFC_NO_PANELS.match(obj.name)), hint)
    return _opening_traits(obj, _names_an_opening(obj.name))


def material_traits(material: Material | None) -> Traits:
    return _opening_traits(material, _is_glass(material)) if material else Traits()


def _opening_traits(owner: Any, is_opening: bool) -> Traits:
    return _traits(owner, is_opening, Kind.OPENING if is_opening else Kind.UNKNOWN)


def _traits(owner: Any, unsuited: bool, hint: Kind) -> Traits:
    marks = getattr(owner, "sunclad", None)
    if marks is None:
        return Traits(False, unsuited, hint)
    if marks.allow_panels and hint not in (Kind.ROOF, Kind.WALL):
        unsuited, hint = False, Kind.UNKNOWN
    # Blender stores 0.3 as 0.30000001.
    in_leaf = round(marks.transmittance, 6)
    leaf_off = round(marks.leaf_off_transmittance, 6) if marks.deciduous else in_leaf
    return Traits(
        marks.no_panels,
        unsuited,
        hint,
        Kind[marks.kind],
        round(marks.reflectance, 6) if marks.own_reflectance else nan,
        *((in_leaf, leaf_off) if in_leaf or leaf_off else (nan, nan)),
    )


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def _names_an_opening(name: str) -> bool:
    words = _words(name)
    return bool(words & (_OPENING_WORDS | _GLASS_WORDS)) and not words & (_HOST_WORDS | _NOT_GLASS_WORDS)


def _is_glass(material: Any) -> bool:
    if _words(material.name) & _GLASS_WORDS and not _words(material.name) & _NOT_GLASS_WORDS:
        return True
    if _names_an_opening(material.name) or material.diffuse_color[3] < 0.9:
        return True
    for node in material.node_tree.nodes if material.node_tree else ():
        if not any(output.is_linked for output in node.outputs):
            continue
        if node.type in _TRANSPARENT_SHADERS:
            return True
        if node.type == "BSDF_PRINCIPLED":
            alpha, transmission = node.inputs["Alpha"], node.inputs["Transmission Weight"]
            if transmission.default_value > 0.5 or (alpha.default_value < 0.9 and not alpha.is_linked):
                return True
    return False
