"""Connected coplanar patches of faces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..steps import Steps, stage
from .frames import azimuth_tilt_deg, is_flat, level_axis
from .groups import best, highest, means, starts, sums
from .model import Model
from .outlines import dominant_direction, outline_steps
from .overlaps import uncovered_steps
from .patches import Patches, Surface
from .polygons import Polygons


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
    ground: Bools  # modelled ground that was selected with the building
    face_facade: Ints  # (model faces,) -1 for context and for faces with no area; a warped face's larger part
    face_flipped: Bools  # (model faces,) wound the wrong way round
    triangle_start: Ints  # (facades + 1,) each facade's range in the next three
    triangle_ids: Ints  # into the model's triangles; where they overlapped, one may be in parts or absent
    triangles_2d: Floats  # (triangle_ids, 3, 2) anticlockwise, in plane coordinates; none overlaps another
    triangle_heights: Floats  # (triangle_ids, 3) of the corners over the plane
    edge_start: Ints  # (facades + 1,) each facade's range in edges_2d
    edges_2d: Floats  # (edges, 2, 2) outline and holes in no order, the facade to their left

    def __len__(self) -> int:
        return len(self.area_m2)

    @property
    def outside(self) -> Bools:
        """The building's outer skin."""
        return ~self.interior & ~self.ground

    @cached_property
    def triangle_facade(self) -> Ints:
        return np.repeat(np.arange(len(self)), np.diff(self.triangle_start))

    @cached_property
    def edge_facade(self) -> Ints:
        return np.repeat(np.arange(len(self)), np.diff(self.edge_start))

    @cached_property
    def top_z(self) -> Floats:
        return highest(self.triangle_facade, self.corners[..., 2].max(axis=1), len(self))

    @cached_property
    def bounds(self) -> Floats:
        """(2: low high, facades, 2) in plane coordinates."""
        first = self.triangle_start[:-1]
        low, high = self.triangles_2d.min(axis=1), self.triangles_2d.max(axis=1)
        return np.array([np.minimum.reduceat(low, first), np.maximum.reduceat(high, first)])

    @cached_property
    def width_m(self) -> Floats:
        """Across each facade's narrowest way, also where that runs aslant."""
        facade, (x, y) = self.triangle_facade, np.moveaxis(self.triangles_2d, 2, 0)
        moments = sums(facade, np.stack([x * x - y * y, 2 * x * y], axis=2).sum(axis=1), len(self))
        angle = (np.arctan2(moments[:, 1], moments[:, 0]) / 2)[facade, None]
        aslant, first = y * np.cos(angle) - x * np.sin(angle), self.triangle_start[:-1]
        width = np.maximum.reduceat(aslant.max(axis=1), first) - np.minimum.reduceat(aslant.min(axis=1), first)
        return np.asarray(np.minimum(width, (self.bounds[1] - self.bounds[0]).min(axis=1)))

    @cached_property
    def corners(self) -> Floats:
        """(triangle_ids, 3, 3) in the world, on their facades' planes."""
        return self.to_world(self.triangle_facade[:, None], self.triangles_2d)

    def outline(self, facade: int) -> Floats:
        return self.edges_2d[self.edge_start[facade] : self.edge_start[facade + 1]]

    def to_world(self, facade: int | Ints, plane: Floats) -> Floats:
        return np.asarray(self.origin[facade] + plane[..., :1] * self.across[facade] + plane[..., 1:] * self.up[facade])


def framed_steps(
    model: Model, surface: Surface, patches: Patches, north_deg: float, flipped: Bools, interior: Bools, ground: Bools
) -> Steps[Facades]:
    """A facade for each patch. The masks are by triangle of the surface."""
    face = model.triangle_face[surface.ids]
    count = len(patches.origin)

    across = level_axis(patches.normal)
    up = np.cross(patches.normal, across)
    triangles, vertex, source = yield from stage(_flattened_steps(model, surface, patches, across, up), 0, 0.3)
    facade = patches.patch[source]
    edges, edge_facade = yield from stage(outline_steps(triangles[..., :2], vertex, facade, surface.seam_m), 0.3, 1)
    flat = is_flat(patches.normal)
    heading = dominant_direction(edges[flat[edge_facade]], edge_facade[flat[edge_facade]], count)
    cos, sin = heading[:, :1], heading[:, 1:]
    yield 1.0

    largest = best(face, surface.area, len(model.face_object))
    azimuth, tilt = azimuth_tilt_deg(patches.normal, north_deg)
    return Facades(
        origin=patches.origin,
        normal=patches.normal,
        across=cos * across + sin * up,
        up=cos * up - sin * across,
        area_m2=sums(facade, Polygons.of_triangles(triangles).area, count),
        azimuth_deg=azimuth,
        tilt_deg=tilt,
        interior=sums(patches.patch, surface.area * ~interior, count) == 0,
        ground=means(patches.patch, ground * 1.0, surface.area, count) > 0.5,
        face_facade=np.where(largest >= 0, patches.patch[largest], -1),
        face_flipped=(largest >= 0) & flipped[largest],
        triangle_start=starts(facade, count),
        triangle_ids=surface.ids[source],
        triangles_2d=_along(triangles, heading[facade]),
        triangle_heights=triangles[..., 2],
        edge_start=starts(edge_facade, count),
        edges_2d=_along(edges, heading[edge_facade]),
    )


def _flattened_steps(
    model: Model, surface: Surface, patches: Patches, across: Floats, up: Floats
) -> Steps[tuple[Floats, Ints, Ints]]:
    """Triangles as (across, up, height) with overlaps cut away, sorted by patch; their vertex numbers and sources."""
    patch = patches.patch
    triangles = (surface.corners - patches.origin[patch, None]) @ np.stack([across, up, patches.normal], axis=2)[patch]
    yield 0.0
    # A window drawn on a wall wins over the wall; otherwise the larger sheet wins, and of equal ones the first.
    closed = model.face_no_panels[model.triangle_face[surface.ids]]
    rank = closed * 1e6 + np.round(np.log(sums(patches.sheet, surface.area, 0)) * 100)[patches.sheet]
    rank -= patches.sheet / len(surface)
    a, b = patches.overlaps.T
    under, over = np.where(rank[a] < rank[b], [a, b], [b, a])
    parts, part_source = yield from uncovered_steps(triangles, under, over, surface.seam_m)
    whole = np.flatnonzero(np.bincount(under, minlength=len(surface)) == 0)
    source = np.concatenate([whole, part_source])
    vertex = np.concatenate([surface.vertex[whole], 3 * len(surface) + np.arange(3 * len(parts)).reshape(-1, 3)])
    order = np.argsort(patch[source], kind="stable")
    return np.concatenate([triangles[whole], parts])[order], vertex[order], source[order]


def _along(shapes: Floats, heading: Floats) -> Floats:
    """(n, corners, 2) coordinates along each shape's heading and to its left."""
    x, y, cos, sin = shapes[..., 0], shapes[..., 1], heading[:, :1], heading[:, 1:]
    return np.stack([cos * x + sin * y, cos * y - sin * x], axis=-1)
