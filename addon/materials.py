"""Sunclad's materials. Each has its colour twice: for Solid view, and in nodes for renders."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Material, World

from ..core.report.colours import ramp
from . import owned

LEVELS = 60  # a multiple of 2 to 6, so that the legend's ticks fall between two colours
INK = (0.12, 0.13, 0.16)
PAPER = (1.0, 1.0, 1.0)


def levels(diverging: bool) -> list[Material]:
    """The ramp as one material a level. Unlike colour attributes, these show in any Solid view and in any export."""
    colours = ramp((np.arange(LEVELS) + 0.5) / LEVELS, diverging)
    return [unlit(colour) for colour in colours.tolist()]


def unlit(srgb: Sequence[float]) -> Material:
    """A colour that light does not change. The dot in its name keeps it out of Blender's material lists."""
    name = f".Sunclad {_hex(srgb)}"
    if found := _find(name):
        return found
    material = _new(name, srgb, roughness=1)
    set_shader(material, "ShaderNodeEmission", {"Color": material.diffuse_color})
    if hasattr(material, "cycles"):
        material.cycles.emission_sampling = "NONE"
    return material


def lit(what: str, srgb: Sequence[float], roughness: float = 0.8, metallic: float = 0) -> Material:
    name = f"{what} {_hex(srgb)}"
    if found := _find(name):
        return found
    material = _new(name, srgb, roughness)
    inputs = {"Base Color": material.diffuse_color, "Roughness": roughness, "Metallic": metallic}
    set_shader(material, "ShaderNodeBsdfPrincipled", inputs)
    return material


def matte(srgb: Sequence[float], opacity: float = 1) -> Material:
    """Without gloss, which renders faster and with less grain."""
    name = f".Sunclad matte {_hex((*srgb, opacity))}"
    if found := _find(name):
        return found
    material = _new(name, srgb, roughness=1)
    inputs = {"Base Color": material.diffuse_color, "Specular IOR Level": 0, "Alpha": opacity}
    set_shader(material, "ShaderNodeBsdfPrincipled", inputs)
    return material


def set_shader(block: Material | World, kind: str, inputs: dict[str, Any]) -> None:
    """Make one shader node the whole surface."""
    if block.node_tree is None:
        block.use_nodes = True  # before Blender 5.0
    tree: Any = block.node_tree
    tree.nodes.clear()
    shader = tree.nodes.new(kind)
    for name, value in inputs.items():
        next(socket for socket in shader.inputs if socket.identifier == name).default_value = value
    output = tree.nodes.new("ShaderNodeOutputWorld" if isinstance(block, World) else "ShaderNodeOutputMaterial")
    output.location.x = 300
    tree.links.new(shader.outputs[0], output.inputs[0])


def _hex(srgb: Sequence[float]) -> str:
    return "".join(f"{round(part * 255):02X}" for part in srgb)


def _find(name: str) -> Material | None:
    found = bpy.data.materials.get(name)
    return found if found and owned.ROLE in found and not found.library else None


def _new(name: str, srgb: Sequence[float], roughness: float) -> Material:
    material = owned.tag(bpy.data.materials.new(name), "material")
    linear = [part / 12.92 if part < 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in srgb]
    material.diffuse_color = (*linear, 1)
    material.roughness = roughness
    return material
