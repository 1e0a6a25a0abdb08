"""Results and loaded files, with what ties them to a scene."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ...core.orientation import Advice, Turn
from ...core.pv.demand import Demand
from ...core.pv.modules import Module
from ...core.pv.results import Design
from ...core.study import Study
from .attachment import Attachment


@dataclass(frozen=True, eq=False)
class Analysed:
    study: Study
    objects: tuple[str, ...]  # the full names of those that were selected
    fingerprint: str  # of the model
    weather_key: str  # see inputs.weather_key()


@dataclass(frozen=True, eq=False)
class Placed:
    design: Design
    analysis: str  # the token of the analysis it belongs to
    by_hand: bool = False  # rated as the user arranged them


@dataclass(frozen=True, eq=False)
class Turned:
    turn: Turn
    analysis: str


@dataclass(frozen=True, eq=False)
class Advised:
    advice: Advice
    weather_key: str


@dataclass(frozen=True, eq=False)
class DemandFile:
    demand: Demand
    file: Attachment | None  # to match its hours to another weather; the command line keeps none
    column: str = ""  # these two are the user's choices; empty where the file decides
    unit: str = ""


@dataclass(frozen=True, eq=False)
class DemandQuestion:
    """A file that waits for the user to choose its column or its unit."""

    file: Attachment
    text: str
    column: str
    unit: str


@dataclass(frozen=True, eq=False)
class MeasuredFile:
    file: Attachment
    facade_name: str | None  # for a file of one column


@dataclass(frozen=True, eq=False)
class Logo:
    name: str
    content: NDArray[np.uint8]  # the file's bytes

    @classmethod
    def of(cls, name: str, data: bytes) -> Self:
        return cls(name, np.frombuffer(data, np.uint8))


@dataclass(frozen=True, eq=False)
class OwnModules:
    modules: tuple[Module, ...]


@dataclass(frozen=True, eq=False)
class KeptVariant:
    name: str
    placed: Placed


@dataclass(frozen=True, eq=False)
class Variants:
    variants: tuple[KeptVariant, ...]
