"""Where to stand to see a study: on its sunny side, clear of its neighbours."""

from dataclasses import dataclass

import bpy  # noqa: F401  # mathutils exists only once bpy is imported
import numpy as np
from mathutils.bvhtree import BVHTree

from ...core.arrays import Floats, Ints
from ...core.geometry.frames import length
from ...core.report.raster import axes_from
from ...core.study import Study
from .meshes import bounds

_SAMPLES = 160
_ALTITUDES_DEG = (24, 34, 46, 60)
_DISTANCE = 7  # in radii of the building


@dataclass(frozen=True, eq=False)
class Viewpoint:
    target: Floats  # metres
    axes: Floats  # (3, 3) rows: right, up, and from the target to the eye
    distance_m: float
    blockers: Ints  # the model's objects that still hide much of the building

    @property
    def eye(self) -> Floats:
        return self.target + self.distance_m * self.axes[2]

    def project(self, points: Floats) -> Floats:
        """(n, 2) on the picture plane one unit from the eye."""
        seen = (points - self.eye) @ self.axes.T
        return seen[:, :2] / -seen[:, 2:]


def best_viewpoint(study: Study) -> Viewpoint:
    """The one that shows most sunlight on the walls, weighed against how much the neighbours hide."""
    cells, model = study.cells, study.model
    centre, radius = bounds(cells.piece_corners)
    # A roof shows from any side, so it has little say; a view of two walls says more than a view of one.
    weight = cells.area_m2 * (study.result.total_kwh_m2 + 1e-6) * (1.1 - np.abs(cells.normals[:, 2]))
    weight *= np.where(study.facades.outside[cells.facade], 1, 1e-6)
    sample = np.searchsorted(np.cumsum(weight), (np.arange(_SAMPLES) + 0.5) / _SAMPLES * weight.sum())
    points, normals = cells.points[sample] - centre, cells.normals[sample]
    shows = study.envelope.triangle_shows
    triangles, triangle_body = model.triangles[shows], model.face_object[model.triangle_face[shows]]
    tree = BVHTree.FromPolygons((model.vertices - centre).tolist(), triangles.tolist(), all_triangles=True)
    own = np.zeros(len(model.object_names), bool)
    own[model.face_object[model.face_analysed]] = True

    def judge(azimuth_deg: float, altitude_deg: float) -> tuple[float, Viewpoint]:
        axes = axes_from(azimuth_deg + study.settings.north_deg, altitude_deg) * np.array([[1], [-1], [-1]])
        facing = normals @ axes[2]
        shown, hidden, blockers = 0.0, 0.0, set()
        eye = _DISTANCE * radius * axes[2]
        rays, shares = points[facing > 0] - eye, np.interp(facing[facing > 0], (0, 0.5, 1), (0, 0.9, 1))
        start = eye.tolist()
        for ray, reach, share in zip(rays.tolist(), length(rays).tolist(), shares.tolist(), strict=True):
            _, _, triangle, distance = tree.ray_cast(start, ray, reach)
            if distance is None or triangle is None:
                shown += share
                continue
            body = triangle_body[triangle]
            if not own[body] and reach - distance > 0.25 * radius:  # nearer ones are balconies
                hidden += share
                blockers.add(body)
        score = (shown - 2 * hidden) * (1 - altitude_deg / 200)
        worth_fading = sorted(blockers) if hidden > 0.1 * shown else []
        return score, Viewpoint(centre, axes, _DISTANCE * radius, np.array(worth_fading, np.int64))

    views = (judge(azimuth, altitude) for altitude in _ALTITUDES_DEG for azimuth in np.arange(5, 360, 15.0))
    return max(views, key=lambda judged: judged[0])[1]
