"""Polygons in numpy to Blender meshes, and metres to scene coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import bpy
import numpy as np
from bpy.types import Material, Mesh, Scene
from numpy.typing import ArrayLike

from ...core.arrays import Floats, Ints
from ..reading.scene import metres_per_unit

_BOX_CORNERS = np.array([[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)])
_BOX_FACES = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])


@dataclass(frozen=True, eq=False)
class Anchor:
    """Blender's coordinates are float32, so far from the origin ours count from a nearby point it can hold exactly."""

    origin: Floats  # in scene units; zero for a model within a kilometre of the scene's origin
    unit_m: float

    @classmethod
    def near(cls, scene: Scene, points_m: Floats) -> "Anchor":
        unit_m = metres_per_unit(scene)
        centre_m = bounds(points_m)[0]
        origin = np.round(centre_m / unit_m) if np.abs(centre_m).max() > 1000 else np.zeros(3)
        return cls(origin.astype(np.float32).astype(np.float64), unit_m)

    def local(self, points_m: Floats) -> Floats:
        return points_m / self.unit_m - self.origin


@dataclass
class Shapes:
    """Loose polygons, each with a material slot, gathered for one mesh."""

    parts: list[tuple[Floats, Ints]] = field(default_factory=list)

    def add(self, polygons: ArrayLike, slot: ArrayLike) -> None:
        """`polygons` is (n, corners, 3)."""
        corners = np.asarray(polygons, dtype=np.float64)
        self.parts.append((corners, np.broadcast_to(np.asarray(slot, dtype=np.int32), len(corners))))

    def rectangles(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, z: float, slot: ArrayLike) -> None:
        """Level rectangles that face up. The sides broadcast."""
        x0, y0, x1, y1, height = (np.ravel(side) for side in np.broadcast_arrays(x0, y0, x1, y1, z))
        corners = [[x0, y0, height], [x1, y0, height], [x1, y1, height], [x0, y1, height]]
        self.add(np.transpose(np.array(corners), (2, 0, 1)), slot)

    def band(self, outer: Floats, inner: Floats, slot: int) -> None:
        """Quads between two closed loops with as many corners."""
        self.add(np.stack([outer, np.roll(outer, -1, axis=0), np.roll(inner, -1, axis=0), inner], axis=1), slot)

    def box(self, low: ArrayLike, high: ArrayLike, slot: int) -> None:
        self.add(np.where(_BOX_CORNERS, high, low)[_BOX_FACES], slot)

    def bar(self, start: ArrayLike, end: ArrayLike, thickness: float, slot: int) -> None:
        """A square bar between two points."""
        along = np.subtract(end, start)
        side = np.cross(along, np.eye(3)[np.abs(along).argmin()])
        other = np.cross(along, side)
        axes = np.stack([side / np.linalg.norm(side) * thickness, other / np.linalg.norm(other) * thickness, along])
        self.add((np.asarray(start) + (_BOX_CORNERS - (0.5, 0.5, 0)) @ axes)[_BOX_FACES], slot)

    def ball(self, centre: ArrayLike, radii: ArrayLike, slot: int, rings: int = 8) -> None:
        around, down = np.meshgrid(np.linspace(0, 2 * np.pi, 2 * rings + 1), np.linspace(0, np.pi, rings + 1))
        sphere = np.stack([np.sin(down) * np.cos(around), np.sin(down) * np.sin(around), np.cos(down)], axis=-1)
        grid = sphere * np.asarray(radii) + np.asarray(centre)
        quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
        self.add(quads[1:-1].reshape(-1, 4, 3), slot)
        self.add(np.concatenate([quads[0, :, :3], quads[-1][:, [0, 1, 3]]]), slot)

    def write(self, mesh: Mesh, materials: Sequence[Material], scale: float = 1) -> Mesh:
        corners = np.concatenate([polygons.reshape(-1, 3) for polygons, _ in self.parts])
        sizes = np.concatenate([np.full(len(polygons), polygons.shape[1]) for polygons, _ in self.parts])
        set_polygons(mesh, corners * scale, np.cumsum(sizes) - sizes)
        set_slots(mesh, materials, np.concatenate([slots for _, slots in self.parts]))
        return mesh


def bounds(points: Floats) -> tuple[Floats, float]:
    """The centre and radius of the sphere around the points' box."""
    low, high = np.array([[axis.min(), axis.max()] for axis in points.T]).T  # many times faster than axis=0
    return (low + high) / 2, float(np.linalg.norm(high - low)) / 2


def set_polygons(mesh: Mesh, corners: Floats, starts: Ints) -> None:
    """Replace the mesh by polygons that share no vertex. Each runs from its start in `corners` to the next one's."""
    count = len(corners)
    here = np.arange(count, dtype=np.int32)
    following = here + 1
    following[np.append(starts, count)[1:] - 1] = starts
    mesh.clear_geometry()
    mesh.vertices.add(count)
    mesh.edges.add(count)
    mesh.loops.add(count)
    mesh.polygons.add(len(starts))
    if count:
        _fill(mesh, "position", "vector", corners.astype(np.float32))
        _fill(mesh, ".edge_verts", "value", np.stack([here, following], axis=1))
        _fill(mesh, ".corner_vert", "value", here)
        _fill(mesh, ".corner_edge", "value", here)
        mesh.polygons.foreach_set("loop_start", starts.astype(np.int32))
        set_face_values(mesh, "sharp_face", "BOOLEAN", np.ones(len(starts), bool))
    mesh.update()


def set_slots(mesh: Mesh, materials: Sequence[Material], slots: Ints) -> None:
    if list(mesh.materials) != list(materials):
        mesh.materials.clear()
        for material in materials:
            mesh.materials.append(material)
    set_face_values(mesh, "material_index", "INT", slots.astype(np.int32))


def set_face_values(mesh: Mesh, name: str, kind: str, values: np.ndarray) -> None:
    found = mesh.attributes.get(name)
    if found and (found.data_type, found.domain) != (kind, "FACE"):  # custom normals saved before Blender 4.5
        mesh.attributes.remove(found)
    if name not in mesh.attributes:
        mesh.attributes.new(name, kind, "FACE")  # type: ignore[arg-type]
    _fill(mesh, name, "vector" if values.ndim > 1 else "value", values)
    mesh.update_tag()


def shade_alike(mesh: Mesh, normal: ArrayLike) -> None:
    """Give all faces one normal, so that Solid view's studio lights leave equal colours equal."""
    direction = np.asarray(normal, dtype=np.float32)
    if bpy.app.version >= (4, 5):
        set_face_values(mesh, "custom_normal", "FLOAT_VECTOR", np.tile(direction, (len(mesh.polygons), 1)))
    else:
        mesh.normals_split_custom_set(np.tile(direction, (len(mesh.loops), 1)))  # type: ignore[arg-type]


def _fill(mesh: Mesh, attribute: str, member: str, values: np.ndarray) -> None:
    mesh.attributes[attribute].data.foreach_set(member, values.ravel())  # type: ignore[attr-defined]
