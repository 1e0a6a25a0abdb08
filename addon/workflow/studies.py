"""A model's sunlight under a scene's settings, with the scene's last study lending what an edit has not reached."""

from bpy.types import Scene

from ...core.geometry.model import Model
from ...core.steps import Steps
from ...core.study import Study, analyse_steps
from .. import inputs
from ..storage import stored


def study_steps(scene: Scene, model: Model, coarse: bool = False) -> Steps[Study]:
    weather, last = inputs.weather(scene), stored.ANALYSIS.get(scene)
    if last and last.weather_key == inputs.weather_key(scene) and last.study.weather.notes == weather.notes:
        weather = last.study.weather  # with what has been worked out from it
    return analyse_steps(model, weather, inputs.analysis_settings(scene), last.study if last else None, coarse)
