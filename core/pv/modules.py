"""PV modules: what describes one, and those that come with Sunclad."""

from collections.abc import Iterable
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from ..errors import InputError
from ..validated import Validated

_BEST_EFFICIENCY = 0.35  # above any flat module on sale, so it catches a slip in size or power
_FEWEST_STRIPES = 20


class Module(Validated):
    name: str = Field(min_length=1, max_length=100, title="Module name", description="The name shown in lists")
    length_m: float = Field(ge=0.1, le=6, title="Length", description="The long edge")
    width_m: float = Field(ge=0.1, le=6, title="Width", description="The short edge")
    depth_m: float = Field(default=0.035, ge=0.001, le=0.3, title="Depth", description="Thickness with the frame")
    power_w: float = Field(ge=1, le=5000, title="Power", description="Rated power in W, at 1000 W/m2 and 25 C")
    temperature_percent_c: float = Field(
        default=-0.37,
        ge=-1,
        le=0,
        title="Temperature coefficient",
        description="Change of power in percent for each degree that the cells warm; negative",
    )
    bypass_diodes: int = Field(
        default=3, ge=1, le=12, title="Bypass diodes", description="Strips of cells that shade can switch off singly"
    )
    half_cut: bool = Field(
        default=False, title="Half-cut cells", description="The module's two halves work apart, so shade costs less"
    )
    cell_columns: int = Field(default=6, ge=1, le=600, title="Cell columns", description="Cells along the short edge")
    cell_rows: int = Field(
        default=10,
        ge=1,
        le=600,
        title="Cell rows",
        description="Cells along the long edge. Enter 1 for thin film whose stripes run the module's length",
    )
    colour: str = Field(default="#101a33", pattern="^#[0-9a-fA-F]{6}$", title="Colour", description="sRGB, as #rrggbb")
    framed: bool = Field(default=True, title="Framed", description="Drawn with a metal frame")
    voltage_v: float = Field(default=0, ge=0, le=1500, title="Voltage", description="V at rated power; 0 if unknown")
    current_a: float = Field(default=0, ge=0, le=100, title="Current", description="A at rated power; 0 if unknown")
    weight_kg: float = Field(default=0, ge=0, le=1000, title="Weight", description="kg; 0 if unknown")

    @property
    def area_m2(self) -> float:
        return self.length_m * self.width_m

    @property
    def efficiency(self) -> float:
        return self.power_w / (1000 * self.area_m2)

    @property
    def stripes(self) -> Literal["lengthwise", "crosswise", ""]:
        """Thin film's cells are stripes from edge to edge."""
        if min(self.cell_columns, self.cell_rows) > 1 or max(self.cell_columns, self.cell_rows) < _FEWEST_STRIPES:
            return ""
        return "lengthwise" if self.cell_rows == 1 else "crosswise"

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if self.width_m > self.length_m:
            raise ValueError("The module's width is more than its length. Enter the long edge as its length.")
        if self.efficiency > _BEST_EFFICIENCY:
            raise ValueError(
                f"{self.power_w:g} W from {self.area_m2:.2f} m2 would be {self.efficiency:.0%} efficient, which no "
                "module is. Check the size (in metres) and the power (in watts)."
            )
        return self


# Name; length, width and depth in mm; W, V, A and kg, as the Lattakia sizing method lists them.
_LATTAKIA = (
    ("CNCB 10W", 368, 320, 22, 10, 17.0, 0.59, 1.5),
    ("CNCB 50W", 835, 540, 28, 50, 17.0, 2.95, 5.5),
    ("CNCB 100W", 1210, 540, 30, 100, 18.0, 5.56, 8.5),
    ("CNCB 150W", 1480, 680, 35, 150, 17.0, 8.34, 12),
    ("CNCB 200W", 1580, 808, 35, 200, 37.5, 5.26, 15),
    ("CNCB 250W", 1650, 992, 45, 250, 30.5, 8.20, 23),
    ("CNCC 10W", 330, 350, 22, 10, 16.6, 0.61, 1.5),
    ("CNCC 50W", 790, 680, 28, 50, 17.2, 2.90, 6),
    ("CNCC 100W", 1192, 680, 35, 100, 17.1, 5.78, 11),
    ("CNCC 150W", 1480, 680, 35, 150, 17.8, 8.43, 12),
    ("CNCC 200W", 1480, 992, 35, 200, 26.2, 7.63, 17),
    ("CNCC 250W", 1640, 992, 40, 250, 30.7, 8.09, 18),
)


def _listed(name: str, a_mm: int, b_mm: int, depth_mm: int, watts: int, volts: float, amps: float, kg: float) -> Module:
    """The list gives no cells or diodes: they are inferred from 156 mm cells of 0.5 V, about 20 to a diode."""
    length, width = max(a_mm, b_mm), min(a_mm, b_mm)
    return Module(
        name=name,
        length_m=length / 1000,
        width_m=width / 1000,
        depth_m=depth_mm / 1000,
        power_w=watts,
        bypass_diodes=2 if volts < 20 else 3,
        cell_columns=width // 156,
        cell_rows=length // 156,
        colour="#14275a",
        voltage_v=volts,
        current_a=amps,
        weight_kg=kg,
    )


def _facade_glass(name: str, power_w: float, colour: str) -> Module:
    size: dict[str, Any] = {"length_m": 1.2, "width_m": 0.6, "depth_m": 0.008, "cell_columns": 3, "cell_rows": 7}
    return Module(name=name, power_w=power_w, colour=colour, bypass_diodes=1, framed=False, **size)


DEFAULT_MODULE = Module(
    name="Standard 430W", length_m=1.722, width_m=1.134, depth_m=0.03, power_w=430, half_cut=True, cell_rows=18
)

BUILT_IN: dict[str, Module] = {
    module.name: module
    for module in (
        DEFAULT_MODULE,
        Module(name="Large 570W", length_m=2.278, width_m=1.134, power_w=570, half_cut=True, cell_rows=24),
        _facade_glass("Facade glass 120W", 120, "#0c0e14"),
        _facade_glass("Terracotta glass 95W", 95, "#8f4a32"),
        _facade_glass("Grey glass 100W", 100, "#5b6168"),
        *(_listed(*row) for row in _LATTAKIA),
    )
}


def find_module(name: str, own: Iterable[Module] = ()) -> Module:
    """The user's own or a built-in module by name, whatever its letter case and spacing."""
    modules = [*own, *BUILT_IN.values()]
    for module in modules:
        if _plain(module.name) == _plain(name):
            return module
    raise InputError(f"There is no module named {name!r}. Choose one of: {', '.join(m.name for m in modules)}.")


def _plain(name: str) -> str:
    return "".join(letter for letter in name.casefold() if letter not in " \t-_")
