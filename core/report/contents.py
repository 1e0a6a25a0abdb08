"""What goes into the output files."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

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
    facades: Sequence[int] = ()  # those that get a curve; telling_facades if none is given
    # For the client's page:
    practice: str = ""
    logo: bytes | None = None  # as read_logo gives it
    picture: bytes | None = None  # a render of the building with its panels; without it the page draws one
    warning: str = ""  # why the figures do not fit the project, as when they are out of date

    @property
    def curve_facades(self) -> list[int]:
        return list(self.facades) if len(self.facades) or not self.study else telling_facades(self.study)

    @property
    def all_notes(self) -> list[str]:
        """From every stage, each once."""
        demand = self.design and self.design.demand
        stages = (self.weather, self.study, self.design, demand, self.advice, self.turn, self)
        return list(dict.fromkeys(note for stage in stages if stage for note in stage.notes))


def telling_facades(study: Study) -> list[int]:
    """A few large facades, largest first, that between them face as many ways as they can."""
    facades, main = study.facades, study.main_facades(1000)
    share = study.facade_area_m2[main] / study.facade_area_m2[main].max(initial=0)
    slope = np.digitize(facades.tilt_deg[main], (10, 70))
    way = 4 * slope + (slope > 0) * (np.rint(facades.azimuth_deg[main] / 90) % 4)
    first_of_way = np.isin(np.arange(len(main)), np.unique(way, return_index=True)[1])
    worthy = np.flatnonzero(share >= np.where(first_of_way, 0.03, 0.2))
    chosen = worthy[np.argsort(~first_of_way[worthy], kind="stable")[:MOST_CURVES]]
    return [int(facade) for facade in main[np.sort(chosen)]]


def outside_sunlight_kwh(study: Study) -> float:
    cells = study.cells
    return float(study.result.total_kwh_m2 @ (cells.area_m2 * study.facades.outside[cells.facade]))
