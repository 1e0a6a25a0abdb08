"""Panels as the user left them, after moving, copying or deleting some."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints
from ..errors import InputError
from ..geometry.frames import dot, length, unit
from ..geometry.kinds import Kind
from ..steps import Steps
from ..study import Study
from .layout.usable import MAX_ON_A_FACADE, MAX_PANELS
from .placement import Placement, module_array
from .settings import ArraySettings

_MOUNTED_M = 3.5  # the furthest that a panel's centre stands from the facade that carries it
_BETWEEN_FACETS_M = 0.05  # a panel on a curve may stand over the edge between two


def edited_steps(
    study: Study, centres: Floats, across: Floats, up: Floats, settings: ArraySettings | None
) -> Steps[tuple[Placement, list[str]]]:
    """Panels of their module's size, or else as drawn, each on its nearest facade, and notes on what looks amiss."""
    centres, across, up = (np.asarray(vectors, float).reshape(-1, 3) for vectors in (centres, across, up))
    if len(centres) > MAX_PANELS + MAX_ON_A_FACADE:
        raise InputError(
            f"There are {len(centres):,} panels; the limit is {MAX_PANELS + MAX_ON_A_FACADE:,}. Delete some."
        )
    if not np.isfinite([centres, across, up]).all() or (length(np.cross(across, up)) < 1e-9).any():
        raise InputError("A panel has been scaled to nothing or has no position. Delete it, or place the panels again.")

    notes: list[str] = []
    drawn = np.column_stack([length(across), length(up)])
    facade = yield from carriers_steps(study, centres, unit(np.cross(across, up)))
    size, modules = drawn, module_array([])
    if settings:
        on_wall = (facade >= 0) & (study.envelope.facade_kind[facade] == Kind.WALL)
        size, modules, notes = _as_modules(drawn, on_wall, settings)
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
    return Placement(centres, across, up, size, facade, modules), notes


def _as_modules(
    drawn_m: Floats, on_wall: Bools, settings: ArraySettings
) -> tuple[Floats, NDArray[np.object_], list[str]]:
    """A panel is the module whose size it has. Where that does not tell, it is the module of what carries it."""
    modules = [module for module in (settings.module, settings.wall_module) if module]
    sides = np.array([(module.width_m, module.length_m) for module in modules])
    misfit = np.abs(np.sort(drawn_m, axis=1)[:, None] / sides - 1).max(axis=2) > 0.02
    module = np.where(misfit[:, 0] == misfit[:, -1], on_wall, misfit[:, 0]) * (len(modules) - 1)
    size = np.where(drawn_m[:, :1] > drawn_m[:, 1:] + 1e-4, sides[module, ::-1], sides[module])
    names, resized = " or ".join(module.name for module in modules), int(misfit.all(axis=1).sum())
    note = f"{resized:,} panels are not drawn at the size of {names}, and are rated as if they were."
    return size, module_array(modules)[module], [note] * bool(resized)


def carriers_steps(study: Study, centres: Floats, normals: Floats) -> Steps[Ints]:
    """The nearest facade behind each panel whose extent holds it; of two in one plane, the smaller."""
    facades, kind = study.facades, study.envelope.facade_kind
    carrier, nearest = np.full(len(centres), -1), np.full(len(centres), _MOUNTED_M)
    outside = np.flatnonzero(~np.isin(kind, (Kind.INTERIOR, Kind.GROUND)) & (facades.area_m2 > 0.05))
    for done, facade in enumerate(outside[np.argsort(facades.area_m2[outside], kind="stable")]):
        normal, origin = facades.normal[facade], facades.origin[facade]
        height = centres @ normal - origin @ normal
        near = np.flatnonzero((height > -0.01) & (height < nearest - 1e-3) & (normals @ normal > 0.1))
        plane = (centres[near] - origin) @ np.array([facades.across[facade], facades.up[facade]]).T
        corners = facades.outline(facade)[:, 0]
        slack = _BETWEEN_FACETS_M * (study.envelope.facade_surface[facade] >= 0)
        near = near[((plane >= corners.min(axis=0) - slack) & (plane <= corners.max(axis=0) + slack)).all(axis=1)]
        carrier[near], nearest[near] = facade, height[near]
        if done % 200 == 0:
            yield done / len(outside)
    return carrier
