"""Blender properties made from core's settings classes, so that names, defaults, limits and tooltips exist once."""

import re
import zlib
from collections.abc import Mapping
from typing import Any, Literal, get_args, get_origin

import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty
from pydantic.fields import FieldInfo

from ..core.validated import Validated

AUTOMATIC = "_automatic"  # the suffix of the switch that stands for None
Choices = Mapping[str, tuple[str, str]]  # identifier: label and tooltip

_UNITS = {
    "_percent_c": "%/°C",
    "_percent": "%",
    "_kwh": "kWh",
    "_deg": "°",
    "_kg": "kg",
    "_m": "m",
    "_c": "°C",
    "_w": "W",
    "_v": "V",
    "_a": "A",
}


def enum_items(choices: Choices) -> list[tuple[str, str, str, int]]:
    """A .blend holds an item's number. Taken from its identifier, that survives any change to the list."""
    return [(key, label, tip, zlib.crc32(key.encode()) & 0x7FFFFF) for key, (label, tip) in choices.items()]


def choice(name: str, description: str, choices: Choices, **options: Any) -> Any:
    options = {"default": next(iter(choices)), "options": set(), **options}
    return EnumProperty(name=name, description=description, items=enum_items(choices), **options)


def switch(name: str, description: str, default: bool = False, **options: Any) -> Any:
    return BoolProperty(name=name, description=description, default=default, options=set(), **options)


def number(name: str, description: str, default: float, low: float, high: float, **options: Any) -> Any:
    """Whole if its default is. The limits hold a drag; a value typed beyond them is refused in words when used."""
    make: Any = IntProperty if isinstance(default, int) else FloatProperty
    options = {"options": set(), **options}
    return make(name=name, description=description, default=default, soft_min=low, soft_max=high, **options)


def add_fields(group: type, settings: type[Validated], changes: Mapping[str, Mapping[str, Any]], **common: Any) -> None:
    """Give the class a property for each field that it does not declare itself and whose type is plain.

    `changes` holds further arguments by field: `choices` for a Literal, a `default` for a number that may be None.
    """
    declared = group.__annotations__
    for name, field in settings.model_fields.items():
        options = {"name": _label(name, field), "description": field.description, **common, **changes.get(name, {})}
        if name in declared or not (made := _property(field, options)):
            continue
        declared[name] = made
        if field.default is None:
            tip = f"Let Sunclad choose. {options['description']}"
            declared[name + AUTOMATIC] = switch("Automatic", tip, True, **common)


def read_fields(group: Any, settings: type[Validated], **given: Any) -> dict[str, Any]:
    """The arguments for `settings` as the properties stand, apart from those given."""
    names = [name for name in settings.model_fields if name not in given and name in group.bl_rna.properties]
    return {name: read(group, name) for name in names} | given


def read(group: Any, name: str) -> Any:
    return None if getattr(group, name + AUTOMATIC, False) else as_typed(getattr(group, name))


def as_typed(value: Any) -> Any:
    """Blender holds 0.2 as 0.20000000298. The shortest decimal of those 32 bits is what the user entered."""
    return float(str(np.float32(value))) if isinstance(value, float) else value


def write_fields(group: Any, settings: Validated, *apart_from: str) -> None:
    for name, value in settings:
        if name in apart_from or name not in group.bl_rna.properties:
            continue
        if hasattr(group, name + AUTOMATIC):
            setattr(group, name + AUTOMATIC, value is None)
        if value is not None:
            setattr(group, name, value)


def alike(one: Validated, other: Validated) -> bool:
    """Equal, as far as Blender's properties can hold their numbers."""
    return all(as_typed(value) == as_typed(getattr(other, name)) for name, value in one)


def _label(name: str, field: FieldInfo) -> str:
    """In title case, as Blender has its own."""
    unit = next((unit for suffix, unit in _UNITS.items() if name.endswith(suffix)), "")
    title = re.sub(r"(?<= )(?!(?:the|of|per|to) )[a-z](?![A-Z])", lambda first: first[0].upper(), str(field.title))
    return f"{title} ({unit})" if unit else title


def _property(field: FieldInfo, options: dict[str, Any]) -> Any:
    if field.default is not None and not field.is_required():
        options.setdefault("default", field.default)
    if get_origin(field.annotation) is Literal:
        choices = options.pop("choices")
        return choice(choices={key: choices[key] for key in get_args(field.annotation)}, **options)
    options.setdefault("options", set())  # settings are not for animating
    for rule in field.metadata:
        for limit, argument in (("ge", "soft_min"), ("le", "soft_max"), ("max_length", "maxlen")):
            if hasattr(rule, limit):
                options.setdefault(argument, getattr(rule, limit))
    makers: dict[Any, Any] = {
        bool: BoolProperty,
        int: IntProperty,
        str: StringProperty,
        float: FloatProperty,
        float | None: FloatProperty,
    }
    return makers[field.annotation](**options) if field.annotation in makers else None
