"""Pictures of the model, drawn without Blender: heat maps, a shaded view and elevations."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints, expand_ranges
from ..geometry.frames import turn
from ..geometry.groups import highest
from ..orientation.building import building_objects
from ..pv.cladding.finishes import FINISHES
from ..pv.cladding.pieces import Pieces
from ..pv.results import Design, Panels
from ..steps import Steps, stage
from ..study import Study
from .raster import Camera, Frame, axes_from, frame_steps, png
from .scale import LEVELS, Scale

_ALTITUDE_DEG = 30
_OFF_SQUARE_DEG = 33
_GREYS = 64
_FIRST_GREY = 2 * LEVELS  # a palette holds LEVELS colours, the same darkened for lines, then the greys
_PAPER, _GLASS, _LINE, _FAINT_LINE = 0.965, 0.62, 0.3, 0.7
_FILLER = 0.8
_SMALLEST_OUTLINED_PX = 7
_SHADOW_MAP_PX = 1600
_ROWS_OF_NEIGHBOURS = 3


@dataclass(frozen=True, eq=False)
class Picture:
    camera: Camera
    png: bytes
    visible: Ints  # (height, width) the facade or panel in each pixel; -1 for none


@dataclass(frozen=True, eq=False)
class HeatView:
    """One view of the cells, which can be painted with any values."""

    camera: Camera
    cell: Ints  # (height, width) -1 for none
    lines: Bools
    backdrop: Ints  # palette entries

    def painted(self, study: Study, values: Floats, scale: Scale) -> Picture:
        colour = scale.level(values)[self.cell] + np.uint8(LEVELS) * self.lines
        image = png(np.where(self.cell >= 0, colour, self.backdrop), _palette(scale.palette))
        return Picture(self.camera, image, np.append(study.cells.facade, -1)[self.cell])


@dataclass(frozen=True, eq=False)
class Setting:
    """A study's triangles, sorted for drawing. Neighbours never hide the building."""

    study: Study
    points: Floats  # the building's vertices, or enough of them to frame it
    own: Ints  # model triangles: the analysed ones, and context among them such as windows
    neighbours: Ints

    @classmethod
    def of(cls, study: Study) -> "Setting":
        model, facades = study.model, study.facades
        analysed = model.face_analysed[model.triangle_face]
        building = np.isin(model.face_object, building_objects(study))[model.triangle_face]
        facade = facades.face_facade[model.triangle_face]
        framed = building & ~((facade >= 0) & facades.ground[facade])
        used = np.zeros(len(model.vertices), bool)
        used[model.triangles[framed if framed.any() else building]] = True
        own, shows = analysed | building, study.envelope.triangle_shows
        return cls(study, model.vertices[used], np.flatnonzero(own & shows), np.flatnonzero(~own & shows))

    @cached_property
    def square_deg(self) -> float:
        """The way that most walls face, or are square to, clockwise from +Y: the one of four nearest the equator."""
        facades = self.study.facades
        x, y, _ = facades.normal.T
        fourfold = np.sum(facades.outside * facades.area_m2 * (y + 1j * x) ** 4)
        square = float(np.degrees(np.angle(fourfold))) / 4 if abs(fourfold) > 0.05 * facades.area_m2.sum() else 0.0
        equator = self.study.settings.north_deg + (180 if self.study.weather.site.latitude >= 0 else 0)
        return square + 90 * round((equator - square) / 90)

    def axonometric(self, opposite: bool, width: int, height: int, fill: float) -> Camera:
        axes = axes_from(self.square_deg - _OFF_SQUARE_DEG + 180 * opposite, _ALTITUDE_DEG)
        return Camera.framing(self.points, axes, width, height, fill)

    def corners(self, triangles: Ints) -> Floats:
        return np.asarray(self.study.model.vertices[self.study.model.triangles[triangles]])

    def heat_view_steps(self, camera: Camera) -> Steps[HeatView]:
        model, cells = self.study.model, self.study.cells
        piece, middle = expand_ranges(cells.piece_start[:-1] + 1, np.diff(cells.piece_start) - 2)
        fans = np.stack([cells.piece_start[piece], middle, middle + 1], axis=1)
        yield 0
        context = self.corners(self.own[~model.face_analysed[model.triangle_face[self.own]]])
        own = yield from stage(frame_steps(camera, np.concatenate([cells.piece_corners[fans], context])), 0, 0.7)
        around = yield from stage(self._around_steps(camera, own), 0.7, 0.9)
        cell = np.where(own.front, np.append(cells.piece_cell[piece], np.full(len(context) + 1, -1)), -1)
        lines = own.outlines()
        yield 0.95
        shade = np.where(lines, _LINE, _lit(own, 0.7, 0.9))
        backdrop = np.where(
            own.triangle >= 0, shade, np.where(around.outlines(), _FAINT_LINE, _lit(around, 0.82, 0.99))
        )
        return HeatView(camera, cell.astype(np.int32)[own.triangle], lines, _grey(backdrop))

    def shaded_steps(self, camera: Camera, design: Design, sun: Floats) -> Steps[Picture]:
        """A white model with its panels, lit from `sun`, a direction in the model's frame."""
        triangles, panel, glass = self._with_panels(design)
        own = yield from stage(frame_steps(camera, triangles), 0, 0.25)
        around = yield from stage(self._around_steps(camera, own), 0.25, 0.4)
        is_own, is_ground = own.triangle >= 0, (own.triangle < 0) & (around.triangle < 0)
        towards = (camera.axes @ sun).astype(np.float32)
        facing = np.where(is_own, (own.normal @ towards)[own.triangle], (around.normal @ towards)[around.triangle])
        facing[is_ground] = sun[2]
        depth = np.where(is_own, own.depth, np.where(is_ground, self._ground_depth(camera), around.depth))
        sunlit = yield from stage(
            _sunlit_steps(camera, depth, np.concatenate([triangles, self.corners(self.neighbours)]), sun), 0.4, 0.9
        )
        light = np.clip(facing * 1.4, 0, 1) ** 0.5 * sunlit
        level = np.abs(own.normal @ camera.axes[:, 2])[own.triangle]
        shade = np.where(is_own, 0.7 + 0.08 * level + 0.26 * light, np.where(is_ground, 0.83, 0.8) + 0.13 * light)
        shade *= np.where(glass[own.triangle], _GLASS, 1)
        yield 0.9
        lines = own.outlines(self._outlined(camera, design, panel))
        shade = np.where(lines, _LINE, np.where(around.outlines() & ~is_own, _FAINT_LINE, shade))
        shown = np.where(own.front, panel, -1)[own.triangle]
        colour = np.where(lines, LEVELS - 1, (0.1 + 0.25 * light) * LEVELS).astype(np.uint8)
        return Picture(camera, png(np.where(shown >= 0, colour, _grey(shade)), _palette(_sheen(design))), shown)

    def elevation_steps(self, camera: Camera, design: Design, values: Floats, scale: Scale) -> Steps[Picture]:
        """The building alone, each panel coloured by its value."""
        triangles, panel, glass = self._with_panels(design)
        frame = yield from frame_steps(camera, triangles)
        lines = frame.outlines(self._outlined(camera, design, panel))
        shade = np.where(frame.triangle < 0, 1, np.where(glass[frame.triangle], 0.76, _lit(frame, 0.86, 0.97)))
        shown = np.where(frame.front, panel, -1)[frame.triangle]
        is_filler = shown >= len(design.panels)
        shade, shown = np.where(is_filler, _FILLER, shade), np.where(is_filler, -1, shown)
        colour = scale.level(values)[shown] + np.uint8(LEVELS) * lines
        image = np.where(shown >= 0, colour, _grey(np.where(lines, _LINE, shade)))
        return Picture(camera, png(image, _palette(scale.palette)), shown)

    def _around_steps(self, camera: Camera, own: Frame) -> Steps[Frame]:
        """The neighbours, without the objects that stand wholly before the building and hide some of it."""
        model = self.study.model
        owner, count = model.face_object[model.triangle_face[self.neighbours]], len(model.object_names)
        into = camera.axes[2, :2]
        furthest = highest(owner, (model.vertices[:, :2] @ into)[model.triangles[self.neighbours, 0]], count)
        before = furthest < (self.points[:, :2] @ into).max()
        shown, is_own = np.ones(count, bool), own.triangle >= 0
        for attempt in range(_ROWS_OF_NEIGHBOURS):
            kept = shown[owner]
            drawing = frame_steps(camera, self.corners(self.neighbours[kept]))
            frame = yield from stage(drawing, attempt / _ROWS_OF_NEIGHBOURS, (attempt + 1) / _ROWS_OF_NEIGHBOURS)
            hiding = owner[kept][frame.triangle[is_own & (frame.depth < own.depth)]]
            in_the_way = before & (np.bincount(hiding, minlength=count) > 0.002 * is_own.sum())
            if not in_the_way.any():
                break
            shown &= ~in_the_way
        return frame

    def _with_panels(self, design: Design) -> tuple[Floats, Ints, Bools]:
        """Triangles, and for each of them and then the background its panel (or -1) and whether it is glazing.

        Fillers are numbered on from the panels.
        """
        model, panels = self.study.model, design.panels
        fillers, filler = (design.fillers or Pieces.joined([])).triangles()
        triangles = np.concatenate(
            [panel_corners(panels)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3), fillers, self.corners(self.own)]
        )
        panel = np.concatenate(
            [np.arange(len(panels)).repeat(2), len(panels) + filler, np.full(len(self.own) + 1, -1)]
        ).astype(np.int32)
        glass = np.pad(model.face_no_panels[model.triangle_face[self.own]], (2 * len(panels) + len(filler), 1))
        return triangles, panel, glass

    def _outlined(self, camera: Camera, design: Design, panel: Ints) -> Ints | None:
        return panel if design.settings.module.width_m * camera.px_per_m >= _SMALLEST_OUTLINED_PX else None

    def _ground_depth(self, camera: Camera) -> Floats:
        down = np.arange(camera.height, dtype=np.float32)[:, None] + 0.5 - camera.height / 2
        rise = (self.study.ground_z - camera.centre[2]) * camera.px_per_m
        return np.asarray((rise - down * camera.axes[1, 2]) / camera.axes[2, 2], np.float32)


def panel_corners(panels: Panels) -> Floats:
    """(panels, 4, 3), anticlockwise seen from the glass."""
    across, up = panels.across * panels.width_m[:, None] / 2, panels.up * panels.height_m[:, None] / 2
    return np.asarray(panels.centre[:, None] + np.stack([-across - up, across - up, across + up, up - across], axis=1))


def north_on_page(camera: Camera, north_deg: float) -> Floats:
    """The directions of true north and east in the picture, foreshortened as it shows them."""
    return np.asarray(turn(np.array([[0.0, 1, 0], [1, 0, 0]]), north_deg) @ camera.axes[:2].T)


def _sheen(design: Design) -> Floats:
    """The panels' colour from shade to sunlight in the first third, and in the last place that of their outlines."""
    is_clad, ramp = design.fillers is not None, np.linspace(0, 1, LEVELS)[:, None]
    colour = FINISHES[design.settings.finish].colour if is_clad else design.settings.module.colour
    own = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255
    if not is_clad:
        return np.asarray(own + ramp * (0.55 * np.array([0.55, 0.72, 1.0]) * (1 - own)))
    tones = np.minimum(own * (0.66 + 1.1 * ramp) + 0.25 * ramp * (1 - own.max()), 1)
    tones[-1] = own + 0.25 if own.max() < 0.25 else 0.55 * own
    return np.asarray(tones)


def _sunlit_steps(camera: Camera, depth: Floats, triangles: Floats, sun: Floats) -> Steps[Floats]:
    """How much of each pixel the sun reaches, by a depth map seen from the sun."""
    axes = axes_from(float(np.degrees(np.arctan2(sun[0], sun[1]))), float(np.degrees(np.arcsin(sun[2]))))
    x = np.arange(camera.width, dtype=np.float32)[None] + 0.5 - camera.width / 2
    y = np.arange(camera.height, dtype=np.float32)[:, None] + 0.5 - camera.height / 2
    seen = [x * row[0] + y * row[1] + depth * row[2] for row in (axes @ camera.axes.T).astype(np.float32)]
    zoom = (_SHADOW_MAP_PX - 4) / float(max(np.ptp(seen[0]), np.ptp(seen[1])))
    middle = np.array([(part.min() + part.max()) / 2 for part in seen], float)
    centre = camera.centre + middle @ axes / camera.px_per_m
    light = replace(camera, axes=axes, centre=centre, px_per_m=camera.px_per_m * zoom)
    blockers = yield from frame_steps(replace(light, width=_SHADOW_MAP_PX, height=_SHADOW_MAP_PX), triangles)
    x, y, distance = ((part - float(at)) * zoom for part, at in zip(seen, middle, strict=True))
    sunlit = np.zeros(depth.shape, np.float32)
    for right, down in ((-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)):
        row, column = ((part + _SHADOW_MAP_PX / 2).astype(np.int32) for part in (y + down, x + right))
        # The allowance keeps a surface that slants away from the sun out of its own shadow.
        sunlit += 0.25 * (blockers.depth[row, column] > distance - 6)
        yield 1
    return sunlit


def _lit(frame: Frame, darkest: float, lightest: float) -> Floats:
    """Each pixel's grey under a lamp above the viewer's left shoulder."""
    shade = darkest + (lightest - darkest) * np.clip(frame.normal @ np.array([-0.35, -0.75, -0.56], np.float32), 0, 1)
    shade[-1] = _PAPER
    return np.asarray(shade[frame.triangle])


def _grey(shade: Floats) -> Ints:
    return np.asarray(_FIRST_GREY + np.rint(np.clip((shade - _LINE) / (1 - _LINE), 0, 1) * (_GREYS - 1)), np.uint8)


def _palette(colours: Floats) -> Floats:
    greys = 1 - np.linspace(1 - _LINE, 0, _GREYS)[:, None] * np.array([1.04, 0.99, 0.9])
    return np.concatenate([colours, 0.6 * colours, greys])
