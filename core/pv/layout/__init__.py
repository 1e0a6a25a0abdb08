"""Every place for a stock module on a model. Each way of laying out has its own file."""

from .stock import layout_steps

__all__ = ["layout_steps"]
