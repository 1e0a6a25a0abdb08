"""The few lines that a run ends with."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...core.curves import facade_curves
from ...core.orientation.advice import FORM_NAMES
from ...core.phrases import counted
from ...core.pv.money.words import payback_sentence
from ...core.pv.results import Design
from ...core.report.buildings import building_totals
from ...core.report.contents import Contents
from ...core.study import Study
from ...core.weather.site import place_label
from .folder import OUTPUTS

_FACADES = 5


def summary_lines(contents: Contents, out: Path, written: list[str]) -> Iterator[str]:
    weather, study = contents.weather, contents.study
    span = weather.span_label + (f" ({weather.caveat})" if weather.caveat else "")
    yield f"Site: {place_label(weather.site)}. Weather: {weather.source}."
    if study:
        yield from _sunlight(study, span)
    if study and contents.design:
        yield from _panels(study, contents.design, span)
    if study:
        yield from _buildings(study, contents.design)
    for variant in contents.variants[1:]:
        yield f"With {variant.name}: {_figures(variant.design, span)}"
    if study and contents.measured:
        yield from _errors(study, contents)
    if contents.turn:
        yield f"Best turn: {contents.turn.best_label}."
    if contents.advice:
        yield "Best way to face, in degrees clockwise from north:"
        for form, option in contents.advice.best.items():
            azimuths = ", ".join(f"{azimuth:g}" for azimuth in option.azimuths_deg)
            yield f"  {FORM_NAMES[form]:<18} {azimuths} ({option.cold_share:.0%} of the sun comes while it is cold)"
    yield from (f"Note: {note}" for note in contents.all_notes)
    yield f"Written to {out}: {', '.join(written)}"
    if stale := [name for name in OUTPUTS if name not in written and (out / name).exists()]:
        yield f"Also there, but not from this run: {', '.join(stale)}"


def _sunlight(study: Study, span: str) -> Iterator[str]:
    x, y, z = np.ptp(study.cells.piece_corners, axis=0)
    yield f"The model is {x:,.1f} by {y:,.1f} m, and {z:,.1f} m high. If that is wrong, check --up and --unit."
    yield f"Sunlight in kWh/m2 {span}, from {len(study.cells):,} cells on a {study.cells.grid_m:g} m grid:"
    means = study.facade_mean(study.result.total_kwh_m2)
    for facade in study.main_facades(_FACADES):
        yield f"  {study.facade_names[facade]:<24} {means[facade]:>6,.0f}  on {study.facade_area_m2[facade]:,.0f} m2"


def _buildings(study: Study, design: Design | None) -> Iterator[str]:
    totals = building_totals(study, design)
    if len(totals) > 1:
        yield f"Of {len(totals):,} buildings, the largest:"
        for each in totals[:_FACADES]:
            panels = f", {counted(each.panel_count, 'panel')}, {each.energy_kwh:,.0f} kWh" if design else ""
            yield f"  {each.name:<24} {each.surface_m2:>6,.0f} m2{panels}"


def _panels(study: Study, design: Design, span: str) -> Iterator[str]:
    yield f"{design.module_label}: {_figures(design, span)}"
    if design.fillers:
        yield f"  With {counted(len(design.fillers), 'filler')}, {design.clad_area_m2:,.0f} m2 are clad."
    for part in design.by_facade[:_FACADES]:
        yield f"  {study.facade_names[part.facade]:<24} {part.panel_count:>6,}  on {part.area_m2:,.0f} m2"
    if rest := design.by_facade[_FACADES:]:
        yield f"  {'Elsewhere':<24} {sum(part.panel_count for part in rest):>6,}"
    if design.coverage is not None:
        yield f"That is {design.coverage:.0%} of the demand of {design.demand_kwh:,.0f} kWh."
    if design.self_consumption is not None and design.self_sufficiency is not None:
        used, bought = design.self_consumption, 1 - design.self_sufficiency
        yield f"The building uses {used:.0%} of the yield, and still buys {bought:.0%} of its electricity."
    if payback := payback_sentence(design, study.weather.is_upper_bound):
        yield payback
    if design.money and design.money.npv is not None:
        value = f"{design.money.npv:,.0f} {design.settings.currency}".strip()
        yield f"Its net present value over {counted(design.settings.years, 'year')} is {value}."


def _figures(design: Design, span: str) -> str:
    panels = counted(design.panel_count, "panel")
    return f"{panels}, {design.capacity_kwp:,.1f} kWp, {design.energy_kwh:,.0f} kWh {span}."


def _errors(study: Study, contents: Contents) -> Iterator[str]:
    curves = facade_curves(study, [], contents.period, contents.solar_time, contents.measured)
    for curve in curves.measured:
        agreement = curves.agreement(curve)
        yield f"{curves.names[curve]} against measurement: sum {agreement.bias:+.1%}, RMSE {agreement.rmse:.1%}."
