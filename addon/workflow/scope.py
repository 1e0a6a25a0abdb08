"""What Analyse covers. Editing an object selects it, which must not cost the other buildings their results."""

from contextlib import suppress
from typing import Any

from ...core.errors import InputError
from ...core.geometry.model import Model
from ...core.steps import Steps, stage
from ..reading.picks import fingerprint_of
from ..reading.scene import read_model_steps, selected_buildings
from ..storage import freshness, stored


def scope_steps(context: Any, by_hand: bool) -> Steps[tuple[Model, list[str], bool]]:
    """The model, the full names of the objects to analyse, and whether these are the last study's, not the selection.

    A script may move the next building into place and analyse it. So only for a user (`by_hand`) does a selection
    outside the study count as left over from an edit.
    """
    whole = yield from stage(_whole_study_steps(context, by_hand), 0, 0.5)
    if whole:
        return (*whole, True)
    objects = selected_buildings(context)
    return (yield from stage(read_model_steps(context, objects), 0.5, 1)), [obj.name_full for obj in objects], False


def _whole_study_steps(context: Any, by_hand: bool) -> Steps[tuple[Model, list[str]] | None]:
    analysed, selected = stored.ANALYSIS.get(context.scene), []
    if analysed is None:
        return None
    with suppress(InputError):
        selected = selected_buildings(context)
    before, names = analysed.study.model, {obj.name_full for obj in selected}
    present = {obj.name_full for obj in context.view_layer.objects if obj and obj.visible_get()}
    studied = [name for name in analysed.objects if name in present]
    outside = {obj.name: obj.name_full for obj in selected if obj.name_full not in studied}
    if names.issuperset(studied) and not (by_hand and context.mode == "EDIT_MESH"):
        return None
    if not studied or (outside and not by_hand):
        return None
    known = {part for name in before.object_names for part in (name, name.partition("/")[0])}.intersection(outside)
    objects = [*studied, *(outside[name] for name in sorted(outside.keys() - known))]
    try:
        model = yield from freshness.model_again_steps(context, analysed, objects)
    except InputError:
        return None
    chose_another = known and fingerprint_of(model, known) == fingerprint_of(before, known)
    return None if chose_another or model.fingerprint() == analysed.fingerprint else (model, objects)
