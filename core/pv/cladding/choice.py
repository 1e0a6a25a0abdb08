"""Which pieces get cells. The rest are fillers."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...geometry.groups import means
from ...notes import NoteOn
from ...phrases import counted
from ..money.costs import battery_cost, cost_of
from ..placement import Placement, module_array
from ..results import Panels
from ..settings import DesignSettings
from .finishes import FEWEST_CELLS, Finish, made_to_measure
from .pieces import Pieces

_ALIKE = 0.02  # pieces this close in yield are taken course by course


@dataclass(frozen=True, eq=False)
class Cladding:
    pieces: Pieces
    able: Ints  # the pieces that can hold cells
    placement: Placement  # of those
    skin: Ints  # (pieces,) a number for each flat facade or whole curved surface

    @classmethod
    def of(cls, pieces: Pieces, finish: Finish, facade_surface: Ints) -> "Cladding":
        square = np.flatnonzero(pieces.is_rectangle)
        size_mm = np.rint(pieces.size_m[square] * 1000).astype(np.int64)
        modules = module_array([made_to_measure(width, height, finish) for width, height in size_mm.tolist()])
        holds = np.array([module is not None for module in modules], bool)
        able = square[holds]
        frames = pieces.centre[able], pieces.across[able], pieces.up[able]
        placement = Placement(*frames, size_mm[holds] / 1000, pieces.facade[able], modules[holds])
        surface = np.append(facade_surface, -1)[pieces.facade]
        skin = np.unique(np.where(surface < 0, pieces.facade, -2 - surface), return_inverse=True)[1]
        return cls(pieces, able, placement, skin)

    def choose(
        self, panels: Panels, qualified: Ints, settings: DesignSettings, target_kwh: float
    ) -> tuple[Ints, Pieces, list[str]]:
        """The active ones among the rated `panels`, the fillers, and notes.

        A target or a budget is met facade by facade, and a facade that it does not need stays bare.
        """
        chosen, pieces, notes = qualified, self.pieces, []
        if settings.sizing == "budget":
            order = _best_first(panels, qualified, self.skin[self.able])
            costs = self._running_cost(panels, order, settings)
            chosen = np.sort(order[costs <= settings.budget * (1 + 1e-9)])
            notes += _budget_notes(costs, settings.budget)
        elif settings.sizing != "all":
            order = _best_first(panels, qualified, self.skin[self.able])
            chosen = np.sort(order[: np.searchsorted(np.cumsum(panels.energy_kwh[order]), target_kwh) + 1])
        filler = np.ones(len(pieces), bool)
        filler[self.able[chosen]] = False
        idle = ~np.isin(self.skin, self.skin[self.able[chosen]])
        if settings.sizing != "all":
            filler &= ~idle
        elif len(chosen) and (idle_m2 := pieces.area_m2[idle].sum()) >= 1:
            text = (
                f"{idle_m2:,.0f} m2 of fillers are on {counted(len(np.unique(self.skin[idle])), 'facade')} with "
                "no active piece. To leave one unclad, mark it to take no panels."
            )
            notes.append(NoteOn(pieces.facade[idle], text))
        return chosen, pieces[filler], notes

    def why_none(self) -> str:
        """For when no piece could be rated."""
        if len(self.pieces):
            return f"No piece is active: none is a rectangle with room for {FEWEST_CELLS} cells. Choose a larger size."
        return (
            "Nothing is clad: no free outside wall or roof was found. Check the model's size, where panels may go, "
            "and which faces are marked to take no panels."
        )

    def _running_cost(self, panels: Panels, order: Ints, settings: DesignSettings) -> Floats:
        """The first active piece of a facade brings the cost of cladding all of it."""
        facade = self.skin[self.able[order]]
        first = np.append(True, np.diff(facade) != 0)[: len(order)]
        area_m2 = np.bincount(self.skin, self.pieces.area_m2)[facade] * first
        return np.cumsum(cost_of(settings, panels.power_w[order], area_m2)) + battery_cost(settings)


def _best_first(panels: Panels, qualified: Ints, skin: Ints) -> Ints:
    facade, watts = skin[qualified], panels.power_w[qualified]
    per_watt = np.maximum(panels.energy_kwh[qualified] / watts, 1e-12)
    of_facade = means(facade, per_watt, watts, 0)[facade]
    return np.asarray(qualified[np.lexsort((-np.round(np.log(per_watt / of_facade) / _ALIKE), facade, -of_facade))])


def _budget_notes(running_cost: Floats, budget: float) -> list[str]:
    if len(running_cost) and running_cost[0] > budget:
        return [f"Nothing is clad: the least costs {running_cost[0]:,.0f}, more than the budget. Raise the budget."]
    if len(running_cost) and running_cost[-1] < budget:
        return [f"All the pieces that qualify cost {running_cost[-1]:,.0f}, which is less than the budget."]
    return []
