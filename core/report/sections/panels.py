"""The sections on a PV design and its variants."""

from collections.abc import Sequence

import numpy as np

from ...phrases import counted
from ...pv.money.use import profile_of
from ...pv.results import Design, FacadeYield, Moment
from ...pv.variants import Variant, comparison_table
from ...study import Study
from ..charts import Axis, Series, carpet, chart, key
from ..colours import SERIES
from ..contents import Contents
from ..markup import Child, Html, amount, figure, number, percent, table, tag
from .cladding import cladding_intro, piece_schedule
from .wording import facade_name, totals_note, unit_over

MOST_ROWS = 10
_VARIANTS_ACROSS = 4


def panels(contents: Contents, design: Design, elevations: Child) -> Child:
    weather, study = contents.weather, contents.study
    moment = _moment(design.moment, study) if design.moment else None
    schedule = piece_schedule(design) if design.fillers is not None and design.clad_area_m2 else None
    if not design.panel_count:
        return [tag("p", note) for note in design.notes], moment, schedule
    modules = ", or ".join(
        f"a {module.name} module of {module.length_m:.2f} by {module.width_m:.2f} m, rated at {module.power_w:g} W"
        for module in design.panels.modules
    )
    intro = cladding_intro(design) if schedule else f"Each panel is {modules}."
    intro += " Energy is what the inverter delivers, after shade, heat and every other loss."
    power = Series("Power from the panels", design.hourly_kwh / weather.step_hours, SERIES[0], "kW", _decimals(design))
    hours = "true solar time" if contents.solar_time else "standard time"
    every_hour = figure(
        "Every hour of every day",
        carpet(weather, power, contents.solar_time),
        caption=f"Each column is a day, with its hours in {hours}.",
    )
    return (
        tag("p", intro),
        _monthly(contents, design),
        _by_facade(contents, design),
        every_hour,
        elevations,
        schedule,
        _losses(contents, design),
        moment,
    )


def variants(named: Sequence[Variant]) -> Child:
    groups = [comparison_table(named[at : at + _VARIANTS_ACROSS]) for at in range(0, len(named), _VARIANTS_ACROSS)]
    return [figure("", table([tag("span", name) for name in rows[0]], rows[1:])) for rows in groups]


def _decimals(design: Design) -> int:
    return 2 if design.capacity_kwp < 10 else 1 if design.capacity_kwp < 300 else 0


def _monthly(contents: Contents, design: Design) -> Html:
    weather = contents.weather
    months = (np.unique(weather.month) - 1).tolist()
    series = [Series("From the panels", design.monthly_kwh[months], SERIES[0], "kWh", style="bar")]
    caption = f"The panels give {amount(design.energy_kwh)} {unit_over('kWh', weather)}."
    if design.monthly_demand_kwh is not None and design.demand:
        series.append(Series("Demand", design.monthly_demand_kwh[months], "#b4bcc7", "kWh", style="bar"))
        caption += f" The building uses {amount(design.monthly_demand_kwh.sum())} kWh"
        if design.demand.hourly_kwh is None and design.demand.monthly_kwh is None:
            is_shaped = profile_of(design.demand, design.settings)
            caption += ", here spread by the load profile" if is_shaped else ", here spread evenly over the days"
        caption += "."
        if weather.is_full_year:
            covered = int((design.monthly_kwh >= design.monthly_demand_kwh).sum())
            months_met = {0: "no month", 12: "every month"}.get(covered, counted(covered, "month"))
            caption += f" The yield reaches the demand in {months_met}."
    heading = "Yield against demand, by month" if len(series) > 1 else "Yield by month"
    return figure(heading, chart(heading, Axis.of_months(months), series), key(series), caption=caption)


def _by_facade(contents: Contents, design: Design) -> Html:
    def row(name: str, some: Sequence[FacadeYield]) -> list[str]:
        count = sum(each.panel_count for each in some)
        area, capacity = sum(each.area_m2 for each in some), sum(each.capacity_kwp for each in some)
        light = sum(each.irradiation_kwh_m2 * each.area_m2 for each in some) / area
        energy = sum(each.energy_kwh for each in some)
        return [
            name,
            *map(number, (count, area)),
            number(capacity, 1),
            *map(number, (light, energy / capacity, energy)),
        ]

    listed = design.by_facade[: MOST_ROWS + (len(design.by_facade) == MOST_ROWS + 1)]
    rows = [row(facade_name(contents.study, each.facade), [each]) for each in listed]
    if rest := design.by_facade[len(listed) :]:
        rows.append(row(counted(len(rest), "other facade"), rest))
    head = ["Facade", "Panels", "Area|m²", "Power|kWp", "Sunlight|kWh/m²", "Yield|kWh/kWp", "Energy|kWh"]
    total = row("All together", design.by_facade) if len(rows) > 1 else []
    caption = totals_note(contents.weather)
    return figure("Panels by facade", table(head, rows, total), caption=caption)


def _losses(contents: Contents, design: Design) -> Html:
    rows, left = [["Rated power in unshaded sunlight", "", "", number(design.nominal_kwh)]], design.nominal_kwh
    for loss in design.losses:
        left -= loss.kwh
        change = percent(-loss.percent / 100, 1, signed=True), number(-loss.kwh, signed=True)
        rows.append([loss.name, *change, number(left)])
    lost = design.energy_kwh - design.nominal_kwh
    total = ["Delivered", percent(lost / (design.nominal_kwh or 1), 1), number(lost), number(design.energy_kwh)]
    head = ["Step", "Change", "Change|kWh", "What is left|kWh"]
    caption = f"Each percentage is of what the steps above it left. {totals_note(contents.weather)}"
    return figure("From sunlight to electricity", table(head, rows, total), caption=caption)


def _moment(moment: Moment, study: Study | None) -> Html:
    rows = [
        [facade_name(study, facade), *map(number, figures), number(area, 1)]
        for facade, area, *figures in zip(
            moment.facade, moment.area_m2, moment.irradiance_w_m2, moment.load_w, moment.panel_count, strict=True
        )
    ]
    head = ["Facade", "Sunlight|W/m²", "On all of it|W", "Panels", "Their area|m²"]
    total = ["All together", "", number(moment.load_w.sum()), number(moment.panel_count.sum())]
    caption = (
        f"By the Lattakia sizing method, a load of {moment.demand_kw:.1f} kW needs "
        f"{counted(moment.panels_needed, 'panel')}, shared equally among the facades that receive 1,000 W or more. "
        f"Those placed give {moment.delivered_kw:.1f} kW at that moment."
    )
    caption += f" The table lists the first {2 * MOST_ROWS} of {len(rows):,} facades." * (len(rows) > 2 * MOST_ROWS)
    working = table(head, rows[: 2 * MOST_ROWS], [*total, number(moment.area_m2.sum(), 1)])
    return figure(f"Sized for {moment.label}", working, caption=caption)
