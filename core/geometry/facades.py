"""Connected coplanar patches of faces."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Facades:
    """Each facade has a right-handed frame (across, up, normal); plane coordinates are metres from its origin."""

    origin: Floats  # (facades, 3) on the plane
    normal: Floats  # (facades, 3) towards the outside, whichever way the mesh was wound
    across: Floats  # (facades, 3) level; on a flat facade, along its dominant edge
    up: Floats  # (facades, 3) up the slope
    area_m2: Floats
    azimuth_deg: Floats  # with north applied
    tilt_deg: Floats
    interior: Bools  # sees no daylight from either side
    face_facade: Ints  # (model faces,) -1 for context and for faces with no area
    triangle_start: Ints  # (facades + 1,) each facade's range in the next two
    triangle_ids: Ints  # into the model's triangles
    triangles_2d: Floats  # (triangle_ids, 3, 2) anticlockwise, in plane coordinates
    edge_start: Ints  # (facades + 1,) each facade's range in edges_2d
    edges_2d: Floats  # (edges, 2, 2) outline and holes in no order, the facade to their left

    def __len__(self) -> int:
        return len(self.area_m2)

    def triangles_of(self, facade: int) -> slice:
        return slice(self.triangle_start[facade], self.triangle_start[facade + 1])

    def outline(self, facade: int) -> Floats:
        return self.edges_2d[self.edge_start[facade] : self.edge_start[facade + 1]]

    def to_world(self, facade: int | Ints, plane: Floats) -> Floats:
        return np.asarray(self.origin[facade] + plane[..., :1] * self.across[facade] + plane[..., 1:] * self.up[facade])
