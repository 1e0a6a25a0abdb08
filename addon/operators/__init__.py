"""The buttons. Each reads settings, calls core and shows the result."""

from . import analysis, design, modules, orientation, outputs, site, variants

CLASSES = tuple(
    each for module in (site, analysis, design, modules, variants, orientation, outputs) for each in module.CLASSES
)
