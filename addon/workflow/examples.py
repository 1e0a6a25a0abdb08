"""Example prices in the sidebar's fields, where they can be seen and typed over."""

from typing import Any

from ...core.pv.money.settings import MoneySettings, example_prices, missing_examples
from ..fields import read
from ..showing import display


def fill(group: Any) -> None:
    """Of Scene.sunclad.design, the prices that the user has not entered."""
    values = {name: read(group, name) for name in example_prices(False)}
    own = {name: value for name, value in values.items() if value != MoneySettings.model_fields[name].default}
    _write(group, missing_examples(own, group.layout == "cladding"))


def follow_layout(group: Any) -> None:
    """Cladding costs several times what modules do, so the example of one must not stay on for the other."""
    is_cladding = group.layout == "cladding"
    other, wanted = example_prices(not is_cladding), example_prices(is_cladding)
    costs = {name: value for name, value in wanted.items() if value != other[name]}
    if group.example_prices and all(read(group, name) == other[name] for name in costs):
        _write(group, costs)


def _write(group: Any, values: dict[str, Any]) -> None:
    with display.held():
        for name, value in values.items():
            setattr(group, name, value)
