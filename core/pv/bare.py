"""Why a sunny roof or wall has no place for a panel."""

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.frames import length
from ..geometry.groups import best, means, sums
from ..geometry.kinds import Kind
from ..notes import NoteOn
from ..study import Study
from .layout.limits import min_height_m, roof_setback_m
from .layout.usable import MAX_ON_A_FACADE, MAX_PANELS, STEEPEST_DEG, asked_for, settings_on
from .settings import ArraySettings

_LEAST_M2, _LEAST_MODULES = 6, 3  # nobody wonders why a smaller surface is bare
_LEAST_SHARE = 0.015  # of its building, likewise
_NARROWEST_M, _FACETED_SHARE = 0.6, 0.2
_SUNNY_SHARE = 0.4  # of the light on level ground, whatever the minimum irradiation
_NAMED = 3
_FACETED = "It is one of many facets too small and uneven for a module. Model the surface as a smooth one."


def bare_notes(study: Study, carriers: Ints, settings: ArraySettings, threshold_kwh_m2: float) -> list[str]:
    """A note for each reason. `carriers` are the facades of all the places found. A curved surface counts as one."""
    if len(carriers) >= MAX_PANELS:
        return []  # the layout has said why it stopped
    facades, envelope = study.facades, study.envelope
    count, surface = len(facades), envelope.facade_surface
    asked, building = asked_for(study, settings), envelope.facade_building + 1
    # A building's narrow facets count together, if they are too much of it to be copings and frames.
    narrow, shown = (surface < 0) & (_mean_width_m(study) < _NARROWEST_M), study.facade_area_m2 * envelope.takes_panels
    asked &= ~narrow | (means(building, narrow * 1.0, shown, 0) > _FACETED_SHARE)[building]
    whole = np.select([surface >= 0, narrow], [count + surface, 2 * count + building], np.arange(count))
    light, module_m2 = study.facade_mean(study.result.total_kwh_m2), settings.module.area_m2
    sunny_area = (
        study.facade_area_m2 * asked * (light >= max(threshold_kwh_m2, _SUNNY_SHARE * study.weather.ghi_kwh_m2))
    )
    total = sums(whole, sunny_area, 0)
    bare = (total >= max(_LEAST_M2, _LEAST_MODULES * module_m2)) & (total <= MAX_ON_A_FACADE * module_m2)
    bare[whole[carriers]] = False
    bare[whole[total[whole] < _LEAST_SHARE * sums(building, shown, 0)[building]]] = False
    reasons: dict[str, list[int]] = {}
    for facade in best(whole, sunny_area, len(total))[bare][np.argsort(-total[bare], kind="stable")]:
        reason = _FACETED if narrow[facade] else _reason(study, facade, settings_on(study, facade, settings))
        reasons.setdefault(reason, []).append(facade)

    notes: list[str] = []
    for reason, those in reasons.items():
        names = ", ".join(study.facade_names[envelope.facade_lead[facade]] for facade in those[:_NAMED])
        more = f" and {len(those) - _NAMED:,} more" * (len(those) > _NAMED)
        text = f"Sunny but without panels: {names}{more} ({total[whole[those]].sum():,.0f} m2). {reason}"
        notes.append(NoteOn(np.isin(whole, whole[those]), text))
    return notes


def _mean_width_m(study: Study) -> Floats:
    edges = study.facades.edges_2d
    rim = np.add.reduceat(length(edges[:, 1] - edges[:, 0]), study.facades.edge_start[:-1])
    return np.asarray(2 * study.facade_area_m2 / rim)


def _reason(study: Study, facade: int, settings: ArraySettings) -> str:
    facades, envelope, module = study.facades, study.envelope, settings.module
    is_wall, corners = envelope.facade_kind[facade] == Kind.WALL, facades.outline(facade)[:, 0]
    if facades.tilt_deg[facade] > STEEPEST_DEG:
        return "A wall that leans outward takes none."
    if is_wall and (lowest := min_height_m(settings)):
        world = facades.to_world(facade, corners)
        if envelope.terrain.height_m(world[[world[:, 2].argmax()]])[0] < lowest + module.width_m + settings.margin_m:
            return f"No module fits above the minimum height of {lowest:g} m. Lower it."
    if envelope.facade_surface[facade] >= 0:
        return "The surface curves too tightly, or is too broken up, for flat modules this large. Try a smaller one."
    setback = 0 if is_wall else roof_setback_m(settings, facades.tilt_deg[facade])
    free = np.sort(np.ptp(corners, axis=0)) - 2 * max(setback, settings.margin_m)
    limit = f"the roof setback of {setback:g} m" if setback > settings.margin_m else "the margin"
    if (free < (module.width_m, module.length_m)).any():
        return f"Within {limit} there is no room for a module. Reduce it, or try a smaller module."
    if settings.layout == "tidy":
        return (
            "Edges, openings and obstacles leave no room for a proper block. Try a smaller module, or another layout."
        )
    return "Edges, openings and obstacles leave no room for a module. Try a smaller one."
