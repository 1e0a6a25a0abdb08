"""The buttons. Each reads settings, calls core and shows the result."""

from . import analysis, design, kinds, modules, orientation, outputs, site, variants

CLASSES = tuple(
    each
    for module in (site, analysis, kinds, design, modules, variants, orientation, outputs)
    for each in module.CLASSES
)
