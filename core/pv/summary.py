"""From chosen panels to a design's figures."""

import numpy as np

from ..arrays import Ints
from ..notes import plain, subjects
from ..weather.series import Weather
from .cladding.pieces import Pieces
from .demand import Demand
from .money.account import Shares, priced
from .money.use import Needs
from .rating import LOSSES, Rating
from .results import Design, FacadeYield, Loss, Moment, Panels
from .settings import DesignSettings


def target_kwh(settings: DesignSettings, demand: Demand | None, weather: Weather) -> float:
    """0 where the sizing sets none."""
    if settings.sizing == "demand" and demand:
        return float(demand.by_row_kwh(weather).sum()) * settings.target_percent / 100
    return settings.target_kwh if settings.sizing == "target" else 0.0


def summarise(
    weather: Weather,
    rating: Rating,
    chosen: Ints,
    settings: DesignSettings,
    demand: Demand | None,
    threshold_kwh_m2: float,
    notes: list[str],
    moment: Moment | None = None,
    fillers: Pieces | None = None,
) -> Design:
    panels = rating.panels[chosen]
    energy, hourly = float(panels.energy_kwh.sum()), rating.hourly_kwh(chosen, weather.month)
    stages = rating.stages_kwh[chosen].sum(axis=0).tolist()
    needs = Needs.of(demand, weather, settings)

    target = target_kwh(settings, demand, weather)
    shortfall = target - energy if target > energy * (1 + 1e-9) else 0.0
    if shortfall:
        notes = [
            *notes,
            f"The target of {target:,.0f} kWh is missed by {shortfall:,.0f} kWh ({shortfall / target:.0%}). "
            "A lower minimum irradiation, a smaller margin or a stronger module would give more.",
        ]
    caveat = weather.caveat.removeprefix(f"{weather.source.lower()}, ")  # the typical climate's repeats its name
    design = Design(
        settings=settings,
        panels=panels,
        weather_label=", ".join(filter(None, (weather.source, weather.span_label, caveat))),
        threshold_kwh_m2=threshold_kwh_m2,
        hourly_kwh=hourly,
        monthly_kwh=rating.monthly_kwh[chosen].sum(axis=0),
        by_facade=_by_facade(panels, rating.lead[chosen]),
        nominal_kwh=stages[0],
        losses=tuple(
            Loss(name, before - after, 100 * (1 - after / before) if before else 0.0)
            for name, before, after in zip(LOSSES, stages[:-1], stages[1:], strict=True)
        ),
        demand=demand,
        monthly_demand_kwh=None if needs.kwh is None else np.bincount(weather.month - 1, needs.kwh, 12).astype(float),
        self_consumed_kwh=None,
        shortfall_kwh=shortfall,
        moment=moment,
        fillers=fillers,
        cost=None,
        savings=None,
        co2_kg=energy * settings.co2_kg_per_kwh if settings.co2_kg_per_kwh else None,
        payback_years=None,
        notes=[*plain(notes), *(demand.notes if demand else ()), *_weather_notes(weather, settings)],
        note_facades=subjects(notes),
    )
    use = needs.met_by(hourly)
    group_kwh = np.maximum(rating.group_kwh.sum(axis=1), 1e-30)
    worth = rating.group_kwh @ use.worth_per_kwh[rating.rows].astype(np.float32) / group_kwh
    shares = Shares(rating.lead[chosen], rating.flush[chosen], worth[rating.group[chosen]])
    return priced(design, weather, needs, use, shares)


def _by_facade(panels: Panels, lead: Ints) -> tuple[FacadeYield, ...]:
    facade, owner, count = np.unique(lead, return_inverse=True, return_counts=True)
    each = (panels.area_m2, panels.power_w, panels.irradiation_kwh_m2 * panels.area_m2, panels.energy_kwh)
    area, watts, light, energy = (np.bincount(owner, values) for values in each)
    columns = (facade, count, area, watts / 1000, light / area, energy)
    rows = [FacadeYield(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
    return tuple(sorted(rows, key=lambda row: -row.energy_kwh))


def _weather_notes(weather: Weather, settings: DesignSettings) -> list[str]:
    notes = []
    if weather.kind == "clear_sky":
        notes.append(
            "The yield is for a clear sky: an upper bound." + " Real payback takes longer." * settings.has_cost
        )
    elif not weather.has_temperature:
        notes.append("The weather has no temperatures, so the cells' heat loss rests on an estimate from the latitude.")
    if not weather.is_full_year:
        notes.append(
            f"Energy, savings, the target and the minimum irradiation are all {weather.span_label}, not in a year. "
            "Payback needs a whole year of weather."
        )
    return notes
