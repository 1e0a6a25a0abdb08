"""Which way to face: most sun while it is cold, least while it is hot."""

from .advice import Advice, advise
from .seasons import OrientationSettings, useful_sun_kwh_m2, useful_sun_weights
from .turn import Turn, turn_steps

__all__ = ["Advice", "OrientationSettings", "Turn", "advise", "turn_steps", "useful_sun_kwh_m2", "useful_sun_weights"]
