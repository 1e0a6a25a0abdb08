"""The room that a facade has for panels, once the settings have had their say."""

import numpy as np

from ...arrays import Floats
from ...geometry.kinds import Kind
from ...study import Study
from ..settings import ArraySettings
from .clearance import Clearance
from .room import Room

FLAT_ROOF_DEG = 7
_TIDY_HEIGHT_M = 2.5  # out of reach of people and bicycles
_TIDY_FLAT_SETBACK_M, _TIDY_PITCHED_SETBACK_M = 1.0, 0.4
_GROUND_STEP_M = 1.0
_BEFORE_WALL_M = 0.3


def min_height_m(settings: ArraySettings) -> float:
    if settings.min_height_m is not None:
        return settings.min_height_m
    return _TIDY_HEIGHT_M if settings.layout == "tidy" else 0


def roof_setback_m(settings: ArraySettings, tilt_deg: float) -> float:
    if settings.roof_setback_m is not None:
        return settings.roof_setback_m
    return (_TIDY_FLAT_SETBACK_M if tilt_deg <= FLAT_ROOF_DEG else _TIDY_PITCHED_SETBACK_M) * (
        settings.layout == "tidy"
    )


def room_on(
    study: Study, facade: int, settings: ArraySettings, clearance: Clearance, axes: Floats, reach_m: float
) -> Room:
    """In the plane of `axes`, from the facade's origin, for panels that stand `reach_m` out."""
    facades = study.facades
    outline = facades.outline(facade) @ (np.array([facades.across[facade], facades.up[facade]]) @ axes[:2].T)
    blocked = clearance.blocked(facade, axes, settings.standoff_m, reach_m)
    if study.envelope.facade_kind[facade] == Kind.ROOF:
        setback = roof_setback_m(settings, facades.tilt_deg[facade])
        return Room(outline, blocked, settings.margin_m, max(setback - settings.margin_m, 0))
    if height := min_height_m(settings):
        low = _below(study, facades.origin[facade], axes, outline, height - settings.margin_m)
        blocked = np.concatenate([blocked, low])
    return Room(outline, blocked, settings.margin_m)


def _below(study: Study, origin: Floats, axes: Floats, outline: Floats, height_m: float) -> Floats:
    """Triangles that cover a wall up to this height above the ground in front of it."""
    (left, bottom), right, terrain = outline.min(axis=(0, 1)), outline[..., 0].max(), study.envelope.terrain
    x = np.linspace(left, right, 2 + min(int((right - left) / _GROUND_STEP_M), 200) * bool(len(terrain.triangles)))
    foot = origin + x[:, None] * axes[0] + bottom * axes[1] + _BEFORE_WALL_M * axes[2] * (1, 1, 0)
    top = np.column_stack([x, bottom + (height_m - terrain.height_m(foot)) / axes[1, 2]])
    base = np.column_stack([x, np.minimum(top[:, 1], bottom) - 1])
    halves = np.concatenate([np.stack([base[:-1], base[1:], top[1:]], 1), np.stack([base[:-1], top[1:], top[:-1]], 1)])
    return np.asarray(halves if top[:, 1].max() > bottom else halves[:0])
