"""A design's money, as it is stored."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FacadeMoney:
    """A facade's part of the whole. The parts add up, so each bears its share of a battery."""

    facade: int
    cost: float
    savings: float | None
    npv: float | None
    discounted_payback_years: float | None  # also None if it never pays back


@dataclass(frozen=True)
class Year:
    """How things stand if every year is like this one."""

    energy_kwh: float
    savings: float | None
    npv: float | None
    discounted_payback_years: float | None


@dataclass(frozen=True, eq=False)
class Money:
    """What lacks its prices is None, and so is all that spans the years if the weather is not a whole one."""

    exported_kwh: float
    battery_loss_kwh: float
    panels_cost: float  # less the credit and with the battery, it is the design's cost
    cladding_credit: float
    battery_cost: float
    upkeep: float  # a year
    npv: float | None
    lcoe_per_kwh: float | None
    discounted_payback_years: float | None  # also None if it never pays back
    carbon_payback_years: float | None
    by_facade: tuple[FacadeMoney, ...]  # with those that have only fillers; none without a cost
    poor: Year | None  # these two need weather with clouds
    good: Year | None

    @property
    def never_pays_back(self) -> bool:
        return self.npv is not None and self.discounted_payback_years is None
