"""Tables as people, loggers and spreadsheets save them."""

from .text import read_text

__all__ = ["read_text"]
