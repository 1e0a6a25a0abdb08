"""What leaving out hidden triangles changes outdoors, on the reference BIM models. See docs/validation.md."""

import os

import bpy
import numpy as np
import sunclad
from run import WEATHER, Absent, error_text, find
from sunclad.addon.reading.model_files import open_model
from sunclad.addon.reading.scene import read_model_steps
from sunclad.core import read_weather, simulate
from sunclad.core.envelope.survey import survey_steps
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish

SENSORS = 400


def compare(model):
    survey = finish(survey_steps(model, AnalysisSettings()))
    cells, shows = survey.cells, survey.envelope.triangle_shows
    area = cells.area_m2 * survey.facades.outside[cells.facade]
    some = np.random.default_rng(0).choice(len(cells), SENSORS, replace=False, p=area / area.sum())
    triangles, level = model.vertices[model.triangles], survey.envelope.terrain.level_m
    skin, whole = (
        simulate(cells.points[some], cells.normals[some], each, read_weather(WEATHER), ground_z=level).total_kwh_m2
        for each in (triangles[shows], triangles)
    )
    return f"{shows.sum():,} of {len(shows):,} triangles: {error_text(skin, whole)}"


if __name__ == "__main__":
    sunclad.register()
    for name in ("office_a.ifc", "carwash_tekla.ifc"):
        try:
            objects = open_model(find(f"models/{name}")).objects
            print(name, compare(finish(read_model_steps(bpy.context, objects))), flush=True)
        except Absent as reason:
            print(name, "skipped:", reason, flush=True)
    os._exit(0)  # some versions of bpy hang as Python ends
