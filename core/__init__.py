"""Sunlight and PV in numpy. The names in `__all__` are the public interface."""

from .errors import InputError
from .irradiance.engine import simulate
from .weather.read import read_weather

__all__ = ["InputError", "read_weather", "simulate"]
