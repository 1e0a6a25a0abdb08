"""Small models for tests. A polygon is an (n, 3) array of corners, anticlockwise seen from outside."""

import numpy as np
import shapely
from sunclad.core.envelope.survey import survey_steps
from sunclad.core.geometry.facades import framed_steps
from sunclad.core.geometry.frames import turn
from sunclad.core.geometry.model import Model
from sunclad.core.geometry.patches import patches_steps, surface_steps
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish


def box(size=(10, 8, 6), at=(0, 0, 0)):
    """The south, east, north and west walls, roof and floor of a box whose lowest south-west corner is `at`."""
    corners = np.array([[x, y, z] for z in (0, 1) for y in (0, 1) for x in (0, 1)]) * np.array(size, float) + at
    faces = ([0, 1, 5, 4], [1, 3, 7, 5], [3, 2, 6, 7], [2, 0, 4, 6], [4, 5, 7, 6], [0, 2, 3, 1])
    return [corners[face] for face in faces]


def placed(outline, azimuth_deg=180, tilt_deg=90, at=(0, 0, 0)):
    """A polygon from anticlockwise (across, up) corners."""
    across, up = np.asarray(outline, float).T
    tilt = np.radians(tilt_deg)
    return turn(np.stack([across, up * np.cos(tilt), up * np.sin(tilt)], axis=1), azimuth_deg - 180) + at


def wall(width=12, height=9, azimuth_deg=180, tilt_deg=90, at=(0, 0, 0)):
    """A list of one rectangle, its lower left corner at `at`."""
    return [placed([(0, 0), (width, 0), (width, height), (0, height)], azimuth_deg, tilt_deg, at)]


def triangulated(shape):
    """The anticlockwise (3, 2) triangles of a shapely shape, which may be concave and have holes."""
    parts = shapely.get_parts(shapely.constrained_delaunay_triangles(shape))
    return [np.array(shapely.geometry.polygon.orient(part).exterior.coords[:3]) for part in parts]


def sheet(shape, azimuth_deg=180, tilt_deg=90, at=(0, 0, 0)):
    """A shapely shape as a list of triangles."""
    return [placed(triangle, azimuth_deg, tilt_deg, at) for triangle in triangulated(shape)]


def model_of(polygons, context=(), no_panels=(), objects=None, transmittance=0.0, name="Building"):
    """Convex polygons as one face each. `no_panels` lists face numbers and `objects` gives each polygon's object.

    The polygons in `context` only shade, and make up a last object with the given `transmittance`.
    """
    faces = [np.asarray(polygon, float) for polygon in (*polygons, *context)]
    starts = np.cumsum([0, *map(len, faces)])
    fans = [(f, starts[f], i, i + 1) for f in range(len(faces)) for i in range(starts[f] + 1, starts[f + 1] - 1)]
    fans = np.array(fans, np.int64).reshape(-1, 4)
    owner = np.zeros(len(polygons), np.int64) if objects is None else np.asarray(objects)
    count = owner.max(initial=0) + 1
    names = (name, *(f"{name} {number + 1}" for number in range(1, count)), *["Context"] * bool(len(context)))
    owner = np.concatenate([owner, np.full(len(context), count)])
    return Model(
        vertices=np.concatenate(faces),
        triangles=fans[:, 1:],
        triangle_face=fans[:, 0],
        face_object=owner,
        face_index=np.arange(len(faces)) - np.searchsorted(owner, owner),
        face_analysed=np.arange(len(faces)) < len(polygons),
        face_no_panels=np.isin(np.arange(len(faces)), list(no_panels)),
        face_reflectance=np.full(len(faces), np.nan),
        object_names=names,
        object_transmittance=np.outer(np.arange(len(names)) == count, np.broadcast_to(transmittance, 2)).astype(float),
    )


def facades_of(polygons, north_deg=0, **more):
    """Every flat patch as it is wound, hidden or not."""
    model = model_of(polygons, **more)
    surface = finish(surface_steps(model, np.flatnonzero(model.face_analysed[model.triangle_face])))
    none = np.zeros(len(surface), bool)
    return finish(framed_steps(model, surface, finish(patches_steps(surface)), north_deg, none, none, none))


def survey_of(polygons, grid_m=1, ground_z=None, **more):
    return finish(survey_steps(model_of(polygons, **more), AnalysisSettings(grid_m=grid_m, ground_z=ground_z)))


def random_outline(rng):
    """A shapely shape about 12 m across: concave, with holes, and now and then in several parts."""
    angles = np.linspace(0, 2 * np.pi, rng.integers(5, 14), endpoint=False) + rng.uniform(0, 1)
    star = shapely.Polygon(6 + rng.uniform(3, 6, (len(angles), 1)) * np.stack([np.cos(angles), np.sin(angles)], axis=1))
    corners = rng.uniform(1, 10, (4, 2))
    return star - shapely.union_all(shapely.box(*corners.T, *(corners + rng.uniform(0.5, 2.5, (4, 2))).T))
