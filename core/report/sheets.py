"""The CSV files. Those with users' text begin with a running number, which is all a byte-order mark then touches."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..arrays import Floats, Ints
from ..curves import Curves
from ..dates import MONTH_NAMES
from ..errors import InputError
from ..geometry.frames import azimuth_tilt_deg
from ..geometry.kinds import Kind
from ..orientation.advice import AZIMUTHS_DEG, Advice
from ..orientation.turn import Turn
from ..phrases import distinct
from ..pv.results import Design
from ..steps import Steps
from ..study import Study
from ..weather.series import Weather
from .writing import Column, csv_encoding, csv_fields, csv_text, replacing

MOST_HOURLY_FACES = 16_000  # a spreadsheet has 16,384 columns
_HOURLY_VALUES_A_STEP = 1_000_000


def faces_columns(study: Study) -> dict[str, Column]:
    model, faces = study.model, np.flatnonzero(study.model.face_analysed)
    facade = study.facades.face_facade[faces]
    envelope, labels = study.envelope, [kind.label for kind in Kind]
    kinds, buildings = [labels[kind] for kind in envelope.face_kind[faces].tolist()], (*envelope.building_names, "")
    azimuth, tilt = azimuth_tilt_deg(study.face_normal[faces], study.settings.north_deg)
    return {
        "row": _counted(len(faces)),
        "object": [model.object_names[owner] for owner in model.face_object[faces].tolist()],
        "face": (model.face_index[faces], 0),
        "area_m2": (study.face_area_m2[faces], 6),
        "azimuth_deg": _azimuth(azimuth),
        "tilt_deg": (tilt, 2),
        **{name: (study.face_mean(values)[faces], places) for name, values, places in _light(study)},
        "facade": [
            name or "Interior" * (label == "interior")
            for name, label in zip(_facade_names(study, facade), kinds, strict=True)
        ],
        "building": [buildings[each] for each in np.append(envelope.facade_building, -1)[facade].tolist()],
        "kind": kinds,
    }


def cells_columns(study: Study) -> dict[str, Column]:
    cells = study.cells
    return {
        **_axes(("x", "y", "z"), cells.points, 5),
        **_axes(("nx", "ny", "nz"), cells.normals, 5),
        "area_m2": (cells.area_m2, 6),
        **{name: (values, places) for name, values, places in _light(study)},
    }


def panels_columns(design: Design, study: Study | None) -> dict[str, Column]:
    panels = design.panels
    return {
        "row": _counted(len(panels)),
        **_axes(("x", "y", "z"), panels.centre, 4),
        "azimuth_deg": _azimuth(panels.azimuth_deg),
        "tilt_deg": (panels.tilt_deg, 2),
        "width_m": (panels.width_m, 4),
        "height_m": (panels.height_m, 4),
        "irradiation_kwh_m2": (panels.irradiation_kwh_m2, 2),
        "energy_kwh": (panels.energy_kwh, 3),
        **({"facade": _facade_names(study, panels.facade)} if study else {}),
        "module": panels.module_names,
        "power_w": (panels.power_w, 1),
        **_axes(("across_x", "across_y", "across_z"), panels.across, 5),
    }


def curves_columns(curves: Curves) -> dict[str, Column]:
    columns = _time_columns(curves.weather, curves.rows)
    columns["temperature_c"] = (curves.temperature_c, 1)
    names = distinct(curves.names)
    for name, values in zip(names, curves.w_m2, strict=True):
        columns[f"{name} w_m2"] = (values, 1)
    for curve in curves.measured:
        columns[f"{names[curve]} measured_w_m2"] = (curves.measured_w_m2[curve], 1)
        columns[f"{names[curve]} error_percent"] = (100 * curves.relative_error[curve], 2)
    return columns


def orientation_columns(advice: Advice) -> dict[str, Column]:
    """A row for each sky, kind of light and azimuth."""
    blocks = [
        (sky, light, monthly)
        for sky, walls in (("weather", advice.real), ("clear", advice.clear))
        for light, monthly in (("direct", walls.monthly_direct_kwh_m2), ("total", walls.monthly_total_kwh_m2))
    ]
    monthly = np.concatenate([block[2] for block in blocks])
    return {
        "sky": [block[0] for block in blocks for _ in AZIMUTHS_DEG],
        "light": [block[1] for block in blocks for _ in AZIMUTHS_DEG],
        "azimuth_deg": (np.tile(AZIMUTHS_DEG, len(blocks)), 0),
        **_axes([f"{name[:3].lower()}_kwh_m2" for name in MONTH_NAMES], monthly, 2),
        "irradiation_kwh_m2": (monthly.sum(axis=1), 2),
    }


def turn_columns(turn: Turn) -> dict[str, Column]:
    return {
        "clockwise_deg": (turn.angles_deg, 0),
        "winter_gain_kwh": (turn.winter_gain_kwh, 1),
        "summer_load_kwh": (turn.summer_load_kwh, 1),
        "pv_potential_kwh": (turn.pv_potential_kwh, 1),
        "clashes": (turn.clashes.astype(int), 0),
    }


def hourly_steps(path: str | Path, study: Study) -> Steps[None]:
    """Whole W/m2, with a row for each weather row and a column for each analysed face that daylight can reach."""
    model, facade = study.model, study.facades.face_facade
    faces = np.flatnonzero((facade >= 0) & (study.envelope.face_kind != Kind.INTERIOR))
    if len(faces) > MOST_HOURLY_FACES:
        raise InputError(
            f"Hourly values of {len(faces):,} faces do not fit a spreadsheet, which holds about "
            f"{MOST_HOURLY_FACES:,}. Analyse fewer faces, or export the facades' curves."
        )
    rows = np.arange(len(study.weather.times))
    values = np.empty((len(rows), len(faces)), np.uint16)
    chunk = max(1, _HOURLY_VALUES_A_STEP // len(rows))
    for start in range(0, len(faces), chunk):
        hourly = study.face_hourly_w_m2(faces[start : start + chunk])
        values[:, start : start + chunk] = np.rint(np.maximum(hourly, 0)).T
        yield 0.6 * start / len(faces)

    names = distinct(f"{model.object_names[model.face_object[face]]} face {model.face_index[face]}" for face in faces)
    times = _time_columns(study.weather, rows)
    stamps = zip(*(csv_fields(column, slice(None)) for column in times.values()), strict=True)
    digits = np.array([f",{value}" for value in range(int(values.max(initial=0)) + 1)], object)
    with replacing(path, csv_encoding(names)) as file:
        file.write(",".join(map(csv_text, [*times, *names])) + "\r\n")
        for row, stamp in enumerate(stamps):
            file.write(",".join(stamp) + "".join(digits[values[row]].tolist()) + "\r\n")
            if row % max(1, _HOURLY_VALUES_A_STEP // max(1, len(faces))) == 0:
                yield 0.6 + 0.4 * row / len(rows)


def _time_columns(weather: Weather, rows: Ints) -> dict[str, Column]:
    return {
        "row": _counted(len(rows)),
        "month": (weather.month[rows], 0),
        "day": (weather.day[rows], 0),
        "hour": (weather.hour[rows], 3),
        "solar_hour": (weather.sun.solar_hour[rows], 3),
    }


def _light(study: Study) -> list[tuple[str, Floats, int]]:
    result = study.result
    return [
        ("irradiation_kwh_m2", result.total_kwh_m2, 2),
        ("sun_kwh_m2", result.sun_kwh_m2, 2),
        ("sky_kwh_m2", result.sky_kwh_m2, 2),
        ("reflected_kwh_m2", result.reflected_kwh_m2, 2),
        ("sun_hours", result.sun_hours, 1),
        ("sky_view_factor", result.sky_view_factor, 3),
    ]


def _counted(count: int) -> Column:
    return np.arange(1, count + 1), 0


def _azimuth(azimuth_deg: Floats) -> Column:
    return np.round(azimuth_deg, 2) % 360, 2


def _axes(names: Iterable[str], table: Floats, decimals: int) -> dict[str, Column]:
    return {name: (table[:, axis], decimals) for axis, name in enumerate(names)}


def _facade_names(study: Study, facades: Ints) -> list[str]:
    return [study.facade_names[facade] if facade >= 0 else "" for facade in facades.tolist()]
