"""From chosen panels to a design's figures."""

import numpy as np

from ..arrays import Floats, Ints
from ..weather.series import Weather
from .cladding.pieces import Pieces
from .demand import Demand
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
    needs = None if demand is None else demand.by_row_kwh(weather)
    self_consumed = None
    if demand and demand.hourly_kwh is not None:
        self_consumed = float(np.minimum(hourly, demand.hourly_kwh).sum())
    savings, savings_notes = _savings(energy, needs, self_consumed, settings)
    cost = settings.cost_per_kwp * float(panels.power_w.sum()) / 1000 if settings.cost_per_kwp else None

    target = target_kwh(settings, demand, weather)
    shortfall = target - energy if target > energy * (1 + 1e-9) else 0.0
    if shortfall:
        notes = [
            *notes,
            f"The target of {target:,.0f} kWh is missed by {shortfall:,.0f} kWh ({shortfall / target:.0%}). "
            "A lower minimum irradiation, a smaller margin or a stronger module would give more.",
        ]
    return Design(
        settings=settings,
        panels=panels,
        weather_label=", ".join(filter(None, (weather.source, weather.span_label, weather.caveat))),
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
        monthly_demand_kwh=None if needs is None else np.bincount(weather.month - 1, needs, 12).astype(float),
        self_consumed_kwh=self_consumed,
        shortfall_kwh=shortfall,
        moment=moment,
        fillers=fillers,
        cost=cost,
        savings=savings,
        co2_kg=energy * settings.co2_kg_per_kwh if settings.co2_kg_per_kwh else None,
        payback_years=cost / savings if cost and savings and weather.is_full_year else None,
        notes=[*notes, *(demand.notes if demand else ()), *savings_notes, *_weather_notes(weather, settings)],
    )


def _by_facade(panels: Panels, lead: Ints) -> tuple[FacadeYield, ...]:
    facade, owner, count = np.unique(lead, return_inverse=True, return_counts=True)
    each = (panels.area_m2, panels.power_w, panels.irradiation_kwh_m2 * panels.area_m2, panels.energy_kwh)
    area, watts, light, energy = (np.bincount(owner, values) for values in each)
    columns = (facade, count, area, watts / 1000, light / area, energy)
    rows = [FacadeYield(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
    return tuple(sorted(rows, key=lambda row: -row.energy_kwh))


def _savings(
    energy_kwh: float, needs_kwh: Floats | None, self_consumed_kwh: float | None, settings: DesignSettings
) -> tuple[float | None, list[str]]:
    if not (settings.price_per_kwh or settings.export_price_per_kwh):
        return None, []
    if self_consumed_kwh is not None:
        used, notes = self_consumed_kwh, []
    elif needs_kwh is not None:
        used = min(energy_kwh, float(needs_kwh.sum()))
        notes = [
            "Savings set the whole yield against the whole demand, as net metering does. Hourly demand is stricter."
        ]
    elif settings.price_per_kwh:
        used, notes = energy_kwh, ["Savings assume that the building uses every kWh. Enter its demand to check that."]
    else:
        used, notes = 0.0, []
    return used * settings.price_per_kwh + (energy_kwh - used) * settings.export_price_per_kwh, notes


def _weather_notes(weather: Weather, settings: DesignSettings) -> list[str]:
    notes = []
    if weather.kind == "clear_sky":
        notes.append(
            "The yield is for a clear sky: an upper bound."
            + " Real payback takes longer." * bool(settings.cost_per_kwp)
        )
    elif not weather.has_temperature:
        notes.append("The weather has no temperatures, so the cells' heat loss rests on an estimate from the latitude.")
    if not weather.is_full_year:
        notes.append(
            f"Energy, savings, the target and the minimum irradiation are all {weather.span_label}, not in a year. "
            "Payback needs a whole year of weather."
        )
    return notes
