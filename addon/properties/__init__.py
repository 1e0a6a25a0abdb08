"""The settings on Scene.sunclad. Their names and the identifiers of their choices are part of the file format."""

# mypy: disable-error-code="valid-type"

import bpy
from bpy.props import CollectionProperty, IntProperty, PointerProperty, StringProperty

from .design import SuncladDemand, SuncladDesign
from .site import SuncladSite
from .sunlight import SuncladAnalysis, SuncladFacade, SuncladOrientation, SuncladShow


class SuncladSettings(bpy.types.PropertyGroup):
    site: PointerProperty(type=SuncladSite)
    analysis: PointerProperty(type=SuncladAnalysis)
    show: PointerProperty(type=SuncladShow)
    design: PointerProperty(type=SuncladDesign)
    demand: PointerProperty(type=SuncladDemand)
    orientation: PointerProperty(type=SuncladOrientation)
    facades: CollectionProperty(type=SuncladFacade)
    active_facade: IntProperty(name="Facade", description="Double-click a name to change it", options=set())
    title: StringProperty(name="Title", description="The report's heading; the file's name if empty", maxlen=200)
    practice: StringProperty(name="Practice", description="Your practice's name, to head the client report", maxlen=200)


CLASSES = (
    SuncladSite,
    SuncladAnalysis,
    SuncladShow,
    SuncladDesign,
    SuncladDemand,
    SuncladOrientation,
    SuncladFacade,
    SuncladSettings,
)
