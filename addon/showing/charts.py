"""The charts that the viewport can show, as numbers."""

from dataclasses import dataclass, replace

import numpy as np
from bpy.types import Scene

from ...core.arrays import Floats
from ...core.curves import Curves, Measured, facade_curves, period_rows, read_measured
from ...core.errors import InputError
from ...core.orientation import Turn
from ...core.period import Period
from ...core.report.colours import SERIES
from ...core.study import Study
from .. import inputs
from ..caches import remembered
from ..reading.scene import metres_per_unit
from ..storage import stored
from ..storage.records import MeasuredFile
from . import display, facade_list

_AIR_COLOUR = "#777777"


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    colour: str
    values: Floats  # NaN where unknown
    dotted: bool = False


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x: Floats  # rising
    x_ticks: range
    x_format: str
    lines: tuple[Line, ...]
    air_c: Line | None = None  # on a scale of its own
    marker: float | None = None  # the x whose values stand in the key


def chart(scene: Scene) -> Chart | None:
    """The one that the settings ask for, if there is anything to draw."""
    study, show, turn = stored.study(scene), inputs.of(scene).show, stored.turn(scene)
    if study is None or show.chart == "none":
        return None
    if show.chart == "turn":
        return _turn_chart(turn) if turn else None
    try:
        if show.chart == "face":
            face = picked_face(scene)
            drawn = None if face is None else _face_curves(study, face, inputs.period(show), show.solar_time)
        else:
            drawn = curves(scene)
        if drawn is None:
            return None
        marker = (
            display.hours(study.weather, show)[display.hour_row(study.weather, show)] if show.span == "hour" else None
        )
    except InputError:
        return None
    return replace(_day_chart(drawn), marker=marker)


def picked_face(scene: Scene) -> int | None:
    study, face = stored.study(scene), inputs.of(scene).show.face
    return face if study and 0 <= face < len(study.face_area_m2) else None


def picked_outline(scene: Scene) -> Floats:
    """(edges, 2, 3) in scene units, while that face's chart is shown."""
    face = picked_face(scene)
    if face is None or inputs.of(scene).show.chart != "face":
        return np.zeros((0, 2, 3))
    return _outline(stored.ANALYSIS.need(scene).study, face) / metres_per_unit(scene)


def curves(scene: Scene) -> Curves:
    """Of the ticked and the measured facades, through the period shown."""
    study, show, readings = stored.ANALYSIS.need(scene).study, inputs.of(scene).show, measured(scene)
    facades = tuple(facade_list.charted(scene))
    if not facades and not readings:
        raise InputError("No facade is ticked. Tick one under Facades and Charts.")
    return _facade_curves(facade_list.named(scene, study), facades, inputs.period(show), show.solar_time, readings)


def measured(scene: Scene) -> tuple[Measured, ...]:
    loaded, study = stored.MEASURED.get(scene), stored.study(scene)
    found = _measured(loaded, facade_list.named(scene, study)) if loaded and study else ()
    if isinstance(found, InputError):
        raise InputError(f"{found} Or remove the measurements under Facades and Charts.")
    return found


_facade_curves = remembered(facade_curves)


@remembered
def _measured(loaded: MeasuredFile, study: Study) -> tuple[Measured, ...] | InputError:
    """A refusal is remembered too, or each redraw would read the table again."""
    try:
        return loaded.file.read(lambda path: read_measured(path, study, loaded.facade_name))
    except InputError as error:
        return error


@remembered
def _outline(study: Study, face: int) -> Floats:
    triangles = study.model.triangles[study.model.triangle_face == face]
    sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    edges, uses = np.unique(sides, axis=0, return_counts=True)
    return np.asarray(study.model.vertices[edges[uses == 1]])


@remembered
def _face_curves(study: Study, face: int, period: Period, solar_time: bool) -> Curves:
    rows = period_rows(study.weather, period)
    w_m2 = study.face_hourly_w_m2(np.array([face]))[:, rows]
    return Curves(study.weather, period, solar_time, rows, ("Picked face",), w_m2, np.full(w_m2.shape, np.nan))


@remembered
def _day_chart(drawn: Curves) -> Chart:
    hours, modelled = drawn.mean_day(drawn.w_m2)
    readings = drawn.mean_day(drawn.measured_w_m2)[1]
    colours = [SERIES[number % len(SERIES)] for number in range(len(modelled))]
    lines = [Line(*each) for each in zip(drawn.names, colours, modelled, strict=True)]
    lines += [Line(f"{drawn.names[at]}, measured", colours[at], readings[at], True) for at in drawn.measured]
    weather, period = drawn.weather, drawn.period
    air = Line("Air, °C", _AIR_COLOUR, drawn.mean_day(drawn.temperature_c[None])[1][0], True)
    days = (
        period.label
        if period.start == period.end
        else f"mean day of {'the year' if period == Period() else period.label}"
    )
    title = (
        f"W/m², {days}, {'solar' if drawn.solar_time else 'clock'} time{f' ({weather.caveat})' * bool(weather.caveat)}"
    )
    return Chart(title, hours, range(0, 25, 3), "{}:00", tuple(lines), air if weather.has_temperature else None)


def _turn_chart(turn: Turn) -> Chart:
    totals = {
        "Winter gain": turn.winter_gain_kwh,
        "Summer load": turn.summer_load_kwh,
        "PV potential": turn.pv_potential_kwh,
    }
    colours = (SERIES[1], SERIES[0], SERIES[2])
    lines = tuple(
        Line(name, colour, np.append(kwh - kwh[0], 0))
        for (name, kwh), colour in zip(totals.items(), colours, strict=True)
    )
    title = f"Change in kWh as the building turns clockwise. Best: {turn.best_label}"
    return Chart(title, np.append(turn.angles_deg, 360), range(0, 361, 45), "{}°", lines, marker=turn.best_deg)
