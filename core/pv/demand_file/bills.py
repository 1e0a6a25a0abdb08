"""From bills to the demand in each month."""

import numpy as np

from ...arrays import Floats
from ...dates import MONTH_DAYS, MONTH_NAMES, day_of, month_of
from ...errors import InputError
from ...tables.grid import Table
from .periods import Periods

MOST_MISSING = 0.2


def monthly_kwh(table: Table, periods: Periods, kwh: Floats, notes: list[str]) -> Floats:
    """Each bill is spread over its days. A day that several years cover takes their mean."""
    order = np.argsort(periods.starts, kind="stable")
    if len(clashes := np.flatnonzero(periods.starts[order][1:] < periods.ends[order][:-1])):
        earlier, later = order[clashes[0]], order[clashes[0] + 1]
        raise table.refuse(later, f"its period overlaps that of line {table.lines[earlier]}. Keep one row for each.")
    total, count = np.zeros((2, 12, 31))
    for row in np.flatnonzero(np.isfinite(kwh)):
        days = np.arange(periods.starts[row], periods.ends[row])
        if periods.by_month:  # February is the same month in every year
            days = days[: MONTH_DAYS[month_of(days)[0] - 1]]
        np.add.at(total, (month_of(days) - 1, day_of(days) - 1), kwh[row] / len(days))
        np.add.at(count, (month_of(days) - 1, day_of(days) - 1), 1)
    missing = (np.arange(31) < np.array(MONTH_DAYS)[:, None]) & (count == 0)
    if missing.sum() > MOST_MISSING * 365:
        raise InputError(
            f"{table.label} covers only {1 - missing.sum() / 365:.0%} of a year. "
            "Give a whole year's bills, or enter a yearly figure."
        )
    daily = total / np.maximum(count, 1)
    if missing.any():
        month = MONTH_NAMES[int(np.argmax(missing.any(axis=1)))]
        notes.append(f"{missing.sum()} days with no bill, the first in {month}, take the mean of the others.")
    if count.sum() > 400:
        notes.append("It covers more than a year, so each month is the mean of its years.")
    return np.asarray(np.where(missing, daily[count > 0].mean(), daily).sum(axis=1))
