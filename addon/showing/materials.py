"""Sunclad's materials. Each has its colour twice: for Solid view, and in nodes for renders."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Material, World

from ...core.report.colours import ramp
from .. import data_blocks

LEVELS = 60
_SOLID_GAIN = 2.0  # Solid view's studio lights halve a colour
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
    set_shaders(material, ShaderNodeEmission={"Color": material.diffuse_color})
    material.diffuse_color = np.multiply(material.diffuse_color, (_SOLID_GAIN,) * 3 + (1,)).tolist()
    return material


def lit(what: str, srgb: Sequence[float], roughness: float = 0.8, metallic: float = 0, alpha: float = 1) -> Material:
    name = f"{what} {_hex(srgb)}"
    if found := _find(name):
        return found
    material = _new(name, srgb, roughness)
    inputs = {"Base Color": material.diffuse_color, "Roughness": roughness, "Metallic": metallic, "Alpha": alpha}
    set_shaders(material, ShaderNodeBsdfPrincipled=inputs)
    return material


def clay(srgb: Sequence[float]) -> Material:
    """Matte, with a glow that stands in for bounced light: it renders fast and with little grain."""
    name = f".Sunclad clay {_hex(srgb)}"
    if found := _find(name):
        return found
    material = _new(name, srgb, roughness=1)
    colour = {"Color": material.diffuse_color}
    set_shaders(material, ShaderNodeBsdfDiffuse=colour, ShaderNodeEmission=colour | {"Strength": 0.3})
    return material


def set_shaders(block: Material | World, **shaders: dict[str, Any]) -> None:
    """Make the surface one shader node, or the sum of two. Each is given as its type and its inputs."""
    if block.node_tree is None:
        block.use_nodes = True  # before Blender 5.0
    tree: Any = block.node_tree
    tree.nodes.clear()
    nodes = [tree.nodes.new(kind) for kind in shaders]
    for node, inputs in zip(nodes, shaders.values(), strict=True):
        for name, value in inputs.items():
            next(socket for socket in node.inputs if socket.identifier == name).default_value = value
    surface = nodes[0]
    if len(nodes) > 1:
        surface = tree.nodes.new("ShaderNodeAddShader")
        for node, socket in zip(nodes, surface.inputs, strict=True):
            tree.links.new(node.outputs[0], socket)
    output = tree.nodes.new("ShaderNodeOutputWorld" if isinstance(block, World) else "ShaderNodeOutputMaterial")
    output.location.x = 300
    tree.links.new(surface.outputs[0], output.inputs[0])


def _hex(srgb: Sequence[float]) -> str:
    return "".join(f"{round(part * 255):02X}" for part in srgb)


def _find(name: str) -> Material | None:
    found = bpy.data.materials.get(name)
    return found if found and data_blocks.ROLE in found and not found.library else None


def _new(name: str, srgb: Sequence[float], roughness: float) -> Any:
    material: Any = data_blocks.tag(bpy.data.materials.new(name), "material")
    linear = [part / 12.92 if part < 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in srgb]
    material.diffuse_color = (*linear, 1)
    material.roughness = roughness
    if hasattr(material, "cycles"):
        material.cycles.emission_sampling = "NONE"  # none of these is a lamp
    return material
