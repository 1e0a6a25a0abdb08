"""All of a scene's notes, and the faces that they are about."""

from contextlib import suppress

import numpy as np
from bpy.types import Scene

from ...core.arrays import Ints
from ...core.errors import InputError
from ...core.report.headlines import Headline, headlines
from .. import inputs
from ..caches import remembered
from ..storage import stored


def of(scene: Scene) -> list[Headline]:
    """The weightiest first. Those on a file show as soon as it is open."""
    settings, advised, metered = inputs.of(scene), stored.ADVICE.get(scene), stored.DEMAND.get(scene)
    placed = stored.DESIGN.get(scene)
    stages = [stored.study(scene), placed and placed.design, advised and advised.advice, stored.turn(scene)]
    notes = [note for stage in stages if stage for note in stage.notes]
    if settings.site.weather == "file":
        with suppress(InputError):
            notes += inputs.weather(scene).notes
    if settings.demand.source == "file" and metered:
        notes += metered.demand.notes
    return _headlines(tuple(notes))


@remembered
def _headlines(notes: tuple[str, ...]) -> list[Headline]:
    return headlines(notes)


def is_about_faces(scene: Scene, note: str) -> bool:
    study, design = stored.study(scene), stored.design(scene)
    return bool((study and note in study.note_faces) or (design and note in design.note_facades))


def faces_of(scene: Scene, note: str) -> Ints:
    """Among those of the study's model."""
    if not is_about_faces(scene, note):
        raise InputError("No note of this text is about faces. Choose one in the sidebar.")
    study = stored.ANALYSIS.need(scene).study
    if note in study.note_faces:
        return study.note_faces[note]
    return np.flatnonzero(np.isin(study.facades.face_facade, stored.DESIGN.need(scene).design.note_facades[note]))
