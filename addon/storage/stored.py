"""What a scene keeps in the .blend beside its settings. The slots' names are part of the file format."""

from typing import Any

from bpy.types import Scene

from ...core.orientation import Turn
from ...core.pv.modules import Module
from ...core.pv.results import Design
from ...core.pv.variants import Variant
from ...core.settings import Horizon
from ...core.study import Study
from ...core.weather.series import Weather
from .records import (
    Advised,
    Analysed,
    DemandFile,
    DemandQuestion,
    KeptVariant,
    Logo,
    MeasuredFile,
    OwnModules,
    Placed,
    Turned,
    Variants,
)
from .slot import Slot

WEATHER = Slot("weather", Weather)
HORIZON = Slot("horizon", Horizon)
DEMAND = Slot("demand", DemandFile)
DEMAND_QUESTION = Slot("demand_question", DemandQuestion)
MEASURED = Slot("measured", MeasuredFile)
LOGO = Slot("logo", Logo)
MODULES = Slot("modules", OwnModules)
ANALYSIS = Slot("analysis", Analysed)
DESIGN = Slot("design", Placed)
VARIANTS = Slot("variants", Variants)
ADVICE = Slot("advice", Advised)
TURN = Slot("turn", Turned)
SLOTS: tuple[Slot[Any], ...] = (
    WEATHER,
    HORIZON,
    DEMAND,
    DEMAND_QUESTION,
    MEASURED,
    LOGO,
    MODULES,
    ANALYSIS,
    DESIGN,
    VARIANTS,
    ADVICE,
    TURN,
)


def problem(scene: Scene) -> str:
    """Why something in the scene cannot be read; empty if all can."""
    return next(filter(None, (slot.problem(scene) for slot in SLOTS)), "")


def study(scene: Scene) -> Study | None:
    analysed = ANALYSIS.get(scene)
    return analysed.study if analysed else None


def design(scene: Scene) -> Design | None:
    """The placed design, if it belongs to the present analysis."""
    placed = DESIGN.get(scene)
    return placed.design if placed and placed.analysis == ANALYSIS.token(scene) else None


def turn(scene: Scene) -> Turn | None:
    turned = TURN.get(scene)
    return turned.turn if turned and turned.analysis == ANALYSIS.token(scene) else None


def own_modules(scene: Scene) -> tuple[Module, ...]:
    own = MODULES.get(scene)
    return own.modules if own else ()


def variants(scene: Scene) -> tuple[KeptVariant, ...]:
    named = VARIANTS.get(scene)
    return named.variants if named else ()


def compared(scene: Scene) -> list[Variant]:
    return [Variant(each.name, each.placed.design) for each in variants(scene)]
