"""A design as IFC4: an IfcSolarDevice for each panel, and an IfcCovering for each filler."""

from collections import defaultdict
from math import isclose

import numpy as np

from ..arrays import Floats
from ..geometry.frames import turn
from ..pv.cladding.finishes import FINISHES, THICKNESS_M
from ..pv.cladding.schedule import Schedule
from ..pv.results import Design
from ..steps import Steps
from ..study import Study
from .source import Source
from .step_file import DERIVED, Raw, StepFile, typed

_PREFIXES = {1.0: None, 0.1: Raw(".DECI."), 0.01: Raw(".CENTI."), 0.001: Raw(".MILLI.")}
_IMPERIAL = {0.3048: "FOOT", 0.0254: "INCH"}
_FAR_M = 1000
_A_STEP = 1000


def ifc_steps(design: Design, study: Study, title: str, source: Source | None = None) -> Steps[str]:
    source, schedule, panels = source or Source(), Schedule.of(design), design.panels
    pieces, unit_m = schedule.pieces, _known_unit_m(source.unit_m)
    file = StepFile(title.encode(errors="replace") + pieces.centre.round(3).tobytes())
    centres = source.points_m(pieces.centre)
    # Far from the origin the site takes the large numbers, since many programs hold geometry in single precision.
    base = np.trunc(centres[:1].sum(axis=0) / _FAR_M) * _FAR_M
    building, home, body = _project(file, study, title, source, base / unit_m)
    frames = (centres - base) / unit_m, source.directions(pieces.normal), source.directions(pieces.across)
    places, normals, acrosses = (each.round(7).tolist() for each in frames)
    unmoved = file.add("IfcCartesianTransformationOperator3D", None, None, _point(file, [0.0] * 3), None, None)

    types: dict[tuple[int, int], tuple[Raw, Raw, str]] = {}
    members: dict[Raw, list[Raw]] = defaultdict(list)
    for piece, kind in enumerate(schedule.type.tolist()):
        active = piece < len(panels)
        key = kind, int(panels.module[piece]) if active else -1
        if key not in types:
            types[key] = _type(file, design, schedule, piece, body, source.scale / unit_m)
        of_type, shape, type_name = types[key]
        axes = (file.shared("IfcDirection", each[piece]) for each in (normals, acrosses))
        placement = file.add(
            "IfcLocalPlacement", home, file.add("IfcAxis2Placement3D", _point(file, places[piece]), *axes)
        )
        item = file.add("IfcMappedItem", shape, unmoved)
        mapped = file.add("IfcShapeRepresentation", body, "Body", "MappedRepresentation", [item])
        values = type_name, placement, file.add("IfcProductDefinitionShape", None, None, [mapped]), str(piece + 1)
        facade = int(pieces.facade[piece])
        facts = {"Facade": typed("IfcLabel", study.facade_names[facade] if facade >= 0 else "")}
        if active:
            element = file.rooted("IfcSolarDevice", f"Panel {piece + 1}", *values, Raw(".SOLARPANEL."))
            facts |= {
                "RatedPower": typed("IfcPowerMeasure", float(schedule.power_w[piece])),
                "Energy_kWh": typed("IfcReal", round(float(panels.energy_kwh[piece]), 3)),
                "Irradiation_kWh_m2": typed("IfcReal", round(float(panels.irradiation_kwh_m2[piece]), 2)),
                "Azimuth_deg": typed("IfcReal", round(float(panels.azimuth_deg[piece]), 2) % 360),
                "Tilt_deg": typed("IfcReal", round(float(panels.tilt_deg[piece]), 2)),
                "Weather": typed("IfcLabel", design.weather_label),
            }
        else:
            element = file.rooted("IfcCovering", f"Filler {piece + 1 - len(panels)}", *values, Raw(".CLADDING."))
        file.rooted("IfcRelDefinesByProperties", None, [element], _properties(file, "Sunclad_Piece", facts))
        members[of_type].append(element)
        if piece % _A_STEP == 0:
            yield piece / len(pieces)
    for of_type, elements in members.items():
        file.rooted("IfcRelDefinesByType", None, elements, of_type)
    if everything := [element for elements in members.values() for element in elements]:
        file.rooted("IfcRelContainedInSpatialStructure", None, everything, building)
    return file.text("panels.ifc")


def _project(file: StepFile, study: Study, title: str, source: Source, base: Floats) -> tuple[Raw, Raw, Raw]:
    """The building, its placement, and the context of bodies."""
    north = source.directions(turn(np.array([0.0, 1, 0]), study.settings.north_deg))[:2]
    true_north = file.add("IfcDirection", north.tolist()) if np.hypot(*north) > 0.99 else None
    context = file.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, _at(file, [0.0] * 3), true_north)
    inherited, view = [DERIVED] * 4, Raw(".MODEL_VIEW.")
    body = file.add("IfcGeometricRepresentationSubContext", "Body", "Model", *inherited, context, None, view, None)
    others = (("AREA", "SQUARE_METRE"), ("PLANEANGLE", "RADIAN"), ("POWER", "WATT"))
    units = [file.add("IfcSIUnit", DERIVED, Raw(f".{of}UNIT."), None, Raw(f".{name}.")) for of, name in others]
    assigned = file.add("IfcUnitAssignment", [_length_unit(file, source.unit_m), *units])
    project = file.rooted("IfcProject", title, None, None, None, [context], assigned)
    if source.map:
        crs = file.add("IfcProjectedCRS", source.map.crs, *[None] * 5, _length_unit(file, source.map.unit_m))
        file.add("IfcMapConversion", context, crs, *source.map.values)
    on_site, whole = file.add("IfcLocalPlacement", None, _at(file, base.tolist())), Raw(".ELEMENT.")
    home = file.add("IfcLocalPlacement", on_site, _at(file, [0.0] * 3))
    place = (_sexagesimal(degrees) for degrees in (study.weather.site.latitude, study.weather.site.longitude))
    site = file.rooted("IfcSite", "Site", None, on_site, None, None, whole, *place, None, None, None)
    building = file.rooted("IfcBuilding", title, None, home, None, None, whole, None, None, None)
    file.rooted("IfcRelAggregates", None, project, [site])
    file.rooted("IfcRelAggregates", None, site, [building])
    return building, home, body


def _type(
    file: StepFile, design: Design, schedule: Schedule, piece: int, body: Raw, scale: float
) -> tuple[Raw, Raw, str]:
    """The type of this piece, its shape and its name. The glass is at the origin and the body behind it."""
    panels, finish, mark = design.panels, design.settings.finish, schedule.type_names[schedule.type[piece]]
    module = panels.modules[panels.module[piece]] if piece < len(panels) else None
    depth, colour = (module.depth_m, module.colour) if module else (THICKNESS_M, FINISHES[finish].colour)
    corners = schedule.pieces.shapes.take(np.array([piece])).corners * scale
    points = [_point(file, corner) for corner in corners.round(7).tolist()]
    profile = file.add(
        "IfcArbitraryClosedProfileDef", Raw(".AREA."), None, file.add("IfcPolyline", [*points, points[0]])
    )
    back, out = _at(file, [0.0, 0.0, -depth * scale]), file.shared("IfcDirection", [0.0, 0.0, 1.0])
    solid = file.add("IfcExtrudedAreaSolid", profile, back, out, depth * scale)
    rgb = file.shared("IfcColourRgb", None, *(part / 255 for part in bytes.fromhex(colour[1:])))
    style = file.shared("IfcSurfaceStyle", colour, Raw(".BOTH."), [file.shared("IfcSurfaceStyleShading", rgb, 0.0)])
    file.add("IfcStyledItem", solid, [style], None)
    swept = file.add("IfcShapeRepresentation", body, "Body", "SweptSolid", [solid])
    shape = file.add("IfcRepresentationMap", _at(file, [0.0] * 3), swept)
    width, height = np.ptp(corners, axis=0).tolist()
    facts = {"Width": typed("IfcPositiveLengthMeasure", width), "Height": typed("IfcPositiveLengthMeasure", height)}
    if module:
        facts["RatedPower"] = typed("IfcPowerMeasure", float(module.power_w))
    name = module.name if module else f"{finish.capitalize()} filler {mark}"
    kind, predefined = ("IfcSolarDeviceType", ".SOLARPANEL.") if module else ("IfcCoveringType", ".CLADDING.")
    sets = [_properties(file, "Sunclad_Type", facts)]
    return file.rooted(kind, name, None, sets, [shape], mark, None, Raw(predefined)), shape, name


def _properties(file: StepFile, name: str, facts: dict[str, Raw]) -> Raw:
    values = [file.shared("IfcPropertySingleValue", key, None, value, None) for key, value in facts.items()]
    return file.rooted("IfcPropertySet", name, values)


def _known_unit_m(unit_m: float) -> float:
    return next((known for known in (*_PREFIXES, *_IMPERIAL) if isclose(known, unit_m, rel_tol=1e-6)), 1.0)


def _length_unit(file: StepFile, unit_m: float) -> Raw:
    unit_m, length = _known_unit_m(unit_m), Raw(".LENGTHUNIT.")
    metric = file.shared("IfcSIUnit", DERIVED, length, _PREFIXES.get(unit_m), Raw(".METRE."))
    if unit_m in _PREFIXES:
        return metric
    factor = file.shared("IfcMeasureWithUnit", typed("IfcLengthMeasure", unit_m), metric)
    return file.shared(
        "IfcConversionBasedUnit", file.shared("IfcDimensionalExponents", 1, *[0] * 6), length, _IMPERIAL[unit_m], factor
    )


def _point(file: StepFile, place: list[float]) -> Raw:
    return file.add("IfcCartesianPoint", place)


def _at(file: StepFile, place: list[float]) -> Raw:
    return file.shared("IfcAxis2Placement3D", file.shared("IfcCartesianPoint", place), None, None)


def _sexagesimal(degrees: float) -> list[int]:
    seconds, millionths = divmod(round(abs(degrees) * 3600e6), 10**6)
    return [part if degrees >= 0 else -part for part in (seconds // 3600, seconds // 60 % 60, seconds % 60, millionths)]
