"""Places by name, as people type them."""

import re
from dataclasses import dataclass
from itertools import islice

from ...errors import InputError
from .places import Place, region_keys
from .spelling import key_of
from .tables import OTHER, OWN, lines
from .typos import look_alikes

_LONGEST_TEXT = 200
_OTHER_NAME_WEIGHT = 1 / 30  # 'Roma' is Rome, not Roma in Lesotho; 'Santa Fe' is not Bogotá, once called so
_LEAST_NAMESAKE = 5000  # people
_MOST_NAMED = 4
_MOST_HITS = 2000
_WAY_OUT = "give a larger town near by, or the coordinates"

Reading = tuple[str, list[str]]  # the keys of a name and of its regions


@dataclass(frozen=True)
class Found:
    place: Place
    namesakes: list[Place]  # others that may have been meant, largest first

    @property
    def note(self) -> str | None:
        if not self.namesakes:
            return None
        return f"The place was taken as {self.place.label}. For another, write it in full: {_listed(self.namesakes)}."


def find_place(text: str) -> Found:
    """'Lyon', 'Cordoba, AR' or 'portland maine'. Of several, the largest."""
    if not _readings(text):
        raise InputError('Type the name of a town, like "Lyon" or "Cordoba, Argentina".')
    name, places = _matches(text)
    if places:
        others = sorted(places[1:], key=lambda place: place.row)
        return Found(places[0], [place for place in others if _may_be_meant(place, name, places[0])])
    unknown = f'No town called "{" ".join(text.split())[:60]}" is known.'
    if near := suggest_places(text):
        raise InputError(f"{unknown} Did you mean {_listed(near)}? If not, {_WAY_OUT}.")
    raise InputError(f"{unknown} Check the spelling, or {_WAY_OUT}.")


def suggest_places(text: str) -> list[Place]:
    """For text that names no place: those that it may be a misspelling or the beginning of."""
    if not (readings := _readings(text)):
        return []
    misspelt, begun = _near_misses(readings), _beginning(*readings[0])
    largest_first = sorted([*misspelt[:1], *begun[:1]], key=lambda place: place.row)
    return _distinct([*largest_first, *(misspelt or begun[:_MOST_NAMED])])[:_MOST_NAMED]


def _matches(text: str) -> tuple[str, list[Place]]:
    """The name in the text and its places, most likely first. A place's whole label goes before all else."""
    for name, regions in _readings(text):
        if places := _distinct(_named(name, regions)):
            return name, sorted(places, key=lambda place: key_of(place.label) != key_of(text))
    return "", []


def _readings(text: str) -> list[Reading]:
    """Without a comma, the last words may be a region. A postcode is passed over."""
    if len(text) > _LONGEST_TEXT:
        return []
    name, *after = re.split("[,;]", re.sub(r"\b\d{4,}\b", "", text))
    words, regions = name.split(), list(filter(None, map(key_of, after)))
    readings = [(key_of(name), regions)]
    for last in range(1, min(len(words), 4)):
        readings.append((key_of(" ".join(words[:-last])), [key_of(" ".join(words[-last:])), *regions]))
    if regions:
        readings.append((key_of(text), []))
    return [reading for reading in readings if reading[0]]


def _hits(key: str, marks: str, ending: bytes) -> list[Place]:
    """The places with a key that starts so, most likely first."""
    keys, typed = lines("keys"), re.escape(key.encode())
    # The mark is looked for afterwards, since a pattern that starts with plain text is found much faster.
    pattern = b"%b(?<=[%b]%b)%b" % (typed, re.escape(marks.encode()), typed, ending)
    weights: dict[Place, float] = {}
    for match in islice(re.finditer(pattern, keys.text), _MOST_HITS):
        place, is_own = Place(keys.row_at(match.start())), chr(keys.text[match.start() - 1]) == OWN
        weights.setdefault(place, place.population * (1 if is_own else _OTHER_NAME_WEIGHT))
    return sorted(weights, key=lambda place: -weights[place])


def _named(key: str, regions: list[str]) -> list[Place]:
    return [place for place in _hits(key, OWN + OTHER, rb"(?![^|\n])") if place.lies_in(regions)]


def _beginning(key: str, regions: list[str]) -> list[Place]:
    last = "".join(regions[-1:])
    places = _hits(key, OWN, b"") or _hits(key, OTHER, b"")
    return [place for place in places if not last or any(each.startswith(last) for each in place.region_keys)]


def _near_misses(readings: list[Reading]) -> list[Place]:
    """The name is taken to be misspelt, unless it is known and its region is not."""
    name, regions = next((each for each in readings if each[1] and each[1][-1] in region_keys()), readings[0])
    if regions and regions[-1] not in region_keys() and (elsewhere := _named(name, [])):
        return [place for place in _beginning(name, regions) if place in elsewhere] or elsewhere
    return look_alikes(name, regions)


def _may_be_meant(place: Place, name: str, taken: Place) -> bool:
    is_rival = place.population > taken.population / 4
    return is_rival or (key_of(place.name) == name and place.population >= _LEAST_NAMESAKE)


def _distinct(places: list[Place]) -> list[Place]:
    """Of those that no text can tell apart, the first."""
    by_label: dict[str, Place] = {}
    for place in places:
        by_label.setdefault(key_of(place.label), place)
    return list(by_label.values())


def _listed(places: list[Place]) -> str:
    more = len(places) - _MOST_NAMED
    return "; ".join(place.label for place in places[:_MOST_NAMED]) + f" and {more} more" * (more > 0)
