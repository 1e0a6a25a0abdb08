"""The buttons. Each reads settings, calls core and shows the result."""

from . import analysis, demand, design, kinds, logo, modules, money, orientation, outputs, picture, site, variants

CLASSES = tuple(
    each
    for module in (site, analysis, kinds, demand, design, modules, money, variants, orientation, outputs, picture, logo)
    for each in module.CLASSES
)
