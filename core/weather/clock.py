"""Finding when a file's rows really happened, from how their light fits the sun."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..dates import duration, month_of
from .bright_hours import bright_shift_min
from .record import Record
from .resplit import split_anew

_SAMPLE_ROWS = 400
_LEAST_LIT_HOURS = 4
_TWILIGHT_W_M2 = 40
_ROUNDING_W_M2 = 2
_ROUGH_MIN = 8
_STATED_SLACK_MIN = 20  # a stated offset is believed unless the light is further from it than this
_SUMMER, _WINTER = (6, 7, 8), (12, 1, 2)


def set_clock(record: Record) -> Record:
    """The record with its times where the sun fits best, and a note if the file had them wrong.

    A file has two clocks: when its GHI happened, and the sun for which its maker split GHI into beam and diffuse.
    The second can be read to the minute, so it serves unless the first is clearly another.
    """
    closes = _has_closure(record)
    record = _without_daylight_saving(record, closes)
    found = _best_shift_min(record, np.arange(len(record.times)), closes)
    if found is None:
        return record
    of_ghi = bright_shift_min(record, found) if closes else None
    shift, is_fair = _rounded(record, found if of_ghi is None else of_ghi, exact=closes and of_ghi is None)
    moved = replace(record, times=record.times + duration(shift / 60))
    if of_ghi is not None and abs(shift - found) > _ROUGH_MIN:
        note = (
            f"The file's direct sunlight was worked out for a time {_span(found - shift)} than its total light shows, "
            "which would favour east or west. It was worked out anew, and the total is unchanged."
        )
        if not is_fair:
            note += f" Its times were moved {_span(shift)}."
        return replace(split_anew(moved), notes=[*record.notes, note])
    if is_fair:
        return moved
    note = f"The file's sunlight fits a time {_span(shift)} than stated, so its times were moved."
    if round(abs(shift)) >= 60:
        note += " Check its time zone and the site's longitude."
    return replace(moved, notes=[*record.notes, note])


def _rounded(record: Record, found: float, exact: bool) -> tuple[float, bool]:
    """The likeliest shift near the one found, and whether the file's own times allow it."""
    # Dawn, dusk and bright hours are rougher evidence than the sum of the parts, and err with the season.
    slack = 4 if exact else _ROUGH_MIN if len(record.times) * record.step_hours >= 200 * 24 else 15
    fair = [round(hours * 60, 1) for hours in record.fair_shifts_hours]
    nearest = min(fair, key=lambda shift: abs(shift - found))
    if abs(nearest - found) <= (_STATED_SLACK_MIN if record.states_offset else slack):
        return nearest, True
    zones = [shift + 30 * round((found - shift) / 30) for shift in fair]
    nearest = min(zones, key=lambda shift: abs(shift - found))
    return nearest if abs(nearest - found) <= (1 if exact else slack) else found, False


def _span(shift_min: float) -> str:
    hours, minutes = divmod(round(abs(shift_min)), 60)
    amount = [f"{hours} h"] * bool(hours) + [f"{minutes} min"] * bool(minutes)
    return " ".join([*amount, "later" if shift_min > 0 else "earlier"])


def _has_closure(record: Record) -> bool:
    """Whether enough rows have all three parts, with a beam, for GHI = DHI + DNI cos(zenith) to tell the time."""
    return bool(_sunny(record).sum() * record.step_hours >= _LEAST_LIT_HOURS)


def _sunny(record: Record) -> Bools:
    return np.asarray((record.dni > 50) & (record.ghi > record.dhi + 20))


def _light(record: Record) -> Floats:
    return np.where(np.isnan(record.ghi), record.dhi, record.ghi)


def _misfit(record: Record, rows: Ints, shifts_min: Floats, closes: bool) -> Floats:
    """(shifts, rows), in W/m2; 0 where a value is missing."""
    times = record.times[rows] + np.round(shifts_min * 60).astype("timedelta64[s]")[:, None]
    cosine = record.site.sun_at(times).cos_zenith
    if closes:
        misfit = np.abs(record.ghi[rows] - record.dhi[rows] - record.dni[rows] * cosine)
    else:
        # Clouds hardly move dawn and dusk, and never lift the light far above a clear day's.
        light = _light(record)[rows]
        edges = np.abs(np.clip(light, 0, _TWILIGHT_W_M2) - np.minimum(400 * cosine, _TWILIGHT_W_M2))
        misfit = edges**2 / _TWILIGHT_W_M2 + np.maximum(light - 1100 * cosine**1.15, 0)
    return np.asarray(np.nan_to_num(misfit))


def _sample(rows: Ints, most: int) -> Ints:
    """Spread by the golden ratio, which no daily rhythm can fall in step with."""
    return rows if len(rows) <= most else rows[(np.arange(most) * 0.6180339887 % 1 * len(rows)).astype(np.int64)]


def _best_shift_min(record: Record, rows: Ints, closes: bool) -> float | None:
    """None if there is too little light to tell; 0 if no shift is clearly better than none."""
    lit = rows[_sunny(record)[rows] if closes else (_light(record)[rows] > 0)]
    if len(lit) * record.step_hours < _LEAST_LIT_HOURS:
        return None
    rows = lit if closes else rows
    coarse = np.arange(-720.0, 720, 30)
    best = coarse[np.argmin(_misfit(record, _sample(rows, _SAMPLE_ROWS), coarse, closes).sum(axis=1))]
    rows = _sample(rows, _SAMPLE_ROWS * (2 if closes else 10))
    for reach, stride in ((30, 6), (4, 1), (0.5, 0.25)):
        shifts = np.append(best + np.arange(-reach, reach + stride, stride), 0)
        misfit = _misfit(record, rows, shifts, closes).sum(axis=1)
        best = shifts[np.argmin(misfit)]
    # A few days can fit a wrong time a little better by chance.
    clear = 0.9 if len(lit) * record.step_hours >= 200 else 0.4
    return float(best) if misfit.min() < clear * misfit[-1] - (_ROUNDING_W_M2 * len(rows) if closes else 0) else 0.0


def _without_daylight_saving(record: Record, closes: bool) -> Record:
    """Evenly spaced rows whose summer runs an hour ahead: its values move back, so that the times stay even."""
    month = month_of(record.times)
    seasons = (_SUMMER, _WINTER) if record.site.latitude >= 0 else (_WINTER, _SUMMER)
    summer, winter = (_best_shift_min(record, np.flatnonzero(np.isin(month, months)), closes) for months in seasons)
    if summer is None or winter is None or abs(winter - summer - 60) > 12:
        return record
    rows = np.arange(len(month))
    as_winter, as_summer = _misfit(record, rows, np.array([winter, winter - 60]), closes)
    north = record.site.latitude >= 0
    # The run of days that gains most by belonging to the season in the middle of the year.
    day = (record.times - record.times[0].astype("datetime64[D]")) // duration(24)
    gain = np.cumsum(np.bincount(day, as_winter - as_summer)) * (1 if north else -1)
    end = int(np.argmax(gain - np.minimum.accumulate(gain)))
    in_summer = ((day > np.argmin(gain[: end + 1])) & (day <= end)) == north
    later = np.minimum(np.searchsorted(record.times, record.times + duration(1)), rows[-1])
    source = np.where(in_summer, later, rows)
    return replace(
        record,
        ghi=record.ghi[source],
        dni=record.dni[source],
        dhi=record.dhi[source],
        temperature_c=record.temperature_c[source],
        wind_m_s=record.wind_m_s[source],
        notes=[*record.notes, "The file follows daylight saving, so its summer was set back an hour to standard time."],
    )
