"""The facades of a model, each turned to face outdoors."""

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..geometry.facades import Facades, framed_steps
from ..geometry.groups import means
from ..geometry.model import Model
from ..geometry.patches import patches_steps, surface_steps
from ..rays.obstacles import Obstacles
from ..steps import Steps, stage
from .ground import find_ground
from .sides import sides_steps


def facades_steps(model: Model, north_deg: float, ground_z: float) -> Steps[Facades]:
    """The facades of the model's analysed faces."""
    surface = yield from stage(surface_steps(model), 0, 0.05)
    if not len(surface):
        raise InputError("The selection has no faces with an area. Select a mesh with walls or a roof.")
    patches = yield from stage(patches_steps(surface), 0.05, 0.3)
    face = model.triangle_face[surface.ids]
    owner = model.face_object[face]
    sides = yield from stage(sides_steps(surface, patches, _blockers(model, np.unique(owner)), ground_z), 0.3, 0.7)
    interior = sides.interior
    ground = find_ground(surface.flipped(sides.flipped | sides.sky_behind), patches, ~interior, ground_z)
    flipped = sides.flipped | (sides.sky_behind & ground)
    yield 0.7
    # Rays cannot tell which way an enclosed face should look, but in an object that is inside out it is wrong too.
    flipped |= interior & (means(owner, sides.flipped * 1.0, surface.area * ~interior, 0) > 0.75)[owner]
    if flipped.any():
        surface = surface.flipped(flipped)
        patches = yield from stage(patches_steps(surface), 0.7, 0.85)
    return (yield from stage(framed_steps(model, surface, patches, north_deg, flipped, interior, ground), 0.85, 1))


def _blockers(model: Model, analysed_objects: Ints) -> Floats:
    """The triangles that can enclose a face: a building's own glass does, a tree that leans on it does not."""
    obstacles = Obstacles.of(model)
    solid = ~obstacles.transmittance.any(axis=1)[obstacles.body]
    solid |= np.isin(model.face_object, analysed_objects)[model.triangle_face]
    return obstacles.triangles if solid.all() else obstacles.triangles[solid]
