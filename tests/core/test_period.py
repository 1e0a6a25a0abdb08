from dataclasses import replace

import pytest
from sunclad.core import InputError
from sunclad.core.period import Period, row_at
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.site import site_at

YEAR = clear_sky(site_at(27.88, -0.27, 1))


@pytest.mark.parametrize(
    ("period", "days", "label"),
    [
        (Period(), 365, "Whole year"),
        (Period.month(2), 28, "February"),
        (Period(start=(7, 17), end=(7, 17)), 1, "17 July"),
        (Period(start=(12, 21), end=(1, 10)), 21, "21 December to 10 January"),
    ],
)
def test_periods(period, days, label):
    assert (period.rows(YEAR).sum(), period.label) == (days * 24, label)


def test_an_hour_picks_the_row_that_holds_it():
    assert [row_at(YEAR, 2, 1, hour) - 31 * 24 for hour in (0, 12, 12.9, 24)] == [0, 12, 12, 23]


def test_solar_noon_in_adrar_is_after_one_by_the_clock():
    assert YEAR.hour[row_at(YEAR, 7, 17, 12, solar_time=True)] == 13.5


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Period(start=(4, 31)), "April has no day 31"),
        (lambda: Period.month(13), "month cannot be 13"),
        (lambda: row_at(YEAR, 1, 1, 25), "hour cannot be 25"),
        (lambda: row_at(YEAR, 2, 29, 12), "no rows on 29 February"),
        (lambda: row_at(replace(YEAR, times=YEAR.times[:48]), 6, 1, 12), "1 January to 2 January"),
    ],
)
def test_dates_that_are_not_there(make, message):
    with pytest.raises(InputError, match=message):
        make()
