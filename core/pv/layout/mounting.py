"""How panels repeat on a facade: flush, on racks, or in tilted rows."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...study import Study
from ..settings import ArraySettings
from .grid import Grid

_RACK_ROOF_DEG = 7  # a roof up to this tilt takes racks
_WALL_DEG = 80  # a facade from this tilt is a wall
_AISLE_M = 0.3  # the least space between racks, to walk in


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


def row_axes(study: Study, facade: int, settings: ArraySettings) -> Floats:
    """The pattern's axes as rows. Racks face -y, east-west racks both ways along y."""
    facades = study.facades
    normal, across, up = facades.normal[facade], facades.across[facade], facades.up[facade]
    if facades.tilt_deg[facade] > _RACK_ROOF_DEG or settings.roof_mounting == "flush":
        return np.array([across, up, normal])
    poleward = 0 if study.weather.site.latitude >= 0 else 180
    bearing = np.radians(study.settings.north_deg + (90 if settings.roof_mounting == "east_west" else poleward))
    y = np.array([np.sin(bearing), np.cos(bearing), 0])
    if settings.racks_follow_roof:
        edges = np.array([up, -up, across, -across])
        y = edges[np.argmax(edges @ y)]
    y = y - (y @ normal) * normal
    y /= np.linalg.norm(y)
    return np.array([np.cross(y, normal), y, normal])


def patterns(study: Study, facade: int, settings: ArraySettings) -> list[Pattern]:
    """A pattern for each orientation allowed, the usual one first: it wins a tie."""
    tilt_deg = study.facades.tilt_deg[facade]
    lean_deg, clear_slope, paired = 0.0, 0.0, False
    if tilt_deg <= _RACK_ROOF_DEG and settings.roof_mounting != "flush":
        lean_deg, paired = settings.rack_tilt_deg, settings.roof_mounting == "east_west"
        midwinter_noon_deg = 90 - 23.44 - abs(study.weather.site.latitude)
        clear_slope = 1 / np.tan(np.radians(settings.rack_shading_limit_deg or np.clip(midwinter_noon_deg, 15, 45)))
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
    return Pattern(grid, width, height, np.array(centres), np.array(across, float), np.array(up), reach)
