"""Names for facades that an architect would use."""

from collections import Counter

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.facades import Facades
from ..geometry.frames import azimuth_tilt_deg
from ..geometry.groups import sums
from ..geometry.kinds import Kind
from .envelope import Envelope

_COMPASS = ("North", "North-east", "East", "South-east", "South", "South-west", "West", "North-west")
_WAYS = (
    *(f"{point} {kind}" for kind in ("wall", "roof", "glazing") for point in _COMPASS),
    *("Interior", "Ground", "Roof", "Underside", "Rooflight", "Detail"),
)
_LEVEL_DEG = 4.9


def ways_of(kind: Ints, facing: Floats, north_deg: float) -> Ints:
    """A number for each facade, the same for those that share a name but for its count."""
    return _ways(kind, *azimuth_tilt_deg(facing, north_deg))


def _ways(kind: Ints, azimuth_deg: Floats, tilt_deg: Floats) -> Ints:
    point = ((np.round(azimuth_deg, 2) + 22.5) // 45 % 8).astype(np.int64)
    level = tilt_deg < _LEVEL_DEG
    plain = {"Interior": Kind.INTERIOR, "Ground": Kind.GROUND, "Underside": Kind.SOFFIT, "Detail": Kind.OTHER}
    cases = {name: kind == each for name, each in plain.items()}
    cases |= {"Rooflight": level & (kind == Kind.OPENING), "Roof": level}
    sloped = point + 8 * (kind == Kind.ROOF) + 16 * (kind == Kind.OPENING)
    return np.select(list(cases.values()), [_WAYS.index(name) for name in cases], sloped)


def facade_names(facades: Facades, envelope: Envelope, area_m2: Floats) -> tuple[str, ...]:
    """The largest of each sort is "South wall" and the next "South wall 2"; "House: south wall" among buildings."""
    lead = envelope.facade_lead
    several = len(envelope.building_names) > 1
    building = envelope.facade_building if several else np.full(len(lead), -1)
    way = _ways(envelope.facade_kind, facades.azimuth_deg, facades.tilt_deg)
    names = _numbered(way, building, sums(lead, area_m2, len(lead)), lead)
    owners = (envelope.building_names[each] if each >= 0 else "" for each in building.tolist())
    return tuple(f"{owner}: {name.lower()}" if owner else name for owner, name in zip(owners, names, strict=True))


def compass_names(facades: Facades) -> list[str]:
    """By direction alone, counted through all buildings. The first release named facades so, and scripts may."""
    tilt = np.round(facades.tilt_deg, 2)
    cases = [facades.interior, facades.ground, tilt > 135.1, tilt > 70]
    kind = np.select(cases, [Kind.INTERIOR, Kind.GROUND, Kind.SOFFIT, Kind.WALL], Kind.ROOF)
    alone = np.arange(len(facades))
    return _numbered(_ways(kind, facades.azimuth_deg, tilt), 0 * alone, facades.area_m2, alone)


def _numbered(way: Ints, building: Ints, area_m2: Floats, lead: Ints) -> list[str]:
    names, seen = {}, Counter[tuple[int, int]]()
    order = np.argsort(-np.round(area_m2, 3), kind="stable")
    for facade in order[lead[order] == order].tolist():
        key = int(building[facade]), int(way[facade])
        seen[key] += 1
        names[facade] = _WAYS[key[1]] + (f" {seen[key]}" if seen[key] > 1 else "")
    return [names[each] for each in lead.tolist()]
