"""One key for all the ways of typing a name."""

import re
import unicodedata

_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "þ": "th", "æ": "ae", "œ": "oe", "ə": "a"}
    | {"\N{LATIN SMALL LETTER DOTLESS I}": "i"}
)
_SHORT_WORDS = {"saint": "st", "sankt": "st", "sainte": "ste", "mount": "mt", "fort": "ft"}


def key_of(name: str) -> str:
    """Without case, accents, spaces or punctuation: 'Saint-Étienne' and 'st etienne' are both 'stetienne'."""
    parts = unicodedata.normalize("NFKD", name.casefold()).translate(_LETTERS)
    plain = "".join(part for part in parts if unicodedata.category(part) not in ("Mn", "Mc", "Lm"))
    return "".join(_SHORT_WORDS.get(word, word) for word in re.findall(r"[^\W_]+", plain))
