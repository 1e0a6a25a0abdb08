"""Tables as people, loggers and spreadsheets save them."""

from .series import Series, read_series
from .text import read_text

__all__ = ["Series", "read_series", "read_text"]
