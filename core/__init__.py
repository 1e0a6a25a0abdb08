"""Sunlight and PV in numpy. The names in `__all__` are the public interface."""

from .errors import InputError

__all__ = ["InputError"]
