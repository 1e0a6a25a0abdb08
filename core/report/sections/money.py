"""The section on money, and the assumptions behind it."""

import numpy as np

from ...phrases import counted
from ...pv.money.account import life_of, spread
from ...pv.money.battery import battery_power_kw
from ...pv.money.figures import Money, Year
from ...pv.money.use import profile_of
from ...pv.money.words import payback, payback_of
from ...pv.results import Design
from ..charts import Axis, Series, chart
from ..colours import SERIES
from ..contents import Contents
from ..markup import Child, amount, figure, number, percent, table, tag
from .wording import facade_name, totals_note

_MOST_ROWS = 14


def has_figures(design: Design) -> bool:
    return any(each is not None for each in (design.cost, design.savings, design.self_consumed_kwh, design.co2_kg))


def money_section(contents: Contents, design: Design, money: Money) -> Child:
    caveat = "The weather has no clouds, so real savings are lower and real payback takes longer."
    return (
        tag("p.warning", caveat) if contents.weather.is_upper_bound else None,
        _figures(contents, design, money),
        _balance(design),
        _range(contents, design, money),
        _by_facade(contents, design, money) if money.by_facade else None,
    )


def _figures(contents: Contents, design: Design, money: Money) -> Child:
    currency, life = design.settings.currency, counted(design.settings.years, "year")
    has_parts = money.cladding_credit or money.battery_cost
    shares = (design.self_consumption, design.self_sufficiency)
    used, met = (None if share is None else 100 * share for share in shares)
    figures = (
        ("Panels, installed", money.panels_cost if has_parts else None, 0, currency),
        ("Cladding replaced", -money.cladding_credit or None, 0, currency),
        ("Battery", money.battery_cost or None, 0, currency),
        ("Cost", design.cost, 0, currency),
        ("Self-consumption: the share of the yield that is used on site", used, 0, "%"),
        ("Self-sufficiency: the share of the demand that this meets", met, 0, "%"),
        ("Lost in the battery", money.battery_loss_kwh or None, 0, "kWh"),
        ("Exported", None if design.savings is None and used is None else money.exported_kwh, 0, "kWh"),
        ("Savings", design.savings, 0, currency),
        ("Upkeep a year", money.upkeep or None, 0, currency),
        ("Simple payback: cost over the first year's savings", design.payback_years, 1, "years"),
        (f"Net present value over {life}", money.npv, 0, currency),
        ("Levelised cost of a kWh", money.lcoe_per_kwh, 3, currency),
        ("Carbon payback of the panels", money.carbon_payback_years, 1, "years"),
    )
    rows = [[label, f"{number(value, places)} {unit}"] for label, value, places, unit in figures if value is not None]
    if years := payback_of(design):
        rows.append(["Payback with ageing, upkeep and discounting", years])
    return figure("", table(["Figure", "Value"], rows), caption=totals_note(contents.weather))


def _balance(design: Design) -> Child:
    if not (life := life_of(design)):
        return None
    years, heading = np.arange(design.settings.years + 1), "Discounted balance by year"
    ticks = [(float(year), str(year)) for year in years[:: -(-len(years) // 26)]]
    axis = Axis.of_categories([f"Year {year}" for year in years], ticks)
    series = Series("Balance", life.balance, SERIES[0], design.settings.currency, style="bar")
    return figure(heading, chart(heading, axis, [series]), caption="It ends at the net present value.")


def _range(contents: Contents, design: Design, money: Money) -> Child:
    if not (money.poor and money.good and money.npv is not None):
        return None
    expected = Year(design.energy_kwh, design.savings, money.npv, money.discounted_payback_years)
    rows = [
        [
            name,
            *(number(value or 0) for value in (year.energy_kwh, year.savings, year.npv)),
            payback(year.discounted_payback_years),
        ]
        for name, year in (("Poor", money.poor), ("As expected", expected), ("Good", money.good))
    ]
    caption = (
        f"The yield is {percent(spread(contents.weather) or 0)} lower or higher, for the weather data, the change "
        "from year to year and the yield model together. Prices stay as entered."
    )
    head = ["If every year were", "Energy|kWh", "Savings", "Net present value", "Discounted payback"]
    return figure("Poor and good years", table(head, rows), caption=caption)


def _by_facade(contents: Contents, design: Design, money: Money) -> Child:
    parts, has_returns = money.by_facade, money.npv is not None
    groups = [(facade_name(contents.study, part.facade), [part]) for part in parts[:_MOST_ROWS]]
    if rest := parts[_MOST_ROWS:]:
        groups.append((counted(len(rest), "other facade"), list(rest)))
    columns = {"Cost": "cost", "Savings": "savings", "Net present value": "npv"}
    columns = {label: name for label, name in columns.items() if getattr(parts[0], name) is not None}
    rows = [
        [
            label,
            *(number(sum(getattr(part, name) for part in some)) for name in columns.values()),
            *[payback(some[0].discounted_payback_years) * (len(some) == 1)] * has_returns,
        ]
        for label, some in groups
    ]
    caption = "A facade earns what its energy is worth in the hours in which it comes."
    caption += " Each bears the battery's cost by its share of the energy." * bool(money.battery_cost)
    head = ["Facade", *columns, *["Discounted payback"] * has_returns]
    return figure("Money by facade", table(head, rows), caption=caption)


def money_facts(design: Design) -> dict[str, str]:
    settings, demand = design.settings, design.demand

    def marked(field: str, text: str, applies: object = True) -> str:
        return (text.format(getattr(settings, field)) + " (example)" * settings.is_example(field)) * bool(applies)

    def price(field: str, per: str, unknown: str = "") -> str:
        value = getattr(settings, field)
        text = f"{value:,.10g} {settings.currency} per {per}".replace("  ", " ")
        return text + " (example)" * settings.is_example(field) if value else unknown

    battery = (
        f"{settings.battery_kwh:g} kWh usable, {battery_power_kw(settings):g} kW, "
        f"{settings.battery_efficiency_percent:g} % round trip"
    )
    has_battery, has_cost = bool(settings.battery_kwh), settings.has_cost
    return {
        "Demand": f"{amount(demand.yearly_kwh)} kWh a year, from {demand.source}" if demand else "Not given",
        "Load profile": profile_of(demand, settings).capitalize(),
        "Used on site": marked("own_use_percent", "{:g} % of the yield", not demand and settings.price_per_kwh),
        "Battery": battery * has_battery,
        "Battery's cost": price("battery_cost_per_kwh", "kWh", "Not given") * has_battery,
        "Battery's life": marked("battery_years", "{} years", has_battery),
        "Installed cost": price("cost_per_kwp", "kWp", "Not given" * (not has_cost)),
        "Cost by area": price("cost_per_m2", "m²"),
        "Cladding replaced": price("replaced_cost_per_m2", "m²"),
        "Electricity price": price("price_per_kwh", "kWh", "Not given"),
        "Export price": price("export_price_per_kwh", "kWh", "Not given"),
        "Life": marked("years", "{} years", has_cost),
        "Discount rate": marked("discount_percent", "{:g} % above inflation", has_cost),
        "Upkeep": marked("upkeep_percent", "{:g} % of the cost a year", has_cost),
        "Ageing": marked("ageing_percent", "{:g} % a year", has_cost or settings.co2_kg_per_kwh),
        "CO₂ in grid electricity": marked("co2_kg_per_kwh", "{:g} kg per kWh", settings.co2_kg_per_kwh),
        "CO₂ in the panels": marked("panel_co2_kg_per_m2", "{:g} kg per m²", settings.co2_kg_per_kwh),
    }
