"""Charts as inline SVG. Each carries its values for the script that shows them under the pointer."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..arrays import Floats
from ..dates import MONTH_NAMES
from ..phrases import clock
from ..weather.series import Weather
from .colours import nice_ticks
from .markup import Html, join, path, png_address, svg, tag, tick_labels
from .raster import png
from .scale import LEVELS, Scale

FULL, HALF = 720, 350  # widths
GREY, COLD, HOT = "#6b7480", "#1f6fb2", "#c8452c"
SHORT_MONTHS = tuple(name[:3] for name in MONTH_NAMES)


@dataclass(frozen=True, eq=False)
class Series:
    name: str
    values: Floats  # NaN leaves a gap
    colour: str
    unit: str
    decimals: int = 0
    style: Literal["line", "dashed", "dotted", "bar", "hidden"] = "line"  # a hidden one shows under the pointer only


@dataclass(frozen=True, eq=False)
class Axis:
    """The horizontal axis."""

    at: Floats  # where each value stands
    labels: Sequence[str]  # of each value
    ticks: Sequence[tuple[float, str]]
    limits: tuple[float, float]
    title: str = ""

    @classmethod
    def of_categories(cls, labels: Sequence[str], ticks: Sequence[tuple[float, str]], title: str = "") -> "Axis":
        return cls(np.arange(float(len(labels))), labels, ticks, (-0.5, len(labels) - 0.5), title)

    @classmethod
    def of_months(cls, months: Sequence[int]) -> "Axis":
        """Months count from 0."""
        ticks = [(at, SHORT_MONTHS[month]) for at, month in enumerate(months)]
        return cls.of_categories([MONTH_NAMES[month] for month in months], ticks)


def chart(
    label: str,
    axis: Axis,
    series: Sequence[Series],
    size: tuple[int, int] = (FULL, 220),
    span: Sequence[float] = (0,),
    second: Series | None = None,
    bands: Sequence[tuple[float, float, str]] = (),
) -> Html:
    """Lines and bars on an axis that includes `span`, `second` on one of its own, and bands of (from, to, class)."""
    drawn = [each for each in series if each.style != "hidden"]
    values = np.concatenate([span, *(each.values for each in drawn)])
    ticks = nice_ticks(np.nanmin(values), np.nanmax(values), 5)
    labels = tick_labels(ticks)
    left, right = 14 + 6 * max(3, *map(len, labels)), size[0] - (30 if second else 16)
    top, bottom = 24, size[1] - (36 if axis.title else 22)

    def x_of(at: Any) -> Any:
        return np.interp(at, axis.limits, (left, right))

    def y_of(value: Any, marks: Floats = ticks) -> Any:
        return bottom + (top - bottom) * (value - marks[0]) / (marks[-1] - marks[0])

    parts = [
        tag(f"rect.{kind}", x=x_of(start), y=top, width=x_of(end) - x_of(start), height=bottom - top)
        for start, end, kind in bands
    ]
    for tick, text in zip(ticks, labels, strict=True):
        parts.append(tag("path.grid" if tick else "path.zero", d=f"M{left} {y_of(tick):.1f}H{right}"))
        parts.append(tag("text.end", text, x=left - 6, y=y_of(tick) + 3.5))
    parts += [tag("text.middle", text, x=x_of(at), y=bottom + 15) for at, text in axis.ticks]
    parts.append(tag("text.middle", axis.title, x=(left + right) / 2, y=bottom + 31))
    parts.append(tag("text.unit", drawn[0].unit, x=0, y=11))
    x = x_of(axis.at)
    if second:
        marks = _ticks_in_steps(second.values, len(ticks) - 1)
        labelled = zip(marks, tick_labels(marks), strict=True)
        parts += [tag("text", text, x=right + 6, y=y_of(mark, marks) + 3.5) for mark, text in labelled]
        parts += [tag("text.unit.end", second.unit, x=size[0], y=11), _line(second, x, y_of(second.values, marks))]
    bars = [each for each in drawn if each.style == "bar"]
    for place, each in enumerate(bars):
        width = min(34, 0.72 * (right - left) / len(x) / len(bars))
        starts = x + (place - len(bars) / 2) * width
        shapes = (
            f"M{start:.1f} {y_of(0):.1f}V{y:.1f}h{0.92 * width:.1f}V{y_of(0):.1f}Z"
            for start, y in zip(starts, y_of(np.nan_to_num(each.values)), strict=True)
        )
        parts.append(tag("path", d="".join(shapes), fill=each.colour))
    parts += [_line(each, x, y_of(each.values)) for each in drawn if each.style != "bar"]
    hover = {"kind": "columns", "at": np.round((x - left) / (right - left), 4).tolist(), "labels": list(axis.labels)}
    parts.append(_hover((left, top, right, bottom), hover, [*series, *([second] if second else [])]))
    return svg(*size, label, parts)


def rose(label: str, series: Sequence[Series], best_deg: float, top: float) -> Html:
    """Values at even steps of azimuth, north up, with a ray along the best."""
    centre, radius = np.array([HALF / 2, 160]), 134
    ticks = nice_ticks(0, top, 4)
    count = len(series[0].values)

    def point(azimuth_deg: Any, reach: Any) -> Any:
        azimuth = np.radians(azimuth_deg)
        return centre + np.stack([np.sin(azimuth) * reach, -np.cos(azimuth) * reach], axis=-1)

    parts = [tag("circle.grid", cx=centre[0], cy=centre[1], r=radius * tick / ticks[-1]) for tick in ticks[1:]]
    for step, name in enumerate(("N", "NE", "E", "SE", "S", "SW", "W", "NW")):
        x, y = point(45 * step, radius + 14)
        parts.append(tag("path.grid", d=path(point(45 * step, np.array([0, radius])))))
        parts.append(tag("text.middle" + ".unit" * (len(name) == 1), name, x=x, y=y + 4))
    azimuths = np.arange(count) * 360 / count
    for each in series:
        if each.style != "hidden":
            outline = path(point(azimuths, radius * each.values / ticks[-1])) + "Z"
            parts.append(tag("path.petal", d=outline, stroke=each.colour, fill=each.colour))
    x, y = point(best_deg, radius)
    parts += [tag("path.ray", d=path(np.array([centre, (x, y)]))), tag("circle.dot", cx=x, cy=y, r=4)]
    side = 22.5 if 90 < best_deg < 270 else 157.5
    for tick, text in zip(ticks[1:], tick_labels(ticks[1:]), strict=True):
        x, y = point(side, radius * tick / ticks[-1])
        parts.append(tag("text.middle.halo", text, x=x, y=y + 3))
    parts.append(tag("text.unit", series[0].unit, x=0, y=11))
    hover = {"kind": "rose", "labels": [f"Wall facing {azimuth:g}°" for azimuth in azimuths]}
    parts.append(_hover((*(centre - radius), *(centre + radius)), hover, series))
    return svg(HALF, 320, label, parts)


def carpet(weather: Weather, series: Series, solar_time: bool) -> Html:
    """A column for each day of the year that has weather and a row for each hour, midnight at the top."""
    dates, day = np.unique(weather.month * 100 + weather.day, return_inverse=True)
    slot = day * 24 + (weather.sun.solar_hour if solar_time else weather.hour).astype(int)
    count = np.bincount(slot, minlength=len(dates) * 24)
    means = np.bincount(slot, series.values, len(count)) / np.where(count > 0, count, np.nan)
    scale = Scale.of(f"{series.name}, {series.unit}", np.nan_to_num(means))
    levels = np.where(means > 0, scale.level(np.nan_to_num(means)), LEVELS).reshape(-1, 24).T
    # Enlarged here, because printers and PDF readers blur a picture that they must enlarge.
    picture = png(
        levels.repeat(8, axis=0).repeat(-(-1400 // len(dates)), axis=1), np.vstack([scale.palette, [[0.95] * 3]])
    )
    left, top, right, bottom = 38, 6, FULL - 16, 174
    box = {"x": left, "y": top, "width": right - left, "height": bottom - top}
    parts = [tag("image", href=png_address(picture), preserveAspectRatio="none", **box)]
    parts += [tag("text.end", clock(hour), x=left - 6, y=top + 7 * hour + 3.5) for hour in range(0, 25, 6)]
    labels, ticks = date_labels(dates)
    parts += [tag("text.middle", text, x=left + (right - left) * (at + 0.5) / len(dates), y=190) for at, text in ticks]
    hourly = Series(series.name, means, series.colour, series.unit, series.decimals)
    parts.append(_hover((left, top, right, bottom), {"kind": "carpet", "labels": labels}, [hourly]))
    return join(svg(FULL, 196, f"{series.name} by hour and day", parts), scale.legend())


def date_labels(dates: Any) -> tuple[list[str], list[tuple[float, str]]]:
    """Of dates written as month x 100 + day: a label for each, and ticks by month or, if they are few, by day."""
    labels = [f"{date % 100} {SHORT_MONTHS[date // 100 - 1]}" for date in dates]
    if len(dates) <= 100:
        return labels, [(at, labels[at]) for at in range(0, len(dates), -(-len(dates) // 8))]
    return labels, [(at, SHORT_MONTHS[date // 100 - 1]) for at, date in enumerate(dates) if date % 100 == 15]


def key(series: Sequence[Series]) -> Html:
    entries = (
        tag("span", tag(f"i.{each.style}", style=f"color:{each.colour}"), tag("bdi", each.name))
        for each in series
        if each.style != "hidden"
    )
    return tag("div.key", entries)


def _line(series: Series, x: Floats, y: Floats) -> Html:
    thin = ".thin" * (len(x) > 100)
    return tag(f"path.line.{series.style}{thin}", d=path(np.stack([x, y], axis=1)), stroke=series.colour)


def _ticks_in_steps(values: Floats, steps: int) -> Floats:
    """Round numbers for a second axis, on the grid lines of the first."""
    ticks = nice_ticks(float(np.nanmin(values)), float(np.nanmax(values)), max(steps, 2))
    step = (ticks[1] - ticks[0]) * (2 if len(ticks) > steps + 1 else 1)
    return np.asarray(ticks[0] + step * np.arange(steps + 1))


def _hover(box: Sequence[float], hover: dict[str, Any], series: Sequence[Series]) -> Html:
    """Values travel as whole numbers of their last decimal, which keeps a year of hours small."""
    hover["series"] = [
        {
            "name": each.name,
            "colour": each.colour,
            "unit": each.unit,
            "decimals": each.decimals,
            "values": [round(v) if v == v else None for v in (each.values * 10.0**each.decimals).tolist()],
        }
        for each in series
    ]
    left, top, right, bottom = box
    values = json.dumps(hover, separators=(",", ":"), ensure_ascii=False)
    return tag("rect.hover", x=left, y=top, width=right - left, height=bottom - top, data_values=values)
