"""Writing the output files."""

import json
from dataclasses import replace
from pathlib import Path

from ..curves import Curves, period_rows, whole_curves_steps
from ..export.dxf import dxf_steps
from ..export.ifc import ifc_steps
from ..export.source import Source
from ..orientation import OrientationSettings, advise
from ..period import Period
from ..pv.results import Design
from ..settings import AnalysisSettings
from ..steps import Steps, finish, stage
from ..study import Study
from . import sheets
from .client.page import client_page_steps
from .contents import Contents
from .page import page_steps
from .schedule import schedule_columns
from .summary import summary
from .writing import csv_steps, replacing


def write_outputs(folder: str | Path, contents: Contents) -> list[Path]:
    """Write whichever files apply, and name them."""
    return finish(outputs_steps(folder, contents))


def outputs_steps(folder: str | Path, contents: Contents) -> Steps[list[Path]]:
    folder, contents = Path(folder), _completed(contents)
    study, tables = contents.study, {}
    yield from stage(report_steps(folder / "report.html", contents), 0, 0.55)
    pages = ["report.html"]
    if study and contents.design:
        yield from stage(client_steps(folder / "client.html", contents, study, contents.design), 0.55, 0.7)
        pages.append("client.html")
    if study:
        tracing = whole_curves_steps(study, contents.curve_facades, contents.solar_time, contents.measured)
        curves = (yield from stage(tracing, 0.7, 0.7)).during(contents.period or Period())
        tables["faces.csv"] = sheets.faces_columns(study)
        tables["cells.csv"] = sheets.cells_columns(study)
        tables["curves.csv"] = sheets.curves_columns(curves)
    if contents.design:
        tables["panels.csv"] = sheets.panels_columns(contents.design, study)
    if contents.design and contents.design.fillers is not None:
        tables["schedule.csv"] = schedule_columns(contents.design, study)
    if contents.advice:
        tables["orientation.csv"] = sheets.orientation_columns(contents.advice)
    if contents.turn:
        tables["turn.csv"] = sheets.turn_columns(contents.turn)
    for done, (name, columns) in enumerate(tables.items()):
        start, end = (0.7 + 0.3 * count / len(tables) for count in (done, done + 1))
        yield from stage(csv_steps(folder / name, columns), start, end)
    with replacing(folder / "summary.json") as file:
        file.write(json.dumps(summary(contents), indent=2) + "\n")
    return [folder / name for name in (*pages, "summary.json", *tables)]


def report_steps(path: str | Path, contents: Contents) -> Steps[None]:
    page = yield from page_steps(_completed(contents))
    with replacing(path) as file:
        file.write(page)


def client_steps(path: str | Path, contents: Contents, study: Study, design: Design) -> Steps[None]:
    return _text_steps(path, client_page_steps(contents, study, design))


def panels_steps(path: str | Path, design: Design, study: Study | None = None) -> Steps[None]:
    return csv_steps(path, sheets.panels_columns(design, study))


def schedule_steps(path: str | Path, design: Design, study: Study) -> Steps[None]:
    return csv_steps(path, schedule_columns(design, study))


def panels_ifc_steps(path: str | Path, design: Design, study: Study, title: str, source: Source) -> Steps[None]:
    return _text_steps(path, ifc_steps(design, study, title, source))


def elevations_dxf_steps(path: str | Path, design: Design, study: Study, title: str) -> Steps[None]:
    return _text_steps(path, dxf_steps(design, study, title))


def _text_steps(path: str | Path, making: Steps[str]) -> Steps[None]:
    text = yield from making
    with replacing(path) as file:
        file.write(text)


def curves_steps(path: str | Path, curves: Curves) -> Steps[None]:
    return csv_steps(path, sheets.curves_columns(curves))


def _completed(contents: Contents) -> Contents:
    """With orientation advice, and refused before anything is drawn if the weather misses the period."""
    if contents.period:
        period_rows(contents.weather, contents.period)
    if contents.advice or not contents.weather.is_full_year:
        return contents
    settings = contents.turn.settings if contents.turn else OrientationSettings()
    analysis = contents.study.settings if contents.study else AnalysisSettings()
    return replace(contents, advice=advise(contents.weather, settings, analysis.albedo, analysis.sky))
