"""Every place for a panel on a model. Each way of laying out has its own file."""

from ...steps import Steps
from ...study import Study
from ..placement import Placement
from ..settings import ArraySettings
from .densest import densest_steps

_WAYS = {"densest": densest_steps, "tidy": densest_steps}


def layout_steps(study: Study, settings: ArraySettings) -> Steps[tuple[Placement, list[str]]]:
    """The places, row by row within each facade, and notes on what was left out."""
    return (yield from _WAYS[settings.layout](study, settings))
