"""What the user should know about a model: what is too much, what looks wrong, and what was put right."""

from collections.abc import Iterable

import numpy as np

from ..arrays import Bools, Floats
from ..errors import InputError
from ..irradiance.engine import MAX_TRIANGLES
from .cells import Cells
from .facades import Facades
from .groups import sums
from .model import Model


def check_triangle_count(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise InputError(
            f"The scene has at least {count:,} triangles, and the limit is {MAX_TRIANGLES:,}. "
            "Hide furniture, plants and far buildings, or simplify them with a Decimate modifier."
        )


def listed(names: Iterable[str]) -> str:
    """A few names for a message."""
    quoted = [f'"{name}"' for name in dict.fromkeys(names)]
    return ", ".join(quoted[:3]) + (f" and {len(quoted) - 3:,} more" if len(quoted) > 3 else "")


def geometry_notes(model: Model, facades: Facades, cells: Cells, ground_z: float) -> list[str]:
    def faces(chosen: Bools) -> str:
        names = listed(model.object_names[owner] for owner in np.unique(model.face_object[chosen]))
        return f"{chosen.sum():,} face{'' if chosen.sum() == 1 else 's'} of {names}"

    notes = _plausibility_notes(model, facades, cells, ground_z)
    real = facades.face_facade >= 0
    outdoors = real & ~facades.interior[facades.face_facade]
    if facades.face_flipped.any():
        notes.append(f"Flipped normals on {faces(facades.face_flipped)}: analysed on the side that sees the sky.")
    counted = sums(cells.piece_face, cells.piece_area_m2, len(real))
    if (doubled := outdoors & (counted < 0.99 * model.face_area_m2 - 1e-4)).any():
        notes.append(f"Duplicate or overlapping surface on {faces(doubled)}: counted once.")
    if (empty := model.face_analysed & ~real).any():
        notes.append(f"No area on {faces(empty)}: left out.")
    if (ground := real & facades.ground[facades.face_facade]).any():
        notes.append(f"Taken as ground, which gets no panels: {faces(ground)}.")
    return notes


def _plausibility_notes(model: Model, facades: Facades, cells: Cells, ground_z: float) -> list[str]:
    notes = []
    built = ~facades.ground[model_facade := facades.face_facade[model.triangle_face]] & (model_facade >= 0)
    points = model.vertices[model.triangles[built]].reshape(-1, 3)
    if not len(points):
        return []
    low, high = points.min(axis=0), points.max(axis=0)
    size = high - low
    if size.max() < 1 or size[2] > 1000 or size.max() > 20_000:
        notes.append(
            f"The selection measures {' x '.join(f'{side:,.6g}' for side in size.round(3))} m, an unlikely size for "
            "a building. Check the unit scale: a model drawn in millimetres needs 0.001, one in feet 0.3048."
        )
    elif _lies_on_its_side(facades, low, high):
        notes.append("The model seems to lie on its side. Check the up axis it was imported with: Z must be up.")
    if model.rounding_m > 0.005:
        notes.append(
            f"The mesh lies so far from its own origin that Blender rounds its corners by up to {model.rounding_m:.2g} "
            "m. Move it near the origin in the program it came from and export it again."
        )
    if facades.interior.all():
        notes.append("No selected surface sees daylight. Hide whatever encloses it, and check the ground level.")
    elif cells.area_m2[cells.points[:, 2] < ground_z - 0.05].sum() > 0.5 * cells.area_m2.sum():
        notes.append(f"Most of the selection is below the ground at {ground_z:g} m. Check the ground level.")
    return notes


def _lies_on_its_side(facades: Facades, low: Floats, high: Floats) -> bool:
    """Whether next to nothing is level while plenty stands square to Y, or the model rests on Y = 0 and not on Z.

    A building has level floors and upright walls whichever way it is turned in plan, so its normals are square to the
    true up axis or along it; pitched roofs lean towards it.
    """
    area, normal = facades.area_m2, facades.normal
    if (high - low).min() < 1:
        return False
    along = area @ (np.abs(normal) > 0.999) / area.sum()
    square = area @ (np.abs(normal) < 0.02) / area.sum()
    fit = along + square
    if fit[1] > fit[2] + 0.15 and along[1] > 0.05 and fit[1] > 0.9 and along[2] < 0.02:
        return True
    return bool(along[1] > 0.05 and abs(low[1]) < 0.01 and high[2] < 0.01)
