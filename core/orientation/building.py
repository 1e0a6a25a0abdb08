"""Which of a study's objects make up the building, as against its surroundings."""

from itertools import product

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..geometry.kinds import Kind
from ..study import Study

_REACH_M = 3.0  # how far a balcony or canopy may stand out from the analysed objects
_TOUCH_M = 0.5


def building_objects(study: Study) -> Ints:
    """The analysed objects except modelled ground, and the windows, balconies and the like that were not selected.

    Those lie within reach of the analysed ones, and either touch them or do not stand on the ground.
    """
    model, kind = study.model, study.envelope.face_kind
    analysed = model.face_analysed & (model.face_area_m2 > 0)
    # The underside of the ground is hidden, and is no part of the building either.
    is_land = np.bincount(model.face_object, kind == Kind.GROUND, len(model.object_names)) > 0
    built = analysed & (kind != Kind.GROUND) & ~(is_land[model.face_object] & (kind == Kind.INTERIOR))
    count = len(model.object_names)
    chosen = np.bincount(model.face_object, built if built.any() else analysed, count) > 0
    owner = np.full(len(model.vertices), -1)
    owner[model.triangles] = model.face_object[model.triangle_face, None]
    vertices, owner = model.vertices[owner >= 0], owner[owner >= 0]

    def owning(some_vertices: Bools | Ints) -> Bools:
        return np.bincount(owner[some_vertices], minlength=count) > 0

    own = vertices[chosen[owner]]
    low, high = own.min(axis=0) - _REACH_M, own.max(axis=0) + _REACH_M
    near = ~chosen & ~model.object_transmittance.any(axis=1)
    near &= ~owning(((vertices < low) | (vertices > high)).any(axis=1))
    stands = owning(vertices[:, 2] < own[:, 2].min() + _TOUCH_M)
    tried = np.flatnonzero((near & stands)[owner])
    if len(tried):
        skin = study.cells.points[~study.facades.ground[study.cells.facade]]
        stands &= ~owning(tried[_close(vertices[tried] - low, skin - low, max(_TOUCH_M, study.cells.grid_m))])
    return np.flatnonzero(chosen | near & ~stands)


def _close(points: Floats, others: Floats, reach_m: float) -> Ints:
    """The points that have one of the others within about `reach_m`, judged on a grid."""

    def box(where: Floats) -> Ints:
        return np.asarray(np.floor(where / reach_m).astype(np.int64) @ np.array([1, 1 << 21, 1 << 42]))

    taken = np.unique(box(others))
    shifts = np.array(list(product((-0.5, 0.5), repeat=3))) * reach_m
    return np.flatnonzero(np.any([np.isin(box(points + shift), taken) for shift in shifts], axis=0))
