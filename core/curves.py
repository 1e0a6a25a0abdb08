"""Irradiance on facades through time, and how it compares with measurements."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from .arrays import Floats, Ints
from .errors import InputError
from .period import Period
from .steps import Steps, finish
from .study import Study
from .tables import read_series
from .weather.align import align
from .weather.series import Weather

FAINTEST_W_M2 = 20  # below this a pyranometer's offset swamps a relative error
_STRONGEST_W_M2 = 2000


@dataclass(frozen=True, eq=False)
class Measured:
    facade: int
    w_m2: Floats  # in each weather row; NaN where unknown
    source: str  # the file and its column, for people


@dataclass(frozen=True)
class Agreement:
    """Errors as shares of what was measured, over the rows with a reading of FAINTEST_W_M2 or more."""

    rows: int
    bias: float  # of the sums
    rmse: float
    noon: float | None  # of the sums within an hour of solar noon


@dataclass(frozen=True, eq=False)
class Curves:
    """Each facade's mean irradiance in the weather rows of a period."""

    weather: Weather
    period: Period
    solar_time: bool
    rows: Ints
    names: tuple[str, ...]
    w_m2: Floats  # (facades, rows)
    measured_w_m2: Floats  # (facades, rows) NaN where there is no reading

    @property
    def hour(self) -> Floats:
        return (self.weather.sun.solar_hour if self.solar_time else self.weather.hour)[self.rows]

    @property
    def temperature_c(self) -> Floats:
        return self.weather.temperature_c[self.rows]

    @property
    def relative_error(self) -> Floats:
        """(model - measured) / measured; NaN where the reading is missing or faint."""
        return relative_error(self.w_m2, self.measured_w_m2)

    @property
    def measured(self) -> Ints:
        """The curves that have readings to compare with."""
        return np.flatnonzero(np.isfinite(self.relative_error).any(axis=1))

    def during(self, period: Period) -> "Curves":
        """Of curves that cover the whole weather, the part within a period."""
        rows = period_rows(self.weather, period)
        return replace(
            self, period=period, rows=rows, w_m2=self.w_m2[:, rows], measured_w_m2=self.measured_w_m2[:, rows]
        )

    def agreement(self, curve: int) -> Agreement:
        known = np.isfinite(self.relative_error[curve])
        measured = self.measured_w_m2[curve, known]
        error = self.w_m2[curve, known] - measured
        noon = np.abs(self.weather.sun.solar_hour[self.rows[known]] - 12) <= 1
        return Agreement(
            rows=len(error),
            bias=float(error.sum() / measured.sum()),
            rmse=float(np.sqrt(np.mean(error**2)) / measured.mean()),
            noon=float(error[noon].sum() / measured[noon].sum()) if noon.any() else None,
        )

    def mean_day(self, values: Floats) -> tuple[Floats, Floats]:
        """Rising hours, and the mean at each of `values` (k, rows) over the period's days, skipping NaN."""
        clock = self.weather.hour[self.rows]
        slot = np.unique(np.floor(clock / self.weather.step_hours + 1e-6), return_inverse=True)[1]
        unwrapped = clock + (self.hour - clock + 12) % 24 - 12
        hours = np.bincount(slot, unwrapped) / np.bincount(slot) % 24
        order = np.argsort(hours)
        return hours[order], group_means(slot, values)[:, order]


def facade_curves(
    study: Study,
    facades: Sequence[int] | Ints,
    period: Period | None = None,
    solar_time: bool = False,
    measured: Sequence[Measured] = (),
) -> Curves:
    """Curves of these facades, and of any measured one, through the period or else the whole weather."""
    whole = finish(whole_curves_steps(study, facades, solar_time, measured))
    return whole.during(period) if period else whole


def whole_curves_steps(
    study: Study, facades: Sequence[int] | Ints, solar_time: bool, measured: Sequence[Measured]
) -> Steps[Curves]:
    rows = np.arange(len(study.weather.times))
    shown = list(dict.fromkeys([*map(int, facades), *(series.facade for series in measured)]))
    readings = np.full((len(shown), len(rows)), np.nan)
    for series in measured:
        readings[shown.index(series.facade)] = series.w_m2
    w_m2 = np.empty_like(readings)
    for curve, facade in enumerate(shown):
        yield curve / len(shown)
        w_m2[curve] = study.facade_hourly_w_m2(np.array([facade]))[0]
    names = tuple(study.facade_names[facade] for facade in shown)
    return Curves(study.weather, Period(), solar_time, rows, names, w_m2, readings)


def period_rows(weather: Weather, period: Period) -> Ints:
    """The period's rows, from its first day on even where it runs across New Year."""
    rows = np.flatnonzero(period.rows(weather))
    if not len(rows):
        raise InputError(f"The weather has no rows for {period.label}. Choose days that it covers.")
    if period.start <= period.end:
        return rows
    next_year = weather.month[rows] * 100 + weather.day[rows] < period.start[0] * 100 + period.start[1]
    return rows[np.argsort(next_year, kind="stable")]


def relative_error(model_w_m2: Floats, measured_w_m2: Floats) -> Floats:
    return np.asarray(model_w_m2 / np.where(measured_w_m2 >= FAINTEST_W_M2, measured_w_m2, np.nan) - 1)


def group_means(group: Ints, values: Floats) -> Floats:
    """(k, groups): the mean of `values` (k, n) in each group from 0 up, skipping NaN; NaN for an empty one."""
    counts = np.array([np.bincount(group, np.isfinite(row)) for row in values])
    sums = np.array([np.bincount(group, np.nan_to_num(row)) for row in values])
    return np.asarray(sums / np.where(counts > 0, counts, np.nan))


def read_measured(path: str | Path, study: Study, facade_name: str | None = None) -> tuple[Measured, ...]:
    """Irradiance in W/m2 from a table. A column belongs to the facade it is named after, or to `facade_name`."""
    series, file = read_series(path, "measured irradiance"), Path(path).name
    names = study.facade_names
    columns = {facade: column for column in series.columns if (facade := _facade_named(column, study)) is not None}
    if facade_name:
        facade = _facade_named(facade_name, study)
        if facade is None:
            raise InputError(f'There is no facade called "{facade_name}". Use a name such as {_examples(study)}.')
        only_column = next(iter(series.columns)) if len(series.columns) == 1 else None
        column = columns.get(facade, only_column)
        columns = {} if column is None else {facade: column}
    if not columns:
        example = f'"{facade_name}"' if facade_name else _examples(study)
        raise InputError(f"No column of {file} is named after a facade. Head each with its facade's name: {example}.")
    found = tuple(
        Measured(facade, align(series, column, study.weather), f"{file}, column {column}")
        for facade, column in columns.items()
    )
    for measured in found:
        if (measured.w_m2 > _STRONGEST_W_M2).any() or not (measured.w_m2 >= FAINTEST_W_M2).any():
            raise InputError(
                f"{measured.source} holds no believable daylight on {names[measured.facade]} within the weather's "
                f"days. Give irradiance in W/m², up to {_STRONGEST_W_M2}, for days that the weather covers."
            )
    return found


def _facade_named(text: str, study: Study) -> int | None:
    """The facade of that name, whatever its case or unit; else the largest one whose first word it is ('south90')."""
    wanted = _words(re.sub(r"(?i)w[ _]*/?m[\^-]?[2²]", " ", text))
    names = [(_words(name), facade) for name, facade in study.facade_spellings]
    for name, facade in names:
        if name == wanted:
            return facade
    if not wanted or not all(word.isdigit() and int(word) == 90 for word in wanted[1:]):
        return None
    walls = [facade for name, facade in names if name[:2] == [wanted[0], "wall"]]
    return max(walls, key=lambda facade: study.facade_area_m2[facade], default=None)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", text.casefold())


def _examples(study: Study) -> str:
    return " or ".join(f'"{study.facade_names[facade]}"' for facade in study.main_facades(2))
