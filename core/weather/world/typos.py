"""Places whose names look like one that is not known."""

import math
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ints
from .places import Place
from .tables import OTHER, OWN, column, lines

_MOST_COMPARED = 600
_LEAST_LIKENESS = 0.72
_SWAPPED_LIKENESS = 0.9  # the same letters in another order
_FAME = 0.03  # added to the likeness for each tenfold of people, and twice for a place's own name
_WITHIN_OF_BEST = 0.1


def look_alikes(key: str, regions: list[str]) -> list[Place]:
    """The likeliest first. Those in the regions go before all others."""
    scores: dict[Place, float] = {}
    matcher = SequenceMatcher(b=key)
    for place, other, is_own in _with_like_letters(key):
        matcher.set_seq1(other)
        if (most := matcher.quick_ratio()) < _LEAST_LIKENESS:
            continue
        likeness = max(matcher.ratio(), _SWAPPED_LIKENESS * (most == 1 and other[0] == key[0]))
        if likeness >= _LEAST_LIKENESS:
            score = likeness + _FAME * (math.log10(place.population) + 2 * is_own) + place.lies_in(regions)
            scores[place] = max(score, scores.get(place, 0))
    least = max(scores.values(), default=0) - _WITHIN_OF_BEST
    return sorted((place for place in scores if scores[place] >= least), key=lambda place: -scores[place])


def _with_like_letters(key: str) -> Iterator[tuple[Place, str, bool]]:
    """Keys of about this length whose set of letters differs by two at most, largest places first."""
    keys, (starts, lengths, letters) = lines("keys"), _letter_sets()
    typed = key.encode()
    differing = letters ^ np.uint32(sum({1 << byte % 32 for byte in typed}))
    for _ in range(2):
        differing &= differing - np.uint32(1)  # clears the lowest bit
    alike = np.flatnonzero((differing == 0) & (np.abs(lengths - len(typed)) <= 1 + (len(typed) > 7)))[:_MOST_COMPARED]
    for start, length in zip(starts[alike].tolist(), lengths[alike].tolist(), strict=True):
        yield Place(keys.row_at(start)), keys.text[start : start + length].decode(), chr(keys.text[start - 1]) == OWN


@cache
def _letter_sets() -> tuple[Ints, Ints, NDArray[np.uint32]]:
    """Where each key starts, its length in bytes, and a bit for each of its letters."""
    text = column("places", "keys")
    starts = np.flatnonzero((text == ord(OWN)) | (text == ord(OTHER))) + 1
    lengths = np.diff(starts, append=len(text) + 1) - 1
    lengths -= text[starts + lengths - 1] == ord("\n")
    bits = np.left_shift(np.uint32(1), np.arange(256, dtype=np.uint32) % 32)
    bits[[ord(OWN), ord(OTHER), ord("\n")]] = 0
    return starts, lengths, np.bitwise_or.reduceat(bits[text], starts)
