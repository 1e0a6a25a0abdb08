"""A finished design. Energy is AC, summed over the weather's span."""

from dataclasses import dataclass, field, fields, replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from .cladding.pieces import Pieces
from .demand import Demand
from .modules import Module
from .money.figures import Money
from .settings import DesignSettings


@dataclass(frozen=True, eq=False)
class Panels:
    centre: Floats  # (panels, 3) the middle of the glass; the module's body lies behind it
    across: Floats  # (panels, 3) unit vector along the level edge
    up: Floats  # (panels, 3) unit vector up the slope
    normal: Floats  # (panels, 3) across x up
    width_m: Floats  # along `across`: the module's length in landscape
    height_m: Floats
    azimuth_deg: Floats
    tilt_deg: Floats
    facade: Ints  # -1 for a panel the user moved off every facade
    irradiation_kwh_m2: Floats
    energy_kwh: Floats
    module: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # into `modules`
    modules: tuple[Module, ...] = ()  # each size of cladding piece is a module of its own

    def __len__(self) -> int:
        return len(self.centre)

    def __getitem__(self, which: Ints | Bools) -> "Panels":
        """These panels, with only the modules that they use."""
        taken = {each.name: getattr(self, each.name)[which] for each in fields(self) if each.name != "modules"}
        used, taken["module"] = np.unique(taken["module"], return_inverse=True)
        return Panels(**taken, modules=tuple(self.modules[number] for number in used))

    @property
    def power_w(self) -> Floats:
        return np.array([module.power_w for module in self.modules], float)[self.module]

    @property
    def area_m2(self) -> Floats:
        return self.width_m * self.height_m

    @property
    def module_names(self) -> list[str]:
        return [self.modules[number].name for number in self.module.tolist()]


@dataclass(frozen=True)
class FacadeYield:
    facade: int  # into the study's facades and their names, or -1
    panel_count: int
    area_m2: float
    capacity_kwp: float
    irradiation_kwh_m2: float  # the mean on its panels
    energy_kwh: float

    @property
    def specific_yield_kwh_kwp(self) -> float:
        return self.energy_kwh / self.capacity_kwp


@dataclass(frozen=True)
class Loss:
    name: str
    kwh: float  # negative for a gain
    percent: float  # of what the losses before it left


@dataclass(frozen=True, eq=False)
class Moment:
    """The working of the Lattakia rule, with a row for each facade that has room for panels."""

    label: str  # "21 June, 12:00"
    demand_kw: float
    panels_needed: int
    delivered_kw: float  # what the placed panels give at that moment
    facade: Ints
    irradiance_w_m2: Floats
    load_w: Floats  # irradiance x the facade's area
    panel_count: Ints
    area_m2: Floats  # of those panels


@dataclass(frozen=True, eq=False)
class Design:
    settings: DesignSettings
    panels: Panels
    weather_label: str  # source, span and caveat, since a variant outlives its study
    threshold_kwh_m2: float  # the minimum irradiation that was applied
    hourly_kwh: Floats  # in each weather row
    monthly_kwh: Floats  # (12,)
    by_facade: tuple[FacadeYield, ...]  # most energy first
    nominal_kwh: float  # rated power x unshaded irradiation: less the losses, it is energy_kwh
    losses: tuple[Loss, ...]
    demand: Demand | None
    monthly_demand_kwh: Floats | None  # (12,)
    self_consumed_kwh: float | None  # None unless the demand's hours are known
    shortfall_kwh: float  # by how much a target is missed, else 0
    moment: Moment | None
    cost: float | None  # these three are None without the user's prices or factor
    savings: float | None
    co2_kg: float | None
    payback_years: float | None  # cost over savings; also None for weather of less than a year
    notes: list[str]
    fillers: Pieces | None = None  # the pieces of cladding that have no cells; None in other layouts
    money: Money | None = None  # format 1 has none
    note_facades: dict[str, Ints] = field(default_factory=dict)  # of the notes that are about some facades

    def __post_init__(self) -> None:
        if len(self.panels) and not self.panels.modules:  # format 1 knew one module to a design
            module = np.zeros(len(self.panels), np.int64)
            object.__setattr__(self, "panels", replace(self.panels, module=module, modules=(self.settings.module,)))

    @property
    def module_label(self) -> str:
        """What the panels are, in a few words."""
        if self.fillers is not None:
            return f"{self.settings.finish.capitalize()} cladding"
        return " and ".join(module.name for module in self.panels.modules) or self.settings.module.name

    @property
    def panel_count(self) -> int:
        return len(self.panels)

    @property
    def area_m2(self) -> float:
        """Of the panels that yield."""
        return float(self.panels.area_m2.sum())

    @property
    def clad_area_m2(self) -> float:
        """All that is bought and mounted: the panels, and in cladding the fillers too."""
        return self.area_m2 + (float(self.fillers.area_m2.sum()) if self.fillers else 0)

    @property
    def capacity_kwp(self) -> float:
        return float(self.panels.power_w.sum()) / 1000

    @property
    def energy_kwh(self) -> float:
        return float(self.panels.energy_kwh.sum())

    @property
    def specific_yield_kwh_kwp(self) -> float:
        return self.energy_kwh / self.capacity_kwp if self.panel_count else 0.0

    @property
    def demand_kwh(self) -> float | None:
        """Over the weather's span."""
        return None if self.monthly_demand_kwh is None else float(self.monthly_demand_kwh.sum())

    @property
    def coverage(self) -> float | None:
        """Energy over demand; 1 is all of it."""
        return self.energy_kwh / self.demand_kwh if self.demand_kwh else None

    @property
    def self_consumption(self) -> float | None:
        """The share of the energy that the building uses, at once or from its battery, 0 to 1."""
        if self.self_consumed_kwh is None or not self.energy_kwh:
            return None
        return self.self_consumed_kwh / self.energy_kwh

    @property
    def self_sufficiency(self) -> float | None:
        """The share of the demand that is met so."""
        if self.self_consumed_kwh is None or not self.demand_kwh:
            return None
        return self.self_consumed_kwh / self.demand_kwh
