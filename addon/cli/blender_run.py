"""demo, analyse and design: the same stages as the sidebar's buttons, without a window."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ...core.curves import read_measured
from ...core.errors import InputError
from ...core.orientation import turn_steps
from ...core.pv.design import design_steps
from ...core.pv.variants import Variant
from ...core.report.contents import Contents
from ...core.report.files import elevations_dxf_steps, outputs_steps, panels_ifc_steps
from ...core.report.sheets import hourly_steps
from ...core.settings import AnalysisSettings
from ...core.study import Study, analyse_steps
from .. import demo, registration
from ..reading.model_files import Opened, open_model
from ..reading.scene import read_model_steps
from ..reading.source import source_of
from ..showing import preview
from ..showing.viewpoint import best_viewpoint
from ..storage import stored
from ..storage.records import Logo
from ..workflow import results
from .console import Console
from .opening_view import set_opening_view
from .options import UNITS_M, given
from .request import Request, flats_of
from .sample import sample_request
from .site import site_notes, site_of, weather_at


def run_in_blender(request: Request, folder: Path, console: Console) -> Contents:
    registration.register()
    console.progress("Opening the model", 0.03)
    if request.options.command == "demo":
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        request, opened = sample_request(request), Opened(demo.build(_scene()), None, [])
    else:
        opened = _open(request.options)
    options, place = request.options, opened.location
    site = request.site
    if not site and place and place.latitude is not None and place.longitude is not None:
        site = site_of(options, place.latitude, place.longitude)
    weather = request.weather or weather_at(options, site)
    request = request if request.weather else request.with_weather(weather)
    settings, notes = request.analysis, opened.notes + site_notes(options, weather, site)
    if place and "north_deg" not in given(options, AnalysisSettings):
        settings = settings.model_copy(update={"north_deg": place.north_deg})

    model = console.finish("Reading the model", read_model_steps(bpy.context, opened.objects), 0.08, 0.12)
    study = console.finish("Tracing sunlight", analyse_steps(model, weather, settings), 0.12, 0.45)
    contents = Contents(
        weather,
        options.title or options.model.stem.replace("_", " "),
        study,
        period=request.period,
        solar_time=bool(options.solar_time),
        measured=read_measured(options.measured, study) if options.measured else (),
        facades=[_facade(study, name) for name in options.facade or ()],
        notes=notes,
        practice=(options.practice or "").strip(),
        logo=request.logo,
    )
    contents = _with_design(contents, study, request, console)
    contents = replace(contents, advice=request.advice(weather) if weather.is_full_year else None)
    if options.turn:
        turn = console.finish("Turning the model", turn_steps(study, request.orientation), 0.6, 0.7)
        contents = replace(contents, turn=turn)
    _write(contents, study, opened.objects, options, folder, console)
    return contents


def _scene() -> Any:
    return bpy.context.scene


def _open(options: Namespace) -> Opened:
    opened = open_model(options.model, options.up, UNITS_M.get(options.unit), options.context or ())
    by_name = {each.name: each for each in opened.objects}
    for name in options.object or ():
        if name not in by_name:
            known = ", ".join(list(by_name)[:8])
            raise InputError(f'{options.model.name} has no visible object "{name}". Use a name such as: {known}.')
    return replace(opened, objects=[by_name[name] for name in dict.fromkeys(options.object or by_name)])


def _facade(study: Study, name: str) -> int:
    names = {each.casefold(): facade for each, facade in reversed(study.facade_spellings)}
    if name.casefold() not in names:
        known = ", ".join(study.facade_names[facade] for facade in study.main_facades(8))
        raise InputError(f'There is no facade called "{name}". Use a name such as: {known}.')
    return names[name.casefold()]


def _with_design(contents: Contents, study: Study, request: Request, console: Console) -> Contents:
    if not request.designs:
        return contents
    if kept_free := [_facade(study, name) for name in request.options.no_panels or ()]:
        barred = study.model.face_no_panels | np.isin(study.face_lead, kept_free)
        study = replace(study, model=replace(study.model, face_no_panels=barred))
        names = ", ".join(study.facade_names[facade] for facade in kept_free)
        contents = replace(contents, notes=[*contents.notes, f"Kept free of panels: {names}."])
    shares = np.linspace(0.45, 0.6, len(request.designs) + 1)
    designs = [
        console.finish("Placing panels", design_steps(study, settings, request.demand), start, end)
        for settings, start, end in zip(request.designs, shares[:-1], shares[1:], strict=True)
    ]
    variants = [Variant(design.settings.module.name, design) for design in designs] if len(designs) > 1 else []
    return replace(contents, design=designs[0], variants=variants)


def _write(
    contents: Contents, study: Study, objects: list[Object], options: Namespace, folder: Path, console: Console
) -> None:
    design, view = contents.design, best_viewpoint(study)
    if options.hourly:
        console.finish("Writing hourly values", hourly_steps(folder / "hourly.csv", study), 0.7, 0.72)
    if design and options.ifc:
        writing = panels_ifc_steps(folder / "panels.ifc", design, study, contents.title, source_of(_scene()))
        console.finish("Writing panels.ifc", writing, 0.72, 0.72)
    if design and options.dxf:
        writing = elevations_dxf_steps(folder / "elevations.dxf", design, study, contents.title)
        console.finish("Drawing the elevations", writing, 0.72, 0.72)
    if not options.no_preview:
        console.progress("Rendering the picture", 0.72)
        preview.render(study, folder / "preview.png", design, contents.title, view=view)
        contents = replace(contents, views=[("The model", (folder / "preview.png").read_bytes())])
    console.finish("Writing the report", outputs_steps(folder, contents), 0.9, 0.96)
    console.progress("Saving result.blend", 0.96)
    demand = design.demand if design else None
    results.keep(
        _scene(),
        study,
        design,
        objects,
        demand,
        flats=flats_of(options),
        variants=contents.variants,
        turn=contents.turn,
    )
    if options.title:
        _scene().sunclad.title = options.title
    if contents.practice:
        _scene().sunclad.practice = contents.practice
    if contents.logo:
        stored.LOGO.set(_scene(), Logo.of(options.logo.name, contents.logo))
    set_opening_view(_scene(), study, view)
    try:
        if bpy.data.filepath:
            bpy.ops.file.make_paths_absolute()  # the file moves once it is saved
        bpy.ops.wm.save_as_mainfile(filepath=str(folder / "result.blend"), compress=True, relative_remap=False)
    except RuntimeError as error:
        raise InputError(
            f"Blender could not save result.blend: {str(error).strip()}. Give --out another folder."
        ) from None
