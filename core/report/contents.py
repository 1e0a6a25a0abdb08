"""What goes into the output files."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..curves import Measured
from ..orientation import Advice, Turn
from ..period import Period
from ..pv.results import Design
from ..pv.variants import Variant
from ..study import Study
from ..weather.series import Weather

MOST_CURVES = 6


@dataclass(frozen=True, eq=False)
class Contents:
    """All but the weather may be left out; files and sections follow what is there."""

    weather: Weather
    title: str = "Solar study"
    study: Study | None = None
    design: Design | None = None  # needs the study
    variants: Sequence[Variant] = ()
    advice: Advice | None = None  # made with default settings if absent and the weather is a whole year
    turn: Turn | None = None
    views: Sequence[tuple[str, bytes]] = ()  # caption and PNG of renders, shown besides the report's own views
    period: Period | None = None  # of the curves; None shows a winter and a summer day
    solar_time: bool = False
    measured: Sequence[Measured] = ()
    notes: Sequence[str] = ()
    facades: Sequence[int] = ()  # those that get a curve; the largest if none is given

    @property
    def curve_facades(self) -> list[int]:
        if len(self.facades) or not self.study:
            return list(self.facades)
        return [int(facade) for facade in self.study.main_facades(MOST_CURVES)]

    @property
    def all_notes(self) -> list[str]:
        """From every stage, each once."""
        demand = self.design and self.design.demand
        stages = (self.weather, self.study, self.design, demand, self.advice, self.turn, self)
        return list(dict.fromkeys(note for stage in stages if stage for note in stage.notes))
