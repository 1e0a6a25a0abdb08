"""The buttons. Each reads settings, calls core and shows the result."""

from . import (
    analysis,
    demand,
    design,
    kinds,
    logo,
    modules,
    money,
    notes,
    orientation,
    outputs,
    picture,
    site,
    variants,
)

_MODULES = site, analysis, kinds, notes, demand, design, modules, money, variants, orientation, outputs, picture, logo
CLASSES = tuple(each for module in _MODULES for each in module.CLASSES)
