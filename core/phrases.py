"""Phrases shared by notes, the report, the sidebar and the command line."""

from collections import Counter
from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def clock(hour: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(hour * 60), 60))


def distinct(names: Iterable[str]) -> list[str]:
    """The second "Tree" becomes "Tree (2)"."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered
