"""Finding the faces that were analysed in a model that has been edited since."""

from dataclasses import replace

import numpy as np
from mathutils.bvhtree import BVHTree

from ...core.arrays import Bools, Ints
from ...core.geometry.groups import sums
from ...core.geometry.model import Model

_SAME_SURFACE_M = 0.002


def chosen_as_before(model: Model, before: Model) -> Model:
    """Objects that were not there before keep their own choice."""
    numbers = {name: number for number, name in enumerate(before.object_names)}
    owner = np.array([numbers.get(name, -1) for name in model.object_names], np.int64)[model.face_object]
    share = sums(before.face_object, before.face_analysed * 1.0, len(numbers))
    whole = share == np.bincount(before.face_object, minlength=len(numbers))
    chosen = np.where(owner < 0, model.face_analysed, whole[owner])
    for part in np.flatnonzero((share > 0) & ~whole):
        now, then = owner == part, before.face_object == part
        picked = then & before.face_analysed
        by_number = now & np.isin(model.face_index, before.face_index[picked])
        # A cut or a Boolean renumbers faces and leaves them in place; a move does the opposite.
        renumbered = not np.array_equal(_triangle_counts(model)[now], _triangle_counts(before)[then])
        by_place = _lying_on(model, now, before, picked) if renumbered else by_number
        chosen |= by_place if by_place.any() else by_number
    return replace(model, face_analysed=chosen, picked_by_face=before.picked_by_face)


def fingerprint_of(model: Model, owners: set[str]) -> str | None:
    """Of these objects with their instances; None if the model has none of them."""
    own = np.array([name in owners or name.partition("/")[0] in owners for name in model.object_names])
    kept = own[model.face_object[model.triangle_face]]
    part = replace(model, triangles=model.triangles[kept], triangle_face=model.triangle_face[kept], ground_z=None)
    return part.fingerprint() if kept.any() else None


def _triangle_counts(model: Model) -> Ints:
    return np.bincount(model.triangle_face, minlength=len(model.face_object))


def _lying_on(model: Model, faces: Bools, before: Model, picked: Bools) -> Bools:
    """Those of the model's `faces` that lie mostly on the faces `picked` before."""
    old = before.vertices[before.triangles[picked[before.triangle_face]]].reshape(-1, 3)
    found = np.zeros(len(faces), bool)
    if len(old):
        tree = BVHTree.FromPolygons((old - old[0]).tolist(), np.arange(len(old)).reshape(-1, 3).tolist())
        triangles = np.flatnonzero(faces[model.triangle_face])
        face = model.triangle_face[triangles]
        centres = model.vertices[model.triangles[triangles]].mean(axis=1) - old[0]
        nearest = (tree.find_nearest(centre, _SAME_SURFACE_M)[1] for centre in centres.tolist())
        normals = np.array([normal[:] if normal else (0, 0, 0) for normal in nearest]).reshape(-1, 3)
        on = (normals * model.face_normal[face]).sum(axis=1) > 0.99
        found = sums(face, on - 0.5, len(faces)) > 0
    return found
