"""The figures of summary.json."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ..curves import facade_curves
from ..orientation import Advice, Turn
from ..pv.results import Design
from ..study import Study
from .buildings import building_totals
from .contents import Contents, outside_sunlight_kwh

FORMAT = 1
MOST_FACADES = 100


def summary(contents: Contents) -> dict[str, Any]:
    weather, study = contents.weather, contents.study
    figures: dict[str, Any] = {
        "format": FORMAT,
        "title": contents.title,
        "site": weather.site.model_dump(),
        "weather": {
            "source": weather.source,
            "kind": weather.kind,
            "days": weather.days,
            "ghi_kwh_m2": weather.ghi_kwh_m2,
            "caveat": weather.caveat,
            "uncertainty": weather.uncertainty,
        },
        "notes": contents.all_notes,
    }
    if contents.design:
        figures |= _design(contents.design, study)
    if contents.variants:
        figures["variants"] = [{"name": each.name, **_headline(each.design)} for each in contents.variants]
    if contents.advice:
        figures |= _advice(contents.advice)
    if contents.turn:
        figures["turn"] = _turn(contents.turn)
    if study:
        figures |= _study(study)
        figures["buildings"] = [asdict(each) for each in building_totals(study, contents.design)]
        if contents.measured:
            curves = facade_curves(study, (), contents.period, measured=contents.measured)
            figures["measured"] = [
                {"facade": curves.names[at], **asdict(curves.agreement(at))} for at in curves.measured
            ]
    return dict(_plain(figures))


def _study(study: Study) -> dict[str, Any]:
    facades, means = study.facades, study.facade_mean(study.result.total_kwh_m2)
    return {
        "analysis": study.engine_settings.model_dump() | {"grid_m": study.cells.grid_m},
        "cell_count": len(study.cells),
        "facade_count": facades.outside.sum(),
        "surface_m2": study.facade_area_m2[facades.outside].sum(),
        "sunlight_kwh": outside_sunlight_kwh(study),
        "facades": [
            {
                "name": study.facade_names[facade],
                "area_m2": study.facade_area_m2[facade],
                "azimuth_deg": facades.azimuth_deg[facade],
                "tilt_deg": facades.tilt_deg[facade],
                "irradiation_kwh_m2": means[facade],
            }
            for facade in study.main_facades(MOST_FACADES)
        ],
    }


def _headline(design: Design) -> dict[str, Any]:
    names = (
        "panel_count capacity_kwp energy_kwh area_m2 specific_yield_kwh_kwp demand_kwh coverage self_consumption "
        "shortfall_kwh cost savings payback_years co2_kg threshold_kwh_m2 self_sufficiency clad_area_m2"
    )
    over_life = ("npv", "lcoe_per_kwh", "discounted_payback_years", "carbon_payback_years")
    figures = {name: getattr(design, name) for name in names.split()}
    return figures | {name: getattr(design.money, name, None) for name in over_life}


def _design(design: Design, study: Study | None) -> dict[str, Any]:
    def name(facade: int) -> str | None:
        return study.facade_names[facade] if study and facade >= 0 else None

    money = asdict(design.money) if design.money else {"by_facade": ()}
    by_facade = {row["facade"]: row for row in money["by_facade"]}
    unpriced = dict.fromkeys(("cost", "savings", "npv", "discounted_payback_years"))
    figures = {
        **_headline(design),
        "monthly_kwh": design.monthly_kwh,
        "monthly_demand_kwh": design.monthly_demand_kwh,
        "losses": [asdict(loss) for loss in design.losses],
        "panels_by_facade": [
            asdict(row) | by_facade.get(row.facade, unpriced) | {"facade": name(row.facade)} for row in design.by_facade
        ],
        "money": money | {"by_facade": [row | {"facade": name(facade)} for facade, row in by_facade.items()]},
        "design": design.settings.model_dump(),
    }
    if design.moment:
        figures["moment"] = asdict(design.moment) | {"facade": [name(facade) for facade in design.moment.facade]}
    return figures


def _advice(advice: Advice) -> dict[str, Any]:
    return {
        "best_azimuth_deg": advice.best_azimuth_deg,
        "best_orientation": {
            form: asdict(option) | {"cold_share": option.cold_share, "hot_share": option.hot_share}
            for form, option in advice.best.items()
        },
        "orientation": advice.settings.model_dump(),
    }


def _turn(turn: Turn) -> dict[str, Any]:
    names = ("best_deg", "pivot", "angles_deg", "winter_gain_kwh", "summer_load_kwh", "pv_potential_kwh", "clashes")
    return {name: getattr(turn, name) for name in names}


def _plain(value: Any) -> Any:
    """Only what JSON holds, without float noise."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return round(value, 6) if np.isfinite(value) else None
    return value
