"""From a study to a design: lay out, rate, choose."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..errors import InputError
from ..geometry.kinds import Kind
from ..geometry.polygons import Polygons
from ..irradiance.sky import open_plane_w_m2
from ..steps import Steps, stage
from ..study import Study
from .bare import bare_notes
from .cladding.choice import Cladding
from .cladding.edited import edited_cladding_steps
from .cladding.layout import pieces_steps
from .demand import Demand
from .edited import edited_steps
from .layout import layout_steps
from .moment import size_at_moment
from .money.costs import battery_cost, cost_of
from .money.use import check_battery
from .rating import Rating, rating_steps
from .results import Design
from .settings import ArraySettings, DesignSettings
from .sizing import best_within, fewest_for
from .summary import summarise, target_kwh
from .whole import levelled, rows_for, rows_within, whole_blocks

AUTOMATIC_KWH_M2 = 800  # a year
_SHARE_OF_BEST = 0.6
_ENCLOSED = 0.02  # a panel with a smaller sky view factor is shut in


@dataclass(frozen=True, eq=False)
class Candidates:
    """Every place for a panel on one study, rated."""

    settings: ArraySettings
    rating: Rating
    outdoors: Bools
    notes: list[str]
    slot: Ints  # as in Placement
    cladding: Cladding | None = None

    def serves(self, settings: ArraySettings) -> bool:
        """Whether `choose` can answer these settings without a new layout."""
        return all(getattr(settings, name) == getattr(self.settings, name) for name in ArraySettings.model_fields)


def design_steps(study: Study, settings: DesignSettings, demand: Demand | None = None) -> Steps[Design]:
    _check_demand(study, settings, demand)
    candidates = yield from candidates_steps(study, settings)
    return choose(study, candidates, settings, demand)


def candidates_steps(study: Study, settings: DesignSettings) -> Steps[Candidates]:
    if settings.layout == "cladding":
        pieces, notes = yield from stage(pieces_steps(study, settings), 0, 0.2)
        cladding = Cladding.of(pieces, settings.finish, study.envelope.facade_surface)
        rating = yield from stage(rating_steps(study, cladding.placement, settings), 0.2, 1)
        return Candidates(settings, rating, np.ones(len(cladding.able), bool), notes, cladding.placement.slot, cladding)
    placement, notes = yield from stage(layout_steps(study, settings), 0, 0.2)
    rating = yield from stage(rating_steps(study, placement, settings), 0.2, 1)
    return Candidates(settings, rating, rating.sky_view >= _ENCLOSED, notes, placement.slot)


def choose(study: Study, candidates: Candidates, settings: DesignSettings, demand: Demand | None = None) -> Design:
    if not candidates.serves(settings):
        raise InputError("The module, spacing or mounting has changed since the layout. Place the panels again.")
    _check_demand(study, settings, demand)
    rating, outdoors, notes, moment = candidates.rating, candidates.outdoors, list(candidates.notes), None
    threshold = settings.min_irradiation_kwh_m2
    if threshold is None:
        threshold = 0.0 if settings.sizing == "moment" else automatic_threshold_kwh_m2(study)
    chosen: Ints = np.flatnonzero(outdoors & (rating.panels.irradiation_kwh_m2 >= threshold))
    if settings.layout == "tidy":
        wall = np.where(study.envelope.facade_kind[rating.lead] == Kind.WALL, rating.lead, -1)
        chosen = levelled(candidates.slot, whole_blocks(candidates.slot, chosen), wall, rating.panels.centre[:, 2])
    if candidates.cladding and not len(outdoors):
        notes.append(candidates.cladding.why_none())
    elif not len(chosen):
        notes.append(_why_none(study, rating.panels.irradiation_kwh_m2[outdoors], threshold, settings))
    if candidates.cladding:
        target = target_kwh(settings, demand, study.weather)
        chosen, fillers, more = candidates.cladding.choose(rating.panels, chosen, settings, target)
        return summarise(study.weather, rating, chosen, settings, demand, threshold, notes + more, fillers=fillers)
    notes += bare_notes(study, rating.panels.facade, settings, threshold)

    panels = rating.panels
    energy, facade, slot = panels.energy_kwh[chosen], panels.facade[chosen], candidates.slot[chosen]
    if settings.sizing in ("target", "demand"):
        target = target_kwh(settings, demand, study.weather)
        is_tidy = settings.layout == "tidy"
        chosen = chosen[rows_for(target, energy, slot) if is_tidy else fewest_for(target, energy, facade)]
    elif settings.sizing == "budget":
        cost = cost_of(settings, panels.power_w, panels.area_m2, rating.flush)[chosen]
        budget = settings.budget - battery_cost(settings)
        notes += _budget_notes(cost, budget)
        if settings.layout == "tidy":
            chosen = chosen[rows_within(budget, cost, energy, slot)]
        else:
            chosen = chosen[best_within(budget, cost, energy, facade)]
    elif settings.sizing == "moment" and demand:
        chosen, moment, moment_notes = size_at_moment(study, rating, chosen, settings, demand)
        notes += moment_notes
    notes += _dropped_row_notes(rating, chosen, np.flatnonzero(outdoors))
    return summarise(study.weather, rating, chosen, settings, demand, threshold, notes, moment)


def rate_steps(
    study: Study,
    centres: Floats,
    across: Floats,
    up: Floats,
    settings: DesignSettings,
    demand: Demand | None = None,
    filler_outlines: Polygons | None = None,
) -> Steps[Design]:
    """The design of exactly these panels. `across` and `up` are edge vectors: the longer is the module's length."""
    fillers = None
    if settings.layout == "cladding":
        reading = edited_cladding_steps(study, centres, across, up, filler_outlines, settings)
        placement, fillers, notes = yield from stage(reading, 0, 0.05)
    else:
        placement, notes = yield from stage(edited_steps(study, centres, across, up, settings), 0, 0.05)
    rating = yield from stage(rating_steps(study, placement, settings), 0.05, 1)
    threshold = settings.min_irradiation_kwh_m2
    threshold = automatic_threshold_kwh_m2(study) if threshold is None else threshold
    dull = int((rating.panels.irradiation_kwh_m2 < threshold).sum())
    if dull:
        notes.append(f"{dull:,} of the panels as they stand receive less than {threshold:,g} kWh/m2. They are counted.")
    return summarise(
        study.weather, rating, np.arange(len(placement)), settings, demand, threshold, notes, fillers=fillers
    )


def automatic_threshold_kwh_m2(study: Study) -> float:
    """AUTOMATIC_KWH_M2 for each year of weather, or less where even the best open plane gets little."""
    weather = study.weather
    equator = np.array(180.0 if weather.site.latitude >= 0 else 0.0)
    planes = open_plane_w_m2(weather, equator, np.arange(0.0, 91, 15), study.settings.albedo, study.settings.sky)
    best = float(planes.total.sum(axis=1).max()) * weather.step_hours / 1000
    years = 1 if weather.is_full_year else weather.days / 365
    threshold = max(min(AUTOMATIC_KWH_M2 * years, _SHARE_OF_BEST * best), 0.01)  # above 0 even in a polar night
    return float(f"{threshold:.2g}")


def _check_demand(study: Study, settings: DesignSettings, demand: Demand | None) -> None:
    check_battery(settings, demand is not None)
    if demand:
        demand.by_row_kwh(study.weather)
    elif settings.sizing in ("demand", "moment"):
        raise InputError("This way of sizing needs the building's demand. Enter its flats, a yearly figure or a file.")


def _why_none(study: Study, irradiation_kwh_m2: Floats, threshold: float, settings: DesignSettings) -> str:
    if len(irradiation_kwh_m2) and irradiation_kwh_m2.max() >= threshold:
        return (
            f"No panel is placed: no whole block gets the minimum of {threshold:,g} kWh/m2. Lower the minimum "
            "irradiation, or choose the densest layout."
        )
    if len(irradiation_kwh_m2):
        return (
            f"No panel is placed: the sunniest place gets {irradiation_kwh_m2.max():,.0f} kWh/m2 "
            f"{study.weather.span_label}, under the minimum of {threshold:,g}. Lower the minimum irradiation."
        )
    module = settings.module
    return (
        f"No panel is placed: no free outside wall or roof has room for a module of {module.length_m:g} x "
        f"{module.width_m:g} m and a margin of {settings.margin_m:g} m. Choose a smaller module or margin, and check "
        "the model's size, where the layout lets panels go, and which faces are marked to take no panels."
    )


def _budget_notes(cost: Floats, budget: float) -> list[str]:
    if not len(cost):
        return []
    if cost.min() > budget * (1 + 1e-9):
        return [f"No panel is placed: one costs {cost.min():,.2f}, more than the budget. Raise the budget."]
    if (affordable := int(min(budget / cost.mean() + 1e-9, 1e9))) > len(cost):
        return [f"The budget would buy {affordable:,} panels, but only {len(cost):,} places qualify."]
    return []


def _dropped_row_notes(rating: Rating, chosen: Ints, outdoors: Ints) -> list[str]:
    panels, tilted = rating.panels, ~rating.flush
    kept, dropped = chosen[tilted[chosen]], np.setdiff1d(outdoors[tilted[outdoors]], chosen)
    if not np.isin(panels.facade[dropped], panels.facade[kept]).any():
        return []
    return [
        "Tilted rows were rated with every row standing, and some are now left out, so the yield errs on the low "
        "side. Recompute the placed panels to rate them as they stand."
    ]
