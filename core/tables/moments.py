"""The date and the time in one cell."""

import re

import numpy as np

from ..dates import dates_exist
from .spelling import FILLER_WORDS, MONTH_WORDS, plain

CLOCK = re.compile(
    r"(?<![\d:])(?P<hour>\d\d?)(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?|(?= ?[ap]\.?m\b))"
    r" ?(?:(?P<half>[ap])\.? ?m\b\.?|uhr|h\b)?(?P<rest>.*)"
)
COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)(?:[:t_ ]?(\d\d)(\d\d)?(?:\d\d)?)?(z?)")  # 20240331:1400
_LOOSE_CLOCK = re.compile(r"(\d+[-./]\d+[-./]\d+)[ :t](\d\d?)(?:[.:](\d\d)(?:\.\d\d)?)?")  # 31.03.2024 14.00
_ZONE = re.compile(r" ?(?:z|utc|gmt)? ?(?:([-+])(\d\d?):?(\d\d)?)?")


def split_clock(cell: str) -> tuple[str, float, float]:
    """The date as text, the hour, and the offset from UTC or NaN."""
    text = cell[:80].lower() if cell.isascii() else plain(cell[:80])
    if compact := COMPACT.fullmatch(text):
        text = f"{compact[1]} {compact[2] or 0}:{compact[3] or '00'}{compact[4]}"
    elif loose := _LOOSE_CLOCK.fullmatch(text):
        text = f"{loose[1]} {loose[2]}:{loose[3] or '00'}"
    clock = CLOCK.search(text)
    if not clock:
        return text, 0, np.nan
    hour = int(clock["hour"]) % 12 + 12 * (clock["half"] == "p") if clock["half"] else int(clock["hour"])
    minutes = int(clock["minute"] or 0) + float((clock["second"] or "0").replace(",", ".")) / 60
    day, zone = _after_clock(re.sub(r"(?<=\d)t$", "", text[: clock.start()]).rstrip("_ ,"), clock["rest"])
    return day, hour + minutes / 60 if minutes <= 60 else np.inf, zone


def _after_clock(day: str, rest: str) -> tuple[str, float]:
    """The date and the offset from UTC, given what follows the time: a zone, a range's end or more of the date."""
    if not rest:
        return day, np.nan
    zone = _ZONE.fullmatch(rest)
    if zone and (day or not rest.strip().startswith("-")):
        hours = int(zone[2] or 0) + int(zone[3] or 0) / 60
        return day, -hours if zone[1] == "-" else hours
    return (day if re.match(r" ?(-|to )", rest) else f"{day} {rest}"), np.nan


def date_readings(text: str) -> dict[str, tuple[int, int, int]]:
    """Every date that the text could mean, by the order of its parts."""
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text.strip())
    words = [word for word in re.findall(r"\d{1,9}|[a-z]+", text) if word not in FILLER_WORDS]
    if not all(word.isdigit() or word in MONTH_WORDS for word in words):
        return {}
    month_first = not re.match(r"\d+\.", text)  # nobody writes month.day.year
    orders = {2: ("dm", "md"), 3: ("dmy", "mdy", "ymd")}.get(len(words), ())
    readings = {}
    for order in orders:
        parts = dict(zip(order, words, strict=True))
        year, month, day = parts.get("y", "0000"), parts["m"], parts["d"]
        if not (year.isdigit() and day.isdigit() and len(year) in (2, 4) and len(day) <= 2):
            continue
        short_year_first = order == "ymd" and len(year) == 2
        if (order[0] == "m" and not month_first) or (short_year_first and not re.fullmatch(r"[\d-]+", text)):
            continue
        century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
        date = (century + int(year), MONTH_WORDS.get(month) or int(month), int(day))
        if dates_exist(np.array([date]))[0]:
            readings[order] = date
    return readings
