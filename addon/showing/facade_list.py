"""The sidebar's list of facades. Names live there, so that a new one does not mean storing the study again."""

from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Context, Scene

from ...core.report.contents import MOST_CURVES
from ...core.study import Study
from .. import inputs
from ..caches import remembered
from ..storage import stored

_MOST_LISTED = 200


def fill(scene: Scene, study: Study, before: Study | None) -> None:
    """List the study's main facades. One that was there `before` keeps its tick, and its name if the user chose it."""
    items = inputs.of(scene).facades
    ticks = {item.key: item.charted for item in items}
    names = {item.key: item.name for item in items if before and item.name != before.facade_names[item.index]}
    items.clear()
    model, (facades, first_faces) = study.model, np.unique(study.facades.face_facade, return_index=True)
    for place, facade in enumerate(study.main_facades(_MOST_LISTED)):
        face = first_faces[np.searchsorted(facades, facade)]
        item = items.add()
        item.index, item.key = facade, f"{model.object_names[model.face_object[face]]}/{model.face_index[face]}"
        item.charted = ticks.get(item.key, place < MOST_CURVES)
        item.name = names.get(item.key, study.facade_names[facade])
    inputs.of(scene).active_facade = 0


def renamed(item: Any, context: Context) -> None:
    """Names stay unique, as tables and measured series go by them. An emptied one gets the study's back."""
    study = stored.study(item.id_data)
    if study is None:
        return
    listed = [each.name.casefold() for each in inputs.of(item.id_data).facades]
    if item.name == study.facade_names[item.index] and listed.count(item.name.casefold()) == 1:
        return
    taken = {name.casefold() for index, name in enumerate(_names(item.id_data, study)) if index != item.index}
    wanted = name = item.name.strip() or study.facade_names[item.index]
    count = 1
    while name.casefold() in taken:
        count += 1
        name = f"{wanted[:90]} ({count})"
    if name != item.name:
        item.name = name


def name(scene: Scene, study: Study, facade: int) -> str:
    return _names(scene, study)[facade] if facade >= 0 else "Off the building"


def named(scene: Scene, study: Study) -> Study:
    """The study under the user's names."""
    return _renamed_study(study, tuple(_names(scene, study)))


@remembered  # the same object each time, so that what is worked out from it can be cached
def _renamed_study(study: Study, names: tuple[str, ...]) -> Study:
    return study if names == study.facade_names else replace(study, facade_names=names)


def charted(scene: Scene) -> list[int]:
    return [item.index for item in inputs.of(scene).facades if item.charted]


def _names(scene: Scene, study: Study) -> list[str]:
    names = list(study.facade_names)
    for item in inputs.of(scene).facades:
        names[item.index] = item.name
    return names
