"""The section on the sunlight that the building receives."""

import numpy as np

from ...arrays import Ints
from ...phrases import counted
from ...study import Study
from ..colours import hex_colour
from ..markup import Child, Html, figure, number, table, tag
from ..scale import Scale
from ..views import HeatView, Setting
from .pictures import heat_maps
from .wording import totals_note, unit_over

MOST_ROWS = 14


def sunlight_scale(study: Study) -> Scale:
    return Scale.of(f"Sunlight, {unit_over('kWh/m²', study.weather)}", study.result.total_kwh_m2)


def sunlight(setting: Setting, views: list[HeatView]) -> Child:
    study = setting.study
    scale, main = sunlight_scale(study), study.main_facades(MOST_ROWS)
    intro = (
        "The colours show the energy that reaches each square metre: direct sun, light from the sky, and light "
        "reflected by the ground and by other surfaces. The building shades itself, as does anything around it."
    )
    caption = (
        "Numbers refer to the table below."
        + " Neighbours in the way are left out or drawn behind the building." * bool(len(setting.neighbours))
    )
    maps = heat_maps(setting, views, study.result.total_kwh_m2, scale, main.tolist())
    return tag("p", intro), figure("", maps, caption=caption), _facade_table(study, main, scale)


def _facade_table(study: Study, main: Ints, scale: Scale) -> Html:
    facades, result = study.facades, study.result
    light, direct, hours = map(study.facade_mean, (result.total_kwh_m2, result.sun_kwh_m2, result.sun_hours))

    places = 0 if scale.ticks[-1] > 100 else 1

    def figures(some: Ints) -> list[Child]:
        area = study.facade_area_m2[some]
        mean, sun, sunlit = (values[some] @ area / area.sum() for values in (light, direct, hours))
        colour = hex_colour(scale.palette[scale.level(mean)])
        meter = tag("span.meter", tag("i", style=f"width:{100 * mean / scale.ticks[-1]:.0f}%;background:{colour}"))
        return [number(area.sum(), 1), number(sunlit), number(sun, places), (tag("b", number(mean, places)), meter)]

    rows: list[list[Child]] = []
    for place, facade in enumerate(main, 1):
        azimuth = "" if facades.tilt_deg[facade] < 0.5 else f"{round(facades.azimuth_deg[facade]) % 360}°"
        name = tag("span.number", str(place)), study.facade_names[facade]
        rows.append([name, azimuth, f"{facades.tilt_deg[facade]:.0f}°", *figures(np.array([facade]))])
    rest = np.setdiff1d(np.flatnonzero(facades.outside & (study.facade_area_m2 > 0)), main)
    if len(rest):
        rows.append([(tag("span.number"), counted(len(rest), "other surface")), "", "", *figures(rest)])
    every = np.union1d(rest, main)
    total = ["All together", "", "", *figures(every)] if len(every) > 1 else []
    sunlight_head = tag("span", "All sunlight", tag("span.meter"), tag("small", "kWh/m²", tag("span.meter")))
    head = ["Facade", "Azimuth", "Tilt", "Area|m²", "Sun in view|hours", "Direct sun|kWh/m²", sunlight_head]
    caption = (
        f"Means over each facade. {totals_note(study.weather)} Azimuth runs clockwise from true north, so "
        "180° faces south. A flat roof has a tilt of 0° and a wall 90°. Hours in view of the sun count cloudy ones too."
    )
    return figure("Facade by facade", table(head, rows, total), caption=caption)
