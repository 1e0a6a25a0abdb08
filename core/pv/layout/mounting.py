"""How panels repeat on a facade: flush, on racks, or in tilted rows."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...geometry.frames import FLAT_DEG
from ...study import Study
from ..modules import Module
from ..placement import Placement
from ..settings import ArraySettings
from .grid import Grid
from .limits import FLAT_ROOF_DEG

_WALL_DEG = 80  # a facade from this tilt is a wall
_AISLE_M = 0.3  # the least space between racks, to walk in
_LOWEST_SUN_DEG = 3  # over the roof's plane; a roof that falls away from a lower sun shades itself
_SQUARE_SHARE = 0.22  # of a roof's rim that must run along its axes; else tidy rows go by the compass


@dataclass(frozen=True, eq=False)
class Pattern:
    """What stands in one place of a grid, in axes x (along the rows), y and z (the facade's normal)."""

    grid: Grid
    width_m: float
    height_m: float
    centres: Floats  # (panels, 3) of the glass, from the place's lower left corner
    across: Floats  # (panels, 3)
    up: Floats
    reach_m: float  # how far it stands out from the facade
    module: Module

    def placed(self, origins: Floats, axes: Floats, facade: Ints, slots: Ints | None) -> Placement:
        """At places with these lower left corners (n, 3), axes (n, 3, 3), facades and slots."""
        each = len(self.centres)
        centre = (origins[:, None] + self.centres @ axes).reshape(-1, 3)
        across, up = ((vectors @ axes).reshape(-1, 3) for vectors in (self.across, self.up))
        size = np.tile((self.width_m, self.height_m), (len(centre), 1))
        slot = np.full((len(centre), 3), -1) if slots is None else slots.repeat(each, axis=0)
        return Placement(centre, across, up, size, facade.repeat(each), slot=slot).made_of(self.module)


def row_axes(study: Study, facade: int, settings: ArraySettings) -> Floats:
    """The pattern's axes as rows."""
    facades = study.facades
    axes = np.array([facades.across[facade], facades.up[facade], facades.normal[facade]])
    if facades.tilt_deg[facade] > FLAT_ROOF_DEG:
        return axes
    run = np.abs(np.diff(facades.outline(facade), axis=1)[:, 0])
    is_square = run[run.min(axis=1) < 0.02 * run.max(axis=1)].sum() > _SQUARE_SHARE * run.sum()
    is_round = not is_square and settings.layout == "tidy" and facades.tilt_deg[facade] <= FLAT_DEG
    return rack_axes(study, axes, settings, is_square) if settings.roof_mounting != "flush" or is_round else axes


def rack_axes(study: Study, roof: Floats, settings: ArraySettings, is_square: bool) -> Floats:
    """From a roof's own axes. Racks face -y, east-west racks both ways along y."""
    poleward = 0 if study.weather.site.latitude >= 0 else 180
    bearing = np.radians(study.settings.north_deg + (90 if settings.roof_mounting == "east_west" else poleward))
    y, (across, up, normal) = np.array([np.sin(bearing), np.cos(bearing), 0]), roof
    if settings.racks_follow_roof or (settings.layout == "tidy" and is_square):
        edges = np.array([up, -up, across, -across])
        y = edges[np.argmax(edges @ y)]
    y = y - (y @ normal) * normal
    y /= np.linalg.norm(y)
    return np.array([np.cross(y, normal), y, normal])


def patterns(study: Study, axes: Floats, settings: ArraySettings) -> list[Pattern]:
    """A pattern for each orientation allowed, the usual one first: it wins a tie."""
    tilt_deg = round(float(np.degrees(np.arctan2(np.hypot(*axes[2, :2]), axes[2, 2]))), 9)
    lean_deg, clear_slope, paired = 0.0, 0.0, False
    if tilt_deg <= FLAT_ROOF_DEG and settings.roof_mounting != "flush":
        lean_deg, paired = settings.rack_tilt_deg, settings.roof_mounting == "east_west"
        midwinter_noon_deg = 90 - 23.44 - abs(study.weather.site.latitude)
        limit_deg = settings.rack_shading_limit_deg or np.clip(midwinter_noon_deg, 15, 45)
        # Shadows are longer where the roof falls away from the sun, as it does for one side of every pair.
        rise_deg = np.degrees(np.arcsin(axes[1, 2]))
        over_roof_deg = np.clip(limit_deg + (-abs(rise_deg) if paired else rise_deg), _LOWEST_SUN_DEG, 90)
        clear_slope = 1 / np.tan(np.radians(over_roof_deg))
    elif tilt_deg >= _WALL_DEG and settings.wall_mounting == "tilted":
        lean_deg = min(settings.wall_tilt_deg - tilt_deg, 0)
        clear_slope = np.tan(np.radians(settings.wall_shading_limit_deg))

    portrait = settings.module.width_m, settings.module.length_m
    landscape = settings.module.length_m, settings.module.width_m
    either = [landscape, portrait] if lean_deg else [portrait, landscape]
    sizes = {"portrait": [portrait], "landscape": [landscape], "best": either}[settings.orientation]
    return [_pattern(width, height, lean_deg, clear_slope, paired, settings) for width, height in sizes]


def _pattern(
    width: float, height: float, lean_deg: float, clear_slope: float, paired: bool, settings: ArraySettings
) -> Pattern:
    """A positive lean lifts the panel's upper edge off the facade, a negative one its lower edge.

    `clear_slope` is the length of shadow to keep clear for each metre of lift.
    """
    sin, cos = np.sin(np.radians(lean_deg)), np.cos(np.radians(lean_deg))
    depth, lift = settings.module.depth_m, height * abs(sin)
    cover = height * cos + depth * abs(sin)
    centre = np.array([width / 2, (cover - depth * sin) / 2, settings.standoff_m + lift / 2 + depth * cos])
    centres, across, up = [centre], [(1, 0, 0)], [(0, cos, sin)]
    length, next_row = cover, height * cos + lift * clear_slope
    if paired:
        length = 2 * cover + settings.gap_m
        next_row += length - 2 * height * cos  # the shadow starts beyond the opening at the ridge
        centres.append(np.array([centre[0], length - centre[1], centre[2]]))
        across.append((-1, 0, 0))
        up.append((0, -cos, sin))
    least_gap = max(settings.gap_m, _AISLE_M if lean_deg > 0 else 0)
    grid = Grid(width, length, width + settings.gap_m, max(next_row, length + least_gap))
    reach = settings.standoff_m + lift + depth * cos
    return Pattern(
        grid, width, height, np.array(centres), np.array(across, float), np.array(up), reach, settings.module
    )
