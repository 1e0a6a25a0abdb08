"""The first page: the answer in plain words, its key figures, and what else the client should take away."""

import numpy as np

from ...arrays import Ints
from ...dates import MONTH_NAMES
from ...orientation import Advice, Turn
from ...phrases import counted
from ...pv.money.account import example_names
from ...pv.money.words import payback_sentence
from ...pv.results import Design
from ...study import Study
from ...weather.series import Weather
from ..contents import Contents, outside_sunlight_kwh
from ..markup import Child, Html, amount, join, number, percent, tag
from .sunlight import MOST_ROWS
from .wording import facade_name, facing, facings, unit_over

Tile = tuple[str, str, str]  # the key in summary.json, the figure, what it is


def answer(contents: Contents) -> Html:
    weather, study, design, advice = contents.weather, contents.study, contents.design, contents.advice
    lead: Child
    if design and design.panel_count:
        lead, tiles = _panels(design, weather)
    elif study:
        lead, tiles = _sunlight(study)
        lead = ("No panel is placed under these settings. ", lead) if design else lead
    elif advice:
        lead, tiles = _orientation(advice)
    else:
        lead, tiles = "There is no model to report on, and too little weather for orientation advice.", []
    figures = (tag("div", tag("b", shown, data_key=key), tag("span", name)) for key, shown, name in tiles)
    warnings = (tag("p.warning", text) for text in _warnings(contents))
    return join(tag("p.lead", lead), tag("div.tiles", figures), warnings)


def findings(contents: Contents) -> Html:
    weather, study, design, advice = contents.weather, contents.study, contents.design, contents.advice
    found: list[Child] = []
    if design and design.panel_count:
        found += _panel_findings(design, study, weather)
    if study:
        found.append(_sunniest_wall(study))
    if contents.turn:
        found.append(turn_finding(contents.turn))
    if advice and study:
        main = facing(advice.best_azimuth_deg["one"])
        found.append(("On open ground in this climate, a main facade does best facing ", tag("b", main), "."))
    if count := len(contents.all_notes):
        found.append(("Read the ", tag("a", counted(count, "note"), href="#notes"), " at the end of this report."))
    return tag("ul", (tag("li", finding) for finding in found if finding))


def turn_finding(turn: Turn) -> Child:
    step = turn.best_step
    if not step:
        return "The building ", tag("b", "stands well as it is"), ": no turn gives a better balance of sun and shade."
    gain, load = (
        f"{percent(abs(change), 1)} {'more' if change >= 0 else 'less'}"
        for change in (
            kwh[step] / kwh[0] - 1 if kwh[0] else 0.0 for kwh in (turn.winter_gain_kwh, turn.summer_load_kwh)
        )
    )
    return (
        "Turned ",
        tag("b", turn.best_label),
        f", the building takes {gain} sun in cold times and {load} in hot times.",
    )


def _panels(design: Design, weather: Weather) -> tuple[Child, list[Tile]]:
    lead = [
        tag("b", counted(design.panel_count, "solar panel")),
        " would give " + "at most " * (weather.kind == "clear_sky"),
    ]
    lead.append(tag("b", f"{amount(design.energy_kwh)} kWh {weather.span_label}"))
    tiles = [
        (
            "panel_count",
            number(design.panel_count),
            f"panel{'s' * (design.panel_count > 1)}, {amount(design.area_m2)} m²",
        ),
        ("capacity_kwp", amount(design.capacity_kwp), "kWp of rated power"),
        ("energy_kwh", amount(design.energy_kwh), f"kWh {weather.span_label}"),
    ]
    if design.coverage is not None:
        share = percent(design.coverage, int(design.coverage < 0.1))
        lead.append(f": {share} of the electricity that the building uses")
        tiles.append(("coverage", share, "of the demand"))
    lead.append(".")
    lead.append(f" {payback_sentence(design, weather.is_upper_bound)}".rstrip())
    if design.payback_years is not None and not (design.money and design.money.never_pays_back):
        tiles.append(("payback_years", number(design.payback_years, 1), "years of simple payback"))
    if len(tiles) < 5:
        tiles.insert(3, ("specific_yield_kwh_kwp", amount(design.specific_yield_kwh_kwp), "kWh from each kWp"))
    return lead, tiles


def _sunlight(study: Study) -> tuple[Child, list[Tile]]:
    weather, facades = study.weather, study.facades
    means, main = study.facade_mean(study.result.total_kwh_m2), _large_facades(study)
    area_m2 = study.facade_area_m2[facades.outside].sum()
    tiles = [
        ("surface_m2", amount(area_m2), "m² of outside surface"),
        ("sunlight_kwh", amount(outside_sunlight_kwh(study)), f"kWh of sunlight {weather.span_label}"),
        ("ghi_kwh_m2", amount(weather.ghi_kwh_m2), "kWh/m² on open ground"),
    ]
    if not len(main):
        return "No daylight reaches the analysed surfaces.", tiles
    best = main[np.argmax(means[main])]
    figure = f"{amount(means[best])} kWh/m² {weather.span_label}"
    lead = (
        "Of the large surfaces, ",
        tag("b", study.facade_names[best]),
        f" is the sunniest, with {'at most ' * (weather.kind == 'clear_sky')}",
        tag("b", figure),
        ".",
    )
    return lead, tiles


def _orientation(advice: Advice) -> tuple[Child, list[Tile]]:
    one, two, four = advice.best.values()
    lead = (
        "Face the main facade ",
        tag("b", facings(one)),
        f": it then takes {percent(one.cold_share)} of its sun in cold times. ",
        "With two main facades, face them ",
        tag("b", facings(two)),
        ".",
    )
    names = ("azimuth of one main facade", "of two", "of four")
    tiles = [
        (form, " / ".join(f"{azimuth:g}°" for azimuth in option.azimuths_deg), name)
        for form, option, name in zip(advice.best, (one, two, four), names, strict=True)
    ]
    return lead, tiles


def _warnings(contents: Contents) -> list[str]:
    weather, design, warnings = contents.weather, contents.design, []
    if weather.kind == "clear_sky":
        warnings.append("These figures assume a clear sky, so they are an upper bound.")
    elif weather.kind == "monthly":
        warnings.append("The weather is made from monthly figures, so single days and hours are only typical.")
    elif weather.kind == "climate":
        warnings += [note for note in weather.notes if "typical climate" in note]
    elif weather.caveat:
        warnings.append(f"Mind the weather: {weather.caveat}.")
    if not weather.is_full_year:
        warnings.append(f"The weather is not one whole year: every total is what arrives {weather.span_label}.")
    if design and design.panel_count and example_names(design):
        warnings.append("The money rests on example prices.")
    if design and design.shortfall_kwh:
        warnings.append(f"The target is missed by {amount(design.shortfall_kwh)} kWh.")
    if design and not design.panel_count:
        warnings += design.notes[:1]
    if contents.advice and not contents.study:
        warnings += contents.advice.notes[:1]
    return warnings


def _panel_findings(design: Design, study: Study | None, weather: Weather) -> list[Child]:
    found: list[Child] = []
    first, currency = design.by_facade[0], design.settings.currency
    name = tag("b", facade_name(study, first.facade))
    if len(design.by_facade) == 1:
        found.append((name, " carries all the panels."))
    elif design.energy_kwh:
        share = percent(first.energy_kwh / design.energy_kwh)
        found.append((name, f" gives most: {share} of the energy, from {counted(first.panel_count, 'panel')}."))
    if weather.is_full_year:
        best, worst = (
            f"{MONTH_NAMES[month]} ({amount(design.monthly_kwh[month])} kWh)"
            for month in (design.monthly_kwh.argmax(), design.monthly_kwh.argmin())
        )
        found.append(f"The best month is {best} and the weakest is {worst}.")
    if design.self_consumption is not None:
        found.append(f"The building uses {percent(design.self_consumption)} of the energy that is made.")
    effects = [
        design.cost and f"costs {number(design.cost)} {currency}".strip(),
        design.savings and "saves " + unit_over(f"{number(design.savings)} {currency}".strip(), weather),
        design.co2_kg and "avoids " + unit_over(f"{amount(design.co2_kg)} kg of CO₂", weather),
    ]
    if known := [effect for effect in effects if isinstance(effect, str)]:
        found.append(f"The system {' and '.join(filter(None, (', '.join(known[:-1]), known[-1])))}.")
    return found


def _sunniest_wall(study: Study) -> Child:
    means, main = study.facade_mean(study.result.total_kwh_m2), _large_facades(study)
    walls = main[study.facades.tilt_deg[main] > 70]
    if len(walls) < 2:
        return None
    best, worst = walls[np.argmax(means[walls])], walls[np.argmin(means[walls])]
    return (
        "Of the large walls, ",
        tag("b", study.facade_names[best]),
        f" gets most sun: {amount(means[best])} {unit_over('kWh/m²', study.weather)}, "
        f"against {amount(means[worst])} on {study.facade_names[worst]}.",
    )


def _large_facades(study: Study) -> Ints:
    """Those in the facade table that are too large to be a detail."""
    main = study.main_facades(MOST_ROWS)
    area_m2 = study.facade_area_m2[main]
    return main.compress(area_m2 >= 0.1 * area_m2.max(initial=0))
