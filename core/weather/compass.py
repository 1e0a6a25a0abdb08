"""Points of the compass, in words and in letters."""

import re

import numpy as np

from ..arrays import Floats
from ..tables.spelling import plain

# English, German, French, Spanish, Italian, Portuguese and Dutch.
_WORDS = {
    "n": r"north|nord(?:en)?|norte|noord(?:en)?|nor",
    "s": r"south|su?ed(?:en)?|sud(?:en)?|sur|sul|zuid(?:en)?",
    "w": r"west(?:en)?|ouest|oeste|ovest",
    "e": r"east|oo?st(?:en)?|l?este|est",
}
_ANY_WORD = re.compile("|".join(f"(?P<{letter}>{words})" for letter, words in _WORDS.items()))
_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")


def compass_deg(cells: list[str]) -> Floats | None:
    """Clockwise from north; None unless every cell is one of the sixteen points."""
    spelled = [re.sub(r"[^a-z0-9]", "", plain(cell[:40])) for cell in cells]
    letters = [_ANY_WORD.sub(lambda word: str(word.lastgroup), text) for text in spelled]
    # O is east in German and Dutch, which have W for west, and west in the Romance languages.
    meaning_of_o = "e" if "w" in "".join(letters) else "w"
    letters = [text.translate(str.maketrans("ozl", f"{meaning_of_o}se")) for text in letters]
    if not set(letters) <= set(_POINTS):
        return None
    return 22.5 * np.array([_POINTS.index(text) for text in letters])
