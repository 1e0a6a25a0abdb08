"""The base of every settings class: checked once, with plain messages."""

from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from .errors import InputError


class Validated(BaseModel):
    """Frozen settings that raise InputError. A field's `title` is its name in messages."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(_plain_message(type(self), error)) from None


def _plain_message(settings: type[BaseModel], error: ValidationError) -> str:
    fault = error.errors()[0]
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    name = str(fault["loc"][0]) if fault["loc"] else "The value"
    field = settings.model_fields.get(name)
    title = (field and field.title) or name.replace("_", " ").capitalize()
    if fault["type"] == "missing":
        return f"{title} is missing. Enter it."
    value = fault["input"]
    shown = f"{value:g}" if isinstance(value, float) else repr(value)
    limits = {
        bound: getattr(rule, bound)
        for rule in (field.metadata if field else ())
        for bound in ("ge", "le")
        if hasattr(rule, bound)
    }
    if len(limits) == 2:
        kind = "whole number" if fault["type"] == "int_from_float" else "number"
        return f"{title} cannot be {shown}. Enter a {kind} from {limits['ge']:g} to {limits['le']:g}."
    return f"{title} cannot be {shown}. {fault['msg'].replace('Input should', 'It should')}."
