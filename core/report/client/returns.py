"""The third page: what it costs and returns, and what was assumed."""

from ...pv.money.account import life_of
from ...pv.money.figures import Money, Year
from ...pv.money.life import Life
from ...pv.money.use import profile_of
from ...pv.results import Design
from ...weather.series import Weather
from ..markup import Child, percent, table, tag
from .bars import bars
from .wording import about, name, rate_of, sum_of, weight, why_no_money, years

_PROFILES = {"home": "a home", "office": "an office", "shop": "a shop"}


def returns(design: Design, weather: Weather) -> Child:
    reason = why_no_money(design, weather)
    money, life = (None, None) if reason else (design.money, life_of(design))
    return (
        tag("h2", "What it costs and returns"),
        reason and tag("p.warning", reason),
        tag("div.two", _outlay(design, money), _income(design, money)) if money else None,
        _balance(design, life) if life else None,
        _range(design, money),
        tag("ul", (tag("li", text) for text in _remarks(design, money) if text)),
        tag("h3", "What was assumed"),
        tag(
            "dl.assumed",
            (tag("div", tag("dt", label), tag("dd", text)) for label, text in _assumed(design, weather, money)),
        ),
    )


def _account(design: Design, heading: str, items: dict[str, float], total: str) -> Child:
    rows = [[label, sum_of(design, value)] for label, value in items.items() if value]
    return table([heading, ""], rows, [total, sum_of(design, sum(items.values()))])


def _outlay(design: Design, money: Money) -> Child:
    items = {
        "Solar cladding, fitted" if design.fillers is not None else "Panels, fitted": money.panels_cost,
        "Ordinary cladding not needed": -money.cladding_credit,
        "Battery": money.battery_cost,
    }
    total = "Extra cost" if money.cladding_credit else "Cost"
    return None if design.cost is None else _account(design, "At the start", items, total)


def _income(design: Design, money: Money) -> Child:
    if design.savings is None:
        return None
    sold = money.exported_kwh * design.settings.export_price_per_kwh
    items = {
        "Electricity not bought": design.savings - sold,
        "Surplus sold to the grid" if sold >= 0 else "Charge for the surplus": sold,
        "Upkeep": -money.upkeep,
    }
    return _account(design, "In the first year", items, "Left over")


def _balance(design: Design, life: Life) -> Child:
    balance, last = life.balance, design.settings.years
    step = 5 * -(-last // 30) if last >= 10 else 1
    under = [str(year) * (year % step == 0) for year in range(last + 1)]
    label = "The balance, year by year"
    outcome = f"{'ahead' if life.npv >= 0 else 'behind'} by about {sum_of(design, abs(life.npv))}"
    caption = (
        f"Grey is still to be earned back, and orange is gain. After {years(last)} you are {outcome}, in today's "
        f"money, compared with a bank account at {design.settings.discount_percent:g} % interest."
    )
    over = [about(balance[0]), *[""] * (last - 1), about(balance[-1])]
    return tag("div.balance", tag("h3", label), bars(label, balance, under, over), tag("p.caption", caption))


def _range(design: Design, shown: Money | None) -> Child:
    money = design.money
    if not (money and money.poor and money.good):
        return None
    cases = money.poor, Year(design.energy_kwh, design.savings, money.npv, money.discounted_payback_years), money.good
    currency, life = f", {design.settings.currency}".rstrip(", "), years(design.settings.years)
    rows = [["Electricity a year, kWh", *(about(case.energy_kwh) for case in cases)]]
    if shown and design.savings is not None:
        rows.append([f"Savings a year{currency}", *(about(case.savings or 0) for case in cases)])
    if shown and money.npv is not None:
        rows.append([f"Balance after {life}{currency}", *(about(case.npv or 0) for case in cases)])
        rows.append(["Pays back in", *(years(case.discounted_payback_years) for case in cases)])
    return table(["If every year were", "Poor", "Usual", "Good"], rows)


def _remarks(design: Design, shown: Money | None) -> list[str]:
    remarks, settings = [], design.settings
    if design.self_consumption is not None and design.self_sufficiency is not None:
        remarks.append(
            f"Sunshine and need do not always come together. The building uses {percent(design.self_consumption)} of "
            f"what is made, which meets {percent(design.self_sufficiency)} of its needs."
        )
    if shown and shown.lcoe_per_kwh is not None and shown.lcoe_per_kwh > 0:
        own = rate_of(design, float(f"{shown.lcoe_per_kwh:.2g}"))
        bought = f", against {rate_of(design, settings.price_per_kwh)} from the grid" * bool(settings.price_per_kwh)
        remarks.append(f"Over the system's life, one kWh costs about {own} to make{bought}.")
    if design.co2_kg and design.money:
        carbon = design.money.carbon_payback_years
        repaid = "is never made up for" if carbon is None else f"is made up for in {years(max(carbon, 0.1))}"
        remarks.append(
            f"It avoids about {weight(design.co2_kg)} of CO₂ a year. The CO₂ from making the panels {repaid}."
        )
    return remarks


def _assumed(design: Design, weather: Weather, money: Money | None) -> list[tuple[str, Child]]:
    settings, demand = design.settings, design.demand
    facts: list[tuple[str, Child]] = [("Weather", _weather(weather))]

    def add(label: str, field: str, text: str, always: bool = False) -> None:
        if always or getattr(settings, field):
            facts.append((label, (text, (settings.is_example(field) and (" ", tag("em", "example"))) or None)))

    def price(label: str, field: str, per: str, always: bool = False) -> None:
        add(label, field, f"{rate_of(design, getattr(settings, field))} per {per}", always)

    if demand:
        profile = profile_of(demand, settings)
        guessed = " (estimated)" * (demand.design_load_kw is not None)
        hours = (
            f", at the hours of {_PROFILES[profile]}" if profile else ", as metered" * (demand.hourly_kwh is not None)
        )
        facts.append(("Building's use", f"{about(demand.yearly_kwh)} kWh a year{guessed}{hours}"))
    elif money and settings.price_per_kwh:
        add("Used in the building", "own_use_percent", f"{settings.own_use_percent:g} % of what is made", always=True)
    if settings.battery_kwh:
        facts.append(("Battery", f"{settings.battery_kwh:g} kWh, gives back {settings.battery_efficiency_percent:g} %"))
    if money:
        price("Installed cost", "cost_per_kwp", "kW of panels")
        price("Installed cost", "cost_per_m2", "m²")
        price("Ordinary cladding", "replaced_cost_per_m2", "m²")
        if money.battery_cost:
            price("Battery's cost", "battery_cost_per_kwh", f"kWh, every {years(settings.battery_years)}")
        price("Electricity bought", "price_per_kwh", "kWh")
        price("Surplus sold", "export_price_per_kwh", "kWh", always=settings.has_prices)
    if money and settings.has_cost:
        add("Life", "years", years(settings.years))
        add("Interest", "discount_percent", f"{settings.discount_percent:g} % above inflation", always=True)
        add("Upkeep", "upkeep_percent", f"{settings.upkeep_percent:g} % of the cost a year", always=True)
        add("Ageing", "ageing_percent", f"{settings.ageing_percent:g} % less each year", always=True)
    if design.co2_kg:
        add("CO₂ from the grid", "co2_kg_per_kwh", f"{settings.co2_kg_per_kwh:g} kg per kWh")
        add("CO₂ in the panels", "panel_co2_kg_per_m2", f"{settings.panel_co2_kg_per_m2:g} kg per m²", always=True)
    return facts


def _weather(weather: Weather) -> Child:
    if weather.kind == "file":
        return "Records: ", name(weather.source), f" ({weather.caveat})" * bool(weather.caveat)
    return "The region's typical climate" if weather.kind == "climate" else "Estimated from monthly figures"
