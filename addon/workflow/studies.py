"""A model's sunlight under a scene's settings, with the scene's last study lending what an edit has not reached."""

from bpy.types import Scene

from ...core.geometry.model import Model
from ...core.steps import Steps
from ...core.study import Study, analyse_steps
from .. import inputs
from ..storage import stored

_FIRST_LOOK_GRID_M = 0.6  # a first look needs no finer cells


def study_steps(scene: Scene, model: Model, coarse: bool = False) -> Steps[Study]:
    weather, last = inputs.weather(scene), stored.ANALYSIS.get(scene)
    if last and last.weather_key == inputs.weather_key(scene) and last.study.weather.notes == weather.notes:
        weather = last.study.weather  # with what has been worked out from it
    settings = inputs.analysis_settings(scene)
    if coarse and last and (grid_m := settings.grid_m or last.study.cells.grid_m) < _FIRST_LOOK_GRID_M:
        settings = settings.model_copy(update={"grid_m": min(3 * grid_m, _FIRST_LOOK_GRID_M)})
    return analyse_steps(model, weather, settings, last.study if last else None, coarse)
