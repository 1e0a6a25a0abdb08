"""What the user should know about a model: what is too much, what looks wrong, and what was put right."""

from collections.abc import Iterable

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..limits import MAX_TRIANGLES
from .facades import Facades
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


def plausibility_notes(model: Model, facades: Facades, ground_z: float) -> list[str]:
    notes = []
    used = np.zeros(len(model.vertices), bool)
    used[model.triangles[facades.triangle_ids]] = True
    points = model.vertices[used]
    size = np.ptp(points, axis=0)
    # No building is a kilometre high, and no wall or roof is one flat piece of ten hectares.
    if size.max() < 1 or size[2] > 1000 or facades.area_m2[facades.outside].max(initial=0) > 100_000:
        notes.append(
            f"The selection measures {' x '.join(f'{side:,.6g}' for side in size.round(3))} m, an unlikely size for "
            "a building. Check its unit: was it drawn in millimetres, centimetres or inches?"
        )
    if size.min() > 1 and _lies_on_its_side(facades, points):
        notes.append("The model seems to lie on its side. Check the up axis it was imported with: Z must be up.")
    if model.rounding_m > 0.005:
        notes.append(
            f"The mesh lies so far from its own origin that Blender rounds its corners by up to {model.rounding_m:.2g} "
            "m. Move it near the origin in the program it came from and export it again."
        )
    if facades.interior.all():
        notes.append("No selected surface sees daylight. Hide whatever encloses it, and check the ground level.")
    elif facades.area_m2[facades.origin[:, 2] < ground_z - 0.1].sum() > 0.6 * facades.area_m2.sum():
        notes.append(f"Most of the selection is below the ground at {ground_z:g} m. Check the ground level.")
    return notes


def _lies_on_its_side(facades: Facades, points: Floats) -> bool:
    """Whether Y looks more like the way up than Z does, by any of three signs."""
    share, normal = facades.area_m2 / facades.area_m2.sum(), facades.normal
    low, high = points.min(axis=0), points.max(axis=0)

    def reach(axis: int, end: Floats) -> float:
        """How much of the model's breadth its last tenth along an axis covers."""
        near = points[np.abs(points[:, axis] - end[axis]) < (high - low)[axis] / 10]
        return float(np.delete(np.ptp(near, axis=0) / (high - low), axis).prod())

    # Walls that were turned in plan now lean over, and nothing is level.
    square_to_y = np.abs(normal[:, 1]) < 0.02
    overhangs = share[square_to_y & (normal[:, 2] < -0.05) & (normal[:, 2] > -0.998)].sum()
    leans = overhangs > 0.1 and share[np.abs(normal[:, 2]) > 0.999].sum() < 0.02
    # It balances on an edge, and what was its base stands upright.
    balances = reach(2, low) < 0.15 and max(reach(1, low), reach(1, high)) > 0.6 and overhangs > 0.1
    # It ends at Y = 0, and either hangs below Z = 0 or is centred on the Y axis.
    centred = (np.abs(low + high) < (high - low) / 2)[::2].all()
    sunk = min(abs(low[1]), abs(high[1])) < 0.01 and (high[2] < 0.01 or centred)
    # A pitched roof selected alone overhangs too, but has next to no surface that faces along Y.
    return bool(((leans or balances) and share[~square_to_y].sum() > 0.1) or sunk)
