"""Location and north as other add-ons keep them. Their data is checked, not trusted: it varies with their version."""

import math
import sys
from dataclasses import dataclass, field
from typing import Any, TypeGuard

from bpy.types import Scene


@dataclass(frozen=True)
class Location:
    latitude: float | None  # both None where only north is known
    longitude: float | None
    north_deg: float
    source: str
    notes: list[str] = field(default_factory=list)


def find_location(scene: Scene) -> Location | None:
    """From Bonsai, Sun Position, BlenderGIS or Blosm: the first that knows the place. North may be another's."""
    found = [each for each in (_bonsai(scene), _sun_position(scene), _blender_gis(scene), _blosm(scene)) if each]
    placed = next((each for each in found if each.latitude is not None), None)
    if placed is None or placed is found[0]:
        return found[0] if found else None
    north = found[0]
    return Location(
        placed.latitude, placed.longitude, north.north_deg, f"{placed.source} and {north.source}", placed.notes
    )


def ifc_location(file: Any, source: str, turned_deg: float = 0) -> Location | None:
    """The site and true north of an open ifcopenshell file, whose model may have been turned clockwise since."""
    places = ((_degrees(site.RefLatitude), _degrees(site.RefLongitude)) for site in file.by_type("IfcSite"))
    latitude, longitude = next((place for place in places if _is_place(*place)), (None, None))
    contexts = file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    norths = [context.TrueNorth.DirectionRatios[:2] for context in contexts if context.TrueNorth]
    if file.schema != "IFC2X3":
        # The map's north serves where TrueNorth is absent or left at its default, +Y.
        norths += [(each.XAxisOrdinate or 0, each.XAxisAbscissa or 0) for each in file.by_type("IfcMapConversion")]
    angles = (round(math.degrees(math.atan2(x, y)), 4) for x, y in norths)
    north_deg = next((angle for angle in angles if angle), 0.0) + turned_deg
    return _location(latitude, longitude, round(math.remainder(north_deg, 360), 4), source)


def _degrees(parts: tuple[int, ...] | None) -> float | None:
    """From degrees, minutes, seconds and millionths. Some programs put a minus sign on one part only."""
    if not parts:
        return None
    size = sum(abs(part) / per_degree for part, per_degree in zip(parts, (1, 60, 3600, 3600e6), strict=False))
    return -size if min(parts) < 0 else size


def bonsai_file() -> Any:
    tool = sys.modules.get("bonsai.tool") or sys.modules.get("blenderbim.tool")
    return tool.Ifc.get() if tool and hasattr(tool, "Ifc") else None


def _bonsai(scene: Scene) -> Location | None:
    file = bonsai_file()
    return ifc_location(file, "Bonsai", false_origin_turn_deg(scene)) if file else None


def false_origin_turn_deg(scene: Scene) -> float:
    """Bonsai brings a far model to the origin, and turns it too. It keeps Blender's X axis in the file's, as text."""
    kept: Any = getattr(scene, "BIMGeoreferenceProperties", None)
    try:
        turn = math.atan2(float(kept.blender_x_axis_ordinate), float(kept.blender_x_axis_abscissa))
        return math.degrees(turn) if kept.has_blender_offset and math.isfinite(turn) else 0.0
    except (AttributeError, TypeError, ValueError):
        return 0.0


def _sun_position(scene: Scene) -> Location | None:
    sun: Any = getattr(scene, "sun_pos_properties", None)
    latitude, longitude, north = (getattr(sun, name, None) for name in ("latitude", "longitude", "north_offset"))
    return _location(latitude, longitude, round(math.degrees(north), 4) if _is_number(north) else 0.0, "Sun Position")


def _blender_gis(scene: Scene) -> Location | None:
    found = _location(scene.get("latitude"), scene.get("longitude"), 0.0, "BlenderGIS")
    if found and found.latitude and str(scene.get("SRID")).upper() in ("EPSG:3857", "3857"):
        stretch = 1 / math.cos(math.radians(found.latitude))
        found.notes.append(
            f"The scene is in Web Mercator (EPSG:3857), which makes map lengths here {stretch:.2f} times too long. "
            "Use a local projection such as UTM in BlenderGIS, or areas and shadows of imported buildings will be off."
        )
    return found


def _blosm(scene: Scene) -> Location | None:
    return _location(scene.get("lat"), scene.get("lon"), 0.0, "Blosm")


def _location(latitude: Any, longitude: Any, north_deg: float, source: str) -> Location | None:
    if _is_place(latitude, longitude):
        return Location(round(float(latitude), 6), round(float(longitude), 6), north_deg, source)
    return Location(None, None, north_deg, source) if north_deg else None


def _is_place(latitude: Any, longitude: Any) -> bool:
    """0, 0 is what programs write for nowhere."""
    if not (_is_number(latitude) and _is_number(longitude)):
        return False
    return bool(abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude or longitude))


def _is_number(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and math.isfinite(value)
