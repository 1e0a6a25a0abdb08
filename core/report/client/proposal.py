"""The first page: what is proposed, what it gives, costs and saves, and how sure that is."""

from ...dates import MONTH_NAMES
from ...pv.money.account import example_names, spread
from ...pv.money.figures import Money
from ...pv.results import Design
from ...study import Study
from ...weather.series import Weather
from ..markup import Child, Html, percent, tag
from .bars import bars
from .wording import about, sum_of, what_is_built, why_no_money, years

_WALL_DEG = 70


def proposal(study: Study, design: Design, picture: Child) -> Child:
    weather, money = study.weather, design.money
    if not design.panel_count:
        lead = "No solar panels are proposed: no wall or roof has enough room and sun for what was asked."
        return tag("p.lead", lead), picture
    shown = None if why_no_money(design, weather) else money
    gaps = (
        f"{percent(weather.missing_share)} of the sunlight is missing from the weather records, so the figures are low."
    )
    doubts = (
        _how_sure(design, weather, shown),
        gaps * (weather.missing_share >= 0.02),
        why_no_money(design, weather),
        _prices(design) if shown else "",
    )
    return (
        tag("p.lead", _lead(study, design), _verdict(design, shown) if shown else None),
        picture,
        tag("div.tiles", _tiles(design, weather, shown)),
        tag(
            "div.two",
            tag("div", tag("h3", "How sure is this?"), (tag("p", text) for text in doubts if text)),
            _months(design, weather),
        ),
    )


def _lead(study: Study, design: Design) -> Child:
    facade = design.panels.facade
    on_wall = study.facades.tilt_deg[facade[facade >= 0]] > _WALL_DEG
    parts = [part for part, has in (("roof", (~on_wall).any()), ("walls", on_wall.any())) if has]
    where = f" on the {' and '.join(parts)}" * bool(parts)
    battery = ", with a battery" * bool(design.settings.battery_kwh)
    return "We propose ", tag("b", what_is_built(design)), f"{where}{battery}. ", _gives(design, study.weather)


def _gives(design: Design, weather: Weather) -> Child:
    """A yield as large as the demand does not end the bills, so what is met counts wherever that is known."""
    much, met, share = "at most" if weather.is_upper_bound else "about", design.self_sufficiency, design.coverage
    if met is not None and met >= 0.01:
        surplus = ", with a surplus for the grid" * ((design.self_consumption or 1) < 0.9)
        return f"This would supply {much} ", tag("b", f"{percent(met)} of the building's electricity"), f"{surplus}."
    made = f"This would make {much} ", tag("b", f"{about(design.energy_kwh)} kWh of electricity {weather.span_label}")
    if share is None or share < 0.01:
        return made, "."
    return (
        made,
        f", which is {f'{about(share)} times' if share >= 1.95 else f'{percent(share)} of'} what the building uses.",
    )


def _verdict(design: Design, money: Money) -> Child:
    if money.npv is None:
        return None
    if money.never_pays_back:
        return " At these prices it ", tag("b", "never pays back"), f" in its life of {years(design.settings.years)}."
    if not money.discounted_payback_years:
        return " It costs ", tag("b", "no more than the ordinary cladding"), " that it replaces."
    return " It would pay for itself in ", tag("b", _some(money.discounted_payback_years)), "."


def _some(count: float) -> str:
    return "about " * (count >= 1) + years(count)


def _tiles(design: Design, weather: Weather, money: Money | None) -> list[Html]:
    def tile(key: str, heading: str, figure: str, remark: str) -> Html:
        return tag("div", tag("h4", heading), tag("b", figure, data_key=key), tag("span", remark))

    currency, makes = design.settings.currency, "Makes at most" if weather.is_upper_bound else "Makes"
    tiles = [tile("energy_kwh", makes, about(design.energy_kwh), f"kWh of electricity {weather.span_label}")]
    if money and design.cost is not None:
        more = ("more" if design.cost >= 0 else "less") + " than ordinary cladding"
        remark = f"{currency} {more if money.cladding_credit else 'to buy and fit'}"
        tiles.append(tile("cost", "Costs", about(abs(design.cost)), remark))
    if money and design.savings is not None:
        heading = "Saves" if design.savings >= 0 else "Adds to the bills"
        tiles.append(tile("savings", heading, about(abs(design.savings)), f"{currency} a year, before upkeep"))
    if money and money.npv is not None:
        after = "Pays back" + " in" * bool(money.discounted_payback_years)
        payback = years(money.discounted_payback_years)
        tiles.append(tile("discounted_payback_years", after, payback, "with ageing, upkeep and interest"))
    if len(tiles) < 4:
        tiles.append(tile("clad_area_m2", "Covers", about(design.clad_area_m2), "m² of the building"))
    return tiles


def _how_sure(design: Design, weather: Weather, shown: Money | None) -> str:
    money, doubt = design.money, spread(weather)
    if weather.is_upper_bound:
        return "These are the highest figures possible. Clouds will lower them, in a dull climate by half."
    if not (doubt and money and money.poor and money.good):
        return f"These figures cover only what arrives {weather.span_label}. Other seasons will differ."
    text = f"It is an early estimate. A poor or a good year may make {percent(doubt)} less or more"
    poor, good = money.poor, money.good
    if not shown or poor.savings is None or good.savings is None:
        return f"{text}, from {about(poor.energy_kwh)} to {about(good.energy_kwh)} kWh."
    low, high = sorted((poor.savings, good.savings))
    text += f", and save {about(low)} to {sum_of(design, high)}." if low > 0 and about(low) != about(high) else "."
    known = sorted(count for each in (poor, good) if (count := each.discounted_payback_years) is not None)
    if not any(known):
        return text
    if len(known) == 1:
        return f"{text} At best it pays back in {years(known[0])}, and at worst never."
    soon, late = map(years, known)
    return f"{text} Payback may take from {soon.removesuffix(' years')} to {late}." if soon != late else text


def _prices(design: Design) -> Child:
    settings, parts = design.settings, list[Child]()
    if example_names(design):
        parts.append(tag("b", "The money rests on example prices, not on quotes. "))
    elif settings.has_cost and settings.has_prices:
        parts.append("Prices are taken to stay as they are today. ")
    if not settings.has_cost:
        parts.append("The cost is not known yet. ")
    if not settings.has_prices:
        parts.append("Savings are not known yet, as no price of electricity was entered. ")
    elif design.demand is None and settings.price_per_kwh:
        share = "all" if settings.own_use_percent == 100 else percent(settings.own_use_percent / 100)
        parts.append(f"The building's own use is not known: it is taken to use {share} of what is made. ")
    elif design.demand and design.self_consumed_kwh is None:
        parts.append("Savings count summer's surplus against winter's use, which few suppliers allow. ")
    if settings.battery_kwh and settings.has_cost and not settings.battery_cost_per_kwh:
        parts.append("The battery's cost is not included. ")
    if design.fillers and settings.has_cost and not settings.cost_per_m2:
        parts.append("The cost of the pieces without solar cells is not included.")
    return parts


def _months(design: Design, weather: Weather) -> Child:
    if not weather.is_full_year:
        return None
    made, used = design.monthly_kwh, design.monthly_demand_kwh
    label = "Electricity made in each month"
    caption = f"From {about(made.min())} kWh in {MONTH_NAMES[made.argmin()]} to {about(made.max())} in "
    caption += f"{MONTH_NAMES[made.argmax()]}." + " Grey is what the building uses." * (used is not None)
    chart = bars(label, made, [month[0] for month in MONTH_NAMES], [""] * 12, used)
    return tag("div", tag("h3", label), chart, tag("p.caption", caption))
