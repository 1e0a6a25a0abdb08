"""Studies and designs for the PV tests."""

import dataclasses
import functools

import numpy as np
from shapes import model_of
from sunclad.core.period import Period
from sunclad.core.pv.design import design_steps
from sunclad.core.pv.modules import find_module
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.series import Site

CNCB = find_module("CNCB 250W")
LATTAKIA = Site(latitude=35.52, longitude=35.79, utc_offset_hours=2)


@functools.cache
def clear_year(site=LATTAKIA):
    return clear_sky(site, "lattakia")


def part_of(weather, start, end):
    rows = Period(start=start, end=end).rows(weather)
    columns = {name: getattr(weather, name) for name in (field.name for field in dataclasses.fields(weather))}
    return dataclasses.replace(weather, **{k: v[rows] for k, v in columns.items() if isinstance(v, np.ndarray)})


def study_of(polygons, weather=None, context=(), no_panels=(), objects=None, **settings):
    """By default on one clear spring day with no reflections, which is quick."""
    weather = weather or part_of(clear_year(), (3, 21), (3, 21))
    model = model_of(polygons, context, no_panels, objects)
    return finish(
        analyse_steps(model, weather, AnalysisSettings(**{"grid_m": 0.5, "albedo": 0, "reflectance": 0, **settings}))
    )


def design_of(study, demand=None, **settings):
    """By default with no minimum irradiation."""
    return finish(design_steps(study, DesignSettings(**{"min_irradiation_kwh_m2": 0, **settings}), demand))


def corners_of(panels):
    """(panels, 4, 3) around the glass."""
    across, up = panels.across * panels.width_m[:, None] / 2, panels.up * panels.height_m[:, None] / 2
    return panels.centre[:, None] + np.stack([-across - up, across - up, across + up, up - across], axis=1)


def crossings(edges, triangles):
    """How many segments (n, 2, 3) pass through the inside of triangles (m, 3, 3)."""
    a, b, c = triangles.swapaxes(0, 1)
    start, end = edges[:, 0, None], edges[:, 1, None]

    def volume(p, q, r, s):
        return (np.cross(q - p, r - p) * (s - p)).sum(axis=-1)

    before, after = volume(a, b, c, start), volume(a, b, c, end)
    turns = np.array([volume(start, end, p, q) for p, q in ((a, b), (b, c), (c, a))])
    through = (before * after < 0) & (np.minimum(np.abs(before), np.abs(after)) > 1e-5)
    return int((through & ((turns > 1e-5).all(axis=0) | (turns < -1e-5).all(axis=0))).sum())
