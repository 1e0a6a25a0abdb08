"""The second page: where the panels go and why, and the other designs that were kept."""

from collections.abc import Callable, Sequence

import numpy as np

from ...phrases import counted
from ...pv.money.account import life_of
from ...pv.results import Design
from ...pv.variants import Variant
from ...study import Study
from ..markup import Child, number, percent, table, tag
from ..sections.wording import facade_name
from .wording import about, name, sum_of, what_is_built, why_no_money, years

_MOST_ROWS, _ROWS_BESIDE_VARIANTS, _MOST_VARIANTS, _MOST_BARE = 9, 6, 4, 2


def listed_facades(design: Design, has_variants: bool) -> list[int]:
    """Those that get a row and a number. Facades clad only in fillers come last."""
    priced = design.money.by_facade if design.money else ()
    facades = list(dict.fromkeys([row.facade for row in design.by_facade] + [row.facade for row in priced]))
    most = _ROWS_BESIDE_VARIANTS if has_variants else _MOST_ROWS
    return facades if len(facades) <= most else facades[: most - 1]


def places(study: Study, design: Design, variants: Sequence[Variant], pictures: Child) -> Child:
    listed = listed_facades(design, bool(variants))
    return (
        tag("h2", "Where the panels go, and why"),
        tag("p", _why(study, design)),
        pictures,
        _table(study, design, listed) if design.panel_count else None,
        _variants(design, variants, study.weather.is_upper_bound) if variants else None,
    )


def _why(study: Study, design: Design) -> Child:
    settings = design.settings
    text = (
        "The sun was followed hour by hour, with the shade of the building itself and of all that is drawn around it. "
    )
    if design.threshold_kwh_m2 and study.weather.ghi_kwh_m2:
        share = percent(design.threshold_kwh_m2 / study.weather.ghi_kwh_m2)
        text += f"A place counts as sunny enough if it gets {share} of the sunlight on open ground. "
    aims = {
        "target": f"make {about(settings.target_kwh)} kWh",
        "demand": f"make {settings.target_percent:g} % of what the building uses",
        "budget": "stay within the budget",
        "moment": "match the building's load",
    }
    if aim := aims.get(settings.sizing):
        text += f"The best places were chosen to {aim}" + (
            ", but there are too few. " if design.shortfall_kwh else ". "
        )
    if design.fillers:
        text += "Shaded and odd-shaped pieces look the same, but have no solar cells. "
    main, means = study.main_facades(8), study.facade_mean(study.result.total_kwh_m2)
    bare = main[(means[main] < design.threshold_kwh_m2) & ~np.isin(main, [row.facade for row in design.by_facade])]
    names = [(", " * bool(at), name(study.facade_names[facade])) for at, facade in enumerate(bare[:_MOST_BARE])]
    return text, names and ("Too little sun: ", names, " and more" * (len(bare) > _MOST_BARE), ".")


def _table(study: Study, design: Design, listed: list[int]) -> Child:
    money = None if why_no_money(design, study.weather) else design.money
    yields, priced = (
        {row.facade: row for row in design.by_facade},
        {row.facade: row for row in money.by_facade} if money else {},
    )
    has_payback = bool(money and money.npv is not None)

    def row(label: Child, facades: list[int], payback: str) -> list[Child]:
        some = [yields[facade] for facade in facades if facade in yields]
        area = sum(each.area_m2 for each in some)
        light = sum(each.irradiation_kwh_m2 * each.area_m2 for each in some)
        return [
            label,
            number(sum(each.panel_count for each in some)),
            number(100 * light / area / (study.weather.ghi_kwh_m2 or 1)) if some else "",
            about(sum(each.energy_kwh for each in some)),
            *([about(sum(priced[facade].cost for facade in facades if facade in priced))] if priced else ()),
            *([payback] if has_payback else ()),
        ]

    rows = [
        row(
            (tag("span.pin", str(at)), name(facade_name(study, facade))),
            [facade],
            years(priced[facade].discounted_payback_years) if facade in priced else "",
        )
        for at, facade in enumerate(listed, 1)
    ]
    everywhere = list(yields | priced)
    if rest := [facade for facade in everywhere if facade not in listed]:
        paying = sum(priced[facade].discounted_payback_years is not None for facade in rest if facade in priced)
        rows.append(row(counted(len(rest), "other surface"), rest, f"{paying} of them"))
    total = row("Together", everywhere, years(money.discounted_payback_years) if money else "") if len(rows) > 1 else []
    head = ["Where", "Panels", "Sunlight|open ground = 100", f"Makes|kWh {study.weather.span_label}"]
    costs = tag("span", "Costs", tag("small", design.settings.currency))
    return tag(
        "div.facades" + ".priced" * bool(priced),
        table([*head, *[costs] * bool(priced), *["Pays back in"] * has_payback], rows, total),
    )


def _variants(design: Design, variants: Sequence[Variant], hides_money: bool) -> Child:
    kept = next((each for each in variants if _same(each.design, design)), None)
    proposed = kept or Variant("This proposal", design)
    shown = [proposed, *(each for each in variants if each is not kept)]
    left_out, shown = len(shown[_MOST_VARIANTS:]), shown[:_MOST_VARIANTS]

    def priced(show: Callable[[Design], str]) -> Callable[[Design], str]:
        return lambda each: show(each) if each.money and each.money.poor and not hides_money else ""

    makes = "Makes" + " a year" * all("a year" in each.design.weather_label for each in shown)
    facts: dict[str, Callable[[Design], str]] = {
        makes: lambda each: "up to " * ("upper bound" in each.weather_label) + f"{about(each.energy_kwh)} kWh",
        "Battery": lambda each: f"{each.settings.battery_kwh:g} kWh" * bool(each.settings.battery_kwh),
        "Costs": priced(lambda each: "" if each.cost is None else sum_of(each, each.cost)),
        "Saves a year": priced(lambda each: "" if each.savings is None else sum_of(each, each.savings)),
        "Pays back in": priced(lambda each: years(life.payback_years) if (life := life_of(each)) else ""),
    }
    facts = {label: show for label, show in facts.items() if any(show(each.design) for each in shown)}
    cards = (
        tag(
            "div" + ".proposed" * (each is proposed),
            tag("h4", name(each.name)),
            tag("p", what_is_built(each.design)),
            tag(
                "dl",
                (
                    tag("div", tag("dt", label), tag("dd", show(each.design) or "\N{EN DASH}"))
                    for label, show in facts.items()
                ),
            ),
        )
        for each in shown
    )
    caption = "The first is the one proposed."
    caption += " They were not all worked out with the same weather." * (
        len({each.design.weather_label for each in shown}) > 1
    )
    caption += f" The full report has {left_out} more." * bool(left_out)
    return tag("h3", "The options side by side", tag("span", caption)), tag("div.options", cards)


def _same(one: Design, other: Design) -> bool:
    return one.settings == other.settings and (one.energy_kwh, one.savings) == (other.energy_kwh, other.savings)
