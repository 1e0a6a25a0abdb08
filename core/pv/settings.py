"""Settings of a PV design, filled alike by the sidebar and the command line."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from ..period import Period
from ..validated import Validated
from .cladding.finishes import Finish
from .modules import DEFAULT_MODULE, Module
from .money.costs import battery_cost
from .money.settings import MoneySettings

Layout = Literal["densest", "tidy", "cladding"]
On = Literal["all", "roofs", "walls"]
Orientation = Literal["best", "portrait", "landscape"]
RoofMounting = Literal["flush", "racks", "east_west"]
WallMounting = Literal["flush", "tilted"]
Sizing = Literal["all", "target", "demand", "budget", "moment"]


def _number(default: float | None, low: float, high: float, title: str, description: str) -> Any:
    return Field(default=default, ge=low, le=high, title=title, description=description)


class ArraySettings(Validated):
    """What decides where panels can stand and what each yields. A change here needs a new layout."""

    module: Module = Field(default=DEFAULT_MODULE, title="Module", description="The PV module to place")
    wall_module: Module | None = Field(
        default=None, title="Wall module", description="Another module for the walls; roofs keep the first"
    )
    layout: Layout = Field(
        default="densest",
        title="Layout",
        description="As many modules as fit; whole blocks, composed on each facade; or made-to-measure pieces",
    )
    on: On = Field(default="all", title="Place on", description="The parts of the building that may take panels")
    on_material: str = Field(
        default="", title="Only on material", description="Place panels only on faces that have this material"
    )
    min_height_m: float | None = _number(
        None,
        0,
        1000,
        "Minimum height",
        "Height above the ground at which wall panels start. Automatic: 2.5 m in the tidy layout, else none",
    )
    roof_setback_m: float | None = _number(
        None,
        0,
        50,
        "Roof setback",
        "Strip kept free along a roof's edges. Automatic: in the tidy layout 1 m on flat roofs and 0.4 m on "
        "pitched ones, else only the margin",
    )
    path_every_m: float = _number(
        0, 0, 500, "Path every", "The longest run of panels between access paths on a flat roof; 0 for no paths"
    )
    path_width_m: float = _number(1.2, 0.3, 10, "Path width", "Width of the access paths on a flat roof")
    piece_width_m: float = _number(1.2, 0.3, 4, "Piece width", "The width that pieces of cladding come near")
    piece_height_m: float = _number(1.2, 0.3, 4, "Piece height", "The height that pieces of cladding come near")
    joint_m: float = _number(0.01, 0, 10, "Joint", "Space between pieces of cladding")
    finish: Finish = Field(
        default="black", title="Finish", description="The colour of cladding. A paler one gives less power"
    )
    gap_m: float = _number(0.02, 0, 10, "Gap", "Space between neighbouring panels")
    margin_m: float = _number(0.1, 0, 20, "Margin", "Space kept clear along edges and around openings and obstacles")
    orientation: Orientation = Field(
        default="best", title="Orientation", description="Portrait, landscape, or on each facade whichever yields more"
    )
    align_rows: bool = Field(
        default=False, title="Align rows", description="Put the rows of all walls at the same heights"
    )

    roof_mounting: RoofMounting = Field(
        default="flush",
        title="Flat roofs",
        description="Panels lie flush, stand on racks facing the equator, or stand in east-west pairs",
    )
    wall_mounting: WallMounting = Field(
        default="flush", title="Walls", description="Panels hang flush, or in rows tilted towards the sky"
    )
    standoff_m: float = _number(0.1, 0, 3, "Stand-off", "Space between the surface and the back of the panels")
    ventilated: bool = Field(
        default=True,
        title="Ventilated",
        description="Air flows behind flush panels. Turn off for a closed facade, which runs hotter",
    )
    rack_tilt_deg: float = _number(15, 5, 60, "Rack tilt", "Tilt of panels on a flat roof, measured from the roof")
    rack_shading_limit_deg: float | None = _number(
        None,
        5,
        85,
        "Rack shading limit",
        "Rows stand so far apart that only a sun lower than this lets one shade the next. "
        "Automatic: the noon sun of midwinter, kept within 15 to 45 degrees",
    )
    racks_follow_roof: bool = Field(
        default=False,
        title="Follow the roof",
        description="Turn racks from the compass to the roof's nearest edge, as the tidy layout always does",
    )
    wall_tilt_deg: float = _number(60, 10, 85, "Wall row tilt", "Tilt of panels in tilted wall rows, from level")
    wall_shading_limit_deg: float = _number(
        60,
        5,
        85,
        "Wall shading limit",
        "Tilted wall rows hang so far apart that only a sun higher than this lets one shade the next",
    )

    system_loss_percent: float = _number(
        14.08, 0, 90, "System losses", "Percent lost to dirt, wiring, mismatch, ageing and downtime, as in PVWatts"
    )
    inverter_efficiency_percent: float = _number(96, 50, 99.5, "Inverter efficiency", "Nominal efficiency in percent")
    dc_ac_ratio: float = _number(1.15, 0.5, 3, "DC to AC ratio", "The panels' rated power over the inverter's")

    @model_validator(mode="before")
    @classmethod
    def _gap_as_joint(cls, values: Any) -> Any:
        is_cladding = isinstance(values, dict) and values.get("layout") == "cladding"
        return {"joint_m": values["gap_m"], **values} if is_cladding and "gap_m" in values else values

    @model_validator(mode="after")
    def _joint_fits(self) -> Self:
        if self.layout == "cladding" and self.joint_m > min(self.piece_width_m, self.piece_height_m) / 2:
            raise ValueError(
                f"A joint of {self.joint_m:g} m is too wide for a piece size of {self.piece_width_m:g} x "
                f"{self.piece_height_m:g} m. Enter the gap between pieces in metres, at most half their shorter side."
            )
        return self


class DesignSettings(MoneySettings, ArraySettings):
    """Adds what picks among the rated places and prices them. A change in these is answered at once."""

    min_irradiation_kwh_m2: float | None = _number(
        None,
        0,
        10_000,
        "Minimum irradiation",
        "kWh/m2 that a panel must receive, as on the heat map. Automatic: 800 a year, or less at a dull site",
    )
    sizing: Sizing = Field(
        default="all",
        title="Sizing",
        description="All places that qualify; the fewest panels for a target in kWh or a share of demand; "
        "what a budget buys; or the Lattakia rule at one moment",
    )
    target_kwh: float = _number(0, 0, 1e10, "Target", "kWh to reach in a year, or in the days that the weather covers")
    target_percent: float = _number(100, 0.1, 1000, "Share of demand", "Percent of the demand to reach")
    budget: float = _number(0, 0, 1e15, "Budget", "The most to spend, in your currency")
    moment_month: int = _number(6, 1, 12, "Month", "Month of the moment to size for")
    moment_day: int = _number(21, 1, 31, "Day", "Day of the moment to size for")
    moment_hour: float = _number(12, 0, 24, "Hour", "Time of the moment to size for; 9.5 is 09:30")
    moment_solar_time: bool = Field(
        default=False, title="Solar time", description="The hour is true solar time, not standard clock time"
    )

    @model_validator(mode="before")
    @classmethod
    def _implied_sizing(cls, values: Any) -> Any:
        """A target or budget given without a way of sizing is meant to be used."""
        if not isinstance(values, dict) or "sizing" in values:
            return values
        ways = {"target_kwh": "target", "target_percent": "demand", "budget": "budget"}
        implied = [way for name, way in ways.items() if name in values]
        if len(implied) > 1:
            raise ValueError("A design is sized in one way. Give only one of target, share of demand and budget.")
        return {**values, "sizing": implied[0]} if implied else values

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.sizing == "target" and not self.target_kwh:
            raise ValueError("The target is 0 kWh. Enter the energy that the panels should give.")
        if self.sizing == "budget" and not (self.budget and self.has_cost):
            raise ValueError("Sizing to a budget needs the budget and the cost per kWp or per m2. Enter both.")
        if self.sizing == "budget" and self.budget <= battery_cost(self):
            raise ValueError("The battery takes the whole budget. Raise the budget, or choose a smaller battery.")
        if self.sizing == "moment" and self.layout == "cladding":
            raise ValueError("The Lattakia rule counts stock modules. Size cladding to a target, demand or budget.")
        if self.sizing == "moment":
            Period(start=(self.moment_month, self.moment_day))  # refuses a date that does not exist
        return self
