"""Panels as the user left them, after moving, copying or deleting some."""

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..geometry.frames import dot, length, unit
from ..steps import Steps
from ..study import Study
from .layout.usable import MAX_ON_A_FACADE, MAX_PANELS
from .modules import Module
from .placement import Placement

_MOUNTED_M = 3.5  # the furthest that a panel's centre stands from the facade that carries it


def edited_steps(
    study: Study, centres: Floats, across: Floats, up: Floats, module: Module | None
) -> Steps[tuple[Placement, list[str]]]:
    """Panels of the module's size, or else as drawn, each on its nearest facade, and notes on what looks amiss."""
    centres, across, up = (np.asarray(vectors, float).reshape(-1, 3) for vectors in (centres, across, up))
    if len(centres) > MAX_PANELS + MAX_ON_A_FACADE:
        raise InputError(
            f"There are {len(centres):,} panels; the limit is {MAX_PANELS + MAX_ON_A_FACADE:,}. Delete some."
        )
    if not np.isfinite([centres, across, up]).all() or (length(np.cross(across, up)) < 1e-9).any():
        raise InputError("A panel has been scaled to nothing or has no position. Delete it, or place the panels again.")

    notes = []
    drawn = np.column_stack([length(across), length(up)])
    landscape = drawn[:, :1] > drawn[:, 1:] + 1e-4
    size = drawn
    if module:
        size = np.where(landscape, (module.length_m, module.width_m), (module.width_m, module.length_m))
    resized = (np.abs(drawn / size - 1) > 0.02).any(axis=1).sum()
    if module and resized:
        notes.append(f"{resized:,} panels are not drawn at the size of {module.name}, and are rated as if they were.")
    across = unit(across)
    up = unit(up - dot(up, across)[:, None] * across)
    turned = (np.abs(across[:, 2]) > np.abs(up[:, 2]) + 1e-4)[:, None]
    across, up, size = (
        np.where(turned, -up, across),
        np.where(turned, across, up),
        np.where(turned, size[:, ::-1], size),
    )

    doubled = len(centres) - len(np.unique(np.round(centres, 2), axis=0))
    if doubled:
        notes.append(f"{doubled:,} panels lie exactly on others, and each is counted. Delete the copies.")
    if not len(centres):
        notes.append("No panel is left. Place the panels again.")
    facade = yield from carriers_steps(study, centres, np.cross(across, up))
    return Placement(centres, across, up, size, facade), notes


def carriers_steps(study: Study, centres: Floats, normals: Floats) -> Steps[Ints]:
    """The nearest facade behind each panel whose extent holds it; of two in one plane, the smaller."""
    facades = study.facades
    carrier, nearest = np.full(len(centres), -1), np.full(len(centres), _MOUNTED_M)
    outside = np.flatnonzero(facades.outside & (facades.area_m2 > 0.05))
    for done, facade in enumerate(outside[np.argsort(facades.area_m2[outside], kind="stable")]):
        normal, origin = facades.normal[facade], facades.origin[facade]
        height = centres @ normal - origin @ normal
        near = np.flatnonzero((height > -0.01) & (height < nearest - 1e-3) & (normals @ normal > 0.1))
        plane = (centres[near] - origin) @ np.array([facades.across[facade], facades.up[facade]]).T
        corners = facades.outline(facade)[:, 0]
        near = near[((plane >= corners.min(axis=0)) & (plane <= corners.max(axis=0))).all(axis=1)]
        carrier[near], nearest[near] = facade, height[near]
        if done % 200 == 0:
            yield done / len(outside)
    return carrier
