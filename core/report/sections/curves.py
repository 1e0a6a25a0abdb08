"""The section on how sunlight comes and goes: through a day, a month and the year."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Ints
from ...curves import FAINTEST_W_M2, Curves, relative_error
from ...period import Period
from ...phrases import clock
from ..charts import FULL, GREY, HALF, Axis, Series, carpet, chart, date_labels, key
from ..colours import SERIES
from ..contents import Contents
from ..markup import Child, Html, figure, number, percent, table, tag
from .wording import sentence


def through_time(contents: Contents, whole: Curves) -> Child:
    """`whole` covers all of the weather."""
    weather, period = contents.weather, contents.period
    hours = "true solar time" if contents.solar_time else "standard time, without daylight saving"
    intro = "Each curve is the mean over one facade, shade included. "
    parts: list[Child] = [
        tag("p", intro, tag("span.screen", "Point at a chart to read its values. "), f"Hours are in {hours}.")
    ]
    if period:
        chosen = whole.during(period)
        heading = period.label if period.start == period.end else f"{period.label}: the mean day"
        parts.append(figure(heading, _day(chosen, FULL, 0), _key(chosen)))
        days = whole.during(Period.month(period.start[0])) if period.start == period.end else chosen
        parts.append(_daily(days))
    else:
        chosen, sunny_days = whole, [whole.during(day) for day in _sunny_days(whole)]
        top = max(float(day.w_m2.max()) for day in sunny_days)
        width = HALF if len(sunny_days) == 2 else FULL
        charts = (tag("div", tag("h4", day.period.label), _day(day, width, top)) for day in sunny_days)
        heading = "A sunny day in winter and in summer" if len(sunny_days) == 2 else "The sunniest day"
        parts.append(figure(heading, tag("div.pair", charts), _key(whole)))
    parts.append(_monthly(whole) if weather.days > 100 else None if period else _daily(whole))
    if len(chosen.measured):
        parts.append(_agreement(contents, chosen))
    if not (contents.design and contents.design.panel_count):
        largest = Series(whole.names[0], whole.w_m2[0], SERIES[0], "W/m²")
        caption = "Each column is a day."
        parts.append(figure("Every hour of every day", carpet(weather, largest, contents.solar_time), caption=caption))
    return parts


def _sunny_days(whole: Curves) -> list[Period]:
    """The day with most direct sun in each solstice's month, winter first; or in all of a shorter weather."""
    weather = whole.weather
    months = (12, 6) if weather.site.latitude >= 0 else (6, 12)
    beams = [weather.dni * (weather.month == month) + 1e-6 * (weather.month == month) for month in months]
    if not all(beam.any() for beam in beams):
        beams = [weather.dni + 1e-6]
    dates = [divmod(int(np.bincount(weather.month * 100 + weather.day, beam).argmax()), 100) for beam in beams]
    return [Period(start=date, end=date) for date in dates]


def _facade_series(curves: Curves, values: Floats, unit: str, decimals: int = 0) -> list[Series]:
    return [Series(name, values[at], SERIES[at % len(SERIES)], unit, decimals) for at, name in enumerate(curves.names)]


def _air(curves: Curves, values: Floats) -> Series | None:
    return Series("Air temperature", values, GREY, "°C", 1, "dashed") if curves.weather.has_temperature else None


def _key(curves: Curves, readings: bool = True) -> Html:
    series = _facade_series(curves, curves.w_m2, "")
    air = _air(curves, curves.temperature_c)
    measured = Series("Measured", curves.hour, GREY, "", style="dotted") if readings and len(curves.measured) else None
    return key([*series, *filter(None, (measured, air))])


def _day(curves: Curves, width: int, top: float) -> Html:
    hours, means = curves.mean_day(np.vstack([curves.w_m2, curves.temperature_c]))
    series = _facade_series(curves, means, "W/m²")
    for at in curves.measured:
        readings = curves.measured_w_m2[at]
        measured, model = curves.mean_day(np.stack([readings, curves.w_m2[at] + 0 * readings]))[1]
        name, error = curves.names[at], 100 * relative_error(model, measured)
        series.append(replace(series[at], name=f"{name}, measured", values=measured, style="dotted"))
        series.append(replace(series[at], name=f"{name}, error", values=error, unit="%", decimals=1, style="hidden"))
    ticks = [(hour, clock(hour)) for hour in range(0, 25, 3 if width == FULL else 6)]
    axis = Axis(hours, [clock(hour) for hour in hours], ticks, (0, 24))
    label = f"Irradiance through the day: {curves.period.label}"
    return chart(label, axis, series, (width, 230), (0, top), _air(curves, means[-1]))


def _daily(curves: Curves) -> Html:
    dates = (curves.weather.month * 100 + curves.weather.day)[curves.rows]
    days, first, day = np.unique(dates, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return _totals(curves, np.argsort(order)[day], Axis.of_categories(*date_labels(days[order])), "day", 2)


def _monthly(curves: Curves) -> Html:
    months, month = np.unique(curves.weather.month[curves.rows] - 1, return_inverse=True)
    return _totals(curves, month, Axis.of_months(months.tolist()), "month", 1)


def _totals(curves: Curves, group: Ints, axis: Axis, each: str, decimals: int) -> Html:
    weather = curves.weather
    totals = np.array([np.bincount(group, values) for values in curves.w_m2]) * weather.step_hours / 1000
    air = _air(curves, np.bincount(group, curves.temperature_c) / np.bincount(group))
    heading = sentence(f"{each} by {each}") + f": {curves.period.label}" * (curves.period != Period())
    caption = f"Sunlight in each {each}" + f" ({weather.caveat})" * bool(weather.caveat)
    caption += ", and its mean air temperature." if air else "."
    plot = chart(heading, axis, _facade_series(curves, totals, "kWh/m²", decimals), second=air)
    return figure(heading, plot, _key(curves, readings=False), caption=caption)


def _agreement(contents: Contents, curves: Curves) -> Html:
    rows, errors = [], []
    for at in curves.measured:
        fit = curves.agreement(at)
        noon = "" if fit.noon is None else percent(fit.noon, 1, signed=True)
        rows.append([curves.names[at], number(fit.rows), percent(fit.bias, 1, signed=True), noon, percent(fit.rmse, 1)])
        known = 0 * curves.relative_error[at]
        hours, means = curves.mean_day(np.stack([curves.w_m2[at], curves.measured_w_m2[at]]) + known)
        errors.append(Series(curves.names[at], 100 * relative_error(*means), SERIES[at % len(SERIES)], "%", 1))
    axis = Axis(hours, [clock(hour) for hour in hours], [(hour, clock(hour)) for hour in range(0, 25, 3)], (0, 24))
    head = ["Facade", "Readings", "Error of the sum", "Error around noon", "Scatter (RMSE)"]
    caption = (
        f"Error is (calculated - measured) / measured, over readings of {FAINTEST_W_M2} W/m² or more. The chart shows "
        f"it by time of day. Readings: {'; '.join(series.source for series in contents.measured)}."
    )
    plot = chart("Relative error by time of day", axis, errors, (FULL, 180), (-1, 1))
    return figure("Against measurements", plot, key(errors), table(head, rows), caption=caption)
