"""Which facades may take panels, and which module each takes."""

import numpy as np

from ...arrays import Bools, Ints
from ...errors import InputError
from ...geometry.kinds import Kind
from ...notes import NoteOn
from ...study import Study
from ..settings import ArraySettings

MAX_PANELS = 30_000  # no further facade is laid out once there are this many places
MAX_ON_A_FACADE = 100_000
STEEPEST_DEG = 91
_KINDS = {"all": (Kind.ROOF, Kind.WALL), "roofs": (Kind.ROOF,), "walls": (Kind.WALL,)}


def allowed_faces(study: Study, settings: ArraySettings) -> Bools:
    """By face of the model: no opening, not marked, and of the material asked for."""
    model = study.model
    allowed = ~model.face_no_panels & (study.envelope.face_kind != Kind.OPENING)
    if not (wanted := settings.on_material.strip().casefold()):
        return np.asarray(allowed)
    numbers = [number for number, name in enumerate(model.material_names) if name.strip().casefold() == wanted]
    if not numbers or model.face_material is None:
        cure = f"Choose one of: {', '.join(model.material_names[:30])}." if model.material_names else "It has none."
        raise InputError(f"The analysed model has no material named {settings.on_material!r}. {cure}")
    return np.asarray(allowed & np.isin(model.face_material, numbers))


def asked_for(study: Study, settings: ArraySettings) -> Bools:
    """By facade: of the kind asked for, and with an allowed face. A warped face can be part of several."""
    facades, model = study.facades, study.model
    allowed = allowed_faces(study, settings)[model.triangle_face[facades.triangle_ids]]
    has_face = np.bincount(facades.triangle_facade[allowed], minlength=len(facades)) > 0
    return np.asarray(has_face & np.isin(study.envelope.facade_kind, _KINDS[settings.on]))


def allowed_facades(study: Study, settings: ArraySettings) -> Bools:
    """By facade: a roof or wall that the settings let take panels, whatever its size."""
    return np.asarray(asked_for(study, settings) & (study.facades.tilt_deg <= STEEPEST_DEG))


def settings_on(study: Study, facade: int, settings: ArraySettings) -> ArraySettings:
    """The settings with `module` as this facade has it."""
    if settings.wall_module and study.envelope.facade_kind[facade] == Kind.WALL:
        return settings.model_copy(update={"module": settings.wall_module})
    return settings


def sunniest_first(study: Study, facades: Ints) -> Ints:
    return facades[np.argsort(-study.facade_mean(study.result.total_kwh_m2)[facades], kind="stable")]


def usable(study: Study, settings: ArraySettings) -> tuple[Ints, list[str]]:
    """The allowed facades large enough for a stock module, the sunniest first."""
    facades, notes = study.facades, list[str]()
    sizes = np.array([(each.width_m, each.length_m) for each in (settings.module, settings.wall_module) if each])
    width, length = sizes[np.where(study.envelope.facade_kind == Kind.WALL, -1, 0)].T
    extent = facades.bounds[1] - facades.bounds[0] - 2 * settings.margin_m
    fits = allowed_facades(study, settings) & (extent.min(axis=1) > 0.15 * width) & (extent.max(axis=1) > 0.7 * width)
    fits &= facades.area_m2 > 0.15 * width * length  # steeply tilted rows cover far less than their own area
    if settings.roof_mounting == settings.wall_mounting == "flush":
        fits &= (extent.min(axis=1) > width - 1e-5) & (extent.max(axis=1) > length - 1e-5)

    vast = fits & (facades.area_m2 > MAX_ON_A_FACADE * width * length)
    if vast.any():
        text = (
            f"{study.facade_names[vast.argmax()]} would hold over {MAX_ON_A_FACADE:,} panels and gets none. "
            "Check the model's units, or choose a larger module."
        )
        notes.append(NoteOn(vast, text))
    return sunniest_first(study, np.flatnonzero(fits & ~vast)), notes
