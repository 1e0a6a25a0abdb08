"""The section on which way to face: open walls in this climate, and the model turned among its neighbours."""

import numpy as np

from ...arrays import Floats
from ...dates import MONTH_NAMES
from ...orientation import Advice, OrientationSettings, Turn, useful_sun_kwh_m2
from ...orientation.advice import AZIMUTHS_DEG, FORMS, Option, Walls
from ...orientation.turn import PV_EFFICIENCY
from ...weather.series import Weather
from ..charts import COLD, GREY, HOT, Axis, Series, chart, key, rose
from ..colours import SERIES, hex_colour
from ..contents import Contents
from ..markup import Child, Html, amount, figure, number, percent, table, tag
from ..scale import LEVELS, Scale
from ..views import HeatView, Setting
from .answer import turn_finding
from .pictures import heat_maps
from .wording import facings, sentence, unit_over

_RANKS_SHOWN = 3


def which_way(contents: Contents, settings: OrientationSettings, useful_sun: Child) -> Child:
    advice, weather = contents.advice, contents.weather
    intro = (
        f"Sun is welcome {'on days' if settings.temperature == 'daily' else 'in hours'} colder than "
        f"{settings.threshold_c:g} °C, and a load on the building from "
        "there up. The best orientation takes most in cold times and least in hot times: the difference is its useful "
        f"sun. This section counts {'direct sun only' if settings.direct_only else 'all sunlight, direct or not'}."
    )
    return (
        tag("p", intro),
        _rose_and_ranking(advice, weather) if advice else None,
        _turn(contents.turn, weather) if contents.turn else None,
        useful_sun,
        _by_month(advice, weather) if advice else None,
    )


def useful_sun_maps(setting: Setting, views: list[HeatView], settings: OrientationSettings) -> Html:
    values = useful_sun_kwh_m2(setting.study, settings)
    scale = Scale.of(f"Useful sun, {unit_over('kWh/m²', setting.study.weather)}", values, diverging=True)
    caption = (
        "Blue surfaces get more sun in cold times than in hot ones: good places for glazing. "
        "Red ones get more in hot times: they gain from shading."
    )
    return figure("Useful sun on the building", heat_maps(setting, views, values, scale), caption=caption)


def _rose_and_ranking(advice: Advice, weather: Weather) -> Html:
    walls = advice.real
    series = [
        Series("In cold times", walls.cold_kwh_m2, COLD, "kWh/m²"),
        Series("In hot times", walls.hot_kwh_m2, HOT, "kWh/m²"),
        Series("Useful sun", walls.cold_kwh_m2 - walls.hot_kwh_m2, GREY, "kWh/m²", style="hidden"),
    ]
    top = float(max(walls.cold_kwh_m2.max(), walls.hot_kwh_m2.max()))
    plot = rose("Sunlight on an open wall by the way it faces", series, advice.best_azimuth_deg["one"], top)

    def row(label: str, option: Option, style: str) -> list[Child]:
        azimuths = " / ".join(f"{azimuth:g}°" for azimuth in option.azimuths_deg[:2])
        azimuths += " …" * (len(option.azimuths_deg) > 2)
        shown = (
            azimuths,
            percent(option.cold_share),
            percent(option.hot_share),
            number(option.useful_kwh_m2, signed=True),
        )
        return [tag("b", label), *(tag(style, text) for text in shown)]

    rows = [
        row("" if rank else sentence(form), option, "span" if rank else "b")
        for form, facades in FORMS.items()
        for rank, option in enumerate(walls.ranking(facades)[:_RANKS_SHOWN])
    ]
    ranking = table(["Main|facades", "Azimuth", "Cold|share", "Hot|share", "Useful|kWh/m²"], rows, words=2)
    one, two, four = map(facings, advice.best.values())
    caption = (
        f"The rose shows {unit_over('kWh/m²', weather)} on an unshaded wall; the ray marks the best. One main facade "
        f"does best facing {one}; two facing {two}; four facing {four}. Where useful sun is close, so is the choice."
    )
    if weather.kind != "clear_sky":
        clear = [f"{advice.clear.ranking(facades)[0].azimuths_deg[0]:g}°" for facades in FORMS.values()]
        caption += " Under a clear sky the best azimuths would be {}, {} and {}.".format(*clear)
    both = tag("div.pair", tag("div", plot, key(series)), tag("div", ranking))
    return figure("Walls on open ground", both, caption=caption)


def _turn(turn: Turn, weather: Weather) -> Html:
    signed_deg = (turn.angles_deg + 179) % 360 - 179
    order = np.argsort(signed_deg)
    order, angles = np.append(order[-1], order), np.append(-180, signed_deg[order])
    quantities = (
        ("Winter gain", turn.winter_gain_kwh, COLD),
        ("Summer load", turn.summer_load_kwh, HOT),
        ("PV potential", turn.pv_potential_kwh, SERIES[2]),
    )
    changes = [
        Series(name, 100 * (kwh[order] / kwh[0] - 1) if kwh[0] else np.zeros(len(order)), colour, "% change", 1)
        for name, kwh, colour in quantities
    ]
    totals = [Series(name, kwh[order], colour, "kWh", style="hidden") for name, kwh, colour in quantities]
    labels = [
        (f"{abs(angle):g}° {'clockwise' if angle > 0 else 'anticlockwise'}" if angle else "As modelled")
        + ": runs into a neighbour" * bool(clash)
        for angle, clash in zip(angles, turn.clashes[order], strict=True)
    ]
    ticks = [(angle, f"{abs(angle)}°") for angle in range(-180, 181, 45)]
    axis = Axis(angles, labels, ticks, (-180, 180), "← anticlockwise \u2003 turn, seen from above \u2003 clockwise →")
    bands = [(angle - 7.5, angle + 7.5, "clash") for angle in angles[turn.clashes[order]]]
    bands += [(angle - 7.5, angle + 7.5, "best") for angle in angles[order == turn.best_step]]
    plot = chart("Change of sunlight with the turn", axis, [*changes, *totals], span=(-1, 1), bands=bands)
    steps = {"As modelled": 0} | ({sentence(turn.best_label): turn.best_step} if turn.best_step else {})
    rows = [[name, *(amount(kwh[step]) for _, kwh, _ in quantities)] for name, step in steps.items()]
    head = ["Position", *(f"{name}|kWh {weather.span_label}" for name, _, _ in quantities)]
    caption = (
        "The neighbours stay in place. Winter gain and summer load are the sunlight on the outside surfaces in cold "
        f"and hot times. PV potential covers the sunnier half of the surfaces free for panels, at "
        f"{percent(PV_EFFICIENCY)} efficiency. The orange band marks the best angle"
        + ("; at grey ones the building runs into a neighbour." if turn.clashes.any() else ".")
        + f" Weather: {weather.caveat}." * bool(weather.caveat)
    )
    return figure(
        "Turning the building", tag("p", turn_finding(turn)), plot, key(changes), table(head, rows), caption=caption
    )


def _by_month(advice: Advice, weather: Weather) -> Html:
    def monthly(walls: Walls) -> Floats:
        return walls.monthly_direct_kwh_m2 if advice.settings.direct_only else walls.monthly_total_kwh_m2

    skies = {"In this weather": monthly(advice.real)} if weather.kind != "clear_sky" else {}
    skies["Under a clear sky"] = monthly(advice.clear)
    scale = Scale.of("", np.concatenate(list(skies.values())))
    tints: Floats = (
        1.0 - 0.6 * (1 - scale.palette[::-1][: LEVELS // 2].repeat(2, axis=0)) * np.linspace(0, 1, LEVELS)[:, None]
    )

    def cell(value: float) -> Html:
        return tag("span", number(value), style=f"background:{hex_colour(tints[scale.level(np.asarray(value))])}")

    tables = (
        tag(
            "div.heat",
            tag("h4", name),
            table(
                ["", *(month[0] for month in MONTH_NAMES), "Sum"],
                (
                    [f"{azimuth:g}°", *map(cell, values), number(values.sum())]
                    for azimuth, values in zip(AZIMUTHS_DEG, by_azimuth, strict=True)
                ),
            ),
        )
        for name, by_azimuth in skies.items()
    )
    caption = "kWh/m² in each month on an unshaded wall, by its azimuth: 0° faces north, 90° east and 180° south."
    return figure("Open walls, month by month", tag("div.pair", tables), caption=caption)
