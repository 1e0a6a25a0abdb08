"""From a design's energy to its money: for the whole, for each facade, and for a poor and a good year."""

from dataclasses import dataclass, replace
from math import hypot

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...weather.series import Weather
from ..results import Design
from .costs import battery_cost, credit_for, price_of
from .figures import FacadeMoney, Money, Year
from .life import Life, carbon_payback_years
from .use import Needs, Use, use_notes

_YEAR_TO_YEAR, _YIELD_MODEL = 0.05, 0.05


@dataclass(frozen=True, eq=False)
class Shares:
    """What splits the money among facades, by panel."""

    lead: Ints  # the facade that it is listed under
    flush: Bools
    worth_per_kwh: Floats  # of its energy, by the hours in which it comes; all 0 where hours do not matter


def spread(weather: Weather) -> float | None:
    """The share by which one year's yield may well miss the estimate, from three independent doubts."""
    if weather.uncertainty is None or not weather.is_full_year:
        return None
    return round(hypot(weather.uncertainty, _YEAR_TO_YEAR, _YIELD_MODEL), 2)


def priced(design: Design, weather: Weather, needs: Needs, use: Use, shares: Shares) -> Design:
    """The design with its cost, savings and money."""
    settings, energy = design.settings, design.energy_kwh
    facade, price, credit = _bought(design, shares)
    battery = battery_cost(settings) if design.panel_count and settings.has_cost else 0.0
    cost = float(price.sum() - credit.sum()) + battery
    savings = use.savings(settings) if settings.has_prices else None
    life = Life(settings, cost, savings or 0.0, max(cost, 0) * settings.upkeep_percent / 100, battery)
    has_years = weather.is_full_year and energy > 0
    has_returns = has_years and settings.has_cost and settings.has_prices

    def year(share: float) -> Year:
        saved = needs.met_by(design.hourly_kwh * share).savings(settings) if settings.has_prices else None
        return Year(energy * share, saved, *_returns(replace(life, savings=saved or 0.0), has_returns))

    npv, payback = _returns(life, has_returns)
    doubt = spread(weather)
    money = Money(
        exported_kwh=use.exported_kwh,
        battery_loss_kwh=max(energy - use.used_kwh - use.exported_kwh, 0.0) if settings.battery_kwh else 0.0,
        panels_cost=float(price.sum()),
        cladding_credit=float(credit.sum()),
        battery_cost=battery,
        upkeep=life.upkeep,
        npv=npv,
        lcoe_per_kwh=life.levelised_cost(energy) if has_years and settings.has_cost else None,
        discounted_payback_years=payback,
        carbon_payback_years=carbon_payback_years(settings, design.area_m2, energy) if has_years else None,
        by_facade=_by_facade(design, shares, facade, price - credit, life, has_returns) if settings.has_cost else (),
        poor=year(1 - doubt) if doubt else None,
        good=year(1 + doubt) if doubt else None,
    )
    return replace(
        design,
        self_consumed_kwh=use.used_kwh if needs.has_hours else None,
        cost=cost if settings.has_cost else None,
        savings=savings,
        payback_years=max(cost, 0) / life.savings if has_returns and life.savings > 0 else None,
        money=money,
        notes=[*design.notes, *use_notes(design.demand, settings), *_notes(design, money)],
    )


def with_money(design: Design, weather: Weather) -> Design:
    """A design stored in format 1 has none. `weather` is the one that it was rated in."""
    if design.money:
        return design
    needs, count = Needs.of(design.demand, weather, design.settings), design.panel_count
    shares = Shares(design.panels.facade, np.ones(count, bool), np.zeros(count))
    return replace(priced(design, weather, needs, needs.met_by(design.hourly_kwh), shares), notes=design.notes)


def life_of(design: Design) -> Life | None:
    money = design.money
    if not money or money.npv is None:
        return None
    return Life(design.settings, design.cost or 0.0, design.savings or 0.0, money.upkeep, money.battery_cost)


def _returns(life: Life, are_known: bool) -> tuple[float | None, float | None]:
    return (life.npv, life.payback_years) if are_known else (None, None)


def _bought(design: Design, shares: Shares) -> tuple[Ints, Floats, Floats]:
    """The facade, the price and the credit of each panel, then of each filler."""
    panels, fillers, settings = design.panels, design.fillers, design.settings
    facade, area = shares.lead, panels.area_m2
    if fillers:
        lead = dict(zip(panels.facade.tolist(), shares.lead.tolist(), strict=True))
        facade = np.append(facade, [lead.get(each, each) for each in fillers.facade.tolist()])
        area = np.append(area, fillers.area_m2)
    padding = (0, len(area) - len(panels))
    credit = credit_for(settings, area, np.pad(shares.flush, padding, constant_values=True))
    return facade, price_of(settings, np.pad(panels.power_w, padding), area), credit * settings.has_cost


def _by_facade(
    design: Design, shares: Shares, facade: Ints, cost: Floats, whole: Life, has_returns: bool
) -> tuple[FacadeMoney, ...]:
    facades, owner = np.unique(facade, return_inverse=True)
    energy = design.panels.energy_kwh
    share, earned = (
        np.bincount(owner[: len(energy)], values, len(facades))
        for values in (energy / (design.energy_kwh or 1), energy * shares.worth_per_kwh)
    )
    savings = earned + (whole.savings - earned.sum()) * share
    battery = whole.battery_cost * share
    costs = np.bincount(owner, cost, len(facades)) + battery
    upkeep = whole.upkeep * np.maximum(costs, 0) / (np.maximum(costs, 0).sum() or 1)
    rows = []
    for at in np.argsort(-share, kind="stable"):
        life = Life(whole.settings, *(float(each[at]) for each in (costs, savings, upkeep, battery)))
        saved = life.savings if whole.settings.has_prices else None
        rows.append(FacadeMoney(int(facades[at]), life.cost, saved, *_returns(life, has_returns)))
    return tuple(rows)


def _notes(design: Design, money: Money) -> list[str]:
    settings = design.settings
    unpriced_fillers = design.fillers and settings.cost_per_kwp and not settings.cost_per_m2
    notes = {
        f"This design never pays back: in its life of {settings.years} years it saves less than it costs, with "
        "ageing, upkeep and discounting. Check the prices, or keep only the best places: size it to the demand or "
        "to a target.": money.never_pays_back,
        "Some prices are examples. Enter your own before anyone decides.": example_names(design),
        "The battery is counted as free. Enter its cost per kWh.": (
            settings.battery_kwh and settings.has_cost and not settings.battery_cost_per_kwh
        ),
        "The fillers are counted as free. Enter a cost per m2.": unpriced_fillers,
        "The cost per kWp and the cost per m2 are added together.": settings.cost_per_kwp and settings.cost_per_m2,
        "The cladding replaced is not counted until the panels have a cost. Enter one per m2 or per kWp.": (
            settings.replaced_cost_per_m2 and not settings.has_cost
        ),
        "Each exported kWh is charged for. An inverter that holds back the surplus would avoid that.": (
            settings.export_price_per_kwh < 0 and money.exported_kwh > 0
        ),
    }
    return [note for note, applies in notes.items() if applies and design.panel_count]


def example_names(design: Design) -> list[str]:
    """The prices that count in this design and are only examples."""
    names = ["cost_per_kwp", "cost_per_m2", "replaced_cost_per_m2", "price_per_kwh", "export_price_per_kwh"]
    names += ["battery_cost_per_kwh"] * bool(design.settings.battery_kwh)
    return [name for name in names if design.settings.is_example(name)]
