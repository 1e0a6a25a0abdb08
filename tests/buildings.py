"""Small buildings of any size, and the ways in which one and the same may arrive."""

from dataclasses import dataclass

import numpy as np
from shapes import box, model_of
from sunclad.core.envelope.survey import survey_steps
from sunclad.core.geometry.frames import turn
from sunclad.core.geometry.groups import sums
from sunclad.core.geometry.kinds import Kind
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish


def extruded(outline, start, end):
    """A solid along x, from a convex anticlockwise (y, z) outline."""
    near, far = (np.column_stack([np.full(len(outline), x), outline]) for x in (start, end))
    return [*(np.array([near[i - 1], near[i], far[i], far[i - 1]]) for i in range(len(outline))), far, near[::-1]]


def flat(size, at):
    return box((*size, 0), at)[4:5]


def house(width, length, eaves, pitch_deg, overhang):
    """Walls, and a slab for each side of the roof."""
    half, slope = width / 2, np.tan(np.radians(pitch_deg))
    ridge, tip = np.array([0, eaves + half * slope]), np.array([half + overhang, eaves - overhang * slope])
    north = np.array([ridge, tip, tip + np.array([0, 0.25]), ridge + np.array([0, 0.25])])
    slabs = (extruded(side, -overhang, length + overhang) for side in (north, north[::-1] * (-1, 1)))
    walls = extruded([(-half, 0), (half, 0), (half, eaves), ridge, (-half, eaves)], 0, length)
    return {"walls": walls, "roof": [face for slab in slabs for face in slab]}


def land(height, reach=40, step=5):
    """Triangles over a square, at the level that `height` gives for x and y."""
    ticks = np.arange(-reach, reach, step)
    halves = np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]]) * step
    plans = [half + np.array([x, y]) for x in ticks for y in ticks for half in halves]
    return [np.column_stack([plan, height(*plan.T)]) for plan in plans]


@dataclass
class Seen:
    survey: object
    model: object
    part: np.ndarray  # each face's
    angle: float
    shift: np.ndarray

    def area(self, part, *kinds):
        """What shows of a part, of these kinds if any are given."""
        cells, kind = self.survey.cells, self.survey.envelope.face_kind
        chosen = (self.part == part) & (np.isin(kind, kinds) if kinds else True)
        return sums(cells.piece_face, cells.piece_area_m2, len(kind))[chosen].sum()

    def takes_panels(self, part):
        return self.area(part, Kind.ROOF, Kind.WALL) > 0

    def height(self, *points):
        return self.survey.envelope.terrain.height_m(turn(np.array(points, float), self.angle) + self.shift)


def seen(parts, rng=None, grid_m=1, **settings):
    """The survey of named lists of polygons as one object. With `rng`: turned, moved and perhaps in triangles."""
    angle, shift = (rng.uniform(0, 360), np.append(rng.uniform(-500, 500, 2), 0)) if rng else (0, np.zeros(3))
    faces = [(name, np.asarray(face, float)) for name, some in parts.items() for face in some]
    if rng and rng.random() < 0.5:
        faces = [(name, face[[0, i, i + 1]]) for name, face in faces for i in range(1, len(face) - 1)]
    model = model_of([turn(face, angle) + shift for _, face in faces])
    survey = finish(survey_steps(model, AnalysisSettings(grid_m=grid_m, north_deg=angle, **settings)))
    return Seen(survey, model, np.array([name for name, _ in faces]), angle, shift)
